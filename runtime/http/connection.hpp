// One exchange over HTTP, with libcurl.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "runtime/http/url.hpp"
#include "runtime/limits/watchdog.hpp"

namespace sparqal::runtime {

struct Login {
  enum class Method { Automatic, Basic, Digest, Bearer, SigV4 };

  Method method = Method::Automatic;
  std::string user;      ///< For SigV4, the key's id. If empty, `.netrc` is consulted.
  std::string password;  ///< For SigV4, the secret key.
  std::string token;     ///< The bearer token, or the token of an AWS session.
  std::string region;
  std::string netrc;  ///< A file to read in place of `~/.netrc`.
};

struct HttpRequest {
  Url url;
  std::string accept;
  std::string content_type;  ///< Empty for a GET.
  std::string body;
  /// The store may go on with it after we hang up, so an interrupt waits a moment for its end.
  bool changes_store = false;
};

struct HttpResponse {
  long status = 0;
  std::map<std::string, std::string> headers;  ///< Trailers too. Names are in lower case.
  std::string body;
  std::optional<Url> redirect;
  std::optional<Seconds> retry_after;

  [[nodiscard]] std::string header(const std::string& name) const {
    return headers.contains(name) ? headers.at(name) : "";
  }
};

class Connection {
 public:
  /// `authority` is a file of certificates to trust in place of the system's, or empty.
  Connection(Login login, std::string authority);

  /// Sends the request once, but for a challenge to log in. Throws if no whole response comes.
  HttpResponse send(const HttpRequest& request, bool with_login, const Watchdog& watchdog);

 private:
  void set_login(const Url& url);

  std::unique_ptr<void, void (*)(void*)> handle_;
  Login login_;
  std::string authority_;
};

/// `name=value`, as in a form.
std::string form_field(const std::string& name, const std::string& value);

}  // namespace sparqal::runtime

// One exchange over HTTP, with libcurl.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "runtime/http/client.hpp"
#include "runtime/http/url.hpp"
#include "runtime/limits/watchdog.hpp"

namespace sparqal::runtime {

struct HttpRequest {
  Url url;
  std::string accept;
  std::string content_type;  ///< Empty for a GET.
  std::string body;
  std::string_view text;  ///< The query or update, which the body may encode.
  /// The store may go on with it after we hang up, so an interrupt waits a moment for its end.
  bool changes_store = false;
  /// Sees the body each time it has grown, and an empty one as each response begins.
  std::function<void(std::string_view)> follow;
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
  explicit Connection(Client client);

  /// Sends the request once, but for a challenge to log in. Throws if no whole response comes.
  HttpResponse send(const HttpRequest& request, bool with_secrets, const Watchdog& watchdog);

  [[nodiscard]] const Client& client() const { return client_; }

  /// What any response so far has asked for.
  [[nodiscard]] bool was_asked_to_log_in() const { return challenges_ != 0; }
  [[nodiscard]] bool was_asked_for_digest() const;
  /// From now on, the password goes with each request and waits for no challenge.
  void settle_on_basic() { client_.login.method = Login::Method::Basic; }

 private:
  void set_login(const Url& url);

  std::unique_ptr<void, void (*)(void*)> handle_;
  Client client_;
  unsigned long challenges_ = 0;
};

/// In the form that Wikimedia asks for.
std::string user_agent(const std::string& contact);

/// Gives a handle of libcurl's the options that every transfer has.
void set_up(void* curl, const std::string& agent, const std::string& authority);

/// `name=value`, as in a form.
std::string form_field(const std::string& name, const std::string& value);

}  // namespace sparqal::runtime

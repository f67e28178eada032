// Who is asking: the log-in, and what else goes with each request.
#pragma once

#include <string>
#include <vector>

namespace sparqal::runtime {

struct Login {
  enum class Method { Automatic, Basic, Digest, Bearer, SigV4 };

  Method method = Method::Automatic;
  std::string user;      ///< For SigV4, the key's id. If empty, `netrc` is consulted.
  std::string password;  ///< For SigV4, the secret key.
  std::string token;     ///< The bearer token, or the token of an AWS session.
  std::string region;
  std::string netrc;  ///< A file of passwords, or empty if there is none.
};

struct Client {
  Login login;
  std::vector<std::string> headers;  ///< `Name: value`. They are as secret as the log-in.
  std::string contact;               ///< For the `User-Agent`.
  std::string authority;  ///< A file of certificates to trust in place of the system's, or empty.

  /// For a store that repeats a secret in its complaint.
  [[nodiscard]] std::string without_secrets(std::string text) const;
};

}  // namespace sparqal::runtime

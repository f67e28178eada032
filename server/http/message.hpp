// Requests and replies, as plain values.
#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sparqal::server {

using Fields = std::vector<std::pair<std::string, std::string>>;

struct Request {
  std::string method;
  std::string path;
  std::map<std::string, std::string> headers;  ///< By their names in lower case.
  Fields parameters;                           ///< Those of the URL, and then those of a form.
  std::string body;                            ///< Empty if it was a form.

  /// Empty if there is none.
  [[nodiscard]] std::string header(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> all(std::string_view parameter) const;
  /// Refuses more than one.
  [[nodiscard]] std::optional<std::string> one(std::string_view parameter) const;
};

struct Reply {
  unsigned status = 200;
  Fields headers;
  std::vector<std::string> body;  ///< In pieces.
};

Reply reply_of(unsigned status, const std::string& media_type, std::string body);
/// With the message of whatever has been thrown, for use in a `catch`.
Reply failure_with(unsigned status);

/// A request that gets no answer but this status, and this text.
class Refusal : public std::runtime_error {
 public:
  Refusal(unsigned status, const std::string& message, const std::string& hint = "",
          Fields headers = {});

  [[nodiscard]] Reply reply() const;

 private:
  unsigned status_;
  Fields headers_;
};

/// A value such as `text/csv; q=0.5`. All is in lower case.
struct MediaType {
  explicit MediaType(std::string_view text);

  std::string name;
  std::map<std::string, std::string> parameters;
};

/// The pieces between the separators, without the spaces around them.
std::vector<std::string> split(std::string_view text, char separator);

}  // namespace sparqal::server

#pragma once

#include <optional>
#include <string>

namespace sparqal::runtime {

/// An http or https URL, with any log-in taken out so that the rest can be shown.
struct Url {
  std::string origin;  ///< `https://host:8443`
  std::string host;
  std::string path;
  std::string query;  ///< With its `?`, or empty.
  std::string user;
  std::string password;

  /// With a `base`, the text may be relative.
  static std::optional<Url> parse(const std::string& text, const std::string& base = "");
  [[nodiscard]] std::string text() const { return origin + path + query; }
};

}  // namespace sparqal::runtime

#include "api/spark/locations.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include <charconv>

#include "api/input/files.hpp"
#include "runtime/http/error_text.hpp"

namespace sparqal::api::on_spark {
namespace {

/// In lower case. Empty unless `://` follows it.
std::string scheme_of(const std::string& name) {
  const std::size_t end = name.find("://");
  if (end == std::string::npos) return "";
  const std::string scheme = runtime::in_lower_case(name.substr(0, end));
  const bool is_one =
      !scheme.empty() && scheme[0] >= 'a' &&
      scheme.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.") == std::string::npos;
  return is_one ? scheme : "";
}

std::string percent_decoded(std::string_view text) {
  std::string bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view digits = text.substr(i + 1, 2);
    unsigned char code = 0;
    const bool is_escape =
        text[i] == '%' && digits.size() == 2 &&
        std::from_chars(digits.data(), digits.data() + 2, code, 16).ptr == digits.data() + 2;
    bytes += is_escape ? static_cast<char>(code) : text[i];
    if (is_escape) i += 2;
  }
  return bytes;
}

}  // namespace

bool is_on_the_web(const std::string& name) {
  return scheme_of(name) == "http" || scheme_of(name) == "https";
}

bool is_remote(const std::string& name) {
  return !scheme_of(name).empty() && scheme_of(name) != "file" && !is_on_the_web(name);
}

std::string without_file_scheme(const std::string& name) {
  if (scheme_of(name) != "file") return name;
  std::string_view path = std::string_view(name).substr(std::string_view("file://").size());
  if (path.starts_with("localhost/")) path.remove_prefix(path.find('/'));
  if (!path.starts_with('/'))
    refuse_usage(fmt::format("`{}` names no file of this machine", name), "write `file:///PATH`");
  return percent_decoded(path);
}

fs::path full_path(const std::string& name) {
  std::error_code error;
  fs::path full;
  for (const fs::path& step : fs::absolute(without_file_scheme(name), error)) {
    if (step == "..") full = fs::weakly_canonical(full, error).parent_path();
    else if (!step.empty() && step != ".") full /= step;
  }
  return full;
}

std::string job_path(const fs::path& path) { return "file:" + path.string(); }

bool is_fit_for_spark(const fs::path& path) {
  const std::string& text = path.native();
  return text.find(':') == std::string::npos && utf8::is_valid(text.begin(), text.end());
}

void fail_to_write(const fs::path& path, std::error_code error) {
  if (error) errno = error.value();
  throw system_failure(path, "write");
}

}  // namespace sparqal::api::on_spark

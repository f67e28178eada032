#include "compiler/parse/iri.hpp"

#include <utf8.h>

#include <algorithm>
#include <cctype>
#include <vector>

namespace sparqal::parsing {
namespace {

/// The five parts of a reference, each with its delimiter, so that an absent one is empty.
struct Parts {
  std::string_view scheme, authority, path, query, fragment;
};

std::string_view take(std::string_view& text, std::size_t length) {
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(taken.size());
  return taken;
}

Parts split(std::string_view text) {
  Parts parts;
  const std::size_t colon = text.find_first_of(":/?#");
  if (colon != 0 && colon < text.size() && text[colon] == ':') parts.scheme = take(text, colon + 1);
  if (text.starts_with("//")) parts.authority = take(text, text.find_first_of("/?#", 2));
  parts.path = take(text, text.find_first_of("?#"));
  parts.query = take(text, text.find('#'));
  parts.fragment = text;
  return parts;
}

std::string without_dot_segments(std::string_view path) {
  const std::string_view root = take(path, path.starts_with('/') ? 1 : 0);
  std::vector<std::string_view> kept;
  while (!path.empty()) {
    const std::string_view segment = take(path, std::min(path.find('/'), path.size() - 1) + 1);
    if (segment == ".." || segment == "../") {
      if (!kept.empty()) kept.pop_back();
    } else if (segment != "." && segment != "./") {
      kept.push_back(segment);
    }
  }
  std::string result(root);
  for (const std::string_view segment : kept) result += segment;
  return result;
}

bool is_iri_character(std::uint32_t code) {
  if (code < 0xA0) {
    return code > ' ' && code < 0x7F &&
           std::string_view("<>\"{}|^`\\#[]").find(static_cast<char>(code)) == std::string::npos;
  }
  const bool is_reserved =
      (code >= 0xE000 && code < 0xF900) || (code >= 0xFDD0 && code < 0xFDF0) || code >= 0xE0000;
  return !is_reserved && (code & 0xFFFFU) < (code > 0xFFFF ? 0xFFFEU : 0xFFF0U);
}

bool has_only_iri_characters(std::string_view text) {
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  for (const auto* at = text.begin(); at != text.end();) {
    const std::uint32_t code = utf8::unchecked::next(at);
    if (!is_iri_character(code)) return false;
    if (code == '%' && (text.end() - at < 2 || !is_hex(at[0]) || !is_hex(at[1]))) return false;
  }
  return true;
}

bool has_only(std::string_view text, std::string_view allowed) {
  return text.find_first_not_of(allowed) == std::string_view::npos;
}

/// `user@host:port`
bool is_authority(std::string_view text) {
  if (!has_only_iri_characters(take(text, text.find('@') + 1))) return false;
  if (text.starts_with('[')) {
    const std::string_view address = take(text, text.find(']') + 1);
    if (std::ranges::count(address, ':') < 2 || !has_only(address, "[]:.0123456789abcdefABCDEF"))
      return false;
  } else if (const std::string_view host = take(text, text.find(':'));
             !has_only_iri_characters(host) || host.find('@') != std::string_view::npos) {
    return false;
  }
  return text.empty() || (text.starts_with(':') && has_only(text.substr(1), "0123456789"));
}

bool is_scheme(std::string_view text) {
  return std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         std::ranges::all_of(text, [](unsigned char c) {
           return std::isalnum(c) != 0 || c == '+' || c == '-' || c == '.' || c == ':';
         });
}

}  // namespace

bool is_iri_reference(std::string_view text) {
  const auto [scheme, authority, path, query, fragment] = split(text);
  return !text.starts_with(':') && (scheme.empty() || is_scheme(scheme)) &&
         (authority.empty() || is_authority(authority.substr(2))) &&
         has_only_iri_characters(path) && has_only_iri_characters(query) &&
         (fragment.empty() || has_only_iri_characters(fragment.substr(1)));
}

std::string resolve_iri(std::string_view reference, std::string_view base) {
  Parts target = split(reference);
  if (!target.scheme.empty() || base.empty()) return std::string(reference);

  const Parts from = split(base);
  std::string path(target.path);
  if (target.authority.empty()) {
    target.authority = from.authority;
    if (path.empty()) {
      path = from.path;
      if (target.query.empty()) target.query = from.query;
    } else if (!path.starts_with('/')) {
      const bool at_root = !from.authority.empty() && from.path.empty();
      path.insert(0, at_root ? "/" : from.path.substr(0, from.path.rfind('/') + 1));
    }
  }
  return std::string(from.scheme)
      .append(target.authority)
      .append(without_dot_segments(path))
      .append(target.query)
      .append(target.fragment);
}

}  // namespace sparqal::parsing

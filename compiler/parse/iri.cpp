#include "compiler/parse/iri.hpp"

#include <algorithm>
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

}  // namespace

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

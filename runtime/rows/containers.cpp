#include "runtime/rows/containers.hpp"

namespace sparqal::runtime {
namespace {

std::string unescaped_element(std::string_view text) {
  static const std::map<std::string_view, char> kEscapes{{"%25", '%'}, {"%2C", ','}, {"%3D", '='}};
  std::string result;
  while (!text.empty()) {
    const auto escape = text[0] == '%' ? kEscapes.find(text.substr(0, 3)) : kEscapes.end();
    result += escape != kEscapes.end() ? escape->second : text[0];
    text.remove_prefix(escape != kEscapes.end() ? 3 : 1);
  }
  return result;
}

}  // namespace

Cell Container::Entry::value() const {
  if (tag == "<") return {Cell::Kind::Iri, text};
  if (tag.starts_with('@')) return {Cell::Kind::Literal, text, "", std::string_view(tag).substr(1)};
  return {Cell::Kind::Literal, text, tag == "\"" ? "" : std::string_view(tag)};
}

std::optional<Container> as_container(const Cell& cell) {
  Container container{cell.datatype == "urn:sparqal:array"};
  if ((!container.is_array && cell.datatype != "urn:sparqal:object") || !cell.text.starts_with(','))
    return std::nullopt;
  for (std::string_view rest = cell.text.substr(1); !rest.empty();) {
    const std::size_t equals = rest.find('=');
    const std::size_t space = rest.find(' ');
    const std::size_t end = rest.find(',');
    if (equals >= space || space >= end || end == std::string_view::npos) return std::nullopt;
    container.entries.push_back({std::string(rest.substr(0, equals)),
                                 unescaped_element(rest.substr(equals + 1, space - equals - 1)),
                                 unescaped_element(rest.substr(space + 1, end - space - 1))});
    rest.remove_prefix(end + 1);
  }
  return container;
}

}  // namespace sparqal::runtime

#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sparqal::runtime {

inline constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";

/// An RDF term, or none. It borrows its texts.
struct Cell {
  enum class Kind : std::uint8_t { Unbound, Iri, Blank, Literal };

  Kind kind = Kind::Unbound;
  std::string_view text;
  std::string_view datatype;  ///< Empty for a string, with or without a language.
  std::string_view language;

  /// "integer" for `xsd:integer`. Empty for a datatype from elsewhere.
  [[nodiscard]] std::string_view xsd_type() const {
    return datatype.starts_with(kXsd) ? datatype.substr(kXsd.size()) : "";
  }
  auto operator<=>(const Cell&) const =
      default;  // NOLINT(modernize-use-nullptr): it sees a 0 in the generated code
};

using Row = std::span<const Cell>;
using Columns = std::vector<std::string>;

/// Prefix, with its colon, to namespace.
using Prefixes = std::map<std::string, std::string>;

}  // namespace sparqal::runtime

#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sparqal::runtime {

inline constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";
/// A triple term of RDF 1.2 is held as a literal of this type, whose text is `<<( s p o )>>`.
inline constexpr std::string_view kTripleType = "urn:sparqal:triple";

/// An RDF term, or none. It borrows its texts.
struct Cell {
  enum class Kind : std::uint8_t { Unbound, Iri, Blank, Literal };

  Kind kind = Kind::Unbound;
  std::string_view text;
  std::string_view datatype;  ///< Empty for a string, with or without a language.
  std::string_view language;  ///< With any base direction after it, as in `ar--rtl`.

  /// "integer" for `xsd:integer`. Empty for a datatype from elsewhere.
  [[nodiscard]] std::string_view xsd_type() const {
    return datatype.starts_with(kXsd) ? datatype.substr(kXsd.size()) : "";
  }
  /// "ltr", "rtl" or empty.
  [[nodiscard]] std::string_view direction() const {
    const bool has_one = language.ends_with("--ltr") || language.ends_with("--rtl");
    return has_one ? language.substr(language.size() - 3) : "";
  }
  [[nodiscard]] std::string_view language_tag() const {
    return direction().empty() ? language : language.substr(0, language.rfind("--"));
  }
  auto operator<=>(const Cell&) const =
      default;  // NOLINT(modernize-use-nullptr): it sees a 0 in the generated code
};

/// A cell that has its texts for itself.
struct OwnedCell {
  Cell::Kind kind = Cell::Kind::Unbound;
  std::string text;
  std::string datatype;
  std::string language;

  [[nodiscard]] Cell cell() const { return {kind, text, datatype, language}; }
};

using Row = std::span<const Cell>;
using Columns = std::vector<std::string>;

/// Prefix, with its colon, to namespace.
using Prefixes = std::map<std::string, std::string>;

}  // namespace sparqal::runtime

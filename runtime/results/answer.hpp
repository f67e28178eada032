// What a store answers.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace sparqal::runtime {

inline constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";

struct Cell {
  enum class Kind { Unbound, Iri, Blank, Literal };

  Kind kind = Kind::Unbound;
  std::string text;
  std::string datatype;  ///< Empty for a string, with or without a language.
  std::string language;

  /// "integer" for `xsd:integer`. Empty for a datatype from elsewhere.
  [[nodiscard]] std::string_view xsd_type() const {
    return datatype.starts_with(kXsd) ? std::string_view(datatype).substr(kXsd.size()) : "";
  }
  auto operator<=>(const Cell&) const =
      default;  // NOLINT(modernize-use-nullptr): it sees a 0 in the generated code
};

using Row = std::vector<Cell>;

struct Table {
  std::vector<std::string> columns;
  std::vector<Row> rows;
  /// The store said that it stopped at a limit on the number of rows.
  bool is_capped = false;

  /// The number of columns if there is no such column.
  [[nodiscard]] std::size_t index_of(const std::string& column) const {
    return static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin());
  }

  [[nodiscard]] bool has_blank_node() const {
    return std::ranges::any_of(rows, [](const Row& row) {
      return std::ranges::count(row, Cell::Kind::Blank, &Cell::kind) > 0;
    });
  }
};

/// Rows of subject, predicate and object.
struct Triples {
  std::vector<Row> rows;
};

using Answer = std::variant<Table, bool, Triples>;

enum class Form { Rows, Boolean, Graph };

/// Prefix, with its colon, to namespace.
using Prefixes = std::map<std::string, std::string>;

}  // namespace sparqal::runtime

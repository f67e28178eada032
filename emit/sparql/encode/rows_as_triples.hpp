// The triples of one row, for each layout: to write them, and to match them.
#pragma once

#include <vector>

#include "emit/sparql/lay_out/layout.hpp"

namespace sparqal::emit {

/// What a cell holds in place of no value, where the layout has a placeholder.
inline Term placeholder() { return scratch("unbound"); }

/// The triples of a row whose cells are the given variables. `row` is its node, if it needs one.
std::vector<Triple> row_template(const Layout& layout, const std::vector<Read::Binding>& cells,
                                 const Term& row);

struct Reading {
  /// Values from outside will be substituted, which would make an OPTIONAL always succeed.
  bool in_exists = false;
  /// The placeholder may show through, because it fails wherever no value would.
  bool keeps_placeholder = false;
};

/// `GRAPH table { ... }`, with one match for each row.
Graph row_pattern(const Layout& layout, const Read& read, Reading reading, NameSupply& names);

}  // namespace sparqal::emit

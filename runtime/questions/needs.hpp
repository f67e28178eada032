// What a plan takes for granted of a server, and so what a run asks it first.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "runtime/plan/plan.hpp"

namespace sparqal::runtime {

/// What a `standard` plan has for a function of the language.
struct XPathFunction {
  std::string_view name;
  std::string_view iri;
  std::string_view arguments;  ///< For these, its value is 1.
};

struct Needs {
  /// The IRIs of a predicate and an object. One that is empty stands for any term.
  using Pattern = std::pair<std::string, std::string>;

  /// The place of its first update. Without one, only the last two members matter.
  std::optional<Place> writes;
  bool updates_read_default_graph = false;
  /// What it looks for in the default graph, where inferred triples may show.
  std::set<Pattern> patterns;
  /// It reads a scratch graph as it would read data, and not by predicates of its own.
  bool reads_scratch_as_data = false;
  bool updates_make_nodes = false;
  bool updates_have_wide_text = false;
  bool result_makes_nodes = false;
  /// The functions beyond SPARQL that it calls on a server which may lack them.
  std::set<const XPathFunction*> functions;

  static Needs all() { return {Place{}, true, {Pattern{}}, true, true, true, true}; }
};

/// Whether the text has a character outside ASCII.
bool is_wide(std::string_view text);

/// As far as it shows without parsing SPARQL. What does not show is taken as needed.
Needs needs_of(const Plan& plan);

}  // namespace sparqal::runtime

// Source to optimised algebra.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compiler/algebra.hpp"
#include "compiler/optimise/context.hpp"
#include "compiler/options.hpp"
#include "compiler/source.hpp"

namespace sparqal {

/// The algebra as it stood after one pass.
struct Stage {
  std::string pass;
  Block body;
  std::size_t notes = 0;  ///< How many there were by then.
};

struct Compilation {
  Prologue prologue;
  /// Updates of graphs or, under the values strategy, assignments to tables.
  Block body;
  std::map<std::string, Layout> layouts;
  Assumptions assumed;
  bool is_split = false;  ///< The variables are in another store than the data.
  std::vector<Note> notes;
  std::vector<Stage> stages;  ///< Only on request.
};

/// Parses and checks. Without `need_parameters`, one that has no value stays in the tree.
Procedure check(const Source& source, const Options& options, bool need_parameters = true);

/// Rewrites all that is neither plain SPARQAL nor algebra, unless a parameter has no value. With
/// `may_sort`, windows and ordered aggregates become calls of the embedded store's extension.
Procedure expand(Procedure procedure, const Options& options, bool may_sort = false);

/// The expanded procedure with solution variables in place of any graphs that it assigns.
Procedure as_procedure(Procedure procedure);

/// Changes how the queries are put, but not what they mean, after the passes and before `encode`.
using Adapter = std::function<void(Block&, const Shapes&)>;

/// Lowers and optimises an expanded procedure.
Compilation compile(const Procedure& procedure, const Options& options,
                    const Adapter& adapter = nullptr, bool keep_stages = false);

}  // namespace sparqal

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"

namespace sparqal {
namespace {

[[noreturn]] void refuse_unassigned(const Read& read, const Block& block) {
  const Names assigned = count_assignments(block).tables();
  if (assigned.contains(read.table)) {
    throw SourceError(Fault::ReadBeforeAssignment, read.span,
                      fmt::format("`{}` is read before it is assigned", read.table),
                      "only a loop that assigns a variable may read it first, as empty");
  }
  throw SourceError(Fault::UnknownSolutionVariable, read.span,
                    fmt::format("the solution variable `{}` is never assigned", read.table),
                    did_you_mean(read.table, {assigned.begin(), assigned.end()},
                                 fmt::format("assign it with `LET {} = (...);`", read.table)));
}

bool add_columns(const Use& use) {
  std::vector<Read::Binding>& bindings = use.read->bindings;
  const std::size_t before = bindings.size();
  Names known;
  for (const Read::Binding& binding : bindings) known.insert(binding.column);
  for (const Assign* assign : use.from) {
    for (const std::string& column : columns_of(assign->query)) {
      if (!known.insert(column).second) continue;
      bindings.push_back({column, {Term::Kind::Variable, column, "", use.read->span}});
    }
  }
  return bindings.size() > before;
}

}  // namespace

void resolve_columns(Block& block) {
  std::vector<Use> uses = trace_flow(block);
  // A graph, which FIXPOINT may name, has no columns.
  std::erase_if(uses,
                [](const Use& use) { return use.read == nullptr || use.table.starts_with('<'); });
  for (const Use& use : uses) {
    if (use.from.empty()) refuse_unassigned(*use.read, block);
  }
  // `SELECT *` takes its columns from what it reads, which in a loop may be its own result.
  for (bool changed = true; changed;) {
    changed = false;
    for (const Use& use : uses) changed = add_columns(use) || changed;
  }
}

}  // namespace sparqal

#include <fmt/format.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/check/check.hpp"
#include "compiler/diagnostic.hpp"

namespace sparqal {
namespace {

[[noreturn]] void refuse_unassigned(const std::string& table, Span span, const Block& block) {
  Names assigned;
  each<Assign>(block, [&](const Assign& assign) {
    if (assign.mode != Assign::Mode::Remove) assigned.insert(assign.table);
  });
  if (assigned.contains(table)) {
    throw SourceError(Fault::ReadBeforeAssignment, span,
                      fmt::format("`{}` is read before it is assigned", table),
                      "only a loop that assigns a variable may read it first, as empty");
  }
  const std::string hint = span.provenance != nullptr
                               ? "a procedure sees only its own variables, and its arguments"
                               : fmt::format("assign it with `LET {} = (...);`", table);
  throw SourceError(Fault::UnknownSolutionVariable, span,
                    fmt::format("the solution variable `{}` is never assigned", table),
                    did_you_mean(table, {assigned.begin(), assigned.end()}, hint));
}

/// The assignments that may have made the rows that each use sees: `+=` and `-=` pass on those of
/// earlier ones.
class RowSources {
 public:
  explicit RowSources(const std::vector<Use>& uses) {
    for (const Use& use : uses) {
      if (use.read == nullptr) earlier_[use.from.back()] = use.from;
    }
  }

  [[nodiscard]] std::vector<Assign*> of(const Use& use) const {
    std::vector<Assign*> all;
    std::set<const Assign*> seen;
    const std::function<void(Assign*)> add = [&](Assign* assign) {
      if (!seen.insert(assign).second) return;
      if (earlier_.contains(assign)) std::ranges::for_each(earlier_.at(assign), add);
      if (assign->mode != Assign::Mode::Remove) all.push_back(assign);
    };
    std::ranges::for_each(use.from, add);
    return all;
  }

 private:
  std::map<const Assign*, std::vector<Assign*>> earlier_;
};

bool add_columns(const Use& use) {
  if (use.read == nullptr || use.read->is_picked) return false;
  std::vector<Read::Binding>& bindings = use.read->bindings;
  const std::size_t before = bindings.size();
  Names known;
  for (const Read::Binding& binding : bindings) known.insert(binding.column);
  for (const std::string& column : columns_of(use.from)) {
    if (known.contains(column)) continue;
    bindings.push_back({column, {Term::Kind::Variable, column, "", use.read->span}});
  }
  return bindings.size() > before;
}

void need_picked_columns(const Use& use) {
  Columns columns = columns_of(use.from);
  for (const Read::Binding& binding : use.read->bindings) {
    if (has(columns, binding.column)) continue;
    for (std::string& column : columns) column.insert(0, "?");
    throw SourceError(
        Fault::UnknownColumn, binding.variable.span,
        fmt::format("`{}` has no column `?{}`", use.table, binding.column),
        did_you_mean("?" + binding.column, columns,
                     columns.empty() ? "" : fmt::format("it has `{}`", fmt::join(columns, " "))));
  }
}

Span span_of(const Assign* assign, const Block& block) {
  Span span;
  each<Statement>(block, [&](const Statement& statement) {
    if (as<Assign>(statement) == assign) span = statement.span;
  });
  return span;
}

}  // namespace

void resolve_columns(Block& block) {
  std::vector<Use> uses = trace_flow(block);
  // A graph has no columns.
  std::erase_if(uses, [](const Use& use) {
    return use.table.starts_with('<') || (use.read == nullptr && use.from.back()->is_of_graph());
  });
  const RowSources sources(uses);
  for (Use& use : uses) {
    const std::vector<Assign*> from = sources.of(use);
    if (from.empty()) {
      refuse_unassigned(
          use.table, use.read != nullptr ? use.read->span : span_of(use.from.back(), block), block);
    }
    use.from = from;
  }
  // `SELECT *` takes its columns from what it reads, which in a loop may be its own result.
  for (bool changed = true; changed;) {
    changed = false;
    for (const Use& use : uses) changed = add_columns(use) || changed;
  }
  for (const Use& use : uses) {
    if (use.read != nullptr && use.read->is_picked) need_picked_columns(use);
  }
}

}  // namespace sparqal

// A column that no query looks at is not stored:
//
//     a <- SELECT ?x ?y { P };  SELECT ?x { QVALUES(a) }     ==>     a <- SELECT ?x { P };  ...
//
// Rows keep their number, so this is safe unless DISTINCT or FIXPOINT compares whole rows.

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/operators.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

bool needs_all_columns(const Query& query) { return query.distinct || has_operator(query); }

/// Gives the names of the columns that it removed.
Columns keep_columns(Query& query, const Names& wanted) {
  Columns removed;
  if (needs_all_columns(query)) return removed;
  const bool was_grouped = is_grouped(query);
  for (std::size_t i = query.projection.size(); i-- > 0;) {
    const Selection selection = query.projection[i];
    const std::string& name = selection.target.text;
    if (wanted.contains(name)) continue;
    if (selection.value && count_mentions(query)[name] > 1) continue;
    const auto at =
        query.projection.erase(query.projection.begin() + static_cast<std::ptrdiff_t>(i));
    // The last aggregate, which may be a function of the store's own, makes all rows one.
    const bool may_aggregate = contains<Call>(selection, [](const Call& call) {
      return call.kind == Call::Kind::Custom && !is_sorting(call);
    });
    if (may_aggregate || is_grouped(query) != was_grouped) {
      query.projection.insert(at, selection);
    } else {
      removed.push_back(name);
    }
  }
  return removed;
}

/// Removes the bindings whose variable occurs nowhere else.
void trim_reads(Query& query) {
  if (has_operator(query)) return;
  Mentions mentions = count_mentions(query);
  each<Read>(query, [&](Read& read) {
    std::erase_if(read.bindings, [&](const Read::Binding& binding) {
      return mentions[binding.variable.text] == 1;
    });
  });
}

class ColumnTrimmer {
 public:
  ColumnTrimmer(Block& block, Context& context) : context_(context) {
    each_query(block, trim_reads);
    each<Read>(block, [&](const Read& read) { count(read, 1); });
    // A table has the same columns throughout, so an assignment that can lose none decides.
    each<Assign>(block, [&](const Assign& assign) {
      if (!needs_all_columns(assign.query) && assign.mode == Assign::Mode::Replace) return;
      for (const std::string& column : columns_of(assign.query)) ++uses_[assign.table][column];
    });
  }

  /// Backwards, since a column that goes may free the columns that it was made from.
  void trim(Block& block) {
    for (auto at = block.rbegin(); at != block.rend(); ++at) {
      for (Block* inner : blocks_in(*at)) trim(*inner);
      if (Assign* assign = as<Assign>(*at)) trim(*assign, at->span);
    }
  }

 private:
  void count(const Read& read, int step) {
    for (const Read::Binding& binding : read.bindings) uses_[read.table][binding.column] += step;
  }

  void trim(Assign& assign, Span span) {
    Names wanted;
    for (const auto& [column, uses] : uses_[assign.table]) {
      if (uses > 0) wanted.insert(column);
    }
    for (const std::string& column : keep_columns(assign.query, wanted)) {
      context_.changed(
          span, fmt::format("`?{}` of `{}` is not stored: nothing reads it", column, assign.table));
    }
    each<Read>(assign, [&](const Read& read) { count(read, -1); });
    trim_reads(assign.query);
    each<Read>(assign, [&](const Read& read) { count(read, 1); });
  }

  Context& context_;
  std::map<std::string, Mentions> uses_;
};

}  // namespace

void remove_dead_columns(Algebra& algebra, Context& context) {
  ColumnTrimmer(algebra.body, context).trim(algebra.body);
}

}  // namespace sparqal

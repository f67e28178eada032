// A table whose rows need no node of their own takes fewer triples, and is joined in one look-up:
//
//     [] tmp:v ?v ; tmp:rank ?rank     ==>     ?v tmp:rank ?rank
//
// A column may be the subject if it is bound and no literal, and is a key or the rows are distinct
// pairs. The table itself may be the subject if it has one row, or one column of distinct values.
// For a table that a loop writes, "no literal" may be assumed, for the plan to check.

#include "emit/sparql/tune/writes/layouts.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "emit/sparql/lay_out/general_layouts.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

class LayoutChooser {
 public:
  LayoutChooser(const Shape& shape, Layout general, const SparqlContext& context)
      : shape_(shape), layout_(std::move(general)), context_(context) {}

  /// `needed` is null if nothing may be assumed.
  Layout choose(Assumptions* needed) && {
    // On the table as subject, a cell is read by an OPTIONAL that shares no variable.
    const bool must_be_plain = context_.sparql.target.distrusts.patterns;
    if (shape_.is_scalar() && (layout_.optional.empty() || !must_be_plain)) {
      layout_.reason = "it has at most one row";
      return with_subject(Layout::Subject::Table);
    }
    for (const std::string& column : layout_.cells) {
      if (tells_rows_apart(column) && shape_[column].is(kResource))
        return with_subject(column, "it is never");
    }
    if (layout_.cells.size() == 1 && shape_.is_set() && stays_distinct(layout_.cells[0])) {
      const StoreTraits::Lookup lookup = context_.sparql.store().lookup;
      if (lookup == StoreTraits::Lookup::Indexed) {
        layout_.reason = "it is one column of distinct values";
        return with_subject(Layout::Subject::Table);
      }
      // For a store that is not known, the gain is not worth a plan twice as long.
      if (lookup == StoreTraits::Lookup::Unknown) {
        layout_.reason = "with one column, that is one triple a row";
        return std::move(layout_);
      }
    }
    for (const std::string& column : layout_.cells) {
      if (needed != nullptr && tells_rows_apart(column) &&
          context_.can_rely_on(shape_[column], kResource, *needed)) {
        return with_subject(column, "the plan checks that it is not");
      }
    }
    layout_.reason =
        shape_.is_set() ? "no one column is known to be a key that is always an IRI or a blank node"
                        : "it may have duplicate rows";
    return std::move(layout_);
  }

 private:
  /// Whether different values of the column stay different triples on one subject.
  [[nodiscard]] bool stays_distinct(const std::string& column) const {
    if (layout_.optional.contains(column) && !context_.sparql.store().reads_placeholders)
      return false;
    return !context_.sparql.store().merges_equal_numbers ||
           shape_[column].is(kUnbound | kResource | kString);
  }

  [[nodiscard]] bool tells_rows_apart(const std::string& subject) const {
    if (shape_.has_key_within({subject})) return true;
    const Columns& cells = layout_.cells;
    return cells.size() == 2 && shape_.is_set() &&
           stays_distinct(cells[cells[0] == subject ? 1 : 0]);
  }

  Layout with_subject(Layout::Subject subject) {
    layout_.subject = subject;
    layout_.has_placeholder = layout_.cells.size() == 1 && !layout_.optional.empty() &&
                              context_.sparql.store().reads_placeholders;
    return std::move(layout_);
  }

  Layout with_subject(const std::string& column, const char* certainty) {
    layout_.reason =
        fmt::format("{}, and {} unbound or a literal",
                    shape_.has_key_within({column})
                        ? "`?" + column + "` is a key"
                        : "the rows are distinct pairs that start with `?" + column + "`",
                    certainty);
    layout_.subject_column = column;
    std::erase(layout_.cells, layout_.subject_column);
    layout_.optional.erase(layout_.subject_column);
    return with_subject(Layout::Subject::Column);
  }

  const Shape& shape_;
  Layout layout_;
  const SparqlContext& context_;
};

}  // namespace

bool needs_row_nodes(const Shape& shape, const Columns& columns, bool is_in_loop,
                     const SparqlContext& context) {
  Assumptions needed;
  const Layout layout =
      LayoutChooser(shape, {.cells = columns}, context).choose(is_in_loop ? &needed : nullptr);
  return layout.subject == Layout::Subject::RowNode;
}

void assume_no_gaps(const Algebra& algebra, SparqlContext& context) {
  // A cell that may be missing is read by an OPTIONAL, which only the embedded store does quickly.
  if (!context.may_assume || !context.is_on(kLayoutsPass) || context.sparql.store().sorts) return;
  const Shapes shapes(algebra.body, context.assumed);
  each<Loop>(algebra.body, [&](const Loop& loop) {
    for (const std::string& table : count_assignments(loop).tables()) {
      for (const std::string& column : shapes.columns(table)) {
        Assumptions needed;
        if (context.can_rely_on(shapes.table(table)[column], kBound, needed))
          add(context.assumed, needed);
      }
    }
  });
}

void choose_compact_layouts(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body, context.assumed);
  Names written_in_loops;
  each<Loop>(algebra.body,
             [&](const Loop& loop) { written_in_loops.merge(count_assignments(loop).tables()); });
  std::map<std::string, Span> spans;
  Names inserted;  // By the runner, which knows only the general layout.
  each<Assign>(algebra.body, [&](const Assign& assign) {
    if (assign.route == Assign::Route::Inward) inserted.insert(assign.table);
    if (const Read* rows = sole<Read>(assign.query.where);
        rows != nullptr && inserted.contains(rows->table)) {
      inserted.insert(assign.table);
    }
  });
  each<Statement>(algebra.body, [&](const Statement& statement) {
    if (const auto* assign = as<Assign>(statement)) spans[assign->table] = statement.span;
  });

  context.layouts = general_layouts(algebra.body, shapes, context.sparql.store());
  for (auto& [table, layout] : context.layouts) {
    if (table != layout.name || inserted.contains(table)) continue;
    Assumptions needed;
    layout = LayoutChooser(shapes.table(table), layout, context)
                 .choose(written_in_loops.contains(table) ? &needed : nullptr);
    add(context.assumed, needed);
    if (layout.subject != Layout::Subject::RowNode) {
      context.changed(spans[table],
                      fmt::format("the rows of `{}` need no nodes of their own", table));
    }
  }
  for (auto& [table, layout] : context.layouts) {
    if (table != layout.name) layout = context.layouts.at(layout.name);
  }
}

}  // namespace sparqal::emit

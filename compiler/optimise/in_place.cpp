// A table that is assigned its own rows, less some and with others, is changed where it is:
//
//     x <- { x MINUS K } UNION N     ==>     x -= K;  x += N
//
// That serves `+=` and `-=` where no round-by-round form does: under IF, or several in a round. The
// table between two such steps is the same one, if nothing reads the old rows meanwhile.
//
// Safe if both sides always bind the variables that they share, so that MINUS removes by a key.

#include <fmt/core.h>

#include "compiler/analysis/edits.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/passes.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/operators.hpp"

namespace sparqal {
namespace {

class Editor {
 public:
  Editor(Algebra& algebra, Context& context)
      : context_(context),
        shapes_(algebra.body, context.assumed),
        reads_(count_reads(algebra.body)),
        assignments_(count_assignments(algebra.body)),
        names_(table_names(algebra.body)) {
    each<Fixpoint>(algebra.body, [&](const Fixpoint& test) { compared_.insert(test.rows.table); });
  }

  void edit_in(Block& block) {
    for (std::size_t at = block.size(); at-- > 0;) merge_tables(block, at);
    for (Statement& statement : std::exchange(block, {})) {
      const Assign* assign = as<Assign>(statement);
      // FIXPOINT needs the old rows, which cost nothing to keep beside new ones.
      const std::optional<Edit> edit = assign != nullptr && !compared_.contains(assign->table)
                                           ? as_own_edit(*assign, shapes_)
                                           : std::nullopt;
      if (edit) add_steps(*edit, statement.span, block);
      else block.push_back(std::move(statement));
    }
  }

 private:
  /// `y <- edit of x;  ...;  x <- edit of y` gets by with `x` alone.
  void merge_tables(Block& block, std::size_t end) {
    const Assign* last = as<Assign>(block[end]);
    if (last == nullptr || compared_.contains(last->table)) return;
    const std::string table = last->table;
    const auto is_between = [&](const std::string& name) {
      return name != table && assignments_[name] == 1 && can_be_merged(block, end, name, table);
    };
    const std::optional<Edit> edit = as_edit(*last, shapes_, is_between);
    if (!edit) return;
    const auto rename_table = [&](auto& node) {
      if (node.table == edit->table) node.table = table;
    };
    each<Read>(block, rename_table);
    each<Assign>(block, rename_table);
    // It now has the rows of both, and so only the keys of both.
    shapes_.learn({table, copy_of(edit->table, shapes_.columns(edit->table))});
  }

  /// Whether `between` is an edit before `end`, is read only up to there, and `table` is not needed
  /// meanwhile.
  [[nodiscard]] bool can_be_merged(const Block& block, std::size_t end, const std::string& between,
                                   const std::string& table) const {
    std::size_t start = end;
    while (start > 0 && count_assignments(block[start - 1])[between] == 0) --start;
    const Assign* first = start > 0 ? as<Assign>(block[start - 1]) : nullptr;
    const std::span since(block.data() + start, end + 1 - start);
    if (first == nullptr || count_reads(since)[between] != reads_[between] || reads(since, table) ||
        count_assignments(since)[table] != 1 || contains<Exit>(since) ||
        !std::ranges::is_permutation(shapes_.columns(between), shapes_.columns(table)))
      return false;
    return as_edit(*first, shapes_, [](const std::string& /*any*/) { return true; }).has_value();
  }

  void add_steps(const Edit& edit, Span span, Block& block) {
    for (Note& note : context_.notes)
      note.is_outdated =
          note.is_outdated || note.text.starts_with("`" + edit.table + "` is rewritten");
    context_.changed(span, fmt::format("`{}` is changed in place", edit.table));
    std::optional<Query> added = edit.added;
    const Columns key = added ? key_after(edit) : Columns{};
    if (added && !edit.removed.empty() && reads(*added, edit.table)) {
      const Assign gains{names_.fresh(edit.table + "_new"), *added};
      added = copy_of(gains.table, columns_of(gains.query));
      block.push_back({gains, span});
    }
    for (const Query& keys : edit.removed)
      block.push_back({Assign{edit.table, keys, Assign::Mode::Remove, columns_of(keys)}, span});
    if (added)
      block.push_back({Assign{edit.table, *added, Assign::Mode::Append, key, false}, span});
  }

  /// A key that the table keeps. Rows that replace those with their own key add none twice.
  [[nodiscard]] Columns key_after(const Edit& edit) const {
    const std::vector<Names>& keys = shapes_.table(edit.table).keys;
    if (!keys.empty()) return {keys[0].begin(), keys[0].end()};
    const Read* added = edit.added ? sole<Read>(edit.added->where) : nullptr;
    for (const Query& removed : edit.removed) {
      const Names key = names_in_scope(Element{removed});
      const Read* replaced = sole<Read>(removed.where);
      if (added != nullptr && replaced != nullptr && added->table == replaced->table &&
          std::ranges::is_permutation(narrowed(*added, key).bindings,
                                      narrowed(*replaced, key).bindings) &&
          shapes_.of(Element{*added}).has_key_within(key))
        return columns_of(removed);
    }
    return {};
  }

  Context& context_;
  Shapes shapes_;
  TableCounts reads_;
  TableCounts assignments_;
  NameSupply names_;
  Names compared_;
};

}  // namespace

void change_in_place(Algebra& algebra, Context& context) {
  // The back end makes statements of those, and the other passes must see them first.
  if (has_operator(algebra.body)) return;
  Editor editor(algebra, context);
  each_block(algebra.body, [&](Block& block) { editor.edit_in(block); });
}

}  // namespace sparqal

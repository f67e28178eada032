#include "emit/sparql/lay_out/snapshots.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/rewrite/differences.hpp"

namespace sparqal::emit {
namespace {

template <class Root>
void redirect_reads(Root& root, const std::string& from, const std::string& to) {
  each<Read>(root, [&](Read& read) {
    if (read.table == from) read.table = to;
  });
}

/// The matches that only one of two patterns has. Both bind the same variables in each.
Group only_in_one(const Group& first, const Group& second) {
  std::vector<Group> sides{first, second};
  append(sides[0], filter_not_exists(second));
  append(sides[1], filter_not_exists(first));
  return union_of(std::move(sides));
}

/// A pattern that matches if and only if the two tables differ as sets of rows.
Group difference(const Read& first, const Read& second, const Shape& shape) {
  if (shape.binds(mentioned(first))) return only_in_one(group_of(first), group_of(second));
  return group_of(in_one_only(group_of(first), group_of(second), in_scope(Element{first})));
}

class Snapshots {
 public:
  Snapshots(const Block& block, Snapshot how)
      : how_(how),
        are_graphs_(!has_tables(block)),
        shapes_(block),
        assignments_(count_assignments(block)),
        names_(table_names(block)) {}

  void take_in(Block& block) {
    Block result;
    for (Statement& statement : block) {
      if (Loop* loop = as<Loop>(statement)) {
        take_at_start(*loop, statement.span);
        take_in(loop->body);
      } else if (Branch* branch = as<Branch>(statement)) {
        take_in(branch->then);
        take_in(branch->otherwise);
      } else if (Assign* assign = as<Assign>(statement); replaces_its_input(assign)) {
        const std::string before = name_snapshot(assign->table);
        redirect_reads(assign->query, assign->table, before);
        result.push_back(snapshot(assign->table, before, true, statement.span));
      } else if (assign != nullptr && assign->mode != Assign::Mode::Replace &&
                 reads(*assign, assign->table)) {
        const Assign gains{names_.fresh(assign->table + "_gains"), assign->query};
        shapes_.learn(gains);
        assign->query = copy_of(gains.table, columns_of(gains.query));
        result.push_back({gains, statement.span});
      }
      result.push_back(std::move(statement));
    }
    block = std::move(result);
  }

 private:
  bool replaces_its_input(const Assign* assign) const {
    return how_ != Snapshot::InRunner && assign != nullptr &&
           assign->mode == Assign::Mode::Replace && reads(assign->query, assign->table);
  }

  std::string name_snapshot(const std::string& table) {
    std::string before = names_.fresh(table + "_before");
    shapes_.learn({before, copy(table)});
    return before;
  }

  [[nodiscard]] Statement snapshot(const std::string& table, const std::string& before,
                                   bool is_replaced, Span span) const {
    if (is_replaced && how_ == Snapshot::Swap) return {Swap{table, before}, span};
    return {Assign{before, copy(table)}, span};
  }

  [[nodiscard]] Query copy(const std::string& table) const {
    return are_graphs_ ? copy_of_graph(scratch(table)) : copy_of(table, shapes_.columns(table));
  }

  [[nodiscard]] Group changes(const std::string& table, const std::string& before) const {
    if (are_graphs_) return only_in_one(copy(table).where, copy(before).where);
    const Columns& columns = shapes_.columns(table);
    return difference(read(table, columns), read(before, columns), shapes_.table(table));
  }

  /// A table that is only ever a copy of this one, made by these statements, serves as its
  /// snapshot.
  [[nodiscard]] std::string copy_in(std::span<const Statement> statements,
                                    const std::string& table) const {
    for (const Statement& statement : statements) {
      const Assign* assign = as<Assign>(statement);
      if (assign == nullptr || assignments_[assign->table] != 1 ||
          assign->route != Assign::Route::Local)
        continue;
      const std::optional<Copy> copy = as_copy(assign->query, shapes_);
      if (copy && copy->table == table && copy->keeps_duplicates) return assign->table;
    }
    return "";
  }

  /// A swap ends a request, so snapshots are taken where one ends anyway: between rounds.
  void take_at_start(Loop& loop, Span span) {
    auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
    const std::string compared = fixpoint != nullptr ? fixpoint->rows.table : "";
    if (how_ == Snapshot::InRunner) {
      if (fixpoint != nullptr) fixpoint->saved_in = name_snapshot(compared);
      return;
    }
    std::string compared_before;
    Block start;
    TableCounts assigned;
    Names taken_over;
    for (auto at = loop.body.begin(); at != loop.body.end(); ++at) {
      const Assign* assign = as<Assign>(*at);
      if (assign != nullptr && !are_graphs_ && assigned[assign->table] == 0 &&
          assign->mode == Assign::Mode::Replace &&
          (assign->table == compared || replaces_its_input(assign))) {
        std::span until_replaced(loop.body.begin(), at + 1);
        const std::string own = copy_in(until_replaced, assign->table);
        const std::string before = own.empty() ? name_snapshot(assign->table) : own;
        taken_over.insert(own);
        redirect_reads(until_replaced, assign->table, before);
        start.push_back(snapshot(assign->table, before, true, at->span));
        if (assign->table == compared) compared_before = before;
      }
      for (const std::string& table : count_assignments(*at).tables()) assigned.add(table);
    }
    if (fixpoint != nullptr) {
      if (compared_before.empty()) {
        compared_before = name_snapshot(compared);
        start.push_back(snapshot(compared, compared_before, false, span));
      }
      loop.until = is_empty(changes(compared, compared_before));
    }
    std::erase_if(loop.body, [&](const Statement& statement) {
      return is<Assign>(statement) && taken_over.contains(as<Assign>(statement)->table);
    });
    loop.body.insert(loop.body.begin(), start.begin(), start.end());
  }

  Snapshot how_;
  bool are_graphs_;
  Shapes shapes_;
  TableCounts assignments_;
  NameSupply names_;
};

}  // namespace

void take_snapshots(Block& block, Snapshot how) { Snapshots(block, how).take_in(block); }

}  // namespace sparqal::emit

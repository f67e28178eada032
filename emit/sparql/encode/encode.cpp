#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/encode/rows_as_triples.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {
namespace {

/// How often each variable is an operand of arithmetic, which fails on an IRI as on no value.
Mentions count_operands(const Query& query) {
  Mentions counts;
  const auto count = [&](const std::vector<Expression>& operands) {
    for (const Expression& operand : operands) {
      if (const std::string* name = variable_name(operand)) ++counts[*name];
    }
  };
  each<Call>(query, [&](const Call& call) {
    if (call.kind == Call::Kind::Operator && Names{"+", "-", "*", "/"}.contains(call.name)) {
      count(call.arguments);
    }
  });
  each<Aggregate>(query, [&](const Aggregate& aggregate) {
    if (aggregate.name == "SUM" || aggregate.name == "AVG") count(aggregate.arguments);
  });
  return counts;
}

/// The pattern whose solutions are the rows of a SELECT, with as little nesting as it takes.
Group solutions_of(Query select, bool duplicates_matter) {
  if (!is_row_wise(select) || (select.distinct && duplicates_matter) ||
      contains<Exists>(select.projection)) {
    return group_of(std::move(select));
  }
  // A BIND would come before the filters of the group, which may mention its variable.
  const Names inside = mentioned(select.where);
  Group where = select.where;
  for (const Selection& selection : select.projection) {
    if (!selection.value) continue;
    if (inside.contains(selection.target.text)) return group_of(std::move(select));
    append(where, Bind{*selection.value, selection.target});
  }
  return where;
}

class Encoder {
 public:
  explicit Encoder(const Layouts& layouts) : layouts_(layouts) {}

  void encode(Block& block) const {
    Block result;
    for (Statement& statement : block) {
      if (Assign* assign = as<Assign>(statement);
          assign != nullptr && layouts_.contains(assign->table)) {
        const Layout& layout = layouts_.at(assign->table);
        const bool removes = assign->mode == Assign::Mode::Remove;
        if (removes ||
            (assign->mode == Assign::Mode::Add && assign->key != columns_of(assign->query)))
          result.push_back({remove_keys(*assign, layout), statement.span});
        if (removes) continue;
        Assign written = write(*assign, layout);
        written.may_fail = assign->may_fail;
        result.push_back({std::move(written), statement.span});
        continue;
      }
      if (!is_shortcut(statement)) {
        for (Block* inner : blocks_in(statement)) encode(*inner);
      }
      each_own_query(statement, [&](Query& query) { encode_reads(query); });
      result.push_back(std::move(statement));
    }
    block = std::move(result);
  }

 private:
  [[nodiscard]] Assign write(Assign assign, const Layout& layout) const {
    NameSupply names(mentioned(assign.query));
    Read row = read(assign.table, columns_of(assign.query));
    const bool has_row_node = layout.subject == Layout::Subject::RowNode;
    Query construct{.form = Query::Form::Construct,
                    .dataset = std::exchange(assign.query.dataset, {}),
                    .is_repeatable = assign.query.is_repeatable};
    construct.where = solutions_of(std::move(assign.query), has_row_node);
    if (construct.where == no_rows()) return {assign.table, std::move(construct), assign.mode};

    // Adding the same rows twice must change nothing, so that a request can be sent again.
    if (assign.mode == Assign::Mode::Add && has_row_node) {
      append(construct.where, filter_not_exists(group_of(row)));
    }
    if (layout.has_placeholder) {
      const std::string& column = layout.cells.front();
      const Term filled = variable(names.fresh(column + "_cell"));
      const bool is_selected =
          std::erase_if(row.bindings, [&](const auto& cell) { return cell.column == column; }) > 0;
      append(construct.where,
             Bind{is_selected ? built_in("COALESCE", variable(column), placeholder())
                              : Expression{placeholder()},
                  filled});
      row.bindings.push_back({column, filled});
    }
    construct.constructed = row_template(layout, row.bindings, {Term::Kind::Blank});
    encode_reads(construct);
    return {.table = assign.table,
            .query = std::move(construct),
            .mode = assign.mode,
            .is_idempotent = assign.is_idempotent || !has_row_node};
  }

  /// Removes the rows that have the key of one of the query's.
  [[nodiscard]] Assign remove_keys(const Assign& add, const Layout& layout) const {
    NameSupply names(mentioned(add.query));
    Read old = read(add.table, layout.columns());
    for (Read::Binding& binding : old.bindings) {
      if (!has(add.key, binding.column)) binding.variable = variable(names.fresh("replaced"));
    }
    Query construct{.form = Query::Form::Construct,
                    .where = solutions_of(add.query, false),
                    .is_repeatable = add.query.is_repeatable};
    construct.constructed = row_template(layout, old.bindings, variable(names.fresh("_row")));
    Graph stored{scratch(add.table)};
    Group gaps;
    for (const Triple& triple : construct.constructed) {
      const auto cell = std::ranges::find(old.bindings, triple.object, &Read::Binding::variable);
      if (cell != old.bindings.end() && layout.optional.contains(cell->column) &&
          !layout.has_placeholder && !has(add.key, cell->column))
        append(gaps, Optional{group_of(triple)});
      else append(stored.pattern, triple);
    }
    std::ranges::move(gaps.elements, std::back_inserter(stored.pattern.elements));
    append(construct.where, std::move(stored));
    encode_reads(construct);
    return {add.table, std::move(construct), Assign::Mode::Remove};
  }

  void encode_reads(Query& query) const {
    if (!contains<Read>(query)) return;
    NameSupply names(mentioned(query));
    const auto replace = [&](auto& root, const Query& scope, bool in_exists) {
      if (!contains<Read>(root)) return;
      Mentions mentions = count_mentions(scope);
      Mentions operands = count_operands(scope);
      each<Element>(root, [&](Element& element) {
        const Read* read = as<Read>(element);
        if (read == nullptr || !layouts_.contains(read->table)) return;
        const Layout& layout = layouts_.at(read->table);
        const bool only_computed = std::ranges::all_of(read->bindings, [&](const auto& binding) {
          const std::string& name = binding.variable.text;
          return !layout.optional.contains(binding.column) || mentions[name] == operands[name] + 1;
        });
        if (!query.dataset.empty() && !has(query.dataset.named, scratch(read->table))) {
          query.dataset.named.push_back(scratch(read->table));
        }
        element = {row_pattern(layout, *read, {in_exists, only_computed}, names)};
      });
    };
    each<Exists>(query, [&](Exists& exists) { replace(exists, query, true); });
    each<Query>(query, [&](Query& select) { replace(select, select, false); });
  }

  const Layouts& layouts_;
};

}  // namespace

void encode(Algebra& algebra, const SparqlContext& context) {
  Encoder(context.layouts).encode(algebra.body);
  if (Branch* branch = as<Branch>(algebra.body.back())) {
    Encoder(context.layouts).encode(branch->then);
    Encoder(context.general_branch_layouts).encode(branch->otherwise);
  }
}

}  // namespace sparqal::emit

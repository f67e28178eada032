// Jena's departures. A `standard` plan must be right on Fuseki, so it has these rewrites too.

#include "emit/sparql/stores/target.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/steps/plain.hpp"

namespace sparqal::emit::fuseki {
namespace {

/// Whether Jena evaluates the pattern by itself, and not once for each row that comes before it.
bool is_computed_whole(const Element& element, const Adaptation& adaptation) {
  if (is<Values>(element) || (is<Read>(element) && adaptation.tables_are_values)) return true;
  if (const auto* select = as<Query>(element)) {
    if (!is_row_wise(*select) || contains<Expression>(select->projection)) return true;
    return is_computed_whole({select->where}, adaptation);
  }
  const Group* group = is<Optional>(element) ? &as<Optional>(element)->pattern : as<Group>(element);
  return group != nullptr && std::ranges::any_of(group->elements, [&](const Element& inner) {
           return is<Bind, Minus, Filter, Optional>(inner) || is_computed_whole(inner, adaptation);
         });
}

/// Whether evaluating the pattern sets up a hash join at once. A UNION or GRAPH does nothing until
/// its first row is asked for.
bool opens_hash_join(const Element& element, const Adaptation& adaptation) {
  bool found = false;
  walk<Element>(element, [&](const Element& part) {
    const Group* group = is<Query>(part)      ? &as<Query>(part)->where
                         : is<Optional>(part) ? &as<Optional>(part)->pattern
                                              : as<Group>(part);
    if (group == nullptr) return false;
    bool follows_operand = false;
    bool follows_minus = false;
    for (const Element& inner : group->elements) {
      const bool is_plain_optional = is<Optional>(inner) && !contains<Query>(inner) &&
                                     !contains<Minus>(inner) && !contains<Values>(inner) &&
                                     !adaptation.tables_are_values;
      const bool is_hashed = follows_minus
                                 ? is_joined(inner)
                                 : !is_plain_optional && is_computed_whole(inner, adaptation);
      found = found || (follows_operand && is_hashed);
      follows_operand = follows_operand || !is<Filter>(inner);
      follows_minus = follows_minus || is<Minus>(inner);
    }
    return !found;
  });
  return found;
}

Query delayed(Group pattern) {
  const Columns columns = in_scope(pattern);
  Query query = select(columns, union_of({std::move(pattern), no_rows()}));
  query.offset = integer(0);  // Keeps it from being evaluated once a row.
  return query;
}

// If the left side of a join has no rows, Jena 5.6 closes the right side unread, and fails with a
// null pointer if that has set up a hash join of its own. Under a UNION, it has not yet.
void delay_inner_joins(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    bool follows_operand = false;
    for (Element& element : group.elements) {
      if (is<Filter>(element) || !std::exchange(follows_operand, true)) continue;
      if (!is_computed_whole(element, adaptation) || !opens_hash_join(element, adaptation))
        continue;
      Optional* optional = as<Optional>(element);
      if (optional == nullptr) {
        element = {delayed(Group{{element}})};
        continue;
      }
      // The filters of an OPTIONAL see the left side, so they stay outside.
      Group operands = optional->pattern;
      std::erase_if(operands.elements, kIs<Filter>);
      std::erase_if(optional->pattern.elements, std::not_fn(kIs<Filter>));
      append(optional->pattern, delayed(std::move(operands)));
    }
  });
}

/// Whether a MINUS compares several variables, of which the rows before it may lack one.
bool subtracts_from_gaps(const Group& group, const Shapes& shapes) {
  for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
    const Minus* minus = as<Minus>(*at);
    if (minus == nullptr) continue;
    const Group before{{group.elements.begin(), at}};
    const Columns right = in_scope(minus->pattern);
    Columns shared = in_scope(before);
    std::erase_if(shared, [&](const std::string& name) { return !has(right, name); });
    if (shared.size() > 1 && !shapes.of(before).binds({shared.begin(), shared.end()})) return true;
  }
  return false;
}

// Jena mistakes a filter beside a VALUES with gaps, and a slice or DISTINCT beside any VALUES. Its
// MINUS removes too much from rows with gaps. It mistakes or refuses a sub-select in an EXISTS, and
// an EXISTS in HAVING sees what is selected.
bool is_suspect(const Query& query, const Shapes& shapes) {
  const auto has_gap = [](const Values& values) {
    return std::ranges::any_of(values.rows,
                               [](const auto& row) { return has(row, std::optional<Term>()); });
  };
  const auto is_whole = [](const Query& select) { return select.is_sliced() || select.distinct; };
  const auto has_gaps = [&](const Group& group) { return subtracts_from_gaps(group, shapes); };
  const auto tests_groups = [](const Query& select) { return contains<Exists>(select.having); };
  return (contains<Filter>(query) && contains<Values>(query, has_gap)) ||
         (contains<Values>(query) && contains<Query>(query.where, is_whole)) ||
         contains<Group>(query, has_gaps) || contains<Query>(query, tests_groups) ||
         tests_sub_select(query, shapes);
}

/// The variables that an expression or a VALUES may leave unbound, for another operand to bind.
Names gaps_to_fill(const Group& group, const Adaptation& adaptation) {
  Names gaps;
  const std::span elements(group.elements);
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const bool is_table = adaptation.tables_are_values && contains<Read>(elements[i]);
    for (const std::string& name :
         is_table ? mentioned(elements[i]) : computed_in({{elements[i]}}, true)) {
      const auto has_it = [&](const Element& operand) { return has(in_scope(operand), name); };
      if (!has_it(elements[i]) || std::ranges::count_if(elements, has_it) < 2) continue;
      const Shape own = is<Bind>(elements[i]) ? adaptation.shapes.unfiltered(elements.first(i + 1))
                                              : adaptation.shapes.of(elements[i]);
      if (!own.binds({name})) gaps.insert(name);
    }
  }
  return gaps;
}

/// The variables that may be unbound, and that a filter equates with another.
Names equated_gaps(const Group& group, const Shapes& shapes) {
  Names gaps;
  for (const Element& element : group.elements) {
    if (!is<Filter>(element)) continue;
    walk<Expression>(element, [&](const Expression& test) {
      if (is_call(test, {"=", "sameTerm"}) &&
          std::ranges::all_of(as<Call>(test)->arguments, variable_name)) {
        const Shape shape = shapes.unfiltered(group.elements);
        for (const std::string& name : used_by(test, group)) {
          if (!shape.binds({name})) gaps.insert(name);
        }
      }
      return is_call(test, {"&&", "||"});
    });
  }
  return gaps;
}

// Jena moves a filter to the first operand that has its variables, even if that leaves one unbound.
// It makes a join of `?a = ?b` just as blindly. A filter with a variable that nothing has stays.
void keep_filters_late(Adaptation& adaptation) {
  if (!contains<Filter>(adaptation.query)) return;
  Names gaps;
  each<Group>(adaptation.query, [&](Group& group) {
    gaps.merge(gaps_to_fill(group, adaptation));
    gaps.merge(equated_gaps(group, adaptation.shapes));
  });
  const auto is_gap = [&](const std::string& name) { return gaps.contains(name); };
  each<Filter>(adaptation.query, [&](Filter& filter) {
    if (std::ranges::none_of(mentioned(filter), is_gap)) return;
    filter.condition = built_in("COALESCE", variable(adaptation.names.fresh("_none")),
                                std::move(filter.condition));
  });
}

// A blank node has a text, which differs from one load to the next.
void give_blank_nodes_no_text(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    if (!is_written(expression) || !is_call(expression, {"STR"})) return;
    const Expression node = arguments_of(expression)[0];
    if (variable_name(node) != nullptr && !value_of(node, known).is(~kBlank))
      expression = built_in("IF", built_in("isBlank", node), no_value(), expression);
  });
}

}  // namespace

Target target() {
  return {.name = "fuseki",
          .title = "Fuseki",
          .traits = {.write_cost = 20,
                     .joins_as_written = true,
                     .lookup = StoreTraits::Lookup::ScansSubjects},
          .work_arounds = {{"blank-nodes", give_blank_nodes_no_text},
                           {"late-filters", keep_filters_late},
                           {"delayed-joins", delay_inner_joins}},
          .distrusts = {.graphs = true, .suspects = is_suspect},
          .mathematics = in_xpath};
}

Target standard_target() {
  // The runner asks a server whether it has XPath's functions.
  return {
      .name = "standard",
      .title = "the store",
      .work_arounds = {{"late-filters", keep_filters_late}, {"delayed-joins", delay_inner_joins}},
      .mathematics = in_xpath};
}

}  // namespace sparqal::emit::fuseki

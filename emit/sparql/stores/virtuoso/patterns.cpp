// Virtuoso's departures in patterns. It translates them to SQL, where NULL equals nothing.

#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

/// One side of a variable that two patterns share.
struct Side {
  Term name;
  bool is_certain;
};

/// That the two are equal, or that one is unbound. Virtuoso would fold `!BOUND(?a) || ?a = ?b` into
/// the branches of a UNION, and may crash on that.
Expression compatible(const Term& a, const Term& b) {
  return operation("=", built_in("COALESCE", a, b, integer(0)),
                   built_in("COALESCE", b, a, integer(0)));
}

Columns shared_variables(const Group& left, const Columns& right) {
  Columns shared = in_scope(left);
  std::erase_if(shared, [&](const std::string& name) { return !has(right, name); });
  return shared;
}

/// Joins `right` to `left`, comparing by a filter the variables that either may leave unbound.
void join_by_filter(Group& left, Element right, Adaptation& adaptation) {
  const Columns shared = shared_variables(left, in_scope(right));
  if (shared.empty()) return left.elements.push_back(std::move(right));
  Optional* optional = as<Optional>(right);
  const Shape before = adaptation.shapes.unfiltered(left.elements);
  const Shape brought = optional != nullptr
                            ? adaptation.shapes.unfiltered(optional->pattern.elements)
                            : adaptation.shapes.of(right);

  std::vector<Expression> conditions;
  std::vector<Bind> merged;
  for (const std::string& name : shared) {
    Side first{variable(name), before.binds({name})};
    Side second{variable(name), brought.binds({name})};
    if (first.is_certain && second.is_certain) continue;
    // The side that certainly has the value keeps the name.
    if (!first.is_certain) first.name = variable(adaptation.names.fresh(name));
    if (first.is_certain || !second.is_certain || optional != nullptr)
      second.name = variable(adaptation.names.fresh(name));
    rename(left, {{name, first.name.text}});
    rename(right, {{name, second.name.text}});
    conditions.push_back(compatible(first.name, second.name));
    if (first.name.text != name && second.name.text != name) {
      merged.push_back({built_in("COALESCE", first.name, second.name), variable(name)});
    }
  }
  if (optional != nullptr && !conditions.empty())
    append(optional->pattern, Filter{all_of(std::exchange(conditions, {}))});
  left.elements.push_back(std::move(right));
  if (!conditions.empty()) append(left, Filter{all_of(std::move(conditions))});
  for (Bind& bind : merged) append(left, std::move(bind));
}

/// Whether the variable comes out of a sub-select that merges the rows of a UNION.
bool is_merged(const Group& group, const std::string& name) {
  return contains<Query>(group, [&](const Query& select) {
    return (select.distinct || is_grouped(select)) && has(columns_of(select), name) &&
           contains<Union>(select.where);
  });
}

/// The test that no row of `pattern` is compatible with the row of `outside`.
Exists by_comparison(Group pattern, const Group& outside, const Shape& left, bool must_overlap,
                     Adaptation& adaptation) {
  const Shape right = adaptation.shapes.of(pattern);
  std::vector<Expression> conditions;
  std::vector<Expression> overlaps;
  for (const std::string& name : shared_variables(outside, in_scope(pattern))) {
    // A value from outside does not reach into a sub-select, and a BIND does not compare with it.
    const bool is_selected = contains<Element>(pattern, [&](const Element& element) {
      return (is<Query, Values, Bind>(element) ||
              (is<Read>(element) && adaptation.tables_are_values)) &&
             has(in_scope(element), name);
    });
    // A string that was merged is not found in an index.
    const bool must_scan = !left[name].is(~kString) && !right[name].is(~kString) &&
                           (is_merged(outside, name) || is_merged(pattern, name));
    const bool is_certain = left.binds({name}) && right.binds({name});
    if (is_certain) must_overlap = false;
    if (is_certain && !is_selected && !must_scan) continue;

    const Term outer = variable(name);
    const Term inner = variable(adaptation.names.fresh(name));
    rename(pattern, {{name, inner.text}});
    // Compared directly, a column with one constant value would be put in for the outer variable.
    overlaps.push_back(
        operation("=", is_selected ? built_in("COALESCE", outer) : Expression{outer}, inner));
    conditions.push_back(is_certain && !must_scan ? overlaps.back() : compatible(outer, inner));
  }
  if (must_overlap) conditions.push_back(all_of(std::move(overlaps), "||"));
  if (!conditions.empty()) append(pattern, Filter{all_of(std::move(conditions))});
  return {std::move(pattern), true};
}

/// The variables that may get a value from the query itself, and not from a triple.
Names computed_variables(const Group& pattern, bool tables_are_values) {
  Names computed;
  const auto note = [&](const Term& target, const Expression& value) {
    if (variable_name(value) == nullptr || computed.contains(*variable_name(value)))
      computed.insert(target.text);
  };
  each<Element>(pattern, [&](const Element& element) {
    if (is<Values>(element) || (is<Read>(element) && tables_are_values))
      computed.merge(mentioned(element));
    if (const auto* bind = as<Bind>(element)) note(bind->target, bind->value);
    for (const Selection& column :
         is<Query>(element) ? as<Query>(element)->projection : std::vector<Selection>{}) {
      if (column.value) note(column.target, *column.value);
    }
  });
  return computed;
}

}  // namespace

// A join on a variable that may be unbound loses the rows where it is.
void compare_unbound_joins(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    std::vector<Element>& elements = group.elements;
    const std::ptrdiff_t filter_count = std::ranges::count_if(elements, kIs<Filter>);
    rebuild(group, [&](Group& left, Element element) {
      if (is<Bind, Minus>(element)) left.elements.push_back(std::move(element));
      else join_by_filter(left, std::move(element), adaptation);
    });
    std::span filters(elements.end() - filter_count, elements.end());
    if (!contains<Exists>(filters)) return;
    const Shape shape = adaptation.shapes.unfiltered(elements);
    const Group operands{{elements.begin(), elements.end() - filter_count}};
    walk<Exists>(filters, [&](Exists& exists) {
      exists.pattern =
          by_comparison(std::move(exists.pattern), operands, shape, false, adaptation).pattern;
      return false;
    });
  });
}

// MINUS acts as NOT EXISTS: with no variable in common it removes every row, and with an unbound
// one none.
void spell_out_minus(Adaptation& adaptation) {
  each_local_group(adaptation.query, [&](Group& group, bool /*in_default_graph*/) {
    rebuild(group, [&](Group& result, Element element) {
      Minus* minus = as<Minus>(element);
      if (minus == nullptr) return result.elements.push_back(std::move(element));
      const Columns shared = shared_variables(result, in_scope(minus->pattern));
      if (shared.empty()) return;
      Renaming own;
      for (const std::string& name : mentioned(*minus)) {
        if (!has(shared, name)) own[name] = adaptation.names.fresh(name);
      }
      rename(*minus, own);
      const Shape left = adaptation.shapes.unfiltered(result.elements);
      append(result,
             Filter{{by_comparison(std::move(minus->pattern), result, left, true, adaptation)}});
      // A later pattern may bind what the filter must see as unbound.
      if (!left.binds({shared.begin(), shared.end()}))
        result = group_of(select(in_scope(result), result));
    });
  });
}

// In a join, `?a :p ?a` may match as if its variables were two.
void compare_repeated_variables(Adaptation& adaptation) {
  walk<Element>(adaptation.query, [&](Element& element) {
    const Triple* triple = as<Triple>(element);
    if (triple == nullptr || !triple->path.is_step()) return !is<Service>(element);
    Group apart = group_of(*triple);
    std::vector<Expression> conditions;
    Names seen;
    each<Term>(apart, [&](Term& term) {
      if (!term.is_variable() || seen.insert(term.text).second) return;
      const Term first = std::exchange(term, variable(adaptation.names.fresh(term.text)));
      conditions.push_back(operation("=", built_in("COALESCE", first), term));
    });
    if (conditions.empty()) return false;
    append(apart, Filter{all_of(std::move(conditions))});
    element = {std::move(apart)};
    return false;
  });
}

// A template's triple with a literal as its subject fails the request. It should be left out.
void skip_literal_subjects(Adaptation& adaptation) {
  Query& query = adaptation.query;
  if (query.constructed.empty() || query.is_sliced() || is_grouped(query)) return;
  const Shape shape = adaptation.shapes.of(query.where);
  std::map<std::string, Term> resources;
  for (Triple& made : query.constructed) {
    const Term subject = made.subject;
    if (!subject.is_variable() || shape[subject.text].is(kUnbound | kResource)) continue;
    if (resources.try_emplace(subject.text, variable(adaptation.names.fresh(subject.text)))
            .second) {
      query.where =
          group_of(std::move(query.where),
                   Bind{built_in("IF", built_in("isLiteral", subject), no_value(), subject),
                        resources[subject.text]});
    }
    made.subject = resources[subject.text];
  }
}

// To DISTINCT and GROUP BY, a string that is stored differs from the same one computed or in
// VALUES.
void merge_computed_strings(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& select) {
    if (!contains<Union>(select.where)) return;
    const Names computed = computed_variables(select.where, adaptation.tables_are_values);
    const Shape shape = adaptation.shapes.of(select.where);
    for (const std::string& name :
         select.distinct && !is_grouped(select) ? columns_of(select) : group_variables(select)) {
      if (!computed.contains(name) || shape[name].is(~kString)) continue;
      const Term either = variable(adaptation.names.fresh(name));
      const Expression is_text =
          operation("&&", is_string({either}), operation("=", built_in("STR", either), either));
      rename(select.where, {{name, either.text}});
      select.where =
          group_of(std::move(select.where),
                   Bind{built_in("IF", is_text, built_in("STR", either), either), variable(name)});
    }
  });
}

// Grouping turns an IRI into a string if each branch of a UNION has it as a constant.
void keep_grouped_iris(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& select) {
    if (select.group_by.empty() || !contains<Union>(select.where)) return;
    const Names computed = computed_variables(select.where, adaptation.tables_are_values);
    const Shape shape = adaptation.shapes.of(select.where);
    for (const std::string& name : group_variables(select)) {
      if (!computed.contains(name) || shape[name].is(~kIri)) continue;
      const Term key = variable(adaptation.names.fresh(name));
      const Columns columns = columns_of(select);
      rename(select, {{name, key.text}});
      for (std::size_t i = 0; i < columns.size(); ++i) {
        Selection& column = select.projection[i];
        if (copied_variable(column) != nullptr && *copied_variable(column) == key.text)
          column.value =
              built_in("IF", built_in("isIRI", key), built_in("IRI", built_in("STR", key)), key);
        column.target.text = columns[i];
      }
    }
  });
}

}  // namespace sparqal::emit::virtuoso

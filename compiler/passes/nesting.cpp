#include "compiler/passes/nesting.hpp"

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

bool can_lead_joins(const Group& group, const std::string& table, const Shapes& shapes);

bool can_lead_joins(const Element& element, const std::string& table, const Shapes& shapes) {
  const auto can_lead = [&](const Group& group) { return can_lead_joins(group, table, shapes); };
  if (const auto* group = as<Group>(element)) return can_lead(*group);
  if (const auto* ways = as<Union>(element)) return std::ranges::all_of(ways->branches, can_lead);
  if (const auto* select = as<Query>(element))
    return count_reads(*select)[table] == count_reads(select->where)[table] &&
           can_lead(select->where);
  return is<Read>(element);
}

bool can_lead_joins(const Group& group, const std::string& table, const Shapes& shapes) {
  int leaders = 0;
  for (const Element& element : group.elements) {
    if (!reads(element, table)) continue;
    if (!can_lead_joins(element, table, shapes)) return false;
    if (!shapes.of(element).is_scalar()) ++leaders;
  }
  return leaders <= 1;
}

/// The constant in `COALESCE(?name, 0)`, if the variable is used in this one way only.
std::optional<Term> default_zero(const std::string& name, Query scope) {
  // A sub-select that does not select it has another variable of that name.
  each<Element>(scope, [&](Element& element) {
    if (is<Query>(element) && !has(in_scope(element), name)) element = {Group{}};
  });
  std::vector<Term> zeros;
  each<Call>(scope, [&](const Call& call) {
    if (call.name != "COALESCE" || call.arguments.size() != 2 ||
        call.arguments[0] != Expression{variable(name)}) {
      return;
    }
    const Term* constant = as<Term>(call.arguments[1]);
    if (constant != nullptr && Value::of(*constant).is(kNumber) &&
        constant->text.find_first_not_of("0.eE") == std::string::npos) {
      zeros.push_back(*constant);
    }
  });
  const bool is_plain = zeros.size() == 1 && !counts_distinct_rows(scope);
  return is_plain && count_mentions(scope)[name] == 2 ? std::optional(zeros[0]) : std::nullopt;
}

/// The table's rows, and a row with `zero` for each other key that `domain` has.
Query padded(const Read& rows, const Term& number, const Term& zero, const Element& domain) {
  Columns key = in_scope(Element{rows});
  std::erase(key, number.text);
  Names taken = mentioned(domain);
  taken.merge(mentioned(rows));
  const Term addend = variable(NameSupply(taken).fresh("addend"));
  Read addends = rows;
  rename(addends, {{number.text, addend.text}});

  Group zeros{{domain}};
  append(zeros, Bind{{zero}, addend});
  Query sums = select(key, union_of({group_of(std::move(addends)), std::move(zeros)}));
  sums.projection.push_back({number, aggregate("SUM", addend)});
  for (const std::string& name : key) sums.group_by.push_back({{variable(name)}});
  return sums;
}

std::optional<Query> padded(const Read& rows, std::span<const Element> before, const Query& scope,
                            const Shapes& shapes) {
  const Shape shape = shapes.of(Element{rows});
  for (const Read::Binding& binding : rows.bindings) {
    const Term& number = binding.variable;
    Names key = mentioned(rows);
    key.erase(number.text);
    const std::optional<Term> zero = default_zero(number.text, scope);
    // Adding the zero must not change a number's type.
    if (!zero || key.empty() || !shape.binds(key) || !shape.has_key_within(key) ||
        !shape[number.text].is(zero->qualifier == xsd("integer") ? kNumber : kDouble)) {
      continue;
    }
    // A literal may be grouped with another of the same value.
    const auto is_domain = [&](const Element& element) {
      const Shape offered = shapes.of(element);
      return is<Triple, Graph, Read>(element) && !reads(element, rows.table) &&
             std::ranges::all_of(key,
                                 [&](const auto& name) { return offered[name].is(kResource); });
    };
    const auto domain = std::ranges::find_if(before, is_domain);
    if (domain != before.end()) return padded(rows, number, *zero, *domain);
  }
  return std::nullopt;
}

void pad_with_zeros(Group& group, const Query& scope, const std::string& table,
                    const Shapes& shapes) {
  for (auto at = group.elements.begin(); at != group.elements.end(); ++at) {
    if (Group* inner = as<Group>(*at)) pad_with_zeros(*inner, scope, table, shapes);
    const Read* rows = is<Optional>(*at) ? sole<Read>(as<Optional>(*at)->pattern) : nullptr;
    if (rows == nullptr || rows->table != table) continue;
    if (std::optional<Query> sums = padded(*rows, {group.elements.begin(), at}, scope, shapes))
      *at = {std::move(*sums)};
  }
}

}  // namespace

bool can_nest_rounds(const Group& round, const std::string& table, const Shapes& shapes) {
  const auto is_condition = [](const Call& call) { return call.name == "IF"; };
  return !contains<Call>(round, is_condition) && can_lead_joins(round, table, shapes);
}

void pad_with_zeros(Query& query, const std::string& table, const Shapes& shapes) {
  each<Query>(query, [&](Query& select) { pad_with_zeros(select.where, select, table, shapes); });
}

}  // namespace sparqal

// Departures in grouping that several stores share.

#include "compiler/syntax/rewrite/aggregates.hpp"

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {

// Virtuoso refuses an alias of GROUP BY in a sub-select, and Blazegraph a key with none. The other
// work-arounds copy the arguments of aggregates, so those get names too.
void group_only_variables(Adaptation& adaptation) {
  each<Query>(adaptation.query, [&](Query& select) {
    std::vector<Bind> binds;
    const auto name = [&](Expression& value, const std::optional<Term>& alias) {
      if (!alias && is<Term>(value)) return;
      auto same = alias ? binds.end() : std::ranges::find(binds, value, &Bind::value);
      if (same == binds.end())
        same =
            binds.insert(same, {value, alias ? *alias : variable(adaptation.names.fresh("value"))});
      value = {same->target};
    };
    for (GroupKey& key : select.group_by) name(key.value, std::exchange(key.alias, std::nullopt));
    for (Aggregate* total : aggregates_of(select)) {
      if (total->span.length > 0 && !total->arguments.empty() && !counts_distinct_rows(select))
        name(total->arguments[0], std::nullopt);
    }
    for (Bind& bind : binds) end_with_bind(select, std::move(bind), adaptation.names);
  });
}

// Aggregates skip a missing value, as in SQL. In SPARQL it leaves the group with none.
void fail_on_missing_values(Adaptation& adaptation) {
  adaptation.each_expression([](Expression& expression, const Variables& known) {
    const Aggregate* total = as<Aggregate>(expression);
    if (total == nullptr || !Names{"SUM", "AVG", "MIN", "MAX"}.contains(total->name)) return;
    Expression usable = total->arguments[0];
    if (Names{"SUM", "AVG"}.contains(total->name) &&
        !value_of(usable, known).is(kNumber | kUnbound))
      usable = operation("+", std::move(usable), integer(0));
    if (value_of(usable, known).is_bound()) return;
    expression = built_in("IF", operation("=", Aggregate{"COUNT"}, Aggregate{"COUNT", {usable}}),
                          expression, no_value());
  });
}

}  // namespace sparqal::emit

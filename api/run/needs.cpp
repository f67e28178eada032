#include "api/run/needs.hpp"

#include "api/run/data_patterns.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/names.hpp"

namespace sparqal::api {

runtime::Needs needs_of(const runtime::Plan& plan, const Block& statements) {
  runtime::Needs needs = runtime::needs_of(plan);
  needs.reads_scratch_as_data = writes_users_predicates(statements);
  needs.result_makes_nodes =
      contains<Return>(statements, [](const Return& result) { return mints_nodes(result.query); });

  DataPatterns patterns;
  needs.updates_make_nodes = false;
  const auto note_update = [&](const auto& update) {
    add_data_patterns(update.query, patterns);
    needs.updates_make_nodes |= mints_nodes(update.query);
  };
  each<Assign>(statements, note_update);
  each<Keep>(statements, note_update);
  needs.updates_read_default_graph = has(patterns, false, &DataPattern::is_named);

  each_query(statements, [&](const Query& query) { add_data_patterns(query, patterns); });
  needs.patterns.clear();
  for (const DataPattern& pattern : patterns) {
    if (!pattern.is_named) needs.patterns.emplace(pattern.predicate, pattern.object);
  }
  return needs;
}

}  // namespace sparqal::api

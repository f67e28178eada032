#include "emit/sparql/plan/requests.hpp"

#include "compiler/syntax/names.hpp"
#include "emit/sparql/plan/parts.hpp"

namespace sparqal::emit {
namespace {

/// Well below what the least generous store takes.
constexpr std::size_t kMostUpdates = 100;

Names graphs_read(const Assign& assign) {
  Names graphs;
  const auto add = [&](const Term& name) {
    if (name.is(Term::Kind::Scratch) && name.text != assign.table) graphs.insert(name.text);
  };
  each<Graph>(assign, [&](const Graph& graph) { add(graph.name); });
  each<Term>(assign.query.dataset, add);
  return graphs;
}

/// USING leaks into the later operations of a request on some stores.
bool travels_alone(const Statement& statement) {
  const Assign* assign = as<Assign>(statement);
  return assign != nullptr && (!assign->is_idempotent || !assign->query.dataset.empty());
}

}  // namespace

bool is_update(const Statement& statement) {
  const Assign* assign = as<Assign>(statement);
  return is<Drop>(statement) ||
         (assign != nullptr && assign->is_of_graph() && !contains<Read>(*assign));
}

bool may_fail(const Statement& statement) {
  return is<Assign>(statement) && as<Assign>(statement)->may_fail;
}

Request next_request(std::span<const Statement> statements, const Target& target) {
  if (may_fail(statements.front()))
    return {{statements.begin(), std::ranges::find_if_not(statements, may_fail)}};
  const auto calls_service = [&](const Statement& update) {
    return target.needs_service_first && contains<Service>(update);
  };
  if (travels_alone(statements.front()) || calls_service(statements.front())) {
    return {statements.first(1), as<Assign>(statements.front())->is_idempotent};
  }
  Names replaced;
  Names written;
  Names inputs;  // What a second sending must find as the first one did.
  std::size_t count = 0;
  for (; count < std::min(statements.size(), kMostUpdates); ++count) {
    const Statement& statement = statements[count];
    if (!is_update(statement) || travels_alone(statement) || may_fail(statement) ||
        calls_service(statement))
      break;
    const Assign* assign = as<Assign>(statement);
    const std::string& table = assign != nullptr ? assign->table : as<Drop>(statement)->table;
    const Names read = assign != nullptr ? graphs_read(*assign) : Names{};
    const bool replaces = assign == nullptr || assign->mode == Assign::Mode::Replace;
    // What was computed in this request may come out differently next time, and be added as well.
    const auto is_new = [&](const std::string& graph) { return replaced.contains(graph); };
    if (inputs.contains(table) ||
        (!replaces && !is_new(table) && std::ranges::any_of(read, is_new)))
      break;
    const auto is_written = [&](const std::string& graph) { return written.contains(graph); };
    if (target.plans_whole_request && std::ranges::any_of(read, is_written)) break;

    for (const std::string& graph : read) {
      if (!is_new(graph)) inputs.insert(graph);
    }
    if (replaces) replaced.insert(table);
    if (assign != nullptr) written.insert(table);
    if (!part_variables(statement, target).empty()) return {statements.first(count + 1)};
  }
  return {statements.first(count)};
}

}  // namespace sparqal::emit

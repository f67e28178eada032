#include "runtime/scratch/leftovers.hpp"

#include "runtime/requests.hpp"

namespace sparqal::runtime {

std::vector<Leftover> find_leftovers(Store& store, const Watchdog& watchdog) {
  const std::string query = requests::list_scratch_graphs(store.traits());
  std::vector<Leftover> found;
  const SharedRows graphs = std::get<Solutions>(store.query(query, Form::Rows, watchdog)).rows;
  with_columns(graphs, {"g"})->for_each(watchdog, [&](Row row) {
    const std::string graph(row[0].text);
    if (const std::optional<RunId> run = RunId::of(graph)) found.push_back({graph, *run});
  });
  return found;
}

void drop_leftover(const Leftover& leftover, Store& store, const Watchdog& watchdog) {
  store.update(requests::drop(leftover.graph), true, watchdog);
}

}  // namespace sparqal::runtime

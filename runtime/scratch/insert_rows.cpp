#include "runtime/scratch/insert_rows.hpp"

#include <set>

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

/// The embedded store gives each blank node a new name, but holds a triple term as it is.
void refuse_nodes_shared_with_triples(const Rows& rows, const Watchdog& watchdog) {
  std::set<std::string, std::less<>> inside;
  rows.for_each(watchdog, [&](Row row) {
    for (const Cell& cell : row) {
      if (cell.datatype == kTripleType)
        each_blank_node(cell, [&](std::string_view label) { inside.emplace(label); });
    }
  });
  if (inside.empty()) return;
  rows.for_each(watchdog, [&](Row row) {
    for (const Cell& cell : row) {
      if (cell.kind != Cell::Kind::Blank || !inside.contains(cell.text)) continue;
      throw RunError(RunError::Cause::Input,
                     "the store gave a blank node both inside a triple term and by itself, and the "
                     "embedded store would take it for two",
                     "use `--strategy updates`");
    }
  });
}

}  // namespace

std::size_t insert_rows(Store& store, const std::string& prologue, const Insert& insert,
                        const SharedRows& rows, const Watchdog& watchdog) {
  if (rows->size() == 0) return 0;
  refuse_nodes_shared_with_triples(*rows, watchdog);
  Columns columns;
  for (const auto& [predicate, value] : insert.cells)
    columns.push_back(value.starts_with('?') ? value.substr(1) : "");
  return store.insert(prologue + requests::row_template(insert),
                      *with_plain_labels(with_columns(rows, columns)), watchdog);
}

}  // namespace sparqal::runtime

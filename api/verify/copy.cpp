// All patterns go in one query, since a label names a blank node only within one answer. It has no
// join, so that little is left for the server to get wrong.

#include "api/verify/copy.hpp"

#include <fmt/format.h>

#include "api/run/data_patterns.hpp"
#include "api/run/program.hpp"
#include "runtime/formats/blank_nodes.hpp"
#include "runtime/requests.hpp"
#include "runtime/scratch/insert_rows.hpp"

namespace sparqal::api {
namespace {

constexpr std::size_t kRowsInOneUpdate = 20'000;
constexpr const char* kRowsGraph = "<urn:sparqal:copied-rows>";

std::string iri_or(const std::string& iri, const std::string& otherwise) {
  return iri.empty() ? otherwise : runtime::checked_term({runtime::Cell::Kind::Iri, iri});
}

/// With `?g ?s ?p ?o` for what it leaves open.
std::string text_of(const DataPattern& pattern) {
  std::string triple = fmt::format("{} {} {}", iri_or(pattern.subject, "?s"),
                                   iri_or(pattern.predicate, "?p"), iri_or(pattern.object, "?o"));
  if (!pattern.is_named) return triple;
  return fmt::format("GRAPH {} {{ {} }}", iri_or(pattern.graph, "?g"), triple);
}

std::string union_of_patterns(const std::vector<DataPattern>& patterns) {
  std::vector<std::string> branches;
  for (const DataPattern& pattern : patterns) {
    std::string text = text_of(pattern);
    // Other runs may be at work in the store.
    if (pattern.predicate.empty())
      text += fmt::format(R"( FILTER(!STRSTARTS(STR(?p), "{}run")))", kScratchNamespace);
    branches.push_back(fmt::format("{{ {} BIND({} AS ?pattern) }}", text, branches.size()));
  }
  return fmt::format("{{ {} }}", fmt::join(branches, " UNION "));
}

/// `?pattern ?g ?s ?p ?o`, where the number of a pattern stands for its constants.
runtime::SharedTable read_matches(const std::vector<DataPattern>& patterns,
                                  const std::string& default_graph, runtime::Store& store,
                                  const runtime::Watchdog& watchdog) {
  const auto select = [&](const char* columns) {
    const Source query("the query of `--verify`",
                       fmt::format("SELECT {} {}", columns, union_of_patterns(patterns)));
    return select_from(store, query, default_graph, watchdog);
  };
  runtime::SharedTable matches = select("?pattern ?g ?s ?p ?o");
  // A server may cut an answer off and not say so.
  const runtime::SharedTable count = select("(COUNT(*) AS ?count)");
  const std::string all(count->size() == 1 ? count->read(0)[0].text : "0");
  if (std::strtoull(all.c_str(), nullptr, 10) <= matches->size()) return matches;
  throw runtime::RunError(
      runtime::RunError::Cause::Refused,
      fmt::format("`--verify` needs {} triples, and the store gave only {}", all, matches->size()),
      "raise its limit on rows");
}

/// The runner can write any term that a server gives, but only as the cell of a row. This update
/// makes triples of such rows.
std::string rows_to_triples(std::vector<DataPattern> patterns, const std::string& default_graph) {
  std::string update;
  for (std::size_t number = 0; number < patterns.size(); ++number) {
    DataPattern& pattern = patterns[number];
    if (!pattern.is_named && !default_graph.empty()) {
      pattern.is_named = true;
      pattern.graph = absolute_iri("--default-graph", default_graph);
    }
    std::string cells = fmt::format("?row <urn:sparqal:pattern> {}", number);
    for (const char* column : {"g", "s", "p", "o"})
      cells += fmt::format(" OPTIONAL {{ ?row <urn:sparqal:{0}> ?{0} }}", column);
    update += fmt::format("INSERT {{ {} }} WHERE {{ GRAPH {} {{ {} }} }} ;\n", text_of(pattern),
                          kRowsGraph, cells);
  }
  return update + "DROP SILENT GRAPH " + kRowsGraph;
}

}  // namespace

runtime::SharedRows copy_data(const Block& procedure, const std::string& default_graph,
                              runtime::Store& from, runtime::Store& to,
                              const runtime::Watchdog& watchdog) {
  DataPatterns found;
  each_query(procedure, [&](const Query& query) { add_data_patterns(query, found); });
  if (found.empty()) return std::make_shared<runtime::Table>(runtime::Columns{"o"});
  const std::vector patterns(found.begin(), found.end());
  const runtime::SharedTable matches = read_matches(patterns, default_graph, from, watchdog);

  const runtime::Columns& columns = matches->columns();
  runtime::Insert as_rows{.graph = kRowsGraph};
  for (const std::string& column : columns)
    as_rows.cells.emplace_back("<urn:sparqal:" + column + ">", "?" + column);
  const std::string as_triples = rows_to_triples(patterns, default_graph);
  const auto insert = [&](const runtime::SharedRows& rows) {
    if (rows->size() == 0) return;
    runtime::insert_rows(to, "", as_rows, rows, watchdog);
    to.update(as_triples, false, watchdog);
  };

  auto plain = std::make_shared<runtime::Table>(columns);
  // A label holds for one update, too.
  const auto with_blank_nodes = std::make_shared<runtime::Table>(columns);
  matches->for_each(watchdog, [&](runtime::Row row) {
    (runtime::has_blank_node(row) ? with_blank_nodes : plain)->add(row);
    if (plain->size() == kRowsInOneUpdate)
      insert(std::exchange(plain, std::make_shared<runtime::Table>(columns)));
  });
  insert(plain);
  insert(with_blank_nodes);
  return runtime::with_columns(matches, {"o"});
}

}  // namespace sparqal::api

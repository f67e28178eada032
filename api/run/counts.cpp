#include "api/run/counts.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "emit/print/printer.hpp"
#include "runtime/errors.hpp"

namespace sparqal::api {
namespace {

/// Past these, a count would cost more than a good order is likely to save.
constexpr std::size_t kMostTriples = 100'000;
constexpr std::size_t kMostCounts = 40;

std::string counting_query(const std::vector<Counted>& all, const std::string& default_graph) {
  std::vector<std::string> counts;
  counts.reserve(all.size());
  for (const auto& [predicate, object] : all) {
    counts.push_back(fmt::format(
        "{{ {{ SELECT (COUNT(*) AS ?triples) {} {{ SELECT * {{ ?s {} {} }} LIMIT {} }} }} BIND({} "
        "AS ?number) }}",
        object.empty() ? "(COUNT(DISTINCT ?s) AS ?subjects) (COUNT(DISTINCT ?o) AS ?objects) "
                         "(SUM(IF(isNumeric(?o), 1, 0)) AS ?numbers)"
                       : "",
        emit::spelt_out(iri(predicate)), object.empty() ? "?o" : emit::spelt_out(iri(object)),
        kMostTriples, counts.size()));
  }
  return fmt::format(
      "SELECT ?number ?triples ?subjects ?objects ?numbers {}{{\n{}\n}}",
      default_graph.empty() ? "" : "FROM " + emit::spelt_out(iri(default_graph)) + " ",
      fmt::join(counts, "\nUNION "));
}

}  // namespace

Statistics count_triples(const std::set<Counted>& wanted, runtime::Store& store,
                         const std::string& default_graph, const runtime::Watchdog& watchdog) {
  const std::vector<Counted> all(wanted.begin(), wanted.end());
  Statistics statistics;
  if (all.size() > kMostCounts) return statistics;
  try {
    const runtime::Answer answer =
        store.query(counting_query(all, default_graph), runtime::Form::Rows, watchdog);
    runtime::with_columns(std::get<runtime::Solutions>(answer).rows,
                          {"number", "triples", "subjects", "objects", "numbers"})
        ->for_each(watchdog, [&](runtime::Row row) {
          const auto value = [&](std::size_t column) {
            return std::strtod(std::string(row[column].text).c_str(), nullptr);
          };
          if (value(0) >= 0 && value(0) < static_cast<double>(all.size()))
            statistics[all[static_cast<std::size_t>(value(0))]] = {value(1), value(2), value(3),
                                                                   value(4)};
        });
  } catch (const runtime::RunError& error) {
    if (error.cause != runtime::RunError::Cause::Refused) throw;
  }
  return statistics;
}

}  // namespace sparqal::api

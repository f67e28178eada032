#include "api/report.hpp"

#include <fmt/format.h>

#include "api/translate.hpp"
#include "runtime/fetch/tables.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/runner.hpp"

namespace sparqal::cli {
namespace {

constexpr std::size_t kMostMoments = 500;
constexpr std::size_t kMostShownRows = 60;
constexpr std::size_t kMostNodes = 50;

}  // namespace

Report::Moment* Report::moment_of(const runtime::Rounds& rounds) {
  const bool follows_loop = !moments_.empty() && (moments_.size() > 1 || moments_[0].is_round);
  const std::string label = !rounds.empty() ? describe(rounds)
                            : follows_loop  ? "after the loop"
                                            : "start";
  if (moments_.empty() || moments_.back().label != label) {
    is_cut_short_ = is_cut_short_ || moments_.size() == kMostMoments;
    if (!is_cut_short_) moments_.push_back({label, !rounds.empty()});
  }
  return is_cut_short_ ? nullptr : &moments_.back();
}

void Report::add(const runtime::RequestDone& request) {
  if (Moment* moment = moment_of(request.rounds)) moment->time += request.time;
}

void Report::add(const runtime::Shown& shown) {
  Moment* moment = moment_of(shown.rounds);
  if (moment == nullptr) return;
  const runtime::SharedRows rows = runtime::sorted(shown.rows, watchdog_);
  const std::size_t width = rows->columns().size();
  runtime::RowSet& before = last_rows_.try_emplace(shown.name, width).first->second;

  std::vector<std::string> texts;
  const auto note = [&](runtime::Row row) {
    if (texts.size() < kMostShownRows) texts.push_back(json_of(row));
    for (const runtime::Cell& cell : row) {
      if (moment->is_round && cell.kind == runtime::Cell::Kind::Iri && nodes_.size() <= kMostNodes)
        nodes_.emplace(cell.text);
    }
  };
  // The rows that were gained come first.
  std::size_t gained = 0;
  rows->for_each(watchdog_, [&](runtime::Row row) {
    if (before.find(row)) return;
    ++gained;
    note(row);
  });
  runtime::RowSet now(width);
  rows->for_each(watchdog_, [&](runtime::Row row) {
    if (before.find(row)) note(row);
    now.insert(row);
  });
  before = std::move(now);

  std::vector<std::string> columns;
  for (const std::string& column : rows->columns()) columns.push_back(runtime::in_quotes(column));
  moment->rows += rows->size();
  moment->tables.push_back(
      fmt::format(R"({{"name": {}, "columns": [{}], "total": {}, "gained": {}, "rows": [{}]}})",
                  runtime::in_quotes(shown.name), fmt::join(columns, ", "), rows->size(), gained,
                  fmt::join(texts, ", ")));
}

void Report::find_edges(const PlanSettings& flags, runtime::Store& store) {
  if (nodes_.empty() || nodes_.size() > kMostNodes) return;
  std::string nodes;
  for (const std::string& node : nodes_)
    nodes += " " + runtime::checked_term({runtime::Cell::Kind::Iri, node});
  // The edges that leave these nodes, by the predicates that link two of them.
  const Source source(
      "the report's picture",
      fmt::format(
          "SELECT DISTINCT ?from ?to {{ {{ SELECT DISTINCT ?p {{ VALUES ?a {{{0}}} ?a ?p ?b "
          "FILTER(isIRI(?b)) VALUES ?b {{{0}}} }} }}"
          " VALUES ?from {{{0}}} ?from ?p ?to FILTER(isIRI(?to)) }} ORDER BY ?from ?to LIMIT 400",
          nodes));
  Translation translation(
      source, "-",
      {.target = store.target(), .strategy = "values", .default_graph = flags.default_graph});
  const runtime::Plan plan = runtime::read_plan(translation.plan(), source.name());
  const auto keep_edges = [&](const runtime::Answer& answer) {
    std::get<runtime::Solutions>(answer).rows->for_each(
        watchdog_, [&](runtime::Row row) { edges_.push_back(json_of(row)); });
  };
  runtime::run(
      plan, {store, store}, {}, watchdog_, [](const runtime::Event& /*event*/) {}, keep_edges);
}

std::string Report::json_of(runtime::Row row) const {
  std::vector<std::string> cells;
  for (const runtime::Cell& cell : row)
    cells.push_back(runtime::in_quotes(runtime::display(cell, prefixes_)));
  return fmt::format("[{}]", fmt::join(cells, ", "));
}

std::string Report::json(const std::string& failure) const {
  std::vector<std::string> moments;
  for (const Moment& moment : moments_) {
    moments.push_back(
        fmt::format(R"({{"label": {}, "isRound": {}, "ms": {:.2f}, "rows": {}, "tables": [{}]}})",
                    runtime::in_quotes(moment.label), moment.is_round, 1000 * moment.time.count(),
                    moment.rows, fmt::join(moment.tables, ", ")));
  }
  return fmt::format(R"({{"failure": {}, "isCutShort": {}, "moments": [{}], "edges": [{}]}})",
                     runtime::in_quotes(failure), is_cut_short_, fmt::join(moments, ",\n"),
                     fmt::join(edges_, ", "));
}

}  // namespace sparqal::cli

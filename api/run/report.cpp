#include "api/run/report.hpp"

#include <fmt/format.h>

#include "api/run/program.hpp"
#include "runtime/formats/terms.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/requests.hpp"

namespace sparqal::api {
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

void Report::add(const runtime::Event& event) {
  if (const auto* shown = std::get_if<runtime::Shown>(&event)) add(*shown);
  const auto* request = std::get_if<runtime::RequestDone>(&event);
  if (Moment* moment = request != nullptr ? moment_of(request->rounds) : nullptr)
    moment->time += request->time;
}

void Report::add(const runtime::Shown& shown) {
  Moment* moment = moment_of(shown.rounds);
  if (moment == nullptr) return;
  const runtime::SharedRows rows = runtime::sorted(shown.rows, watchdog_);
  const std::size_t width = rows->columns().size();
  runtime::RowSet& before = last_rows_.try_emplace(shown.name, width).first->second;

  std::vector<Texts> texts;
  const auto note = [&](runtime::Row row) {
    if (texts.size() < kMostShownRows) texts.push_back(texts_of(row));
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

  moment->rows += rows->size();
  moment->tables.push_back({shown.name, rows->columns(), rows->size(), gained, std::move(texts)});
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
  select_from(store, source, flags.default_graph, watchdog_)
      ->for_each(watchdog_, [&](runtime::Row row) { edges_.push_back(texts_of(row)); });
}

Report::Texts Report::texts_of(runtime::Row row) const {
  Texts cells;
  for (const runtime::Cell& cell : row) cells.push_back(runtime::display(cell, prefixes_));
  return cells;
}

void Report::write(runtime::JsonWriter& json, const std::string& failure) const {
  const auto write_row = [&](const Texts& row) { json.strings(row); };
  const auto write_table = [&](const Table& table) {
    json.object([&] {
      json.key("name").string(table.name);
      json.key("columns").strings(table.columns);
      json.key("total").number(table.total);
      json.key("gained").number(table.gained);
      json.key("rows").array(table.rows, write_row);
    });
  };
  json.object([&] {
    json.key("failure").string(failure);
    json.key("isCutShort").boolean(is_cut_short_);
    json.key("moments").array(moments_, [&](const Moment& moment) {
      json.new_line().object([&] {
        json.key("label").string(moment.label);
        json.key("isRound").boolean(moment.is_round);
        json.key("ms").number(1000 * moment.time.count());
        json.key("rows").number(moment.rows);
        json.key("tables").array(moment.tables, write_table);
      });
    });
    json.key("edges").array(edges_, write_row);
  });
}

}  // namespace sparqal::api

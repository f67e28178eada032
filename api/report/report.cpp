#include "api/report/report.hpp"

#include <cmath>

#include "api/failure.hpp"
#include "api/run/program.hpp"

namespace sparqal::api {
namespace {

constexpr std::ptrdiff_t kMostRounds = 500;
constexpr std::size_t kMostShownRows = 60;
constexpr std::size_t kMostAnswerRows = 500;

}  // namespace

Report::Moment* Report::moment_of(const runtime::Rounds& rounds) {
  const bool follows_loop = !moments_.empty() && (moments_.size() > 1 || moments_[0].is_round);
  // A loop's bound would read as the number of rounds that it has run.
  runtime::Rounds unbounded = rounds;
  for (runtime::Round& round : unbounded) round.total.reset();
  const std::string label = !rounds.empty() ? describe(unbounded)
                            : follows_loop  ? "after the loop"
                                            : "start";
  if (moments_.empty() || moments_.back().label != label) {
    is_cut_short_ =
        is_cut_short_ ||
        (!rounds.empty() && std::ranges::count(moments_, true, &Moment::is_round) == kMostRounds);
    if (!is_cut_short_) moments_.push_back({label, !rounds.empty()});
  }
  return is_cut_short_ ? nullptr : &moments_.back();
}

void Report::add(const runtime::Event& event) {
  if (const auto* shown = std::get_if<runtime::Shown>(&event)) add(*shown);
  const auto* request = std::get_if<runtime::RequestDone>(&event);
  if (Moment* moment = request != nullptr ? moment_of(request->rounds) : nullptr) {
    moment->time += request->time;
    moment->plan_lines.insert(request->plan_line);
  }
}

void Report::add(const runtime::Shown& shown) {
  Moment* moment = moment_of(shown.rounds);
  if (moment == nullptr) return;
  const runtime::SharedRows rows = runtime::sorted(shown.rows, watchdog_);
  Latest& latest = latest_[shown.name];
  if (latest.rows && latest.rows->columns() != rows->columns()) latest = {};
  moment->tables.push_back(compare(shown.name, *rows, latest.rows.get()));

  if (moment->is_round && !std::exchange(latest.is_in_loop, true) && latest.rows)
    values_.add(shown.name, *latest.rows, latest.moment, true);
  latest.rows = rows;
  latest.moment = moments_.size() - 1;
  if (latest.is_in_loop) values_.add(shown.name, *rows, latest.moment, false);
}

void Report::add(const runtime::Answer& answer) {
  if (const bool* truth = std::get_if<bool>(&answer)) {
    answer_ = {"Answer", {"answer"}, 1, 0, 0, {{*truth ? "true" : "false"}}};
    return;
  }
  const SharedRows rows = rows_of(answer);
  Table& table = answer_.emplace(Table{"Answer", rows->columns(), rows->size()});
  for (std::size_t i = 0; i < std::min(rows->size(), kMostAnswerRows); ++i)
    table.rows.push_back(texts_of(rows->read(i)));
  if (std::holds_alternative<Solutions>(answer) && moments_.size() > 1 && !is_cut_short_)
    values_.add_answer(*std::get<Solutions>(answer).rows, moments_.size() - 1);
}

Report::Texts Report::texts_of(runtime::Row row) const {
  Texts cells;
  for (const runtime::Cell& cell : row) cells.push_back(runtime::display(cell, prefixes_));
  return cells;
}

/// Both are sorted. The rows that were gained come first.
Report::Table Report::compare(const std::string& name, const runtime::Rows& rows,
                              const runtime::Rows* before) const {
  Table table{name, rows.columns(), rows.size()};
  std::vector<Texts> kept;
  std::size_t next = 0;
  const std::size_t end = before != nullptr ? before->size() : 0;
  rows.for_each(watchdog_, [&](runtime::Row row) {
    while (next < end && std::ranges::lexicographical_compare(before->read(next), row)) ++next;
    const bool is_kept = next < end && std::ranges::equal(before->read(next), row);
    ++(is_kept ? next : table.gained);
    std::vector<Texts>& shown = is_kept ? kept : table.rows;
    if (shown.size() < kMostShownRows) shown.push_back(texts_of(row));
  });
  table.lost = end - (table.total - table.gained);
  kept.resize(std::min(kept.size(), kMostShownRows - table.rows.size()));
  table.rows.insert(table.rows.end(), kept.begin(), kept.end());
  return table;
}

void Report::end(const std::string& failure, const Scene& scene,
                 const runtime::Listener& listener) {
  failure_ = failure;
  if (!failure.empty()) return answer_.reset();
  Constants constants;
  for (const auto& [name, latest] : latest_) {
    if (!latest.is_in_loop) constants.emplace(name, latest.rows);
  }
  try {
    picture_ = picture_of(values_, constants, scene, watchdog_);
  } catch (const std::exception&) {
    const Failure cause = current_failure("sparqal");
    if (cause.status == kInterrupted) throw;
    listener(runtime::Warned{"the report has no picture: " + cause.message});
  }
}

void Report::write(runtime::JsonWriter& json) const {
  const auto write_table = [&](const Table& table) {
    json.object([&] {
      json.key("name").string(table.name);
      json.key("columns").strings(table.columns);
      json.key("total").number(table.total);
      json.key("gained").number(table.gained);
      json.key("lost").number(table.lost);
      json.key("rows").array(table.rows, [&](const Texts& row) { json.strings(row); });
    });
  };
  json.object([&] {
    json.key("failure").string(failure_.value_or(""));
    json.key("isCutShort").boolean(is_cut_short_);
    if (answer_) {
      json.key("answer");
      write_table(*answer_);
    }
    json.key("moments").array(moments_, [&](const Moment& moment) {
      json.new_line().object([&] {
        json.key("label").string(moment.label);
        json.key("isRound").boolean(moment.is_round);
        json.key("ms").number(std::round(1e5 * moment.time.count()) / 100);
        json.key("planLines").array(moment.plan_lines, [&](std::size_t line) {
          json.number(line);
        });
        json.key("tables").array(moment.tables, write_table);
      });
    });
    picture_.write(json.new_line().key("picture"), values_, prefixes_);
    values_.write(json.key("views"), picture_.nodes, prefixes_);
  });
}

}  // namespace sparqal::api

#include "api/report/node_values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

#include "runtime/formats/write.hpp"

namespace sparqal::api {
namespace {

using runtime::Cell;

constexpr std::size_t kMostKeys = 2;
constexpr std::size_t kMostColumns = 4;
constexpr std::size_t kMostViews = 8;
constexpr std::size_t kMostChanges = 4'000'000;

bool is_node(const Cell& cell) {
  return cell.kind == Cell::Kind::Iri || cell.kind == Cell::Kind::Blank;
}

}  // namespace

NodeValues::Id NodeValues::id_of(const Cell& term) {
  return static_cast<Id>(terms_.insert({&term, 1}).number);
}

std::optional<NodeValues::Id> NodeValues::find(const Cell& term) const {
  return terms_.find({&term, 1});
}

void NodeValues::add(const std::string& variable, const runtime::Rows& rows, std::size_t moment,
                     bool is_before_loop) {
  if (rows.size() > 0 && std::ranges::count(views_, variable, &View::variable) == 0)
    add_views(variable, rows, is_before_loop);
  for (View& view : views_) {
    if (view.variable == variable) update(view, rows, moment);
  }
  while (changes_kept_ > kMostChanges) follow_fewer();
}

void NodeValues::add_answer(const runtime::Rows& rows, std::size_t moment) {
  const auto of_loops = std::ssize(views_);
  if (of_loops == 0) return;
  add("the answer", rows, moment, false);
  std::vector<View> answers(std::move_iterator(views_.begin() + of_loops),
                            std::move_iterator(views_.end()));
  views_.erase(views_.begin() + of_loops, views_.end());

  for (View& answer : answers) {
    std::size_t most = 0;
    for (View& view : std::span(views_).first(of_loops)) {
      const std::size_t same = answer.agreement_with(view);
      view.ends_as_answer = view.ends_as_answer || 10 * same >= 9 * rows.size();
      most = std::max(most, same);
    }
    answer.is_answer = true;
    if (!answer.has_repeats && most < rows.size()) views_.push_back(std::move(answer));
  }
}

std::size_t NodeValues::View::agreement_with(const View& other) const {
  std::size_t same = 0;
  for (Id node = 0; node < std::min(current.size(), other.current.size()); ++node) {
    if (current[node].rows == 1 && current[node] == other.current[node]) ++same;
  }
  return same;
}

std::size_t NodeValues::count() const {
  std::size_t most = 0;
  for (const View& view : views_) most = std::max(most, view.most_nodes);
  return most;
}

/// Which column has the nodes shows only later, when the other turns out to have repeats. Nodes
/// that come from a table may be literals.
void NodeValues::add_views(const std::string& variable, const runtime::Rows& rows,
                           bool is_carried) {
  const runtime::Columns& columns = rows.columns();
  const runtime::Row sample = rows.read(rows.size() - 1);
  const bool has_nodes = std::ranges::any_of(sample, is_node);
  for (std::size_t key = 0, keys = 0; key < columns.size() && keys < kMostKeys; ++key) {
    if (has_nodes ? !is_node(sample[key]) : key > 0) continue;
    ++keys;
    if (columns.size() == 1) views_.push_back({variable, columns[key], "", is_carried, has_nodes});
    for (std::size_t column = 0; column < std::min(columns.size(), kMostColumns); ++column) {
      if (column != key)
        views_.push_back({variable, columns[key], columns[column], is_carried, has_nodes});
    }
  }
}

NodeValues::Value NodeValues::value_of(const Cell& cell, View& view) {
  const std::string_view type = cell.xsd_type();
  const bool is_fraction = type == "double" || type == "decimal" || type == "float";
  if (is_fraction || type == "integer") {
    double number = 0;
    const char* end = cell.text.data() + cell.text.size();
    // Past 15 digits, a double cannot tell integers apart.
    if (std::from_chars(cell.text.data(), end, number).ptr == end && std::isfinite(number) &&
        (is_fraction || std::abs(number) < 1e15)) {
      view.has_fractions = view.has_fractions || is_fraction;
      return {number};
    }
  }
  return {.term = id_of(cell)};
}

void NodeValues::update(View& view, const runtime::Rows& rows, std::size_t moment) {
  const std::size_t key = rows.index_of(view.key);
  const std::size_t column = rows.index_of(view.column);
  if (key == rows.columns().size()) return;
  std::vector<Value> next(view.current.size());
  rows.for_each(watchdog_, [&](runtime::Row row) {
    if (row[key].kind == Cell::Kind::Unbound) return;
    const Id node = id_of(row[key]);
    if (node >= next.size()) next.resize(node + 1);
    const std::uint32_t count = next[node].rows + 1;
    next[node] = count == 1 && column < row.size() ? value_of(row[column], view) : Value{};
    next[node].rows = count;
    view.has_repeats = view.has_repeats || count > 1;
  });

  Step& step = view.steps.emplace_back(Step{moment});
  view.current.resize(next.size());
  for (Id node = 0; node < next.size(); ++node) {
    const Value& before = view.current[node];
    if (before == next[node]) continue;
    const double distance = std::abs(next[node].number - before.number);
    ++step.nodes;
    step.distance += distance;
    if (is_followed(node)) step.changes.push_back({node, next[node], static_cast<float>(distance)});
  }
  view.most_nodes =
      std::max<std::size_t>(view.most_nodes, std::ranges::count_if(next, &Value::rows));
  changes_kept_ += step.changes.size();
  view.current = std::move(next);
}

void NodeValues::follow_fewer() {
  followed_ = std::min(followed_, static_cast<Id>(terms_.size())) / 2;
  for (View& view : views_) {
    for (Step& step : view.steps) {
      changes_kept_ -= std::erase_if(
          step.changes, [&](const Change& change) { return !is_followed(change.node); });
      step.changes.shrink_to_fit();
    }
  }
}

/// What ends empty comes late. What a loop carries from round to round comes before what a round
/// computes on the way, and values come before counts of rows. A variable that has values is not
/// counted too.
std::vector<const NodeValues::View*> NodeValues::telling_views() const {
  const bool has_nodes = std::ranges::any_of(views_, &View::has_nodes);
  std::multimap<std::array<std::size_t, 8>, const View*, std::greater<>> ranked;
  for (const View& view : views_) {
    if (has_nodes ? !view.has_nodes : view.most_nodes < 2) continue;
    std::size_t changes = 0;
    for (const Step& step : view.steps) changes += &step == view.steps.data() ? 0 : step.nodes;
    const auto at_end = std::ranges::count_if(view.current, &Value::rows);
    ranked.insert(
        {{changes > 0, view.ends_as_answer, at_end > 0, view.is_carried, !view.has_repeats,
          view.has_fractions, static_cast<std::size_t>(at_end), changes},
         &view});
  }
  std::vector<const View*> telling;
  std::set<std::string> variables;
  for (const auto& [rank, view] : ranked) {
    const bool is_first = variables.insert(view->variable).second;
    if (view->is_answer || ((is_first || !view->has_repeats) && telling.size() < kMostViews))
      telling.push_back(view);
  }
  return telling;
}

std::vector<NodeValues::Id> NodeValues::nodes() const {
  std::vector<bool> has_value(terms_.size());
  for (const View* view : telling_views()) {
    for (const Step& step : view->steps) {
      for (const Change& change : step.changes) has_value[change.node] = true;
    }
  }
  std::vector<Id> nodes;
  for (Id id = 0; id < has_value.size(); ++id) {
    if (has_value[id]) nodes.push_back(id);
  }
  return nodes;
}

std::vector<NodeValues::Id> NodeValues::most_changed(std::size_t count) const {
  const std::vector<const View*> views = telling_views();
  std::vector<std::vector<Change>> greatest;
  for (const Step& step : views.at(0)->steps) {
    if (views[0]->is_carried && &step == views[0]->steps.data()) continue;
    auto& top = greatest.emplace_back(std::min(count, step.changes.size()));
    std::partial_sort_copy(step.changes.begin(), step.changes.end(), top.begin(), top.end(),
                           [](const Change& left, const Change& right) {
                             return std::pair(left.size, right.node) >
                                    std::pair(right.size, left.node);
                           });
  }
  // Of too many rounds, it takes some at even distances.
  const std::size_t turns = std::min(count, greatest.size());
  std::set<Id> nodes;
  for (std::size_t place = 0; place < count; ++place) {
    for (std::size_t turn = 0; turn < turns; ++turn) {
      const std::vector<Change>& top = greatest[turn * greatest.size() / turns];
      if (place < top.size() && nodes.size() < count) nodes.insert(top[place].node);
    }
  }
  return {nodes.begin(), nodes.end()};
}

std::string NodeValues::text_of(const Value& value, const View& view,
                                const runtime::Prefixes& prefixes) const {
  if (view.has_repeats) return std::to_string(value.rows);
  if (view.column.empty()) return "";
  if (value.term != kNone) return runtime::display(term(value.term), prefixes);
  return view.has_fractions ? fmt::format("{:.7g}", value.number)
                            : fmt::format("{:.0f}", value.number);
}

void NodeValues::write(runtime::JsonWriter& json, const std::vector<Id>& nodes,
                       const runtime::Prefixes& prefixes) const {
  std::map<Id, std::size_t> places;
  for (const Id node : nodes) places.emplace(node, places.size());
  const auto write_step = [&](const Step& step, const View& view) {
    json.key("moment").number(step.moment);
    json.key("nodes").number(step.nodes);
    json.key("distance").number(std::min(step.distance, 1e300));
    json.key("changes").array(step.changes, [&](const Change& change) {
      const auto place = places.find(change.node);
      if (place == places.end()) return;
      json.array([&] {
        json.number(place->second);
        if (change.value.rows == 0) json.null();
        else json.string(text_of(change.value, view, prefixes));
      });
    });
  };
  json.array(telling_views(), [&](const View* view) {
    json.new_line().object([&] {
      json.key("variable").string(view->variable);
      json.key("key").string(view->key);
      json.key("column").string(view->column);
      json.key("kind").string(view->has_repeats      ? "count"
                              : view->column.empty() ? "set"
                              : view->has_fractions  ? "quantity"
                                                     : "label");
      json.key("steps").array(view->steps, [&](const Step& step) {
        json.new_line().object([&] { write_step(step, *view); });
      });
    });
  });
}

}  // namespace sparqal::api

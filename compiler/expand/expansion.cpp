#include "compiler/expand/expansion.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/analysis/scope.hpp"

namespace sparqal {
namespace {

/// The place of each sub-select, by its WHERE clause.
std::map<const Group*, Expansion::Place> places_in(Query& query) {
  std::map<const Group*, Expansion::Place> places;
  walk_scopes(query, [&](const Element& element, const Scope& scope) {
    if (const Query* select = as<Query>(element)) {
      places[&select->where] = {.graph = scope.graph,
                                .obstacle = scope.is_remote            ? "`SERVICE`"
                                            : scope.is_correlated      ? "`EXISTS`"
                                            : scope.has_graph_variable ? "`GRAPH` with a variable"
                                                                       : nullptr,
                                .is_remote = scope.is_remote};
    }
    return true;
  });
  return places;
}

}  // namespace

void Expansion::need_movable(const char* construct, Span span) const {
  if (place_.obstacle == nullptr) return;
  throw SourceError(Fault::Unsupported, span,
                    fmt::format("{} cannot stand inside {}", construct, place_.obstacle),
                    "assign this query to a variable first, and read that with `QVALUES`");
}

Read Expansion::let(const std::string& stem, Query query, std::optional<Mapping> mapping) {
  Read table = read(tables_.fresh(stem), columns_of(query));
  assign(table, std::move(query), std::move(mapping));
  return table;
}

void Expansion::assign(const Read& table, Query query, std::optional<Mapping> mapping) {
  if (contains<Triple>(query) || contains<Graph>(query)) {
    if (place_.graph)
      query = select(columns_of(query), group_of(Graph{*place_.graph, group_of(query)}));
    if (query.dataset.empty()) query.dataset = place_.dataset;
  }
  before_->push_back(
      {Assign{.table = table.table, .query = std::move(query), .mapping = std::move(mapping)},
       span_});
}

void Expansion::append_to(const Read& table, Query query) {
  before_->push_back({Assign{.table = table.table,
                             .query = std::move(query),
                             .mode = Assign::Mode::Append,
                             .is_idempotent = false},
                      span_});
}

void Expansion::refuse_if(Group pattern, const std::string& message) {
  before_->push_back({Refuse{{ask(std::move(pattern))}, message}, span_});
}

void Expansion::repeat(const std::function<void()>& body, decltype(Loop::until) until) {
  Loop loop{.until = std::move(until), .until_span = span_};
  Block* outside = std::exchange(before_, &loop.body);
  body();
  before_ = outside;
  before_->push_back({std::move(loop), span_});
}

void expand_each_query(Block& block, const std::function<void(Query&, Expansion&)>& step) {
  NameSupply tables = table_names(block);
  insert_before_each(block, [&](Statement& statement, Block& before) {
    const Span span = is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span;
    const bool is_mapped = is<Assign>(statement) && as<Assign>(statement)->mapping;
    each_own_query(statement, [&](Query& whole) {
      NameSupply variables(mentioned(whole));
      auto places = places_in(whole);
      each<Query>(whole, [&](Query& query) {
        Expansion::Place place = places[&query.where];
        place.dataset = whole.dataset;
        place.is_recursive = is<Recursion>(statement);
        if (is_mapped) place.obstacle = "an assignment with `MAP`";
        Expansion expansion(tables, variables, before, span, std::move(place));
        step(query, expansion);
      });
    });
  });
}

}  // namespace sparqal

// With the data in one store and the variables in another, each pattern over the data is fetched
// into a table, for the keys that it is joined with:
//
//     { QVALUES(rank) ?node :author ?author }
//         ==>     keys <- SELECT DISTINCT ?node { QVALUES(rank) }          locally, if new
//                 rows <- SELECT * { QVALUES(keys) ?node :author ?author } remotely, in batches
//                 data += rows
//                 { QVALUES(rank) QVALUES(data) }
//
// Safe because a match for another key would join with nothing. For the same reason the table may
// keep the rows of earlier rounds, so no key is asked for twice, and it may have all matches. So
// `rows <- SELECT * { ?node :author ?author }` stands first, for the runner to take if that is
// cheaper. A pattern with no keys has only that.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/optimise/simplify.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/vocabulary/mathematics.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"
#include "emit/sparql/plan/nesting.hpp"
#include "emit/sparql/tune/passes.hpp"
#include "emit/sparql/tune/strategies/key_sources.hpp"
#include "emit/sparql/tune/strategies/whole_patterns.hpp"

namespace sparqal::emit {
namespace {

template <class Node>
bool reads_data(const Node& node) {
  return contains<Element>(node, kIs<Triple, Graph, Service>);
}

/// What stands in a service stays there.
template <class Node>
bool has_local_mathematics(Node node) {
  each<Service>(node, [](Service& service) { service.pattern = {}; });
  return contains<Call>(node, is_mathematical);
}

/// Only the local store has the variables and the sorting extension, and is sure to have SQRT.
template <class Node>
bool can_be_remote(const Node& node) {
  return !contains<Read>(node) && !sorts(node) &&
         !(contains<Call>(node, is_mathematical) && has_local_mathematics(node));
}

/// Under EXISTS, such a pattern may have other rows for each row that is tested, which a join with
/// its own rows would not show.
bool is_more_than_joins(const Element& element) {
  return !is<Service>(element) &&
         contains<Element>(element, kIs<Filter, Bind, Optional, Minus, Query>);
}

class DataSplitter {
 public:
  DataSplitter(const Block& block, SparqlContext& context)
      : context_(context), shapes_(block), tables_(table_names(block)), whole_(block) {}

  void split(Query& query, Block& before, Span span) {
    if (query.form == Query::Form::Describe) {
      throw SourceError(Fault::Unsupported, query.span,
                        "`DESCRIBE` needs the data and the variables in one store",
                        "use `CONSTRUCT`");
    }
    simplify(query, shapes_);
    before_ = &before;
    span_ = span;
    dataset_ = std::exchange(query.dataset, {});
    mentions_ = count_mentions(query);
    if (query.form == Query::Form::Select && reads_data(query) && goes_remote(query)) {
      const Columns columns = columns_of(query);
      const bool only_matches = query == select(columns, query.where);
      query = select(columns, group_of(fetch(only_matches ? query.where : group_of(query), columns,
                                             std::nullopt)));
    } else {
      split(query, KeySources(shapes_));
    }
  }

 private:
  template <class Node>
  [[nodiscard]] bool goes_remote(const Node& node) const {
    return can_be_remote(node) && is_trusted(node) &&
           !contains<Query>(node, [&](const Query& query) { return whole_.sums_up_edges(query); });
  }

  /// What a store gets wrong when it tests or repeats rows, the local one does.
  template <class Node>
  [[nodiscard]] bool is_trusted(const Node& node) const {
    const Distrust& distrusts = context_.sparql.target.distrusts;
    return !distrusts.repeated_rows || contains<Element>(node, kIs<Graph, Service>) ||
           !(contains<Exists>(node) || contains<Element>(node, kIs<Optional, Minus, Values>));
  }

  void split(Query& query, const KeySources& outer) {
    Names passed;
    for (const Selection& column : query.projection) {
      if (!column.value && keeps_apart(query, column.target.text))
        passed.insert(column.target.text);
    }
    if (sorts(query.projection) && can_be_remote(query.where)) keep_whole(query);
    if (whole_.sums_up_edges(query)) keep_columns(query.where);
    const KeySources sources = split(query.where, outer.only_for(passed));
    const Names bound = is_grouped(query) ? Names{} : shapes_.of(query.where).certain();
    const auto split_clause = [&](auto& clause) { split_exists(clause, sources.only_for(bound)); };
    split_clause(query.projection);
    split_clause(query.group_by);
    split_clause(query.having);
    split_clause(query.order_by);
  }

  /// Has the rows that the query sorts fetched in one request, in which blank nodes still join.
  void keep_whole(Query& query) {
    if (counts_distinct_rows(query)) keep_columns(query.where);
    query.where = group_of(std::move(query.where));
  }

  /// Has all its variables fetched, whether or not the query uses them.
  void keep_columns(const Group& pattern) {
    for (const std::string& name : in_scope(pattern)) ++mentions_[name];
  }

  template <class Node>
  void split_inside(Node& node, const KeySources& sources) {
    walk<Group>(node, [&](Group& inner) { return split(inner, sources), false; });
  }

  template <class Node>
  void split_exists(Node& node, const KeySources& sources) {
    const bool outer = std::exchange(is_correlated_, true);
    split_inside(node, sources);
    is_correlated_ = outer;
  }

  /// Rows that may be others the second time, as under a LIMIT with ties, give no keys until they
  /// are stored. Tells whether it has stored them.
  bool hold_still(Group& rows) {
    const Columns columns = in_scope(rows);
    if (is_correlated_ || columns.empty() || is_deterministic(rows, shapes_)) return false;
    const Read held = read(tables_.fresh("held"), columns);
    add({held.table, select(columns, std::exchange(rows, group_of(held)))});
    return true;
  }

  void hold_still(Element& element) {
    if (Group rows{{element}}; is<Query>(element) && hold_still(rows)) element = rows.elements[0];
  }

  void add(Assign assign) {
    shapes_.learn(assign);
    before_->push_back({std::move(assign), span_});
  }

  /// Gives what the group's rows are known to join with.
  KeySources split(Group& group, KeySources sources) {
    if (!reads_data(group)) return sources;
    std::vector<Element> filters;
    for (Element& element : group.elements) {
      if (is<Filter>(element)) filters.push_back(element);
      if (!is_joined(element) || reads_data(element)) continue;
      hold_still(element);
      sources.add(element);
    }
    Group result;
    std::vector<Element> remote;
    for (Element& element : group.elements) {
      if (is<Filter>(element)) continue;
      if (is_joined(element) && reads_data(element) && goes_remote(element) &&
          !(is_correlated_ && is_more_than_joins(element))) {
        remote.push_back(std::move(element));
        continue;
      }
      if (!is_joined(element)) fetch_all(std::exchange(remote, {}), filters, sources, result);
      const bool is_mixed = reads_data(element);
      if (is_mixed)
        split(element,
              is_joined(element) ? sources : sources.only_for(shapes_.of(result).certain()));
      result.elements.push_back(element);
      if (is<Bind>(element)) {
        if (std::any_of(&element + 1, std::to_address(group.elements.end()), reads_data<Element>))
          hold_still(result);
        sources.add({result});
      } else if (is_mixed && is_joined(element)) {
        sources.add(element);
      }
    }
    fetch_all(std::move(remote), filters, sources, result);
    split_exists(filters, sources.only_for(shapes_.of(result).certain()));
    result.elements.insert(result.elements.end(), filters.begin(), filters.end());
    group = std::move(result);
    return sources;
  }

  void split(Element& element, const KeySources& sources) {
    if (Query* select = as<Query>(element)) return split(*select, sources);
    if (is<Bind>(element)) return split_exists(element, sources);
    const Graph* graph = as<Graph>(element);
    if (graph == nullptr) return split_inside(element, sources);
    const std::vector<Element>& inside = graph->pattern.elements;
    if (graph->name.is_variable() && (std::ranges::none_of(inside, kIs<Triple>) ||
                                      !std::ranges::all_of(inside, kIs<Triple, Read>))) {
      throw SourceError(Fault::Unsupported, graph->name.span,
                        "this `GRAPH` needs the data and the variables in one store",
                        "move `QVALUES` out of it");
    }
    const std::optional<Term> outer = std::exchange(graph_, graph->name);
    ++mentions_[graph->name.text];
    element = {Group(graph->pattern)};
    split_inside(element, sources);
    graph_ = outer;
  }

  /// Fetches patterns that are joined in one request if they share a variable.
  void fetch_all(std::vector<Element> remote, std::vector<Element>& filters, KeySources& sources,
                 Group& result) {
    while (!remote.empty()) {
      const auto has_keys = [&](const Element& element) {
        return sources.keys(shapes_.of(element).certain(), {}).has_value();
      };
      auto next = std::ranges::find_if(remote, has_keys);
      if (next == remote.end()) next = remote.begin();
      Group pattern;
      while (next != remote.end()) {
        pattern.elements.push_back(std::move(*next));
        remote.erase(next);
        const Columns names = in_scope(pattern);
        next = std::ranges::find_if(remote, [&](const Element& other) {
          return std::ranges::any_of(in_scope(other),
                                     [&](const std::string& name) { return has(names, name); });
        });
      }
      const Shape shape = shapes_.of(pattern);
      const std::optional<Query> keys = sources.keys(shape.certain(), filters);
      std::erase_if(filters, [&](const Element& filter) {
        const auto is_settled = [&](const auto& entry) {
          return shape.binds({entry.first}) || mentions_[entry.first] == entry.second;
        };
        if (!can_be_remote(filter) || !is_trusted(filter) ||
            !is_deterministic(Group{{filter}}, shapes_) ||
            !std::ranges::all_of(count_mentions(filter), is_settled)) {
          return false;
        }
        pattern.elements.push_back(filter);
        return true;
      });
      if (graph_) pattern = group_of(Graph{*graph_, pattern});

      // A variable that only the pattern has stays in the remote store, and so do its blank nodes.
      Mentions inside = count_mentions(pattern);
      Columns columns = in_scope(pattern);
      std::erase_if(columns, [&](const auto& name) {
        return mentions_[name] <= inside[name] && !(keys && has(columns_of(*keys), name));
      });
      append(result, fetch(std::move(pattern), columns, keys));
      sources.add(result.elements.back());
    }
  }

  Read fetch(Group pattern, const Columns& columns, std::optional<Query> keys) {
    const bool is_lasting = is_deterministic(pattern, shapes_);
    Query rows = select(columns, std::move(pattern));
    rows.dataset = dataset_;
    if (std::optional<Read> held = whole_.find(rows)) {
      context_.changed(span_, "a pattern has been fetched whole before");
      return std::move(*held);
    }

    const std::string fetched = tables_.fresh("fetched");
    Read data = read(tables_.fresh("data"), columns);
    const bool may_be_whole = !keys || (is_lasting && can_nest(rows) &&
                                        may_be_fetched_whole(rows.where, context_.sparql.target));
    context_.changed(span_, keys ? fmt::format("a pattern is fetched for the values of `?{}`{}",
                                               columns_of(*keys)[0],
                                               may_be_whole ? ", or whole if that is cheaper" : "")
                                 : "a pattern is fetched whole");
    if (may_be_whole)
      add({.table = fetched,
           .query = rows,
           .route = Assign::Route::Inward,
           .only_new = is_lasting});
    if (keys) fetch_by_key(fetched, std::move(rows), std::move(*keys), is_lasting);
    else if (is_lasting) whole_.add(rows, data.table);
    add({data.table, copy_of(fetched, columns),
         is_lasting ? Assign::Mode::Append : Assign::Mode::Replace});
    return data;
  }

  void fetch_by_key(const std::string& table, Query rows, Query keys, bool is_lasting) {
    Read asked = read(tables_.fresh("keys"), columns_of(keys));
    add({.table = asked.table,
         .query = std::move(keys),
         .route = Assign::Route::Outward,
         .only_new = is_lasting});
    asked.slice = {1, asked.bindings[0].column};
    // The keys come first, for stores that join in the order written.
    rows.where.elements.insert(rows.where.elements.begin(), {asked});
    add({.table = table, .query = std::move(rows), .route = Assign::Route::Inward});
  }

  SparqlContext& context_;
  Shapes shapes_;
  NameSupply tables_;
  WholePatterns whole_;
  Block* before_ = nullptr;
  Span span_;
  Dataset dataset_;
  Mentions mentions_;
  std::optional<Term> graph_;
  bool is_correlated_ = false;  ///< Under EXISTS.
};

}  // namespace

void fetch_remote_data(Algebra& algebra, SparqlContext& context) {
  DataSplitter splitter(algebra.body, context);
  insert_before_each(algebra.body, [&](Statement& statement, Block& before) {
    if (Return* result = as<Return>(statement);
        result != nullptr && result->keeps.empty() && can_be_remote(*result)) {
      result->is_remote = true;
      return;
    }
    const Span span = is<Loop>(statement) ? as<Loop>(statement)->until_span : statement.span;
    each_own_query(statement, [&](Query& query) { splitter.split(query, before, span); });
  });
}

}  // namespace sparqal::emit

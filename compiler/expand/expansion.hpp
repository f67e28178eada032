// What the rewritings share: moving a part of a query into assignments before its statement.
#pragma once

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/names.hpp"
#include "compiler/syntax/operators.hpp"

namespace sparqal {

class Expansion {
 public:
  /// Where the query stands that is being rewritten.
  struct Place {
    Dataset dataset;
    std::optional<Term> graph;
    const char* obstacle = nullptr;  ///< What keeps its patterns from being matched elsewhere.
    bool is_remote = false;          ///< Under SERVICE.
    bool is_recursive = false;  ///< In WITH RECURSIVE, where nothing can run before each round.
  };

  Expansion(NameSupply& tables, NameSupply& variables, Block& before, Span span, Place place)
      : tables_(tables),
        variables_(variables),
        before_(&before),
        span_(span),
        place_(std::move(place)) {}

  [[nodiscard]] const Place& place() const { return place_; }

  /// Refuses the construct at `span` unless the query's patterns can be moved.
  void need_movable(const char* construct, Span span) const;

  /// A variable that the statement does not have.
  Term fresh(const std::string& stem) { return variable(variables_.fresh(stem)); }

  NameSupply& names() { return variables_; }

  /// Assigns the query to a new variable. Its patterns match what they did at the old place.
  Read let(const std::string& stem, Query query, std::optional<Mapping> mapping = std::nullopt);
  void assign(const Read& table, Query query, std::optional<Mapping> mapping = std::nullopt);
  /// Adds the rows of a query that reads only tables.
  void append_to(const Read& table, Query query);
  void refuse_if(Group pattern, const std::string& message);
  /// A loop of the statements that `body` adds.
  void repeat(const std::function<void()>& body, decltype(Loop::until) until);

 private:
  NameSupply& tables_;
  NameSupply& variables_;
  Block* before_;
  Span span_;
  Place place_;
};

/// Calls `step` with each query and sub-select, innermost first.
void expand_each_query(Block& block, const std::function<void(Query&, Expansion&)>& step);

/// Calls `f` with each `T` of the query's own SELECT, HAVING and ORDER BY, outermost first.
template <class T>
void each_in_modifiers(Query& query, const std::function<void(Expression&)>& f) {
  const auto visit = [&](Expression& expression) {
    if (!is<T>(expression)) return !is<Exists>(expression);
    f(expression);
    return false;
  };
  walk<Expression>(query.projection, visit);
  walk<Expression>(query.having, visit);
  walk<Expression>(query.order_by, visit);
}

template <class T>
bool has_own(Query& query) {
  bool found = false;
  each_in_modifiers<T>(query, [&](const Expression& /*part*/) { found = true; });
  return found;
}

/// The value, or a mark where there is none, so that a join tells it from all others.
inline Expression or_mark(Expression value) {
  return built_in("COALESCE", std::move(value), iri(std::string(kScratchNamespace) + "none"));
}

}  // namespace sparqal

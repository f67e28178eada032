// A window by sorting looks like a function of one row. No pass may take it for one.

#include "compiler/syntax/vocabulary/sorting.hpp"

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

/// The query that computes the windows or ordered aggregates of a SELECT.
Query sorting_query(const std::string& text) {
  Block body = expanded(text).body;
  emit::unfold_operators(body, true);
  return as<Assign>(body.front())->query;
}

TEST_CASE("a sorted window is repeatable, but sees the other rows") {
  Query query = sorting_query("SELECT ?a (ROW_NUMBER() OVER (ORDER BY ?b) AS ?n) { ?a :p ?b }");
  query.distinct = true;
  const Shapes shapes({});
  CHECK(is_deterministic(query, shapes));
  CHECK(shapes.of(query).binds({"window"}));
  CHECK_FALSE(is_deterministic(*query.projection.back().value, shapes));
  CHECK_FALSE(is_row_wise(query));
  CHECK_FALSE(ignores_duplicates(query));
  CHECK_FALSE(keeps_apart(query, "a"));
}

TEST_CASE("a sorted aggregate is repeatable, and sees only its group") {
  const Query query = sorting_query("SELECT ?a (ARRAY(?b) AS ?all) { ?a :p ?b } GROUP BY ?a");
  CHECK(is_deterministic(query, Shapes({})));
  CHECK(keeps_apart(query, "a"));
  CHECK_FALSE(ignores_duplicates(query));
}

TEST_CASE("the rows of a window are not sent in batches") {
  const auto is_batched = [](const std::string& value) {
    const api::Job job = test_job({.target = "embedded", .strategy = "values"});
    const std::string text = "LET x = (SELECT ?a { ?a :p 1 }); LET y = (SELECT ?a (" + value +
                             " AS ?n) { QVALUES(x) }); ASK { QVALUES(y) }";
    return contains<Read>(compiled(text, job).body,
                          [](const Read& read) { return read.table == "x" && read.slice; });
  };
  CHECK(is_batched("STR(?a)"));
  CHECK_FALSE(is_batched("COUNT(*) OVER ()"));
}

TEST_CASE("only the local store sorts") {
  const api::Job job = test_job({.strategy = "remote"});
  for (const char* text : {"SELECT (RANK() OVER (ORDER BY ?b) AS ?n) { ?a :p ?b }",
                           "ASK { ?a :q ?n { SELECT ?a (COUNT(*) OVER () AS ?n) { ?a :p ?b } } }",
                           "SELECT (ARRAY(?b) AS ?all) { ?a :p ?b }"}) {
    CAPTURE(text);
    const Block body = compiled(text, job).body;
    CHECK(sorts(body));
    each<Assign>(body, [](const Assign& assign) {
      CHECK_FALSE((assign.route == Assign::Route::Inward && sorts(assign)));
    });
    CHECK_FALSE(as<Return>(body.back())->is_remote);
  }
}

}  // namespace
}  // namespace sparqal

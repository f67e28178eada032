// What passes may not move, shown on the trees: a store with long numbers would hide the overflows.

#include "compiler/analysis/effects.hpp"

#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

TEST_CASE("which expressions may fail") {
  const auto fails = [](const std::string& value) {
    const std::string source =
        "SELECT (§ AS ?value) { ?a :p ?any { SELECT ?a (COUNT(*) AS ?count) { ?a :q ?b } GROUP BY "
        "?a } }";
    return may_fail(as<Return>(expanded(filled(source, value)).body.back())->query, Shapes({}));
  };
  for (const char* safe : {"?any", "?any < 3 && isIRI(?a)", "1e0 * ?any * ?any", "1e0 / ?any",
                           "0.85 * ?any / ?count", "COUNT(*)", "MAX(?any)", "EXISTS { ?a :p 1 }"}) {
    CAPTURE(safe);
    CHECK_FALSE(fails(safe));
  }
  for (const char* risky :
       {"?any * ?any", "?any + 1", "2 * ?any", "1 / ?any", "?any / 0.001", "1e0 * (?any * ?any)",
        "SUM(?any)", "REGEX(?any, 'a')", ":own(?any)", "EXISTS { FILTER(?any * 2 > 1) }"}) {
    CAPTURE(risky);
    CHECK(fails(risky));
  }
}

TEST_CASE("arithmetic that may overflow is not done on rows that a FILTER or a join removes") {
  const std::string sizes =
      "LET sizes = (SELECT ?box (MIN(?s) AS ?side) { ?box :side ?s } GROUP BY ?box);";
  for (const char* total :
       {"SELECT (SUM(§) AS ?sum) { QVALUES(sizes) ?box :face ?face FILTER(?face != :none) }",
        "SELECT (SUM(§) AS ?sum) { QVALUES(sizes) ?box :face ?face }",
        "SELECT (SUM(?part) AS ?sum) { QVALUES(sizes) ?box :face ?face BIND(§ AS ?part) }"}) {
    CAPTURE(total);
    const auto run_on = [&](const char* value) {
      return PassRun("compute-early",
                     compiled(sizes + filled(total, value),
                              test_job({.disabled_passes = {"inline", "recompute"}})));
    };
    CHECK(run_on("?side * ?side").changed_nothing());
    CHECK(text_of(run_on("1e0 * ?side * ?side").after)
              .find("QVALUES(sizes) BIND(1e0 * ?side * ?side") != std::string::npos);
  }
}

/// Whether a query with `words` in it stands before the loop once `hoist` has run.
bool is_hoisted(const std::string& round, const std::string& words) {
  const std::string source =
      "LET x = (SELECT (1 AS ?n) {}); DO (" + round + ") UNTIL (TIMES 3); RETURN x";
  const std::string text =
      text_of(PassRun("hoist", compiled(source, test_job({.disabled_passes = {"inline"}}))).after);
  REQUIRE(text.find(words) != std::string::npos);
  return text.find(words) < text.find("DO (");
}

TEST_CASE("a step that may fail stays behind a REFUSE") {
  const std::string varying = "REFUSE 'no' WHEN (ASK { QVALUES(x) ?t :side ?n });";
  const std::string invariant = "REFUSE 'no' WHEN (ASK { ?t :side 0 });";
  const std::string both = varying + invariant;
  const std::string nested = "DO (" + varying + ") UNTIL (TIMES 2);";
  for (const char* steps :
       {"LET a = (SELECT (§ AS ?a) { ?t :side ?s }); LET x = (SELECT (?a AS ?n) { QVALUES(x) "
        "QVALUES(a) });",
        "LET x = (SELECT (?a AS ?n) { QVALUES(x) { SELECT (§ AS ?a) { ?t :side ?s } } });"}) {
    CAPTURE(steps);
    const std::string risky = filled(steps, "SUM(?s * ?s)");
    CHECK_FALSE(is_hoisted(varying + risky, "SUM"));
    CHECK_FALSE(is_hoisted(nested + risky, "SUM"));
    CHECK(is_hoisted(risky + varying, "SUM"));
    CHECK(is_hoisted(varying + filled(steps, "MAX(?s)"), "MAX"));

    // Both move, and keep their order.
    CHECK(is_hoisted(invariant + risky, "SUM"));
    CHECK(is_hoisted(invariant + risky, ":side 0"));
    CHECK_FALSE(is_hoisted(both + risky, ":side 0"));
  }
}

TEST_CASE("a sub-select under EXISTS stays there, wherever the EXISTS stands") {
  const std::string part = "{ SELECT DISTINCT ?n { ?van :carries ?n } }";
  CHECK(is_hoisted("LET x = (SELECT ?n { QVALUES(x) " + part + " });", ":carries"));
  for (const char* select : {"SELECT ?n { QVALUES(x) FILTER EXISTS § }",
                             "SELECT ?n { QVALUES(x) BIND(EXISTS § AS ?b) FILTER(?b) }",
                             "SELECT DISTINCT ?n (EXISTS § AS ?b) { QVALUES(x) }",
                             "SELECT ?n { QVALUES(x) } GROUP BY ?n (EXISTS §)",
                             "SELECT ?n { QVALUES(x) } GROUP BY ?n HAVING EXISTS §",
                             "SELECT ?n { QVALUES(x) } ORDER BY EXISTS § LIMIT 1"}) {
    CAPTURE(select);
    const std::string query = filled(select, part);
    CHECK_FALSE(is_hoisted("LET x = (" + query + ");", ":carries"));
    CHECK_FALSE(is_hoisted("LET x = (SELECT ?n { { " + query + " } });", ":carries"));
  }
}

TEST_CASE("a copy stands for its table only if no copy on the way has DISTINCT") {
  const auto step_of = [](const std::string& first, const std::string& second) {
    const std::string source =
        "LET x = (SELECT (:a AS ?n) {}); DO (LET one = (SELECT " + first +
        " ?n { QVALUES(x) });"
        "LET two = (SELECT " +
        second +
        " ?n { QVALUES(one) });"
        "LET x = (SELECT ?n { { QVALUES(two) } UNION { QVALUES(one) ?n :to ?m } });"
        ") UNTIL (ASK { FILTER NOT EXISTS { QVALUES(x) MINUS { QVALUES(two) } } }); RETURN x";
    return PassRun("fixpoint-tests",
                   compiled(source, test_job({.disabled_passes = {"inline", "recompute"}})));
  };
  CHECK(text_of(step_of("", "").after).find("{ QVALUES(x) } UNION") != std::string::npos);
  CHECK(step_of("DISTINCT", "").changed_nothing());
  CHECK(step_of("", "DISTINCT").changed_nothing());
}

}  // namespace

}  // namespace sparqal

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

Query query_of(const std::string& text) { return as<Return>(expanded(text).body.back())->query; }

Shape shape_of(const std::string& text) { return Shapes({}).of(query_of(text)); }

TEST_CASE("which columns are certainly bound") {
  CHECK(shape_of("SELECT ?a ?b ?c { ?a :p ?b OPTIONAL { ?b :p ?c } }").certain() ==
        Names{"a", "b"});
  CHECK(shape_of("SELECT ?a ?b { { ?a :p ?b } UNION { ?a :q 1 } }").certain() == Names{"a"});
  CHECK(shape_of("SELECT ?a (?b + 1 AS ?c) { ?a :p ?b }").certain() == Names{"a"});
  CHECK(shape_of("SELECT (MIN(?b) AS ?m) (COUNT(*) AS ?n) { ?a :p ?b }").certain() == Names{"n"});
}

TEST_CASE("which divisions by a count cannot fail") {
  const auto divides = [](const std::string& where) {
    const Block body = expanded(
                           "LET size = (SELECT (COUNT(*) AS ?n) { ?any a :Vertex });"
                           "LET x = (SELECT (1 / ?n AS ?share) " +
                           where + "); RETURN x")
                           .body;
    return Shapes(body).table("x").binds({"share"});
  };
  CHECK(divides("{ ?v a :Vertex QVALUES(size) }"));
  CHECK(divides("{ SELECT ?v (COUNT(*) AS ?n) { ?v :p ?w } GROUP BY ?v }"));
  for (const char* where :
       {"{ QVALUES(size) }", "{ ?v a :Edge QVALUES(size) }",
        "{ QVALUES(size) OPTIONAL { ?v a :Vertex } }",
        "{ GRAPH :g { ?v a :Vertex } QVALUES(size) }", "FROM :g { ?v a :Vertex QVALUES(size) }",
        "{ SELECT (COUNT(?w) AS ?n) { ?v :p 1 OPTIONAL { ?v :q ?w } } GROUP BY ?v }"}) {
    CAPTURE(where);
    CHECK_FALSE(divides(where));
  }
}

TEST_CASE("which columns hold no literal") {
  const Shape shape = shape_of("SELECT ?a ?b ?c ?d { ?a :p ?b, ?c FILTER(isIRI(?c)) ?d ^:p ?a }");
  CHECK(shape["a"].is(kResource));
  CHECK_FALSE(shape["b"].is(kResource));
  CHECK(shape["c"].is(kIri));
  CHECK_FALSE(shape["d"].is(kResource));
}

TEST_CASE("which columns are a key") {
  CHECK(shape_of("SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a").has_key_within({"a"}));
  CHECK(shape_of("SELECT DISTINCT ?a { ?a :p ?b }").has_key_within({"a"}));
  CHECK_FALSE(shape_of("SELECT ?a { ?a :p ?b }").is_set());
  CHECK_FALSE(shape_of("SELECT ?a ?b { ?a :p/:p ?b }").is_set());
  CHECK_FALSE(shape_of("SELECT ?a { { ?a :p 1 } UNION { ?a :q 1 } }").is_set());
}

TEST_CASE("which queries give the same rows each time") {
  const Shapes shapes({});
  CHECK(is_deterministic(query_of("SELECT ?a { ?a :p ?b FILTER(isIRI(?a)) } ORDER BY ?a LIMIT 1"),
                         shapes));
  for (const char* text : {"SELECT ?a ?b { ?a :p ?b } ORDER BY ?a LIMIT 1",
                           "ASK { FILTER EXISTS { FILTER(RAND() < 0.5) } }",
                           "SELECT (SAMPLE(?a) AS ?b) { ?a :p 1 }", "ASK { SERVICE :s {} }"}) {
    CAPTURE(text);
    CHECK_FALSE(is_deterministic(query_of(text), shapes));
  }
}

}  // namespace
}  // namespace sparqal

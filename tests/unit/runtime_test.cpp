#include <doctest/doctest.h>

#include "cli/translate.hpp"
#include "runtime/http/endpoint.hpp"
#include "runtime/plan/plan.hpp"
#include "runtime/results/read.hpp"
#include "runtime/results/write.hpp"
#include "runtime/run_id.hpp"

namespace sparqal::runtime {
namespace {

const std::atomic<int> kNoInterrupts = 0;
const Patience kEndless(kNoInterrupts, {});

TEST_CASE("a plan that is cut short anywhere is refused") {
  const Source source("a b%.rq",
                      "DO (LET x = (SELECT ?a { { QVALUES(x) } UNION { ?a <a:p> 1 } });)"
                      "UNTIL (FIXPOINT(x)); RETURN x");
  for (const char* strategy : {"updates", "values"}) {
    const std::string plan = cli::Translation(source, "-", {"virtuoso", strategy}).plan();
    CHECK(read_plan(plan, "a.ru").source == "a b%.rq");
    for (std::size_t length = 0; length + 1 < plan.size(); ++length) {
      CHECK_THROWS_AS(read_plan(plan.substr(0, length), "a.ru"), RunError);
    }
  }
}

TEST_CASE("an answer that is cut short anywhere is refused") {
  const std::string document = R"({"head": {"vars": ["a", "b"]}, "results": {"bindings": [
      {"a": {"type": "typed-literal", "value": "1", "datatype": "a:t"}},
      {"b": {"type": "bnode", "value": "nodeID://7"}}]}})";
  CHECK(write_answer(read_answer(document, Form::Rows, kEndless), Format::Tsv, {}, kEndless)
            .joined() == "?a\t?b\n\"1\"^^<a:t>\t\n\t_:b0\n");
  for (std::size_t length = 0; length < document.size(); ++length) {
    CHECK_THROWS_AS(read_answer(document.substr(0, length), Form::Rows, kEndless), RunError);
  }
}

TEST_CASE("where each store takes updates") {
  const auto update_path = [](const std::string& path, const char* target) {
    return usual_update_url(Url::parse("http://localhost" + path).value(), target).path;
  };
  CHECK(update_path("/ds", "fuseki") == "/ds");
  CHECK(update_path("/ds/sparql", "fuseki") == "/ds/update");
  CHECK(update_path("/query", "oxigraph") == "/update");
  CHECK(update_path("/db/query", "standard") == "/db/update");
  CHECK(update_path("/repositories/r", "standard") == "/repositories/r/statements");
  CHECK(update_path("/sparql", "standard") == "/sparql");
}

TEST_CASE("a namespace tells whether its run is live") {
  RunId run = RunId::fresh();
  CHECK(RunId::of(run.scratch_namespace() + "x").value().state() == RunId::State::Live);
  ++run.birth;
  CHECK(run.state() == RunId::State::Ended);
  CHECK_FALSE(RunId::of("urn:sparqal:run-of-the-mill").has_value());
}

}  // namespace
}  // namespace sparqal::runtime

// The verifier sees each kind of flaw, and operators reach the back end as they are.

#include "api/compile/verify.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/operators.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

using api::Stage;

/// A tree as a faulty stage might leave it.
Block unchecked(const std::string& text) {
  return parse(Source("test.rq", text), test_prologue()).body;
}

std::string flaw(Stage stage, const Block& block) {
  return api::flaw_after(stage, block, test_job());
}

TEST_CASE("a construct may stand from its first stage to its last") {
  struct Case {
    const char* source;
    Stage allowed;
    Stage refused;
    const char* words;
  };
  const char* loop = "DO (LET x = (SELECT ?a { ?a :p 1 });) UNTIL (FIXPOINT(x)); ASK {}";
  for (const Case& test : std::vector<Case>{
           {"PARAM $n; ASK { ?a :p $n }", Stage::Check, Stage::Expand, "a parameter"},
           {"WITH RECURSIVE :g AS { CONSTRUCT {} {} } ASK {}", Stage::Check, Stage::Expand,
            "RECURSIVE"},
           {"SELECT ?a { ?a :p 1 } GROUP BY CUBE(?a)", Stage::Check, Stage::Expand, "CUBE"},
           {"ASK { FILTER(LENGTH(?a)) }", Stage::Check, Stage::Expand, "LENGTH"},
           {":g <- CONSTRUCT {} {}; ASK {}", Stage::Check, Stage::Expand, "by its IRI"},
           {"SELECT * {}", Stage::Expand, Stage::Lower, "SELECT *"},
           {"ASK { [] :p 1 }", Stage::Expand, Stage::Lower, "blank node"},
           {"SELECT (?a + 1 AS ?a) { ?a :p 1 }", Stage::Expand, Stage::Lower, "shadows `?a`"},
           {"SELECT (RANK() OVER (ORDER BY ?a) AS ?n) { ?a :p 1 }", Stage::Optimise, Stage::Unfold,
            "window"},
           {"SELECT (ARRAY(?a) AS ?n) { ?a :p 1 }", Stage::Optimise, Stage::Unfold, "ordered"},
           {"PATHS START ?a END ?b VIA :p", Stage::Optimise, Stage::Unfold, "PATHS"},
           {loop, Stage::Tune, Stage::LayOut, "FIXPOINT"},
           {"LET x = (SELECT ?a { QVALUES(x) }); ASK {}", Stage::Tune, Stage::LayOut,
            "what it reads"},
           {"LET x = (SELECT ?a {}); ASK {}", Stage::Isolate, Stage::Encode, "no graph yet"},
       }) {
    CAPTURE(test.source);
    const Block block = unchecked(test.source);
    CHECK(flaw(test.allowed, block).empty());
    CHECK(flaw(test.refused, block).find(test.words) != std::string::npos);
  }
}

TEST_CASE("a construct of the back end may not come before it") {
  const Block tables = expanded("LET x = (SELECT ?a { ?a :p 1 }); ASK { QVALUES(x) }").body;
  const auto check_with = [&](const std::function<void(Block&)>& change) {
    Block block = tables;
    change(block);
    CHECK_FALSE(flaw(Stage::Optimise, block).empty());
    CHECK(flaw(Stage::LayOut, block).empty());
  };
  check_with([](Block& block) { block.insert(block.begin() + 1, {Swap{"x", "y"}}); });
  check_with([](Block& block) { each<Read>(block, [](Read& read) { read.slice = {1, "a"}; }); });
  check_with([](Block& block) { as<Assign>(block[0])->route = Assign::Route::Inward; });
  check_with([](Block& block) { block.insert(block.begin(), {Watch{Watch::Purpose::Count}}); });
}

TEST_CASE("scopes, tables and columns are verified") {
  const Block sound = expanded("LET x = (SELECT ?a ?b { ?a :p ?b }); ASK { QVALUES(x) }").body;
  const auto flaw_with = [&](const std::function<void(Block&)>& change) {
    Block block = sound;
    change(block);
    return flaw(Stage::Optimise, block);
  };
  CHECK(flaw_with([](Block& /*block*/) {}).empty());
  CHECK(flaw_with([](Block& block) { block.erase(block.begin()); }) ==
        "a read of `x`, which nothing assigns");
  CHECK(flaw_with([](Block& block) { std::swap(block[0], block[1]); }) ==
        "a use of `x` before any assignment");
  CHECK(flaw_with([](Block& block) { as<Assign>(block[0])->query.projection.pop_back(); }) ==
        "a read of `?b`, which `x` lacks");
  CHECK(flaw_with([](Block& block) {
          rename(block[1], {{"b", "a"}});
        }) == "two columns of `x` in one variable");
  CHECK(flaw_with([](Block& block) {
          append(as<Assign>(block[0])->query.where, Bind{{integer(1)}, variable("a")});
        }) == "a query in which `?a` already has a value here");
}

TEST_CASE("the verifier names the pass that changed the answer's columns") {
  const api::Job job = test_job();
  const Procedure procedure = expanded("SELECT ?a ?b { ?a :p ?b }");
  api::Verifier verify(job);
  verify(Stage::Check, procedure);

  Context context{.options = job.options, .keeps_revisions = true};
  context.record("lower", {procedure.body});
  context.record("dead-columns", {expanded("SELECT ?a { ?a :p ?b }").body});
  CHECK_THROWS_WITH(verify(Stage::Optimise, {procedure.body}, context),
                    "`dead-columns` left an answer with the columns `a`");
}

TEST_CASE("the optimiser works around an operator, and leaves it to the back end") {
  for (const char* query : {"SELECT ?a (ROW_NUMBER() OVER (ORDER BY ?b) AS ?n) { ?a :p ?b }",
                            "SELECT ?a (ARRAY(?b) AS ?all) { ?a :p ?b } GROUP BY ?a",
                            "PATHS START ?a END ?b VIA { ?a :p ?b ; :q ?label }"}) {
    CAPTURE(query);
    const std::string source =
        "LET unread = (SELECT ?c { ?c :p 1 }); LET x = (§); SELECT ?a { QVALUES(x) }";
    const emit::Compilation compilation = compiled(filled(source, query));
    const PassRun run("unfold", compilation);
    REQUIRE(run.before.size() == 2);
    CHECK(run.before[0] == compilation.revisions[0].algebra.body[1]);
    CHECK(has_operator(run.before));
    CHECK_FALSE(has_operator(run.after));
  }
}

}  // namespace

}  // namespace sparqal

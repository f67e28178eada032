// Each pass makes the tree that it promises of a source that it is meant for, and leaves a near
// miss exactly as it was. The cases and the random comparison check the answers.

#include "emit/views/views.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

struct PassCase {
  std::string pass;
  std::string source;  ///< `§` is the place of the difference.
  std::string hit;
  std::string miss;
  std::string made;  ///< A part of the tree that is there after the pass, and not before.
  api::PlanSettings settings{.target = "embedded"};
};

const std::vector<PassCase>& pass_cases() {
  const std::string twice = "ASK { QVALUES(x) QVALUES(x) }";
  const std::string start = "LET x = (SELECT DISTINCT ?a { :s :p ?a });";
  const std::string step = "{ SELECT (?b AS ?a) { ?a :p ?b § QVALUES(x) } }";
  const std::string grow = "LET x = (SELECT DISTINCT ?a { { QVALUES(x) } UNION " + step + " });";
  const std::string closure = start + "DO (" + grow + ") UNTIL (FIXPOINT(x)); RETURN x";
  const std::string count = "LET x = (SELECT ?a (SUM(?n) AS ?n) { QVALUES(x) } GROUP BY ?a);";
  static const std::vector<PassCase> kCases{
      {"dead-assignments", start + "ASK { § }", "", "QVALUES(x)", "/> ASK {}"},
      {"simplify", start + "ASK { QVALUES(x) { SELECT § (?c AS ?a) { ?c :p 1 } } }", "", "DISTINCT",
       "ASK { QVALUES(x) ?a :p 1 }"},
      {"dead-columns", "LET x = (SELECT ?a ?b { ?a :p/:q ?b }); ASK { QVALUES(x) ?a :p § }", "1",
       "?b", "LET x = (SELECT ?a WHERE { ?a :p/:q ?b });"},
      {"read-in-place", "LET x = (SELECT * { ?a :p ?b § });" + twice, "", "FILTER(?b > 1)",
       "/> ASK { ?a :p ?b ; :p ?b }"},
      {"inline", "LET x = (SELECT ?a (§ AS ?b) { ?a :p 1 }); RETURN x", "1", "RAND()",
       "/> SELECT ?a ?b WHERE { ?a :p 1 . BIND(1 AS ?b) }"},
      {"recompute",
       "LET x = (SELECT ?a ?b { ?a :p ?c . ?c :q ?b § });" + twice,
       "",
       "FILTER(?b > 1)",
       "/> ASK { ?a :p ?c_2 . ?c_2 :q ?b . ?a :p ?c . ?c :q ?b }",
       {.target = "fuseki"}},
      {"fixpoint-tests",
       start + "DO (LET new = (SELECT DISTINCT ?a { ?a :p 1 § });"
               "LET x = (SELECT DISTINCT ?a { { QVALUES(x) } UNION { QVALUES(new) } });"
               ") UNTIL (ASK { FILTER NOT EXISTS { QVALUES(new) } }); RETURN x",
       "MINUS { QVALUES(x) }", "", ") UNTIL (FIXPOINT(x));"},
      {"hoist", "DO (LET x = (SELECT (§ AS ?a) {}); ) UNTIL (TIMES 2);" + twice, "1", "RAND()",
       "LET x = (SELECT (1 AS ?a) WHERE {}); DO ( ) UNTIL (TIMES 2);"},
      {"semi-naive",
       start + "DO (LET x = (SELECT § ?a { { QVALUES(x) } UNION { SELECT (?b AS ?a) {"
               "QVALUES(x) ?a :p ?b } } });) UNTIL (FIXPOINT(x)); RETURN x",
       "DISTINCT", "(RAND() AS ?c)",
       "DO ( LET x += (SELECT ?a WHERE { QVALUES(x_new) }); LET x_new = ( SELECT DISTINCT ?a WHERE "
       "{ QVALUES(x_new, ?a AS ?a_old) ?a_old :p ?a . FILTER NOT EXISTS { QVALUES(x) } } ); "
       ") UNTIL (EMPTY(x_new));"},
      {"changes-only",
       "LET x = (SELECT (:s AS ?a) (0 AS ?n) {}); DO (LET x = (SELECT ?a (§(?n) AS ?n) {"
       "{ QVALUES(x) } UNION { SELECT (?b AS ?a) (?n + 1 AS ?n) { QVALUES(x) ?a :p ?b } }"
       "} GROUP BY ?a); ) UNTIL (FIXPOINT(x)); RETURN x",
       "MIN", "SUM",
       "OPTIONAL { QVALUES(x, ?a, ?n AS ?so_far) } FILTER(!BOUND(?so_far) || ?n < ?so_far) } ); "
       ") UNTIL (EMPTY(x_new));"},
      {"in-place",
       start + "DO (LET x -= (SELECT § { ?a :q 1 }); LET x += (SELECT ?a { ?a :r 1 });) UNTIL "
               "(TIMES 2); RETURN x",
       "?a", "(?a AS ?b)",
       "DO ( LET x -= (SELECT DISTINCT ?a WHERE { ?a :q 1 }); LET x += (SELECT ?a WHERE { ?a :r 1 "
       "}); )"},
      {"rotate",
       start + "DO (LET y = (SELECT ?a { QVALUES(x) ?a :p 1 });"
               "LET x = (SELECT ?a { QVALUES(y) QVALUES(y) }); ) UNTIL (§); RETURN x",
       "TIMES 5", "FIXPOINT(x)",
       "LET y = (SELECT ?a WHERE { QVALUES(x) ?a :p 1 }); ) UNTIL (TIMES 4); "
       "LET x = (SELECT ?a WHERE { QVALUES(y) QVALUES(y) });"},
      {"fuse-rounds",
       start + "DO (" + count + ") UNTIL (§); RETURN x",
       "TIMES 6",
       "FIXPOINT(x)",
       "GROUP BY ?a } GROUP BY ?a } GROUP BY ?a ); ) UNTIL (TIMES 2);",
       {.target = "virtuoso"}},
      {"join-order", start + "DO (LET x = (SELECT ?a { § });) UNTIL (TIMES 2); RETURN x",
       "?a :p ?b QVALUES(x)", "?b :p 1 OPTIONAL { ?b :q ?a } QVALUES(x)",
       "{ QVALUES(x) ?a :p ?b }"},
      {"normal-form", closure, "MINUS { ?b :q 1 }", "MINUS { ?c :q 1 }",
       "FILTER NOT EXISTS { ?a :q 1 }"},
      {"normal-form", closure, "OPTIONAL { ?b :q ?c } FILTER(!BOUND(?c))",
       "OPTIONAL { ?b :q ?c } FILTER(!BOUND(?c)) ?c :q 1", "FILTER NOT EXISTS { ?a :q ?c }"},
      {"share",
       "LET x = (SELECT * { { SELECT ?a (COUNT(*) AS ?n) { ?a :p ?c } GROUP BY ?a } ?a :q ?b {"
       "SELECT ?b (COUNT(*) AS ?m) { ?b § ?d } GROUP BY ?b } });" +
           twice,
       ":p", ":q", "{ QVALUES(x_shared) ?a :q ?b . QVALUES(x_shared, ?a AS ?b, ?n AS ?m) }"},
      {"flatten",
       start + "DO (DO (LET x = (SELECT DISTINCT ?a { { QVALUES(x) } UNION { ?a :p ?b § } });)"
               "UNTIL (FIXPOINT(x)); LET y = (SELECT DISTINCT ?b { QVALUES(x) ?a :q ?b });"
               ") UNTIL (FIXPOINT(y)); RETURN x",
       "QVALUES(y)", "MINUS { QVALUES(y) }", ") UNTIL (FIXPOINT(all));"},
      {"demand",
       "LET x = (SELECT ?a ?b { ?a :p ?b }); DO (LET x = (SELECT DISTINCT ?a ?b { { QVALUES(x) }"
       "UNION { { SELECT ?a (?b AS ?c) { QVALUES(x) } } ?c :q ?b } });) UNTIL (FIXPOINT(x));"
       "SELECT * { § :q 1 . QVALUES(x) }",
       "?a", "?b", "LET x = (SELECT ?a ?b WHERE { QVALUES(x_wanted) ?a :p ?b });"},
      {"semi-naive",
       start + "DO (LET x = (SELECT ?a { { QVALUES(x) § } UNION { ?a :p 1 } });) UNTIL (TIMES 3);"
               "RETURN x",
       "", "FILTER(RAND() < 1)", "LET x += (SELECT ?a WHERE { QVALUES(x_new) });"},
      {"changes-only",
       start + "DO (LET x = (SELECT ?a { QVALUES(x) FILTER EXISTS { ?a :p ?b § {"
               "SELECT (?a AS ?b) { QVALUES(x) } } } });) UNTIL (FIXPOINT(x)); RETURN x",
       "", "FILTER(RAND() < 1)", "LET x -= (SELECT ?a WHERE { QVALUES(x_gone) });"},
      {"changes-only",
       "LET x = (SELECT ?a ?n { ?a :q ?n }); DO (LET x = (SELECT ?a (§(?m) AS ?n) { ?a :p ?b "
       "OPTIONAL { SELECT (?a AS ?b) (?n AS ?m) { QVALUES(x) } } } GROUP BY ?a);"
       ") UNTIL (FIXPOINT(x)); RETURN x",
       "MAX", "SUM", "LET x -= (SELECT ?a WHERE { QVALUES(x_changed) });"},
      {"distinct-first",
       "LET x = (SELECT ?a (RAND() AS ?c) { :s :p ?a }); LET y = (SELECT DISTINCT ?b { QVALUES(x) "
       "?a :p ?b FILTER(?c > 0) FILTER EXISTS { § :q 1 } }); SELECT * { QVALUES(y) QVALUES(y) }",
       "?b", "?a",
       "{ SELECT DISTINCT ?b WHERE { QVALUES(x) ?a :p ?b . FILTER(?c > 0) } } FILTER EXISTS { ?b "
       ":q 1 }"},
      {"compute-early",
       "LET x = (SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a); DO (LET x = (SELECT (?b AS "
       "?a)"
       "(SUM(?n * §) AS ?n) { QVALUES(x) ?a :p ?b } GROUP BY ?b); ) UNTIL (FIXPOINT(x)); RETURN x",
       "2e0", "?b", "BIND(?n_old * 2e0 AS ?part) ?a_old :p ?b"},
      {"promote-constants", "LET x = (SELECT ?c { BIND(§ AS ?b) BIND(0.5 * ?b AS ?c) });" + twice,
       "1e0", "1", "BIND(0.5e0 * ?b AS ?c)"},
      {"alternate", start + "DO (LET x = (SELECT ?a { § });) UNTIL (TIMES 2); RETURN x",
       "QVALUES(x) FILTER(RAND() < 1)", "?a :p 1",
       "DO ( SWAP tmp:x, tmp:x_before; LET x = (SELECT ?a WHERE { QVALUES(x_before) FILTER"},
      {"early-drops",
       "LET x = (SELECT (RAND() AS ?a) {}); LET y = (SELECT ?a (RAND() AS ?b) { QVALUES(x) });"
       "LET z = (SELECT (RAND() AS ?c) {}); SELECT * { § QVALUES(y) QVALUES(z) }",
       "", "QVALUES(x)", "{ QVALUES(x) }); DROP tmp:x; LET z"},
      {"remote-data",
       "LET x = (SELECT ?a (RAND() AS ?b) { § }); RETURN x",
       "?a :p 1",
       "BIND(1 AS ?a)",
       "REMOTE fetched = (SELECT ?a ?b WHERE { SELECT ?a (RAND() AS ?b)",
       {.strategy = "remote"}},
  };
  return kCases;
}

TEST_CASE("a pass makes its tree where it may, and changes nothing where it may not") {
  for (const PassCase& test : pass_cases()) {
    CAPTURE(test.pass);
    const api::Job job = test_job(test.settings);
    const PassRun hit(test.pass, compiled(filled(test.source, test.hit), job));
    const std::string before = text_of(hit.before);
    const std::string after = text_of(hit.after);
    CAPTURE(after);
    CHECK(before.find(test.made) == std::string::npos);
    CHECK(after.find(test.made) != std::string::npos);
    CHECK(PassRun(test.pass, compiled(filled(test.source, test.miss), job)).changed_nothing());
  }
}

TEST_CASE("dead-columns: DISTINCT needs a column that nothing reads") {
  const PassRun run(
      "dead-columns",
      compiled("LET x = (SELECT DISTINCT ?a ?b { ?a :p/:q ?b }); ASK { QVALUES(x) ?a :p 1 }"));
  CHECK(run.after[0] == run.before[0]);
}

TEST_CASE("layouts: distinct pairs need no node of their own") {
  const auto layout_of = [](const std::string& distinct) {
    const std::string source =
        "LET x = (SELECT § ?a ?b { ?a :p ?c . ?c :p ?b FILTER(?b != 1 && isIRI(?b)) });"
        "ASK { QVALUES(x) QVALUES(x) }";
    return compiled(filled(source, distinct)).layouts.at("x");
  };
  CHECK(layout_of("DISTINCT").subject_column == "a");
  CHECK(layout_of("DISTINCT").cells == Columns{"b"});
  CHECK(layout_of("").subject == emit::Layout::Subject::RowNode);
}

TEST_CASE("batches: a read is sliced by the column that keeps rows apart") {
  const auto run_on = [](const std::string& modifier) {
    const std::string source =
        "LET x = (SELECT ?a { :s :p ?a }); SELECT ?a { QVALUES(x) ?a :q 1 } §";
    return PassRun("batches", compiled(filled(source, modifier), test_job({.strategy = "values"})));
  };
  CHECK(contains<Read>(run_on("").after, [](const Read& read) {
    return read.slice == Read::Slice{.number = 1, .column = "a"};
  }));
  CHECK(run_on("LIMIT 1").changed_nothing());
}

TEST_CASE("a best value takes several steps for each write only where that pays and is safe") {
  const auto steps_in_round = [](const std::string& step, const char* target) {
    const std::string source =
        "LET x = (SELECT (:s AS ?a) (0 AS ?n) {}); DO (LET x = (SELECT ?a (MIN(?n) AS ?n) {"
        "{ QVALUES(x) } UNION { SELECT (?b AS ?a) (?n + 1 AS ?n) { QVALUES(x) ?a :p ?b § } }"
        "} GROUP BY ?a); ) UNTIL (FIXPOINT(x)); RETURN x";
    const PassRun run("changes-only", compiled(filled(source, step), test_job({.target = target})));
    int steps = 0;
    each<Triple>(run.after, [&](const Triple& /*edge*/) { ++steps; });
    return steps;
  };
  CHECK(steps_in_round("", "virtuoso") == 3);
  CHECK(steps_in_round("", "fuseki") == 1);
  CHECK(steps_in_round("FILTER(IF(isIRI(?b), true, false))", "virtuoso") == 1);
}

TEST_CASE("join-order: counts decide between triples") {
  const auto ordered = [](double towns, double listeners) {
    api::Job job = test_job({.target = "fuseki", .has_runner = true});
    job.options.statistics = {{{"http://example.org/town", ""}, {1000, 1000, towns}},
                              {{"http://example.org/hears", ""}, {3000, 1000, listeners}},
                              {{"http://example.org/is", "http://example.org/Witness"}, {2}}};
    const std::string source =
        "SELECT * { ?b :town ?t . ?b :hears ?a . ?a :town ?t ; :is :Witness }";
    const std::string text = text_of(PassRun("join-order", compiled(source, job)).after);
    return text.substr(text.find('{'));
  };
  CHECK(ordered(4, 1000).starts_with("{ ?a :is :Witness ; :town ?t . ?b :hears ?a ; :town ?t }"));
  CHECK(ordered(1000, 4).starts_with("{ ?a :is :Witness ; :town ?t . ?b :town ?t ; :hears ?a }"));
}

TEST_CASE("recompute: a join is read in place where writing it costs more than the rounds") {
  const auto is_stored = [](const char* target, const char* rounds) {
    const std::string source =
        "LET links = (SELECT ?a ?b { ?road :from ?a ; :to ?b });"
        "LET x = (SELECT ?a ?n { ?a :q ?n }); DO (LET x = (SELECT (?b AS ?a) (SUM(?n) AS ?n) {"
        "QVALUES(x) QVALUES(links) } GROUP BY ?b);) UNTIL (TIMES §); RETURN x";
    return compiled(filled(source, rounds), test_job({.target = target})).layouts.contains("links");
  };
  CHECK(!is_stored("fuseki", "10"));
  CHECK(is_stored("fuseki", "1000"));
  CHECK(is_stored("embedded", "10"));
}

TEST_CASE("pieces: a long constant table is appended in parts, unless its rows must meet") {
  std::string rows;
  for (int row = 0; row < 4000; ++row) rows += " " + std::to_string(row);
  const auto run_on = [&](const std::string& distinct) {
    const std::string source =
        "LET x = (SELECT § ?a { VALUES ?a {" + rows + "} }); ASK { QVALUES(x) QVALUES(x) }";
    return PassRun("pieces", compiled(filled(source, distinct), test_job({.target = "fuseki"})));
  };
  const PassRun run = run_on("");
  std::size_t written = 0;
  each<Values>(run.after, [&](const Values& piece) {
    CHECK(piece.rows.size() < 1000);
    written += piece.rows.size();
  });
  CHECK(written == 4000);
  CHECK(run_on("DISTINCT").changed_nothing());
}

TEST_CASE("every pass has a test") {
  for (const std::string& pass : emit::pass_names()) {
    CAPTURE(pass);
    const Names tested_apart{"batches", "layouts", "pieces", "steps"};
    CHECK((has(pass_cases(), pass, &PassCase::pass) || tested_apart.contains(pass)));
  }
}

}  // namespace
}  // namespace sparqal

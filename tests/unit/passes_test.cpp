// Each pass acts on a source that it is meant for, and leaves a near miss alone. Whether the result
// is right is for the cases and the random comparison to say.

#include "compiler/optimise/optimise.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

struct PassCase {
  std::string pass;
  std::string source;  ///< `§` is the place of the difference.
  std::string hit;
  std::string miss;
};

const std::vector<PassCase>& pass_cases() {
  const std::string twice = "ASK { QVALUES(x) QVALUES(x) }";
  const std::string start = "LET x = (SELECT DISTINCT ?a { :s :p ?a });";
  const std::string step = "{ SELECT (?b AS ?a) { ?a :p ?b § QVALUES(x) } }";
  const std::string grow = "LET x = (SELECT DISTINCT ?a { { QVALUES(x) } UNION " + step + " });";
  const std::string closure = start + "DO (" + grow + ") UNTIL (FIXPOINT(x)); RETURN x";
  const std::string count = "LET x = (SELECT ?a (SUM(?n) AS ?n) { QVALUES(x) } GROUP BY ?a);";
  static const std::vector<PassCase> kCases{
      {"dead-assignments", start + "ASK { § }", "", "QVALUES(x)"},
      {"dead-columns", "LET x = (SELECT § ?a ?b { ?a :p/:q ?b }); ASK { QVALUES(x) ?a :p 1 }", "",
       "DISTINCT"},
      {"read-in-place", "LET x = (SELECT * { ?a :p ?b § });" + twice, "", "FILTER(?b > 1)"},
      {"inline", "LET x = (SELECT ?a (§ AS ?b) { ?a :p 1 }); RETURN x", "1", "RAND()"},
      {"recompute", "LET x = (SELECT ?a ?b { ?a :p ?c . ?c :q ?b § });" + twice, "",
       "FILTER(?b > 1)"},
      {"fixpoint-tests",
       start + "DO (LET new = (SELECT DISTINCT ?a { ?a :p 1 § });"
               "LET x = (SELECT DISTINCT ?a { { QVALUES(x) } UNION { QVALUES(new) } });"
               ") UNTIL (ASK { FILTER NOT EXISTS { QVALUES(new) } }); RETURN x",
       "MINUS { QVALUES(x) }", ""},
      {"hoist", "DO (LET x = (SELECT (§ AS ?a) {}); ) UNTIL (TIMES 2);" + twice, "1", "RAND()"},
      {"semi-naive",
       start + "DO (LET x = (SELECT § ?a { { QVALUES(x) } UNION { SELECT (?b AS ?a) {"
               "QVALUES(x) ?a :p ?b } } });) UNTIL (FIXPOINT(x)); RETURN x",
       "DISTINCT", ""},
      {"changes-only",
       "LET x = (SELECT (:s AS ?a) (0 AS ?n) {}); DO (LET x = (SELECT ?a (§(?n) AS ?n) {"
       "{ QVALUES(x) } UNION { SELECT (?b AS ?a) (?n + 1 AS ?n) { QVALUES(x) ?a :p ?b } }"
       "} GROUP BY ?a); ) UNTIL (FIXPOINT(x)); RETURN x",
       "MIN", "SUM"},
      {"rotate",
       start + "DO (LET y = (SELECT ?a { QVALUES(x) ?a :p 1 });"
               "LET x = (SELECT ?a { QVALUES(y) QVALUES(y) }); ) UNTIL (§); RETURN x",
       "TIMES 5", "FIXPOINT(x)"},
      {"fuse-rounds", start + "DO (" + count + ") UNTIL (§); RETURN x", "TIMES 6", "FIXPOINT(x)"},
      {"join-order", start + "DO (LET x = (SELECT ?a { § });) UNTIL (FIXPOINT(x)); RETURN x",
       "?a :p ?b QVALUES(x)", "?b :p 1 OPTIONAL { ?b :q ?a } QVALUES(x)"},
      {"minus-as-probe", closure, "MINUS { ?b :q 1 }", "MINUS { ?c :q 1 }"},
      {"distinct-first",
       "LET x = (SELECT ?a (RAND() AS ?c) { :s :p ?a }); LET y = (SELECT DISTINCT ?b { QVALUES(x) "
       "?a :p ?b FILTER(?c > 0) FILTER EXISTS { § :q 1 } }); SELECT * { QVALUES(y) QVALUES(y) }",
       "?b", "?a"},
      {"compute-early",
       "LET x = (SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a); DO (LET x = (SELECT (?b AS "
       "?a)"
       "(SUM(?n * §) AS ?n) { QVALUES(x) ?a :p ?b } GROUP BY ?b); ) UNTIL (FIXPOINT(x)); RETURN x",
       "2", "?b"},
      {"promote-constants", "LET x = (SELECT ?c { BIND(§ AS ?b) BIND(0.5 * ?b AS ?c) });" + twice,
       "1e0", "1"},
      {"alternate", start + "DO (LET x = (SELECT ?a { § });) UNTIL (TIMES 2); RETURN x",
       "QVALUES(x) FILTER(RAND() < 1)", "?a :p 1"},
      {"layouts", "LET x = (SELECT § ?a { ?a :p/:p ?b });" + twice, "DISTINCT", ""},
      {"early-drops",
       "LET x = (SELECT (RAND() AS ?a) {}); LET y = (SELECT ?a (RAND() AS ?b) { QVALUES(x) });"
       "LET z = (SELECT (RAND() AS ?c) {}); SELECT * { § QVALUES(y) QVALUES(z) }",
       "", "QVALUES(x)"},
      {"batches", start + "SELECT ?a { QVALUES(x) ?a :q 1 } §", "", "LIMIT 1"},
      {"remote-data", "LET x = (SELECT ?a (RAND() AS ?b) { § }); RETURN x", "?a :p 1",
       "BIND(1 AS ?a)"},
  };
  return kCases;
}

bool acts(const PassCase& test, const std::string& filling) {
  std::string text = test.source;
  text.replace(text.find("§"), std::string_view("§").size(), filling);
  Options options = test_options();
  options.store.writing_dominates = test.pass == "fuse-rounds";
  if (test.pass == "batches") options.strategy = Strategy::Values;
  if (test.pass == "remote-data") options.strategy = Strategy::Remote;
  options.store.lookup = StoreTraits::Lookup::Indexed;
  const std::vector<Note> notes = compile(checked(text), options).notes;
  return std::ranges::any_of(notes,
                             [&](const Note& n) { return n.pass == test.pass && n.is_change; });
}

TEST_CASE("a pass acts where it may") {
  for (const PassCase& test : pass_cases()) {
    CAPTURE(test.pass);
    CHECK(acts(test, test.hit));
    CHECK_FALSE(acts(test, test.miss));
  }
}

TEST_CASE("a best value takes several steps for each write only where that pays and is safe") {
  const auto looks_ahead = [](const std::string& step, bool writing_dominates) {
    Options options = test_options();
    options.store.writing_dominates = writing_dominates;
    const Procedure source = checked(
        "LET x = (SELECT (:s AS ?a) (0 AS ?n) {}); DO (LET x = (SELECT ?a (MIN(?n) AS ?n) {"
        "{ QVALUES(x) } UNION { SELECT (?b AS ?a) (?n + 1 AS ?n) { QVALUES(x) ?a :p ?b " +
        step + "} } } GROUP BY ?a); ) UNTIL (FIXPOINT(x)); RETURN x");
    return std::ranges::any_of(compile(source, options).notes, [](const Note& note) {
      return note.text.find("stored only every 3 steps") != std::string::npos;
    });
  };
  CHECK(looks_ahead("", true));
  CHECK_FALSE(looks_ahead("", false));
  CHECK_FALSE(looks_ahead("FILTER(IF(isIRI(?b), true, false))", true));
}

TEST_CASE("every pass that reports has a test") {
  for (const Pass& pass : pipeline()) {
    CAPTURE(pass.name);
    const bool is_tested = std::ranges::count(pass_cases(), pass.name, &PassCase::pass) > 0;
    CHECK((is_tested || pass.name == "simplify"));
  }
}

}  // namespace
}  // namespace sparqal

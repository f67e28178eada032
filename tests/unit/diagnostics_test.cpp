#include <set>

#include "compiler/diagnostic.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

struct Faulty {
  Fault fault;
  const char* source;  ///< `§` stands where the caret belongs.
  const char* words;
};

const std::vector<Faulty>& faulty_sources() {
  static const std::vector<Faulty> kSources{
      {Fault::UnexpectedToken, "§SELCT * {}", "did you mean `SELECT`?"},
      {Fault::UnexpectedToken, "LET x = (SELECT * {});§", "ends with `RETURN(name);`"},
      {Fault::UnexpectedToken, "ASK { ?a :p ?b §?c :p ?d }", "is a `.` missing"},
      {Fault::StrayCharacter, "ASK { ?a :p §“b” }", "curly quote"},
      {Fault::BadEscape, R"(ASK { ?a :p §"\q" })", "\\q"},
      {Fault::TooLarge, "DO (LET x = (SELECT * {});) §UNTIL (TIMES 99999); RETURN x", "unroll"},
      {Fault::UnknownPrefix, "ASK { ?a §rdfs:label ?b }", "rdf-schema#"},
      {Fault::ConflictingBase,
       "LET a = (BASE <a/> SELECT (IRI('x') AS ?a) {});"
       "LET b = (BASE <b/> SELECT (§IRI('x') AS ?b) {}); RETURN b",
       "two different bases"},
      {Fault::UnknownFunction, "ASK { FILTER(§STRLN(?a)) }", "did you mean `STRLEN`?"},
      {Fault::BadArguments, "ASK { FILTER(STR§(?a, ?b)) }", "takes 1 argument, not 2"},
      {Fault::BadTriple, "ASK { ?a :p/§?q ?b }", "property path"},
      {Fault::BadValuesRow, "ASK { VALUES (?a ?b) { §(1) } }", "`UNDEF`"},
      {Fault::BadCount, "DO (LET x = (SELECT * {});) UNTIL (TIMES §0); RETURN x", "from 1 up"},
      {Fault::WrongQueryForm, "LET x = (§ASK {}); RETURN x", "takes a `SELECT`"},
      {Fault::WhileAsk, "DO (LET x = (SELECT * {});) §WHILE (ASK {}); RETURN x", "`UNTIL (ASK"},
      {Fault::MisusedParameter, "PARAM $a = 1; ASK { §?a :p 1 }", "write `$a`"},
      {Fault::UnknownSolutionVariable, "LET nodes = (SELECT * {}); RETURN(§node)", "`nodes`"},
      {Fault::ReadBeforeAssignment, "LET x = (SELECT * { QVALUES(§x) }); RETURN x", "before"},
      {Fault::ReadInsideService, "LET x = (SELECT * {}); ASK { SERVICE :s { QVALUES(§x) } }",
       "--strategy values"},
      {Fault::ReusedBlankNode, "ASK { { _:a :p 1 } §_:a :q 2 }", "use a variable"},
      {Fault::VariableAlreadyBound, "ASK { ?a :p ?b BIND(1 AS §?b) }", "already has a value"},
      {Fault::MisplacedAggregate, "ASK { FILTER(§COUNT(*) > 1) }", "`FILTER`"},
      {Fault::NotGrouped, "SELECT §?b { ?a :p ?b } GROUP BY ?a", "SAMPLE(?b)"},
      {Fault::ScratchVisible, "LET x = (SELECT ?a (RAND() AS ?c) { §?a !:p ?b }); RETURN x",
       "--default-graph"},
      {Fault::CannotUnroll, "DO (LET x = (SELECT * {});) UNTIL (FIXPOINT(x)); §ASK {}", "no room"},
      {Fault::UnknownReducer, "LET x = (SELECT * { ?a :p 1 }) MAP(?a) REDUCE §SUM; RETURN x",
       "further `LET`"},
      {Fault::BadMapping, "LET x = (SELECT * { ?a :p 1 }) MAP(§?a) REDUCE UNION; RETURN x",
       "no `QVALUES`"},
      {Fault::BadWindow, "SELECT (§RANK() AS ?n) { ?a :p 1 }", "OVER (ORDER BY"},
      {Fault::BadWindow, "ASK { FILTER(§<urn:sparqal:sort:rank>() = 1) }", "cannot stand here"},
      {Fault::BadPathSearch, "PATHS START ?a END §?b VIA { ?a :p ?c }", "does not bind `?b`"},
      {Fault::NoFixpoint,
       "WITH RECURSIVE :t AS { CONSTRUCT { ?a :p §[] } { GRAPH :t { ?a :p ?b } } } ASK {}",
       "`MAXRECURSION`"},
      {Fault::Unsupported, "SELECT (COUNT(*) AS ?n) { ?a :p 1 } GROUP BY CUBE(§STR(?a))",
       "needs a name"},
      {Fault::Unsupported, "SELECT (§COUNT(DISTINCT *) OVER () AS ?n) { ?a :p 1 }",
       "takes no `OVER`"},
      {Fault::BadMapping,
       "LET x = (SELECT * { ?a :p 1 }); LET y = (SELECT * { QVALUES(x) }) MAP(?a, [(§SELECT ?b { "
       "?a :p ?b })]) REDUCE UNION; RETURN y",
       "column `?b`"},
      {Fault::LikelyMistake,
       "DO (LET x = (SELECT * { ?name :p 1 });) UNTIL (ASK { QVALUES(x) FILTER(§?nme > 1) }); "
       "RETURN x",
       "did you mean"},
      {Fault::StoreDeparture, "ASK { ?a :p §'NaN'^^<http://www.w3.org/2001/XMLSchema#double> }",
       "Virtuoso"},
      {Fault::LikelyMistake, "§LET x = (SELECT * {}); ASK {}", "never read"},
      {Fault::WhileAsk, "DO (LET x = (SELECT * {})) §WHILE (EMPTY(x)); RETURN x", "UNTIL (EMPTY"},
      {Fault::WhileAsk, "DO (LET x = (SELECT * {})) §WHILE (TIMES 2 OR FIXPOINT x); RETURN x",
       "OR"},
      {Fault::UnexpectedToken, "IF (ASK {}) (LET x = (SELECT * {}); §RETURN x); ASK {}",
       "after the `IF`"},
      {Fault::UnexpectedToken, "§CALL f(x); ASK {}", "`LET x = CALL"},
      {Fault::UnexpectedToken, "IF (ASK {}) (); §ELSE (); ASK {}", "remove the `;`"},
      {Fault::UnexpectedToken, "IF (§NOT EMPTY(x)) (); ASK {}", "`ASK { QVALUES(x) }`"},
      {Fault::UnexpectedToken, "DO () UNTIL (FIXPOINT(a) §AND FIXPOINT(b)); ASK {}",
       "`FIXPOINT(a, b)`"},
      {Fault::LikelyMistake,
       "LET x = (SELECT * { ?a :p 1 }); LET x -= (§SELECT * { ?b :p 1 }); RETURN x",
       "removes nothing"},
      {Fault::UnexpectedToken, "LET x = CALL f(§QVALUES(e)); RETURN x", "its name alone"},
      {Fault::UnexpectedToken, "PROCEDURE f() (§WITH RECURSIVE :t AS {})", "only at the top"},
      {Fault::BadCondition, "IF (§TIMES 2) (); ASK {}", "only end a loop"},
      {Fault::BadCondition, "IF (ASK { ?a :p 1 } OR §ASK FROM :g { ?a :p 1 }) (); ASK {}",
       "`ELSE IF`"},
      {Fault::UnknownColumn,
       "LET x = (SELECT ?from { ?from :p 1 }); ASK { QVALUES(x, §?form AS ?a) }",
       "did you mean `?from`"},
      {Fault::VariableAlreadyBound,
       "LET x = (SELECT * { ?a :p ?b }); ASK { QVALUES(x, ?a, ?b AS §?a) }", "listed twice"},
      {Fault::UnknownSolutionVariable, "§LET x -= (SELECT * {}); RETURN x", "never assigned"},
      {Fault::BadImport, "IMPORT §graphs; ASK {}", "did you mean `graph`"},
      {Fault::BadProcedure, "PROCEDURE f() (SELECT * {}) PROCEDURE §f() (SELECT * {}) ASK {}",
       "twice"},
      {Fault::BadProcedure, "PROCEDURE f($a, §$a) (SELECT * {}) ASK {}", "two parameters"},
      {Fault::BadProcedure, "PROCEDURE §f() (SELECT * {})", "runs none"},
      {Fault::WrongQueryForm, "PROCEDURE f() (§ASK {}) ASK {}", "`SELECT`"},
      {Fault::UnknownSolutionVariable,
       "LET x = (SELECT * {}); PROCEDURE f() (RETURN §x) LET y = CALL f(); RETURN y",
       "only its own"},
      {Fault::BadCall,
       "PROCEDURE f() (LET x = CALL g(); RETURN x) PROCEDURE g() (LET x = CALL §f(); RETURN x) ASK "
       "{}",
       "calls itself, through `g`"},
      {Fault::BadCall, "LET x = CALL §pagerank(); RETURN x", "`IMPORT graph;`"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL §distances((SELECT * {})); RETURN x",
       "needs `$source`"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL pagerank(e, §$dampng = 1); RETURN x",
       "did you mean `$damping`"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL layers(e, §1); RETURN x", "too many"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL layers(§:e); RETURN x", "not a constant"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL distances(e, §?a); RETURN x", "no constant"},
      {Fault::BadCall, "IMPORT graph; LET x = CALL distances(e, :a, §$source = :b); RETURN x",
       "twice"},
      {Fault::BadCount,
       "PROCEDURE f($n) (DO () UNTIL (TIMES $n) SELECT * {}) LET x = CALL f(§0); RETURN x",
       "from 1 up"},
      {Fault::BadNamedSubquery, "ASK WITH { SELECT * {} } AS %rows { INCLUDE §%row }",
       "did you mean `%rows`"},
      {Fault::BadNamedSubquery, "ASK WITH { SELECT * { INCLUDE §%a } } AS %a { INCLUDE %a }",
       "includes itself"},
  };
  return kSources;
}

/// The error, or else the first warning, of compiling for Virtuoso and unrolling.
Diagnostic diagnostic_of(const std::string& text) {
  std::vector<Diagnostic> warnings;
  try {
    api::compile(Source("test.rq", text), test_job({.target = "virtuoso", .unroll = 2}), warnings);
  } catch (const SourceError& error) {
    return error.diagnostic();
  }
  REQUIRE(!warnings.empty());
  return warnings.front();
}

TEST_CASE("a fault is named, placed and explained") {
  for (const Faulty& faulty : faulty_sources()) {
    std::string text = faulty.source;
    const std::size_t caret = text.find("§");
    text.erase(caret, std::string_view("§").size());
    CAPTURE(text);
    const Diagnostic diagnostic = diagnostic_of(text);
    CAPTURE(diagnostic.message);
    CHECK(diagnostic.fault == faulty.fault);
    CHECK(diagnostic.span.offset == caret);
    CHECK((diagnostic.message + diagnostic.hint).find(faulty.words) != std::string::npos);
  }
}

TEST_CASE("every fault has a test") {
  std::set<Fault> tested;
  for (const Faulty& faulty : faulty_sources()) tested.insert(faulty.fault);
  CHECK(tested.size() == static_cast<std::size_t>(Fault::Count));
}

TEST_CASE("columns count characters, not bytes") {
  const Source source("a.rq", "ASK {\n '日本' x }");
  const std::string text =
      render({Fault::Count, {source.text().find('x'), 1}, "no"}, source, "error");
  CHECK(text.starts_with("a.rq:2:7: error: no\n"));
}

}  // namespace
}  // namespace sparqal

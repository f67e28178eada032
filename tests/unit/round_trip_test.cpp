// Printing a parsed source and parsing it again gives the same tree.

#include <cstdlib>
#include <filesystem>

#include "api/input/files.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/parse/parse.hpp"
#include "emit/print/statements.hpp"
#include "tests/unit/support.hpp"

namespace sparqal {
namespace {

void check_round_trip(const Procedure& parsed) {
  const std::string printed = emit::print_procedure(parsed);
  CAPTURE(printed);
  CHECK(parse(Source("printed.rq", printed)).body == parsed.body);
}

std::filesystem::path w3c_suite() {
  const char* shared = std::getenv("SPARQAL_SHARED");
  return std::filesystem::path(shared != nullptr ? shared : "absent") / "suites/w3c";
}

TEST_CASE("awkward sources survive printing") {
  for (const char* text : {
           "SELECT (1 - (2 - 3) AS ?a) (-(-1) AS ?b) (?a -1 * 2 AS ?c) (!(!?a) AS ?d) {}",
           "ASK { FILTER((?a || ?b) && (?c = (?d < 1)) && ?e NOT IN (1, 2 + 3)) }",
           "ASK { ?a (:p|^(:q/:r))*/!(^a|:s)/(:t+)? ?b }",
           "ASK { [ :p (1 [] ()) ] :q 1, 1.0, .5, 1e0, "
           "'1.'^^<http://www.w3.org/2001/XMLSchema#decimal> }",
           R"(ASK { :a\.b :%20 '''a"b\\u0022\n''', 'x'@en-GB })",
           "SELECT * { { { SELECT DISTINCT ?a {} ORDER BY DESC(?a) OFFSET 1 } } {} UNION {} }",
           "SELECT (GROUP_CONCAT(DISTINCT ?a; SEPARATOR='|') AS ?b) {} GROUP BY (1 AS ?c) VALUES "
           "() { () }",
           "DESCRIBE :a ?b FROM :c FROM NAMED :d { SERVICE SILENT ?e { GRAPH ?f {} } }",
           "DO (LET a = (SELECT * { QVALUES(a) }); ) UNTIL (ASK { QVALUES(a) }); RETURN(a)",
       }) {
    check_round_trip(parse(Source("test.rq", text), test_prologue()));
  }
}

TEST_CASE("the W3C's queries survive printing" * doctest::skip(!exists(w3c_suite()))) {
  int queries = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(w3c_suite())) {
    if (file.path().extension() != ".rq") continue;
    Procedure parsed;
    try {
      parsed = parse(api::read_source(file.path()), {{}, api::file_url(file.path())});
    } catch (const SourceError&) {
      continue;  // tests/test_w3c_syntax.py checks which ones are refused.
    }
    check_round_trip(parsed);
    ++queries;
  }
  CHECK(queries >= 209);
}

}  // namespace
}  // namespace sparqal

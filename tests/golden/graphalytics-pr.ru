#@ sparqal-plan 1
#@ source examples/graphalytics/pr.rq
#@ target standard
#@ features branch loop swap
#@ setting --param rounds=10
#@ setting --param damping=0.85
#@ scratch passed: passed_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX passed: <urn:sparqal:run:passed>
PREFIX passed_before: <urn:sparqal:run:passed_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 12:1
#@ | ASK { ?s :edge ?o . FILTER(isLiteral(?o)) }

#@ update 12:1
# 12: LET size = (SELECT (COUNT(*) AS ?size) WHERE { ?v a :Vertex });
DROP SILENT GRAPH tmp:size ;
INSERT { GRAPH tmp:size { tmp:table tmp:size ?size } }
WHERE { SELECT (COUNT(*) AS ?size) WHERE { ?v a :Vertex } } ;
# 13: LET degree = (SELECT ?v (COUNT(*) AS ?degree) WHERE { ?v :edge ?next } G ...
DROP SILENT GRAPH tmp:degree ;
INSERT { GRAPH tmp:degree { ?v tmp:degree ?degree } }
WHERE { SELECT ?v (COUNT(*) AS ?degree) WHERE { ?v :edge ?next } GROUP BY ?v } ;
# 18: LET passed = (
DROP SILENT GRAPH passed: ;
INSERT { GRAPH passed: { ?v tmp:passed ?passed } }
WHERE {
  SELECT (?next AS ?v) (SUM(?part) AS ?passed) WHERE {
    GRAPH tmp:size { tmp:table tmp:size ?size }
    BIND(1e0 / ?size AS ?value)
    ?v_old a :Vertex .
    GRAPH tmp:degree { ?v_old tmp:degree ?degree }
    BIND(0.85e0 * ?value / ?degree AS ?part)
    ?v_old :edge ?next
  } GROUP BY ?next
} ;

#@ loop 17:1 9
#@ swap passed: passed_before:
#@ update 18:3
  # 18: LET passed = (
  DROP SILENT GRAPH passed: ;
  INSERT { GRAPH passed: { ?v tmp:passed ?passed } }
  WHERE {
    SELECT (?next AS ?v) (SUM(?part) AS ?passed) WHERE {
      GRAPH tmp:size { tmp:table tmp:size ?size }
      {
        SELECT (1e0 - SUM(?passed_2) AS ?rest)
        WHERE { GRAPH passed_before: { ?_row tmp:passed ?passed_2 } }
      }
      ?v_old a :Vertex .
      OPTIONAL { GRAPH passed_before: { ?v_old tmp:passed ?passed_2 } }
      BIND(COALESCE(?passed_2, 0) + ?rest / ?size AS ?value)
      GRAPH tmp:degree { ?v_old tmp:degree ?degree }
      BIND(0.85e0 * ?value / ?degree AS ?part)
      ?v_old :edge ?next
    } GROUP BY ?next
  } ;
#@ end

# 35: RETURN(rank);
#@ result 35:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH tmp:size { tmp:table tmp:size ?size }
#@ |   {
#@ |     SELECT (1e0 - SUM(?passed) AS ?rest)
#@ |     WHERE { GRAPH passed: { ?_row tmp:passed ?passed } }
#@ |   }
#@ |   ?v a :Vertex .
#@ |   OPTIONAL { GRAPH passed: { ?v tmp:passed ?passed } }
#@ |   BIND(COALESCE(?passed, 0) + ?rest / ?size AS ?value)
#@ | }

#@ else

#@ update 12:1
# 12: LET size = (SELECT (COUNT(*) AS ?size) WHERE { ?v a :Vertex });
DROP SILENT GRAPH tmp:size ;
INSERT { GRAPH tmp:size { tmp:table tmp:size ?size } }
WHERE { SELECT (COUNT(*) AS ?size) WHERE { ?v a :Vertex } } ;
# 13: LET degree = (SELECT ?v (COUNT(*) AS ?degree) WHERE { ?v :edge ?next } G ...
DROP SILENT GRAPH tmp:degree ;
INSERT { GRAPH tmp:degree { ?v tmp:degree ?degree } }
WHERE { SELECT ?v (COUNT(*) AS ?degree) WHERE { ?v :edge ?next } GROUP BY ?v } ;
# 18: LET passed = (
DROP SILENT GRAPH passed: ;
INSERT { GRAPH passed: { [] tmp:v ?v ; tmp:passed ?passed } }
WHERE {
  SELECT (?next AS ?v) (SUM(?part) AS ?passed) WHERE {
    GRAPH tmp:size { tmp:table tmp:size ?size }
    BIND(1e0 / ?size AS ?value)
    ?v_old a :Vertex .
    GRAPH tmp:degree { ?v_old tmp:degree ?degree }
    BIND(0.85e0 * ?value / ?degree AS ?part)
    ?v_old :edge ?next
  } GROUP BY ?next
} ;

#@ loop 17:1 9
#@ swap passed: passed_before:
#@ update 18:3
  # 18: LET passed = (
  DROP SILENT GRAPH passed: ;
  INSERT { GRAPH passed: { [] tmp:v ?v ; tmp:passed ?passed } }
  WHERE {
    SELECT (?next AS ?v) (SUM(?part) AS ?passed) WHERE {
      GRAPH tmp:size { tmp:table tmp:size ?size }
      {
        SELECT (1e0 - SUM(?passed_2) AS ?rest)
        WHERE { GRAPH passed_before: { ?_row tmp:passed ?passed_2 } }
      }
      ?v_old a :Vertex .
      OPTIONAL { GRAPH passed_before: { ?_row_2 tmp:v ?v_old ; tmp:passed ?passed_2 } }
      BIND(COALESCE(?passed_2, 0) + ?rest / ?size AS ?value)
      GRAPH tmp:degree { ?v_old tmp:degree ?degree }
      BIND(0.85e0 * ?value / ?degree AS ?part)
      ?v_old :edge ?next
    } GROUP BY ?next
  } ;
#@ end

# 35: RETURN(rank);
#@ result 35:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH tmp:size { tmp:table tmp:size ?size }
#@ |   {
#@ |     SELECT (1e0 - SUM(?passed) AS ?rest)
#@ |     WHERE { GRAPH passed: { ?_row tmp:passed ?passed } }
#@ |   }
#@ |   ?v a :Vertex .
#@ |   OPTIONAL { GRAPH passed: { ?_row_2 tmp:v ?v ; tmp:passed ?passed } }
#@ |   BIND(COALESCE(?passed, 0) + ?rest / ?size AS ?value)
#@ | }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:degree ;
#@ | DROP SILENT GRAPH passed: ;
#@ | DROP SILENT GRAPH passed_before: ;
#@ | DROP SILENT GRAPH tmp:size
#@ end

#@ sparqal-plan 1
#@ source examples/graphalytics/lcc.rq
#@ target standard
#@ scratch tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX tmp: <urn:sparqal:run:>

#@ update 15:1
# 15: LET degree = (SELECT ?v (COUNT(*) AS ?degree) WHERE { QVALUES(neighbours ...
DROP SILENT GRAPH tmp:degree ;
INSERT { GRAPH tmp:degree { [] tmp:v ?v ; tmp:degree ?degree } }
WHERE {
  SELECT ?v (COUNT(*) AS ?degree) WHERE {
    SELECT DISTINCT ?v ?other
    WHERE { { ?v :edge ?other } UNION { ?other :edge ?v } FILTER(?v != ?other) }
  } GROUP BY ?v
} ;
# 16: LET closed = (
DROP SILENT GRAPH tmp:closed ;
INSERT { GRAPH tmp:closed { [] tmp:v ?v ; tmp:closed ?closed } }
WHERE {
  SELECT ?v (COUNT(*) AS ?closed) WHERE {
    {
      SELECT DISTINCT ?v ?other
      WHERE { { ?v :edge ?other } UNION { ?other :edge ?v } FILTER(?v != ?other) }
    }
    ?other :edge ?third .
    {
      SELECT DISTINCT ?v ?third
      WHERE { { ?v :edge ?third } UNION { ?third :edge ?v } FILTER(?v != ?third) }
    }
    FILTER(?other != ?third)
  } GROUP BY ?v
} ;

# 30: RETURN(coefficient);
#@ result 30:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   ?v a :Vertex .
#@ |   OPTIONAL {
#@ |     GRAPH tmp:closed { ?_row tmp:v ?v ; tmp:closed ?closed }
#@ |     GRAPH tmp:degree { ?_row_2 tmp:v ?v ; tmp:degree ?degree }
#@ |   }
#@ |   BIND(IF(BOUND(?closed), 1e0 * ?closed / (?degree * (?degree - 1)), 0e0) AS ?value)
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:closed ;
#@ | DROP SILENT GRAPH tmp:degree
#@ end

#@ sparqal-plan 1
#@ source examples/graphalytics/lcc.rq
#@ target standard
#@ scratch tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX tmp: <urn:sparqal:run:>

#@ update 9:1
# 9: LET neighbours = (
DROP SILENT GRAPH tmp:neighbours ;
INSERT { GRAPH tmp:neighbours { [] tmp:v ?v ; tmp:other ?other } }
WHERE {
  SELECT DISTINCT ?v ?other
  WHERE { { ?v :edge ?other } UNION { ?other :edge ?v } FILTER(?v != ?other) }
} ;

# 30: RETURN(coefficient);
#@ result 30:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   ?v a :Vertex .
#@ |   OPTIONAL {
#@ |     SELECT ?v ?closed ?degree WHERE {
#@ |       {
#@ |         {
#@ |           SELECT ?v (COUNT(*) AS ?closed) WHERE {
#@ |             GRAPH tmp:neighbours { ?_row tmp:v ?v ; tmp:other ?other }
#@ |             GRAPH tmp:neighbours { ?_row_2 tmp:v ?v ; tmp:other ?third }
#@ |             ?other :edge ?third .
#@ |             FILTER(?other != ?third)
#@ |           } GROUP BY ?v
#@ |         }
#@ |         {
#@ |           SELECT ?v (COUNT(*) AS ?degree)
#@ |           WHERE { GRAPH tmp:neighbours { ?_row_3 tmp:v ?v } }
#@ |           GROUP BY ?v
#@ |         }
#@ |       }
#@ |       UNION
#@ |       { FILTER(false) }
#@ |     } OFFSET 0
#@ |   }
#@ |   BIND(IF(BOUND(?closed), 1e0 * ?closed / (?degree * (?degree - 1)), 0e0) AS ?value)
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:neighbours
#@ end

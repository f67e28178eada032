#@ sparqal-plan 1
# One table a round: what each vertex received. A share is computed before the edges join.
#@ source pagerank.ru
#@ target standard
#@ features loop swap
#@ scratch new: old: tmp:
PREFIX : <http://example.org/>
PREFIX new: <urn:sparqal:run:new>
PREFIX old: <urn:sparqal:run:old>
PREFIX tmp: <urn:sparqal:run:>

#@ update 1:1
INSERT { GRAPH tmp:fixed { tmp:all tmp:size ?size } }
WHERE { SELECT (COUNT(*) AS ?size) { ?v a :Vertex } } ;
INSERT { GRAPH tmp:fixed { ?v tmp:part ?part } }
WHERE { SELECT ?v (0.85e0 / COUNT(*) AS ?part) { ?v :edge ?next } GROUP BY ?v }

#@ loop 2:1 10
#@ swap new: old:
#@ update 3:1
  DROP SILENT GRAPH new: ;
  INSERT { GRAPH new: { ?next tmp:got ?sum } }
  WHERE {
    SELECT ?next (SUM(?share) AS ?sum) {
      { SELECT (SUM(?got) AS ?total) { GRAPH old: { ?any tmp:got ?got } } }
      GRAPH tmp:fixed { tmp:all tmp:size ?size }
      BIND((1e0 - ?total) / ?size AS ?base)
      GRAPH tmp:fixed { ?v tmp:part ?part }
      OPTIONAL { GRAPH old: { ?v tmp:got ?got } }
      BIND((COALESCE(?got, 0e0) + ?base) * ?part AS ?share)
      ?v :edge ?next
    } GROUP BY ?next
  }
#@ end

#@ result 4:1 rows ?v ?value
#@ | SELECT ?v (COALESCE(?got, 0e0) + (1e0 - ?total) / ?size AS ?value) {
#@ |   { SELECT (SUM(?got) AS ?total) { GRAPH new: { ?any tmp:got ?got } } }
#@ |   GRAPH tmp:fixed { tmp:all tmp:size ?size }
#@ |   ?v a :Vertex OPTIONAL { GRAPH new: { ?v tmp:got ?got } }
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old: ; DROP SILENT GRAPH tmp:fixed
#@ end

#@ sparqal-plan 1
# Two rounds are nested in one update. `:id/^:id` leads from a vertex to itself.
#@ source wcc.virtuoso.ru
#@ target virtuoso
#@ features exact loop pages swap
#@ scratch new: old: tmp:
PREFIX : <http://example.org/>
PREFIX data: <urn:example:default>
PREFIX new: <urn:sparqal:run:new>
PREFIX old: <urn:sparqal:run:old>
PREFIX tmp: <urn:sparqal:run:>

#@ update 1:1
INSERT { GRAPH new: { ?v tmp:label ?id } } WHERE { GRAPH data: { ?v :id ?id } }

#@ loop 2:1
#@ swap new: old:
#@ update 3:1
  DROP SILENT GRAPH new: ;
  INSERT { GRAPH new: { ?v2 tmp:label ?l2 } }
  WHERE {
    SELECT ?v2 (MIN(?l1) AS ?l2) {
      {
        SELECT ?v1 (MIN(?l0) AS ?l1) {
          GRAPH old: { ?v0 tmp:label ?l0 }
          GRAPH data: { ?v0 :edge|^:edge|:id/^:id ?v1 }
        } GROUP BY ?v1
      }
      GRAPH data: { ?v1 :edge|^:edge|:id/^:id ?v2 }
    } GROUP BY ?v2
  }
#@ exit-unless 4:1
#@ | ASK {
#@ |   GRAPH data: { ?v :edge ?w } GRAPH new: { ?v tmp:label ?a . ?w tmp:label ?b } FILTER(?a != ?b)
#@ | }
#@ end

#@ result 5:1 rows ?v ?value
#@ | SELECT ?v ?value { GRAPH new: { ?v tmp:label ?value } }
#@ pages
#@ | SELECT ?v ?value { SELECT ?v ?value { GRAPH new: { ?v tmp:label ?value } } ORDER BY ?v }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old:
#@ end

#@ sparqal-plan 1
# Only the frontier takes a step, and each vertex is written once, with its round.
#@ source reach.virtuoso.ru
#@ target virtuoso
#@ features exact loop pages swap
#@ scratch new: old: tmp:
PREFIX : <http://example.org/>
PREFIX data: <urn:example:default>
PREFIX new: <urn:sparqal:run:new>
PREFIX old: <urn:sparqal:run:old>
PREFIX tmp: <urn:sparqal:run:>

#@ update 1:1
INSERT DATA { GRAPH new: { <urn:example:source> tmp:round 0 } GRAPH old: { tmp:all tmp:now 0 } }

#@ loop 2:1
#@ update 3:1 once
  INSERT { GRAPH new: { ?v tmp:round ?next } }
  WHERE {
    {
      SELECT DISTINCT ?v (?now + 1 AS ?next) {
        GRAPH old: { tmp:all tmp:now ?now } GRAPH new: { ?from tmp:round ?now } GRAPH data: { ?from :edge ?v }
      }
    }
    FILTER NOT EXISTS { GRAPH new: { ?v tmp:round ?any } }
    FILTER NOT EXISTS { GRAPH data: { ?v :line :Red } }
  } ;
  DELETE { GRAPH old: { tmp:all tmp:now ?now } } INSERT { GRAPH old: { tmp:all tmp:now ?next } }
  WHERE { GRAPH old: { tmp:all tmp:now ?now } BIND(?now + 1 AS ?next) }
#@ exit-unless 4:1
#@ | ASK { GRAPH old: { tmp:all tmp:now ?now } GRAPH new: { ?v tmp:round ?now } }
#@ end

#@ result 5:1 rows ?v
#@ | SELECT ?v { GRAPH new: { ?v tmp:round ?round } }
#@ pages
#@ | SELECT ?v { SELECT ?v { GRAPH new: { ?v tmp:round ?round } } ORDER BY ?v }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old:
#@ end

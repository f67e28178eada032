#@ sparqal-plan 1
# Only the frontier takes a step.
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
INSERT DATA { GRAPH new: { <urn:example:source> tmp:in tmp:set } }

#@ loop 2:1
#@ swap new: old:
#@ update 3:1
  INSERT { GRAPH tmp:seen { ?v tmp:in tmp:set } } WHERE { GRAPH old: { ?v tmp:in tmp:set } } ;
  DROP SILENT GRAPH new: ;
  INSERT { GRAPH new: { ?v tmp:in tmp:set } }
  WHERE {
    { SELECT DISTINCT ?v { GRAPH old: { ?from tmp:in tmp:set } GRAPH data: { ?from :edge ?v } } }
    FILTER NOT EXISTS { GRAPH tmp:seen { ?v tmp:in tmp:set } }
    FILTER NOT EXISTS { GRAPH data: { ?v :line :Red } }
  }
#@ exit-unless 4:1
#@ | ASK { GRAPH new: { ?v tmp:in tmp:set } }
#@ end

#@ result 5:1 rows ?v
#@ | SELECT ?v { GRAPH tmp:seen { ?v tmp:in tmp:set } }
#@ pages
#@ | SELECT ?v { SELECT ?v { GRAPH tmp:seen { ?v tmp:in tmp:set } } ORDER BY ?v }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old: ; DROP SILENT GRAPH tmp:seen
#@ end

#@ sparqal-plan 1
# Only labels that changed are offered, and only those that improve are rewritten.
#@ source wcc.ru
#@ target standard
#@ features loop swap
#@ scratch new: old: tmp:
PREFIX : <http://example.org/>
PREFIX new: <urn:sparqal:run:new>
PREFIX old: <urn:sparqal:run:old>
PREFIX tmp: <urn:sparqal:run:>

#@ update 1:1
INSERT { GRAPH new: { ?v tmp:label ?id } } WHERE { ?v :id ?id }

#@ loop 2:1
#@ swap new: old:
#@ update 3:1
  DELETE { GRAPH tmp:best { ?v tmp:label ?worse } } INSERT { GRAPH tmp:best { ?v tmp:label ?label } }
  WHERE { GRAPH old: { ?v tmp:label ?label } OPTIONAL { GRAPH tmp:best { ?v tmp:label ?worse } } } ;
  DROP SILENT GRAPH new: ;
  INSERT { GRAPH new: { ?v tmp:label ?label } }
  WHERE {
    {
      SELECT ?v (MIN(?offer) AS ?label) {
        GRAPH old: { ?other tmp:label ?offer } { ?other :edge ?v } UNION { ?v :edge ?other }
      } GROUP BY ?v
    }
    GRAPH tmp:best { ?v tmp:label ?own }
    FILTER(?label < ?own)
  }
#@ exit-unless 4:1
#@ | ASK { GRAPH new: { ?v tmp:label ?label } }
#@ end

#@ result 5:1 rows ?v ?value
#@ | SELECT ?v ?value { GRAPH tmp:best { ?v tmp:label ?value } }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old: ; DROP SILENT GRAPH tmp:best
#@ end

#@ sparqal-plan 1
#@ source examples/recursion/closure.rq
#@ target standard
#@ features loop swap
#@ scratch inside_new: inside_new_before: tmp2:
PREFIX : <http://example.org/>
PREFIX tmp: <urn:sparqal:>
PREFIX inside_new: <urn:sparqal:run:inside_new>
PREFIX inside_new_before: <urn:sparqal:run:inside_new_before>
PREFIX tmp2: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 9:1
# 9: tmp:inside ← CONSTRUCT { ?whole :contains ?part } WHERE { ?part :partOf  ...
DROP SILENT GRAPH inside_new: ;
INSERT { GRAPH inside_new: { ?subject tmp2:object ?object } }
WHERE { ?object :partOf ?subject . FILTER(!isLiteral(?subject)) } ;
DROP SILENT GRAPH tmp2:inside ;

#@ loop 10:1
#@ swap inside_new: inside_new_before:
#@ update 11:3
  # 11: tmp:inside ← CONSTRUCT { ?whole :contains ?part } WHERE {
  INSERT { GRAPH tmp2:inside { ?subject tmp2:object ?object } }
  WHERE { GRAPH inside_new_before: { ?subject tmp2:object ?object } } ;
  DROP SILENT GRAPH inside_new: ;
  INSERT { GRAPH inside_new: { ?subject tmp2:object ?object } }
  WHERE {
    {
      SELECT DISTINCT ?subject ?object WHERE {
        GRAPH inside_new_before: { ?subject tmp2:object ?middle }
        ?object :partOf ?middle
      }
    }
    FILTER NOT EXISTS { GRAPH tmp2:inside { ?subject tmp2:object ?object } }
  } ;
  # 16: UNTIL (FIXPOINT tmp:inside);
#@ exit-unless 16:3
#@ | ASK { GRAPH inside_new: { ?_row tmp2:object ?_object } }
#@ end

# 17: SELECT ?whole (COUNT(*) AS ?parts) WHERE { GRAPH tmp:inside { ?whole :co ...
#@ result 17:1 rows ?whole ?parts
#@ | SELECT ?whole (COUNT(*) AS ?parts)
#@ | WHERE { GRAPH tmp2:inside { ?whole tmp2:object ?_object } }
#@ | GROUP BY ?whole ORDER BY DESC(?parts)

#@ cleanup
#@ | DROP SILENT GRAPH tmp2:inside ;
#@ | DROP SILENT GRAPH inside_new: ;
#@ | DROP SILENT GRAPH inside_new_before:
#@ end

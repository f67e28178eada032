#@ sparqal-plan 1
#@ source examples/recursion/bacon.rq
#@ target standard
#@ features loop swap
#@ setting --param star=<http://example.org/actorA>
#@ setting --param since=1990
#@ scratch near_new: near_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX near_new: <urn:sparqal:run:near_new>
PREFIX near_new_before: <urn:sparqal:run:near_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 11:1
# 11: WITH RECURSIVE :near AS {
DROP SILENT GRAPH tmp:near ;
INSERT { GRAPH tmp:near { ?subject tmp:object ?object } }
WHERE { VALUES (?subject ?object) { (:actorA 0) } } ;
DROP SILENT GRAPH near_new: ;
INSERT { GRAPH near_new: { ?subject tmp:object ?object } }
WHERE { GRAPH tmp:near { ?subject tmp:object ?object } } ;

#@ loop 11:1 6
#@ swap near_new: near_new_before:
#@ update 11:1
  # 11: WITH RECURSIVE :near AS {
  DROP SILENT GRAPH near_new: ;
  INSERT { GRAPH near_new: { ?subject tmp:object ?object } }
  WHERE {
    {
      SELECT DISTINCT ?subject ?object WHERE {
        GRAPH near_new_before: { ?colleague tmp:object ?fewer }
        ?film :stars ?colleague ; :stars ?subject ; :year ?year .
        BIND(?fewer + 1 AS ?object)
        FILTER(?year >= 1990)
        FILTER(!isLiteral(?subject))
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:near { ?subject tmp:object ?object } }
  } ;
#@ update 11:1
  # 11: WITH RECURSIVE :near AS {
  INSERT { GRAPH tmp:near { ?subject tmp:object ?object } }
  WHERE { GRAPH near_new: { ?subject tmp:object ?object } } ;
#@ end

# 24: SELECT ?actor (MIN(?films) AS ?number) WHERE { GRAPH :near { ?actor :wit ...
#@ result 24:1 rows ?actor ?number
#@ | SELECT ?actor (MIN(?films) AS ?number)
#@ | WHERE { GRAPH tmp:near { ?actor tmp:object ?films } }
#@ | GROUP BY ?actor ORDER BY ?number ?actor

#@ cleanup
#@ | DROP SILENT GRAPH tmp:near ;
#@ | DROP SILENT GRAPH near_new: ;
#@ | DROP SILENT GRAPH near_new_before:
#@ end

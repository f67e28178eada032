#@ sparqal-plan 1
#@ source stations.rq
#@ target embedded
#@ features refuse sorting
#@ scratch tmp:
PREFIX : <http://example.org/metro/>
PREFIX sort: <urn:sparqal:sort:>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 2:1
# 2: LET lines = (SELECT ?line (COUNT(*) AS ?n) (GROUP_CONCAT(?stop ORDER BY  ...
DROP SILENT GRAPH tmp:grouped ;
INSERT {
  GRAPH tmp:grouped {
    [] tmp:line ?line ;
      tmp:aggregate ?aggregate ;
      tmp:aggregate_2 ?aggregate_2 ;
      tmp:has_blank ?has_blank
  }
}
WHERE {
  SELECT ?line
    (COUNT(*) AS ?aggregate)
    (SAMPLE(sort:group-concat(?stop, " ", sort:order-by(sort:desc(?stop)))) AS ?aggregate_2)
    (MAX(COALESCE(isBlank(?stop), false)) AS ?has_blank)
  WHERE { ?stop :line ?line }
  GROUP BY ?line
} ;
#@ refuse-if 2:1 "a blank node cannot be an element of `GROUP_CONCAT`, because it has no text"
#@ | ASK { GRAPH tmp:grouped { ?_row tmp:has_blank ?has_blank } FILTER(?has_blank) }

# 5: SELECT ?station { QVALUES(sized) ?station :line [] FILTER(?so_far <= 6 & ...
#@ result 5:1 rows ?station
#@ | SELECT ?station WHERE {
#@ |   {
#@ |     SELECT ?stops
#@ |       (sort:over(sort:sum(?n), sort:order-by(?line), sort:rows(sort:preceding(3), sort:current-row()), sort:ties-by(?line, ?n, ?stops)) AS ?so_far)
#@ |     WHERE {
#@ |       GRAPH tmp:grouped {
#@ |         ?_row tmp:line ?line ; tmp:aggregate ?n .
#@ |         OPTIONAL { ?_row tmp:aggregate_2 ?stops }
#@ |       }
#@ |     }
#@ |   }
#@ |   ?station :line ?_any .
#@ |   FILTER(?so_far <= 6 && CONTAINS(STR(?stops), STR(?station)))
#@ | } ORDER BY ?station

#@ cleanup
#@ | DROP SILENT GRAPH tmp:grouped
#@ end

#@ sparqal-plan 1
#@ source <stdin>
#@ target virtuoso
#@ features pages parts pragma
#@ setting --default-graph urn:example:default
#@ scratch tmp:
PREFIX : <http://example.org/metro/>
PREFIX tmp: <urn:sparqal:run:>

#@ update 2:1 pragma "DEFINE sql:select-option 'order'"
# 2: LET lines = (SELECT DISTINCT ?station WHERE {
DROP SILENT GRAPH tmp:lines ;
#@ in-parts ?station ?l0 ?l1 ?l2 ?l3 ?l4 ?l5 ?l6 ?l7 ?l8 ?l9 ?l10 ?l11 ?l12 ?l13 ?l14
INSERT { GRAPH tmp:lines { ?station tmp:row-of tmp:lines-rows } }
WHERE {
  GRAPH <urn:example:default> {
    ?station :line ?l0 ;
      :line ?l1 ;
      :line ?l2 ;
      :line ?l3 ;
      :line ?l4 ;
      :line ?l5 ;
      :line ?l6 ;
      :line ?l7 ;
      :line ?l8 ;
      :line ?l9 ;
      :line ?l10 ;
      :line ?l11 ;
      :line ?l12 ;
      :line ?l13 ;
      :line ?l14
  }
  FILTER(?l0 IN (:Blue, :Green))
} ;

# 7: SELECT ?station WHERE { QVALUES(lines) QVALUES(again) } ORDER BY ?statio ...
#@ result 7:1 rows ?station
#@ | SELECT ?station WHERE {
#@ |   GRAPH tmp:lines { ?station tmp:row-of tmp:lines-rows }
#@ |   GRAPH tmp:lines { ?station tmp:row-of tmp:lines-rows }
#@ | } ORDER BY (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) ?station
#@ pages
#@ | SELECT ?station WHERE {
#@ |   SELECT ?station WHERE {
#@ |     GRAPH tmp:lines { ?station tmp:row-of tmp:lines-rows }
#@ |     GRAPH tmp:lines { ?station tmp:row-of tmp:lines-rows }
#@ |   } ORDER BY (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) ?station
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:lines
#@ end

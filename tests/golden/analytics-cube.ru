#@ sparqal-plan 1
#@ source examples/analytics/cube.rq
#@ target standard
#@ scratch tmp:
PREFIX : <http://example.org/>
PREFIX total: <urn:sparqal:>
PREFIX tmp: <urn:sparqal:run:>

#@ update 8:1
# 8: SELECT ?shop ?year (SUM(?sold) AS ?total) WHERE { [] :shop ?shop ; :year ...
DROP SILENT GRAPH tmp:facts ;
INSERT { GRAPH tmp:facts { [] tmp:shop ?shop ; tmp:year ?year ; tmp:sold ?sold } }
WHERE { ?_any :shop ?shop ; :year ?year ; :sold ?sold } ;

#@ result 8:1 rows ?shop ?year ?total
#@ | SELECT ?shop ?year (?aggregate AS ?total) WHERE {
#@ |   {
#@ |     SELECT ?shop ?year (SUM(?sold) AS ?aggregate) WHERE {
#@ |       GRAPH tmp:facts { ?_row tmp:shop ?shop ; tmp:year ?year ; tmp:sold ?sold }
#@ |     } GROUP BY ?shop ?year
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT ?shop (total:all AS ?year) (SUM(?sold) AS ?aggregate) WHERE {
#@ |       GRAPH tmp:facts { ?_row_2 tmp:shop ?shop ; tmp:year ?year_old ; tmp:sold ?sold }
#@ |     } GROUP BY ?shop
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT (total:all AS ?shop) ?year (SUM(?sold) AS ?aggregate) WHERE {
#@ |       GRAPH tmp:facts { ?_row_3 tmp:shop ?shop_old ; tmp:year ?year ; tmp:sold ?sold }
#@ |     } GROUP BY ?year
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT (total:all AS ?shop) (total:all AS ?year) (SUM(?sold) AS ?aggregate)
#@ |     WHERE {
#@ |       GRAPH tmp:facts { ?_row_4 tmp:shop ?shop_old ; tmp:year ?year_old ; tmp:sold ?sold }
#@ |     }
#@ |   }
#@ | } ORDER BY ?shop ?year

#@ cleanup
#@ | DROP SILENT GRAPH tmp:facts
#@ end

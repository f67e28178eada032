#@ sparqal-plan 1
#@ source examples/analytics/cube.rq
#@ target standard
PREFIX : <http://example.org/>
PREFIX total: <urn:sparqal:>

# 8: SELECT ?shop ?year (SUM(?sold) AS ?total) WHERE { [] :shop ?shop ; :year ...
#@ result 8:1 rows ?shop ?year ?total
#@ | SELECT ?shop ?year (?aggregate AS ?total) WHERE {
#@ |   {
#@ |     SELECT ?shop ?year (SUM(?sold) AS ?aggregate)
#@ |     WHERE { ?_any_2 :shop ?shop ; :year ?year ; :sold ?sold }
#@ |     GROUP BY ?shop ?year
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT ?shop (total:all AS ?year) (SUM(?sold) AS ?aggregate)
#@ |     WHERE { ?_any_3 :shop ?shop ; :year ?year_old ; :sold ?sold }
#@ |     GROUP BY ?shop
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT (total:all AS ?shop) ?year (SUM(?sold) AS ?aggregate)
#@ |     WHERE { ?_any_4 :shop ?shop_old ; :year ?year ; :sold ?sold }
#@ |     GROUP BY ?year
#@ |   }
#@ |   UNION
#@ |   {
#@ |     SELECT (total:all AS ?shop) (total:all AS ?year) (SUM(?sold) AS ?aggregate)
#@ |     WHERE { ?_any :shop ?shop_old ; :year ?year_old ; :sold ?sold }
#@ |   }
#@ | } ORDER BY ?shop ?year
#@ end

#@ sparqal-plan 1
#@ source examples/analytics/windows.rq
#@ target standard
#@ scratch tmp:
PREFIX : <http://example.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX tmp: <urn:sparqal:run:>

#@ update 7:1
# 7: SELECT ?shop ?year ?sold
DROP SILENT GRAPH tmp:rows ;
INSERT {
  GRAPH tmp:rows { [] tmp:shop ?shop ; tmp:year ?year ; tmp:sold ?sold ; tmp:id ?id }
}
WHERE {
  SELECT ?shop ?year ?sold (COALESCE(CONCAT(MD5(CONCAT("", COALESCE(ENCODE_FOR_URI(STR(?shop)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?year)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?sold)), ""), " ")), STRUUID()), "") AS ?id)
  WHERE { ?_any :shop ?shop ; :year ?year ; :sold ?sold }
} ;
DROP SILENT GRAPH tmp:placed ;
INSERT {
  GRAPH tmp:placed {
    [] tmp:partition ?partition ;
      tmp:sold ?sold ;
      tmp:id ?id ;
      tmp:rank_2 ?rank_2
  }
}
WHERE {
  GRAPH tmp:rows { ?_row_3 tmp:shop ?shop_2 ; tmp:sold ?sold ; tmp:id ?id }
  {
    SELECT ?id ?rank_2 WHERE {
      {
        SELECT ?id (1 + SUM(IF(?order < 0, 1, 0)) AS ?rank_2) WHERE {
          GRAPH tmp:rows { ?_row tmp:shop ?shop_3 ; tmp:year ?year_3 ; tmp:id ?id }
          BIND(COALESCE(?shop_3, <urn:sparqal:none>) AS ?partition)
          BIND(COALESCE(IF(BOUND(?year_3), IF(isBlank(?year_3), 1, IF(isIRI(?year_3), 2, IF(isNumeric(?year_3), IF(?year_3 = ?year_3, 3, 4), IF(DATATYPE(?year_3) = xsd:dateTime, 5, 6)))), 0), 6) AS ?kind)
          BIND(COALESCE(IF(?kind = 3, ?year_3, IF(?kind = 5, IF(REGEX(STR(?year_3), "(Z|[+-]..:..)$"), ?year_3, xsd:dateTime(CONCAT(STR(?year_3), "Z"))), STR(?year_3))), "") AS ?value)
          {
            GRAPH tmp:rows { ?_row_2 tmp:shop ?shop ; tmp:year ?year }
            BIND(COALESCE(?shop, <urn:sparqal:none>) AS ?partition)
            BIND(COALESCE(IF(BOUND(?year), IF(isBlank(?year), 1, IF(isIRI(?year), 2, IF(isNumeric(?year), IF(?year = ?year, 3, 4), IF(DATATYPE(?year) = xsd:dateTime, 5, 6)))), 0), 6) AS ?other_kind)
            BIND(COALESCE(IF(?other_kind = 3, ?year, IF(?other_kind = 5, IF(REGEX(STR(?year), "(Z|[+-]..:..)$"), ?year, xsd:dateTime(CONCAT(STR(?year), "Z"))), STR(?year))), "") AS ?other_value)
          }
          BIND(IF(?other_kind < ?kind, -1, IF(?other_kind > ?kind, 1, IF(?other_value < ?value, -1, IF(?other_value > ?value, 1, 0)))) AS ?order)
          FILTER(?order <= 0)
        } GROUP BY ?id
      }
      UNION
      { FILTER(false) }
    } OFFSET 0
  }
  BIND(COALESCE(?shop_2, <urn:sparqal:none>) AS ?partition)
} ;
DROP SILENT GRAPH tmp:window ;
INSERT { GRAPH tmp:window { [] tmp:id ?id ; tmp:window ?window } }
WHERE {
  SELECT ?id (SUM(?argument) AS ?window) WHERE {
    GRAPH tmp:placed { ?_row tmp:partition ?partition ; tmp:id ?id ; tmp:rank_2 ?rank_2 }
    GRAPH tmp:placed {
      ?_row_2 tmp:partition ?partition ;
        tmp:sold ?argument ;
        tmp:rank_2 ?other_rank_2
    }
    FILTER(?other_rank_2 <= ?rank_2)
  } GROUP BY ?id
} ;

#@ result 7:1 rows ?shop ?year ?sold ?so_far ?rank
#@ | SELECT ?shop ?year ?sold (?window AS ?so_far) (?rank_3 AS ?rank)
#@ | WHERE {
#@ |   GRAPH tmp:rows { ?_row_3 tmp:shop ?shop ; tmp:year ?year ; tmp:sold ?sold ; tmp:id ?id }
#@ |   {
#@ |     SELECT ?id ?rank_3 WHERE {
#@ |       {
#@ |         SELECT ?id (1 + SUM(IF(?order_2 < 0, 1, 0)) AS ?rank_3) WHERE {
#@ |           GRAPH tmp:rows { ?_row tmp:shop ?shop_2 ; tmp:sold ?sold_2 ; tmp:id ?id }
#@ |           BIND(COALESCE(?shop_2, <urn:sparqal:none>) AS ?partition_2)
#@ |           BIND(COALESCE(IF(BOUND(?sold_2), IF(isBlank(?sold_2), 1, IF(isIRI(?sold_2), 2, IF(isNumeric(?sold_2), IF(?sold_2 = ?sold_2, 3, 4), IF(DATATYPE(?sold_2) = xsd:dateTime, 5, 6)))), 0), 6) AS ?kind_2)
#@ |           BIND(COALESCE(IF(?kind_2 = 3, ?sold_2, IF(?kind_2 = 5, IF(REGEX(STR(?sold_2), "(Z|[+-]..:..)$"), ?sold_2, xsd:dateTime(CONCAT(STR(?sold_2), "Z"))), STR(?sold_2))), "") AS ?value_2)
#@ |           {
#@ |             GRAPH tmp:rows { ?_row_2 tmp:shop ?shop_3 ; tmp:sold ?sold_3 }
#@ |             BIND(COALESCE(?shop_3, <urn:sparqal:none>) AS ?partition_2)
#@ |             BIND(COALESCE(IF(BOUND(?sold_3), IF(isBlank(?sold_3), 1, IF(isIRI(?sold_3), 2, IF(isNumeric(?sold_3), IF(?sold_3 = ?sold_3, 3, 4), IF(DATATYPE(?sold_3) = xsd:dateTime, 5, 6)))), 0), 6) AS ?other_kind_2)
#@ |             BIND(COALESCE(IF(?other_kind_2 = 3, ?sold_3, IF(?other_kind_2 = 5, IF(REGEX(STR(?sold_3), "(Z|[+-]..:..)$"), ?sold_3, xsd:dateTime(CONCAT(STR(?sold_3), "Z"))), STR(?sold_3))), "") AS ?other_value_2)
#@ |           }
#@ |           BIND(IF(?other_kind_2 > ?kind_2, -1, IF(?other_kind_2 < ?kind_2, 1, IF(?other_value_2 > ?value_2, -1, IF(?other_value_2 < ?value_2, 1, 0)))) AS ?order_2)
#@ |           FILTER(?order_2 <= 0)
#@ |         } GROUP BY ?id
#@ |       }
#@ |       UNION
#@ |       { FILTER(false) }
#@ |     } OFFSET 0
#@ |   }
#@ |   OPTIONAL {
#@ |     GRAPH tmp:window { ?_row_4 tmp:id ?id . OPTIONAL { ?_row_4 tmp:window ?window } }
#@ |   }
#@ | } ORDER BY ?shop ?year

#@ cleanup
#@ | DROP SILENT GRAPH tmp:placed ;
#@ | DROP SILENT GRAPH tmp:rows ;
#@ | DROP SILENT GRAPH tmp:window
#@ end

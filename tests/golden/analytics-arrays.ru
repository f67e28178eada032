#@ sparqal-plan 1
#@ source examples/analytics/arrays.rq
#@ target standard
#@ features loop refuse swap watch
#@ scratch pieces: pieces_before: tmp:
PREFIX : <http://example.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX pieces: <urn:sparqal:run:pieces>
PREFIX pieces_before: <urn:sparqal:run:pieces_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 7:1
# 7: LET ranked = (
DROP SILENT GRAPH tmp:grouped ;
INSERT {
  GRAPH tmp:grouped { [] tmp:shop ?shop ; tmp:year ?year ; tmp:sold ?sold ; tmp:group ?group }
}
WHERE {
  ?_any :shop ?shop ; :year ?year ; :sold ?sold .
  BIND(COALESCE(?shop, <urn:sparqal:none>) AS ?group)
} ;
#@ refuse-if 7:1 "a blank node cannot be an element of `ARRAY`, because it has no text"
#@ | ASK { GRAPH tmp:grouped { ?_row tmp:year ?item } FILTER(isBlank(?item)) }

#@ update 7:1
# 7: LET ranked = (
DROP SILENT GRAPH tmp:rows ;
INSERT {
  GRAPH tmp:rows {
    [] tmp:group ?group ;
      tmp:element ?element ;
      tmp:key ?key ;
      tmp:key_2 ?key_2 ;
      tmp:id ?id
  }
}
WHERE {
  SELECT ?group ?element ?key ?key_2 (COALESCE(CONCAT(MD5(CONCAT("", COALESCE(ENCODE_FOR_URI(STR(?group)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?element)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?key)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?key_2)), ""), " ")), STRUUID()), "") AS ?id)
  WHERE {
    GRAPH tmp:grouped { ?_row tmp:year ?key_2 ; tmp:sold ?key ; tmp:group ?group }
    BIND(?key_2 AS ?item)
    BIND(REPLACE(REPLACE(REPLACE(CONCAT(IF(isIRI(?item), "<", IF(STRLEN(LANG(?item)) > 0, CONCAT("@", LANG(?item)), IF(DATATYPE(?item) = xsd:string, "\"", STR(DATATYPE(?item))))), " ", STR(?item)), "%", "%25"), ",", "%2C"), "=", "%3D") AS ?element)
  }
} ;
DROP SILENT GRAPH tmp:members ;
INSERT {
  GRAPH tmp:members {
    [] tmp:partition ?partition ;
      tmp:id ?id ;
      tmp:kind ?kind ;
      tmp:value ?value ;
      tmp:kind_2 ?kind_2 ;
      tmp:value_2 ?value_2
  }
}
WHERE {
  GRAPH tmp:rows { ?_row tmp:group ?group ; tmp:key ?key ; tmp:key_2 ?key_2 ; tmp:id ?id }
  BIND(COALESCE(?group, <urn:sparqal:none>) AS ?partition)
  BIND(COALESCE(IF(BOUND(?key), IF(isBlank(?key), 1, IF(isIRI(?key), 2, IF(isNumeric(?key), IF(?key = ?key, 3, 4), IF(DATATYPE(?key) = xsd:dateTime, 5, 6)))), 0), 6) AS ?kind)
  BIND(COALESCE(IF(?kind = 3, ?key, IF(?kind = 5, IF(REGEX(STR(?key), "(Z|[+-]..:..)$"), ?key, xsd:dateTime(CONCAT(STR(?key), "Z"))), STR(?key))), "") AS ?value)
  BIND(COALESCE(IF(BOUND(?key_2), IF(isBlank(?key_2), 1, IF(isIRI(?key_2), 2, IF(isNumeric(?key_2), IF(?key_2 = ?key_2, 3, 4), IF(DATATYPE(?key_2) = xsd:dateTime, 5, 6)))), 0), 6) AS ?kind_2)
  BIND(COALESCE(IF(?kind_2 = 3, ?key_2, IF(?kind_2 = 5, IF(REGEX(STR(?key_2), "(Z|[+-]..:..)$"), ?key_2, xsd:dateTime(CONCAT(STR(?key_2), "Z"))), STR(?key_2))), "") AS ?value_2)
} ;
DROP SILENT GRAPH pieces: ;
INSERT {
  GRAPH pieces: {
    [] tmp:group ?group ; tmp:index ?index ; tmp:pair ?pair ; tmp:text ?text
  }
}
WHERE {
  GRAPH tmp:rows {
    ?_row_3 tmp:group ?group ; tmp:id ?id .
    OPTIONAL { ?_row_3 tmp:element ?element }
  }
  {
    SELECT ?id (1 + SUM(IF(?order < 0 || ?other_id < ?id, 1, 0)) AS ?number)
    WHERE {
      GRAPH tmp:members {
        ?_row tmp:partition ?partition ;
          tmp:id ?id ;
          tmp:kind ?kind ;
          tmp:value ?value ;
          tmp:kind_2 ?kind_2 ;
          tmp:value_2 ?value_2
      }
      GRAPH tmp:members {
        ?_row_2 tmp:partition ?partition ;
          tmp:id ?other_id ;
          tmp:kind ?other_kind ;
          tmp:value ?other_value ;
          tmp:kind_2 ?other_kind_2 ;
          tmp:value_2 ?other_value_2
      }
      BIND(IF(?other_kind > ?kind, -1, IF(?other_kind < ?kind, 1, IF(?other_value > ?value, -1, IF(?other_value < ?value, 1, IF(?other_kind_2 < ?kind_2, -1, IF(?other_kind_2 > ?kind_2, 1, IF(?other_value_2 < ?value_2, -1, IF(?other_value_2 > ?value_2, 1, 0)))))))) AS ?order)
      FILTER(?order <= 0)
    } GROUP BY ?id
  }
  BIND(COALESCE(?number - 1, 0) AS ?index)
  BIND(COALESCE(xsd:integer(FLOOR((?number - 1) / 2)), 0) AS ?pair)
  BIND(COALESCE(CONCAT(STR(?number), "=", ?element, ","), "") AS ?text)
} ;
DROP SILENT GRAPH tmp:members ;
DROP SILENT GRAPH tmp:rows ;

#@ loop 7:1
#@ swap pieces: pieces_before:
#@ update 7:1
  # 7: LET ranked = (
  DROP SILENT GRAPH pieces: ;
  INSERT {
    GRAPH pieces: {
      [] tmp:group ?group ; tmp:index ?index ; tmp:pair ?pair ; tmp:text ?text
    }
  }
  WHERE {
    GRAPH pieces_before: {
      ?_row tmp:group ?group ;
        tmp:index ?index_2 ;
        tmp:pair ?place ;
        tmp:text ?start
    }
    OPTIONAL {
      GRAPH pieces_before: {
        ?_row_2 tmp:group ?group ;
          tmp:index ?index_3 ;
          tmp:pair ?place ;
          tmp:text ?next
      }
      FILTER(?index_3 > 2 * ?place)
    }
    FILTER(?index_2 = 2 * ?place)
    BIND(COALESCE(?place, 0) AS ?index)
    BIND(COALESCE(xsd:integer(FLOOR(?place / 2)), 0) AS ?pair)
    BIND(COALESCE(CONCAT(?start, COALESCE(?next, "")), "") AS ?text)
  } ;
#@ watch 7:1 state pieces ?group ?index ?pair ?text
#@ | SELECT ?group ?index ?pair ?text WHERE {
#@ |   GRAPH pieces: {
#@ |     ?_row tmp:group ?group ;
#@ |       tmp:index ?index ;
#@ |       tmp:pair ?pair ;
#@ |       tmp:text ?text
#@ |   }
#@ | }
#@ exit-unless 7:1
#@ | ASK { GRAPH pieces: { ?_row tmp:index ?index } FILTER(?index > 0) }
#@ end

# 11: SELECT ?shop ?years (GET(?years, 1) AS ?best) WHERE { QVALUES(ranked) }  ...
#@ result 11:1 rows ?shop ?years ?best
#@ | SELECT ?shop ?years (IF(STRSTARTS(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), "<"), IRI(REPLACE(REPLACE(REPLACE(STRAFTER(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), "%3D", "="), "%2C", ","), "%25", "%")), IF(STRSTARTS(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), "\""), REPLACE(REPLACE(REPLACE(STRAFTER(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), "%3D", "="), "%2C", ","), "%25", "%"), IF(STRSTARTS(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), "@"), STRLANG(REPLACE(REPLACE(REPLACE(STRAFTER(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), "%3D", "="), "%2C", ","), "%25", "%"), SUBSTR(STRBEFORE(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), 2)), IF(STRBEFORE(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " ") = "", COALESCE(), STRDT(REPLACE(REPLACE(REPLACE(STRAFTER(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), "%3D", "="), "%2C", ","), "%25", "%"), IRI(REPLACE(REPLACE(REPLACE(STRBEFORE(STRBEFORE(STRAFTER(IF(COALESCE(DATATYPE(?years) IN (<urn:sparqal:array>, <urn:sparqal:object>), false), STR(?years), ""), ",1="), ","), " "), "%3D", "="), "%2C", ","), "%25", "%"))))))) AS ?best)
#@ | WHERE {
#@ |   {
#@ |     SELECT DISTINCT ?shop ?group
#@ |     WHERE { GRAPH tmp:grouped { ?_row tmp:shop ?shop ; tmp:group ?group } }
#@ |   }
#@ |   OPTIONAL { GRAPH pieces: { ?_row_2 tmp:group ?group ; tmp:text ?text } }
#@ |   BIND(STRDT(CONCAT(",", COALESCE(?text, "")), <urn:sparqal:array>) AS ?years)
#@ | } ORDER BY ?shop

#@ cleanup
#@ | DROP SILENT GRAPH tmp:grouped ;
#@ | DROP SILENT GRAPH tmp:members ;
#@ | DROP SILENT GRAPH pieces: ;
#@ | DROP SILENT GRAPH pieces_before: ;
#@ | DROP SILENT GRAPH tmp:rows
#@ end

#@ sparqal-plan 1
#@ source examples/analytics/paths.rq
#@ target standard
#@ features loop refuse swap watch
#@ scratch distance_new: distance_new_before: paths: paths_before: tmp:
PREFIX : <http://example.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX distance_new: <urn:sparqal:run:distance_new>
PREFIX distance_new_before: <urn:sparqal:run:distance_new_before>
PREFIX paths: <urn:sparqal:run:paths>
PREFIX paths_before: <urn:sparqal:run:paths_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 7:1
# 7: PATHS START ?from = :depot END ?to = :north VIA :road
DROP SILENT GRAPH distance_new: ;
INSERT {
  GRAPH distance_new: { [] tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
}
WHERE {
  SELECT DISTINCT (?near AS ?anchor) (?far AS ?goal) (1 AS ?length)
  WHERE { VALUES ?near { :depot } ?near :road ?far }
} ;
DROP SILENT GRAPH tmp:distance ;

#@ loop 7:1
#@ swap distance_new: distance_new_before:
#@ update 7:1
  # 7: PATHS START ?from = :depot END ?to = :north VIA :road
  DELETE {
    GRAPH tmp:distance { ?_row tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?replaced }
  }
  WHERE {
    GRAPH distance_new_before: { ?_row_2 tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
    GRAPH tmp:distance { ?_row tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?replaced }
  } ;
  INSERT {
    GRAPH tmp:distance { [] tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
  }
  WHERE {
    GRAPH distance_new_before: { ?_row_2 tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
    FILTER NOT EXISTS {
      GRAPH tmp:distance { ?_row tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
    }
  } ;
  DROP SILENT GRAPH distance_new: ;
  INSERT {
    GRAPH distance_new: { [] tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
  }
  WHERE {
    {
      SELECT ?anchor ?goal (MIN(?offer) AS ?length) WHERE {
        GRAPH distance_new_before: { ?_row tmp:anchor ?anchor ; tmp:goal ?near ; tmp:length ?length_2 }
        ?near :road ?goal .
        BIND(?length_2 + 1 AS ?offer)
      } GROUP BY ?anchor ?goal
    }
    OPTIONAL {
      GRAPH tmp:distance { ?_row_2 tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?so_far }
    }
    FILTER(!BOUND(?so_far) || ?length < ?so_far)
  } ;
#@ exit-unless 7:1
#@ | ASK { GRAPH distance_new: { ?_row tmp:anchor ?_anchor } }
#@ end

#@ update 7:1
DROP SILENT GRAPH distance_new: ;
DROP SILENT GRAPH distance_new_before: ;
# 7: PATHS START ?from = :depot END ?to = :north VIA :road
DROP SILENT GRAPH paths: ;
INSERT {
  GRAPH paths: {
    [] tmp:anchor ?anchor ;
      tmp:goal ?goal ;
      tmp:length ?length ;
      tmp:at ?at ;
      tmp:left ?left ;
      tmp:text ?text
  }
}
WHERE {
  VALUES ?goal { :north }
  GRAPH tmp:distance { ?_row tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:length ?length }
  FILTER(!sameTerm(?anchor, ?goal))
  BIND(?goal AS ?at)
  BIND(?length AS ?left)
  BIND("" AS ?text)
} ;

#@ loop 7:1
#@ swap paths: paths_before:
#@ update 7:1
  # 7: PATHS START ?from = :depot END ?to = :north VIA :road
  DROP SILENT GRAPH paths: ;
  INSERT {
    GRAPH paths: {
      [] tmp:anchor ?anchor ;
        tmp:goal ?goal ;
        tmp:length ?length ;
        tmp:at ?at ;
        tmp:left ?left ;
        tmp:text ?text
    }
  }
  WHERE {
    {
      GRAPH paths_before: {
        ?_row tmp:anchor ?anchor ;
          tmp:goal ?goal ;
          tmp:length ?length ;
          tmp:at ?at ;
          tmp:left ?left ;
          tmp:text ?text
      }
      FILTER(?left = 0)
    }
    UNION
    {
      GRAPH tmp:distance { ?_row_2 tmp:anchor ?anchor ; tmp:goal ?at ; tmp:length ?nearer }
      ?at :road ?far_2 .
      GRAPH paths_before: {
        ?_row_3 tmp:anchor ?anchor ;
          tmp:goal ?goal ;
          tmp:length ?length ;
          tmp:at ?far_2 ;
          tmp:left ?was_left_2 ;
          tmp:text ?so_far_2
      }
      BIND(?was_left_2 - 1 AS ?left)
      BIND(COALESCE(CONCAT(CONCAT(STR(?was_left_2), "=", IF(BOUND(?at) && isBlank(?at) || BOUND(?far_2) && isBlank(?far_2), "!", REPLACE(REPLACE(REPLACE(CONCAT("urn:sparqal:object ,", IF(BOUND(?at), CONCAT("from=", REPLACE(REPLACE(REPLACE(CONCAT(IF(isIRI(?at), "<", IF(STRLEN(LANG(?at)) > 0, CONCAT("@", LANG(?at)), IF(DATATYPE(?at) = xsd:string, "\"", STR(DATATYPE(?at))))), " ", STR(?at)), "%", "%25"), ",", "%2C"), "=", "%3D"), ","), ""), IF(BOUND(?far_2), CONCAT("to=", REPLACE(REPLACE(REPLACE(CONCAT(IF(isIRI(?far_2), "<", IF(STRLEN(LANG(?far_2)) > 0, CONCAT("@", LANG(?far_2)), IF(DATATYPE(?far_2) = xsd:string, "\"", STR(DATATYPE(?far_2))))), " ", STR(?far_2)), "%", "%25"), ",", "%2C"), "=", "%3D"), ","), "")), "%", "%25"), ",", "%2C"), "=", "%3D")), ","), ?so_far_2), "=!,") AS ?text)
      FILTER(?nearer + 1 = ?was_left_2)
      FILTER(!sameTerm(?at, ?anchor))
    }
    UNION
    {
      GRAPH paths_before: {
        ?_row_4 tmp:anchor ?anchor ;
          tmp:goal ?goal ;
          tmp:length ?length ;
          tmp:at ?far ;
          tmp:left ?was_left ;
          tmp:text ?so_far
      }
      ?at :road ?far .
      BIND(?was_left - 1 AS ?left)
      BIND(COALESCE(CONCAT(CONCAT(STR(?was_left), "=", IF(BOUND(?at) && isBlank(?at) || BOUND(?far) && isBlank(?far), "!", REPLACE(REPLACE(REPLACE(CONCAT("urn:sparqal:object ,", IF(BOUND(?at), CONCAT("from=", REPLACE(REPLACE(REPLACE(CONCAT(IF(isIRI(?at), "<", IF(STRLEN(LANG(?at)) > 0, CONCAT("@", LANG(?at)), IF(DATATYPE(?at) = xsd:string, "\"", STR(DATATYPE(?at))))), " ", STR(?at)), "%", "%25"), ",", "%2C"), "=", "%3D"), ","), ""), IF(BOUND(?far), CONCAT("to=", REPLACE(REPLACE(REPLACE(CONCAT(IF(isIRI(?far), "<", IF(STRLEN(LANG(?far)) > 0, CONCAT("@", LANG(?far)), IF(DATATYPE(?far) = xsd:string, "\"", STR(DATATYPE(?far))))), " ", STR(?far)), "%", "%25"), ",", "%2C"), "=", "%3D"), ","), "")), "%", "%25"), ",", "%2C"), "=", "%3D")), ","), ?so_far), "=!,") AS ?text)
      FILTER(?was_left = 1)
      FILTER(sameTerm(?at, ?anchor))
    }
  } ;
#@ watch 7:1 state paths ?anchor ?goal ?length ?at ?left ?text
#@ | SELECT ?anchor ?goal ?length ?at ?left ?text WHERE {
#@ |   GRAPH paths: {
#@ |     ?_row tmp:anchor ?anchor ;
#@ |       tmp:goal ?goal ;
#@ |       tmp:length ?length ;
#@ |       tmp:at ?at ;
#@ |       tmp:left ?left ;
#@ |       tmp:text ?text
#@ |   }
#@ | }
#@ exit-unless 7:1
#@ | ASK { GRAPH paths: { ?_row tmp:left ?left } FILTER(?left > 0) }
#@ end

#@ update 7:1
DROP SILENT GRAPH tmp:distance ;
DROP SILENT GRAPH paths_before: ;
#@ refuse-if 7:1 "a path passes through a blank node, which cannot be an element of an array"
#@ | ASK {
#@ |   GRAPH paths: { ?_row tmp:text ?text }
#@ |   FILTER(CONTAINS(STR(?text), "=!,"))
#@ | }

# 7: PATHS START ?from = :depot END ?to = :north VIA :road
#@ result 7:1 rows ?from ?to ?path
#@ | SELECT (?anchor AS ?from) (?goal AS ?to) (STRDT(CONCAT(",", ?text), <urn:sparqal:array>) AS ?path)
#@ | WHERE {
#@ |   GRAPH paths: { ?_row tmp:anchor ?anchor ; tmp:goal ?goal ; tmp:text ?text }
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:distance ;
#@ | DROP SILENT GRAPH distance_new: ;
#@ | DROP SILENT GRAPH distance_new_before: ;
#@ | DROP SILENT GRAPH paths: ;
#@ | DROP SILENT GRAPH paths_before:
#@ end

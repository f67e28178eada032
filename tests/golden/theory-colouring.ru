#@ sparqal-plan 1
#@ source examples/theory/colouring.rq
#@ target standard
#@ features loop refuse swap watch
#@ scratch colour: colour_before: colours: colours_before: pieces: pieces_before: tmp:
PREFIX : <http://example.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX colour: <urn:sparqal:run:colour>
PREFIX colour_before: <urn:sparqal:run:colour_before>
PREFIX colours: <urn:sparqal:run:colours>
PREFIX colours_before: <urn:sparqal:run:colours_before>
PREFIX pieces: <urn:sparqal:run:pieces>
PREFIX pieces_before: <urn:sparqal:run:pieces_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 9:1
# 9: LET links = (SELECT DISTINCT ?node ?other WHERE { { ?node :link ?other } ...
DROP SILENT GRAPH tmp:links ;
INSERT { GRAPH tmp:links { [] tmp:node ?node ; tmp:other ?other } }
WHERE {
  SELECT DISTINCT ?node ?other
  WHERE { { ?node :link ?other } UNION { ?other :link ?node } }
} ;
# 10: LET colour = (SELECT DISTINCT ?node ("" AS ?colour) WHERE { QVALUES(link ...
DROP SILENT GRAPH colour: ;
INSERT { GRAPH colour: { [] tmp:node ?node ; tmp:colour ?colour } }
WHERE {
  SELECT DISTINCT ?node ("" AS ?colour)
  WHERE { { ?node :link ?other } UNION { ?other :link ?node } }
} ;
# 11: LET colours = (SELECT (1 AS ?colours) WHERE {});
DROP SILENT GRAPH colours: ;
INSERT { GRAPH colours: { tmp:table tmp:colours ?colours } }
WHERE { BIND(1 AS ?colours) } ;

#@ loop 12:1
#@ swap colour: colour_before:
#@ swap colours: colours_before:
#@ update 13:3
  # 13: LET around = (
  DROP SILENT GRAPH tmp:grouped ;
  INSERT {
    GRAPH tmp:grouped { [] tmp:other ?other ; tmp:colour ?colour ; tmp:group ?group }
  }
  WHERE {
    GRAPH tmp:links { ?_row tmp:node ?node_old ; tmp:other ?other }
    GRAPH colour_before: { ?_row_2 tmp:node ?node_old . OPTIONAL { ?_row_2 tmp:colour ?colour } }
    BIND(COALESCE(?other, <urn:sparqal:none>) AS ?group)
  } ;
#@ refuse-if 13:3 "a blank node cannot be an element of `GROUP_CONCAT`, because it has no text"
#@ | ASK {
#@ |   GRAPH tmp:grouped { ?_row tmp:other ?_other . OPTIONAL { ?_row tmp:colour ?colour } }
#@ |   BIND(?colour AS ?item)
#@ |   FILTER(BOUND(?item))
#@ |   FILTER(BOUND(?item) && isBlank(?item))
#@ | }
#@ update 13:3
  # 13: LET around = (
  DROP SILENT GRAPH tmp:rows ;
  INSERT {
    GRAPH tmp:rows { [] tmp:group ?group ; tmp:element ?element ; tmp:key ?key ; tmp:id ?id }
  }
  WHERE {
    SELECT ?group ?element ?key (COALESCE(CONCAT(MD5(CONCAT("", COALESCE(ENCODE_FOR_URI(STR(?group)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?element)), ""), " ", COALESCE(ENCODE_FOR_URI(STR(?key)), ""), " ")), STRUUID()), "") AS ?id)
    WHERE {
      GRAPH tmp:grouped { ?_row tmp:group ?group . OPTIONAL { ?_row tmp:colour ?key } }
      BIND(?key AS ?item)
      BIND(STR(?item) AS ?element)
      FILTER(BOUND(?item))
    }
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
      SELECT ?id ?number WHERE {
        {
          SELECT ?id (1 + SUM(IF(?order < 0 || ?other_id < ?id, 1, 0)) AS ?number)
          WHERE {
            GRAPH tmp:rows {
              ?_row tmp:group ?group_2 ; tmp:id ?id .
              OPTIONAL { ?_row tmp:key ?key_2 }
            }
            BIND(COALESCE(?group_2, <urn:sparqal:none>) AS ?partition)
            BIND(COALESCE(IF(BOUND(?key_2), IF(isBlank(?key_2), 1, IF(isIRI(?key_2), 2, IF(isNumeric(?key_2), IF(?key_2 = ?key_2, 3, 4), IF(DATATYPE(?key_2) = xsd:dateTime, 5, 6)))), 0), 6) AS ?kind)
            BIND(COALESCE(IF(?kind = 3, ?key_2, IF(?kind = 5, IF(REGEX(STR(?key_2), "(Z|[+-]..:..)$"), ?key_2, xsd:dateTime(CONCAT(STR(?key_2), "Z"))), STR(?key_2))), "") AS ?value)
            {
              GRAPH tmp:rows {
                ?_row_2 tmp:group ?group_3 ; tmp:id ?other_id .
                OPTIONAL { ?_row_2 tmp:key ?key }
              }
              BIND(COALESCE(?group_3, <urn:sparqal:none>) AS ?partition)
              BIND(COALESCE(IF(BOUND(?key), IF(isBlank(?key), 1, IF(isIRI(?key), 2, IF(isNumeric(?key), IF(?key = ?key, 3, 4), IF(DATATYPE(?key) = xsd:dateTime, 5, 6)))), 0), 6) AS ?other_kind)
              BIND(COALESCE(IF(?other_kind = 3, ?key, IF(?other_kind = 5, IF(REGEX(STR(?key), "(Z|[+-]..:..)$"), ?key, xsd:dateTime(CONCAT(STR(?key), "Z"))), STR(?key))), "") AS ?other_value)
            }
            BIND(IF(?other_kind < ?kind, -1, IF(?other_kind > ?kind, 1, IF(?other_value < ?value, -1, IF(?other_value > ?value, 1, 0)))) AS ?order)
            FILTER(?order <= 0)
          } GROUP BY ?id
        }
        UNION
        { FILTER(false) }
      } OFFSET 0
    }
    BIND(COALESCE(?number - 1, 0) AS ?index)
    BIND(COALESCE(xsd:integer(FLOOR((?number - 1) / 2)), 0) AS ?pair)
    BIND(COALESCE(CONCAT(IF(?number = 1, "", " "), ?element), "") AS ?text)
  } ;

#@ loop 13:3
#@ swap pieces: pieces_before:
#@ update 13:3
    # 13: LET around = (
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
#@ watch 13:3 state pieces ?group ?index ?pair ?text
#@ | SELECT ?group ?index ?pair ?text WHERE {
#@ |   GRAPH pieces: {
#@ |     ?_row tmp:group ?group ;
#@ |       tmp:index ?index ;
#@ |       tmp:pair ?pair ;
#@ |       tmp:text ?text
#@ |   }
#@ | }
#@ exit-unless 13:3
#@ | ASK { GRAPH pieces: { ?_row tmp:index ?index } FILTER(?index > 0) }
#@ end
#@ update 17:3
  # 17: LET colour = (
  DROP SILENT GRAPH colour: ;
  INSERT { GRAPH colour: { [] tmp:node ?node ; tmp:colour ?colour } }
  WHERE {
    GRAPH colour_before: { ?_row_2 tmp:node ?node . OPTIONAL { ?_row_2 tmp:colour ?colour_old } }
    {
      {
        SELECT DISTINCT ?node ?group
        WHERE { GRAPH tmp:grouped { ?_row tmp:other ?node ; tmp:group ?group } }
      }
      OPTIONAL { GRAPH pieces: { ?_row_3 tmp:group ?group ; tmp:text ?text } }
      BIND(COALESCE(?text, "") AS ?around)
    }
    BIND(MD5(CONCAT(?colour_old, ":", ?around)) AS ?colour)
  } ;
  # 20: LET colours = (SELECT (COUNT(DISTINCT ?colour) AS ?colours) WHERE { QVAL ...
  DROP SILENT GRAPH colours: ;
  INSERT { GRAPH colours: { tmp:table tmp:colours ?colours } }
  WHERE {
    SELECT (COUNT(DISTINCT ?colour) AS ?colours) WHERE {
      GRAPH colour: { ?_row tmp:node ?_node . OPTIONAL { ?_row tmp:colour ?colour } }
    }
  } ;
  # 21: UNTIL (FIXPOINT(colours));
#@ exit-unless 21:3
#@ | ASK {
#@ |   {
#@ |     GRAPH colours: { tmp:table tmp:colours ?colours }
#@ |     FILTER NOT EXISTS { GRAPH colours_before: { tmp:table tmp:colours ?colours } }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     GRAPH colours_before: { tmp:table tmp:colours ?colours }
#@ |     FILTER NOT EXISTS { GRAPH colours: { tmp:table tmp:colours ?colours } }
#@ |   }
#@ | }
#@ end

# 25: SELECT ?node ?class WHERE { QVALUES(colour) QVALUES(names) } ORDER BY ?c ...
#@ result 25:1 rows ?node ?class
#@ | SELECT ?node ?class WHERE {
#@ |   GRAPH colour: { ?_row_2 tmp:node ?node . OPTIONAL { ?_row_2 tmp:colour ?colour } }
#@ |   {
#@ |     SELECT ?colour (MIN(?node) AS ?class) WHERE {
#@ |       GRAPH colour: { ?_row tmp:node ?node . OPTIONAL { ?_row tmp:colour ?colour } }
#@ |     } GROUP BY ?colour
#@ |   }
#@ | } ORDER BY ?class ?node

#@ cleanup
#@ | DROP SILENT GRAPH colour: ;
#@ | DROP SILENT GRAPH colour_before: ;
#@ | DROP SILENT GRAPH colours: ;
#@ | DROP SILENT GRAPH colours_before: ;
#@ | DROP SILENT GRAPH tmp:grouped ;
#@ | DROP SILENT GRAPH tmp:links ;
#@ | DROP SILENT GRAPH pieces: ;
#@ | DROP SILENT GRAPH pieces_before: ;
#@ | DROP SILENT GRAPH tmp:rows
#@ end

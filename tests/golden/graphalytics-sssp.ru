#@ sparqal-plan 1
#@ source examples/graphalytics/sssp.rq
#@ target standard
#@ features branch loop swap watch
#@ setting --param source=<http://example.org/v/1>
#@ scratch distance: distance_before: distance_new: distance_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX distance: <urn:sparqal:run:distance>
PREFIX distance_before: <urn:sparqal:run:distance_before>
PREFIX distance_new: <urn:sparqal:run:distance_new>
PREFIX distance_new_before: <urn:sparqal:run:distance_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 10:1
#@ | ASK {
#@ |   { ?s :to ?o . FILTER(isLiteral(?o)) }
#@ |   UNION
#@ |   { ?s :weight ?o . FILTER(!(isNumeric(?o) && ?o = ?o)) }
#@ | }

#@ update 10:1
# 10: LET distance = (SELECT ($source AS ?v) (0e0 AS ?value) WHERE {});
DROP SILENT GRAPH distance_new: ;
INSERT { GRAPH distance_new: { ?v tmp:value ?value } }
WHERE { BIND(v:1 AS ?v) BIND(0e0 AS ?value) } ;
DROP SILENT GRAPH distance: ;

#@ loop 11:1
#@ swap distance_new: distance_new_before:
#@ update 18:3
  # 18: LET distance = (
  DELETE { GRAPH distance: { ?v tmp:value ?replaced } }
  WHERE {
    GRAPH distance_new_before: { ?v tmp:value ?value }
    GRAPH distance: { ?v tmp:value ?replaced }
  } ;
  INSERT { GRAPH distance: { ?v tmp:value ?value } }
  WHERE { GRAPH distance_new_before: { ?v tmp:value ?value } } ;
  DROP SILENT GRAPH distance_new: ;
  INSERT { GRAPH distance_new: { ?v tmp:value ?value } }
  WHERE {
    {
      SELECT ?v (MIN(?offer) AS ?value) WHERE {
        GRAPH distance_new_before: { ?v_old tmp:value ?value_old_2 }
        ?_any :from ?v_old ; :to ?v ; :weight ?weight .
        BIND(?value_old_2 + ?weight AS ?offer)
      } GROUP BY ?v
    }
    OPTIONAL { GRAPH distance: { ?v tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 22: UNTIL (FIXPOINT(distance));
#@ exit-unless 22:3
#@ | ASK { GRAPH distance_new: { ?_row tmp:value ?_value } }
#@ end

# 23: RETURN(distance);
#@ result 23:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE { GRAPH distance: { ?v tmp:value ?value } }

#@ else

#@ update 10:1
# 10: LET distance = (SELECT ($source AS ?v) (0e0 AS ?value) WHERE {});
DROP SILENT GRAPH distance: ;
INSERT { GRAPH distance: { [] tmp:v ?v ; tmp:value ?value } }
WHERE { BIND(v:1 AS ?v) BIND(0e0 AS ?value) } ;

#@ loop 11:1
#@ swap distance: distance_before:
#@ update 18:3
  # 18: LET distance = (
  DROP SILENT GRAPH distance: ;
  INSERT { GRAPH distance: { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    SELECT ?v (MIN(?value_old) AS ?value) WHERE {
      {
        GRAPH distance_before: { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value_old } }
      }
      UNION
      {
        GRAPH distance_before: { ?_row_2 tmp:v ?v_old . OPTIONAL { ?_row_2 tmp:value ?value_old_2 } }
        ?_any :from ?v_old ; :to ?v ; :weight ?weight .
        BIND(?value_old_2 + ?weight AS ?value_old)
      }
    } GROUP BY ?v
  } ;
  # 22: UNTIL (FIXPOINT(distance));
#@ watch 22:3 state distance ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH distance: { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
#@ | }
#@ exit-unless 22:3
#@ | ASK {
#@ |   SELECT ?v ?value WHERE {
#@ |     {
#@ |       GRAPH distance: { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
#@ |       BIND(1 AS ?side)
#@ |     }
#@ |     UNION
#@ |     {
#@ |       GRAPH distance_before: { ?_row_2 tmp:v ?v . OPTIONAL { ?_row_2 tmp:value ?value } }
#@ |       BIND(2 AS ?side)
#@ |     }
#@ |   } GROUP BY ?v ?value HAVING (MIN(?side) = MAX(?side))
#@ | }
#@ end

# 23: RETURN(distance);
#@ result 23:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH distance: { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
#@ | }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH distance: ;
#@ | DROP SILENT GRAPH distance_before: ;
#@ | DROP SILENT GRAPH distance_new: ;
#@ | DROP SILENT GRAPH distance_new_before:
#@ end

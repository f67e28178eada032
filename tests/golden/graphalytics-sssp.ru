#@ sparqal-plan 1
#@ source examples/graphalytics/sssp.rq
#@ target standard
#@ features branch loop swap watch
#@ setting --param source=<http://example.org/v/1>
#@ scratch distance_new: distance_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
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
DROP SILENT GRAPH tmp:distance ;

#@ loop 11:1
#@ swap distance_new: distance_new_before:
#@ update 18:3
  # 18: LET distance = (
  DELETE { GRAPH tmp:distance { ?v tmp:value ?replaced } }
  WHERE {
    GRAPH distance_new_before: { ?v tmp:value ?value }
    GRAPH tmp:distance { ?v tmp:value ?replaced }
  } ;
  INSERT { GRAPH tmp:distance { ?v tmp:value ?value } }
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
    OPTIONAL { GRAPH tmp:distance { ?v tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 22: UNTIL (FIXPOINT(distance));
#@ exit-unless 22:3
#@ | ASK { GRAPH distance_new: { ?_row tmp:value ?_value } }
#@ end

# 23: RETURN(distance);
#@ result 23:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE { GRAPH tmp:distance { ?v tmp:value ?value } }

#@ else

#@ update 10:1
# 10: LET distance = (SELECT ($source AS ?v) (0e0 AS ?value) WHERE {});
DROP SILENT GRAPH tmp:distance ;
INSERT { GRAPH tmp:distance { [] tmp:v ?v ; tmp:value ?value } }
WHERE { BIND(v:1 AS ?v) BIND(0e0 AS ?value) } ;
# 11: DO (
DROP SILENT GRAPH tmp:first_round ;
INSERT { GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table } }
WHERE {} ;
# 18: LET distance = (
DROP SILENT GRAPH tmp:distance_changed ;

#@ loop 11:1
#@ update 18:3
  # 18: LET distance = (
  DROP SILENT GRAPH tmp:distance_check ;
  INSERT { GRAPH tmp:distance_check { [] tmp:v ?v } }
  WHERE {
    SELECT DISTINCT ?v WHERE {
      { GRAPH tmp:distance_changed { ?_row tmp:v ?v } }
      UNION
      {
        GRAPH tmp:distance_changed { ?_row_2 tmp:v ?v_old }
        ?_any :from ?v_old ; :to ?v
      }
      UNION
      {
        GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table }
        GRAPH tmp:distance { ?_row_3 tmp:v ?v }
      }
      UNION
      { GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table } ?_any :to ?v }
    }
  } ;
  DROP SILENT GRAPH tmp:distance_now ;
  INSERT { GRAPH tmp:distance_now { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    SELECT ?v (MIN(?value_old) AS ?value) WHERE {
      {
        GRAPH tmp:distance_check { ?_row tmp:v ?v }
        GRAPH tmp:distance { ?_row_2 tmp:v ?v . OPTIONAL { ?_row_2 tmp:value ?value_old } }
      }
      UNION
      {
        GRAPH tmp:distance_check { ?_row_3 tmp:v ?v }
        ?_any :to ?v ; :from ?v_old .
        GRAPH tmp:distance { ?_row_4 tmp:v ?v_old . OPTIONAL { ?_row_4 tmp:value ?value_old_2 } }
        ?_any :weight ?weight .
        BIND(?value_old_2 + ?weight AS ?value_old)
      }
    } GROUP BY ?v
  } ;
#@ update 18:3
  # 18: LET distance = (
  DROP SILENT GRAPH tmp:distance_changed ;
  INSERT { GRAPH tmp:distance_changed { [] tmp:v ?v } }
  WHERE {
    SELECT DISTINCT ?v WHERE {
      {
        GRAPH tmp:distance_now { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
        BIND(1 AS ?side)
      }
      UNION
      {
        GRAPH tmp:distance_check { ?_row_2 tmp:v ?v }
        GRAPH tmp:distance { ?_row_3 tmp:v ?v . OPTIONAL { ?_row_3 tmp:value ?value } }
        BIND(-1 AS ?side)
      }
    } GROUP BY ?v ?value HAVING (SUM(?side) != 0)
  } ;
#@ update 18:3
  # 18: LET distance = (
  DELETE { GRAPH tmp:distance { ?_row tmp:v ?v ; tmp:value ?replaced } }
  WHERE {
    GRAPH tmp:distance_changed { ?_row_2 tmp:v ?v }
    GRAPH tmp:distance { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?replaced } }
  } ;
#@ update 18:3 once
  # 18: LET distance = (
  INSERT { GRAPH tmp:distance { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    GRAPH tmp:distance_changed { ?_row tmp:v ?v }
    GRAPH tmp:distance_now { ?_row_2 tmp:v ?v . OPTIONAL { ?_row_2 tmp:value ?value } }
  } ;
#@ update 11:1
  # 11: DO (
  DROP SILENT GRAPH tmp:first_round ;
  # 22: UNTIL (FIXPOINT(distance));
#@ watch 22:3 state distance ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH tmp:distance { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
#@ | }
#@ watch 22:3 state distance_changed ?v
#@ | SELECT ?v WHERE { GRAPH tmp:distance_changed { ?_row tmp:v ?v } }
#@ watch 22:3 state first_round
#@ | SELECT (0 AS ?sparqal_none1)
#@ | WHERE { GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table } }
#@ exit-unless 22:3
#@ | ASK { GRAPH tmp:distance_changed { ?_row tmp:v ?_v } }
#@ end

# 23: RETURN(distance);
#@ result 23:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE {
#@ |   GRAPH tmp:distance { ?_row tmp:v ?v . OPTIONAL { ?_row tmp:value ?value } }
#@ | }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:distance ;
#@ | DROP SILENT GRAPH tmp:distance_changed ;
#@ | DROP SILENT GRAPH tmp:distance_check ;
#@ | DROP SILENT GRAPH distance_new: ;
#@ | DROP SILENT GRAPH distance_new_before: ;
#@ | DROP SILENT GRAPH tmp:distance_now ;
#@ | DROP SILENT GRAPH tmp:first_round
#@ end

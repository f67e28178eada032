#@ sparqal-plan 1
#@ source examples/graphalytics/wcc.rq
#@ target standard
#@ features branch loop swap watch
#@ scratch label_new: label_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX label_new: <urn:sparqal:run:label_new>
PREFIX label_new_before: <urn:sparqal:run:label_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 9:1
#@ | ASK {
#@ |   { ?s :edge ?o . FILTER(isLiteral(?o)) }
#@ |   UNION
#@ |   {
#@ |     {
#@ |       SELECT ?o WHERE { ?s :id ?o . FILTER(!(isNumeric(?o) && ?o = ?o)) }
#@ |       LIMIT 1
#@ |     }
#@ |     {
#@ |       SELECT ?o2
#@ |       WHERE { ?s2 :id ?o2 . FILTER(!(isLiteral(?o2) && DATATYPE(?o2) = xsd:string)) }
#@ |       LIMIT 1
#@ |     }
#@ |   }
#@ | }

#@ update 9:1
# 9: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH label_new: ;
INSERT { GRAPH label_new: { ?v tmp:value ?value } }
WHERE {
  SELECT ?v (MIN(?offer) AS ?value) WHERE { ?v a :Vertex ; :id ?offer }
  GROUP BY ?v
} ;
DROP SILENT GRAPH tmp:label ;

#@ loop 10:1
#@ swap label_new: label_new_before:
#@ update 12:3
  # 12: LET label = (
  DELETE { GRAPH tmp:label { ?v tmp:value ?replaced } }
  WHERE {
    GRAPH label_new_before: { ?v tmp:value ?value }
    GRAPH tmp:label { ?v tmp:value ?replaced }
  } ;
  INSERT { GRAPH tmp:label { ?v tmp:value ?value } }
  WHERE { GRAPH label_new_before: { ?v tmp:value ?value } } ;
  DROP SILENT GRAPH label_new: ;
  INSERT { GRAPH label_new: { ?v tmp:value ?value } }
  WHERE {
    {
      SELECT ?v (MIN(?offer) AS ?value) WHERE {
        GRAPH label_new_before: { ?v_old tmp:value ?offer }
        { ?v_old :edge ?v } UNION { ?v :edge ?v_old }
      } GROUP BY ?v
    }
    OPTIONAL { GRAPH tmp:label { ?v tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 16: UNTIL (FIXPOINT(label));
#@ exit-unless 16:3
#@ | ASK { GRAPH label_new: { ?_row tmp:value ?_value } }
#@ end

# 17: RETURN(label);
#@ result 17:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE { GRAPH tmp:label { ?v tmp:value ?value } }

#@ else

#@ update 9:1
# 9: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH tmp:label ;
INSERT { GRAPH tmp:label { [] tmp:v ?v ; tmp:value ?value } }
WHERE { ?v a :Vertex ; :id ?value } ;
# 10: DO (
DROP SILENT GRAPH tmp:first_round ;
INSERT { GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table } }
WHERE {} ;
# 12: LET label = (
DROP SILENT GRAPH tmp:label_changed ;

#@ loop 10:1
#@ update 12:3
  # 12: LET label = (
  DROP SILENT GRAPH tmp:label_check ;
  INSERT { GRAPH tmp:label_check { [] tmp:v ?v } }
  WHERE {
    SELECT DISTINCT ?v WHERE {
      { GRAPH tmp:label_changed { ?_row tmp:v ?v } }
      UNION
      { GRAPH tmp:label_changed { ?_row_2 tmp:v ?v_old } ?v_old :edge ?v }
      UNION
      { GRAPH tmp:label_changed { ?_row_3 tmp:v ?v_old } ?v :edge ?v_old }
      UNION
      {
        GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table }
        GRAPH tmp:label { ?_row_4 tmp:v ?v }
      }
      UNION
      {
        GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table }
        ?v_old :edge ?v
      }
      UNION
      {
        GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table }
        ?v :edge ?v_old
      }
    }
  } ;
  DROP SILENT GRAPH tmp:label_now ;
  INSERT { GRAPH tmp:label_now { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    SELECT ?v (MIN(?value_old) AS ?value) WHERE {
      {
        GRAPH tmp:label_check { ?_row tmp:v ?v }
        GRAPH tmp:label { ?_row_2 tmp:v ?v ; tmp:value ?value_old }
      }
      UNION
      {
        GRAPH tmp:label_check { ?_row_3 tmp:v ?v }
        { ?v_old :edge ?v } UNION { ?v :edge ?v_old }
        GRAPH tmp:label { ?_row_4 tmp:v ?v_old ; tmp:value ?value_old }
      }
    } GROUP BY ?v
  } ;
#@ update 12:3
  # 12: LET label = (
  DROP SILENT GRAPH tmp:label_changed ;
  INSERT { GRAPH tmp:label_changed { [] tmp:v ?v } }
  WHERE {
    SELECT DISTINCT ?v WHERE {
      {
        GRAPH tmp:label_now { ?_row tmp:v ?v ; tmp:value ?value }
        BIND(1 AS ?side)
      }
      UNION
      {
        GRAPH tmp:label_check { ?_row_2 tmp:v ?v }
        GRAPH tmp:label { ?_row_3 tmp:v ?v ; tmp:value ?value }
        BIND(-1 AS ?side)
      }
    } GROUP BY ?v ?value HAVING (SUM(?side) != 0)
  } ;
#@ update 12:3
  # 12: LET label = (
  DELETE { GRAPH tmp:label { ?_row tmp:v ?v ; tmp:value ?replaced } }
  WHERE {
    GRAPH tmp:label_changed { ?_row_2 tmp:v ?v }
    GRAPH tmp:label { ?_row tmp:v ?v ; tmp:value ?replaced }
  } ;
#@ update 12:3 once
  # 12: LET label = (
  INSERT { GRAPH tmp:label { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    GRAPH tmp:label_changed { ?_row tmp:v ?v }
    GRAPH tmp:label_now { ?_row_2 tmp:v ?v ; tmp:value ?value }
  } ;
#@ update 10:1
  # 10: DO (
  DROP SILENT GRAPH tmp:first_round ;
  # 16: UNTIL (FIXPOINT(label));
#@ watch 16:3 state first_round
#@ | SELECT (0 AS ?sparqal_none1)
#@ | WHERE { GRAPH tmp:first_round { tmp:table tmp:row-of tmp:table } }
#@ watch 16:3 state label ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH tmp:label { ?_row tmp:v ?v ; tmp:value ?value } }
#@ watch 16:3 state label_changed ?v
#@ | SELECT ?v WHERE { GRAPH tmp:label_changed { ?_row tmp:v ?v } }
#@ exit-unless 16:3
#@ | ASK { GRAPH tmp:label_changed { ?_row tmp:v ?_v } }
#@ end

# 17: RETURN(label);
#@ result 17:1 rows ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH tmp:label { ?_row tmp:v ?v ; tmp:value ?value } }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:first_round ;
#@ | DROP SILENT GRAPH tmp:label ;
#@ | DROP SILENT GRAPH tmp:label_changed ;
#@ | DROP SILENT GRAPH tmp:label_check ;
#@ | DROP SILENT GRAPH label_new: ;
#@ | DROP SILENT GRAPH label_new_before: ;
#@ | DROP SILENT GRAPH tmp:label_now
#@ end

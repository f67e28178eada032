#@ sparqal-plan 1
#@ source examples/graphalytics/wcc.rq
#@ target standard
#@ features branch loop swap watch
#@ scratch label: label_before: label_new: label_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX label: <urn:sparqal:run:label>
PREFIX label_before: <urn:sparqal:run:label_before>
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
#@ |   { ?s :id ?o . FILTER(!(isNumeric(?o) && ?o = ?o)) }
#@ | }

#@ update 9:1
# 9: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH label_new: ;
INSERT { GRAPH label_new: { ?v tmp:value ?value } }
WHERE {
  SELECT ?v (MIN(?offer) AS ?value) WHERE { ?v a :Vertex ; :id ?offer }
  GROUP BY ?v
} ;
DROP SILENT GRAPH label: ;

#@ loop 10:1
#@ swap label_new: label_new_before:
#@ update 12:3
  # 12: LET label = (
  DELETE { GRAPH label: { ?v tmp:value ?replaced } }
  WHERE {
    GRAPH label_new_before: { ?v tmp:value ?value }
    GRAPH label: { ?v tmp:value ?replaced }
  } ;
  INSERT { GRAPH label: { ?v tmp:value ?value } }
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
    OPTIONAL { GRAPH label: { ?v tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 16: UNTIL (FIXPOINT(label));
#@ exit-unless 16:3
#@ | ASK { GRAPH label_new: { ?_row tmp:value ?_value } }
#@ end

# 17: RETURN(label);
#@ result 17:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE { GRAPH label: { ?v tmp:value ?value } }

#@ else

#@ update 9:1
# 9: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH label: ;
INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
WHERE { ?v a :Vertex ; :id ?value } ;

#@ loop 10:1
#@ swap label: label_before:
#@ update 12:3
  # 12: LET label = (
  DROP SILENT GRAPH label: ;
  INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    SELECT ?v (MIN(?value_old) AS ?value) WHERE {
      { GRAPH label_before: { ?_row tmp:v ?v ; tmp:value ?value_old } }
      UNION
      {
        GRAPH label_before: { ?_row_2 tmp:v ?v_old ; tmp:value ?value_old }
        { ?v_old :edge ?v } UNION { ?v :edge ?v_old }
      }
    } GROUP BY ?v
  } ;
  # 16: UNTIL (FIXPOINT(label));
#@ watch 16:3 state label ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH label: { ?_row tmp:v ?v ; tmp:value ?value } }
#@ exit-unless 16:3
#@ | ASK {
#@ |   {
#@ |     GRAPH label: { ?_row_3 tmp:v ?v ; tmp:value ?value }
#@ |     FILTER NOT EXISTS { GRAPH label_before: { ?_row tmp:v ?v ; tmp:value ?value } }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     GRAPH label_before: { ?_row_4 tmp:v ?v ; tmp:value ?value }
#@ |     FILTER NOT EXISTS { GRAPH label: { ?_row_2 tmp:v ?v ; tmp:value ?value } }
#@ |   }
#@ | }
#@ end

# 17: RETURN(label);
#@ result 17:1 rows ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH label: { ?_row tmp:v ?v ; tmp:value ?value } }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH label: ;
#@ | DROP SILENT GRAPH label_before: ;
#@ | DROP SILENT GRAPH label_new: ;
#@ | DROP SILENT GRAPH label_new_before:
#@ end

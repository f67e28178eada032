#@ sparqal-plan 1
#@ source examples/graphalytics/cdlp.rq
#@ target standard
#@ features branch loop swap
#@ setting --param rounds=10
#@ scratch label: label_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX label: <urn:sparqal:run:label>
PREFIX label_before: <urn:sparqal:run:label_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 12:1
#@ | ASK { ?s :edge ?o . FILTER(isLiteral(?o)) }

#@ update 12:1
# 12: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH label: ;
INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
WHERE { ?v a :Vertex ; :id ?value } ;

#@ loop 13:1 10
#@ swap label: label_before:
#@ update 20:3
  # 20: LET winner = (
  DROP SILENT GRAPH tmp:winner ;
  INSERT { GRAPH tmp:winner { ?v tmp:winner ?winner } }
  WHERE {
    SELECT ?v (MIN(?choice) AS ?winner) WHERE {
      {
        SELECT ?v (MAX(?votes_old) AS ?votes) WHERE {
          SELECT (?other_2 AS ?v) (?value_2 AS ?choice_2) (COUNT(*) AS ?votes_old)
          WHERE {
            GRAPH label_before: { ?_row tmp:v ?v_old_2 ; tmp:value ?value_2 }
            { ?v_old_2 :edge ?other_2 } UNION { ?other_2 :edge ?v_old_2 }
          } GROUP BY ?other_2 ?value_2
        } GROUP BY ?v
      }
      {
        SELECT (?other AS ?v) (?value AS ?choice) (COUNT(*) AS ?votes) WHERE {
          GRAPH label_before: { ?_row_2 tmp:v ?v_old ; tmp:value ?value }
          { ?v_old :edge ?other } UNION { ?other :edge ?v_old }
        } GROUP BY ?other ?value
      }
    } GROUP BY ?v
  } ;
  # 23: LET label = (
  DROP SILENT GRAPH label: ;
  INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    GRAPH label_before: { ?_row tmp:v ?v ; tmp:value ?value_old }
    OPTIONAL { GRAPH tmp:winner { ?v tmp:winner ?winner } }
    BIND(COALESCE(?winner, ?value_old) AS ?value)
  } ;
#@ end

# 29: RETURN(label);
#@ result 29:1 rows ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH label: { ?_row tmp:v ?v ; tmp:value ?value } }

#@ else

#@ update 12:1
# 12: LET label = (SELECT ?v ?value WHERE { ?v a :Vertex ; :id ?value });
DROP SILENT GRAPH label: ;
INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
WHERE { ?v a :Vertex ; :id ?value } ;

#@ loop 13:1 10
#@ swap label: label_before:
#@ update 20:3
  # 20: LET winner = (
  DROP SILENT GRAPH tmp:winner ;
  INSERT { GRAPH tmp:winner { [] tmp:v ?v ; tmp:winner ?winner } }
  WHERE {
    SELECT ?v (MIN(?choice) AS ?winner) WHERE {
      {
        SELECT ?v (MAX(?votes_old) AS ?votes) WHERE {
          SELECT (?other_2 AS ?v) (?value_2 AS ?choice_2) (COUNT(*) AS ?votes_old)
          WHERE {
            GRAPH label_before: { ?_row tmp:v ?v_old_2 ; tmp:value ?value_2 }
            { ?v_old_2 :edge ?other_2 } UNION { ?other_2 :edge ?v_old_2 }
          } GROUP BY ?other_2 ?value_2
        } GROUP BY ?v
      }
      {
        SELECT (?other AS ?v) (?value AS ?choice) (COUNT(*) AS ?votes) WHERE {
          GRAPH label_before: { ?_row_2 tmp:v ?v_old ; tmp:value ?value }
          { ?v_old :edge ?other } UNION { ?other :edge ?v_old }
        } GROUP BY ?other ?value
      }
    } GROUP BY ?v
  } ;
  # 23: LET label = (
  DROP SILENT GRAPH label: ;
  INSERT { GRAPH label: { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    GRAPH label_before: { ?_row tmp:v ?v ; tmp:value ?value_old }
    OPTIONAL { GRAPH tmp:winner { ?_row_2 tmp:v ?v ; tmp:winner ?winner } }
    BIND(COALESCE(?winner, ?value_old) AS ?value)
  } ;
#@ end

# 29: RETURN(label);
#@ result 29:1 rows ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH label: { ?_row tmp:v ?v ; tmp:value ?value } }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH label: ;
#@ | DROP SILENT GRAPH label_before: ;
#@ | DROP SILENT GRAPH tmp:winner
#@ end

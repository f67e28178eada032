#@ sparqal-plan 1
#@ source examples/graphalytics/bfs.rq
#@ target standard
#@ features branch loop swap
#@ setting --param source=<http://example.org/v/1>
#@ scratch depth_new: depth_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX v: <http://example.org/v/>
PREFIX depth_new: <urn:sparqal:run:depth_new>
PREFIX depth_new_before: <urn:sparqal:run:depth_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 11:1
#@ | ASK { ?s :edge ?o . FILTER(isLiteral(?o)) }

#@ update 11:1
# 11: LET depth = (SELECT ($source AS ?v) (0 AS ?value) WHERE {});
DROP SILENT GRAPH depth_new: ;
INSERT { GRAPH depth_new: { ?v tmp:value ?value } }
WHERE { BIND(v:1 AS ?v) BIND(0 AS ?value) } ;
DROP SILENT GRAPH tmp:depth ;

#@ loop 12:1
#@ swap depth_new: depth_new_before:
#@ update 16:3
  # 16: LET depth = (
  DELETE { GRAPH tmp:depth { ?v tmp:value ?replaced } }
  WHERE {
    GRAPH depth_new_before: { ?v tmp:value ?value }
    GRAPH tmp:depth { ?v tmp:value ?replaced }
  } ;
  INSERT { GRAPH tmp:depth { ?v tmp:value ?value } }
  WHERE { GRAPH depth_new_before: { ?v tmp:value ?value } } ;
  DROP SILENT GRAPH depth_new: ;
  INSERT { GRAPH depth_new: { ?v tmp:value ?value } }
  WHERE {
    {
      SELECT ?v (MIN(?offer) AS ?value) WHERE {
        GRAPH depth_new_before: { ?v_old tmp:value ?value_old_2 }
        ?v_old :edge ?v .
        BIND(?value_old_2 + 1 AS ?offer)
      } GROUP BY ?v
    }
    OPTIONAL { GRAPH tmp:depth { ?v tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 20: UNTIL (FIXPOINT(depth));
#@ exit-unless 20:3
#@ | ASK { GRAPH depth_new: { ?_row tmp:value ?_value } }
#@ end

# 21: RETURN(depth);
#@ result 21:1 rows ?v ?value
#@ | SELECT ?v ?value WHERE { GRAPH tmp:depth { ?v tmp:value ?value } }

#@ else

#@ update 11:1
# 11: LET depth = (SELECT ($source AS ?v) (0 AS ?value) WHERE {});
DROP SILENT GRAPH depth_new: ;
INSERT { GRAPH depth_new: { [] tmp:v ?v ; tmp:value ?value } }
WHERE { BIND(v:1 AS ?v) BIND(0 AS ?value) } ;
DROP SILENT GRAPH tmp:depth ;

#@ loop 12:1
#@ swap depth_new: depth_new_before:
#@ update 16:3
  # 16: LET depth = (
  DELETE { GRAPH tmp:depth { ?_row tmp:v ?v ; tmp:value ?replaced } }
  WHERE {
    GRAPH depth_new_before: { ?_row_2 tmp:v ?v ; tmp:value ?value }
    GRAPH tmp:depth { ?_row tmp:v ?v ; tmp:value ?replaced }
  } ;
  INSERT { GRAPH tmp:depth { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    GRAPH depth_new_before: { ?_row_2 tmp:v ?v ; tmp:value ?value }
    FILTER NOT EXISTS { GRAPH tmp:depth { ?_row tmp:v ?v ; tmp:value ?value } }
  } ;
  DROP SILENT GRAPH depth_new: ;
  INSERT { GRAPH depth_new: { [] tmp:v ?v ; tmp:value ?value } }
  WHERE {
    {
      SELECT ?v (MIN(?offer) AS ?value) WHERE {
        GRAPH depth_new_before: { ?_row tmp:v ?v_old ; tmp:value ?value_old_2 }
        ?v_old :edge ?v .
        BIND(?value_old_2 + 1 AS ?offer)
      } GROUP BY ?v
    }
    OPTIONAL { GRAPH tmp:depth { ?_row_2 tmp:v ?v ; tmp:value ?so_far } }
    FILTER(!BOUND(?so_far) || ?value < ?so_far)
  } ;
  # 20: UNTIL (FIXPOINT(depth));
#@ exit-unless 20:3
#@ | ASK { GRAPH depth_new: { ?_row tmp:v ?_v } }
#@ end

# 21: RETURN(depth);
#@ result 21:1 rows ?v ?value
#@ | SELECT ?v ?value
#@ | WHERE { GRAPH tmp:depth { ?_row tmp:v ?v ; tmp:value ?value } }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:depth ;
#@ | DROP SILENT GRAPH depth_new: ;
#@ | DROP SILENT GRAPH depth_new_before:
#@ end

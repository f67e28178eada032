#@ sparqal-plan 1
#@ source examples/recursion/revisions.rq
#@ target standard
#@ features loop swap
#@ scratch chains_new: chains_new_before: tmp:
PREFIX : <http://example.org/>
PREFIX chains_new: <urn:sparqal:run:chains_new>
PREFIX chains_new_before: <urn:sparqal:run:chains_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 8:1
# 8: WITH RECURSIVE :chains AS {
DROP SILENT GRAPH chains_new: ;
INSERT {
  GRAPH chains_new: { [] tmp:subject ?subject ; tmp:predicate ?predicate ; tmp:object ?object }
}
WHERE {
  SELECT DISTINCT ?subject ?predicate ?object WHERE {
    ?subject :revisionOf ?object ; :editedBy ?predicate .
    FILTER(isIRI(?predicate))
  }
} ;
DROP SILENT GRAPH tmp:chains ;

#@ loop 8:1
#@ swap chains_new: chains_new_before:
#@ update 8:1
  # 8: WITH RECURSIVE :chains AS {
  INSERT {
    GRAPH tmp:chains { [] tmp:subject ?subject ; tmp:predicate ?predicate ; tmp:object ?object }
  }
  WHERE {
    GRAPH chains_new_before: {
      ?_row_2 tmp:subject ?subject ;
        tmp:predicate ?predicate ;
        tmp:object ?object
    }
    FILTER NOT EXISTS {
      GRAPH tmp:chains {
        ?_row tmp:subject ?subject ;
          tmp:predicate ?predicate ;
          tmp:object ?object
      }
    }
  } ;
  DROP SILENT GRAPH chains_new: ;
  INSERT {
    GRAPH chains_new: { [] tmp:subject ?subject ; tmp:predicate ?predicate ; tmp:object ?object }
  }
  WHERE {
    {
      SELECT DISTINCT ?subject ?predicate ?object WHERE {
        {
          GRAPH chains_new_before: {
            ?_row_2 tmp:subject ?subject ;
              tmp:predicate ?predicate ;
              tmp:object ?between
          }
          GRAPH tmp:chains {
            ?_row_3 tmp:subject ?between ;
              tmp:predicate ?predicate ;
              tmp:object ?object
          }
        }
        UNION
        {
          GRAPH chains_new_before: {
            ?_row_4 tmp:subject ?between ;
              tmp:predicate ?predicate ;
              tmp:object ?object
          }
          GRAPH tmp:chains {
            ?_row_5 tmp:subject ?subject ;
              tmp:predicate ?predicate ;
              tmp:object ?between
          }
        }
      }
    }
    FILTER NOT EXISTS {
      GRAPH tmp:chains {
        ?_row tmp:subject ?subject ;
          tmp:predicate ?predicate ;
          tmp:object ?object
      }
    }
  } ;
#@ exit-unless 8:1
#@ | ASK { GRAPH chains_new: { ?_row tmp:subject ?_subject } }
#@ end

# 16: SELECT ?editor ?later ?earlier FROM :chains WHERE { ?later ?editor ?earl ...
#@ result 16:1 rows ?editor ?later ?earlier
#@ | SELECT ?editor ?later ?earlier WHERE {
#@ |   GRAPH tmp:chains { ?_row tmp:subject ?later ; tmp:predicate ?editor ; tmp:object ?earlier }
#@ | }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:chains ;
#@ | DROP SILENT GRAPH chains_new: ;
#@ | DROP SILENT GRAPH chains_new_before:
#@ end

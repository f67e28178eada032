#@ sparqal-plan 1
#@ source examples/theory/turing.rq
#@ target standard
#@ features loop swap watch
#@ scratch tape: tape_before: tmp:
PREFIX : <http://example.org/>
PREFIX tape: <urn:sparqal:run:tape>
PREFIX tape_before: <urn:sparqal:run:tape_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 6:1
# 6: LET tape = (SELECT ?cell ?symbol WHERE { [] :cell ?cell ; :holds ?symbol ...
DROP SILENT GRAPH tape: ;
INSERT { GRAPH tape: { [] tmp:cell ?cell ; tmp:symbol ?symbol } }
WHERE { ?_any :cell ?cell ; :holds ?symbol } ;
# 7: LET head = (SELECT ?state (0 AS ?cell) WHERE { :machine :startsIn ?state ...
DROP SILENT GRAPH tmp:head ;
INSERT { GRAPH tmp:head { [] tmp:state ?state ; tmp:cell ?cell } }
WHERE { :machine :startsIn ?state . BIND(0 AS ?cell) } ;

#@ loop 8:1
#@ swap tape: tape_before:
#@ update 10:3
  # 10: LET step = (
  DROP SILENT GRAPH tmp:step ;
  INSERT {
    GRAPH tmp:step { [] tmp:cell ?cell ; tmp:write ?write ; tmp:move ?move ; tmp:next ?next }
  }
  WHERE {
    GRAPH tmp:head { ?_row tmp:state ?state . OPTIONAL { ?_row tmp:cell ?cell } }
    OPTIONAL {
      GRAPH tape_before: { ?_row_2 tmp:symbol ?symbol . OPTIONAL { ?_row_2 tmp:cell ?cell } }
    }
    BIND(COALESCE(?symbol, "_") AS ?read)
    ?_any :state ?state ;
      :read ?read ;
      :write ?write ;
      :move ?move ;
      :next ?next
  } ;
  # 19: LET tape += (SELECT * WHERE { QVALUES(step, ?cell, ?write AS ?symbol) }) ...
  DROP SILENT GRAPH tape: ;
  INSERT { GRAPH tape: { [] tmp:cell ?cell ; tmp:symbol ?symbol } }
  WHERE {
    {
      GRAPH tape_before: { ?_row tmp:symbol ?symbol . OPTIONAL { ?_row tmp:cell ?cell } }
      MINUS {
        GRAPH tmp:step { ?_row_2 tmp:write ?_write . OPTIONAL { ?_row_2 tmp:cell ?cell } }
      }
    }
    UNION
    {
      GRAPH tmp:step { ?_row_3 tmp:write ?symbol . OPTIONAL { ?_row_3 tmp:cell ?cell } }
    }
  } ;
#@ update 20:3
  # 20: LET head = (SELECT (?next AS ?state) (?cell + ?move AS ?cell) WHERE { QV ...
  DROP SILENT GRAPH tmp:head ;
  INSERT { GRAPH tmp:head { [] tmp:state ?state ; tmp:cell ?cell } }
  WHERE {
    GRAPH tmp:step {
      ?_row tmp:move ?move ; tmp:next ?next .
      OPTIONAL { ?_row tmp:cell ?cell_old }
    }
    BIND(?next AS ?state)
    BIND(?cell_old + ?move AS ?cell)
  } ;
  # 21: UNTIL (EMPTY(head));  # No rule applied, so the machine has halted.
#@ watch 21:3 state head ?state ?cell
#@ | SELECT ?state ?cell WHERE {
#@ |   GRAPH tmp:head { ?_row tmp:state ?state . OPTIONAL { ?_row tmp:cell ?cell } }
#@ | }
#@ watch 21:3 state tape ?cell ?symbol
#@ | SELECT ?cell ?symbol WHERE {
#@ |   GRAPH tape: { ?_row tmp:symbol ?symbol . OPTIONAL { ?_row tmp:cell ?cell } }
#@ | }
#@ exit-unless 21:3
#@ | ASK { GRAPH tmp:head { ?_row tmp:state ?_state } }
#@ end

# 22: SELECT ?cell ?symbol WHERE { QVALUES(tape) FILTER(?symbol != "_") } ORDE ...
#@ result 22:1 rows ?cell ?symbol
#@ | SELECT ?cell ?symbol WHERE {
#@ |   GRAPH tape: { ?_row tmp:symbol ?symbol . OPTIONAL { ?_row tmp:cell ?cell } }
#@ |   FILTER(?symbol != "_")
#@ | } ORDER BY ?cell

#@ cleanup
#@ | DROP SILENT GRAPH tmp:head ;
#@ | DROP SILENT GRAPH tmp:step ;
#@ | DROP SILENT GRAPH tape: ;
#@ | DROP SILENT GRAPH tape_before:
#@ end

#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target standard
#@ features loop watch
#@ setting -O 0
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
#@ scratch tmp:
PREFIX : <http://example.org/metro/>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH tmp:reached ;
INSERT { GRAPH tmp:reached { [] tmp:station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;

#@ loop 12:1
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH tmp:reached_before ;
  INSERT { GRAPH tmp:reached_before { [] tmp:station ?station } }
  WHERE { GRAPH tmp:reached { ?_row tmp:station ?station } } ;
  # 13: LET neighbours = (
  DROP SILENT GRAPH tmp:neighbours ;
  INSERT { GRAPH tmp:neighbours { [] tmp:station ?station } }
  WHERE {
    ?station_old :next ?next .
    MINUS { ?next :line :Red }
    GRAPH tmp:reached_before { ?_row tmp:station ?station_old }
    BIND(?next AS ?station)
  } ;
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH tmp:reached ;
  INSERT { GRAPH tmp:reached { [] tmp:station ?station } }
  WHERE {
    SELECT DISTINCT ?station WHERE {
      { GRAPH tmp:reached_before { ?_row tmp:station ?station } }
      UNION
      { GRAPH tmp:neighbours { ?_row_2 tmp:station ?station } }
    }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ watch 24:3 state reached ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?_row tmp:station ?station } }
#@ exit-unless 24:3
#@ | ASK {
#@ |   {
#@ |     GRAPH tmp:reached { ?_row_3 tmp:station ?station }
#@ |     FILTER NOT EXISTS { GRAPH tmp:reached_before { ?_row tmp:station ?station } }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     GRAPH tmp:reached_before { ?_row_4 tmp:station ?station }
#@ |     FILTER NOT EXISTS { GRAPH tmp:reached { ?_row_2 tmp:station ?station } }
#@ |   }
#@ | }
#@ end

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?_row tmp:station ?station } }
#@ | ORDER BY ?station

#@ cleanup
#@ | DROP SILENT GRAPH tmp:neighbours ;
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH tmp:reached_before
#@ end

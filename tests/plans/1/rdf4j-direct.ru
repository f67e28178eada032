#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target rdf4j
#@ features loop watch
#@ setting -O 0
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
#@ scratch tmp:
PREFIX : <http://example.org/metro/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH tmp:reached ;
INSERT { GRAPH tmp:reached { [] tmp:reached.station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;

#@ loop 12:1
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH tmp:reached_before ;
  INSERT { GRAPH tmp:reached_before { [] tmp:reached_before.station ?station } }
  WHERE { GRAPH tmp:reached { ?_row tmp:reached.station ?station } } ;
  # 13: LET neighbours = (
  DROP SILENT GRAPH tmp:neighbours ;
  INSERT { GRAPH tmp:neighbours { [] tmp:neighbours.station ?station } }
  WHERE {
    ?station_old :next ?next .
    FILTER NOT EXISTS { ?next :line :Red }
    GRAPH tmp:reached_before { ?_row tmp:reached_before.station ?station_old }
    BIND(?next AS ?station)
  } ;
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH tmp:reached ;
  INSERT { GRAPH tmp:reached { [] tmp:reached.station ?station } }
  WHERE {
    SELECT DISTINCT ?station WHERE {
      { GRAPH tmp:reached_before { ?_row tmp:reached_before.station ?station } }
      UNION
      { GRAPH tmp:neighbours { ?_row_2 tmp:neighbours.station ?station } }
    }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ watch 24:3 state reached ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
#@ exit-unless 24:3
#@ | ASK {
#@ |   {
#@ |     GRAPH tmp:reached { ?_row_3 tmp:reached.station ?station }
#@ |     FILTER NOT EXISTS { GRAPH tmp:reached_before { ?_row tmp:reached_before.station ?station } }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     GRAPH tmp:reached_before { ?_row_4 tmp:reached_before.station ?station }
#@ |     FILTER NOT EXISTS { GRAPH tmp:reached { ?_row_2 tmp:reached.station ?station } }
#@ |   }
#@ | }
#@ end

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
#@ | ORDER BY (COALESCE(IF(!isLiteral(?station) || DATATYPE(?station) = xsd:string || LANG(?station) != "", 0, 1), 0)) ?station

#@ cleanup
#@ | DROP SILENT GRAPH tmp:neighbours ;
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH tmp:reached_before
#@ end

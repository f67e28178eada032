#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target fuseki
#@ features batches loop nests remote swap tables whole
#@ setting --strategy remote
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
#@ scratch reached_new: reached_new_before: tmp:
PREFIX : <http://example.org/metro/>
PREFIX reached_new: <urn:sparqal:run:reached_new>
PREFIX reached_new_before: <urn:sparqal:run:reached_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH reached_new: ;
INSERT { GRAPH reached_new: { tmp:table tmp:station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;
DROP SILENT GRAPH tmp:reached ;

#@ loop 12:1
#@ swap reached_new: reached_new_before:
#@ update 20:3
  # 20: LET reached = (
  INSERT { GRAPH tmp:reached { tmp:table tmp:station ?station } }
  WHERE { GRAPH reached_new_before: { tmp:table tmp:station ?station } } ;
#@ fetch-whole 20:3 fetched ?station_old ?station
#@ | SELECT ?station_old ?station WHERE { ?station_old :next ?station }
#@ remote
#@ nests
#@ or-by-key
#@ fetch 20:3 keys ?station_old
#@ | SELECT DISTINCT ?station_old
#@ | WHERE { GRAPH reached_new_before: { tmp:table tmp:station ?station_old } }
#@ only-new
#@ fetch 20:3 fetched ?station_old ?station
#@ | SELECT ?station_old ?station WHERE {
#@ |   VALUES (?station_old) {
#@ rows keys.1 ?station_old
#@ |   }
#@ |   ?station_old :next ?station
#@ | }
#@ slice keys.1 keys ?station_old
#@ remote
#@ nests
#@ insert 20:3 fetched tmp:data tmp:station_old ?station_old tmp:station ?station
#@ fetch-whole 20:3 fetched_2 ?station
#@ | SELECT ?station WHERE { ?station :line :Red }
#@ remote
#@ nests
#@ or-by-key
#@ fetch 20:3 keys_2 ?station
#@ | SELECT DISTINCT ?station WHERE {
#@ |   SELECT DISTINCT ?station WHERE {
#@ |     SELECT DISTINCT ?station WHERE {
#@ |       GRAPH reached_new_before: { tmp:table tmp:station ?station_old }
#@ |       GRAPH tmp:data { ?_row tmp:station_old ?station_old ; tmp:station ?station }
#@ |     }
#@ |   }
#@ | }
#@ only-new
#@ fetch 20:3 fetched_2 ?station
#@ | SELECT ?station WHERE {
#@ |   VALUES (?station) {
#@ rows keys_2.1 ?station
#@ |   }
#@ |   ?station :line :Red
#@ | }
#@ slice keys_2.1 keys_2 ?station
#@ remote
#@ nests
#@ insert 20:3 fetched_2 tmp:data_2 tmp:station ?station
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH reached_new: ;
  INSERT { GRAPH reached_new: { tmp:table tmp:station ?station } }
  WHERE {
    {
      SELECT DISTINCT ?station WHERE {
        GRAPH reached_new_before: { tmp:table tmp:station ?station_old }
        GRAPH tmp:data { ?_row_2 tmp:station_old ?station_old ; tmp:station ?station }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:data_2 { ?_row tmp:station ?station } }
    FILTER NOT EXISTS { GRAPH tmp:reached { tmp:table tmp:station ?station } }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ exit-unless 24:3
#@ | ASK { GRAPH reached_new: { tmp:table tmp:station ?_station } }
#@ end

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { tmp:table tmp:station ?station } }
#@ | ORDER BY ?station

#@ cleanup
#@ | DROP SILENT GRAPH tmp:data ;
#@ | DROP SILENT GRAPH tmp:data_2 ;
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH reached_new: ;
#@ | DROP SILENT GRAPH reached_new_before:
#@ end

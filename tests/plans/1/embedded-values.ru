#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target standard
#@ features batches loop tables watch
#@ setting --strategy values
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
PREFIX : <http://example.org/metro/>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
#@ fetch 11:1 reached ?station
#@ | SELECT (:Harbour AS ?station) WHERE {}

#@ loop 12:1
#@ copy reached reached_before
  # 13: LET neighbours = (
#@ fetch 13:3 neighbours ?station
#@ | SELECT (?next AS ?station) WHERE {
#@ |   VALUES (?station_old) {
#@ rows reached.1 ?station
#@ |   }
#@ |   ?station_old :next ?next .
#@ |   MINUS { ?next :line :Red }
#@ | }
#@ slice reached.1 reached ?station
  # 20: LET reached = (
#@ fetch 20:3 reached ?station
#@ | SELECT DISTINCT ?station WHERE {
#@ |   {
#@ |     VALUES (?station) {
#@ rows reached ?station
#@ |     }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     VALUES (?station) {
#@ rows neighbours ?station
#@ |     }
#@ |   }
#@ | } ORDER BY ?station
  # 24: UNTIL (FIXPOINT(reached));
#@ watch-table 24:3 state reached reached ?station
#@ exit-if-same 24:3 reached reached_before
#@ end

# 25: RETURN(reached);
#@ result-table 25:1 reached ?station
#@ end

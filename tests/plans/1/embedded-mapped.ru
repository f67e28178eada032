#@ sparqal-plan 1
#@ source <stdin>
#@ target standard
#@ features batches loop refuse tables watch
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
#@ rows reached.1 ?station
#@ |     }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     VALUES (?station) {
#@ rows neighbours.2 ?station
#@ |     }
#@ |   }
#@ | }
#@ slice reached.1 reached ?station
#@ slice neighbours.2 neighbours ?station
  # 24: UNTIL (FIXPOINT(reached));
#@ watch-table 24:3 state reached reached ?station
#@ exit-if-same 24:3 reached reached_before
#@ end
#@ refuse-unless 25:1 "no station is reached"
#@ | ASK {
#@ |   VALUES (?station) {
#@ rows reached ?station
#@ |   }
#@ | }

# 26: LET each = (SELECT ?station { QVALUES(reached) } LIMIT 1) MAP(?station,  ...
#@ fetch 26:1 each_keys ?key
#@ | SELECT DISTINCT (?station AS ?key) WHERE {
#@ |   VALUES (?station) {
#@ rows reached.1 ?station
#@ |   }
#@ | }
#@ slice reached.1 reached ?station

#@ fetch 26:1 each ?station
#@ | SELECT ?station WHERE {
#@ |   VALUES (?station) {
#@ rows reached.2 ?station
#@ |   }
#@ |   VALUES (?station) {
#@ rows each_keys.1 ?key
#@ |   }
#@ | } LIMIT 1
#@ slice each_keys.1 each_keys ?key
#@ slice reached.2 reached ?station each_keys.1 ?key
#@ one-key

# 27: SELECT ?station { QVALUES(each) } ORDER BY ?station
#@ result 27:1 rows ?station
#@ | SELECT ?station WHERE {
#@ |   VALUES (?station) {
#@ rows each ?station
#@ |   }
#@ | } ORDER BY ?station
#@ end

#@ sparqal-plan 1
#@ source <stdin>
#@ target standard
#@ features keep loop swap
#@ setting --into urn:example:kept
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
INSERT { GRAPH reached_new: { [] tmp:station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;
DROP SILENT GRAPH tmp:reached ;

#@ loop 12:1
#@ swap reached_new: reached_new_before:
#@ update 20:3
  # 20: LET reached = (
  INSERT { GRAPH tmp:reached { [] tmp:station ?station } }
  WHERE {
    GRAPH reached_new_before: { ?_row_2 tmp:station ?station }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:station ?station } }
  } ;
  DROP SILENT GRAPH reached_new: ;
  INSERT { GRAPH reached_new: { [] tmp:station ?station } }
  WHERE {
    {
      SELECT DISTINCT ?station WHERE {
        GRAPH reached_new_before: { ?_row_2 tmp:station ?station_old }
        ?station_old :next ?station
      }
    }
    FILTER NOT EXISTS { ?station :line :Red }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:station ?station } }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ exit-unless 24:3
#@ | ASK { GRAPH reached_new: { ?_row tmp:station ?_station } }
#@ end

#@ result 25:1 none

#@ update 25:1
DROP SILENT GRAPH tmp:kept ;
INSERT { GRAPH tmp:kept { ?station a :Reached } }
WHERE { GRAPH tmp:reached { ?_row tmp:station ?station } } ;
#@ keep 25:1 urn:example:kept tmp:kept
#@ | DROP SILENT GRAPH <urn:example:kept> ;
#@ | INSERT { GRAPH <urn:example:kept> { ?s ?p ?o } }
#@ | WHERE { GRAPH tmp:kept { ?s ?p ?o } }

#@ cleanup
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH reached_new: ;
#@ | DROP SILENT GRAPH reached_new_before:

#@ cleanup-kept
#@ | DROP SILENT GRAPH tmp:kept
#@ end

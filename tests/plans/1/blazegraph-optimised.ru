#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target blazegraph
#@ features loop swap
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
  DROP SILENT GRAPH reached_new: ;
  INSERT { GRAPH reached_new: { tmp:table tmp:station ?station } }
  WHERE {
    {
      SELECT DISTINCT ?station WHERE {
        GRAPH reached_new_before: { tmp:table tmp:station ?station_old }
        ?station_old :next ?station
      }
    }
    FILTER NOT EXISTS { ?station :line :Red }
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
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH reached_new: ;
#@ | DROP SILENT GRAPH reached_new_before:
#@ end

#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target virtuoso
#@ features branch exact loop pages parts swap
#@ setting --default-graph urn:example:default
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
#@ scratch reached_new: reached_new_before: tmp:
PREFIX : <http://example.org/metro/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX reached_new: <urn:sparqal:run:reached_new>
PREFIX reached_new_before: <urn:sparqal:run:reached_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;
INSERT DATA { GRAPH <urn:sparqal:run-this-plan-with-sparqal> { [] a [] } } ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 11:1
#@ | ASK { GRAPH <urn:example:default> { ?s :next ?o } FILTER(isLiteral(?o)) }

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH reached_new: ;
#@ in-parts ?station
INSERT { GRAPH reached_new: { ?station tmp:row-of tmp:reached_new-rows } }
WHERE { BIND(:Harbour AS ?station) } ;

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH tmp:reached ;

#@ loop 12:1
#@ swap reached_new: reached_new_before:
#@ update 20:3
  # 20: LET reached = (
#@ in-parts ?station
  INSERT { GRAPH tmp:reached { ?station tmp:row-of tmp:reached-rows } }
  WHERE { GRAPH reached_new_before: { ?station tmp:row-of tmp:reached_new-rows } } ;
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH reached_new: ;
#@ in-parts ?station
  INSERT { GRAPH reached_new: { ?station tmp:row-of tmp:reached_new-rows } }
  WHERE {
    {
      SELECT DISTINCT ?station WHERE {
        GRAPH reached_new_before: { ?station_old tmp:row-of tmp:reached_new-rows }
        GRAPH <urn:example:default> { ?station_old :next ?station }
      }
    }
    FILTER NOT EXISTS { GRAPH <urn:example:default> { ?station :line :Red } }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?station tmp:row-of tmp:reached-rows } }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ exit-unless 24:3
#@ | ASK { GRAPH reached_new: { ?_row tmp:row-of tmp:reached_new-rows } }
#@ end

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?station tmp:row-of tmp:reached-rows } }
#@ | ORDER BY (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) ?station
#@ pages
#@ | SELECT ?station WHERE {
#@ |   SELECT ?station
#@ |   WHERE { GRAPH tmp:reached { ?station tmp:row-of tmp:reached-rows } }
#@ |   ORDER BY (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) ?station
#@ | }

#@ else

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH reached_new: ;
#@ in-parts ?station
INSERT { GRAPH reached_new: { [] tmp:reached_new.station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH tmp:reached ;

#@ loop 12:1
#@ swap reached_new: reached_new_before:
#@ update 20:3
  # 20: LET reached = (
#@ in-parts ?_row_2 ?station
  INSERT { GRAPH tmp:reached { [] tmp:reached.station ?station } }
  WHERE {
    GRAPH reached_new_before: { ?_row_2 tmp:reached_new.station ?station }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
  } ;
#@ update 20:3
  # 20: LET reached = (
  DROP SILENT GRAPH reached_new: ;
#@ in-parts ?station
  INSERT { GRAPH reached_new: { [] tmp:reached_new.station ?station } }
  WHERE {
    {
      SELECT DISTINCT ?station WHERE {
        GRAPH reached_new_before: { ?_row_2 tmp:reached_new.station ?station_old }
        GRAPH <urn:example:default> { ?station_old :next ?station }
      }
    }
    FILTER NOT EXISTS { GRAPH <urn:example:default> { ?station :line :Red } }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
  } ;
  # 24: UNTIL (FIXPOINT(reached));
#@ exit-unless 24:3
#@ | ASK { GRAPH reached_new: { ?_row tmp:reached_new.station ?_station } }
#@ end

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station (STR(?station) AS ?station_sparqal_text)
#@ | WHERE { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
#@ | ORDER BY (<bif:either>(<bif:isnull>(?station) = 0 && isLiteral(?station), "b", "a")) (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) (<bif:either>(<bif:isnull>(?station) = 0 && (isLiteral(?station) && !(isLiteral(?station) && DATATYPE(?station) = xsd:string) && LANG(?station) = ""), "b", "a")) (IF(isLiteral(?station) && LANG(?station) != "", CONCAT(LANG(?station), " ", STR(?station)), COALESCE())) (<bif:either>(isLiteral(?station) && DATATYPE(?station) = xsd:string, STR(?station), COALESCE())) ?station
#@ exact ?station ?station_sparqal_text
#@ pages
#@ | SELECT ?station ?station_sparqal_text WHERE {
#@ |   SELECT ?station (STR(?station) AS ?station_sparqal_text)
#@ |   WHERE { GRAPH tmp:reached { ?_row tmp:reached.station ?station } }
#@ |   ORDER BY (<bif:either>(<bif:isnull>(?station) = 0 && isLiteral(?station), "b", "a")) (<bif:either>(isIRI(?station) && !isBlank(?station), "b", "a")) (<bif:either>(<bif:isnull>(?station) = 0 && (isLiteral(?station) && !(isLiteral(?station) && DATATYPE(?station) = xsd:string) && LANG(?station) = ""), "b", "a")) (IF(isLiteral(?station) && LANG(?station) != "", CONCAT(LANG(?station), " ", STR(?station)), COALESCE())) (<bif:either>(isLiteral(?station) && DATATYPE(?station) = xsd:string, STR(?station), COALESCE())) ?station
#@ | }
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH reached_new: ;
#@ | DROP SILENT GRAPH reached_new_before:
#@ end

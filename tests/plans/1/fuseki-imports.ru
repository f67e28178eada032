#@ sparqal-plan 1
#@ source metro.rq
#@ target fuseki
#@ features branch imports loop swap
#@ scratch reached_new: reached_new_before: tmp:
PREFIX : <http://example.org/metro/>
PREFIX reached_new: <urn:sparqal:run:reached_new>
PREFIX reached_new_before: <urn:sparqal:run:reached_new_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

# The first steps below are faster, but right only where this test allows them.
#@ unless 3:1
#@ | ASK { ?s :next ?o . FILTER(isLiteral(?o)) }

#@ update 3:1
# 3: LET links = (SELECT ?from ?to { ?from :next ?to });
DROP SILENT GRAPH tmp:links ;
INSERT { GRAPH tmp:links { ?from tmp:to ?to } }
WHERE { ?from :next ?to } ;

# 4: IF (ASK { ?closed :line :Red }) (
#@ if 4:1
#@ | ASK { ?closed :line :Red }
#@ update 5:3
  # 5: LET links -= (SELECT ?to { ?to :line :Red });
  DELETE { GRAPH tmp:links { ?replaced tmp:to ?to } }
  WHERE { ?to :line :Red . GRAPH tmp:links { ?replaced tmp:to ?to } } ;
#@ end

#@ update 7:20>routes.rq:2:3
# routes.rq:2: LET seen = (SELECT ?node { BIND($start AS ?node) });
DROP SILENT GRAPH tmp:reached ;
INSERT { GRAPH tmp:reached { ?node tmp:row-of tmp:table } }
WHERE { BIND(:Harbour AS ?node) } ;
DROP SILENT GRAPH reached_new: ;
INSERT { GRAPH reached_new: { ?node tmp:row-of tmp:table } }
WHERE { GRAPH tmp:reached { ?node tmp:row-of tmp:table } } ;

#@ loop 7:20>routes.rq:3:3 20
#@ swap reached_new: reached_new_before:
#@ update 7:20>routes.rq:4:5
  # routes.rq:4: LET seen += (SELECT DISTINCT ?node { QVALUES(seen, ?node AS ?from) QVALU ...
  DROP SILENT GRAPH reached_new: ;
  INSERT { GRAPH reached_new: { ?node tmp:row-of tmp:table } }
  WHERE {
    {
      SELECT DISTINCT ?node WHERE {
        GRAPH reached_new_before: { ?from tmp:row-of tmp:table }
        GRAPH tmp:links { ?from tmp:to ?node }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?node tmp:row-of tmp:table } }
  } ;
#@ update 7:20>routes.rq:4:5
  # routes.rq:4: LET seen += (SELECT DISTINCT ?node { QVALUES(seen, ?node AS ?from) QVALU ...
  INSERT { GRAPH tmp:reached { ?node tmp:row-of tmp:table } }
  WHERE { GRAPH reached_new: { ?node tmp:row-of tmp:table } } ;
  # routes.rq:5: UNTIL (FIXPOINT(seen) OR TIMES $hops);
#@ exit-unless 7:20>routes.rq:5:5
#@ | ASK { GRAPH reached_new: { ?_row tmp:row-of tmp:table } }
#@ end

# 8: SELECT ?station { QVALUES(reached, ?node AS ?station) } ORDER BY ?statio ...
#@ result 8:1 rows ?station
#@ | SELECT ?station
#@ | WHERE { GRAPH tmp:reached { ?station tmp:row-of tmp:table } }
#@ | ORDER BY ?station

#@ else

#@ update 3:1
# 3: LET links = (SELECT ?from ?to { ?from :next ?to });
DROP SILENT GRAPH tmp:links ;
INSERT { GRAPH tmp:links { ?from tmp:to ?to } }
WHERE { ?from :next ?to } ;

# 4: IF (ASK { ?closed :line :Red }) (
#@ if 4:1
#@ | ASK { ?closed :line :Red }
#@ update 5:3
  # 5: LET links -= (SELECT ?to { ?to :line :Red });
  DELETE { GRAPH tmp:links { ?replaced tmp:to ?to } }
  WHERE { ?to :line :Red . GRAPH tmp:links { ?replaced tmp:to ?to } } ;
#@ end

#@ update 7:20>routes.rq:2:3
# routes.rq:2: LET seen = (SELECT ?node { BIND($start AS ?node) });
DROP SILENT GRAPH tmp:reached ;
INSERT { GRAPH tmp:reached { [] tmp:node ?node } }
WHERE { BIND(:Harbour AS ?node) } ;
DROP SILENT GRAPH reached_new: ;
INSERT { GRAPH reached_new: { [] tmp:node ?node } }
WHERE { GRAPH tmp:reached { ?_row tmp:node ?node } } ;

#@ loop 7:20>routes.rq:3:3 20
#@ swap reached_new: reached_new_before:
#@ update 7:20>routes.rq:4:5
  # routes.rq:4: LET seen += (SELECT DISTINCT ?node { QVALUES(seen, ?node AS ?from) QVALU ...
  DROP SILENT GRAPH reached_new: ;
  INSERT { GRAPH reached_new: { [] tmp:node ?node } }
  WHERE {
    {
      SELECT DISTINCT ?node WHERE {
        GRAPH reached_new_before: { ?_row_2 tmp:node ?from }
        GRAPH tmp:links { ?from tmp:to ?node }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:node ?node } }
  } ;
#@ update 7:20>routes.rq:4:5
  # routes.rq:4: LET seen += (SELECT DISTINCT ?node { QVALUES(seen, ?node AS ?from) QVALU ...
  INSERT { GRAPH tmp:reached { [] tmp:node ?node } }
  WHERE {
    GRAPH reached_new: { ?_row_2 tmp:node ?node }
    FILTER NOT EXISTS { GRAPH tmp:reached { ?_row tmp:node ?node } }
  } ;
  # routes.rq:5: UNTIL (FIXPOINT(seen) OR TIMES $hops);
#@ exit-unless 7:20>routes.rq:5:5
#@ | ASK { GRAPH reached_new: { ?_row tmp:node ?_node } }
#@ end

# 8: SELECT ?station { QVALUES(reached, ?node AS ?station) } ORDER BY ?statio ...
#@ result 8:1 rows ?station
#@ | SELECT ?station WHERE { GRAPH tmp:reached { ?_row tmp:node ?station } }
#@ | ORDER BY ?station
#@ end

#@ cleanup
#@ | DROP SILENT GRAPH tmp:links ;
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH reached_new: ;
#@ | DROP SILENT GRAPH reached_new_before:
#@ end

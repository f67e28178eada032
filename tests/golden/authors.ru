#@ sparqal-plan 1
#@ source examples/authors.rq
#@ target standard
#@ features loop swap
#@ setting --param rounds=10
#@ setting --param damping=0.85e0
#@ scratch received: received_before: tmp:
PREFIX : <http://example.org/>
PREFIX received: <urn:sparqal:run:received>
PREFIX received_before: <urn:sparqal:run:received_before>
PREFIX tmp: <urn:sparqal:run:>

#@ skip
# Posted whole, this plan would run each step once. So it fails here instead.
LOAD <urn:sparqal:run-this-plan-with-sparqal> ;

#@ update 12:1
# 12: LET citations = (SELECT ?from ?to WHERE { ?from a :Paper ; :cites ?to .  ...
DROP SILENT GRAPH tmp:citations ;
INSERT { GRAPH tmp:citations { ?from tmp:to ?to } }
WHERE { ?from a :Paper ; :cites ?to . ?to a :Paper } ;
# 13: LET papers = (
DROP SILENT GRAPH tmp:papers ;
INSERT { GRAPH tmp:papers { ?paper tmp:row-of tmp:table } }
WHERE {
  { GRAPH tmp:citations { ?paper tmp:to ?_to } }
  UNION
  { GRAPH tmp:citations { ?_row tmp:to ?paper } }
} ;
# 18: LET size = (SELECT (COUNT(*) AS ?size) WHERE { QVALUES(papers) });
DROP SILENT GRAPH tmp:size ;
INSERT { GRAPH tmp:size { tmp:table tmp:size ?size } }
WHERE {
  SELECT (COUNT(*) AS ?size)
  WHERE { GRAPH tmp:papers { ?_row tmp:row-of tmp:table } }
} ;
# 19: LET cited = (
DROP SILENT GRAPH tmp:cited ;
INSERT { GRAPH tmp:cited { ?paper tmp:references ?references } }
WHERE {
  SELECT (?from AS ?paper) (COUNT(*) AS ?references)
  WHERE { GRAPH tmp:citations { ?from tmp:to ?_to } }
  GROUP BY ?from
} ;
# 26: LET received = (
DROP SILENT GRAPH received: ;
INSERT { GRAPH received: { ?paper tmp:received ?received_cell } }
WHERE {
  {
    SELECT (?to AS ?paper) (SUM(0.85e0 * ?rank / ?references) AS ?received)
    WHERE {
      GRAPH tmp:citations { ?paper_old tmp:to ?to }
      {
        GRAPH tmp:size { tmp:table tmp:size ?size }
        GRAPH tmp:papers { ?paper_old tmp:row-of tmp:table }
        BIND(1 / ?size AS ?rank)
      }
      GRAPH tmp:cited { ?paper_old tmp:references ?references }
    } GROUP BY ?to
  }
  BIND(COALESCE(?received, tmp:unbound) AS ?received_cell)
} ;

#@ loop 24:1 9
#@ swap received: received_before:
#@ update 26:3
  # 26: LET received = (
  DROP SILENT GRAPH received: ;
  INSERT { GRAPH received: { ?paper tmp:received ?received_cell } }
  WHERE {
    {
      SELECT (?to AS ?paper) (SUM(0.85e0 * ?rank / ?references) AS ?received)
      WHERE {
        GRAPH tmp:citations { ?paper_old tmp:to ?to }
        {
          {
            SELECT (1 - SUM(?received_2) AS ?kept)
            WHERE { GRAPH received_before: { ?_row tmp:received ?received_2 } }
          }
          GRAPH tmp:size { tmp:table tmp:size ?size }
          GRAPH tmp:papers { ?paper_old tmp:row-of tmp:table }
          OPTIONAL {
            GRAPH received_before: {
              {
                ?paper_old tmp:received ?received_2 .
                FILTER(!sameTerm(?received_2, tmp:unbound))
              }
              UNION
              { ?paper_old tmp:received tmp:unbound }
            }
          }
          BIND(COALESCE(?received_2, 0) + ?kept / ?size AS ?rank)
        }
        GRAPH tmp:cited { ?paper_old tmp:references ?references }
      } GROUP BY ?to
    }
    BIND(COALESCE(?received, tmp:unbound) AS ?received_cell)
  } ;
#@ end

# 47: RETURN(authors);
#@ result 47:1 rows ?author ?score
#@ | SELECT ?author (SUM(?rank) AS ?score) WHERE {
#@ |   {
#@ |     SELECT (1 - SUM(?received) AS ?kept)
#@ |     WHERE { GRAPH received: { ?_row tmp:received ?received } }
#@ |   }
#@ |   GRAPH tmp:size { tmp:table tmp:size ?size }
#@ |   GRAPH tmp:papers { ?paper tmp:row-of tmp:table }
#@ |   OPTIONAL {
#@ |     GRAPH received: {
#@ |       {
#@ |         ?paper tmp:received ?received .
#@ |         FILTER(!sameTerm(?received, tmp:unbound))
#@ |       }
#@ |       UNION
#@ |       { ?paper tmp:received tmp:unbound }
#@ |     }
#@ |   }
#@ |   BIND(COALESCE(?received, 0) + ?kept / ?size AS ?rank)
#@ |   ?paper :author ?author
#@ | } GROUP BY ?author ORDER BY DESC(?score)

#@ cleanup
#@ | DROP SILENT GRAPH tmp:citations ;
#@ | DROP SILENT GRAPH tmp:cited ;
#@ | DROP SILENT GRAPH tmp:papers ;
#@ | DROP SILENT GRAPH received: ;
#@ | DROP SILENT GRAPH received_before: ;
#@ | DROP SILENT GRAPH tmp:size
#@ end

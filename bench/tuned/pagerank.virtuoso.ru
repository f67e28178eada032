#@ sparqal-plan 1
# Two rounds are nested in one update, with a UNION in place of OPTIONAL.
#@ source pagerank.virtuoso.ru
#@ target virtuoso
#@ features exact loop pages swap
#@ scratch new: old: tmp:
PREFIX : <http://example.org/>
PREFIX data: <urn:example:default>
PREFIX new: <urn:sparqal:run:new>
PREFIX old: <urn:sparqal:run:old>
PREFIX tmp: <urn:sparqal:run:>

#@ update 1:1
INSERT { GRAPH tmp:fixed { tmp:all tmp:size ?size } }
WHERE { SELECT (COUNT(*) AS ?size) { GRAPH data: { ?v a :Vertex } } } ;
INSERT { GRAPH tmp:fixed { ?v tmp:part ?part } }
WHERE { SELECT ?v (0.85e0 / COUNT(*) AS ?part) { GRAPH data: { ?v :edge ?next } } GROUP BY ?v } ;
INSERT { GRAPH new: { ?v tmp:rank ?rank } }
WHERE { GRAPH tmp:fixed { tmp:all tmp:size ?size } GRAPH data: { ?v a :Vertex } BIND(1e0 / ?size AS ?rank) }

#@ loop 2:1 5
#@ swap new: old:
#@ update 3:1
  DROP SILENT GRAPH new: ;
  INSERT { GRAPH new: { ?v2 tmp:rank ?r2 } }
  WHERE {
    SELECT ?v2 (SUM(?share) AS ?r2) {
      {
        {
          SELECT ?v1 (SUM(?share) AS ?r1) {
            {
              GRAPH old: { ?v0 tmp:rank ?r0 }
              GRAPH tmp:fixed { ?v0 tmp:part ?part } GRAPH data: { ?v0 :edge ?v1 }
              BIND(?r0 * ?part AS ?share)
            } UNION {
              {
                SELECT ((1e0 - 0.85e0 * SUM(?r0)) / MAX(?size) AS ?share) {
                  GRAPH old: { ?v0 tmp:rank ?r0 }
                  GRAPH tmp:fixed { ?v0 tmp:part ?part . tmp:all tmp:size ?size }
                }
              }
              GRAPH data: { ?v1 a :Vertex }
            }
          } GROUP BY ?v1
        }
        GRAPH tmp:fixed { ?v1 tmp:part ?part } GRAPH data: { ?v1 :edge ?v2 }
        BIND(?r1 * ?part AS ?share)
      } UNION {
        {
          SELECT ((1e0 - 0.85e0 * SUM(?r1)) / MAX(?size) AS ?share) {
            {
              SELECT ?v1 (SUM(?share) AS ?r1) {
                {
                  GRAPH old: { ?v0 tmp:rank ?r0 }
                  GRAPH tmp:fixed { ?v0 tmp:part ?part } GRAPH data: { ?v0 :edge ?v1 }
                  BIND(?r0 * ?part AS ?share)
                } UNION {
                  {
                    SELECT ((1e0 - 0.85e0 * SUM(?r0)) / MAX(?size) AS ?share) {
                      GRAPH old: { ?v0 tmp:rank ?r0 }
                      GRAPH tmp:fixed { ?v0 tmp:part ?part . tmp:all tmp:size ?size }
                    }
                  }
                  GRAPH data: { ?v1 a :Vertex }
                }
              } GROUP BY ?v1
            }
            GRAPH tmp:fixed { ?v1 tmp:part ?part . tmp:all tmp:size ?size }
          }
        }
        GRAPH data: { ?v2 a :Vertex }
      }
    } GROUP BY ?v2
  }
#@ end

#@ result 5:1 rows ?v ?value
#@ | SELECT ?v ?value (STR(?value) AS ?text) { GRAPH new: { ?v tmp:rank ?value } }
#@ exact ?value ?text
#@ pages
#@ | SELECT ?v ?value ?text { SELECT ?v ?value (STR(?value) AS ?text) { GRAPH new: { ?v tmp:rank ?value } } ORDER BY ?v }

#@ cleanup
#@ | DROP SILENT GRAPH new: ; DROP SILENT GRAPH old: ; DROP SILENT GRAPH tmp:fixed
#@ end

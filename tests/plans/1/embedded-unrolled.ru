#@ sparqal-plan 1
#@ source examples/metro.rq
#@ target standard
#@ features unfinished
#@ setting --unroll 5
#@ setting --param from=<http://example.org/metro/Harbour>
#@ setting --param closed=<http://example.org/metro/Red>
#@ scratch tmp:
PREFIX : <http://example.org/metro/>
PREFIX tmp: <urn:sparqal:run:>

#@ update 11:1
# 11: LET reached = (SELECT ($from AS ?station) WHERE {});
DROP SILENT GRAPH tmp:reached ;
INSERT { GRAPH tmp:reached { tmp:table tmp:station ?station } }
WHERE { BIND(:Harbour AS ?station) } ;
# 13: LET neighbours = (
DROP SILENT GRAPH tmp:neighbours ;
INSERT { GRAPH tmp:neighbours { [] tmp:station ?station } }
WHERE {
  GRAPH tmp:reached { tmp:table tmp:station ?station_old }
  ?station_old :next ?next .
  MINUS { ?next :line :Red }
  BIND(?next AS ?station)
} ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_2 ;
INSERT { GRAPH tmp:reached_2 { [] tmp:station ?station } }
WHERE {
  SELECT DISTINCT ?station WHERE {
    { GRAPH tmp:reached { tmp:table tmp:station ?station } }
    UNION
    { GRAPH tmp:neighbours { ?_row tmp:station ?station } }
  }
} ;
# 24: UNTIL (FIXPOINT(reached));
DROP SILENT GRAPH tmp:done ;
INSERT { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
WHERE {
  FILTER NOT EXISTS {
    {
      { GRAPH tmp:reached { tmp:table tmp:station ?station } }
      UNION
      { GRAPH tmp:neighbours { ?_row_2 tmp:station ?station } }
      FILTER NOT EXISTS { GRAPH tmp:reached { tmp:table tmp:station ?station } }
    }
    UNION
    {
      GRAPH tmp:reached { tmp:table tmp:station ?station }
      FILTER NOT EXISTS {
        { GRAPH tmp:reached { tmp:table tmp:station ?station } }
        UNION
        { GRAPH tmp:neighbours { ?_row tmp:station ?station } }
      }
    }
  }
} ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_before_2 ;
INSERT { GRAPH tmp:reached_before_2 { [] tmp:station ?station } }
WHERE {
  {
    GRAPH tmp:reached_2 { ?_row tmp:station ?station }
    FILTER NOT EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached { tmp:table tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached ;
# 13: LET neighbours = (
DROP SILENT GRAPH tmp:neighbours_2 ;
INSERT { GRAPH tmp:neighbours_2 { [] tmp:station ?station } }
WHERE {
  {
    ?station_old :next ?station .
    MINUS { ?station :line :Red }
    GRAPH tmp:reached_before_2 { ?_row tmp:station ?station_old }
    FILTER NOT EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:neighbours { ?_row_2 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:neighbours ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_3 ;
INSERT { GRAPH tmp:reached_3 { [] tmp:station ?station } }
WHERE {
  {
    {
      SELECT DISTINCT ?station WHERE {
        { GRAPH tmp:reached_before_2 { ?_row tmp:station ?station } }
        UNION
        { GRAPH tmp:neighbours_2 { ?_row_2 tmp:station ?station } }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_2 { ?_row_3 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_2 ;
# 24: UNTIL (FIXPOINT(reached));
DROP SILENT GRAPH tmp:done_2 ;
INSERT { GRAPH tmp:done_2 { [] tmp:row-of tmp:table } }
WHERE {
  {
    {
      SELECT DISTINCT (0 AS ?sparqal_none1) WHERE {
        FILTER NOT EXISTS {
          {
            GRAPH tmp:reached_3 { ?_row_3 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_before_2 { ?_row tmp:station ?station } }
          }
          UNION
          {
            GRAPH tmp:reached_before_2 { ?_row_4 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_3 { ?_row_2 tmp:station ?station } }
          }
        }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:done { tmp:table tmp:row-of tmp:table }
    FILTER EXISTS { GRAPH tmp:done { tmp:table tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:done ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_before_3 ;
INSERT { GRAPH tmp:reached_before_3 { [] tmp:station ?station } }
WHERE {
  {
    GRAPH tmp:reached_3 { ?_row_3 tmp:station ?station }
    FILTER NOT EXISTS { GRAPH tmp:done_2 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_before_2 { ?_row_4 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_2 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_before_2 ;
# 13: LET neighbours = (
DROP SILENT GRAPH tmp:neighbours_3 ;
INSERT { GRAPH tmp:neighbours_3 { [] tmp:station ?station } }
WHERE {
  {
    ?station_old :next ?station .
    MINUS { ?station :line :Red }
    GRAPH tmp:reached_before_3 { ?_row_3 tmp:station ?station_old }
    FILTER NOT EXISTS { GRAPH tmp:done_2 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:neighbours_2 { ?_row_4 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_2 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:neighbours_2 ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_4 ;
INSERT { GRAPH tmp:reached_4 { [] tmp:station ?station } }
WHERE {
  {
    {
      SELECT DISTINCT ?station WHERE {
        { GRAPH tmp:reached_before_3 { ?_row_3 tmp:station ?station } }
        UNION
        { GRAPH tmp:neighbours_3 { ?_row_4 tmp:station ?station } }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_2 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_3 { ?_row_5 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_2 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_3 ;
# 24: UNTIL (FIXPOINT(reached));
DROP SILENT GRAPH tmp:done_3 ;
INSERT { GRAPH tmp:done_3 { [] tmp:row-of tmp:table } }
WHERE {
  {
    {
      SELECT DISTINCT (0 AS ?sparqal_none2) WHERE {
        FILTER NOT EXISTS {
          {
            GRAPH tmp:reached_4 { ?_row_3 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_before_3 { ?_row tmp:station ?station } }
          }
          UNION
          {
            GRAPH tmp:reached_before_3 { ?_row_4 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_4 { ?_row_2 tmp:station ?station } }
          }
        }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_2 { ?_row_5 tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:done_2 { ?_row_7 tmp:row-of tmp:table }
    FILTER EXISTS { GRAPH tmp:done_2 { ?_row_6 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:done_2 ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_before_4 ;
INSERT { GRAPH tmp:reached_before_4 { [] tmp:station ?station } }
WHERE {
  {
    GRAPH tmp:reached_4 { ?_row_3 tmp:station ?station }
    FILTER NOT EXISTS { GRAPH tmp:done_3 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_before_3 { ?_row_4 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_3 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_before_3 ;
# 13: LET neighbours = (
DROP SILENT GRAPH tmp:neighbours_4 ;
INSERT { GRAPH tmp:neighbours_4 { [] tmp:station ?station } }
WHERE {
  {
    ?station_old :next ?station .
    MINUS { ?station :line :Red }
    GRAPH tmp:reached_before_4 { ?_row_3 tmp:station ?station_old }
    FILTER NOT EXISTS { GRAPH tmp:done_3 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:neighbours_3 { ?_row_4 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_3 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:neighbours_3 ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_5 ;
INSERT { GRAPH tmp:reached_5 { [] tmp:station ?station } }
WHERE {
  {
    {
      SELECT DISTINCT ?station WHERE {
        { GRAPH tmp:reached_before_4 { ?_row_3 tmp:station ?station } }
        UNION
        { GRAPH tmp:neighbours_4 { ?_row_4 tmp:station ?station } }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_3 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_4 { ?_row_5 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_3 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_4 ;
# 24: UNTIL (FIXPOINT(reached));
DROP SILENT GRAPH tmp:done_4 ;
INSERT { GRAPH tmp:done_4 { [] tmp:row-of tmp:table } }
WHERE {
  {
    {
      SELECT DISTINCT (0 AS ?sparqal_none3) WHERE {
        FILTER NOT EXISTS {
          {
            GRAPH tmp:reached_5 { ?_row_3 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_before_4 { ?_row tmp:station ?station } }
          }
          UNION
          {
            GRAPH tmp:reached_before_4 { ?_row_4 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_5 { ?_row_2 tmp:station ?station } }
          }
        }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_3 { ?_row_5 tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:done_3 { ?_row_7 tmp:row-of tmp:table }
    FILTER EXISTS { GRAPH tmp:done_3 { ?_row_6 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:done_3 ;
# 20: LET reached = (
DROP SILENT GRAPH tmp:reached_before_5 ;
INSERT { GRAPH tmp:reached_before_5 { [] tmp:station ?station } }
WHERE {
  {
    GRAPH tmp:reached_5 { ?_row_3 tmp:station ?station }
    FILTER NOT EXISTS { GRAPH tmp:done_4 { ?_row tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_before_4 { ?_row_4 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_4 { ?_row_2 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:reached_before_4 ;
DROP SILENT GRAPH tmp:reached_6 ;
INSERT { GRAPH tmp:reached_6 { [] tmp:station ?station } }
WHERE {
  {
    {
      SELECT DISTINCT ?station WHERE {
        { GRAPH tmp:reached_before_5 { ?_row_5 tmp:station ?station } }
        UNION
        {
          ?station_old :next ?station .
          MINUS { ?station :line :Red }
          GRAPH tmp:reached_before_5 { ?_row_6 tmp:station ?station_old }
          FILTER NOT EXISTS { GRAPH tmp:done_4 { ?_row tmp:row-of tmp:table } }
        }
        UNION
        {
          GRAPH tmp:neighbours_4 { ?_row_7 tmp:station ?station }
          FILTER EXISTS { GRAPH tmp:done_4 { ?_row_2 tmp:row-of tmp:table } }
        }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_4 { ?_row_3 tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:reached_5 { ?_row_8 tmp:station ?station }
    FILTER EXISTS { GRAPH tmp:done_4 { ?_row_4 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:neighbours_4 ;
DROP SILENT GRAPH tmp:reached_5 ;
# 24: UNTIL (FIXPOINT(reached));
DROP SILENT GRAPH tmp:done_5 ;
INSERT { GRAPH tmp:done_5 { [] tmp:row-of tmp:table } }
WHERE {
  {
    {
      SELECT DISTINCT (0 AS ?sparqal_none4) WHERE {
        FILTER NOT EXISTS {
          {
            GRAPH tmp:reached_6 { ?_row_3 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_before_5 { ?_row tmp:station ?station } }
          }
          UNION
          {
            GRAPH tmp:reached_before_5 { ?_row_4 tmp:station ?station }
            FILTER NOT EXISTS { GRAPH tmp:reached_6 { ?_row_2 tmp:station ?station } }
          }
        }
      }
    }
    FILTER NOT EXISTS { GRAPH tmp:done_4 { ?_row_5 tmp:row-of tmp:table } }
  }
  UNION
  {
    GRAPH tmp:done_4 { ?_row_7 tmp:row-of tmp:table }
    FILTER EXISTS { GRAPH tmp:done_4 { ?_row_6 tmp:row-of tmp:table } }
  }
} ;
DROP SILENT GRAPH tmp:done_4 ;
DROP SILENT GRAPH tmp:reached_before_5 ;
DROP SILENT GRAPH tmp:unfinished_2 ;
INSERT { GRAPH tmp:unfinished_2 { tmp:table tmp:row-of tmp:table } }
WHERE {
  { SELECT DISTINCT (0 AS ?sparqal_none5) WHERE { FILTER(false) } }
  UNION
  { FILTER NOT EXISTS { GRAPH tmp:done_5 { ?_row tmp:row-of tmp:table } } }
} ;

# 25: RETURN(reached);
#@ result 25:1 rows ?station
#@ | SELECT ?station ?sparqal_unfinished WHERE {
#@ |   {
#@ |     GRAPH tmp:reached_6 { ?_row tmp:station ?station }
#@ |     FILTER NOT EXISTS { GRAPH tmp:unfinished_2 { tmp:table tmp:row-of tmp:table } }
#@ |   }
#@ |   UNION
#@ |   {
#@ |     GRAPH tmp:unfinished_2 { tmp:table tmp:row-of tmp:table }
#@ |     BIND(true AS ?sparqal_unfinished)
#@ |   }
#@ | } ORDER BY ?station
#@ unfinished ?sparqal_unfinished

#@ cleanup
#@ | DROP SILENT GRAPH tmp:done ;
#@ | DROP SILENT GRAPH tmp:done_2 ;
#@ | DROP SILENT GRAPH tmp:done_3 ;
#@ | DROP SILENT GRAPH tmp:done_4 ;
#@ | DROP SILENT GRAPH tmp:done_5 ;
#@ | DROP SILENT GRAPH tmp:neighbours ;
#@ | DROP SILENT GRAPH tmp:neighbours_2 ;
#@ | DROP SILENT GRAPH tmp:neighbours_3 ;
#@ | DROP SILENT GRAPH tmp:neighbours_4 ;
#@ | DROP SILENT GRAPH tmp:reached ;
#@ | DROP SILENT GRAPH tmp:reached_2 ;
#@ | DROP SILENT GRAPH tmp:reached_3 ;
#@ | DROP SILENT GRAPH tmp:reached_4 ;
#@ | DROP SILENT GRAPH tmp:reached_5 ;
#@ | DROP SILENT GRAPH tmp:reached_6 ;
#@ | DROP SILENT GRAPH tmp:reached_before_2 ;
#@ | DROP SILENT GRAPH tmp:reached_before_3 ;
#@ | DROP SILENT GRAPH tmp:reached_before_4 ;
#@ | DROP SILENT GRAPH tmp:reached_before_5 ;
#@ | DROP SILENT GRAPH tmp:unfinished_2
#@ end

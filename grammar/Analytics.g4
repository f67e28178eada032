// CUBE, windows, arrays and path queries.
grammar Analytics;

tokens {
  K_ALL, K_AND, K_BETWEEN, K_CUBE, K_CURRENT, K_CYCLIC, K_END, K_FOLLOWING, K_OVER, K_PARTITION,
  K_PATHS, K_PRECEDING, K_RANGE, K_ROLLUP, K_ROW, K_ROWS, K_SHORTEST, K_START, K_UNBOUNDED,
  K_UNNEST, K_VIA
}

groupingSets : (K_CUBE | K_ROLLUP) '(' standardGroupKey (','? standardGroupKey)* ')';

window
  : K_OVER '(' (K_PARTITION K_BY partitionKey (','? partitionKey)*)?
    (K_WHERE expression | ordering? frame?) ')'
  ;

partitionKey : constraint | VARIABLE;

ordering : K_ORDER K_BY sortKey (','? sortKey)*;

frame : (K_ROWS | K_RANGE) (frameEdge | K_BETWEEN frameEdge K_AND frameEdge);

frameEdge : K_CURRENT K_ROW | (K_UNBOUNDED | count | FRACTIONAL) (K_PRECEDING | K_FOLLOWING);

unnest : K_UNNEST '(' expression K_AS VARIABLE ')';

// MAX and LENGTH are functions too, so they stay plain words.
pathQuery
  : K_PATHS (K_SHORTEST | K_ALL)? K_CYCLIC? dataset* K_START pathEnd K_END pathEnd
    K_VIA (group | path) (WORD WORD count)? (limit offset? | offset limit?)?
  ;

pathEnd : VARIABLE ('=' term | '='? group)?;

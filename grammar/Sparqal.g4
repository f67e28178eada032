// SPARQAL: statements around SPARQL queries, and QVALUES inside them. A rule with the name of one
// in Sparql.g4 takes its place.
grammar Sparqal;

import Sparql, Analytics, Tokens;

tokens {
  K_DO, K_DROP, K_FIXPOINT, K_LET, K_MAP, K_MAXRECURSION, K_OTHERWISE, K_PARAM, K_QVALUES,
  K_RECURSIVE, K_REDUCE, K_REFUSE, K_RETURN, K_SHORTCUT, K_SWAP, K_TIMES, K_UNTIL, K_WHEN, K_WHILE,
  K_WITH
}

source : (declaration | parameter | statement | recursion)* (ending | shortcut)? EOF;

// The value of a parameter on the command line.
loneTerm : (iri | literal) EOF;

// A file of PREFIX lines.
declarations : declaration* EOF;

parameter : K_PARAM VARIABLE ('=' (iri | literal))? ';'?;

// Procedures

statement : assignment | loop | refusal | graphAssignment | swap | drop;

assignment : K_LET name '=' ('(' localQuery ')' mapping? ';'? | localQuery ';');

localQuery : declaration* (query | pathQuery);

mapping
  : K_MAP '(' VARIABLE (',' '[' (selector (',' selector)*)? ']')? ')'
    K_REDUCE ('(' name arguments? ')' | name arguments?)
  ;

selector : '(' localQuery ')' | localQuery;

loop : K_DO '(' statement* ')' (K_UNTIL | K_WHILE) '(' condition ')' ';'?;

condition : K_TIMES count | K_FIXPOINT (reference | '(' iri ')' | iri) | localQuery;

refusal : K_REFUSE STRING K_WHEN '(' localQuery ')' ';'?;

ending : (K_RETURN (reference | '(' localQuery ')') | query | pathQuery) ';'?;

reference : '(' name ')' | name;

// The algebra. `<-` is two tokens, so that `?a<-1` stays a comparison.

graphAssignment
  : iri ('\u2190' | '<' '-' | op = ('+' | '-') '=') ('(' localQuery ')' | localQuery) ';'?
  ;

swap : K_SWAP iri ',' iri ';'?;

drop : K_DROP iri ';'?;

shortcut : K_SHORTCUT '(' localQuery ')' arm K_OTHERWISE arm;

arm : '(' statement* ending? ')';

// The lexer makes one PREFIXED_NAME of a bare IRI after RECURSIVE.
recursion : K_WITH K_RECURSIVE iri K_AS '{' localQuery '}' (K_MAXRECURSION count)? ';'?;

// Inside queries

element : standardElement | K_QVALUES '(' name ')' | unnest;

groupKey : standardGroupKey | groupingSets;

keywordCall : WORD arguments window? | K_NOT? K_EXISTS group;

arguments
  : '(' K_DISTINCT? (star = '*' | expression (',' expression)*)? ordering?
    (';' K_SEPARATOR '=' STRING)? ')'
  ;

// No word is reserved: a solution variable may be called `graph` or `order`.
name
  : WORD | K_A | K_AS | K_ASC | K_ASK | K_BASE | K_BIND | K_BY | K_CONSTRUCT | K_DESC | K_DESCRIBE
  | K_DISTINCT | K_EXISTS | K_FALSE | K_FILTER | K_FROM | K_GRAPH | K_GROUP | K_HAVING | K_IN
  | K_LIMIT | K_MINUS | K_NAMED | K_NOT | K_OFFSET | K_OPTIONAL | K_ORDER | K_PREFIX | K_REDUCED
  | K_SELECT | K_SEPARATOR | K_SERVICE | K_SILENT | K_TRUE | K_UNDEF | K_UNION | K_VALUES | K_WHERE
  | K_DO | K_DROP | K_FIXPOINT | K_LET | K_MAP | K_MAXRECURSION | K_OTHERWISE | K_PARAM | K_QVALUES
  | K_RECURSIVE | K_REDUCE | K_REFUSE | K_RETURN | K_SHORTCUT | K_SWAP | K_TIMES | K_UNTIL | K_WHEN
  | K_WHILE | K_WITH
  | K_ALL | K_AND | K_BETWEEN | K_CUBE | K_CURRENT | K_CYCLIC | K_END | K_FOLLOWING | K_OVER
  | K_PARTITION | K_PATHS | K_PRECEDING | K_RANGE | K_ROLLUP | K_ROW | K_ROWS | K_SHORTEST | K_START
  | K_UNBOUNDED | K_UNNEST | K_VIA
  ;

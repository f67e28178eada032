// SPARQAL: statements around SPARQL queries, and QVALUES inside them. A rule with the name of one
// in Sparql.g4 takes its place.
grammar Sparqal;

import Sparql, Analytics, Tokens;

tokens {
  K_CALL, K_DO, K_DROP, K_ELSE, K_EMPTY, K_FIXPOINT, K_IF, K_IMPORT, K_INCLUDE, K_LET, K_MAP,
  K_MAXRECURSION, K_OR, K_OTHERWISE, K_PARAM, K_PROCEDURE, K_QVALUES, K_RECURSIVE, K_REDUCE,
  K_REFUSE, K_RETURN, K_SHORTCUT, K_SWAP, K_TIMES, K_UNTIL, K_WHEN, K_WHILE, K_WITH
}

source
  : (declaration | parameter | importLine | definition | statement | recursion)*
    (ending | shortcut)? EOF
  ;

// The value of a parameter on the command line.
loneTerm : (iri | literal) EOF;

// A file of PREFIX lines.
declarations : declaration* EOF;

parameter : K_PARAM VARIABLE ('=' (iri | literal))? ';'?;

// Named procedures

importLine : K_IMPORT (name | STRING) ';'?;

definition
  : K_PROCEDURE name '(' (formal (',' formal)*)? ')' '(' (declaration | statement)* ending ')' ';'?
  ;

formal : name '(' (VARIABLE (','? VARIABLE)*)? ')' | VARIABLE ('=' term)?;

invocation : K_CALL name '(' (argument (',' argument)*)? ')';

argument : (label '=')? (term | name | '(' localQuery ')');

label : name | VARIABLE;

// Statements

statement : assignment | loop | conditional | refusal | graphAssignment | swap | drop;

assignment
  : K_LET name op = ('+' | '-')? '='
    ('(' (localQuery ')' mapping? | invocation ')') ';'? | invocation ';'? | localQuery ';')
  ;

localQuery : declaration* (query | pathQuery);

mapping
  : K_MAP '(' VARIABLE (',' '[' (selector (',' selector)*)? ']')? ')'
    K_REDUCE ('(' name arguments? ')' | name arguments?)
  ;

selector : '(' localQuery ')' | localQuery;

loop : K_DO block (K_UNTIL | K_WHILE) conditions ';'?;

conditional : K_IF conditions block (K_ELSE (block ';'? | conditional) | ';'?);

block : '(' statement* ')';

conditions : '(' condition (K_OR condition)* ')';

condition
  : K_TIMES count
  | K_FIXPOINT ('(' compared (',' compared)* ')' | compared)
  | K_EMPTY reference
  | localQuery
  ;

compared : name | iri;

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

whereClause : namedSubquery* K_WHERE? group;

namedSubquery : K_WITH '{' subSelect '}' K_AS SUBQUERY_NAME;

element : standardElement | rows | K_INCLUDE SUBQUERY_NAME | unnest;

rows : K_QVALUES '(' name (',' pick)* ')';

pick : VARIABLE (K_AS VARIABLE)?;

groupKey : standardGroupKey | groupingSets;

keywordCall : word = (WORD | K_IF) arguments window? | K_NOT? K_EXISTS group;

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
  | K_WHILE | K_WITH | K_CALL | K_ELSE | K_EMPTY | K_IF | K_IMPORT | K_INCLUDE | K_OR | K_PROCEDURE
  | K_ALL | K_AND | K_BETWEEN | K_CUBE | K_CURRENT | K_CYCLIC | K_END | K_FOLLOWING | K_OVER
  | K_PARTITION | K_PATHS | K_PRECEDING | K_RANGE | K_ROLLUP | K_ROW | K_ROWS | K_SHORTEST | K_START
  | K_UNBOUNDED | K_UNNEST | K_VIA
  ;

// SPARQAL: statements around SPARQL queries, and QVALUES inside them.
grammar Sparqal;

import Sparql, Tokens;

tokens { K_DO, K_FIXPOINT, K_LET, K_PARAM, K_QVALUES, K_RETURN, K_TIMES, K_UNTIL, K_WHILE }

source : (declaration | parameter | statement)* (returnStatement | query) EOF;

// The value of a parameter on the command line.
loneTerm : (iri | literal) EOF;

// A file of PREFIX lines.
declarations : declaration* EOF;

parameter : K_PARAM VARIABLE ('=' (iri | literal))? ';'?;

statement : assignment | loop;
assignment : K_LET name '=' ('(' localQuery ')' ';'? | localQuery ';');
localQuery : declaration* query;
loop : K_DO '(' statement+ ')' (K_UNTIL | K_WHILE) '(' condition ')' ';'?;
condition : K_TIMES count | K_FIXPOINT reference | localQuery;
returnStatement : K_RETURN reference ';'?;

element : standardElement | K_QVALUES '(' name ')';

reference : '(' name ')' | name;

// No word is reserved: a solution variable may be called `graph` or `order`.
name
  : WORD | K_A | K_AS | K_ASC | K_ASK | K_BASE | K_BIND | K_BY | K_CONSTRUCT | K_DESC | K_DESCRIBE
  | K_DISTINCT | K_EXISTS | K_FALSE | K_FILTER | K_FROM | K_GRAPH | K_GROUP | K_HAVING | K_IN
  | K_LIMIT | K_MINUS | K_NAMED | K_NOT | K_OFFSET | K_OPTIONAL | K_ORDER | K_PREFIX | K_REDUCED
  | K_SELECT | K_SEPARATOR | K_SERVICE | K_SILENT | K_TRUE | K_UNDEF | K_UNION | K_VALUES | K_WHERE
  | K_DO | K_FIXPOINT | K_LET | K_PARAM | K_QVALUES | K_RETURN | K_TIMES | K_UNTIL | K_WHILE
  ;

// SPARQL 1.1 queries (section 19.8 of the W3C recommendation).
//
// Lists are repetitions, not recursions, so that long ones cost no stack. A few rules take more
// than the standard does, and the tree's builder refuses the excess with a better message: any
// WORD may be called as a function, and a variable may stand wherever a parameter may.
grammar Sparql;

tokens {
  K_A, K_AS, K_ASC, K_ASK, K_BASE, K_BIND, K_BY, K_CONSTRUCT, K_DESC, K_DESCRIBE, K_DISTINCT,
  K_EXISTS, K_FALSE, K_FILTER, K_FROM, K_GRAPH, K_GROUP, K_HAVING, K_IN, K_LIMIT, K_MINUS, K_NAMED,
  K_NOT, K_OFFSET, K_OPTIONAL, K_ORDER, K_PREFIX, K_REDUCED, K_SELECT, K_SEPARATOR, K_SERVICE,
  K_SILENT, K_TRUE, K_UNDEF, K_UNION, K_VALUES, K_WHERE
}

// Queries

declaration : K_BASE IRI_REF | K_PREFIX PREFIXED_NAME IRI_REF;

query
  : (selectClause dataset* whereClause | construct | describe | K_ASK dataset* whereClause)
    modifiers
  ;
subSelect : selectClause whereClause modifiers;

selectClause : K_SELECT (K_DISTINCT | K_REDUCED)? (star = '*' | selection+);
selection : VARIABLE | '(' expression K_AS VARIABLE ')';
construct : K_CONSTRUCT (triplesTemplate dataset* whereClause | dataset* K_WHERE triplesTemplate);
triplesTemplate : '{' triplesBlock? '}';
describe : K_DESCRIBE (star = '*' | resource+) dataset* whereClause?;
dataset : K_FROM K_NAMED? resource;
whereClause : K_WHERE? group;

modifiers
  : (K_GROUP K_BY groupKey+)? (K_HAVING constraint+)? (K_ORDER K_BY sortKey+)?
    (limit offset? | offset limit?)? inlineData?
  ;
groupKey : standardGroupKey;

standardGroupKey : call | '(' expression (K_AS VARIABLE)? ')' | VARIABLE;
sortKey : (K_ASC | K_DESC) '(' expression ')' | constraint | VARIABLE;
limit : K_LIMIT count;
offset : K_OFFSET count;
count : INTEGER | VARIABLE;

// Patterns

group : '{' (subSelect | triplesBlock? (element '.'? triplesBlock?)*) '}';
element : standardElement;
standardElement
  : group (K_UNION group)*
  | K_OPTIONAL group
  | K_MINUS group
  | K_GRAPH resource group
  | K_SERVICE K_SILENT? resource group
  | K_FILTER constraint
  | K_BIND '(' expression K_AS VARIABLE ')'
  | inlineData
  ;

inlineData : K_VALUES (VARIABLE '{' cell* '}' | '(' VARIABLE* ')' '{' row* '}');
row : '(' cell* ')';
cell : term | K_UNDEF;

triplesBlock : triples ('.' triples)* '.'?;
triples : node properties?;
properties : property (';' property?)*;
property : path node (',' node)*;
node : term | BLANK_LABEL | bracket = '[' properties? ']' | list = '(' node* ')';

path : pathSequence ('|' pathSequence)*;
pathSequence : pathStep ('/' pathStep)*;
pathStep : inverse = '^'? pathPrimary repeat = ('?' | '*' | '+')?;
pathPrimary
  : predicate
  | negated = '!' (excluded | '(' (excluded ('|' excluded)*)? ')')
  | '(' path ')'
  ;
excluded : inverse = '^'? predicate;
predicate : resource | K_A;

// Expressions

constraint : '(' expression ')' | call;
expression : conjunction ('||' conjunction)*;
conjunction : comparison ('&&' comparison)*;
comparison : sum (op = ('=' | '!=' | '<' | '>' | '<=' | '>=') sum | K_NOT? K_IN expressionList)?;
expressionList : '(' (expression (',' expression)*)? ')';
sum : product summand*;
// In `?n -2 * 3` the sign belongs to the number's token, yet it means a subtraction.
summand : op = ('+' | '-') product | SIGNED_NUMBER factor*;
product : unary factor*;
factor : op = ('*' | '/') unary;
unary : op = ('!' | '+' | '-')? primary;
primary : '(' expression ')' | keywordCall | iri arguments? | literal | VARIABLE;

call : keywordCall | iri arguments;
keywordCall : WORD arguments | K_NOT? K_EXISTS group;
arguments
  : '(' K_DISTINCT? (star = '*' | expression (',' expression)*)? (';' K_SEPARATOR '=' STRING)? ')'
  ;

// Terms

term : resource | literal;
resource : iri | VARIABLE;
iri : IRI_REF | PREFIXED_NAME;
literal
  : STRING (LANGUAGE_TAG | '^^' iri)?
  | INTEGER | FRACTIONAL | SIGNED_NUMBER | K_TRUE | K_FALSE
  ;

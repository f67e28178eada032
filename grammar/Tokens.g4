// The terminals of SPARQL 1.1 (section 19.8 of the W3C recommendation).
//
// Keywords have no rules here. They are read as WORD and then given the token type K_<WORD> that
// the parser grammars declare, which makes them case-insensitive and keeps the lexer's automaton
// small enough to start in a few milliseconds.
lexer grammar Tokens;

IRI_REF : '<' (~[<>"{}|^`\\\u0000-\u0020] | CodePoint)* '>';
PREFIXED_NAME : Prefix? ':' Local?;
BLANK_LABEL : '_:' (NameStart | Digit) ((NameChar | '.')* NameChar)?;
VARIABLE : [?$] (NameStart | Digit) WordChar*;
LANGUAGE_TAG : '@' [a-zA-Z]+ ('-' [a-zA-Z0-9]+)*;
WORD : NameStart WordChar*;

// Not SPARQL's: the name in `WITH { ... } AS %name`.
SUBQUERY_NAME : '%' WordChar+;

INTEGER : Digit+;
FRACTIONAL : Fractional;
SIGNED_NUMBER : [+-] (Digit+ | Fractional);

STRING
  : '\'' (~['\\\n\r] | Escape)* '\''
  | '"' (~["\\\n\r] | Escape)* '"'
  | '\'\'\'' (('\'' | '\'\'')? (~['\\] | Escape))* '\'\'\''
  | '"""' (('"' | '""')? (~["\\] | Escape))* '"""'
  ;

SPACE : [ \t\r\n]+ -> skip;
COMMENT : '#' ~[\r\n]* -> skip;

// Any other character. No parser rule takes it, so it gets a message like any misplaced token.
STRAY : .;

fragment Digit : [0-9];
fragment Hex : [0-9A-Fa-f];
fragment CodePoint : '\\u' Hex Hex Hex Hex | '\\U' Hex Hex Hex Hex Hex Hex Hex Hex;
fragment Exponent : [eE] [+-]? Digit+;
fragment Fractional : Digit* '.' Digit+ Exponent? | Digit+ '.'? Exponent;

// Which escapes exist is checked when the string is decoded, where the message can name the fault.
fragment Escape : '\\' ~[\r\n];

fragment Letter
  : [A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}]
  | CodePoint
  ;
fragment NameStart : Letter | '_';
fragment WordChar : Letter | [_0-9\u00B7\u0300-\u036F\u203F-\u2040];
fragment NameChar : WordChar | '-';
fragment Prefix : Letter ((NameChar | '.')* NameChar)?;
fragment LocalEscape : '%' Hex Hex | '\\' [_~.\-!$&'()*+,;=/?#@%];
fragment LocalChar : NameChar | ':' | LocalEscape;
fragment Local : (NameStart | Digit | ':' | LocalEscape) ((LocalChar | '.')* LocalChar)?;

// Search queries, with left-recursive operators.
grammar Query;

options { caseInsensitive = true; }

// grammar-lang: %accept year >= 1990 AND not (title = "dune" /* or its sequels */)
// grammar-lang: %reject year >= and

query: condition EOF ;

condition
    : 'not' condition                   # Not
    | condition 'and' condition         # And
    | condition 'or' condition          # Or
    | '(' condition ')'                 # Brackets
    | FIELD op=('=' | '<' | '>=') value # Comparison
    ;

value: NUMBER | TEXT ;

FIELD: [a-z]+ ;
NUMBER: DIGIT+ ('.' DIGIT+)? ;
TEXT: '"' ~["\r\n]* '"' ;
COMMENT: '/*' .*? '*/' -> skip ;
SPACE: [ \t\r\n]+ -> skip ;

fragment DIGIT: [0-9] ;

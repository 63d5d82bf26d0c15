/* A desk calculator. Remove a %left line to see the conflicts that it settles. */
%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

// grammar-lang: %accept NUMBER + NUMBER * - NUMBER ;
// grammar-lang: %reject NUMBER + ;

%define api.value.type {double}
%token NUMBER

%left '+' '-'
%left '*' '/'
%precedence NEGATE

%%

session
    : %empty
    | session expr ';'          { printf("%g\n", $expr); }
    | session error ';'         { yyerrok; }
    ;

expr
    : NUMBER
    | expr '+' expr             { $$ = $1 + $3; }
    | expr '-' expr             { $$ = $1 - $3; }
    | expr '*' expr             { $$ = $1 * $3; }
    | expr '/' expr             { $$ = $1 / $3; }
    | '-' expr %prec NEGATE     { $$ = -$2; }
    | '(' expr[inner] ')'       { $$ = $inner; }
    ;

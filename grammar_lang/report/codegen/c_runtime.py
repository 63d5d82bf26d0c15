"""The parts of a C program that are the same for every grammar or automaton."""

HEAD = """\
/* Reads standard input, and exits with 0 if it is accepted and with 1 if not.
   Written by grammar-lang, in C99. */"""

INPUT = r"""
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *text;
static size_t length;

static jmp_buf rejection;
static size_t rejected_at;
static char why_rejected[500];

static void give_up(const char *reason) {
    fprintf(stderr, "not decided: %s\n", reason);
    exit(2);
}

/* Leaves the recogniser, for `accepts`. */
static void reject(size_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why_rejected, sizeof why_rejected, format, arguments);
    va_end(arguments);
    rejected_at = offset;
    longjmp(rejection, 1);
}

static void report_rejection(void) {
    unsigned long line = 1, column = 1;
    for (size_t offset = 0; offset < rejected_at; offset++) {
        if (text[offset] == '\n') {
            line++;
            column = 1;
        } else if ((text[offset] & 0xC0) != 0x80) {
            column++;
        }
    }
    fprintf(stderr, "rejected at %lu:%lu: %s\n", line, column, why_rejected);
}

static void read_input(void) {
    size_t room = 0;
    while (length == room) {
        room = 2 * room + 4096;
        text = realloc(text, room);
        if (!text) give_up("out of memory");
        length += fread(text + length, 1, room - length, stdin);
    }
    if (ferror(stdin)) give_up("cannot read the input");
}

/* Decodes the UTF-8 character at *offset, and moves past it. */
static long next_character(size_t *offset) {
    static const long LEAST[] = {0, 0x80, 0x800, 0x10000};
    size_t first = *offset;
    long point = (unsigned char)text[(*offset)++];
    if (point < 0x80) return point;
    int more = point >= 0xF0 ? 3 : point >= 0xE0 ? 2 : 1;
    int is_valid = point >= 0xC0 && point < 0xF8;
    point &= 0x3F >> more;
    for (int done = 0; is_valid && done < more; done++) {
        is_valid = *offset < length && (text[*offset] & 0xC0) == 0x80;
        if (is_valid) point = point << 6 | (text[(*offset)++] & 0x3F);
    }
    if (!is_valid || point < LEAST[more] || point > 0x10FFFF || point >> 11 == 0x1B)
        reject(first, "the input is not UTF-8");
    return point;
}
"""

IS_IN = """
/* A set is its ranges in order, each as its first and last member, and then -1. */
static int is_in(long symbol, const long *set) {
    for (; set[0] >= 0 && set[0] <= symbol; set += 2)
        if (symbol <= set[1]) return 1;
    return 0;
}
"""

LONGEST_WORD = """
/* The first of WORDS at *offset, which it moves past; or -1. The longest come first. */
static long next_word(size_t *offset) {
    for (const struct word *word = WORDS; word->text; word++) {
        if (word->size <= length - *offset && !memcmp(text + *offset, word->text, word->size)) {
            *offset += word->size;
            return word->value;
        }
    }
    return -1;
}
"""

LOOKAHEAD = """
/* The next token, and where its text is. */
static enum token token;
static size_t start, end;
"""

SCAN_TERMINALS = """
/* The longest terminal at `start`; it sets `end`. Spaces divide terminals. */
static enum token scan(void) {{
    long symbol = next_word(&end);
    if (symbol >= 0) return (enum token)symbol;
    symbol = next_character(&end);
    return {is_space} ? SKIP : NONE;
}}
"""

SCAN_BY_DFA = """
/* The longest token at `start`; it sets `end`. */
static enum token scan(void) {
    enum token longest = NONE;
    int state = START;
    size_t offset = start;
    while (offset < length && (state = step(state, next_character(&offset))) >= 0) {
        if (TOKENS[state] != NONE) {
            longest = TOKENS[state];
            end = offset;
        }
    }
    return longest;
}
"""

PARSER = """
static void advance(void) {
    do {
        start = end;
        token = start == length ? END : scan();
    } while (token == SKIP);
    if (token == NONE) reject(start, "no token matches here");
}

static void fail(const char *expected) {
    if (token == END) reject(start, "expected %s, found the end", expected);
    reject(start, "expected %s, found '%.*s'", expected, (int)(end - start), text + start);
}

static void expect(enum token wanted) {
    if (token != wanted) fail(NAMES[wanted]);
    advance();
}
"""

DEPTH = """
/* Recursive functions count their calls, to stop before the stack overflows. */
#ifndef MAX_DEPTH
#define MAX_DEPTH {most}
#endif
static size_t depth;

static void enter(void) {{
    if (++depth > MAX_DEPTH) give_up("the input is nested too deeply");
}}

static void leave(void) {{
    depth--;
}}
"""

RECOGNISE_BY_PARSER = """
/* Returns only if the input is a sentence. */
static void recognise(void) {{
    {counters} = 0;
    advance();
    {start}();
    expect(END);
}}
"""

RECOGNISE_BY_DFA = """
/* Returns only if the automaton accepts the input. */
static void recognise(void) {{
    int state = START;
    size_t offset = 0;
    while (offset < length) {{
        size_t start = offset;
{read}
        state = step(state, symbol);
        if (state < 0) reject(start, "no move on this symbol");
    }}
    if (!FINAL[state]) reject(length, "the last state is not final");
}}
"""

EMPTY_SIGN = """
/* Whether the input is only a sign for the empty one, such as an epsilon. */
static int stands_for_empty(void) {{
    size_t offset = 0, signs = 0;
    while (offset < length) {{
        long symbol = next_character(&offset);
        if ({is_sign})
            signs++;
        else if (!{is_space})
            return 0;
    }}
    return signs == 1;
}}
"""

ACCEPTS = """
static int accepts(void) {
    if (setjmp(rejection)) return 0;
"""

MAIN = r"""
    recognise();
    return 1;
}

int main(void) {
    read_input();
    int is_accepted = accepts();
    /* `echo` and editors add a line end, which some languages need and others forbid. */
    if (!is_accepted && length > 0 && text[length - 1] == '\n') {
        length -= length > 1 && text[length - 2] == '\r' ? 2 : 1;
        is_accepted = accepts();
    }
    if (is_accepted)
        puts("accepted");
    else
        report_rejection();
    return !is_accepted;
}
"""

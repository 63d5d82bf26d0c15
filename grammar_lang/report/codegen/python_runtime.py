"""The parts of a Python program that are the same for every grammar or automaton."""

HEAD = '''\
#!/usr/bin/env python3
"""Reads standard input, and exits with 0 if it is accepted and with 1 if not.

Written by grammar-lang, for Python 3.11 or later.
"""'''

REJECTED = r'''
class Rejected(Exception):
    """The message says where the input goes wrong."""

    def __init__(self, text, offset, reason):
        line = text.count("\n", 0, offset) + 1
        column = offset - text.rfind("\n", 0, offset)
        super().__init__(f"rejected at {line}:{column}: {reason}")
'''

IS_IN = '''
def is_in(symbol, bounds):
    """`bounds` has the code points at which the set begins and ends in turn."""
    return len(symbol) == 1 and bisect_right(bounds, ord(symbol)) % 2 == 1
'''

SCAN_TERMINALS = '''
def scan(text, start):
    """The longest terminal at `start`, and where it ends. Spaces divide terminals."""
    for terminal in TERMINALS:
        if text.startswith(terminal, start):
            return terminal, start + len(terminal)
    if text[start].isspace():
        return SKIP, start + 1
    raise Rejected(text, start, f"no terminal begins with {text[start]!r}")
'''

SCAN_BY_DFA = '''
def scan(text, start):
    """The longest token at `start`, and where it ends."""
    state, longest = START, None
    for offset in range(start, len(text)):
        state = step(state, text[offset])
        if state < 0:
            break
        if state in TOKENS:
            longest = TOKENS[state], offset + 1
    if longest is None:
        raise Rejected(text, start, f"no token matches at {text[start]!r}")
    return longest
'''

PARSER = '''\
class Parser:
    """Recursive descent: a method for each rule, which chooses by the next `token`."""

    def __init__(self, text):
        self.text = text
        self.end = 0
        self.advance()

    def advance(self):
        self.token = SKIP
        while self.token is SKIP:
            self.start = self.end
            if self.start == len(self.text):
                self.token = END
            else:
                self.token, self.end = scan(self.text, self.start)

    def expect(self, token):
        if self.token != token:
            self.fail(repr(token))
        self.advance()

    def fail(self, expected):
        found = repr(self.text[self.start : self.end]) if self.token != END else "the end"
        raise Rejected(self.text, self.start, f"expected {expected}, found {found}")'''

RECOGNISE_BY_PARSER = '''
def recognise(text):
    """Raises `Rejected` unless the text is a sentence."""
    parser = Parser(text)
    parser.{start}()
    if parser.token != END:
        parser.fail("the end")
'''

RECOGNISE_BY_DFA = '''
def recognise(text):
    """Raises `Rejected` unless the automaton accepts the text."""
    state, offset = START, 0
    while offset < len(text):
        symbol = {symbol}
        if {is_read}:
            state = step(state, symbol)
            if state < 0:
                raise Rejected(text, offset, f"no move on {{symbol!r}}")
        offset += len(symbol)
    if state not in FINAL:
        raise Rejected(text, offset, "the last state is not final")
'''

LONGEST_SYMBOL = "next((w for w in WORDS if text.startswith(w, offset)), text[offset])"

READ = """
def main():
    try:
        text = sys.stdin.buffer.read().decode("utf-8")
    except UnicodeDecodeError:
        print("rejected: the input is not UTF-8", file=sys.stderr)
        return 1
"""

DECIDE = r"""
    try:
        try:
            recognise(text)
        except Rejected:
            # `echo` and editors add a line end, which some languages need and others forbid.
            if not text.endswith("\n"):
                raise
            recognise(text[:-1].removesuffix("\r"))
    except Rejected as rejection:
        print(rejection, file=sys.stderr)
        return 1
"""

TOO_DEEP = """
    except RecursionError:
        print("not decided: the input is nested too deeply", file=sys.stderr)
        return 2
"""

ACCEPT = """
    print("accepted")
    return 0


if __name__ == "__main__":
    sys.exit(main())
"""

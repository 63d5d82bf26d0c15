import json

import pytest

from tests.support.editing import block

SUMS = "E -> E + T | T\nT -> ( E ) | a\n"
TOKENS = '%token NUM = [0-9]+(\\.[0-9]+)?\n%ignore [ ]+\nsum ::= NUM { "+" NUM }\n'
NFA = "%automaton M\n%start 0\n%final 2\n0 -> 0 : a, b\n0 -> 1 : a\n1 -> 2 : b\n"
PUSHDOWN = (
    "%pushdown P\n%start p\n%stack Z\np -> p : a, ε / A\np -> p : b, A / ε\np -> p : ε, Z / ε"
)
TYPE_1 = "S -> aSBC | abC\nCB -> BC\nbB -> bb\nbC -> bc\ncC -> cc\n"
ANTLR = """grammar G;
e : <assoc=right> e '^' e | e '!' | '-' e | e '*' e | e '+' e | e '?' e ':' e | '(' e ')' | N ;
N : [0-9]+ ;
"""


@pytest.fixture
def parse(cli):
    def run(text, *arguments):
        return json.loads(cli("parse", "--format", "json", "-", *arguments, stdin=text).out)

    return run


def bracketed(data, node=0):
    node = data["tree"][node]
    if node["token"] is not None:
        return data["tokens"][node["token"]]["text"]
    inner = "".join(bracketed(data, child) for child in node["children"])
    return f"[{inner}]" if len(node["children"]) > 1 else inner


def test_an_accepted_input_gets_its_trace_derivations_and_tree(cli):
    finished = cli("parse", "-", "ab", stdin="S -> AB\nA -> a | ε\nB -> b")
    assert finished.status == 0
    assert finished.out == block("""
        Accepted by the LL(1) parser.

        Trace
        ─────

        Step │ Stack (top first) │ Input │ Action
        ─────┼───────────────────┼───────┼─────────────────────
        1    │ S $               │ a b $ │ expand by 1: S → A B
        2    │ A B $             │ a b $ │ expand by 2: A → a
        3    │ a B $             │ a b $ │ match a
        4    │ B $               │ b $   │ expand by 4: B → b
        5    │ b $               │ b $   │ match b
        6    │ $                 │ $     │ accept

        Rules applied
        ─────────────

        1 2 4

        No. │ Production
        ────┼───────────
        1   │ S → A B
        2   │ A → a
        4   │ B → b

        Leftmost derivation
        ───────────────────

          S ⇒ A B   (1)
            ⇒ a B   (2)
            ⇒ a b   (4)

        Rightmost derivation
        ────────────────────

          S ⇒ A B   (1)
            ⇒ A b   (4)
            ⇒ a b   (2)

        Parse tree
        ──────────

          S
          ├─ A
          │  └─ a
          └─ B
             └─ b
        """)


def test_a_rejection_points_at_the_place(cli):
    finished = cli("parse", "-", "a +\n + a", "--brief", "--method", "slr", stdin=SUMS)
    assert finished.status == 1
    assert finished.out == block("""
        Rejected by the SLR(1) parser: found '+', but expected '(' or a.

           + a
           ^ line 2, column 2
        """)


def test_the_json_of_an_accepted_and_a_rejected_input(parse):
    good, bad = parse(SUMS, "a+a"), parse(SUMS, "a+")
    assert list(good) == list(bad)
    assert (good["accepted"], good["method"], good["rules"]) == (True, "lalr", [4, 2, 4, 1])
    assert (good["leftmost"], good["rightmost"]) == ([1, 2, 4, 4], [1, 4, 2, 4])
    assert good["productions"]["1"] == "E → E + T"
    assert bracketed(good) == "[a+a]"
    assert (bad["accepted"], bad["stopped_at"], bad["expected"]) == (False, 2, ["(", "a"])
    assert bad["tree"] is bad["leftmost"] is None


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [
        (SUMS, "(a + a)", "a a"),
        (TOKENS, "12 + 3.5", "12 + 3."),
        (NFA, "aabab", "aba"),
        (PUSHDOWN, "aabb", "abb"),
        (TYPE_1, "aabbcc", "aabbc"),
        ("%regex R = (ab)*", "ε", "a"),
        ("%regex R = (a|b)*a(a|b){30}", "a" * 31, "b" * 31),
        ("%let L = remove_left_recursion(E)\n%grammar E\n" + SUMS, "a+a", "+"),
    ],
)
def test_every_kind_of_object(cli, text, good, bad):
    assert [cli("parse", "-", word, stdin=text).status for word in (good, bad)] == [0, 1]


@pytest.mark.parametrize(
    ("text", "accepts", "rejects"),
    [
        ('sum → "n" ( ( "+" | "-" ) "n" )* ;', ["n", "n+n-n"], ["n+", "(n)"]),
        (
            "word = 'ab', bits, ['f'];\nbits = ('0' | '1'), {'0' | '1'};",
            ["ab0", "ab1100f"],
            ["ab", "abf"],
        ),
        ("%notation ebnf\nS -> a { b } c?", ["a", "abbc"], ["acc"]),
    ],
)
def test_ebnf_as_people_type_it(parse, text, accepts, rejects):
    assert [word for word in accepts + rejects if parse(text, word)["accepted"]] == accepts


def test_the_state_sets_of_an_nfa(parse):
    states = ["".join(step["states"]) for step in parse(NFA, "aabab")["steps"]]
    assert states == ["0", "01", "01", "02", "01", "02"]


def test_tokens_carry_their_text_and_can_be_given_by_name(parse):
    assert parse(TOKENS, "1 + 2.5")["tokens"][2] == {
        "name": "NUM",
        "text": "2.5",
        "start": 4,
        "end": 7,
    }
    assert not parse(TOKENS, "NUM + NUM")["accepted"]
    assert parse(TOKENS, "NUM + NUM", "--tokens")["accepted"]


def test_precedence_declarations_decide_the_tree_and_the_verdict(parse):
    text = "%nonassoc <\n%left +\n%left *\nE -> E < E | E + E | E * E | a"
    assert bracketed(parse(text, "a+a*a+a")) == "[[a+[a*a]]+a]"
    assert parse(text, "a<a<a")["note"].endswith("the precedence declarations forbid it")


@pytest.mark.parametrize(
    ("format", "text", "good", "bad"),
    [
        ("lark", 'start: (A "b")*\nA: /a+/\n%ignore "a"', "aa", "b"),
        ("lark", 'start: "let" NAME\nNAME: /[a-z]+/\n%ignore " "', "let let", "let 1"),
        ("abnf", 'host = 1*DIGIT "." 2ALPHA\r\n', "12.ab", "12 .ab"),
        ("antlr", ANTLR, "1+22", "1 + 22"),
        ("bison", "%token NUM\n%%\ne : e '+' NUM | NUM ;", "NUM + NUM", "NUM NUM"),
    ],
)
def test_other_formats_use_their_own_tokens(parse, format, text, good, bad):
    assert [parse(text, w, "--from", format)["accepted"] for w in (good, bad)] == [True, False]


@pytest.mark.parametrize(
    "grouped",
    [
        "[1+[2*3]]",
        "[[1*2]+3]",
        "[[1+2]+3]",
        "[1^[2^3]]",
        "[[-[1!]]*2]",
        "[[1^2]!]",
        "[1^[-[2^3]]]",
        "[[1+2]?[3+[4*5]]:[6*[([7+[8*9]])]]]",
    ],
)
def test_antlr_operators_bind_in_the_order_of_their_alternatives(parse, grouped):
    text = grouped.replace("[", "").replace("]", "")
    assert bracketed(parse(ANTLR, text, "--from", "antlr")) == grouped


def test_a_bison_conflict_is_settled_as_bison_settles_it(parse):
    text = "%%\ns : 'i' s | 'i' s 'e' s | 'a' ;"
    assert bracketed(parse(text, "iiaea", "--from", "bison", "--method", "lalr")) == "[i[iaea]]"


@pytest.mark.parametrize(
    ("text", "method", "reason"),
    [
        (SUMS, "ll1", "not LL(1): E is left-recursive"),
        ("S -> a | a b", "lr0", "not LR(0): its table has 1 conflict"),
        (TYPE_1, "earley", "needs a context-free grammar"),
        (NFA, "lalr", "needs a grammar"),
        ("a ::= ( '+'", "auto", "never closed"),
    ],
)
def test_a_method_that_does_not_apply_is_one_line_and_exit_2(cli, text, method, reason):
    status, out, err = cli("parse", "-", "a", "--method", method, stdin=text)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert reason in err


@pytest.mark.parametrize("rule", ['start: "a"', 'start: "a" "\\n"'])
def test_piped_input_may_or_may_not_need_its_line_end(cli, tmp_path, rule):
    (path := tmp_path / "g.lark").write_text(rule)
    assert [cli("parse", path, "-", stdin=text).status for text in ("a\n", "b\n")] == [0, 1]


def test_a_long_input_gets_a_page_of_bounded_length_and_flat_json(cli, parse):
    deep = "(" * 2000 + "a" + ")" * 2000
    finished = cli("parse", "-", deep, stdin="S -> ( S ) | a")
    assert finished.status == 0
    assert finished.out.count("\n") < 2000
    assert len(parse("S -> ( S ) | a", deep, "--brief")["tree"]) == 6002

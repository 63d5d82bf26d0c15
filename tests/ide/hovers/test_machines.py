from grammar_lang.ide.hovers.machines import machine_hover
from grammar_lang.report.page import Listing, text_of
from tests.support.editing import marked

PUSHDOWN = "%pushdown P\n%start p\n%stack Z\np -> q : a, Z / AZ\nq -> q : b, A / ε\n"


def hovered(text):
    """The text that the hover is on, then its lines."""
    document, (offset, _) = marked(text)
    hover = machine_hover(document, document.section_at(offset), offset)
    if hover is None:
        return None
    lines = [hover.span.of(document.text)]
    for block in hover.blocks:
        is_listing = isinstance(block, Listing)
        lines += map(text_of, block.lines) if is_listing else ["".join(map(text_of, block.parts))]
    return lines


def test_a_state_shows_its_moves_closure_and_words():
    assert hovered("%automaton M\n%start p\n%final s\np a o\no b q\n‸q ε r\nr c s") == [
        "q",
        "State q",
        "q → r : ε",
        "ε-closure = { q, r }",
        "Shortest word that reaches it: ab",
        "Shortest word accepted from it: c",
    ]


def test_a_useless_state_says_so():
    assert hovered("%automaton M\n%start p\n%final p\nq a ‸r")[2:] == [
        "No moves",
        "ε-closure = { r }",
        "No word reaches it",
        "No word is accepted from it",
    ]


def test_a_regex_part_shows_its_positions():
    assert hovered("%regex R = b(a|ba)‸*|aab") == [
        "(a|ba)*",
        "(a|ba)* is nullable",
        "firstpos = { 2, 3 }",
        "lastpos = { 2, 4 }",
        "followpos(2) = { 2, 3, 8 }",
        "followpos(3) = { 4 }",
        "followpos(4) = { 2, 3, 8 }",
        "Positions: b₁(a₂|b₃a₄)*|a₅a₆b₇; 8 is the end marker",
    ]


def test_a_part_of_a_token_too():
    lines = hovered("%token N = -?‸[0-9]+\nS -> N")
    assert lines[:2] == ["[0-9]", "[0-9] is not nullable"]
    assert "followpos(2) = { 2, 3 }" in lines


def test_an_object_is_summarised_wherever_it_is_named():
    expected = ["R", "%regex R = a*", "Regex · minimal DFA: 1 state"]
    assert hovered("%regex ‸R = a*") == expected
    assert hovered("%regex R = a*\n%let L = star(‸R)") == expected
    assert hovered("%regex R = a*\n%regex Q = a\n%assert Q <= ‸R") == expected
    assert hovered("S -> a\n%let L = star(‸S)")[1:] == [
        "Grammar S",
        "1 rule; the start symbol is S",
    ]


def test_a_let_shows_its_value_and_its_operations():
    text = "%regex R = a\n%let L = minimize(star(R))"
    assert hovered(text.replace("L", "‸L"))[2] == "DFA · 1 state · complete · minimal"
    assert hovered(text.replace("star", "st‸ar"))[1:] == [
        "Operation star",
        "Any number of words of a regular language in a row, as an NFA.",
    ]


def test_a_hover_does_not_wait_for_an_explosion():
    assert hovered("%regex ‸R = (a|b)*a(a|b){30}")[-1].startswith("The rest takes too long")


def test_a_pushdown_state_shows_what_can_be_on_top():
    lines = hovered(PUSHDOWN.replace("q -> q", "‸q -> q"))
    assert (lines[1], lines[-1]) == ("State q", "On top of the stack here: A or Z")


def test_a_glued_stack_symbol_has_a_hover_of_its_own():
    lines = hovered(PUSHDOWN.replace("AZ", "A‸Z"))
    assert lines[:2] == ["Z", "Stack symbol Z, on the stack at the start"]


def test_punctuation_has_none():
    assert hovered("%automaton M\np -‸> q : a") is None

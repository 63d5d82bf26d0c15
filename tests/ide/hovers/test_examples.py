import pytest

from grammar_lang.ide.hovers.examples import example_hover
from grammar_lang.report.render.text import render_blocks
from tests.support.editing import marked


def hover(text):
    document, (offset, _) = marked(text)
    found = example_hover(document, document.section_at(offset), offset)
    return found and render_blocks(found.blocks)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S→aSb|ε\n%accept a‸b", "The test passes. Accepted.\n\n  S ⇒ a S b   (1)\n    ⇒ a b "),
        ("S→aSb|ε\n%rej‸ect aa", "The test passes. Rejected: the input ends, but expected a or b."),
        ("S→SS|a\n%reject a‸aa", "The test fails. Accepted; the input has more than one tree."),
        ("%automaton M\n%start p\n%final q\np -> q : a\n%accept ‸a", "read a, go to q"),
        ("s ::= 'a' (\n%accept ‸a", "Not run: s has errors."),
        ("%regex A = a*\n%regex B = (aa|a)*\n%assert A =‸= B", "holds: A and B have the same"),
        (
            "%grammar G\nS→aSb|ε\n%regex R = a*b*\n%assert G <‸= R",
            "holds as far as checked: every sentence of G up to length 30 is in R.",
        ),
    ],
)
def test_the_result_with_its_derivation_or_run(text, expected):
    assert expected in hover(text)


def test_a_rule_is_not_a_test():
    assert hover("S -> ‸a\n%accept a") is None

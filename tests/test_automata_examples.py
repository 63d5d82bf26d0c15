"""The teaching files on automata, and the manual's, have no faults and pass their own tests."""

import re
from pathlib import Path

import pytest

from tests.support.editing import findings

ROOT = Path(__file__).parents[1]
FILES = ("automata", "automata_closure", "lexer", "pushdown")
TEXTS = {name: (ROOT / "examples" / f"{name}.grammar").read_text("utf-8") for name in FILES}
MANUAL = re.findall(r"```\n(.*?)```", (ROOT / "docs" / "automata.md").read_text("utf-8"), re.DOTALL)
TEXTS |= {f"manual-{number}": text for number, text in enumerate(MANUAL)}


@pytest.mark.parametrize("name", TEXTS)
def test_it_has_nothing_but_hints(name):
    assert [found.message for found in findings(TEXTS[name]) if found.severity != "hint"] == []

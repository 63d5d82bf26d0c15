import os
import subprocess
import sys
from pathlib import Path

EVERYTHING = """
from pathlib import Path
from grammar_lang.cli.main import main
main(["check", "examples"])
for path in map(str, sorted(Path("examples").glob("*.grammar"))):
    for command in ("analyze", "sentences", "transform to-ll1", "transform to-regex"):
        main([*command.split(), path])
"""


def test_output_does_not_depend_on_the_hash_seed():
    first, second = (
        subprocess.run(
            [sys.executable, "-c", EVERYTHING],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in "12"
    )
    assert b"FOLLOW" in first
    assert first == second

import random
import runpy
from pathlib import Path

import pytest

PATH = Path(__file__).parents[2] / "examples" / "compiler_phases.py"


@pytest.fixture(scope="module")
def main():
    return runpy.run_path(str(PATH))["main"]


def phases(output):
    parts = (part.split("\n  ") for part in output.strip().split("\n\n"))
    return {title: lines for title, *lines in parts}


def test_each_phase(main, capsys):
    assert main("cost := (price + tax) * 0.98") == 0
    shown = phases(capsys.readouterr().out)
    assert [line.split()[0] for line in shown["Tokens"]] == (
        ["NAME", ":=", "(", "NAME", "+", "NAME", ")", "*", "NUMBER"]
    )
    assert shown["Symbol table"] == ["0: tax", "1: price", "2: -", "3: cost", "4: -", "5: -"]
    assert shown["Syntax tree"] == ["cost := ((price + tax) * =0.98)"]
    assert shown["Code"] == [
        "Load =0.98, Store $2, Load tax, Store $1, Load price, Add $1, Mpy $2, Store cost"
    ]
    assert shown["Peephole rules"][::2] == [
        "Swap Load price, Add $1:",
        "Drop Store $1, Load $1:",
        "Use =0.98 for $2:",
    ]
    assert shown["Result"] == ["Load tax, Add price, Mpy =0.98, Store cost"]


def test_the_code_computes_the_expression(main, capsys):
    rng, values = random.Random(0), {"a": 3, "b": 5, "c": 7}

    def expression(depth):
        if not depth or rng.random() < 0.2:
            return rng.choice("abc2")
        text = f"{expression(depth - 1)} {rng.choice('+*')} {expression(depth - 1)}"
        return rng.choice([text, f"({text})"])

    for source in (expression(4) for _ in range(40)):
        main(f"x := {source}")
        shown = phases(capsys.readouterr().out)
        for (code,) in shown["Code"], shown["Result"]:
            memory, accumulator = {**values, "=2": 2}, None
            for operation, operand in map(str.split, code.split(", ")):
                if operation == "Store":
                    memory[operand] = accumulator
                elif operation == "Load":
                    accumulator = memory[operand]
                else:
                    value = memory[operand]
                    accumulator = accumulator + value if operation == "Add" else accumulator * value
            assert memory["x"] == eval(source, {}, values), code


@pytest.mark.parametrize(
    ("source", "reason"),
    [("x := a +", "At offset 8: the input ends"), ("a := b+c+d+e+f+g", "no room for b")],
)
def test_bad_input(main, capsys, source, reason):
    assert main(source) == 1
    assert reason in capsys.readouterr().err

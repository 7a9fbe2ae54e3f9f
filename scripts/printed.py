#!/usr/bin/env python3
"""Checks that seeded polynomials read back as algebra systems print them, wrapped lines and all.

    scripts/printed.py [--count N] [--seed N] [--keep FOLDER]

It needs SymPy, and `gp`, `Singular` and `maxima` on the path. `--keep` saves what each printed, which is
how tests/fixtures/printed was made.
"""

from __future__ import annotations

import argparse
import importlib
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from common import build, read_rows


def polynomial(pick: random.Random) -> str:
    """With enough terms and digits to wrap."""
    degree, digits = pick.randint(4, 8), pick.choice([1, 3, 12, 30])
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return "".join(
        f"{pick.choice('+-')}{pick.randint(1, 10**digits)}/{pick.choice([1, 1, 2, 7])}*x^{i}*y^{j}"
        for i, j in pick.sample(powers, pick.randint(10, min(20, len(powers))))
    ).lstrip("+")


def output(command: list[str], script: str) -> str:
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout


def maxima(curves: list[str]) -> str:
    script = "display2d:false$\n" + "".join(f"expand({curve});\n" for curve in curves)
    # The prompt for the next input is not part of the output.
    return re.sub(r"\(%i\d+\) *", "", output(["maxima", "-q"], script))


def sympy(printer: str) -> Callable[[list[str]], str]:
    module = importlib.import_module("sympy")
    return lambda curves: "".join(getattr(module, printer)(module.sympify(curve)) + "\n" for curve in curves)


def read_back(text: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        command = [build(), "run", "-", "--quiet", "--max-boxes", "1", "--box", "0,1,0,1", "--out", folder]
        subprocess.run(command, input=text, text=True, capture_output=True, check=False)
        return [row["polynomial"] or row["message"] for row in read_rows(Path(folder))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path)
    arguments = parser.parse_args()
    pick = random.Random(arguments.seed)
    curves = [polynomial(pick) for _ in range(arguments.count)]
    programs: dict[str, Callable[[list[str]], str]] = {
        "plain": "\n\n".join,
        "sympy": sympy("sstr"),
        "sympy-latex": sympy("latex"),
        "pari": lambda curves: output(
            ["gp", "-q", "-f"], "default(linewrap,72);\n" + "\nprint()\n".join(curves) + "\n"
        ),
        "singular": lambda curves: output(["Singular", "-q"], "ring r=0,(x,y),dp;" + ";\n".join(curves) + ";"),
        "maxima": maxima,
    }
    expected, failures = read_back("\n\n".join(curves)), 0
    for name, program in programs.items():
        text = program(curves)
        found = read_back(text)
        missing = len(set(expected) - set(found))
        print(f"{name}: {len(text.splitlines())} lines, {len(found)} curves, {missing} not read back")
        failures += found != expected
        if arguments.keep:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            (arguments.keep / f"{name}.txt").write_text(text, encoding="utf-8")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()

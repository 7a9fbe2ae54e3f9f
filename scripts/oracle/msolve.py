#!/usr/bin/env python3
"""The singular points of each curve in its box, from msolve, with its CPU time on one thread. Run setup.sh first.

    msolve.py CORPUS.csv [--timeout S] > POINTS.csv

msolve gives no topology. It solves f = f_x = f_y = 0 in the whole plane, and is not certified.
"""

from __future__ import annotations

import argparse
import ast
import csv
import re
import resource
import subprocess
import sys
import sysconfig
import tempfile
from fractions import Fraction
from pathlib import Path

import oracle
from topology import BOX_KEYS

PROGRAM = Path(sysconfig.get_path("platlib"), "sage_wheels", "bin", "msolve")
MEMORY = 6 << 30


def singular_points(f: oracle.Polynomial, timeout: float) -> tuple[list[tuple[Fraction, Fraction]], float]:
    """Approximate real singular points, and the CPU seconds that they took."""
    p = oracle.RING.from_dict(f)
    system = ",\n".join(str(g).replace(" ", "") for g in (p, p.derivative(0), p.derivative(1)))
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "in"), Path(folder, "out")
        given.write_text(f"x,y\n0\n{system}\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run(
            [PROGRAM, "-t", "1", "-f", given, "-o", found],
            timeout=timeout,
            check=True,
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
        )
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        text = found.read_text().strip().rstrip(":")
    # Each end of an interval is printed as A or as A / 2^B.
    answer = ast.literal_eval(re.sub(r"(-?\d+) / 2\^(\d+)", r"(\1, \2)", text))

    def value(end: int | tuple[int, int]) -> Fraction:
        return Fraction(end) if isinstance(end, int) else Fraction(end[0], 2 ** end[1])

    return ([] if answer[0] == -1 else [(value(x[0]), value(y[0])) for x, y in answer[1][1]]), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--timeout", type=float, default=120, metavar="S")
    args = parser.parse_args()
    csv.field_size_limit(2**31 - 1)
    sys.set_int_max_str_digits(0)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["name", "status", "singular_points", "msolve_seconds"])
    with args.corpus.open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            xmin, xmax, ymin, ymax = (Fraction(row[key]) for key in BOX_KEYS)
            try:
                points, seconds = singular_points(oracle.squarefree(oracle.parse(row["polynomial"])), args.timeout)
                inside = sum(xmin < x < xmax and ymin < y < ymax for x, y in points)
                writer.writerow([row["name"], "ok", inside, f"{seconds:.2f}"])
            except subprocess.TimeoutExpired:
                writer.writerow([row["name"], "timeout", "", ""])
            except subprocess.CalledProcessError:
                writer.writerow([row["name"], "error", "", ""])
            sys.stdout.flush()


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Time curvebench beside CGAL's Arrangement_2 or msolve, on one thread.

    scripts/fresh.py parts 7 > parts.csv && scripts/versus_peers.py arrangement parts.csv > ratios.csv
    scripts/fresh.py large 7 > large.csv && scripts/versus_peers.py msolve large.csv > ratios.csv

`arrangement` needs a column `factors`, with `;` between them, and works in the whole plane. CGAL is given the factors.
Each curve gets two rows: `typed` as their product, and `expanded`, where the peer's time includes FLINT's factoring.

`msolve` finds only the singular points, in the whole plane, while curvebench makes the whole mesh in the curve's box.
A row is `singular` or `smooth`, by what the box holds.

Both programs are timed on one curve before the next is begun. If one runs out of time, its time is the limit, and
`unfinished` names it. The exit code is 1 if they disagree on the regions or on the number of singular points. Run
oracle/setup.sh first.
"""

from __future__ import annotations

import argparse
import csv
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from common import Row, curvebench, read_rows
from arrangement import regions
from msolve import singular_points
from oracle import RING, parse, squarefree
from topology import BOX_KEYS

FACTORING = """
import contextlib, sys, time, flint
from oracle import parse
f = flint.fmpz_mpoly_ctx.get(("x", "y"), "lex").from_dict(parse(sys.stdin.read()))
start = time.process_time()
# When FLINT is done, python-flint sorts the factors, and overflows if their coefficients are long.
with contextlib.suppress(OverflowError):
    f.factor()
print(time.process_time() - start)
"""


@dataclass(frozen=True)
class Answer:
    seconds: float
    # The regions or the singular points. None if the program ran out of time.
    count: int | None


def ours(curve: Row, polynomial: str, timeout: float, repeat: int) -> tuple[float, Row | None]:
    """The seconds, and the row if it is ok."""
    with tempfile.TemporaryDirectory() as out:
        alone = Path(out, "curve.csv")
        with alone.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([["polynomial", *BOX_KEYS], [polynomial, *(curve[key] for key in BOX_KEYS)]])
        options = ["--algorithm", "auto", "--threads", "1", "--timeout", str(timeout), "--repeat", str(repeat)]
        curvebench("run", alone, *options, "--quiet", "--out", Path(out, "run"))
        [row] = read_rows(Path(out, "run"))
    return (float(row["seconds"]), row) if row["status"] == "ok" else (timeout, None)


def factoring_seconds(polynomial: str, timeout: float) -> float:
    """FLINT's, in a process of its own so that it can be stopped."""
    command, folder = [sys.executable, "-c", FACTORING], Path(__file__).parent / "oracle"
    try:
        return float(subprocess.check_output(command, input=polynomial, text=True, cwd=folder, timeout=timeout))
    except subprocess.TimeoutExpired:
        return timeout


def against_arrangement(curve: Row, timeout: float) -> Iterator[tuple[str, Answer, Answer]]:
    texts = curve["factors"].split(";")
    factors = [parse(text) for text in texts]
    try:
        count, milliseconds = min((regions(factors, timeout) for _ in range(3)), key=lambda found: found[1])
        theirs = Answer(milliseconds / 1000, count)
    except subprocess.TimeoutExpired:
        theirs = Answer(timeout, None)
    typed, expanded = f"({')*('.join(texts)})", str(math.prod(RING.from_dict(f) for f in factors))
    for spelling, polynomial in (("typed", typed), ("expanded", expanded)):
        seconds, row = ours(curve, polynomial, timeout, repeat=5)
        factoring = factoring_seconds(typed, timeout) if spelling == "expanded" else 0
        yield (
            spelling,
            Answer(theirs.seconds + factoring, theirs.count),
            Answer(seconds, int(row["regions"]) if row else None),
        )


def against_msolve(curve: Row, timeout: float) -> Iterator[tuple[str, Answer, Answer]]:
    xmin, xmax, ymin, ymax = (Fraction(curve[key]) for key in BOX_KEYS)
    try:
        points, seconds = singular_points(squarefree(parse(curve["polynomial"])), timeout)
        theirs = Answer(seconds, sum(xmin < x < xmax and ymin < y < ymax for x, y in points))
    except subprocess.TimeoutExpired:
        theirs = Answer(timeout, None)
    seconds, row = ours(curve, curve["polynomial"], timeout, repeat=1)
    own = Answer(seconds, len(row["branches"].replace("none", "").split()) if row else None)
    yield "singular" if theirs.count or own.count else "smooth", theirs, own


def main() -> int:
    peers = {"arrangement": against_arrangement, "msolve": against_msolve}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", choices=peers)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each program on one curve")
    args = parser.parse_args()
    sys.set_int_max_str_digits(0)
    writer, disagreements = csv.writer(sys.stdout, lineterminator="\n"), 0
    writer.writerow(["name", "kind", "peer_ms", "curvebench_ms", "ratio", "unfinished"])
    for curve in read_rows(args.corpus):
        for kind, theirs, own in peers[args.peer](curve, args.timeout):
            unfinished = [name for name, answer in (("peer", theirs), ("curvebench", own)) if answer.count is None]
            if not unfinished and theirs.count != own.count:
                print(f"{curve['name']}: {args.peer} counts {theirs.count}, and we count {own.count}", file=sys.stderr)
                disagreements += 1
            times = [f"{1000 * answer.seconds:.3f}" for answer in (theirs, own)]
            writer.writerow([curve["name"], kind, *times, f"{theirs.seconds / own.seconds:.3f}", " ".join(unfinished)])
            sys.stdout.flush()
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main())

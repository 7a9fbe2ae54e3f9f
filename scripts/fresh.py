#!/usr/bin/env python3
"""Print a corpus of singular curves from a seed, to time on curves that nothing was tuned for.

    scripts/fresh.py frontier|moved SEED > corpus.csv

`frontier` has the families that papers on curve topology time; the bundled corpus of that name is one
draw of them. `moved` is `classic` under random affine maps, and its singular curves also under folds,
so that no singular point is at the origin. Run oracle/setup.sh first.
"""

from __future__ import annotations

import argparse
import csv
import random
import re
import sys
from collections.abc import Iterator

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from common import ROOT, read_rows

RING = fmpz_mpoly_ctx.get(("x", "y", "z"), "deglex")
X, Y, Z = RING.gens()
# No side or corner is at a simple number, so the boxes seldom have to grow.
NEAR_BOX = ["-31/10", "33/10", "-33/10", "31/10"]
WIDE_BOX = ["-47/10", "53/10", "-51/10", "49/10"]


class Draw:
    """Random integer polynomials."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def coefficient(self, bits: int) -> int:
        return self.random.choice((-1, 1)) * self.random.randrange(1, 2**bits)

    def dense(self, degree: int, bits: int, variables: int = 2) -> fmpz_mpoly:
        plane = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        powers = [(i, j, k) for i, j in plane for k in range(degree + 1 - i - j if variables == 3 else 1)]
        return RING.from_dict({power: self.coefficient(bits) for power in powers})

    def in_z(self, degree: int, bits: int) -> fmpz_mpoly:
        return RING.from_dict({(0, 0, k): self.coefficient(bits) for k in range(degree + 1)})


def frontier_curves(draw: Draw) -> Iterator[tuple[str, fmpz_mpoly]]:
    for d in (3, 4, 5, 6):  # A space curve seen from above: irreducible, with nodes.
        yield f"projection-{d}x{d}", draw.dense(d, 8, 3).resultant(draw.dense(d, 8, 3), "z")
    for d in (3, 4, 5):  # A surface's outline: nodes and cusps.
        yield f"silhouette-{d}", draw.dense(d, 8, 3).discriminant("z")
    for d in (8, 12, 16, 20):  # A rational curve, implicitized.
        w = draw.in_z(d, 6)
        yield f"rational-{d}", (X * w - draw.in_z(d, 6)).resultant(Y * w - draw.in_z(d, 6), "z")
    for d in (6, 10, 14):
        f = draw.dense(d, 10)
        yield f"translated-{d}", f * f.compose(X, Y + 1, Z)
    for d in (5, 8):
        yield f"long-product-{d}", draw.dense(d, 200) * draw.dense(d, 200)
    for d in (3, 4, 5):  # The two factors touch wherever they meet.
        f = draw.dense(2 * d, 6)
        yield f"tangent-{d}", f * (f + draw.dense(d, 6) ** 2)
    for d in (3, 4, 5):
        yield f"cusps-{d}", draw.dense(d + 2, 4) ** 2 - draw.dense(d, 4) ** 3
    for d in (3, 5):
        f, g = draw.dense(d, 6), draw.dense(d, 6)
        yield f"triple-points-{d}", f**3 - 3 * f * g**2 + (X + 3) * g**3
    for d in (8, 12):
        yield f"sum-of-squares-{d}", draw.dense(d, 10) ** 2 + draw.dense(d, 10) ** 2
    for d in (6, 10):
        f = draw.dense(d, 10)
        yield f"parallel-{d}", f * (2**40 * f + 1)


def frontier(seed: int) -> Iterator[list[str]]:
    for name, f in frontier_curves(Draw(seed)):
        yield [name, str(f.primitive()[1]).replace(" ", ""), *NEAR_BOX]


def substituted(polynomial: str, x: str, y: str) -> str:
    return re.sub("[xy]", lambda letter: f"({x if letter[0] == 'x' else y})", polynomial)


def moved(seed: int) -> Iterator[list[str]]:
    pick = random.Random(seed).randint
    for curve in read_rows(ROOT / "corpora" / "classic.csv"):
        x = f"({pick(6, 9)}*x+{pick(1, 4)}*y+{pick(-2, 2)})/7"
        y = f"({pick(-4, -1)}*x+{pick(6, 9)}*y+{pick(-2, 2)})/7"
        yield [f"{curve['name']}-moved", substituted(curve["polynomial"], x, y), *WIDE_BOX]
        # A fold doubles the degree, and takes the origin to two irrational points.
        if curve["branches"] != "none" and pick(0, 2) == 0:
            folded = substituted(curve["polynomial"], f"x^2-{pick(2, 3)}", f"y+x/{pick(2, 5)}")
            yield [f"{curve['name']}-folded", folded, *NEAR_BOX]


def main() -> None:
    corpora = {"frontier": frontier, "moved": moved}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", choices=corpora)
    parser.add_argument("seed", type=int)
    args = parser.parse_args()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["name", "polynomial", "xmin", "xmax", "ymin", "ymax"])
    writer.writerows(corpora[args.corpus](args.seed))


if __name__ == "__main__":
    main()

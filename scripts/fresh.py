#!/usr/bin/env python3
"""Print a corpus from a seed, to time on curves that nothing was tuned for.

    scripts/fresh.py frontier|large|moved|parts SEED > corpus.csv

`frontier` has the families that papers on curve topology time; the bundled corpus of that name is one
draw of them. `moved` is `classic` under random affine maps, and its singular curves also under folds,
so that no singular point is at the origin. `large` has the families of `frontier` and some others, up to
degree 128. `parts` has unions of up to 100 simple curves in the whole plane, typed as products, with their
factors in a column. Run oracle/setup.sh first.
"""

from __future__ import annotations

import argparse
import csv
import random
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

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

    def small(self, limit: int) -> int:
        return self.random.randint(-limit, limit)


@dataclass(frozen=True)
class Degrees:
    """Those at which each family is drawn."""

    projection: Sequence[int]
    silhouette: Sequence[int]
    rational: Sequence[int]
    translated: Sequence[int]
    long_product: Sequence[int]
    tangent: Sequence[int]
    cusps: Sequence[int]
    triple_points: Sequence[int]
    sum_of_squares: Sequence[int]
    parallel: Sequence[int]
    offset: Sequence[int] = ()
    mandelbrot: Sequence[int] = ()


FRONTIER = Degrees(
    projection=(3, 4, 5, 6), silhouette=(3, 4, 5), rational=(8, 12, 16, 20), translated=(6, 10, 14),
    long_product=(5, 8), tangent=(3, 4, 5), cusps=(3, 4, 5), triple_points=(3, 5), sum_of_squares=(8, 12),
    parallel=(6, 10),
)  # fmt: skip
LARGE = Degrees(
    projection=(7, 8), silhouette=(6, 7), rational=(30, 40), translated=(20, 30), long_product=(), tangent=(8, 12),
    cusps=(8, 12), triple_points=(10, 15), sum_of_squares=(20, 30), parallel=(15, 25), offset=(6, 9),
    mandelbrot=(64, 128),
)  # fmt: skip


def families(draw: Draw, degrees: Degrees) -> Iterator[tuple[str, fmpz_mpoly]]:
    for d in degrees.projection:  # A space curve seen from above: irreducible, with nodes.
        yield f"projection-{d}x{d}", draw.dense(d, 8, 3).resultant(draw.dense(d, 8, 3), "z")
    for d in degrees.silhouette:  # A surface's outline: nodes and cusps.
        yield f"silhouette-{d}", draw.dense(d, 8, 3).discriminant("z")
    for d in degrees.rational:  # A rational curve, implicitized.
        w = draw.in_z(d, 6)
        yield f"rational-{d}", (X * w - draw.in_z(d, 6)).resultant(Y * w - draw.in_z(d, 6), "z")
    for d in degrees.translated:
        f = draw.dense(d, 10)
        yield f"translated-{d}", f * f.compose(X, Y + 1, Z)
    for d in degrees.long_product:
        yield f"long-product-{d}", draw.dense(d, 200) * draw.dense(d, 200)
    for d in degrees.tangent:  # The two factors touch wherever they meet.
        f = draw.dense(2 * d, 6)
        yield f"tangent-{d}", f * (f + draw.dense(d, 6) ** 2)
    for d in degrees.cusps:
        yield f"cusps-{d}", draw.dense(d + 2, 4) ** 2 - draw.dense(d, 4) ** 3
    for d in degrees.triple_points:
        f, g = draw.dense(d, 6), draw.dense(d, 6)
        yield f"triple-points-{d}", f**3 - 3 * f * g**2 + (X + 3) * g**3
    for d in degrees.sum_of_squares:
        yield f"sum-of-squares-{d}", draw.dense(d, 10) ** 2 + draw.dense(d, 10) ** 2
    for d in degrees.parallel:
        f = draw.dense(d, 10)
        yield f"parallel-{d}", f * (2**40 * f + 1)
    for d in degrees.offset:  # The points at distance 1/4 from a polynomial curve.
        distance = (8 * X - draw.in_z(d, 4)) ** 2 + (8 * Y - draw.in_z(d, 4)) ** 2 - 4
        yield f"offset-{d}", distance.discriminant("z")
    for d in degrees.mandelbrot:  # Smooth, but with values of very different sizes.
        real, imaginary = X, Y
        while 2 * real.total_degree() < d:
            real, imaginary = real**2 - imaginary**2 + X, 2 * real * imaginary + Y
        yield f"mandelbrot-{d}", real**2 + imaginary**2 - 4


def text(f: fmpz_mpoly) -> str:
    return str(f.primitive()[1]).replace(" ", "")


def in_near_box(degrees: Degrees, seed: int) -> Iterator[list[str]]:
    for name, f in families(Draw(seed), degrees):
        yield [name, text(f), *NEAR_BOX]


def distinct(count: int, draw: Callable[[], fmpz_mpoly]) -> list[fmpz_mpoly]:
    """So many different curves."""
    found: dict[str, fmpz_mpoly] = {}
    while len(found) < count:
        f = draw()
        if f.total_degree() > 0 and text(-f) not in found:
            found[text(f)] = f
    return list(found.values())


def unions(draw: Draw) -> Iterator[tuple[str, list[fmpz_mpoly]]]:
    small, dense, pick = draw.small, draw.dense, draw.random

    def circle() -> fmpz_mpoly:
        return (100 * X - small(127)) ** 2 + (100 * Y - small(127)) ** 2 - pick.randrange(50, 150) ** 2

    def lattice_circle() -> fmpz_mpoly:
        return (X - small(3)) ** 2 + (Y - small(3)) ** 2 - pick.choice((1, 2, 4, 5, 9))

    def singular() -> fmpz_mpoly:
        u, v = dense(1, 4), dense(1, 4)
        if u.derivative(0) * v.derivative(1) == u.derivative(1) * v.derivative(0):
            return singular()
        lemniscate = (u**2 + v**2) ** 2 - 200 * (u**2 - v**2)
        return pick.choice([v**2 - u**3, v**2 - u**2 * (u + 9), v**2 - u**2 * (u - 9), lemniscate])

    for n in (12, 30, 60, 100):
        yield f"lines-{n}", distinct(n, lambda: dense(1, 8))
    for n in (15, 50):  # Parallel, vertical and concurrent lines.
        yield f"lattice-lines-{n}", distinct(n, lambda: small(3) * X + small(3) * Y + small(3))
    for n in (8, 20, 40, 70):
        yield f"circles-{n}", distinct(n, circle)
    for n in (10, 30):  # Tangent circles, and many through one point.
        yield f"lattice-circles-{n}", distinct(n, lattice_circle)
    yield "ellipses-25", distinct(25, lambda: dense(1, 6) ** 2 + dense(1, 6) ** 2 - pick.randrange(30, 90) ** 2)
    yield "cubics-15", distinct(15, lambda: dense(3, 8))
    for n in (5, 12):
        yield f"quartics-{n}", distinct(n, lambda: dense(4, 8))
    yield "octics-5", distinct(5, lambda: dense(8, 8))
    yield "singular-parts-10", distinct(10, singular)
    f, g = dense(3, 5), dense(3, 5)  # All pass through the same irrational points.
    yield "pencil-10", distinct(10, lambda: small(9) * f + small(9) * g)
    base, contact = dense(4, 5), dense(2, 5)  # All touch one another.
    yield "touching-6", [base + k * contact**2 for k in range(6)]
    base = dense(4, 6)
    yield "levels-8", [2**30 * base + k for k in range(8)]
    yield "mixed-31", [dense(10, 8), *distinct(20, lambda: dense(1, 8)), *distinct(10, circle)]


def parts(seed: int) -> Iterator[list[str]]:
    for name, factors in unions(Draw(seed)):
        texts = [text(factor) for factor in factors]
        yield [name, f"({')*('.join(texts)})", "-inf", "inf", "-inf", "inf", ";".join(texts)]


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
    corpora: dict[str, Callable[[int], Iterator[list[str]]]] = {
        "frontier": partial(in_near_box, FRONTIER),
        "large": partial(in_near_box, LARGE),
        "moved": moved,
        "parts": parts,
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", choices=corpora)
    parser.add_argument("seed", type=int)
    args = parser.parse_args()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["name", "polynomial", "xmin", "xmax", "ymin", "ymax", *["factors"] * (args.corpus == "parts")])
    writer.writerows(corpora[args.corpus](args.seed))


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Count the boxes of `pv` on smooth curves, in exact arithmetic and with none of the crate's code.

    scripts/box_counts.py > tests/fixtures/box-counts.new && mv tests/fixtures/box-counts.{new,csv}

The curves are those that the fixture names, from the bundled corpora. To add one, append its name. It must be smooth
and cross the boundary of its box transversally. The rules are those of docs/methods.md, for `bernstein` and the
boundary rule `exact`. Run oracle/setup.sh first.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb, lcm

from common import ROOT, Row, read_rows
from oracle import Polynomial, parse, squarefree

Table = list[list[int]]  # Bernstein coefficients, up to a positive factor. A row belongs to one index in x.
Place = tuple[int, int, int]  # depth, column, row
Interval = tuple[int, int]

CORPORA = ("classic", "singular", "random", "field", "boundary")


def to_bernstein(powers: list[Fraction], start: Fraction, end: Fraction) -> list[Fraction]:
    """The Bernstein coefficients on [start, end] of the polynomial with these coefficients."""
    n = len(powers) - 1
    on_unit = [
        (end - start) ** k * sum(comb(i, k) * start ** (i - k) * powers[i] for i in range(k, n + 1))
        for k in range(n + 1)
    ]
    return [sum((on_unit[k] * comb(i, k) / comb(n, k) for k in range(i + 1)), Fraction()) for i in range(n + 1)]


def root_table(f: Polynomial, curve: Row) -> Table:
    m, n = (max(powers[axis] for powers in f) for axis in (0, 1))
    xmin, xmax, ymin, ymax = (Fraction(curve[key]) for key in ("xmin", "xmax", "ymin", "ymax"))
    columns = [to_bernstein([Fraction(f.get((i, j), 0)) for i in range(m + 1)], xmin, xmax) for j in range(n + 1)]
    rows = [to_bernstein([column[i] for column in columns], ymin, ymax) for i in range(m + 1)]
    common = lcm(*(c.denominator for row in rows for c in row))
    return [[int(c * common) for c in row] for row in rows]


def transposed(table: Table) -> Table:
    return [list(column) for column in zip(*table, strict=True)]


def halves(table: Table) -> tuple[Table, Table]:
    """De Casteljau's algorithm along x, times 2^m."""
    low, high = [], []
    while table:
        missing_halvings = len(table) - 1
        low.append([c << missing_halvings for c in table[0]])
        high.append([c << missing_halvings for c in table[-1]])
        table = [[a + b for a, b in zip(left, right, strict=True)] for left, right in pairwise(table)]
    return low, high[::-1]


def has_one_sign(values: list[int]) -> bool:
    return bool(values) and (min(values) > 0 or max(values) < 0)


def derivative_range(table: Table) -> Interval:
    """Along x."""
    degree = len(table) - 1
    values = [degree * (b - a) for left, right in pairwise(table) for a, b in zip(left, right, strict=True)]
    return min(values, default=0), max(values, default=0)


@dataclass
class Cell:
    place: Place
    table: Table

    def children(self) -> Iterator[Cell]:
        depth, column, row = self.place
        for i, half in enumerate(halves(self.table)):
            for j, quarter in enumerate(halves(transposed(half))):
                yield Cell((depth + 1, 2 * column + i, 2 * row + j), transposed(quarter))

    def passes_c0(self) -> bool:
        return has_one_sign([c for row in self.table for c in row])

    def passes_c1(self) -> bool:
        ranges = [derivative_range(self.table), derivative_range(transposed(self.table))]
        return sum(min(lo * lo, lo * hi, hi * hi) for lo, hi in ranges) > 0

    def suits_boundary(self) -> bool:
        """Whether f has no zero, or is monotone, on each side that is on the boundary of the box."""
        depth, column, row = self.place
        sides = []
        for index, table in ((column, self.table), (row, transposed(self.table))):
            sides += [table[0]] * (index == 0) + [table[-1]] * (index == 2**depth - 1)
        return all(has_one_sign(side) or has_one_sign([b - a for a, b in pairwise(side)]) for side in sides)


def subdivide(root: Cell) -> tuple[int, int, dict[Place, Cell]]:
    """The boxes, their greatest depth, and the cells that are kept."""
    boxes, depth, kept, pending = 0, 0, {}, [root]
    while pending:
        cell = pending.pop()
        boxes += 1
        depth = max(depth, cell.place[0])
        if cell.passes_c0():
            continue
        if cell.passes_c1() and cell.suits_boundary():
            kept[cell.place] = cell
        else:
            pending += cell.children()
    return boxes, depth, kept


def balance(kept: dict[Place, Cell]) -> int:
    """Splits, smallest first, each kept cell that is more than twice as wide as a kept neighbour. The new boxes."""
    boxes = 0
    queue = [(-depth, column, row) for depth, column, row in kept]
    heapq.heapify(queue)
    while queue:
        negated, column, row = heapq.heappop(queue)
        depth = -negated
        for i, j in ((column - 1, row), (column + 1, row), (column, row - 1), (column, row + 1)):
            for level in range(depth - 1):
                if neighbour := kept.pop((level, i >> depth - level, j >> depth - level), None):
                    boxes += 4
                    for child in neighbour.children():
                        if not child.passes_c0():
                            kept[child.place] = child
                            heapq.heappush(queue, (-child.place[0], *child.place[1:]))
    return boxes


def main() -> None:
    curves = {curve["name"]: curve for corpus in CORPORA for curve in read_rows(ROOT / "corpora" / f"{corpus}.csv")}
    print("name,boxes,depth,kept,balance_boxes")
    for name in (row["name"] for row in read_rows(ROOT / "tests" / "fixtures" / "box-counts.csv")):
        f = squarefree(parse(curves[name]["polynomial"]))
        boxes, depth, kept = subdivide(Cell((0, 0, 0), root_table(f, curves[name])))
        print(name, boxes, depth, len(kept), balance(kept), sep=",", flush=True)


if __name__ == "__main__":
    main()

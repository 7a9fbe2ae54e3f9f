#!/usr/bin/env python3
"""Compare curvebench with CGAL on seeded curves that are made to be awkward.

    scripts/differential.py [--count 2000] [--seed 1] [--algorithm pv,cxy,hybrid,auto] [--enclosure bernstein]

Each mesh is validated by oracle/topology.py, and its isotopy type is compared with CGAL's on the box
that was meshed. The exit code is 1 on any disagreement. Run oracle/setup.sh first.
"""

from __future__ import annotations

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from common import Row, build, read_rows
from oracle import expected_row
from topology import BOX_KEYS, as_row, summarize

BOXES = ["-2,2,-2,2", "-2,2,-2,2", "-1,1,-1,1", "-3,3,-3,3", "-7/5,3/2,-4/3,2", "0,2,-1,1", "-5/2,3,-1,3/2"]


class Curves:
    """Random polynomials, as text."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def dense(self, low: int, high: int) -> str:
        degree = self.random.randint(low, high)
        size = self.random.choice([1, 2, 9])
        terms = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        top = self.random.randint(0, degree)
        text = "+".join(
            f"({self.random.randint(-size, size)})*x^{i}*y^{j}" for i, j in terms if (i, j) != (top, degree - top)
        )
        return f"({text}+x^{top}*y^{degree - top})"

    def tiny(self) -> str:
        return f"({self.random.choice([-1, 1])})/{self.random.choice([2, 3, 10])}^{self.random.randint(2, 7)}"

    def product(self) -> str:
        return "*".join(self.dense(1, 2) for _ in range(self.random.randint(2, 4)))

    def power(self) -> str:
        return f"{self.dense(1, 2)}^{self.random.randint(2, 3)}*{self.dense(1, 3)}"

    def tangency(self) -> str:
        base = self.dense(1, 2)
        return f"{base}*({base}+{self.dense(1, 1)}^{self.random.randint(2, 3)})"

    def near_tangency(self) -> str:
        base = self.dense(1, 2)
        return f"{base}*({base}+{self.dense(1, 1)}^2+{self.tiny()})"

    def irrational(self) -> str:
        a, b = self.random.choice([(2, 2), (2, 3), (2, 4), (3, 3)])
        return f"{self.dense(1, 2)}^{a}{self.random.choice('+-')}{self.dense(2, 2)}^{b}"

    def affine_image(self) -> str:
        shapes = [
            "Y^2-X^3",
            "Y^2-X^4",
            "Y^2-X^2-X^3",
            "(X^2+Y^2)^2+3*X^2*Y-Y^3",
            "(X^2+Y^2-1)^3+27*X^2*Y^2",
            "Y^3-X^5",
            "X^4+Y^2",
        ]
        return self.random.choice(shapes).replace("X", self.dense(1, 1)).replace("Y", f"({self.dense(1, 1)}/2+y/3)")

    def perturbed(self) -> str:
        return f"{self.random.choice([self.product, self.affine_image, self.irrational])()}+{self.tiny()}"

    def aligned(self) -> str:
        factors = [
            "x",
            "y",
            "(x-1)",
            "(2*y+1)",
            "(x-y)",
            "(x^2-2)",
            "(x^2+y^2-1)",
            "(y-x^2)",
            "(x*y-1)",
            "(x^2+y^2)",
            "(y^2-x^3)",
        ]
        return "*".join(self.random.sample(factors, self.random.randint(1, 4)))

    def folded(self) -> str:
        """Cusps and tangencies at points with irrational coordinates."""
        shape = self.random.choice(["Y^2-X^3", "Y^2-X^4", "Y*(Y-X^2)", "Y^2+X^4", "Y^2-X^5", "Y^2-X^2"])
        x = f"(x^2-{self.random.choice(['2', '1/2', '1/3'])})"
        return shape.replace("X", x).replace("Y", f"(y+{self.random.randint(-3, 3)}*x/5)")

    def near_miss(self) -> str:
        return f"{self.random.choice([self.folded, self.affine_image])()}{self.random.choice('+-')}1/2^300"

    def vertical(self) -> str:
        """Vertical lines, some of them through singular or turning points of the rest."""
        lines = self.random.choice(["(x^2-2)", "(3*x-1)", "(2*x^2-1)*(x+1/2)", "(3*x^2-1)", "x"])
        return f"{lines}*({self.random.choice([self.folded, self.irrational, self.product])()})"

    def union(self, parts: list[str]) -> str:
        """With some other curve, in any order."""
        parts = [*parts, self.dense(1, 2)][: len(parts) + self.random.randint(0, 1)]
        return "*".join(f"({part})" for part in self.random.sample(parts, len(parts)))

    def miss(self) -> str:
        return self.random.choice(["", "", "+1/2^300", "-1/2^300"])

    def touching_union(self) -> str:
        """Parts that all touch at the same points, or miss that by 2^-300."""
        base, contact = self.dense(1, 2), self.dense(1, 1)
        multiples = self.random.sample([-2, -1, 0, 1, 3], self.random.randint(2, 3))
        return self.union([f"{base}+({k})*{contact}^2{self.miss()}" for k in multiples])

    def concurrent_union(self) -> str:
        """Parts through the same points, which are mostly irrational, or 2^-300 from them."""
        f, g = self.dense(1, 2), self.dense(2, 2)
        multiples = self.random.sample([-2, -1, 0, 1, 2, 3], self.random.randint(3, 4))
        return self.union([f"{f}+({k})*{g}{self.miss()}" for k in multiples])

    def singular_union(self) -> str:
        """Parts through the singular points of another, or 2^-300 from them."""
        u, v = self.dense(1, 2), self.dense(1, 1)
        shape = self.random.choice(["V^2-U^3", "U^2-V^3", "U^2+V^2", "U^2-V^2-V^3", "U^2+V^2-V^3"])
        through = self.random.sample([u, v, f"{u}+{v}", f"{u}-{v}^2"], self.random.randint(1, 2))
        return self.union([shape.replace("U", u).replace("V", v), *(part + self.miss() for part in through)])

    def double_points(self) -> str:
        """Irreducible as a rule, and in general position, with cusps, tangencies or near misses of them."""
        f, g = self.dense(3, 3), self.dense(1, 2)
        shape = self.random.choice(["F^2-G^3", "F^2-G^3", "F^2-G^3*H", "F^2-G^4*H", "F^2-G^2*H", "F^2*H+G^3"])
        return shape.replace("F", f).replace("G", g).replace("H", self.dense(1, 1)) + self.miss()

    def smooth(self) -> str:
        return self.dense(3, 7)

    def corpus(self, count: int) -> str:
        kinds: list[Callable[[], str]] = [
            self.product, self.power, self.tangency, self.near_tangency, self.irrational,
            self.affine_image, self.perturbed, self.aligned, self.smooth, self.folded, self.near_miss, self.vertical,
            self.touching_union, self.concurrent_union, self.singular_union, self.double_points,
        ]  # fmt: skip
        rows = [
            f"{kinds[k % len(kinds)].__name__}-{k},{kinds[k % len(kinds)]()},{self.random.choice(BOXES)}\n"
            for k in range(count)
        ]
        return "name,polynomial,xmin,xmax,ymin,ymax\n" + "".join(rows)


def judge(task: tuple[Path, str, list[Row]]) -> list[tuple[str, str]]:
    """The method and the outcome of each row of one curve."""
    folder, polynomial, rows = task
    truths: dict[tuple[str, ...], Row] = {}
    outcomes = []
    for row in rows:
        outcome = row["status"]
        if outcome == "ok":
            box = tuple(row[key] for key in BOX_KEYS)
            if box not in truths:
                truths[box] = expected_row({**row, "polynomial": polynomial}, timeout=30)
            truth = truths[box]
            found = as_row(summarize(json.loads((folder / row["mesh"]).read_text())))
            if truth["status"] in ("timeout", "error"):
                outcome = "without an answer from CGAL"
            else:
                agrees = (
                    all(truth.get(key) == value for key, value in found.items())
                    and row["isotopy"] == truth["signature"]
                )
                outcome = "agree" if agrees else "wrong"
        if outcome in ("wrong", "error"):
            print(f"{row['name']} ({row['algorithm']}): {outcome} {row['message']}: {polynomial}", file=sys.stderr)
        outcomes.append((f"{row['algorithm']}/{row['enclosure']}", outcome))
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--algorithm", default="pv,cxy,hybrid,auto")
    parser.add_argument("--enclosure", default="bernstein")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        corpus, out = Path(scratch, "corpus.csv"), Path(scratch, "out")
        corpus.write_text(Curves(args.seed).corpus(args.count))
        options = [
            "--algorithm",
            args.algorithm,
            "--enclosure",
            args.enclosure,
            "--max-boxes",
            "200000",
            "--meshes",
            "--quiet",
        ]
        subprocess.run([build(), "run", str(corpus), "--out", str(out), *options], check=False)
        with corpus.open(newline="") as file:
            tasks: dict[str, tuple[Path, str, list[Row]]] = {
                c["name"]: (out, c["polynomial"], []) for c in csv.DictReader(file)
            }
        for row in read_rows(out):
            tasks[row["name"]][2].append(row)
        with ProcessPoolExecutor() as pool:
            totals = Counter(
                outcome for outcomes in pool.map(judge, tasks.values(), chunksize=8) for outcome in outcomes
            )
    for (method, outcome), count in sorted(totals.items()):
        print(f"{method}: {count} {outcome}")
    return int(any(outcome in ("wrong", "error") for _, outcome in totals))


if __name__ == "__main__":
    sys.exit(main())

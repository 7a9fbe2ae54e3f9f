#!/usr/bin/env python3
"""Time curvebench and CGAL side by side, on one thread.

    scripts/versus_cgal.py [--repeat 11] [CORPUS...] > ratios.csv

A CORPUS is a CSV file or the name of a bundled one; `hard` is meshed with hybrid and all others with
pv. Both programs are timed on one curve before the next is begun, so that a slow spell of the machine
hits both. Run oracle/setup.sh first.

CGAL's time is the best of up to three runs of Curve_analysis_2, and ours is the median. CGAL analyses
the whole plane, since it cannot restrict its work to a box.
"""

from __future__ import annotations

import argparse
import csv
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from common import ROOT, Row, curvebench, read_rows
from oracle import DRIVER, cgal_ms, parse, squarefree

COLUMNS = ["corpus", "name", "degree", "algorithm", "cgal_ms", "curvebench_ms", "ratio"]
DEFAULT_CORPORA = ["classic", "singular", "random", "hard"]


def measure(corpus: str, repeat: int) -> Iterator[Row]:
    """A row for each curve. Its ratio is empty if either program did not finish."""
    path = Path(corpus).resolve() if Path(corpus).is_file() else ROOT / "corpora" / f"{corpus}.csv"
    algorithm = "hybrid" if path.stem == "hard" else "pv"
    with tempfile.TemporaryDirectory() as out:
        for curve in read_rows(path):
            only = ["--filter", f"^{re.escape(curve['name'])}$", "--algorithm", algorithm]
            curvebench("run", path, *only, "--threads", "1", "--repeat", str(repeat), "--quiet", "--out", out)
            [row] = read_rows(Path(out))
            theirs = cgal_ms(squarefree(parse(row["polynomial"])), timeout=90)
            ours = f"{1000 * float(row['seconds']):.4f}" if row["status"] == "ok" else ""
            ratio = f"{float(theirs) / float(ours):.2f}" if theirs and ours else ""
            print(f"{row['name']}: {ratio or 'no ratio'}", file=sys.stderr)
            yield dict(
                zip(COLUMNS, [path.stem, row["name"], row["degree"], algorithm, theirs, ours, ratio], strict=True)
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpora", nargs="*", default=DEFAULT_CORPORA, metavar="CORPUS")
    parser.add_argument("--repeat", type=int, default=11, help="our timed rounds")
    args = parser.parse_args()
    if not DRIVER.exists():
        parser.error("the CGAL driver is not built: run scripts/oracle/setup.sh")
    writer = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for corpus in args.corpora:
        rows = list(measure(corpus, args.repeat))
        writer.writerows(rows)
        if ratios := [float(row["ratio"]) for row in rows if row["ratio"]]:
            print(f"{corpus}: geometric mean {geometric_mean(ratios):.1f}, least {min(ratios)}", file=sys.stderr)


if __name__ == "__main__":
    main()

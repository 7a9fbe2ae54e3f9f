#!/usr/bin/env python3
"""Time curvebench and CGAL side by side, on one thread.

    scripts/versus_cgal.py [--repeat 11] [--plane] CORPUS... > ratios.csv

A CORPUS is a CSV file or the name of a bundled one, and is meshed with auto. Both programs are timed on
one curve before the next is begun, so that a slow spell of the machine hits both. Run oracle/setup.sh first.

CGAL's time is the best of up to three runs of Curve_analysis_2, and ours is the median. CGAL analyses
the whole plane, since it cannot restrict its work to a box. With --plane, so does curvebench.
"""

from __future__ import annotations

import argparse
import csv

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from common import ROOT, Row, curvebench, read_rows
from oracle import DRIVER, cgal_ms, parse, squarefree
from topology import BOX_KEYS

COLUMNS = ["corpus", "name", "degree", "algorithm", "cgal_ms", "curvebench_ms", "ratio", "domain"]


def measure(corpus: str, repeat: int, is_plane: bool, timeout: float) -> Iterator[Row]:
    """A row for each curve. Its ratio is empty if either program did not finish."""
    path = Path(corpus).resolve() if Path(corpus).is_file() else ROOT / "corpora" / f"{corpus}.csv"
    method = ["--algorithm", "auto", "--threads", "1", *(["--box", "plane"] if is_plane else [])]
    with tempfile.TemporaryDirectory() as out:
        for curve in read_rows(path):
            alone = Path(out, "curve.csv")
            with alone.open("w", newline="", encoding="utf-8") as file:
                keys = [key for key in ("name", "polynomial", *([] if is_plane else BOX_KEYS)) if key in curve]
                csv.writer(file).writerows([keys, [curve[key] for key in keys]])
            curvebench("run", alone, *method, "--repeat", str(repeat), "--quiet", "--out", Path(out, "run"))
            [row] = read_rows(Path(out, "run"))
            theirs = cgal_ms(squarefree(parse(row["polynomial"])), timeout)
            ours = f"{1000 * float(row['seconds']):.4f}" if row["status"] == "ok" else ""
            ratio = f"{float(theirs) / float(ours):.2f}" if theirs and ours else ""
            print(f"{row['name']}: {ratio or 'no ratio'}", file=sys.stderr)
            cells = [path.stem, row["name"], row["degree"], row["algorithm"], theirs, ours, ratio, row["domain"]]
            yield dict(zip(COLUMNS, cells, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpora", nargs="+", metavar="CORPUS")
    parser.add_argument("--plane", action="store_true", help="mesh the whole plane instead of each curve's box")
    parser.add_argument("--timeout", type=float, default=40, help="CGAL's seconds for one curve")
    parser.add_argument("--repeat", type=int, default=11, help="our timed rounds")
    args = parser.parse_args()
    if not DRIVER.exists():
        parser.error("the CGAL driver is not built: run scripts/oracle/setup.sh")
    writer = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for corpus in args.corpora:
        rows = list(measure(corpus, args.repeat, args.plane, args.timeout))
        writer.writerows(rows)
        if ratios := [float(row["ratio"]) for row in rows if row["ratio"]]:
            print(f"{corpus}: geometric mean {geometric_mean(ratios):.1f}, least {min(ratios)}", file=sys.stderr)


if __name__ == "__main__":
    main()

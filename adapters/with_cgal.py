#!/usr/bin/env python3
"""CGAL's Curve_analysis_2 as a mesher. Run scripts/oracle/setup.sh first, which builds its driver.

curvebench run --mesher 'cgal=python3 adapters/with_cgal.py'
"""

import json
import sys
import time
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts" / "oracle"))
from oracle import graph, squarefree

request = json.load(sys.stdin)
f = squarefree({(i, j): int(c) for i, j, c in request["terms"]})

xmin, xmax, ymin, ymax = box = [Fraction(bound) for bound in request["box"]]

start = time.perf_counter()
mesh = graph(f, box, timeout=24 * 3600)
seconds = time.perf_counter() - start

if mesh["status"] != "ok":
    sys.exit(f"CGAL's driver says: {mesh['status']}")
# The driver draws the graph on a grid of ranks. Stretching that to the box keeps the isotopy type.
_, width, _, height = map(Fraction, mesh["box"])
vertices = [
    [str(xmin + (xmax - xmin) * Fraction(x) / width), str(ymin + (ymax - ymin) * Fraction(y) / height)]
    for x, y in mesh["vertices"]
]
json.dump({"vertices": vertices, "edges": mesh["edges"], "seconds": seconds}, sys.stdout)

#!/usr/bin/env python3
"""The quadtree of the package `isosurfaces` as a mesher. It needs `pip install isosurfaces`.

curvebench run --mesher 'isosurfaces=python3 adapters/with_isosurfaces.py'
"""

import json
import sys
import time
from fractions import Fraction

import numpy as np
from isosurfaces import plot_isoline

request = json.load(sys.stdin)
xmin, xmax, ymin, ymax = (float(Fraction(bound)) for bound in request["box"])
largest = max(abs(int(c)) for _, _, c in request["terms"])
terms = [(i, j, int(c) / largest) for i, j, c in request["terms"]]


def value(point: np.ndarray) -> float:
    x, y = point.tolist()
    return float(sum(c * x**i * y**j for i, j, c in terms))


# Its curves stop up to half a cell short of the boundary, so it gets a box that is a cell wider all round.
low, high = np.array([xmin, ymin]), np.array([xmax, ymax])
margin = (high - low) / 32

start = time.perf_counter()
curves = plot_isoline(value, low - margin, high + margin, min_depth=5, max_quads=10000)
seconds = time.perf_counter() - start

json.dump({"polylines": [np.asarray(curve).tolist() for curve in curves], "seconds": seconds}, sys.stdout)

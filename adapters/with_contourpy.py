#!/usr/bin/env python3
"""Matplotlib's contouring as a mesher. It needs `pip install contourpy`.

curvebench run --mesher 'contourpy=python3 adapters/with_contourpy.py [POINTS_ON_A_SIDE]'
"""

import json
import sys
import time
from fractions import Fraction

import numpy as np
from contourpy import contour_generator

request = json.load(sys.stdin)
points = int(sys.argv[1]) if len(sys.argv) > 1 else 400
xmin, xmax, ymin, ymax = (float(Fraction(bound)) for bound in request["box"])
largest = max(abs(int(c)) for _, _, c in request["terms"])

start = time.perf_counter()
xs, ys = np.linspace(xmin, xmax, points), np.linspace(ymin, ymax, points)
values = np.zeros((points, points))
for i, j, c in request["terms"]:
    values += int(c) / largest * np.outer(ys**j, xs**i)
lines = contour_generator(xs, ys, values, line_type="Separate").lines(0.0)
seconds = time.perf_counter() - start

polylines = [np.asarray(line).tolist() for line in lines]
json.dump({"polylines": polylines, "seconds": seconds, "boxes": (points - 1) ** 2}, sys.stdout)

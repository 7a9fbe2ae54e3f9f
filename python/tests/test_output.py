import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import curvebench
from curvebench import mesh

BOX = (-2, 2, -2, 2)


def test_paths_are_within_epsilon_of_the_circle():
    circle = mesh("x^2 + y^2 = 1", BOX, epsilon=0.01)
    (path,) = circle.paths
    assert (path[0] == path[-1]).all() and np.abs(np.hypot(*path.T) - 1).max() <= 0.01
    assert circle.edges.shape == circle.vertices.shape == (len(path) - 1, 2)
    assert np.array_equal(np.array(circle.exact_vertices, dtype=float), circle.vertices)
    assert circle.verify() and circle.bounds()["proved_depth"] > circle.depth


def test_leaves_tile_the_box():
    bounds, kept = mesh("y^2 = x^3", (-1, 3, -2, 1), algorithm="pv").leaves()
    assert ((bounds[:, 1] - bounds[:, 0]) * (bounds[:, 3] - bounds[:, 2])).sum() == 12
    assert 0 < kept.sum() < len(kept)


def test_points_come_from_left_to_right_with_their_curves():
    points = mesh(["y = x^2", "y = 1", "x = 0"]).singular_points
    assert sorted(point.curves for point in points) == [[0, 1], [0, 1], [0, 2], [1, 2]]
    assert [round(point.x) for point in points] == [-1, 0, 0, 1]
    x, y = points[0].approximate(bits=20_000)
    assert max(abs(x + 1), abs(y - 1)) <= Fraction(1, 2**20_000)


def test_a_plot_shades_the_set_and_dashes_what_is_left_out():
    figure = Figure()
    ax = mesh("1 < x^2 + y^2 <= 3", BOX).plot(figure.subplots())
    assert [(line.get_label(), line.get_linestyle()) for line in ax.lines] == [
        ("1 < x^2+y^2", "--"),
        ("x^2+y^2 <= 3", "-"),
    ]
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]
    columns, rows = ax.transData.transform([(0, 0), (1.4, 0), (1.9, 0)]).astype(int).T
    assert [(pixel == 255).all() for pixel in pixels[rows, columns]] == [True, False, True]


def test_files_and_the_picture_for_a_notebook(tmp_path):
    axes = mesh("x*y", BOX)
    axes.save(tmp_path / "axes.JSON")
    assert json.loads((tmp_path / "axes.JSON").read_text())["singular"][0]["branches"] == 4
    assert axes._repr_svg_().startswith("<svg") and "branches=[4]" in repr(axes)


def test_rows_have_types_and_compare(tmp_path):
    corpus = tmp_path / "c.csv"
    corpus.write_text("name,polynomial,note\ncircle,x^2+y^2-1,007\nbad,sin(x),\n")
    rows = curvebench.run(corpus, box=(-1.5, 2, -2, 2), out=tmp_path / "a")
    expected = {"certified": True, "ovals": 1, "branches": [], "xmin": Fraction(-3, 2), "note": "007", "mesh": None}
    assert [(rows[0][key], type(rows[0][key])) for key in expected] == [(v, type(v)) for v in expected.values()]
    assert (rows[1]["status"], rows[1]["branches"]) == ("invalid", None)
    assert rows == curvebench.read_results(tmp_path / "a")
    assert pandas.DataFrame(rows).seconds.dtype == float

    assert curvebench.compare(tmp_path / "a", tmp_path / "a")
    results = tmp_path / "a" / "results.csv"
    (tmp_path / "b").mkdir()
    for file in results.parent.iterdir():
        (tmp_path / "b" / file.name).write_text(file.read_text().replace(",ok,", ",budget,"))
    verdict = curvebench.compare(tmp_path / "a", tmp_path / "b")
    assert not verdict and verdict.message.startswith("circle (pv/bernstein/exact): status ok → budget")


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("curvebench")
    done = subprocess.run([command, "mesh", "x*y", "-x+1", "--box", "plane"], capture_output=True, text=True)
    assert done.returncode == 0 and "1 intersection" in done.stdout
    assert subprocess.run([command, "mesh", "sin(x)"], capture_output=True).returncode == 2


def test_a_square_is_as_far_from_its_circle_as_geometry_says():
    square, box = [[(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]], (-2, 2, -2, 2)
    verdict = curvebench.judge("x^2 + y^2 = 1", square, box, distance=True)
    assert verdict.ok
    assert abs(verdict.distance - (1 - 0.5**0.5)) <= verdict.distance_error
    assert not curvebench.judge("x^2 + y^2 = 1", square, box, epsilon=0.25)

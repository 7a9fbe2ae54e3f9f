"""Runs over a corpus, as rows for pandas."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from . import _native
from ._convert import Box, Enclosure, Number
from ._tools import Verdict

Path: TypeAlias = str | os.PathLike[str]
Row: TypeAlias = dict[str, Any]


def run(
    corpus: Path | Sequence[Path] = "classic",
    *,
    out: Path | None = None,
    box: Box | None = None,
    algorithm: str | None = None,
    enclosure: Enclosure | None = None,
    boundary: str | None = None,
    epsilon: Number | None = None,
    variables: Sequence[object] | None = None,
    values: Mapping[Any, Number] | None = None,
    filter: str | None = None,
    repeat: int = 0,
    meshes: bool = False,
    verify: bool = False,
    true_values: bool = False,
    local_bounds: bool = False,
    resume: bool = False,
    max_boxes: int | None = None,
    max_depth: int | None = None,
    timeout: float | None = 60,
    max_memory: int | None = None,
    threads: int | None = None,
) -> list[Row]:
    """Mesh every curve of some files, folders or bundled corpora, as `curvebench run` does.

    It returns a dict for each row, with every column. A cell that does not apply is None. A curve that is refused or
    runs out of budget is a row with that `status`, and no exception. The files of the run are kept only with `out`.

    `enclosure` may be a function of `terms`, `x` and `y` that returns (low, high). Its meshes are certified only if
    it has the attribute `is_proved = True`.

    >>> [row["branches"] for row in run("classic", filter="^cusp$")]
    [[2]]
    """
    if out is None and (meshes or resume):
        raise ValueError("`meshes` and `resume` need a folder in `out`")
    if repeat < 0:
        raise ValueError("`repeat` must not be negative")
    limits = (max_boxes, max_depth, timeout, max_memory)
    method = _native.Method(algorithm, enclosure, boundary, epsilon, limits, threads)
    with tempfile.TemporaryDirectory() as scratch:
        request: dict[str, object] = {
            "sources": [corpus] if isinstance(corpus, str | os.PathLike) else list(corpus),
            "out": scratch if out is None else out,
            "region": box,
            "variables": [str(name) for name in variables or ()],
            "values": [(str(name), value) for name, value in (values or {}).items()],
            "filter": filter,
            "repeat": repeat,
            "meshes": meshes,
            "verify": verify,
            "true_values": true_values,
            "local_bounds": local_bounds,
            "resume": resume,
        }
        rows, doubts = _native.run(request, method)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return rows


def read_results(source: Path) -> list[Row]:
    """The rows of a run's folder or of its results.csv, as `run` returns them."""
    return _native.read(source)


def compare(
    baseline: Path,
    current: Path,
    *,
    tolerance: float = 0,
    time_threshold: float | None = None,
    ignore_counts: bool = False,
) -> Verdict:
    """Judge the folder of a run against a baseline, as `curvebench compare` does. Both limits are in percent."""
    passed, regressions, doubts = _native.compare(baseline, current, tolerance, time_threshold, ignore_counts)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return Verdict(passed, "\n".join(regressions) or "no regression")

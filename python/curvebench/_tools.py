"""The range of a polynomial, and the judge of other plotters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._convert import Box, Curve, Enclosure, Number, formula_of, terms_of, text_of


@dataclass(frozen=True)
class Verdict:
    """The answer to a check. It is true exactly if it is `ok`."""

    ok: bool
    message: str
    """Why, in words for a failed assertion."""
    distance: float | None = None
    """From `judge`, if it was measured and is finite: the Hausdorff distance from the curve."""
    distance_error: float | None = None
    """A proved bound on the error of that."""

    def __bool__(self) -> bool:
        return self.ok


def enclose(polynomial: Curve, box: Box, enclosure: Enclosure = "bernstein") -> tuple[Fraction, Fraction]:
    """An interval that holds every value of a polynomial on a box, as the enclosure gives it.

    >>> enclose("x^2 - x", (0, 1, 0, 1))
    (Fraction(-1, 2), Fraction(0, 1))
    """
    given = terms_of(polynomial) if isinstance(polynomial, Mapping) else text_of(polynomial)
    return _native.enclose(given, box, _native.Method(None, enclosure, None, None, (None, None, None, None), 1))


def judge(
    curve: Curve,
    polylines: Iterable[Iterable[Iterable[Number]]],
    box: Box,
    *,
    epsilon: Number | None = None,
    distance: bool = False,
    variables: Sequence[object] | None = None,
    values: Mapping[Any, Number] | None = None,
    timeout: float | None = 60,
    max_memory: int | None = None,
) -> Verdict:
    """Whether some polylines have the topology of the curve in the box.

    Their distance from it is measured if you give `distance` or `epsilon`. They fail if it is provably above `epsilon`.

    Each polyline is a sequence of points, such as an array of shape (n, 2). One that ends where it starts is closed,
    and a single point is isolated. A box that the curve touches raises `ValueError`, which names one that will do.
    The judge takes a `timeout` of less than 60 seconds as 60.

    >>> judge("x^2 + y^2 = 1", [[(1, 0), (0, 1), (-1, -1), (1, 0)]], (-2, 2, -2, 2)).ok
    True
    """
    try:
        lines = [[(x, y) for x, y in polyline] for polyline in polylines]
    except (TypeError, ValueError) as error:
        raise ValueError("`polylines` is a list of polylines, each of which is a list of points (x, y)") from error
    method = _native.Method(None, None, None, epsilon, (None, None, timeout, max_memory), 1)
    return Verdict(*_native.judge(formula_of(curve, variables, values), lines, box, method, distance))

//! A chart of the projective plane whose line at infinity crosses the curve transversally.
//!
//! In such a chart each real point at infinity is smooth and has two ends, in opposite directions. So the
//! projective curve is the mesh with opposite ends glued.

use crate::algebra::{AxisMap, AxisPoly, Poly, UPoly};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Frame, Integer, Rational, Span};

/// Whether the terms of highest degree have a repeated real factor.
pub(super) fn has_repeated_direction(f: &Poly, meter: &Meter) -> Outcome<bool> {
    let (d, [m, n]) = (f.degree(), f.degrees());
    let term = |j: usize| {
        if d - j <= m {
            f[(d - j, j)].clone()
        } else {
            Integer::ZERO
        }
    };
    // Its roots are the slopes of the curve at infinity, and each degree that it lacks is a vertical one.
    let top = UPoly::new((0..=n).map(term).collect());
    if top.degree() + 1 < d {
        return Ok(true);
    }
    let repeated = top.gcd(&top.derivative(), meter)?;
    if repeated.degree() == 0 {
        return Ok(false);
    }
    let reach = Rational::from(Integer::ONE << repeated.root_bits());
    let map = AxisMap::of(&Frame::of(&super::centred([reach, Rational::ONE])), Axis::X);
    AxisPoly {
        poly: repeated,
        map,
    }
    .has_root(&Span::UNIT, meter)
}

/// The same projective curve in the first chart that will do, or `None` if that is its own.
///
/// The homogenizing variable is replaced by 1 + ax + by, for integers in the order of |a| + |b|, then of a,
/// then of b. The lines that fail for a square-free curve lie on a curve of the dual plane, so this ends.
pub(crate) fn transversal_chart(f: &Poly, meter: &Meter) -> Outcome<Option<Poly>> {
    if !has_repeated_direction(f, meter)? {
        return Ok(None);
    }
    let of_size =
        |size: i64| (-size..=size).flat_map(move |a| [(a, a.abs() - size), (a, size - a.abs())]);
    for (a, b) in (1..).flat_map(of_size) {
        let line = Poly::new(2, [1, b, a, 0].map(Integer::from).into());
        // Horner's rule in the homogenizing variable.
        let mut g = Poly::constant(0);
        for degree in 0..=f.degree() {
            let form = Poly::from_fn(f.degrees(), |i, j| {
                if i + j == degree {
                    f[(i, j)].clone()
                } else {
                    Integer::ZERO
                }
            });
            g = g.times(&line, meter)?.plus(&Integer::ONE, &form);
        }
        // A lower degree would mean that a line of the curve has gone to infinity.
        if g.degree() == f.degree() && !has_repeated_direction(&g, meter)? {
            return Ok(Some(g.primitive()));
        }
    }
    unreachable!("there is no last pair")
}

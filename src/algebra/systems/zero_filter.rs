//! A quick proof that a polynomial does not vanish at a point of a grid of roots.
//!
//! **Contract.** Only "it does not vanish" is an answer. Numbers carry exponents of their own, so the
//! test works at every scale.

use crate::algebra::dense::Poly;
use crate::algebra::roots::Root;
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, LongFloat, ROUNDOFF, exceeds, greater, scale, split_float};

/// The quotient that gives a coordinate errs by 2^-60, and its conversion to `f64` by 2u. 4u covers both.
const CONVERSION_ERROR: f64 = 4.0 * ROUNDOFF;
/// A bound of the first order, times this, covers the higher orders and its own rounding.
const HIGHER_ORDERS: f64 = 2.0;

/// The user's coordinate of a root: `mantissa`·2^`exponent`, with the relative error `spread`.
pub(crate) struct RoundedRoot {
    /// 0, or from 1/2 to 1 in absolute value.
    mantissa: f64,
    exponent: i64,
    spread: f64,
}

impl RoundedRoot {
    /// For a root that is 0 only if its polynomial is linear.
    pub fn of(root: &mut Root, meter: &Meter) -> Outcome<Self> {
        /// With a degree of at most 400, the powers of 1 + spread then stay linear in it.
        const MOST_SPREAD: f64 = 1e-9;
        loop {
            let poly = root.poly();
            let (value, width) = match &poly.poly.0[..] {
                [constant, slope] => (
                    LongFloat::quotient(&Dyadic::new(-constant, 0), slope, 62),
                    None,
                ),
                _ => (
                    poly.map.point(&root.span().middle(), 62),
                    Some(poly.map.length(&root.span().width(), 62)),
                ),
            };
            let exponent = value.magnitude();
            let mantissa = value.to_f64_in(exponent);
            let spread = CONVERSION_ERROR
                + width.map_or(0.0, |width| width.to_f64_in(exponent) / mantissa.abs());
            if spread < MOST_SPREAD {
                return Ok(Self {
                    mantissa,
                    exponent,
                    spread,
                });
            }
            root.step(meter)?;
        }
    }
}

/// A sum, and the sum of the absolute values of its terms, both over 2^`exponent`.
#[derive(Clone, Copy)]
struct ScaledSum {
    value: f64,
    majorant: f64,
    exponent: i64,
}

/// Σ `terms[i]`·x^i. The term that sets the exponent loses at most 2^-400 to the power of the mantissa,
/// in each of the two variables, so what underflows is far below one rounding of it.
fn combined(terms: impl Iterator<Item = ScaledSum> + Clone, x: &RoundedRoot) -> ScaledSum {
    let terms = terms
        .take(if x.mantissa == 0.0 { 1 } else { usize::MAX })
        .zip(0..);
    let exponents = terms
        .clone()
        .filter(|(term, _)| term.majorant != 0.0)
        .map(|(term, i)| term.exponent + i * x.exponent);
    let mut sum = ScaledSum {
        value: 0.0,
        majorant: 0.0,
        exponent: exponents.max().unwrap_or(0),
    };
    let mut power = 1.0;
    for (term, i) in terms {
        if term.majorant != 0.0 {
            let factor = scale(power, term.exponent + i * x.exponent - sum.exponent);
            sum.value += term.value * factor;
            sum.majorant += term.majorant * factor.abs();
        }
        power *= x.mantissa;
    }
    sum
}

/// A polynomial in floating point.
pub(crate) struct ZeroFilter {
    /// For each power of y, the coefficients by rising power of x.
    columns: Vec<Vec<ScaledSum>>,
    degree: f64,
}

impl ZeroFilter {
    pub fn new(p: &Poly) -> Self {
        let [m, n] = p.degrees();
        let term = |i, j| {
            let (value, shift) = split_float(&p[(i, j)]);
            let (value, more) = libm::frexp(value);
            ScaledSum {
                value,
                majorant: value.abs(),
                exponent: shift + i64::from(more),
            }
        };
        let column = |j| (0..=m.min(p.degree() - j)).map(|i| term(i, j)).collect();
        Self {
            columns: (0..=n).map(column).collect(),
            degree: p.degree() as f64,
        }
    }

    /// For one x, the test of whether the polynomial may vanish at (x, y).
    ///
    /// Each of the d factors of a term errs by its spread and one rounding, and there are at most 2d + 6 other
    /// roundings on its way into the sum.
    pub fn on_line(&self, x: &RoundedRoot) -> impl Fn(&RoundedRoot) -> bool + use<> {
        let line: Vec<ScaledSum> = self
            .columns
            .iter()
            .map(|column| combined(column.iter().copied(), x))
            .collect();
        let (degree, spread) = (self.degree, x.spread);
        move |y| {
            let sum = combined(line.iter().copied(), y);
            let roundings = degree + (2.0 * degree + 6.0);
            let relative_error = degree * greater(spread, y.spread) + roundings * ROUNDOFF;
            !exceeds(
                sum.value.abs(),
                HIGHER_ORDERS * relative_error * sum.majorant,
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::poly;

    #[test]
    fn a_nan_drops_no_candidate() {
        let root = |mantissa, spread| RoundedRoot {
            mantissa,
            exponent: 0,
            spread,
        };
        let filter = ZeroFilter::new(&poly("xy+1"));
        let plain = root(0.5, CONVERSION_ERROR);
        assert!(!filter.on_line(&plain)(&plain));
        for broken in [root(f64::NAN, CONVERSION_ERROR), root(0.5, f64::NAN)] {
            assert!(filter.on_line(&broken)(&plain) && filter.on_line(&plain)(&broken));
        }
    }
}

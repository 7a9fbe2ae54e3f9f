//! Points with algebraic coordinates, and the values of polynomials at them.
//!
//! Points and rectangles are in the unit coordinates of the box, as are the polynomials.
//!
//! **Contract.** Every [`Span`] and [`Rect`] that is returned holds the true value, and is at most as wide
//! as asked for, in bits after the point.

use crate::algebra::dense::{Poly, PreparedPoint};
use crate::algebra::roots::Root;
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Rational, Rect, Span, bits};

/// A point of the unit square.
#[derive(Clone, Debug)]
pub(crate) struct AlgebraicPoint(pub [Root; 2]);

impl AlgebraicPoint {
    /// A rectangle that holds the point and is at most 2^-`bits` wide.
    pub fn enclosure(&mut self, bits: usize, meter: &Meter) -> Outcome<Rect> {
        self.0
            .iter_mut()
            .try_for_each(|root| root.refine(bits, meter))?;
        Ok(Rect(self.0.each_ref().map(|root| root.span().clone())))
    }

    /// The coordinates, if both are known to be rational.
    pub fn rational(&self) -> Option<[Rational; 2]> {
        Some([self.0[0].rational()?, self.0[1].rational()?])
    }

    /// An interval of radius 2^-`bits` that holds the value of `p`.
    pub fn value(&mut self, p: &Poly, bits: usize, meter: &Meter) -> Outcome<Span> {
        p.value_within(bits, |precision| self.enclosure(precision, meter), meter)
    }

    /// Whether `p` vanishes here, given that a nonzero value is at least 2^-`gap_bits`.
    pub fn vanishes_by(&mut self, p: &Poly, gap_bits: usize, meter: &Meter) -> Outcome<bool> {
        let mut bits = 32;
        loop {
            let is_last = 4 * bits + p.slope_bits() > gap_bits;
            let value = self.value(p, if is_last { gap_bits + 2 } else { bits }, meter)?;
            if !value.contains_zero() {
                return Ok(false);
            } else if is_last {
                return Ok(true);
            }
            bits *= 8;
        }
    }

    /// Whether `p` vanishes here, by Liouville's inequality. This is the last resort.
    pub fn vanishes(&mut self, p: &Poly, meter: &Meter) -> Outcome<bool> {
        let [a, b] = self.0.each_ref().map(|root| root.poly().poly.degree());
        let [x_bits, y_bits] = self.0.each_ref().map(|root| root.poly().unit_norm_bits());
        let [m, n] = p.degrees();
        self.vanishes_by(
            p,
            a * b * bits(&p.norm()) + m * b * x_bits + n * a * y_bits,
            meter,
        )
    }
}

impl Poly {
    /// An interval of radius 2^-`bits` that holds the value at a point of the unit square, given
    /// rectangles round the point that are as small as asked for.
    ///
    /// The corner that stands in for the point is within 2^(1 - precision) of it, which with
    /// [`Poly::slope_bits`] accounts for half of the radius. Rounding accounts for a quarter. The corner
    /// is in their range, because 2^precision exceeds 16(d + 1).
    pub fn value_within(
        &self,
        bits: usize,
        enclose: impl FnOnce(usize) -> Outcome<Rect>,
        meter: &Meter,
    ) -> Outcome<Span> {
        let precision = bits + self.slope_bits() + 2;
        let near = enclose(precision)?
            .0
            .map(|span| Dyadic::new(span.lo.floor_at(precision), precision).reduced());
        let powers = PreparedPoint::new(
            &near,
            self.degrees()[0],
            self.slope_bits(),
            precision,
            meter,
        )?;
        Ok(Span::around(
            &Dyadic::new(self.fixed_point(&powers, meter)?, precision),
            &Dyadic::new(1, bits),
        ))
    }
}

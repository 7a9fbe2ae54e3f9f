//! Values of a polynomial near the unit square, in fixed point.
//!
//! **Contract.** The error of [`Poly::fixed_point`] is bounded by [`Poly::slope_bits`]. A `precision` is in bits
//! after the point.

use super::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, IntegerTable, Point, WordFraction};

impl Poly {
    /// p(x, y)·2^precision at the point of `at`, off by less than 2^[`Self::slope_bits`] if |x| and
    /// |y| are at most 1 + 1/(2d), where every monomial is below √e.
    ///
    /// The work has at least 64 guard bits. A product errs by fewer than 2^32 of its last places, so a power
    /// of x by fewer than √e·d·2^32, and the sum by fewer than e·(d + 1)·‖p‖₁·2^32. That is far below ‖p‖₁
    /// units of the result, and dropping the guard bits loses less than one more.
    pub fn fixed_point(&self, at: &PreparedPoint, meter: &Meter) -> Outcome<Integer> {
        let [m, n] = self.degrees();
        let mut horner = IntegerTable::new(1, at.bits);
        for j in (0..=n).rev() {
            meter.poll(horner.width() * (at.y.words() + m))?;
            horner.multiply_by_fraction(0, &at.y);
            for i in (0..=m).filter(|&i| !self[(i, j)].is_zero()) {
                horner.add_multiple_from(0, &at.x, i, &self[(i, j)]);
            }
        }
        Ok(horner.get(0) >> at.guard_bits)
    }

    /// A b such that 2^b exceeds 4(d + 1)‖p‖₁. Where |x|, |y| ≤ 1 + 1/(2d) that bounds both
    /// |p_x| + |p_y|, which is at most √e·d·‖p‖₁, and the error of [`Self::fixed_point`] in its last place.
    /// Where they are only below 4, both need 2d bits more.
    pub fn slope_bits(&self) -> usize {
        self.bits() + (4 * (self.degree() + 1) * self.coefficients().len()).ilog2() as usize + 1
    }
}

/// A point prepared for [`Poly::fixed_point`]: y, and the powers of x in fixed point.
pub(crate) struct PreparedPoint {
    x: IntegerTable,
    y: WordFraction,
    /// The room in an entry.
    bits: usize,
    guard_bits: usize,
}

impl PreparedPoint {
    /// For polynomials up to this `degree` in x whose [`Poly::slope_bits`] are at most `size`.
    pub fn new(
        [x, y]: &Point,
        degree: usize,
        size: usize,
        precision: usize,
        meter: &Meter,
    ) -> Outcome<Self> {
        let ((words, bits_after_point), x) = (
            WordFraction::working_words_and_bits(precision),
            WordFraction::new(x),
        );
        meter.allow_integers(degree + 64, bits_after_point + size)?;
        let mut all = IntegerTable::new(degree + 1, bits_after_point + size);
        all.add_integer(0, &Integer::ONE, words);
        for k in 1..=degree {
            meter.poll(all.width() * x.words())?;
            all.add(k, k - 1);
            all.multiply_by_fraction(k, &x);
        }
        Ok(Self {
            x: all,
            y: WordFraction::new(y),
            bits: bits_after_point + size,
            guard_bits: bits_after_point - precision,
        })
    }
}

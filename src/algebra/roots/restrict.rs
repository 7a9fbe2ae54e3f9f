//! A polynomial in two variables, on a horizontal or a vertical line.

use std::sync::Arc;

use super::{AxisMap, AxisPoly};
use crate::algebra::dense::{Poly, UPoly};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Dyadic, Frame, Integer, IntegerTable, Rect, Side, bits, powers, words};

impl Poly {
    /// A positive multiple of the restriction to the line that runs `along` an axis, at the unit
    /// coordinate `level` of the other.
    pub fn on_line(
        &self,
        frame: &Frame,
        along: Axis,
        level: &Dyadic,
        meter: &Meter,
    ) -> Outcome<Arc<AxisPoly>> {
        let (numerator, denominator) = AxisMap::of(frame, along.other()).fraction(level);
        let [free, fixed] = [along, along.other()].map(|axis| self.degrees()[axis as usize]);
        let size = self.bits()
            + bits(&Integer::from(fixed + 1))
            + fixed * bits(&numerator).max(bits(&denominator));
        let map = AxisMap::of(frame, along);
        if size < i128::BITS as usize - 1 {
            meter.poll(5 * self.coefficients().len())?;
            let poly = self.on_short_line(along, [&numerator, &denominator]);
            return Ok(Arc::new(AxisPoly { poly, map }));
        }
        meter.allow_integers(free + 3 * fixed + 3, size)?;
        let (numerators, denominators) = (
            powers(&numerator, fixed, meter)?,
            powers(&denominator, fixed, meter)?,
        );
        let mut weights = IntegerTable::new(fixed + 1, size);
        for (k, (above, below)) in numerators.iter().zip(denominators.iter().rev()).enumerate() {
            meter.poll(words(above) * words(below))?;
            weights.add_integer(k, &(above * below), 0);
        }
        let mut sums = IntegerTable::new(free + 1, size);
        for (i, j, c) in self.terms() {
            meter.poll(sums.width() * words(c))?;
            let (kept, substituted) = if along == Axis::X { (i, j) } else { (j, i) };
            sums.add_multiple_from(kept, &weights, substituted, c);
        }
        Ok(Arc::new(AxisPoly {
            poly: UPoly::new(sums.integers()),
            map,
        }))
    }

    /// The same by Horner's rule in machine words, for a level that is this `fraction`. Every sum must fit.
    fn on_short_line(&self, along: Axis, fraction: [&Integer; 2]) -> UPoly {
        let [free, fixed] = [along, along.other()].map(|axis| self.degrees()[axis as usize]);
        // Where the fixed variable does not occur, the level can have any size, and is never used.
        let [numerator, denominator] = fraction.map(|n| i128::try_from(n).unwrap_or(0));
        let coefficient = |kept: usize| {
            let at = |power: usize| {
                &self[if along == Axis::X {
                    (kept, power)
                } else {
                    (power, kept)
                }]
            };
            let short =
                |power: usize| i128::try_from(at(power)).expect("the caller checked the size");
            let (mut sum, mut weight) = (short(fixed), 1);
            for power in (0..fixed).rev() {
                weight *= denominator;
                sum = sum * numerator + short(power) * weight;
            }
            Integer::from(sum)
        };
        UPoly::new((0..=free).map(coefficient).collect())
    }

    /// [`Self::on_line`] for a side of `rect`.
    pub fn on_side(
        &self,
        frame: &Frame,
        rect: &Rect,
        side: Side,
        meter: &Meter,
    ) -> Outcome<Arc<AxisPoly>> {
        self.on_line(frame, side.along(), rect.level(side), meter)
    }
}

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
            map: AxisMap::of(frame, along),
        }))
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

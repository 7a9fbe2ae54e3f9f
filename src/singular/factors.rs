//! A short proof that a critical point is singular: two factors of f cross there.

use std::cell::OnceCell;

use crate::bounds::critical_value_bits;
use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Integer, Rect, quotient_float};
use crate::poly::{Poly, winding_number};

/// Up to this precision Newton's method costs less than looking for factors.
const CHEAP_BITS: usize = 2500;

/// Some factors of a curve in unit coordinates, found when they are first needed.
#[derive(Default)]
pub(crate) struct Factors(OnceCell<Vec<Poly>>);

impl Factors {
    /// Whether two factors have a common zero in `rect`, on whose boundary f has no critical point.
    pub(super) fn cross_in(&self, rect: &Rect, curve: &Curve, meter: &Meter) -> Outcome<bool> {
        let factors = match self.0.get() {
            Some(known) => known,
            None => {
                let is_costly = critical_value_bits(&curve.poly, curve.gradient()) > CHEAP_BITS;
                let found = if is_costly { curve.poly.some_factors(meter)? } else { Vec::new() };
                let on_unit = found
                    .iter()
                    .filter(|_| found.len() > 1)
                    .map(|factor| factor.in_frame(&curve.frame, meter));
                let on_unit = on_unit.collect::<Outcome<_>>()?;
                self.0.get_or_init(|| on_unit)
            }
        };
        // Floating point only picks the two to try.
        let centre = rect.centre().map(|c| c.to_f64());
        let mut nearest: Vec<(f64, &Poly)> =
            factors.iter().map(|factor| (rough_distance(factor, centre), factor)).collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        match nearest[..] {
            [(_, a), (_, b), ..] => Ok(winding_number([a, b], rect, meter)? != 0),
            _ => Ok(false),
        }
    }
}

/// The first-order estimate of the distance from a point to the zeros of `p`.
fn rough_distance(p: &Poly, [x, y]: [f64; 2]) -> f64 {
    let step = |[value, slope]: [f64; 2], c: f64, t: f64| [value * t + c, slope * t + value];
    let float = |c: &Integer| quotient_float(c, &Integer::ONE, -(p.bits() as i64));
    let rows = p.coefficients().chunks(p.degrees()[1] + 1).rev();
    let [[value, by_x], [by_y, _]] = rows.fold([[0.0; 2]; 2], |totals, row| {
        let along = row.iter().rev().fold([0.0; 2], |sums, c| step(sums, float(c), y));
        [0, 1].map(|k| step(totals[k], along[k], x))
    });
    value.abs() / (by_x.abs() + by_y.abs())
}

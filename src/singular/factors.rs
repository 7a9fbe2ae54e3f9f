//! A short proof that a critical point is singular: two factors of f cross there.

use std::sync::OnceLock;

use crate::algebra::{AxisMap, Poly, winding_number};
use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Axis, Integer, Rect, quotient_float, value_and_gradient};

/// Below this degree a resultant costs less than looking for factors.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LEAST_DEGREE: usize = 4;

/// Some factors of a curve, found when they are first needed.
#[derive(Default)]
pub(crate) struct Factors(OnceLock<Vec<Poly>>);

impl Factors {
    /// Whether two factors have a common zero in `rect`, on whose boundary f has no critical point.
    pub(super) fn cross_in(&self, rect: &Rect, curve: &Curve, meter: &Meter) -> Outcome<bool> {
        let factors = match self.0.get() {
            Some(known) => known,
            None => {
                let found = if curve.poly.degree() >= LEAST_DEGREE {
                    curve.poly.parts(&[], meter)?
                } else {
                    Vec::new()
                };
                self.0.get_or_init(|| found)
            }
        };
        // Floating point only picks the two to try.
        let middle = rect.centre();
        let centre = Axis::BOTH.map(|axis| {
            AxisMap::of(&curve.frame, axis)
                .point(&middle[axis as usize], 53)
                .to_f64_in(0)
        });
        let mut nearest: Vec<(f64, &Poly)> = factors
            .iter()
            .map(|factor| (rough_distance(factor, centre), factor))
            .collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        match nearest[..] {
            [(_, a), (_, b), ..] => Ok(winding_number([a, b], &curve.frame, rect, meter)? != 0),
            _ => Ok(false),
        }
    }
}

/// The first-order estimate of the distance from a point to the zeros of `p`.
fn rough_distance(p: &Poly, [x, y]: [f64; 2]) -> f64 {
    let float = |c: &Integer| quotient_float(c, &Integer::ONE, -(p.bits() as i64));
    let (value, [by_x, by_y]) =
        value_and_gradient(p.rows().map(|row| row.iter().map(float)), [x, y]);
    value.abs() / (by_x.abs() + by_y.abs())
}

//! Distances between points that are known only through enclosures.

use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Dyadic, Rational, Rect, lg, lg_rational, lg_sum};
use crate::singular::Location;

/// Every value is proved to a relative error of about 2^-`DIGITS`.
pub(super) const DIGITS: usize = 20;

/// lg of the least and of the greatest distance between points of two rectangles, in the user's units.
pub(super) fn lg_distances(a: &Rect, b: &Rect, sides: &[Rational; 2]) -> [f64; 2] {
    let lg_sides = sides.each_ref().map(lg_rational);
    let norm = |steps: [Dyadic; 2]| {
        let lg_square =
            |k: usize| 2.0 * (lg(&steps[k].numerator) - steps[k].exponent as f64 + lg_sides[k]);
        lg_sum([0, 1].map(lg_square).into_iter()) / 2.0
    };
    [
        norm([0, 1].map(|k| a.0[k].gap(&b.0[k]))),
        norm(a.hull(b).0.map(|span| span.width())),
    ]
}

/// For two points that differ.
pub(super) fn lg_distance(
    a: &mut Location,
    b: &mut Location,
    curve: &Curve,
    meter: &Meter,
) -> Outcome<f64> {
    let (sides, mut bits) = (curve.frame.rectangle().sides(), 40);
    loop {
        meter.poll(100 * bits)?;
        let [lo, hi] = lg_distances(
            &a.enclosure(bits, curve, meter)?,
            &b.enclosure(bits, curve, meter)?,
            &sides,
        );
        if hi - lo < 0.5f64.powi(DIGITS as i32) {
            return Ok((lo + hi) / 2.0);
        }
        bits *= 2;
    }
}

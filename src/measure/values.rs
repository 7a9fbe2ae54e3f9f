//! Values that f and its derivatives really take on a cell, as far apart as a grid shows them.
//!
//! **Contract.** Both ends of an interval from here are exact values at points of the closed cell. Floating point only
//! chooses those points. It does so in the same way on every machine.

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Patch, Workspace, expansion};
use crate::number::{Axis, Cell, Rational, Side};

/// The grid cuts the cell into 2^`LEVELS` strips each way. Any value is sound. A smooth extreme is then missed by about
/// 1/64 of what the curvature adds to the range.
const LEVELS: usize = 3;
const STRIPS: u8 = 1 << LEVELS;

struct Sample {
    place: [u8; 2],
    /// Of f, f_x and f_y.
    rounded: [f64; 3],
}

pub(super) struct Values<'a> {
    cell: &'a Cell,
    curve: &'a Curve,
    meter: &'a Meter,
    samples: Vec<Sample>,
}

impl<'a> Values<'a> {
    pub fn on(
        cell: &'a Cell,
        curve: &'a Curve,
        patch: &mut Patch,
        space: &mut Workspace,
        meter: &'a Meter,
    ) -> Outcome<Self> {
        let f = expansion(curve, &cell.rect(), patch, space, meter)?;
        let sample = |place: [u8; 2]| {
            let (value, [x, y]) =
                f.value_and_gradient(place.map(|k| 2.0 * f64::from(k) / f64::from(STRIPS) - 1.0));
            Sample {
                place,
                rounded: [value, x, y],
            }
        };
        let samples = (0..=STRIPS)
            .flat_map(|i| (0..=STRIPS).map(move |j| [i, j]))
            .map(sample)
            .collect();
        Ok(Self {
            cell,
            curve,
            meter,
            samples,
        })
    }

    /// Two values of f, in order: on the cell, or on one of its sides.
    pub fn of_f(&self, side: Option<Side>) -> Outcome<[Rational; 2]> {
        self.extremes(&self.curve.poly, 0, side)
    }

    /// The same for a derivative, in the coordinates in which the box is the unit square.
    pub fn of_derivative(&self, axis: Axis, side: Option<Side>) -> Outcome<[Rational; 2]> {
        let k = axis as usize;
        let length = &self.curve.frame.rectangle().sides()[k];
        Ok(self
            .extremes(&self.curve.gradient()[k], 1 + k, side)?
            .map(|value| value * length))
    }

    /// Of `poly`, whose rounded values are at `index` in the samples.
    fn extremes(&self, poly: &Poly, index: usize, side: Option<Side>) -> Outcome<[Rational; 2]> {
        let is_on = |side: Side, sample: &Sample| {
            sample.place[side.along().other() as usize] == STRIPS * u8::from(side.is_high())
        };
        let candidates = || {
            self.samples
                .iter()
                .filter(|sample| side.is_none_or(|side| is_on(side, sample)))
        };
        let by_value = |a: &&Sample, b: &&Sample| a.rounded[index].total_cmp(&b.rounded[index]);
        let [a, b] = [candidates().min_by(by_value), candidates().max_by(by_value)].map(|sample| {
            let point = self
                .cell
                .point(sample.expect("each side has samples").place, LEVELS);
            poly.value_at(&self.curve.frame.apply(&point), self.meter)
        });
        let mut ends = [a?, b?];
        ends.sort();
        Ok(ends)
    }
}

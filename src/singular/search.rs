//! The numeric search for critical points: subdivision, with Krawczyk's test on what is left.

use std::num::Wrapping;

use super::Effort;
use super::krawczyk::{RegularPoint, find};
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Probe, Workspace};
use crate::number::{Cell, Frame, Integer, quotient_float, scale};

/// Which critical points are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// At least those on the curve.
    OnCurve,
    All,
}

/// Cell corners are exact in `f64` far beyond this depth.
const MAX_DEPTH: u32 = 30;

/// In passes over a cell: Krawczyk's test, and what a point that it proves would cost with resultants.
const TEST_COST: u64 = 8;
const POINT_COST: u64 = 1600;

/// The work that a search gets before resultants take over.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// Cells split at any one depth.
    cells: u64,
    depth: u32,
    /// All work, in passes over a cell.
    work: u64,
}

impl Allowance {
    /// Enough that curves with only nodes and ordinary isolated points need no resultant.
    pub fn generous(curve: &Curve) -> Self {
        let [m, n] = curve.poly.degrees().map(|degree| degree as u64 + 1);
        Self {
            cells: 64 + 6 * m * n,
            depth: (21 + m * n / 32).min(MAX_DEPTH.into()) as u32,
            work: u64::MAX,
        }
    }

    /// After so much `work`, with so many `points` proved, at a split that is the `nth` at its `depth`.
    fn is_spent(self, work: u64, points: usize, depth: u32, nth: u64) -> bool {
        work > self.work.saturating_add(POINT_COST * points as u64)
            || depth == self.depth
            || nth > self.cells
    }

    /// About as much as the resultants that the search is to spare.
    pub fn thrifty(curve: &Curve) -> Self {
        Self {
            work: 2 * curve.resultant_cost(),
            ..Self::generous(curve)
        }
    }
}

/// What Krawczyk's test costs on a cell of this depth, if it is worth trying there.
///
/// A cell wider than about 1/d seldom passes. Deep down nearly all attempts are at a degenerate point, and
/// fail; from about depth 14 on they need exact arithmetic too.
fn cost_of_attempt(curve: &Curve, depth: u32) -> Option<u64> {
    let is_worth_it =
        depth >= curve.poly.degree().max(1).ilog2() && (depth < 10 || depth.is_multiple_of(3));
    is_worth_it.then_some(if depth < 14 {
        TEST_COST
    } else {
        16 * TEST_COST
    })
}

/// Distinct regular critical points, among which are all `wanted` critical points in the box.
/// `None` if cells remain when the allowance is spent.
pub(crate) fn search(
    curve: &Curve,
    wanted: Wanted,
    allowance: Allowance,
    effort: &mut Effort,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Option<Vec<RegularPoint>>> {
    if has_plain_degenerate_point(curve, wanted) {
        return Ok(None);
    }
    let mut splits = [0; MAX_DEPTH as usize + 1];
    let evaluator = Evaluator::bernstein(curve, meter);
    let is_suspect = |probe: &mut Probe| {
        Ok((wanted == Wanted::All || !probe.excludes_curve()?) && !probe.is_monotone()?)
    };

    let mut points: Vec<RegularPoint> = Vec::new();
    let (mut children, mut spare, mut scratch) =
        (<[Patch; 4]>::default(), Vec::new(), Patch::default());

    let mut spent = 0;
    effort.boxes = 1;
    let mut root = Patch::default();
    let suspect = is_suspect(&mut evaluator.probe(Place::Cell(&Cell::ROOT), &mut root, space))?;
    let mut pending = Vec::from_iter(suspect.then_some((Cell::ROOT, root)));
    while let Some((cell, patch)) = pending.pop() {
        let radius = scale(0.5, -i64::from(cell.depth));
        let centre = cell.point([1, 1], 1).map(|c| c.to_f64());
        // Newton's method would only find a near point again. Smaller cells get their turn.
        if let Some(cost) = cost_of_attempt(curve, cell.depth)
            && points
                .iter()
                .all(|p| p.distance(centre) > (3.0 * radius).max(p.radius - radius))
        {
            spent += cost;
            let found = find(curve, &cell, &mut scratch, space, meter)?;
            points.extend(found.filter(|new| !points.iter().any(|old| old.is_same_as(new))));
        }
        if !points
            .iter()
            .any(|p| p.distance(centre) + radius <= p.radius)
        {
            splits[cell.depth as usize] += 1;
            spent += 4 * (1 + u64::from(cell.depth) / 8).pow(2);

            if allowance.is_spent(spent, points.len(), cell.depth, splits[cell.depth as usize]) {
                return Ok(None);
            }
            (effort.boxes, effort.depth) = (effort.boxes + 4, effort.depth.max(cell.depth + 1));
            meter.allow_boxes(effort.boxes)?;
            meter.allow_depth(effort.depth)?;
            evaluator.split(&patch, &mut children, space)?;
            for (quadrant, child) in children.iter_mut().enumerate() {
                if is_suspect(&mut evaluator.probe(Place::Child(&cell, quadrant), child, space))? {
                    pending.push((
                        cell.child(quadrant),
                        std::mem::replace(child, spare.pop().unwrap_or_default()),
                    ));
                }
            }
        }
        spare.push(patch);
    }
    Ok(Some(points))
}

/// Whether one of the integer points in the box that are nearest the origin is a `wanted` critical point
/// with a singular Hessian. People put such points there, and no search would settle them.
/// The test is modulo 2^64: a false alarm would only send the curve down the algebraic route.
fn has_plain_degenerate_point(curve: &Curve, wanted: Wanted) -> bool {
    const REACH: f64 = 4.0;
    let Frame {
        origin,
        size,
        denominator,
    } = &curve.frame;
    let integers = |k: usize| {
        let [lo, hi] =
            [&origin[k], &(&origin[k] + &size[k])].map(|end| quotient_float(end, denominator, 0));
        (lo.max(-REACH).ceil() as i64..=hi.min(REACH).floor() as i64).map(Wrapping)
    };
    let low_word =
        |c: &Integer| Wrapping(i64::try_from(c).unwrap_or_else(|_| (c & u64::MAX) as i64));
    // Horner's rule for the value, the derivative and half the second derivative.
    let step = |[p, d, h]: [Wrapping<i64>; 3], c, t| [p * t + c, d * t + p, h * t + d];
    let (zero, columns) = (Wrapping(0), curve.poly.degrees()[1] + 1);
    let coefficients: Vec<_> = curve.poly.coefficients().iter().map(low_word).collect();
    let mut rows = Vec::new();
    integers(1).any(|y| {
        rows.clear();
        rows.extend(coefficients.chunks(columns).rev().map(|row| {
            row.iter()
                .rev()
                .fold([zero; 3], |sums, &c| step(sums, c, y))
        }));
        integers(0).any(|x| {
            let along_x = |k: usize| {
                rows.iter()
                    .fold([zero; 3], |sums, row| step(sums, row[k], x))
            };
            let [value, fx, half_fxx] = along_x(0);
            (wanted == Wanted::All || value == zero) && fx == zero && {
                let [fy, fxy, _] = along_x(1);
                fy == zero && Wrapping(4) * half_fxx * along_x(2)[0] == fxy * fxy
            }
        })
    })
}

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

/// What Krawczyk's test costs, in passes over a cell.
/// Measured on `singular moved hard frontier whole` with `auto`.
const TEST_COST: u64 = 8;
/// From this depth on the test needs exact arithmetic: the terms of order 2 have shrunk by 28 bits, and the
/// 25 that are left of `f64` are about the seven digits that it asks for.
const EXACT_TEST_DEPTH: u32 = 14;
/// It then costs so many times as much.
/// Measured on `singular moved hard frontier whole` with `auto`.
const EXACT_TEST_FACTOR: u64 = 16;
/// From this depth on, nearly all tests are at a degenerate point, and fail.
/// Measured on `singular moved hard frontier whole` with `auto`.
const FAILING_DEPTH: u32 = 10;
/// They are then tried only at one in so many depths.
/// Measured on `singular moved hard frontier whole` with `auto`.
const DEPTHS_FOR_A_TEST: u32 = 3;
/// A split is a pass over each of four children. It gets dearer as the patches wear out, and is charged the square
/// of one more than the depth over this.
/// Measured on `singular moved hard frontier whole` with `auto`.
const WEARING_LEVELS: u64 = 8;
/// What a point that the search proves would have cost with resultants, in passes over a cell.
/// Measured on `singular moved hard frontier whole` with `auto`.
const POINT_COST: u64 = 1600;
/// A thrifty search may cost as much as so many resultants.
/// Measured on `singular moved hard frontier whole` with `auto`.
const THRIFTY_RESULTANTS: u64 = 2;
/// At one depth, any search may split so many cells.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LEAST_CELLS: u64 = 64;
/// It may split so many more for each coefficient of f, since there can be as many critical points.
/// Measured on `singular moved hard frontier whole` with `auto`.
const CELLS_FOR_A_COEFFICIENT: u64 = 6;
/// Any search may go this deep.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LEAST_DEPTH: u64 = 21;
/// It may go one level deeper for so many coefficients, since they make resultants dearer.
/// Measured on `singular moved hard frontier whole` with `auto`.
const COEFFICIENTS_FOR_A_LEVEL: u64 = 32;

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
            cells: LEAST_CELLS + CELLS_FOR_A_COEFFICIENT * m * n,
            depth: (LEAST_DEPTH + m * n / COEFFICIENTS_FOR_A_LEVEL).min(MAX_DEPTH.into()) as u32,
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
            work: THRIFTY_RESULTANTS * curve.resultant_cost(),
            ..Self::generous(curve)
        }
    }
}

/// What Krawczyk's test costs on a cell of this depth, if it is worth trying there.
fn cost_of_attempt(curve: &Curve, depth: u32) -> Option<u64> {
    // A cell wider than about 1/d seldom passes.
    let is_small = depth >= curve.poly.degree().max(1).ilog2();
    let is_due = depth < FAILING_DEPTH || depth.is_multiple_of(DEPTHS_FOR_A_TEST);
    (is_small && is_due).then_some(if depth < EXACT_TEST_DEPTH {
        TEST_COST
    } else {
        EXACT_TEST_FACTOR * TEST_COST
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
            spent += 4 * (1 + u64::from(cell.depth) / WEARING_LEVELS).pow(2);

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
    /// 81 points at most, each for a few passes over the rows of f.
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

//! The numeric search for critical points: subdivision, with Krawczyk's test on what is left.

use std::num::Wrapping;

use super::Effort;
use super::krawczyk::{RegularPoint, find};
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Probe, Tally, Workspace};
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

/// More would keep more threads busy. But a search that is to fail goes on for up to a round, whatever it has spent.
const JOBS_IN_A_ROUND: usize = 8;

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
const POINT_COST: u64 = 400;
/// A thrifty search may cost as much as so many eighths of a resultant.
/// Measured on `singular moved hard frontier whole` with `auto`.
const THRIFTY_EIGHTHS: u64 = 6;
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

/// Below this degree, four resultants cost no more than one with all that follows it.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LEAST_GENERAL_DEGREE: usize = 6;

/// The work that a search gets before resultants take over.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// Cells split at any one depth.
    cells: u64,
    depth: u32,
    /// All work, in passes over a cell.
    work: u64,
    /// Whether sites may have the narrow zones that `double` gives them. The trees of `pv` and `cxy` depend on zones.
    takes_any_zone: bool,
}

impl Allowance {
    /// Enough that curves with only nodes and ordinary isolated points need no resultant.
    pub fn generous(curve: &Curve) -> Self {
        let [m, n] = curve.poly.degrees().map(|degree| degree as u64 + 1);
        Self {
            cells: LEAST_CELLS + CELLS_FOR_A_COEFFICIENT * m * n,
            depth: (LEAST_DEPTH + m * n / COEFFICIENTS_FOR_A_LEVEL).min(MAX_DEPTH.into()) as u32,
            work: u64::MAX,
            takes_any_zone: false,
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
            work: THRIFTY_EIGHTHS * curve.resultant_cost() / 8,
            takes_any_zone: true,
            ..Self::generous(curve)
        }
    }

    /// Whether `double` is worth trying. A singular point that someone has placed is seldom a general one.
    pub(super) fn may_count_on_general_position(self, curve: &Curve) -> bool {
        self.takes_any_zone
            && curve.poly.degree() >= LEAST_GENERAL_DEGREE
            && !has_plain_degenerate_point(curve, Wanted::OnCurve)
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
    let search = Search {
        evaluator: Evaluator::bernstein(curve, meter),
        wanted,
        allowance,
    };
    let mut total = Progress::default();
    effort.boxes = 1;
    let mut root = Patch::default();
    if search.is_suspect(
        &mut search
            .evaluator
            .probe(Place::Cell(&Cell::ROOT), &mut root, space),
    )? {
        total.pending.push((Cell::ROOT, root));
    }
    // A round gives each of the last pending cells a job. That knows what earlier rounds found, and nothing of the other
    // jobs. So the threads change nothing.
    while !total.pending.is_empty() {
        let starts = total
            .pending
            .split_off(total.pending.len().saturating_sub(JOBS_IN_A_ROUND));
        let jobs = meter.map_each(starts, usize::MAX, |start| Ok(search.job(start, &total)))?;
        let mut outcome = Ok(true);
        for (job, tally, own_outcome) in jobs {
            total.add(job);
            space.tally += tally;
            outcome = outcome.and_then(|goes_on| Ok(own_outcome? && goes_on));
        }
        effort.boxes = 1 + 4 * total.splits.iter().sum::<u64>();
        effort.depth = total
            .splits
            .iter()
            .rposition(|&splits| splits > 0)
            .map_or(0, |depth| depth as u32 + 1);
        if !outcome? {
            return Ok(None);
        }
        meter.allow_boxes(effort.boxes)?;
    }
    Ok(Some(total.points))
}

/// What a search, or one of its jobs, has done and left to do.
#[derive(Default)]
struct Progress {
    /// Cells that may hold a wanted point. The last is next.
    pending: Vec<(Cell, Patch)>,
    points: Vec<RegularPoint>,
    /// At each depth.
    splits: [u64; MAX_DEPTH as usize + 1],
    /// In passes over a cell.
    spent: u64,
}

impl Progress {
    fn add(&mut self, job: Self) {
        self.pending.extend(job.pending);
        for point in job.points {
            if !self.points.iter().any(|known| known.is_same_as(&point)) {
                self.points.push(point);
            }
        }
        self.splits
            .iter_mut()
            .zip(job.splits)
            .for_each(|(total, own)| *total += own);
        self.spent += job.spent;
    }
}

struct Search<'a> {
    evaluator: Evaluator<'a>,
    wanted: Wanted,
    allowance: Allowance,
}

impl Search<'_> {
    fn is_suspect(&self, probe: &mut Probe) -> Outcome<bool> {
        Ok((self.wanted == Wanted::All || !probe.excludes_curve()?) && !probe.is_monotone()?)
    }

    /// Searches below one cell for a fixed number of splits. The outcome says whether the allowance has lasted.
    fn job(&self, start: (Cell, Patch), before: &Progress) -> (Progress, Tally, Outcome<bool>) {
        let (mut own, mut space) = (Progress::default(), Workspace::default());
        own.pending.push(start);
        let outcome = self.advance(&mut own, before, &mut space);
        (own, space.tally, outcome)
    }

    fn advance(
        &self,
        own: &mut Progress,
        before: &Progress,
        space: &mut Workspace,
    ) -> Outcome<bool> {
        let Evaluator { curve, meter, .. } = self.evaluator;
        let (mut children, mut spare, mut scratch) =
            (<[Patch; 4]>::default(), Vec::new(), Patch::default());
        let mut boxes = 1 + 4 * before.splits.iter().sum::<u64>();
        for _ in 0..self.evaluator.splits_per_job() {
            let Some((cell, patch)) = own.pending.pop() else {
                break;
            };
            let radius = scale(0.5, -i64::from(cell.depth));
            let centre = cell.point([1, 1], 1).map(|c| c.to_f64());
            let known = || before.points.iter().chain(&own.points);
            // Newton's method would only find a near point again. Smaller cells get their turn.
            if let Some(cost) = cost_of_attempt(curve, cell.depth)
                && known().all(|p| p.distance(centre) > (3.0 * radius).max(p.radius - radius))
            {
                own.spent += cost;
                let found = find(curve, &cell, &mut scratch, space, meter)?;
                let new = found.filter(|new| !known().any(|old| old.is_same_as(new)));
                own.points.extend(new);
            }
            let mut known = before.points.iter().chain(&own.points);
            if !known.any(|p| p.distance(centre) + radius <= p.radius) {
                own.spent += 4 * (1 + u64::from(cell.depth) / WEARING_LEVELS).pow(2);
                let (depth, points) = (cell.depth as usize, before.points.len() + own.points.len());
                let nth = before.splits[depth] + own.splits[depth] + 1;
                if self
                    .allowance
                    .is_spent(before.spent + own.spent, points, cell.depth, nth)
                {
                    return Ok(false);
                }
                own.splits[depth] += 1;
                boxes += 4;
                meter.allow_boxes(boxes)?;
                meter.allow_depth(cell.depth + 1)?;
                self.evaluator.split(&patch, &mut children, space)?;
                for (quadrant, child) in children.iter_mut().enumerate() {
                    if self.is_suspect(&mut self.evaluator.probe(
                        Place::Child(&cell, quadrant),
                        child,
                        space,
                    ))? {
                        let patch = std::mem::replace(child, spare.pop().unwrap_or_default());
                        own.pending.push((cell.child(quadrant), patch));
                    }
                }
            }
            spare.push(patch);
        }
        Ok(true)
    }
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

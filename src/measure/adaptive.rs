//! Bounds on the depth and the boxes of `pv` with `bernstein` that adapt to a smooth curve.
//!
//! With g the polynomial on the unit square, no cell narrower than
//! s(z) = max(|g(z)| / M1, ‖∇g(z)‖∞ / (1.5·M2)) is split if it holds z, unless for the rule on the
//! boundary, where t(z) = max(|g(z)| / M1, |g'(z)| / M2) takes its place. `docs/bounds.md` has the
//! proof. Everything here is a binary logarithm, since the integrals overflow `f64`.

use libm::log2;

use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Probe, Quantity, Workspace};
use crate::number::{Axis, Cell, Side, lg_rational, lg_sum};

/// Added to every logarithm of an upper bound. It is far above their rounding errors.
const MARGIN: f64 = 1e-6;
/// The partition is refined until the upper sum is within 2^`SLACK` of the lower one.
const SLACK: f64 = 2.0;
/// Or until it has cost about a second, in the meter's units. An exact cell costs 300 inexact ones.
const MAX_WORK: usize = 1_000_000_000;
const MAX_PIECES: usize = 20_000;

/// How finely the box is partitioned for the upper sum. Either way the bounds are proved.
#[derive(Clone, Copy)]
pub(crate) enum Refinement {
    /// At about the cost of the mesh.
    Quick,
    /// Until the sum is near the integral.
    Full,
}

pub(crate) struct AdaptiveBounds {
    pub depth: u64,
    /// lg of an upper sum of 1 + 16/3·∬ s^-2 + 8·∮ t^-1.
    pub lg_boxes: f64,
}

/// A cell, or one of its sides on the boundary, with bounds on lg s or lg t there.
struct BoundedCell {
    cell: Cell,
    side: Option<Side>,
    size: [f64; 2],
}

impl BoundedCell {
    /// lg of its part of the bound on boxes, were the local size 2^`size` throughout.
    fn share(&self, size: f64) -> f64 {
        let cells = -f64::from(self.cell.depth) - size;
        if self.side.is_some() {
            3.0 + cells
        } else {
            log2(16.0 / 3.0) + 2.0 * cells
        }
    }
}

struct LocalSize<'a> {
    evaluator: Evaluator<'a>,
    /// lg M1 and lg M2.
    constants: [f64; 2],
    space: Workspace,
}

impl LocalSize<'_> {
    fn can_afford(&self, pieces: usize) -> bool {
        let cells = pieces + 300 * self.space.tally.exact_fallbacks as usize;
        pieces < MAX_PIECES && cells.saturating_mul(self.evaluator.curve.cell_work()) < MAX_WORK
    }

    fn piece(
        &mut self,
        cell: Cell,
        side: Option<Side>,
        scratch: &mut Patch,
    ) -> Outcome<BoundedCell> {
        scratch.clear();
        let size = size_on(
            &mut self
                .evaluator
                .probe(Place::Cell(&cell), scratch, &mut self.space),
            &cell,
            side,
            self.constants,
        )?;
        Ok(BoundedCell { cell, side, size })
    }
}

/// Sizes above the root's width all mean the same.
fn rounded_down(lg_size: f64) -> f64 {
    lg_size.min(1.0) - MARGIN
}

/// The least and the greatest lg s on a cell, or lg t on one of its sides.
fn size_on(
    probe: &mut Probe,
    cell: &Cell,
    side: Option<Side>,
    [lg_m1, lg_m2]: [f64; 2],
) -> Outcome<[f64; 2]> {
    let restricted = |part: Quantity| side.map_or(part, |side| part.on_side(side));
    let mut size = probe
        .lg_bounds(restricted(Quantity::VALUE))?
        .map(|value| value - lg_m1);
    let shift = f64::from(cell.depth) - lg_m2 - if side.is_some() { 0.0 } else { log2(1.5) };
    for axis in Axis::BOTH
        .into_iter()
        .filter(|axis| side.is_none_or(|side| side.along() == *axis))
    {
        let slope = probe.lg_bounds(restricted(Quantity::derivative(axis)))?;
        // `max` passes over the NaN of a zero derivative beside M2 = 0.
        size = [0, 1].map(|k| size[k].max(slope[k] + shift));
    }
    Ok(size.map(rounded_down))
}

/// lg of the largest Bernstein coefficient of the u-derivative plus that of the v-derivative.
fn lg_variation(curve: &Curve, meter: &Meter) -> Outcome<f64> {
    let (root, mut patch, mut space) = (Cell::ROOT, Patch::default(), Workspace::default());
    let mut probe =
        Evaluator::bernstein(curve, meter).probe(Place::Cell(&root), &mut patch, &mut space);
    let [x, y] = Axis::BOTH.map(|axis| probe.lg_bounds(Quantity::derivative(axis)));
    Ok(lg_sum([x?[1], y?[1]].into_iter()) + MARGIN)
}

/// For a `filtered` curve that is smooth in its box, and meets the boundary well if the rule there
/// applies. `None` if the local size could not be bounded away from 0 with a fixed amount of work.
pub(crate) fn adaptive_bounds(
    curve: &Curve,
    has_boundary_rule: bool,
    refinement: Refinement,
    meter: &Meter,
) -> Outcome<Option<AdaptiveBounds>> {
    let mut second = f64::NEG_INFINITY;
    for (axis, side) in Axis::BOTH.into_iter().zip(curve.frame.rectangle().sides()) {
        let derivative = curve.poly.derivative(axis);
        if !derivative.is_zero() {
            second =
                second.max(lg_variation(&curve.with_poly(derivative), meter)? + lg_rational(&side));
        }
    }
    let constants = [lg_variation(curve, meter)?, second];
    let mut local = LocalSize {
        evaluator: Evaluator::bernstein(curve, meter),
        constants,
        space: Workspace::default(),
    };
    let sides: Vec<Side> = Side::ALL
        .into_iter()
        .filter(|_| has_boundary_rule)
        .collect();
    let pieces = match refinement {
        Refinement::Quick => local.coarsest_partition(&sides)?,
        Refinement::Full => local.refined_partition(&sides)?,
    };
    let upper = lg_sum(pieces.iter().map(|piece| piece.share(piece.size[0])));
    let least = pieces
        .iter()
        .map(|piece| piece.size[0])
        .fold(f64::INFINITY, f64::min);
    Ok(upper.is_finite().then(|| AdaptiveBounds {
        depth: ((-least).floor() + 1.0).max(0.0) as u64,
        lg_boxes: lg_sum([0.0, upper].into_iter()) + MARGIN,
    }))
}

impl LocalSize<'_> {
    /// Splits only while the local size may be 0. That needs no more cells than `pv` did, since it is
    /// positive wherever C0 or C1 holds, and the rule on the boundary.
    fn coarsest_partition(&mut self, sides: &[Side]) -> Outcome<Vec<BoundedCell>> {
        let (mut pieces, mut spare) = (Vec::with_capacity(256), Vec::new());
        let (mut pending, mut children) = (
            vec![(Cell::ROOT, Patch::default())],
            <[Patch; 4]>::default(),
        );
        let root = self.keep_if_positive(&Cell::ROOT, sides, &mut pending[0].1, &mut pieces)?;
        pending.retain(|_| !root);
        while let Some((cell, patch)) = pending.pop() {
            self.evaluator
                .split(&patch, &mut children, &mut self.space)?;
            spare.push(patch);
            for (quadrant, patch) in children.iter_mut().enumerate() {
                let child = cell.child(quadrant);
                if !self.keep_if_positive(&child, sides, patch, &mut pieces)? {
                    pending.push((
                        child,
                        std::mem::replace(patch, spare.pop().unwrap_or_default()),
                    ));
                }
            }
            if !self.can_afford(pieces.len()) {
                pieces.extend(pending.pop().map(|(cell, _)| BoundedCell {
                    cell,
                    side: None,
                    size: [f64::NEG_INFINITY; 2],
                }));
                break;
            }
        }
        Ok(pieces)
    }

    /// Adds the cell and those of its sides that are on the box's `sides`, unless the size may be 0 on one.
    fn keep_if_positive(
        &mut self,
        cell: &Cell,
        sides: &[Side],
        patch: &mut Patch,
        pieces: &mut Vec<BoundedCell>,
    ) -> Outcome<bool> {
        let mut probe = self
            .evaluator
            .probe(Place::Cell(cell), patch, &mut self.space);
        let is_excluded = probe.excludes_curve()?;
        if !is_excluded && !probe.is_monotone()? {
            return Ok(false);
        }
        let before = pieces.len();
        for side in [None].into_iter().chain(
            sides
                .iter()
                .filter(|side| cell.is_on_boundary(**side))
                .map(|side| Some(*side)),
        ) {
            // What bounds f on the cell bounds it on the sides, and is at hand.
            let size = match (side, is_excluded) {
                (None, true) => [
                    probe.lg_bounds(Quantity::VALUE)?[0] - self.constants[0],
                    1.0,
                ]
                .map(rounded_down),
                (Some(_), true) => pieces[before].size,
                _ => size_on(&mut probe, cell, side, self.constants)?,
            };
            pieces.push(BoundedCell {
                cell: cell.clone(),
                side,
                size,
            });
        }
        let is_positive = pieces[before..]
            .iter()
            .all(|piece| piece.size[0].is_finite());
        pieces.truncate(if is_positive { pieces.len() } else { before });
        Ok(is_positive)
    }

    fn refined_partition(&mut self, sides: &[Side]) -> Outcome<Vec<BoundedCell>> {
        let (mut patch, wholes) = (
            Patch::default(),
            sides.iter().copied().map(Some).chain([None]),
        );
        let mut pieces = wholes
            .map(|side| self.piece(Cell::ROOT, side, &mut patch))
            .collect::<Outcome<Vec<_>>>()?;
        let mut is_spent = false;
        while !is_spent {
            self.evaluator.meter.poll(100 * pieces.len())?;
            let coarse = take_coarse(&mut pieces);
            is_spent = coarse.is_empty();
            for piece in coarse {
                is_spent |= !self.can_afford(pieces.len());
                if is_spent {
                    pieces.push(piece);
                    continue;
                }
                let BoundedCell { cell, side, .. } = piece;
                for quadrant in
                    (0..4).filter(|&quadrant| side.is_none_or(|side| side.touches(quadrant)))
                {
                    pieces.push(self.piece(cell.child(quadrant), side, &mut patch)?);
                }
            }
        }
        Ok(pieces)
    }
}

/// Removes the pieces that keep the sum, or else the least size, from being sharp.
fn take_coarse(pieces: &mut Vec<BoundedCell>) -> Vec<BoundedCell> {
    let [upper, lower] =
        [0, 1].map(|k| lg_sum(pieces.iter().map(|piece| piece.share(piece.size[k]))));
    let least_at_most = pieces
        .iter()
        .map(|piece| piece.size[1])
        .fold(f64::INFINITY, f64::min);
    let mean = upper - log2(pieces.len() as f64) - MARGIN;
    let is_coarse = |piece: &mut BoundedCell| match upper.is_finite() {
        false => !piece.size[0].is_finite(),
        true if upper > lower + SLACK => piece.share(piece.size[0]) >= mean,
        true => piece.size[0] < least_at_most - 1.0,
    };
    pieces.extract_if(.., is_coarse).collect()
}

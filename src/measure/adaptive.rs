//! Bounds on the depth and the boxes of `pv` with `bernstein` that adapt to a smooth curve.
//!
//! With g the polynomial on the unit square, no cell narrower than
//! s(z) = max(|g(z)| / M1, ‖∇g(z)‖∞ / (1.5·M2)) is split if it holds z, unless for the rule on the
//! boundary, where t(z) = max(|g(z)| / M1, |g'(z)| / M2) takes its place. `docs/bounds.md` has the
//! proof. Everything here is a binary logarithm, since the integrals overflow `f64`.

use libm::{exp2, log2};

use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Part, Patch, Place, Workspace};
use crate::number::{Axis, Cell, Side, lg_rational};

/// Added to every logarithm of an upper bound. It is far above their rounding errors.
const MARGIN: f64 = 1e-6;
/// The partition is refined until the upper sum is within 2^`SLACK` of the lower one.
const SLACK: f64 = 2.0;
/// Or until it has cost about a second, in the meter's units. An exact cell costs 300 inexact ones.
const MAX_WORK: usize = 1_000_000_000;
const MAX_PIECES: usize = 20_000;

pub(crate) struct AdaptiveBounds {
    pub depth: u64,
    /// lg of an upper sum of 1 + 16/3·∬ s^-2 + 8·∮ t^-1.
    pub lg_boxes: f64,
}

fn lg_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() {
        top + log2(terms.map(|term| exp2(term - top)).sum())
    } else {
        top
    }
}

/// A cell, or one of its sides on the boundary, with bounds on lg s or lg t there.
struct Piece {
    cell: Cell,
    side: Option<Side>,
    size: [f64; 2],
}

impl Piece {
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
    patch: Patch,
    space: Workspace,
}

impl LocalSize<'_> {
    fn can_afford(&self, pieces: usize) -> bool {
        let cells = pieces + 300 * self.space.tally.exact_fallbacks as usize;
        pieces < MAX_PIECES && cells.saturating_mul(self.evaluator.curve.cell_work()) < MAX_WORK
    }

    fn piece(&mut self, cell: Cell, side: Option<Side>) -> Outcome<Piece> {
        self.patch.clear();
        let mut probe = self
            .evaluator
            .probe(Place::Cell(&cell), &mut self.patch, &mut self.space);
        let restricted = |part: Part| side.map_or(part, |side| part.on_side(side));
        let mut size = probe
            .lg_bounds(restricted(Part::VALUE))?
            .map(|value| value - self.constants[0]);
        let shift = f64::from(cell.depth)
            - self.constants[1]
            - if side.is_some() { 0.0 } else { log2(1.5) };
        for axis in Axis::BOTH
            .into_iter()
            .filter(|axis| side.is_none_or(|side| side.along() == *axis))
        {
            let slope = probe.lg_bounds(restricted(Part::derivative(axis)))?;
            // `max` passes over the NaN of a zero derivative beside M2 = 0.
            size = [0, 1].map(|k| size[k].max(slope[k] + shift));
        }
        drop(probe);
        // Sizes above the root's width all mean the same.
        Ok(Piece {
            cell,
            side,
            size: size.map(|size| size.min(1.0) - MARGIN),
        })
    }
}

/// lg of the largest Bernstein coefficient of the u-derivative plus that of the v-derivative.
fn lg_variation(curve: &Curve, meter: &Meter) -> Outcome<f64> {
    let (root, mut patch, mut space) = (Cell::ROOT, Patch::default(), Workspace::default());
    let mut probe =
        Evaluator::bernstein(curve, meter).probe(Place::Cell(&root), &mut patch, &mut space);
    let [x, y] = Axis::BOTH.map(|axis| probe.lg_bounds(Part::derivative(axis)));
    Ok(lg_sum([x?[1], y?[1]].into_iter()) + MARGIN)
}

/// For a `filtered` curve that is smooth in its box, and meets the boundary well if the rule there
/// applies. `None` if the local size could not be bounded away from 0 with a fixed amount of work.
pub(crate) fn adaptive_bounds(
    curve: &Curve,
    boundary_rule: bool,
    meter: &Meter,
) -> Outcome<Option<AdaptiveBounds>> {
    let rectangle = curve.frame.rectangle();
    let mut second = f64::NEG_INFINITY;
    for (derivative, side) in curve
        .gradient()
        .iter()
        .zip(rectangle.sides())
        .filter(|(p, _)| !p.is_zero())
    {
        second = second
            .max(lg_variation(&curve.with_poly(derivative.clone()), meter)? + lg_rational(&side));
    }
    let constants = [lg_variation(curve, meter)?, second];
    let mut local = LocalSize {
        evaluator: Evaluator::bernstein(curve, meter),
        constants,
        patch: Patch::default(),
        space: Workspace::default(),
    };
    let sides = Side::ALL.into_iter().filter(|_| boundary_rule).map(Some);
    let mut pieces = sides
        .chain([None])
        .map(|side| local.piece(Cell::ROOT, side))
        .collect::<Outcome<Vec<_>>>()?;
    let mut is_spent = false;
    loop {
        meter.poll(100 * pieces.len())?;
        let [upper, lower] =
            [0, 1].map(|k| lg_sum(pieces.iter().map(|piece| piece.share(piece.size[k]))));
        let [least, least_at_most] = [0, 1].map(|k| {
            pieces
                .iter()
                .map(|piece| piece.size[k])
                .fold(f64::INFINITY, f64::min)
        });
        let mean = upper - log2(pieces.len() as f64) - MARGIN;
        let is_coarse = |piece: &mut Piece| match upper.is_finite() {
            false => !piece.size[0].is_finite(),
            true if upper > lower + SLACK => piece.share(piece.size[0]) >= mean,
            true => piece.size[0] < least_at_most - 1.0,
        };
        let coarse: Vec<Piece> = if is_spent {
            Vec::new()
        } else {
            pieces.extract_if(.., is_coarse).collect()
        };
        if coarse.is_empty() {
            let bounds = || AdaptiveBounds {
                depth: ((-least).floor() + 1.0).max(0.0) as u64,
                lg_boxes: lg_sum([0.0, upper].into_iter()) + MARGIN,
            };
            return Ok(upper.is_finite().then(bounds));
        }
        for piece in coarse {
            is_spent |= !local.can_afford(pieces.len());
            if is_spent {
                pieces.push(piece);
                continue;
            }
            let Piece { cell, side, .. } = piece;
            for quadrant in
                (0..4).filter(|&quadrant| side.is_none_or(|side| side.touches(quadrant)))
            {
                pieces.push(local.piece(cell.child(quadrant), side)?);
            }
        }
    }
}

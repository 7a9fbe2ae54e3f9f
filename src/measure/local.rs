//! An upper bound on the depth and the boxes of `pv` and `cxy`, from their local size.
//!
//! Call a square free if it lies in the box and crosses no line of a grid that is eight times as coarse as itself. Every
//! cell is free. Let s(z) be the greatest width up to which all free squares that hold z pass C0 or the gradient test. A
//! cell of width w that is split for those tests lies where s < w. So there are at most area{s < w}/w² such cells, and we
//! bound that area from above at each depth. `docs/bounds.md` has the proof.

use super::Subdivision;
use super::condition::{Condition, ConditionEstimate};
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Patch, Place, Probe, Workspace, expansion};
use crate::number::{Cell, Dyadic, Rect, Side, Span};
use crate::singular::Block;

/// The area for the width w is measured in pieces of width w/2. A split cell holds four and makes four boxes.
const BOXES_FOR_A_PIECE: u64 = 1;
/// Along one of its sides there are two.
const BOXES_FOR_A_SIDE: u64 = 2;
/// The squares of width w that meet a piece stay within w of it. So they lie in a square of so many times its width.
const REACH: u8 = 5;
/// They also stay in the cell so many levels above it, which is 8w wide. Any value from 1 up is sound. Without this limit
/// the bound would ignore that the grid can be lucky, as it is when a critical point is a corner of cells. With a much
/// smaller one it would only count the cells again.
const ROOM_LEVELS: u32 = 4;

pub(crate) struct LocalBounds {
    pub depth: u32,
    pub boxes: u64,
    /// The mean of κ². It is infinite, and `None`, if the box holds a singular point.
    pub condition: Option<ConditionEstimate>,
}

/// For every enclosure whose ranges lie in those of the `evaluator`. Its own must not grow when a square shrinks.
pub(crate) fn local_bounds(evaluator: Evaluator, subdivision: Subdivision) -> Outcome<LocalBounds> {
    let Subdivision { blocks, .. } = subdivision;
    let mut sum = BoxSum {
        evaluator,
        subdivision,
        patch: Patch::default(),
        space: Workspace::default(),
        condition: blocks.is_empty().then(|| Condition::new(evaluator.curve)),
        depth: blocks.iter().map(Block::depth).max().unwrap_or(0),
        boxes: 1 + 4 * blocks.iter().map(cells_touching).sum::<u64>(),
    };
    sum.add_area()?;
    for side in Side::ALL {
        if subdivision.has_boundary_rule {
            sum.add_side(&Cell::ROOT, side)?;
        }
        for block in blocks {
            let is_along = |cell: &Cell| cell.rect().level(side) == block.scaled(1).level(side);
            for cell in block.cells_within(1).filter(is_along) {
                sum.add_side(&cell, side)?;
            }
        }
    }
    Ok(LocalBounds {
        depth: sum.depth,
        boxes: sum.boxes,
        condition: sum.condition.and_then(Condition::estimate),
    })
}

/// The cells that are larger than a block's own and touch it. They may be split whatever the tests say.
fn cells_touching(block: &Block) -> u64 {
    let Rect(spans) = block.scaled(1);
    let across = |span: &Span, depth: usize| {
        let count = span.hi.floor_at(depth) - span.lo.clone().ceil_at(depth) + 2u8;
        u64::try_from(count).expect("a block is no wider than one such cell")
    };
    (0..block.depth() as usize)
        .map(|depth| across(&spans[0], depth) * across(&spans[1], depth))
        .sum()
}

/// A square that holds every free square that meets `piece` and is twice as wide. Where it would stick out of their room it
/// is moved, since clipping it would change the angles that C1 measures.
fn surroundings(piece: &Cell) -> Rect {
    let levels = piece.depth.min(ROOM_LEVELS);
    let room = Cell {
        depth: piece.depth - levels,
        index: piece.index.each_ref().map(|index| index >> levels as usize),
    };
    let radius = Dyadic::new(REACH.min(1 << levels), piece.depth as usize + 1);
    let (Rect(room), middle) = (room.rect(), piece.point([1, 1], 1));
    let centre = [0, 1].map(|k| {
        middle[k]
            .clone()
            .clamp(&room[k].lo + &radius, &room[k].hi - &radius)
    });
    Rect::around(&centre, &radius)
}

struct BoxSum<'a> {
    evaluator: Evaluator<'a>,
    subdivision: Subdivision<'a>,
    patch: Patch,
    space: Workspace,
    condition: Option<Condition>,
    depth: u32,
    boxes: u64,
}

impl BoxSum<'_> {
    /// Adds the pieces outside the blocks whose surroundings fail both tests. Where they pass, s is large enough for all
    /// smaller pieces too.
    fn add_area(&mut self) -> Outcome<()> {
        let holes: Vec<Rect> = self
            .subdivision
            .blocks
            .iter()
            .map(|block| block.scaled(1))
            .collect();
        let mut pending = vec![(Cell::ROOT, holes.iter().collect::<Vec<_>>())];
        while let Some((whole, holes)) = pending.pop() {
            for piece in (0..4).map(|quadrant| whole.child(quadrant)) {
                let rect = piece.rect();
                let near: Vec<_> = holes
                    .iter()
                    .copied()
                    .filter(|hole| hole.meets(&rect))
                    .collect();
                if near.iter().any(|hole| hole.contains(&rect)) {
                    continue;
                }
                let square = surroundings(&piece);
                let test = self.subdivision.test;
                if self.ask(&square, |probe| {
                    Ok(probe.excludes_curve()? || test.holds(probe)?)
                })? {
                    self.sample_condition(&piece)?;
                } else {
                    self.count(&piece, BOXES_FOR_A_PIECE);
                    pending.push((piece, near));
                }
            }
        }
        Ok(())
    }

    /// The same along a side of a cell, on which f must have no zero or be monotone.
    fn add_side(&mut self, cell: &Cell, side: Side) -> Outcome<()> {
        let mut pending = vec![cell.clone()];
        while let Some(whole) = pending.pop() {
            for piece in side.corners().map(|quadrant| whole.child(quadrant)) {
                let square = moved_onto(surroundings(&piece), side, piece.rect().level(side));
                if !self.ask(&square, |probe| probe.is_simple_on(side))? {
                    self.count(&piece, BOXES_FOR_A_SIDE);
                    pending.push(piece);
                }
            }
        }
        Ok(())
    }

    fn ask(
        &mut self,
        square: &Rect,
        question: impl FnOnce(&mut Probe) -> Outcome<bool>,
    ) -> Outcome<bool> {
        self.patch.clear();
        question(
            &mut self
                .evaluator
                .probe(Place::Rect(square), &mut self.patch, &mut self.space),
        )
    }

    /// The children of a split cell are as deep as its pieces.
    fn count(&mut self, piece: &Cell, boxes: u64) {
        (self.boxes, self.depth) = (self.boxes + boxes, self.depth.max(piece.depth));
    }

    fn sample_condition(&mut self, piece: &Cell) -> Outcome<()> {
        if let Some(condition) = &mut self.condition {
            let Evaluator { curve, meter, .. } = self.evaluator;
            condition.sample(
                piece,
                &expansion(
                    curve,
                    &piece.rect(),
                    &mut self.patch,
                    &mut self.space,
                    meter,
                )?,
            );
        }
        Ok(())
    }
}

/// The square moved across one of its sides, until that side is at `level`.
fn moved_onto(mut square: Rect, side: Side, level: &Dyadic) -> Rect {
    let (step, across) = (level - square.level(side), side.along().other());
    let span = &mut square.0[across as usize];
    (span.lo, span.hi) = (&span.lo + &step, &span.hi + &step);
    square
}

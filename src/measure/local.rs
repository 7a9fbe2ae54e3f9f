//! A bound on the depth and the boxes of `pv` and `cxy` from local Taylor data.
//!
//! Let c_a be the Taylor coefficients of p at z, and e(p, w) = Σ |c_a|·w^|a| over |a| ≥ 1. On a cell of
//! width w that holds z, the `bernstein` and the `taylor` range of p lie in p(z) ± e(p, w). Let s(z) be the
//! largest w at which these intervals, for f and its derivatives, pass C0 or the gradient test. Then no
//! cell of width s(z) or less that holds z is split for those tests, and s is 1-Lipschitz.
//! `docs/bounds.md` has the proof, and the sum.

use libm::exp2;

use super::condition::{Condition, ConditionEstimate};
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Expansion, Patch, Workspace, expansion, zoom};
use crate::mesh::GradientTest;
use crate::number::{Axis, Cell, Dyadic, Rect, Side};
use crate::singular::Block;

/// A piece of width w is expanded within this many w of its centre.
const REACH: f64 = 2.5;
/// Turns a computed sum of fewer than 10^9 non-negative terms into an upper bound.
const ROUNDED_UP: f64 = 1.0 + 1e-6;
/// An inherited expansion is computed afresh if its error is this share of its value and slope.
const WORN: f64 = 1e-3;
/// At a depth above a block's own, it touches at most 3 × 3 cells, each of which may be split in four.
const BOXES_ROUND_A_BLOCK: f64 = 36.0;
/// The split cells above a point add up to (1 + 1/4 + …)/s², and each has four children.
const BOXES_OVER_AREA: f64 = 16.0 / 3.0;
/// Along a side they add up to (1 + 1/2 + …)/t, and each has four children.
const BOXES_OVER_LENGTH: f64 = 8.0;

pub(crate) struct LocalBounds {
    pub depth: u32,
    pub boxes: f64,
    /// The mean of κ². It is infinite, and `None`, if the box holds a singular point.
    pub condition: Option<ConditionEstimate>,
}

/// For the tree that `test` grows outside the `blocks`, which hold all singular points in the box.
pub(crate) fn local_bounds(
    curve: &Curve,
    test: GradientTest,
    has_boundary_rule: bool,
    blocks: &[Block],
    meter: &Meter,
) -> Outcome<LocalBounds> {
    let depths = || blocks.iter().map(Block::depth);
    let mut sum = BoxSum {
        curve,
        test,
        meter,
        space: Workspace::default(),
        spare: Vec::new(),
        condition: blocks.is_empty().then(|| Condition::new(curve)),
        depth: depths().max().unwrap_or(0),
        boxes: 1.0 + BOXES_ROUND_A_BLOCK * depths().map(f64::from).sum::<f64>(),
    };
    let holes: Vec<Rect> = blocks.iter().map(|block| block.scaled(1)).collect();
    sum.add(
        CellOrSide {
            cell: Cell::ROOT,
            side: None,
        },
        holes.iter().collect(),
    )?;
    for side in Side::ALL {
        if has_boundary_rule {
            sum.add(
                CellOrSide {
                    cell: Cell::ROOT,
                    side: Some(side),
                },
                Vec::new(),
            )?;
        }
        for block in blocks {
            for cell in block
                .cells_within(1)
                .filter(|cell| cell.rect().level(side) == block.scaled(1).level(side))
            {
                sum.add(
                    CellOrSide {
                        cell,
                        side: Some(side),
                    },
                    Vec::new(),
                )?;
            }
        }
    }
    Ok(LocalBounds {
        depth: sum.depth,
        boxes: ROUNDED_UP * sum.boxes,
        condition: sum.condition.and_then(Condition::estimate),
    })
}

/// A cell, or one of its sides along which f must have no zero or be monotone.
struct CellOrSide {
    cell: Cell,
    side: Option<Side>,
}

impl CellOrSide {
    /// The square on which it is expanded.
    fn neighbourhood(&self) -> Rect {
        let place = self
            .side
            .map_or([1, 1], |side| side.offset().map(|step| (1 + step) as u8));
        Rect::around(
            &self.cell.point(place, 1),
            &Dyadic::new(5, self.cell.depth as usize + 1),
        )
    }

    /// Its parts, each with its centre in the coordinates of this one's expansion.
    fn parts(&self) -> impl Iterator<Item = (Self, [f64; 2])> {
        let quadrants =
            (0..4).filter(|&quadrant| self.side.is_none_or(|side| side.touches(quadrant)));
        quadrants.map(|quadrant| {
            let offset = Axis::BOTH.map(|axis| match self.side {
                Some(side) if side.along() != axis => 0.0,
                _ if quadrant >> axis as usize & 1 == 1 => 0.25 / REACH,
                _ => -0.25 / REACH,
            });
            (
                Self {
                    cell: self.cell.child(quadrant),
                    side: self.side,
                },
                offset,
            )
        })
    }
}

struct BoxSum<'a> {
    curve: &'a Curve,
    test: GradientTest,
    meter: &'a Meter,
    space: Workspace,
    spare: Vec<Patch>,
    condition: Option<Condition>,
    depth: u32,
    boxes: f64,
}

impl BoxSum<'_> {
    /// Adds the integral over `whole` less the `holes`, halving it until s is at least the width of each
    /// piece.
    fn add(&mut self, whole: CellOrSide, holes: Vec<&Rect>) -> Outcome<()> {
        let mut patch = Patch::default();
        expansion(
            self.curve,
            &whole.neighbourhood(),
            &mut patch,
            &mut self.space,
            self.meter,
        )?;
        let mut pending = vec![(whole, patch, holes)];
        while let Some((piece, mut patch, mut holes)) = pending.pop() {
            self.meter.poll(2 * self.curve.cell_work())?;
            if !holes.is_empty() {
                let rect = piece.cell.rect();
                holes.retain(|hole| {
                    hole.0
                        .iter()
                        .zip(&rect.0)
                        .all(|(a, b)| a.lo < b.hi && b.lo < a.hi)
                });
                if holes.iter().any(|hole| hole.contains(&rect)) {
                    continue;
                }
            }
            if !(holes.is_empty() && self.settle(&piece, &mut patch)?) {
                for (part, centre) in piece.parts() {
                    let mut own = self.spare.pop().unwrap_or_default();
                    zoom(self.curve, &patch, centre, &mut own, &mut self.space);
                    pending.push((part, own, holes.clone()));
                }
            }
            self.spare.push(patch);
        }
        Ok(())
    }

    /// Adds the piece, of width w, if s ≥ w on all of it.
    ///
    /// Its points are within w/2 of the centre, so a test that passes there at the radius r + w/2 gives
    /// s ≥ r. A split cell is then wider than r, and so at least 2r wide if r is a power of two.
    fn settle(&mut self, piece: &CellOrSide, patch: &mut Patch) -> Outcome<bool> {
        let found = patch.expansion();
        let linear = found.at(0, 0).abs() + found.at(1, 0).abs() + found.at(0, 1).abs();
        if found.error > WORN * linear {
            expansion(
                self.curve,
                &piece.neighbourhood(),
                patch,
                &mut self.space,
                self.meter,
            )?;
        }
        let found = patch.expansion();
        let majorants = Majorants::of(
            &found,
            self.curve.poly.degree(),
            piece.side.map(Side::along),
        );
        let test = if piece.side.is_some() {
            GradientTest::Cxy
        } else {
            self.test
        };
        let passes =
            |doublings: u32| majorants.pass(test, (exp2(f64::from(doublings) - 1.0) + 0.5) / REACH);
        // Split cells over the piece are at least 2^doublings times as wide as it.
        let Some(doublings) = [1, 2]
            .into_iter()
            .take_while(|&doublings| passes(doublings))
            .last()
        else {
            return Ok(false);
        };
        let narrowest = exp2(f64::from(doublings));
        self.boxes += if piece.side.is_some() {
            BOXES_OVER_LENGTH / narrowest
        } else {
            BOXES_OVER_AREA / (narrowest * narrowest)
        };
        self.depth = self
            .depth
            .max((piece.cell.depth + 1).saturating_sub(doublings));
        if let Some(condition) = self.condition.as_mut().filter(|_| piece.side.is_none()) {
            condition.sample(&piece.cell, &found, REACH);
        }
        Ok(true)
    }
}

/// For f, f_x and f_y: the sums of the absolute Taylor coefficients of each order, and their error.
struct Majorants {
    by_order: smallvec::SmallVec<[[f64; 3]; 32]>,
    errors: [f64; 3],
}

impl Majorants {
    /// With `along`, of the restriction to that line through the centre.
    fn of(f: &Expansion, degree: usize, along: Option<Axis>) -> Self {
        let mut by_order = smallvec::SmallVec::<[[f64; 3]; 32]>::from_elem([0.0; 3], degree + 1);
        let count = |axis: Axis| {
            if along == Some(axis.other()) {
                1
            } else {
                degree + 1
            }
        };
        for (i, row) in f.rows().take(count(Axis::X)).enumerate() {
            for (j, c) in row
                .iter()
                .take(count(Axis::Y).min(degree + 1 - i))
                .enumerate()
            {
                by_order[i + j][0] += c.abs();
                let lower = &mut by_order[(i + j).saturating_sub(1)];
                lower[1] += i as f64 * c.abs();
                lower[2] += j as f64 * c.abs();
            }
        }
        // Differentiating multiplies an error by at most d.
        Self {
            by_order,
            errors: [1, degree, degree].map(|factor| factor as f64 * f.error),
        }
    }

    /// Whether C0 or the `test` passes on the intervals for a `radius` of at most 1.
    fn pass(&self, test: GradientTest, radius: f64) -> bool {
        let [(value, spread), x, y] = [0, 1, 2].map(|k| {
            let higher = self.by_order[1..]
                .iter()
                .rev()
                .fold(0.0, |sum, order| (sum + order[k]) * radius);
            (self.by_order[0][k], ROUNDED_UP * (higher + self.errors[k]))
        });
        // The lower end of the product of m ± e with itself, with a margin for its rounding.
        let least_square = |(m, e): (f64, f64)| {
            if m > e {
                (m - e) * (m - e)
            } else {
                ROUNDED_UP * (m - e) * (m + e)
            }
        };
        value > spread
            || match test {
                GradientTest::Cxy => x.0 > x.1 || y.0 > y.1,
                GradientTest::C1 => least_square(x) + least_square(y) > 0.0,
            }
    }
}

//! The cone certificate, and the blocks of cells that pass it.

use super::Site;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::number::{Cell, Dyadic, Point, Rect};

impl Site {
    /// Whether the curve in `rect`, which surrounds the point, is a cone over `crossings` zeros on
    /// its boundary that are simple and change the sign.
    ///
    /// The zone has no closed loop and no other singular point, so every half-branch reaches
    /// the boundary. If they account for all the zeros there, nothing else is inside.
    pub fn is_cone(&self, rect: &Rect, crossings: usize) -> bool {
        crossings == self.branches && self.zone.contains(rect)
    }
}

/// The 2 × 2 cells of some depth round a grid point.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// The north-eastern cell.
    corner: Cell,
}

impl Block {
    /// Round the grid point nearest `point`.
    pub fn near(point: &Point, depth: u32) -> Self {
        Self {
            corner: Cell {
                depth,
                index: point.each_ref().map(|c| c.round_at(depth as usize)),
            },
        }
    }

    pub fn depth(&self) -> u32 {
        self.corner.depth
    }

    /// The cells up to `reach` cells from the centre: the block's own for 1.
    pub fn cells_within(&self, reach: i32) -> impl Iterator<Item = Cell> {
        (-reach..reach).flat_map(move |i| (-reach..reach).map(move |j| self.corner.shifted([i, j])))
    }

    pub fn centre(&self) -> Point {
        self.corner.point([0, 0], 0)
    }

    /// The concentric square that is `factor` times as wide.
    pub fn scaled(&self, factor: u8) -> Rect {
        Rect::around(&self.centre(), &Dyadic::new(factor, self.depth() as usize))
    }
}

/// For each site the shallowest block of one of these `depths` that passes the certificate, lies in the
/// interior of the box and `fits`. Of two that touch, the larger goes deeper.
pub(crate) fn blocks(
    curve: &Curve,
    sites: &mut [Site],
    depths: std::ops::RangeInclusive<u32>,
    fits: impl Fn(&Block) -> bool,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Vec<Block>> {
    let mut patch = Patch::default();
    let mut first_from = |site: &mut Site, mut depth: u32| loop {
        meter.allow_depth(depth)?;
        if depth > *depths.end() {
            return Err(Stop::Depth(*depths.end()));
        }
        let block = Block::near(
            &site
                .location
                .enclosure(depth as usize + 4, curve, meter)?
                .centre(),
            depth,
        );
        let rect = block.scaled(1);
        if site.zone.contains(&rect)
            && Rect::UNIT.surrounds(&rect)
            && fits(&block)
            && crossings(curve, &rect, &mut patch, space, meter)?
                .is_some_and(|found| site.is_cone(&rect, found.count))
        {
            return Ok((block, rect));
        }
        depth += 1;
    };
    let mut placed: Vec<(Block, Rect)> = Vec::with_capacity(sites.len());
    for site in sites.iter_mut() {
        let widest = (site.zone.size().leading_place() as u32 + 1).max(2);
        placed.push(first_from(site, widest.max(*depths.start()))?);
    }
    let mut unchecked: Vec<usize> = (0..sites.len()).rev().collect();
    while let Some(a) = unchecked.pop() {
        meter.poll(20 * sites.len())?;
        if let Some(b) = (0..sites.len()).find(|&b| b != a && placed[a].1.meets(&placed[b].1)) {
            let larger = if placed[a].0.depth() <= placed[b].0.depth() {
                a
            } else {
                b
            };
            placed[larger] = first_from(&mut sites[larger], placed[larger].0.depth() + 1)?;
            unchecked.push(a);
            unchecked.extend((larger != a).then_some(b));
        }
    }
    Ok(placed.into_iter().map(|(block, _)| block).collect())
}

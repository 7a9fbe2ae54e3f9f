//! Splits kept leaves after subdivision: to balance them, and to remove a defect.

mod orders;

use std::collections::BTreeMap;
use std::ops::Range;

use super::tree::{Node, NodeKind, Tree};
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Tally};
use crate::number::Side;
use orders::{LEVELS, Order};

/// Families that one job looks through.
pub(crate) const SCAN_CHUNK: usize = 4096;

pub(crate) struct Refiner<'a> {
    pub tree: &'a mut Tree,
    pub evaluator: Evaluator<'a>,
    pub tally: &'a mut Tally,
    /// A limit below that of the budget.
    pub max_boxes: u64,
}

/// A family asks that the `leaf` across one `side` be split.
struct Demand {
    family: u32,
    side: Side,
    leaf: Node,
}

impl Refiner<'_> {
    /// Splits until no kept leaf is more than twice as wide as a kept neighbour, given that only the
    /// families from `first` on can be too small.
    ///
    /// The order matters, since a cell that is split may lose the children that touch its neighbour.
    /// Smallest first is well defined: no cell of the depth in hand is split any more.
    pub fn balance(&mut self, first: usize) -> Outcome<()> {
        let (mut discontent, mut scanned) = (BTreeMap::new(), first);
        loop {
            // A family that is content stays so, because its neighbours only get smaller.
            self.scan(scanned..self.tree.families.len(), &mut discontent)?;
            scanned = self.tree.families.len();
            let Some((depth, families)) = discontent.pop_last() else {
                return Ok(());
            };
            let (demands, orders) = self.demands(&families)?;
            self.repair_links(&demands);
            let waiting = self.still_waiting(&demands, depth);
            discontent.extend((!waiting.is_empty()).then_some((depth, waiting)));
            self.split_all(orders)?;
        }
    }

    /// Adds those of the `families` that have an oversized neighbour to the list for their depth.
    fn scan(
        &self,
        families: Range<usize>,
        discontent: &mut BTreeMap<u32, Vec<u32>>,
    ) -> Outcome<()> {
        let tree = &*self.tree;
        let job = |range: Range<usize>| {
            let own = families.start + range.start..families.start + range.end;
            let found = own.filter(|&family| oversized_neighbours(tree, family).next().is_some());
            Ok(found
                .map(|family| (tree.families[family].depth, family as u32))
                .collect::<Vec<_>>())
        };
        for (depth, family) in self
            .evaluator
            .meter
            .map_chunks(families.len(), SCAN_CHUNK, job)?
            .into_iter()
            .flatten()
        {
            discontent.entry(depth).or_default().push(family);
        }
        Ok(())
    }

    /// What these families ask for, in chunks, and the orders that meet it.
    fn demands(&self, families: &[u32]) -> Outcome<(Vec<Vec<Demand>>, Vec<Order>)> {
        let tree = &*self.tree;
        let job = |range: Range<usize>| {
            let (mut demands, mut orders) = (Vec::with_capacity(range.len()), Vec::<Order>::new());
            for &family in &families[range] {
                for (side, leaf) in oversized_neighbours(tree, family as usize) {
                    let order =
                        Order::towards(tree, leaf, tree.families[family as usize].parent, side);
                    demands.push(Demand { family, side, leaf });
                    if !orders.last_mut().is_some_and(|last| last.absorb(&order)) {
                        orders.push(order);
                    }
                }
            }
            Ok((demands, orders))
        };
        let chunks = self
            .evaluator
            .meter
            .map_chunks(families.len(), SCAN_CHUNK / 4, job)?;
        let (demands, orders): (Vec<_>, Vec<_>) = chunks.into_iter().unzip();
        Ok((demands, orders.concat()))
    }

    /// Points each link at the leaf that was found through it, so that the next search starts there.
    fn repair_links(&mut self, demands: &[Vec<Demand>]) {
        for &Demand { family, side, leaf } in demands.iter().flatten() {
            self.tree.families[family as usize].links[side as usize] = leaf;
        }
    }

    /// The families, all of this `depth`, whose neighbour is too large for one order to bring it down.
    fn still_waiting(&self, demands: &[Vec<Demand>], depth: u32) -> Vec<u32> {
        let unmet = demands
            .iter()
            .flatten()
            .filter(|demand| self.tree.depth(demand.leaf) + 1 + LEVELS < depth);
        let mut families: Vec<u32> = unmet.map(|demand| demand.family).collect();
        families.dedup();
        families
    }

    /// Splits kept leaves that have a defect, smallest first and rebalancing each time, until none has.
    pub fn remove_defects(
        &mut self,
        has_defect: impl Fn(&Tree, Node) -> bool + Sync,
    ) -> Outcome<()> {
        loop {
            let tree = &*self.tree;
            let scan = |families| {
                Ok(tree
                    .kept(families)
                    .filter(|&leaf| has_defect(tree, leaf))
                    .collect::<Vec<_>>())
            };
            let mut by_depth: BTreeMap<u32, Vec<Node>> = BTreeMap::new();
            for leaf in self
                .evaluator
                .meter
                .map_chunks(tree.families.len(), SCAN_CHUNK, scan)?
                .into_iter()
                .flatten()
            {
                by_depth.entry(tree.depth(leaf)).or_default().push(leaf);
            }
            if by_depth.is_empty() {
                return Ok(());
            }
            while let Some((_, mut leaves)) = by_depth.pop_last() {
                leaves.retain(|&leaf| {
                    self.tree.kind(leaf) == NodeKind::Kept && has_defect(self.tree, leaf)
                });
                let first = self.tree.families.len();
                self.split_all(leaves.into_iter().map(Order::once).collect())?;
                self.balance(first)?;
                let tree = &*self.tree;
                for new in tree.kept(first..tree.families.len()) {
                    for leaf in Side::ALL
                        .map(|side| tree.neighbour(new, side))
                        .into_iter()
                        .chain([new])
                    {
                        by_depth.entry(tree.depth(leaf)).or_default().push(leaf);
                    }
                }
            }
        }
    }
}

/// The kept leaves that are more than twice as wide as a kept member of the family that they touch.
#[inline]
fn oversized_neighbours(tree: &Tree, family: usize) -> impl Iterator<Item = (Side, Node)> {
    let members = &tree.families[family];
    Side::ALL
        .into_iter()
        .filter(|side| {
            side.corners()
                .iter()
                .any(|&quadrant| members.states[quadrant].kind == NodeKind::Kept)
        })
        .map(move |side| (side, tree.neighbour_of_parent(family, side)))
        .filter(|&(_, beside)| {
            tree.kind(beside) == NodeKind::Kept && tree.depth(beside) + 1 < members.depth
        })
}

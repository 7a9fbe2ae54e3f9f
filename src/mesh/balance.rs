//! Splits kept leaves after subdivision: to balance them, and to remove a defect.

use std::collections::BTreeMap;

use super::subdivide::splits_per_job;
use super::tree::{Kind, Node, State, Tree};
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Patch, Place, Tally, Workspace};
use crate::number::Side;

/// Families that one job looks through.
pub(super) const SCAN_CHUNK: usize = 4096;

pub(super) struct Refiner<'a> {
    pub tree: &'a mut Tree,
    pub evaluator: Evaluator<'a>,
    pub tally: &'a mut Tally,
}

impl Refiner<'_> {
    /// Splits until no kept leaf is more than twice as wide as a kept neighbour, given that only the
    /// families from `first` on can be too small.
    ///
    /// The order matters, since a cell that is split may lose the children that touch its neighbour.
    /// Smallest first is well defined: no cell of the depth in hand is split any more.
    pub fn balance(&mut self, first: usize) -> Outcome<()> {
        let mut by_depth: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        let mut seen = first;
        loop {
            // A family that is content stays so, because its neighbours only get smaller.
            let (tree, fresh) = (&*self.tree, self.tree.families.len() - seen);
            let discontent = |range: std::ops::Range<usize>| {
                let families = (seen + range.start..seen + range.end)
                    .filter(|&f| oversized_neighbours(tree, f).next().is_some());
                Ok(families.map(|f| (tree.families[f].depth, f as u32)).collect::<Vec<_>>())
            };
            for (depth, family) in
                self.evaluator.meter.map_chunks(fresh, SCAN_CHUNK, discontent)?.into_iter().flatten()
            {
                by_depth.entry(depth).or_default().push(family);
            }
            seen += fresh;

            let Some(mut deepest) = by_depth.last_entry() else { return Ok(()) };
            let families = deepest.get();
            let demands = |range: std::ops::Range<usize>| {
                let mut demands = Vec::with_capacity(range.len());
                for &family in &families[range] {
                    demands.extend(
                        oversized_neighbours(tree, family as usize).map(|(side, leaf)| (family, side, leaf)),
                    );
                }
                Ok(demands)
            };
            let demands = self.evaluator.meter.map_chunks(families.len(), SCAN_CHUNK / 4, demands)?;
            let (mut askers, mut leaves) = (Vec::new(), Vec::new());
            for (family, side, leaf) in demands.into_iter().flatten() {
                self.tree.families[family as usize].links[side as usize] = leaf;
                // After this split a leaf that is only four times as wide is small enough.
                if self.tree.depth(leaf) + 2 < *deepest.key() && askers.last() != Some(&family) {
                    askers.push(family);
                }
                if leaves.last() != Some(&leaf) {
                    leaves.push(leaf);
                }
            }
            if askers.is_empty() {
                deepest.remove();
            } else {
                deepest.insert(askers);
            }
            self.split_all(leaves)?;
        }
    }

    /// Splits kept leaves that have a defect, smallest first and rebalancing each time, until none has.
    pub fn remove_defects(&mut self, has_defect: impl Fn(&Tree, Node) -> bool + Sync) -> Outcome<()> {
        loop {
            let tree = &*self.tree;
            let scan =
                |families| Ok(tree.kept(families).filter(|&leaf| has_defect(tree, leaf)).collect::<Vec<_>>());
            let mut by_depth: BTreeMap<u32, Vec<Node>> = BTreeMap::new();
            for leaf in
                self.evaluator.meter.map_chunks(tree.families.len(), SCAN_CHUNK, scan)?.into_iter().flatten()
            {
                by_depth.entry(tree.depth(leaf)).or_default().push(leaf);
            }
            if by_depth.is_empty() {
                return Ok(());
            }
            while let Some((_, mut leaves)) = by_depth.pop_last() {
                leaves.retain(|&leaf| self.tree.kind(leaf) == Kind::Kept && has_defect(self.tree, leaf));
                let first = self.tree.families.len();
                self.split_all(leaves)?;
                self.balance(first)?;
                let tree = &*self.tree;
                for new in tree.kept(first..tree.families.len()) {
                    for leaf in Side::ALL.map(|side| tree.neighbour(new, side)).into_iter().chain([new]) {
                        by_depth.entry(tree.depth(leaf)).or_default().push(leaf);
                    }
                }
            }
        }
    }

    /// The children are tested for C0 only: what made the parent a kept cell is true of them too.
    fn split_all(&mut self, mut leaves: Vec<Node>) -> Outcome<()> {
        leaves.sort_unstable();
        leaves.dedup();
        let (tree, evaluator) = (&*self.tree, self.evaluator);
        evaluator.meter.allow_boxes(tree.boxes() + 4 * leaves.len() as u64)?;
        let judge = |range: std::ops::Range<usize>| {
            let (mut parent, mut children, mut space) =
                (Patch::default(), <[Patch; 4]>::default(), Workspace::default());
            let mut families = Vec::with_capacity(range.len());
            for &leaf in &leaves[range] {
                let cell = tree.cell(leaf);
                evaluator.meter.allow_depth(cell.depth + 1)?;
                parent.reset(tree.state(leaf).known);
                evaluator.load_for_children(Place::Cell(&cell), &mut parent, &mut space)?;
                evaluator.split(&parent, &mut children, &mut space)?;
                let mut states = [State::of(Kind::Excluded); 4];
                for (quadrant, patch) in children.iter_mut().enumerate() {
                    let mut probe = evaluator.probe(Place::Child(&cell, quadrant), patch, &mut space);
                    if !probe.excludes_curve()? {
                        states[quadrant] = State::kept(probe.non_negative_corners()?);
                        drop(probe);
                        states[quadrant].known = patch.known();
                    }
                }
                families.push(states);
            }
            Ok((families, space.tally))
        };
        let chunks = evaluator.meter.map_chunks(leaves.len(), splits_per_job(evaluator) / 16, judge)?;
        let mut leaves = leaves.into_iter();
        for (families, tally) in chunks {
            *self.tally += tally;
            families.into_iter().zip(&mut leaves).for_each(|(states, leaf)| self.tree.split(leaf, states));
        }
        Ok(())
    }
}

/// The kept leaves that are more than twice as wide as a kept member of the family that they touch.
#[inline]
fn oversized_neighbours(tree: &Tree, family: usize) -> impl Iterator<Item = (Side, Node)> {
    let members = &tree.families[family];
    Side::ALL
        .into_iter()
        .filter(|side| side.corners().iter().any(|&quadrant| members.states[quadrant].kind == Kind::Kept))
        .map(move |side| (side, tree.neighbour_of_parent(family, side)))
        .filter(|&(_, beside)| tree.kind(beside) == Kind::Kept && tree.depth(beside) + 1 < members.depth)
}

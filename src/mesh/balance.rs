//! Splits kept leaves after subdivision: to balance them, and to remove a defect.

use std::collections::BTreeMap;

use super::subdivide::splits_per_job;
use super::tree::{Kind, Node, State, Tree};
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Evaluator, Patch, Place, Tally, Workspace};
use crate::number::{Cell, Side};

/// Families that one job looks through.
pub(super) const SCAN_CHUNK: usize = 4096;

pub(super) struct Refiner<'a> {
    pub tree: &'a mut Tree,
    pub evaluator: Evaluator<'a>,
    pub tally: &'a mut Tally,
    /// A limit below that of the budget.
    pub max_boxes: u64,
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
                let (mut askers, mut orders) = (Vec::with_capacity(range.len()), Vec::<Order>::new());
                for &family in &families[range] {
                    for (side, leaf) in oversized_neighbours(tree, family as usize) {
                        let order = Order::towards(tree, leaf, tree.families[family as usize].parent, side);
                        askers.push((family, side, leaf));
                        if !orders.last_mut().is_some_and(|last| last.absorb(&order)) {
                            orders.push(order);
                        }
                    }
                }
                Ok((askers, orders))
            };
            let (askers, orders): (Vec<_>, Vec<_>) =
                self.evaluator.meter.map_chunks(families.len(), SCAN_CHUNK / 4, demands)?.into_iter().unzip();
            let mut waiting = Vec::new();
            for (family, side, leaf) in askers.into_iter().flatten() {
                self.tree.families[family as usize].links[side as usize] = leaf;
                if self.tree.depth(leaf) + 1 + LEVELS < *deepest.key() && waiting.last() != Some(&family) {
                    waiting.push(family);
                }
            }
            if waiting.is_empty() {
                deepest.remove();
            } else {
                deepest.insert(waiting);
            }
            self.split_all(orders.concat())?;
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
                self.split_all(leaves.into_iter().map(|leaf| Order { leaf, boxes: 1 }).collect())?;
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

    fn split_all(&mut self, mut orders: Vec<Order>) -> Outcome<()> {
        orders.sort_unstable_by_key(|order| order.leaf);
        orders.dedup_by(|next, kept| kept.absorb(next));
        let (tree, evaluator) = (&*self.tree, self.evaluator);
        evaluator.meter.allow_boxes(tree.boxes() + 4 * orders.len() as u64)?;
        if tree.families.capacity() < tree.families.len() + orders.len() {
            // The families are about to move to a place twice as large.
            evaluator.meter.allow_bytes(size_of_val(&tree.families[..]))?;
        }
        if tree.boxes() > self.max_boxes {
            return Err(Stop::Boxes(self.max_boxes));
        }
        let carry_out = |range: std::ops::Range<usize>| {
            let mut splitter = Splitter {
                evaluator,
                space: Workspace::default(),
                splits: Vec::with_capacity(2 * range.len()),
            };
            let (mut patch, mut levels) = (Patch::default(), Vec::new());
            for order in &orders[range] {
                let cell = tree.cell(order.leaf);
                patch.reset(tree.state(order.leaf).known);
                evaluator.load_for_children(Place::Cell(&cell), &mut patch, &mut splitter.space)?;
                levels.resize_with(
                    levels.len().max(if order.boxes == 1 { 1 } else { LEVELS as usize }),
                    Default::default,
                );
                splitter.split(Parent::Old(order.leaf), &cell, &patch, (order.boxes, 0), &mut levels)?;
            }
            Ok((splitter.splits, splitter.space.tally))
        };
        for (splits, tally) in
            evaluator.meter.map_chunks(orders.len(), (splits_per_job(evaluator) / 32).max(1), carry_out)?
        {
            *self.tally += tally;
            let first = self.tree.families.len();
            for (parent, states) in splits {
                let leaf = match parent {
                    Parent::Old(leaf) => leaf,
                    Parent::New(Node(offset)) => Node(4 * first as u32 + offset),
                };
                self.tree.split(leaf, states);
            }
        }
        evaluator.meter.allow_boxes(self.tree.boxes())
    }
}

/// The levels that are split below a leaf for the price of one fresh patch.
const LEVELS: u32 = 4;

/// A kept leaf, and what to split in it unless it is excluded by then.
#[derive(Clone, Copy)]
struct Order {
    leaf: Node,
    /// Bit 0 is the leaf, and the children of bit k are the bits 4k + 1 to 4k + 4.
    boxes: u128,
}

impl Order {
    /// Splits `leaf` towards the size of the smaller `node`, across whose `side` it lies.
    fn towards(tree: &Tree, leaf: Node, node: Node, side: Side) -> Self {
        let steps = (tree.depth(node) - tree.depth(leaf)).min(LEVELS) - 1;
        let (mut bit, mut boxes) = (0, 1);
        if steps > 0 {
            for quadrant in tree.mirrored_path(tree.depth(leaf), node, side).take(steps as usize) {
                bit = 4 * bit + 1 + quadrant;
                boxes |= 1 << bit;
            }
        }
        Self { leaf, boxes }
    }

    /// Takes over an order for the same leaf.
    fn absorb(&mut self, other: &Self) -> bool {
        if self.leaf == other.leaf {
            self.boxes |= other.boxes;
        }
        self.leaf == other.leaf
    }
}

#[derive(Clone, Copy)]
enum Parent {
    Old(Node),
    /// Numbered among the splits of its job.
    New(Node),
}

struct Splitter<'a> {
    evaluator: Evaluator<'a>,
    space: Workspace,
    splits: Vec<(Parent, [State; 4])>,
}

impl Splitter<'_> {
    /// The children are tested for C0 only: what made the parent a kept cell is true of them too.
    fn split(
        &mut self,
        parent: Parent,
        cell: &Cell,
        patch: &Patch,
        (boxes, bit): (u128, u32),
        levels: &mut [[Patch; 4]],
    ) -> Outcome<()> {
        let (children, deeper) = levels.split_first_mut().expect("there are patches for every level");
        self.evaluator.meter.allow_depth(cell.depth + 1)?;
        self.evaluator.split(patch, children, &mut self.space)?;
        let mut states = [State::of(Kind::Excluded); 4];
        for (quadrant, patch) in children.iter_mut().enumerate() {
            let mut probe = self.evaluator.probe(Place::Child(cell, quadrant), patch, &mut self.space);
            if !probe.excludes_curve()? {
                let corners = probe.non_negative_corners()?;
                drop(probe);
                states[quadrant] = State { known: patch.known(), ..State::kept(corners) };
            }
        }
        let family = self.splits.len();
        self.splits.push((parent, states));
        for (quadrant, patch) in children.iter().enumerate() {
            let bit = 4 * bit + 1 + quadrant as u32;
            if states[quadrant].kind == Kind::Kept && boxes.checked_shr(bit).is_some_and(|rest| rest & 1 == 1)
            {
                self.split(
                    Parent::New(Node::new(family, quadrant)),
                    &cell.child(quadrant),
                    patch,
                    (boxes, bit),
                    deeper,
                )?;
            }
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

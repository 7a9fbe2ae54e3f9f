//! Orders to split kept leaves, and how they are carried out: tested in parallel, then attached in order.

use super::Refiner;
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Evaluator, Patch, Place, Workspace};
use crate::mesh::quadtree::tree::{Node, NodeKind, State, Tree};
use crate::number::{Cell, Side};

impl Refiner<'_> {
    pub(super) fn split_all(&mut self, mut orders: Vec<Order>) -> Outcome<()> {
        orders.sort_unstable_by_key(|order| order.leaf);
        orders.dedup_by(|next, kept| kept.absorb(next));
        self.allow_families(orders.len())?;
        let (tree, evaluator) = (&*self.tree, self.evaluator);
        // An order starts from a fresh patch, and so costs many splits of a subdivision.
        let chunk = (evaluator.splits_per_job() / 32).max(1);
        let jobs = evaluator.meter.map_chunks(orders.len(), chunk, |range| {
            Splitter::carry_out(&orders[range], tree, evaluator)
        })?;
        for Splitter { splits, space, .. } in jobs {
            *self.tally += space.tally;
            self.attach(splits);
        }
        evaluator.meter.allow_boxes(self.tree.boxes())
    }

    fn allow_families(&self, more: usize) -> Outcome<()> {
        let (families, meter) = (&self.tree.families, self.evaluator.meter);
        meter.allow_boxes(self.tree.boxes() + 4 * more as u64)?;
        if families.capacity() < families.len() + more {
            // The families are about to move to a place twice as large.
            meter.allow_bytes(size_of_val(&families[..]))?;
        }
        if self.tree.boxes() > self.max_boxes {
            Err(Stop::Boxes(self.max_boxes))
        } else {
            Ok(())
        }
    }

    fn attach(&mut self, splits: Vec<(Parent, [State; 4])>) {
        let first = self.tree.families.len();
        for (parent, states) in splits {
            let leaf = match parent {
                Parent::Old(leaf) => leaf,
                Parent::New(Node(offset)) => Node(4 * first as u32 + offset),
            };
            self.tree.split(leaf, states);
        }
    }
}

/// The levels that are split below a leaf for the price of one fresh patch.
pub(super) const LEVELS: u32 = 4;

/// A kept leaf, and what to split in it unless it is excluded by then.
#[derive(Clone, Copy)]
pub(super) struct Order {
    leaf: Node,
    /// Bit 0 is the leaf, and the children of bit k are the bits 4k + 1 to 4k + 4.
    boxes: u128,
}

impl Order {
    /// Splits `leaf` once.
    pub fn once(leaf: Node) -> Self {
        Self { leaf, boxes: 1 }
    }

    /// Splits `leaf` towards the size of the smaller `node`, across whose `side` it lies.
    pub fn towards(tree: &Tree, leaf: Node, node: Node, side: Side) -> Self {
        let steps = (tree.depth(node) - tree.depth(leaf)).min(LEVELS) - 1;
        let (mut bit, mut boxes) = (0, 1);
        if steps > 0 {
            for quadrant in tree
                .mirrored_path(tree.depth(leaf), node, side)
                .take(steps as usize)
            {
                bit = 4 * bit + 1 + quadrant;
                boxes |= 1 << bit;
            }
        }
        Self { leaf, boxes }
    }

    /// Takes over an order for the same leaf.
    pub fn absorb(&mut self, other: &Self) -> bool {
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

impl<'a> Splitter<'a> {
    fn carry_out(orders: &[Order], tree: &Tree, evaluator: Evaluator<'a>) -> Outcome<Self> {
        let mut splitter = Self {
            evaluator,
            space: Workspace::default(),
            splits: Vec::with_capacity(2 * orders.len()),
        };
        let (mut patch, mut levels) = (Patch::default(), Vec::new());
        for order in orders {
            let cell = tree.cell(order.leaf);
            patch.reset(tree.state(order.leaf).known);
            evaluator.load_for_children(Place::Cell(&cell), &mut patch, &mut splitter.space)?;
            let needed = if order.boxes == 1 { 1 } else { LEVELS as usize };
            levels.resize_with(levels.len().max(needed), Default::default);
            splitter.split(
                Parent::Old(order.leaf),
                &cell,
                &patch,
                (order.boxes, 0),
                &mut levels,
            )?;
        }
        // The scratch matrices are not needed while the job waits to be attached.
        let tally = std::mem::take(&mut splitter.space).tally;
        splitter.space.tally = tally;
        Ok(splitter)
    }

    /// The children are tested for C0 only: what made the parent a kept cell is true of them too.
    fn split(
        &mut self,
        parent: Parent,
        cell: &Cell,
        patch: &Patch,
        (boxes, bit): (u128, u32),
        levels: &mut [[Patch; 4]],
    ) -> Outcome<()> {
        let (children, deeper) = levels
            .split_first_mut()
            .expect("there are patches for every level");
        self.evaluator.meter.allow_depth(cell.depth + 1)?;
        self.evaluator.split(patch, children, &mut self.space)?;
        let mut states = [State::of(NodeKind::Excluded); 4];
        for (quadrant, patch) in children.iter_mut().enumerate() {
            let mut probe =
                self.evaluator
                    .probe(Place::Child(cell, quadrant), patch, &mut self.space);
            if !probe.excludes_curve()? {
                let corners = probe.non_negative_corners()?;
                drop(probe);
                states[quadrant] = State {
                    known: patch.known(),
                    ..State::kept(corners)
                };
            }
        }
        let family = self.splits.len();
        self.splits.push((parent, states));
        for (quadrant, patch) in children.iter().enumerate() {
            let bit = 4 * bit + 1 + quadrant as u32;
            if states[quadrant].kind == NodeKind::Kept
                && boxes.checked_shr(bit).is_some_and(|rest| rest & 1 == 1)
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

//! What must hold of every finished tree. A debug build checks it, and so does every test that makes one.

use super::tree::{Node, NodeKind, Tree};
use crate::number::{Rect, Side};

/// Finding a cell from the root takes a step for each level. Beyond this depth that check is left out.
const DEEPEST_LOOKUP: u32 = 64;

impl Tree {
    /// The first invariant that is broken, if any.
    pub(crate) fn fault(&self) -> Option<String> {
        let nodes =
            || std::iter::once(Node::ROOT).chain((4..4 * self.families.len() as u32).map(Node));
        let beside = |leaf: Node| {
            Side::ALL
                .into_iter()
                .find_map(|side| self.fault_across(leaf, side))
        };
        // Neighbours are found through parents and children, so those must be sound first.
        let (node, fault) = nodes()
            .find_map(|node| Some((node, self.fault_of_kin(node)?)))
            .or_else(|| {
                let mut kept = nodes().filter(|&node| self.kind(node) == NodeKind::Kept);
                kept.find_map(|leaf| Some((leaf, beside(leaf)?)))
            })?;
        Some(format!("box {} {fault}", node.0))
    }

    fn fault_of_kin(&self, node: Node) -> Option<&'static str> {
        let parent = self.families[node.family()].parent;
        if node != Node::ROOT {
            if parent.family() >= node.family() {
                return Some("comes before its parent");
            } else if self.kind(parent) != NodeKind::Split
                || self.child(parent, node.quadrant()) != node
            {
                return Some("is not a child of its parent");
            } else if self.depth(node) != self.depth(parent) + 1 {
                return Some("is not one level below its parent");
            }
        }
        let children = self.child(node, 0).family();
        let has_children = children != 0
            && self
                .families
                .get(children)
                .is_some_and(|family| family.parent == node);
        (self.kind(node) == NodeKind::Split && !has_children)
            .then_some("is split, but has no children")
    }

    /// Between a kept leaf and its neighbour.
    fn fault_across(&self, leaf: Node, side: Side) -> Option<&'static str> {
        let beside = self.neighbour(leaf, side);
        if self.depth(leaf) <= DEEPEST_LOOKUP {
            let cell = self.cell(leaf).shifted(side.offset());
            let is_inside = Rect::UNIT.contains(&cell.rect());
            if beside
                != if is_inside {
                    self.find(&cell)
                } else {
                    Node::EXTERIOR
                }
            {
                return Some("has a neighbour that is not the box beside it");
            }
        }
        match self.kind(beside) {
            NodeKind::Excluded if self.state(leaf).is_crossed(side) => {
                Some("changes sign beside an excluded box")
            }
            NodeKind::Kept if self.depth(beside) + 1 < self.depth(leaf) => Some("is not balanced"),
            NodeKind::Kept => {
                // A neighbour of equal size shares both corners, and a larger one the corner of the leaf's parent.
                let is_shared = |corner: usize| {
                    self.depth(beside) == self.depth(leaf) || corner == leaf.quadrant()
                };
                let sign = |node: Node, corner: usize| self.state(node).corners >> corner & 1;
                let differs =
                    |corner: usize| sign(leaf, corner) != sign(beside, corner ^ side.flip());
                let disagrees = side
                    .corners()
                    .into_iter()
                    .any(|corner| is_shared(corner) && differs(corner));
                disagrees.then_some("disagrees with its neighbour on a sign")
            }
            _ => None,
        }
    }
}

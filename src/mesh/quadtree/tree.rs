//! The quadtree, stored as families of four siblings. It holds no coordinates, so a box costs the
//! same 14 bytes at any depth.

use bytemuck::Zeroable;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::budget::{Meter, Outcome};
use crate::enclosure::Known;
use crate::number::{Cell, Integer, Side};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Zeroable)]
#[repr(u8)]
pub(crate) enum NodeKind {
    /// C0 holds.
    #[default]
    Excluded = 0,
    Kept,
    Split,
    /// In a hole of the region, or in the block round a singular point.
    Outside,
}

#[derive(Clone, Copy, Debug, Default, Zeroable)]
pub(crate) struct State {
    pub kind: NodeKind,
    /// For a kept cell, a bit for each corner at which f ≥ 0.
    pub corners: u8,
    /// For a kept cell, what its children should inherit if it is split after all.
    pub known: Known,
}

impl State {
    pub fn of(kind: NodeKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    pub fn kept(corners: u8) -> Self {
        Self {
            kind: NodeKind::Kept,
            corners,
            ..Self::default()
        }
    }

    /// Whether the ends of a side differ in sign.
    #[inline]
    pub fn is_crossed(self, side: Side) -> bool {
        let [a, b] = side.corners();
        (self.corners >> a ^ self.corners >> b) & 1 != 0
    }
}

/// A box: four times its family's index, plus its quadrant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Zeroable)]
pub(crate) struct Node(pub u32);

impl Node {
    pub const ROOT: Self = Self(0);
    /// A sibling that the root does not have, which stands for everything beyond the box.
    pub const EXTERIOR: Self = Self(1);

    #[inline]
    pub fn new(family: usize, quadrant: usize) -> Self {
        Self((4 * family + quadrant) as u32)
    }

    #[inline]
    pub fn family(self) -> usize {
        self.0 as usize / 4
    }

    #[inline]
    pub fn quadrant(self) -> usize {
        self.0 as usize % 4
    }
}

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Family {
    pub parent: Node,
    pub depth: u32,
    /// For each side, a box that holds the parent's neighbour of equal size. It is that neighbour or
    /// a leaf, unless the leaf has been split since.
    pub links: [Node; 4],
    /// For each member that is split, the family of its children.
    pub children: [u32; 4],
    pub states: [State; 4],
}

impl Family {
    pub fn new(parent: Node, depth: u32, states: [State; 4]) -> Self {
        Self {
            parent,
            depth,
            links: [Node::EXTERIOR; 4],
            children: [0; 4],
            states,
        }
    }

    /// Family 0.
    pub fn of_root(state: State) -> Self {
        let outside = State::of(NodeKind::Outside);
        Self::new(Node::ROOT, 0, [state, outside, outside, outside])
    }
}

/// A family always comes after its parent's.
#[derive(Default)]
pub(crate) struct Tree {
    pub families: Vec<Family>,
}

impl Tree {
    pub fn boxes(&self) -> u64 {
        4 * self.families.len() as u64 - 3
    }

    #[inline]
    pub fn state(&self, node: Node) -> State {
        self.families[node.family()].states[node.quadrant()]
    }

    #[inline]
    pub fn kind(&self, node: Node) -> NodeKind {
        self.state(node).kind
    }

    #[inline]
    pub fn depth(&self, node: Node) -> u32 {
        self.families[node.family()].depth
    }

    #[inline]
    pub fn child(&self, node: Node, quadrant: usize) -> Node {
        Node::new(
            self.families[node.family()].children[node.quadrant()] as usize,
            quadrant,
        )
    }

    /// The kept leaves of some families.
    #[inline]
    pub fn kept(&self, families: std::ops::Range<usize>) -> impl Iterator<Item = Node> {
        (4 * families.start as u32..4 * families.end as u32)
            .map(Node)
            .filter(|&node| self.kind(node) == NodeKind::Kept)
    }

    /// The box of equal size across `side`, or the larger leaf that holds it.
    #[inline(always)]
    pub fn neighbour(&self, node: Node, side: Side) -> Node {
        if node == Node::ROOT {
            return Node::EXTERIOR;
        }
        self.step_across(node, side, || self.neighbour_of_parent(node.family(), side))
    }

    /// The neighbour of a box other than the root, given that of its parent.
    #[inline(always)]
    fn step_across(&self, node: Node, side: Side, of_parent: impl FnOnce() -> Node) -> Node {
        let mirrored = node.quadrant() ^ side.flip();
        if !side.touches(node.quadrant()) {
            return Node::new(node.family(), mirrored);
        }
        let beside = of_parent();
        if self.kind(beside) == NodeKind::Split {
            self.child(beside, mirrored)
        } else {
            beside
        }
    }

    #[inline(always)]
    pub fn neighbour_of_parent(&self, family: usize, side: Side) -> Node {
        let family = &self.families[family];
        let link = family.links[side as usize];
        if self.kind(link) == NodeKind::Split && self.depth(link) + 1 < family.depth {
            self.follow(link, family.parent, side)
        } else {
            link
        }
    }

    /// Descends from `link`, which holds the neighbour of `node`, along the mirror image of its path.
    #[inline(never)]
    fn follow(&self, mut link: Node, node: Node, side: Side) -> Node {
        while self.kind(link) == NodeKind::Split && self.depth(link) < self.depth(node) {
            link = self.descend(link, self.mirrored_path(self.depth(link), node, side));
        }
        link
    }

    /// Up to 32 steps of the path from `depth` down to the neighbour of `node`, which at that depth
    /// is not in one box with it.
    #[inline]
    pub fn mirrored_path(
        &self,
        depth: u32,
        node: Node,
        side: Side,
    ) -> impl Iterator<Item = usize> + use<> {
        let steps = (self.depth(node) - depth) as usize;
        let path = self
            .ancestry(node)
            .take(steps)
            .fold(0u64, |path, quadrant| path << 2 | quadrant as u64);
        (0..steps.min(32)).map(move |step| ((path >> (2 * step)) as usize & 3) ^ side.flip())
    }

    fn descend(&self, mut node: Node, path: impl Iterator<Item = usize>) -> Node {
        for quadrant in path {
            if self.kind(node) != NodeKind::Split {
                break;
            }
            node = self.child(node, quadrant);
        }
        node
    }

    /// The quadrants of `node` and of its ancestors, the root aside.
    fn ancestry(&self, node: Node) -> impl Iterator<Item = usize> {
        let ancestors =
            std::iter::successors(Some(node), |node| Some(self.families[node.family()].parent));
        ancestors
            .take(self.depth(node) as usize)
            .map(Node::quadrant)
    }

    /// The box at `cell`, or the larger leaf that holds it.
    pub fn find(&self, cell: &Cell) -> Node {
        self.descend(Node::ROOT, cell.path())
    }

    pub fn cell(&self, node: Node) -> Cell {
        use dashu_int::{UBig, Word};
        let depth = self.depth(node);
        if depth <= 64 {
            let (mut x, mut y) = (0u64, 0u64);
            for (level, quadrant) in self.ancestry(node).enumerate() {
                (x, y) = (
                    x | (quadrant as u64 & 1) << level,
                    y | (quadrant as u64 >> 1) << level,
                );
            }
            return Cell {
                depth,
                index: [x.into(), y.into()],
            };
        }
        let mut words = [(); 2]
            .map(|()| SmallVec::<[Word; 2]>::from_elem(0, depth.div_ceil(Word::BITS) as usize));
        for (level, quadrant) in self.ancestry(node).enumerate() {
            let (word, bit) = (level / Word::BITS as usize, level % Word::BITS as usize);
            words[0][word] |= ((quadrant & 1) as Word) << bit;
            words[1][word] |= ((quadrant >> 1) as Word) << bit;
        }
        Cell {
            depth,
            index: words.map(|words| Integer::from(UBig::from_words(&words))),
        }
    }

    /// Sets the links of all families, a chunk at a time and in parallel.
    ///
    /// A family's links follow from those of its parent's family. Where that is in another chunk, they are
    /// found by climbing the tree instead.
    pub fn link_all(&mut self, meter: &Meter) -> Outcome<()> {
        const CHUNK: usize = 8192;
        if self.families.len() <= CHUNK {
            (1..self.families.len()).for_each(|family| self.link(family));
            return Ok(());
        }
        let links_of = |range: std::ops::Range<usize>| {
            let mut links: Vec<[Node; 4]> = Vec::with_capacity(range.len());
            for family in &self.families[range.clone()] {
                let parent = family.parent;
                let known = parent
                    .family()
                    .checked_sub(range.start)
                    .and_then(|index| links.get(index))
                    .copied();
                links.push(Side::ALL.map(|side| match known {
                    Some(known) if parent != Node::ROOT => {
                        self.step_across(parent, side, || known[side as usize])
                    }
                    _ => self.neighbour_by_climbing(parent, side),
                }));
            }
            meter.poll(20 * range.len()).map(|()| links)
        };
        let links = meter.map_chunks(self.families.len(), CHUNK, links_of)?;
        self.families
            .par_chunks_mut(CHUNK)
            .zip(links)
            .for_each(|(families, links)| {
                meter.charge(|| {
                    families
                        .iter_mut()
                        .zip(links)
                        .for_each(|(family, links)| family.links = links)
                });
            });
        Ok(())
    }

    /// [`Self::neighbour`] without links.
    fn neighbour_by_climbing(&self, node: Node, side: Side) -> Node {
        let ancestors =
            std::iter::successors(Some(node), |node| Some(self.families[node.family()].parent));
        let mut below = Vec::new();
        for ancestor in ancestors.take(self.depth(node) as usize) {
            let mirrored = ancestor.quadrant() ^ side.flip();
            if !side.touches(ancestor.quadrant()) {
                return self.descend(
                    Node::new(ancestor.family(), mirrored),
                    below.into_iter().rev(),
                );
            }
            below.push(mirrored);
        }
        Node::EXTERIOR
    }

    /// Sets the links of a family, given those of the families before it.
    #[inline]
    pub fn link(&mut self, family: usize) {
        let parent = self.families[family].parent;
        for side in Side::ALL {
            self.families[family].links[side as usize] = self.neighbour(parent, side);
        }
    }

    pub fn split(&mut self, leaf: Node, states: [State; 4]) {
        let index = self.families.len();
        self.families
            .push(Family::new(leaf, self.depth(leaf) + 1, states));
        let family = &mut self.families[leaf.family()];
        (
            family.children[leaf.quadrant()],
            family.states[leaf.quadrant()],
        ) = (index as u32, State::of(NodeKind::Split));
        self.link(index);
    }
}

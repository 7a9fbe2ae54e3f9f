//! What a mesh is: a straight-line graph in the unit coordinates of the box, and its topology.

mod faces;
mod isotopy;
mod map;
pub(super) mod planarity;
pub(super) mod scheme;
pub(super) mod skeleton;
pub(super) mod topology;

use super::quadtree::tree::{Node, NodeKind, Tree};
use crate::number::{Dyadic, Point, Rect, Side, orientation};
use crate::singular::Block;

/// An exact number, as a coordinate in the unit square.
pub(crate) trait Coordinate: Clone + Ord {
    const ZERO: Self;
    const ONE: Self;

    /// Whether `c` is left of the line from `a` to `b` (1), on it (0) or right of it (-1).
    fn orientation(a: &[Self; 2], b: &[Self; 2], c: &[Self; 2]) -> i8;
}

impl Coordinate for Dyadic {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn orientation(a: &Point, b: &Point, c: &Point) -> i8 {
        orientation(a, b, c)
    }
}

/// A plane graph in the unit square. A vertex on the boundary has degree 1 and is at no corner, and every
/// other has degree 2 unless it is singular.
pub(crate) trait Drawing {
    type Coordinate: Coordinate;

    fn vertex_count(&self) -> u32;
    fn point(&self, vertex: u32) -> [Self::Coordinate; 2];
    fn edges(&self) -> &[[u32; 2]];
    /// Vertices with their numbers of half-branches.
    fn singular(&self) -> &[(u32, usize)];
}

/// A side of a cell. As a vertex it is that side's midpoint: an exact point in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment(u32);

impl Segment {
    #[inline]
    pub fn new(node: Node, side: Side) -> Self {
        Self(4 * node.0 + side as u32)
    }

    #[inline]
    pub fn node(self) -> Node {
        Node(self.0 / 4)
    }

    fn side(self) -> Side {
        Side::ALL[self.0 as usize % 4]
    }
}

/// Vertices are numbered through `segments` and then through `points`.
#[derive(Default)]
pub(crate) struct Graph {
    pub tree: Tree,
    /// The leaves of an algorithm without a quadtree, and whether the curve may meet them.
    pub rectangles: Vec<(Rect, bool)>,
    /// What a quadtree leaves out round the singular points.
    pub blocks: Vec<Block>,
    pub segments: Vec<Segment>,
    pub points: Vec<Point>,
    pub edges: Vec<[u32; 2]>,
    /// Vertices with their numbers of half-branches, by rising vertex.
    pub singular: Vec<(u32, usize)>,
}

impl Drawing for Graph {
    type Coordinate = Dyadic;

    fn vertex_count(&self) -> u32 {
        (self.segments.len() + self.points.len()) as u32
    }

    fn point(&self, vertex: u32) -> Point {
        match self.segments.get(vertex as usize) {
            Some(segment) => self
                .tree
                .cell(segment.node())
                .point(segment.side().offset().map(|step| (1 + step) as u8), 1),
            None => self.points[vertex as usize - self.segments.len()].clone(),
        }
    }

    fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    fn singular(&self) -> &[(u32, usize)] {
        &self.singular
    }
}

impl Graph {
    pub fn add_point(&mut self, point: Point) -> u32 {
        self.points.push(point);
        self.vertex_count() - 1
    }

    /// Adds a singular point, joined to `ends`.
    pub fn add_cone(&mut self, apex: Point, ends: &[u32]) {
        let vertex = self.add_point(apex);
        self.edges.extend(ends.iter().map(|&end| [vertex, end]));
        self.singular.push((vertex, ends.len()));
    }

    /// Removes some vertices with their edges, and renumbers the others.
    pub fn remove(&mut self, mut vertices: Vec<u32>) {
        vertices.sort_unstable();
        vertices.dedup();
        let mut all = (0..).map(|vertex| vertices.binary_search(&vertex).is_err());
        self.segments.retain(|_| all.next() == Some(true));
        self.points.retain(|_| all.next() == Some(true));
        let renumber = |vertex: &mut u32| {
            vertices
                .binary_search(vertex)
                .map_err(|below| *vertex -= below as u32)
                .is_err()
        };
        self.edges.retain_mut(|edge| edge.iter_mut().all(renumber));
        self.singular.retain_mut(|(vertex, _)| renumber(vertex));
    }

    /// The leaves down to `max_depth`, and whether the curve may meet them.
    pub fn cells(&self, max_depth: u32) -> Vec<(Rect, bool)> {
        let mut cells = self.rectangles.clone();
        let mut pending = Vec::from_iter((!self.tree.families.is_empty()).then_some(Node::ROOT));
        while let Some(node) = pending.pop() {
            match self.tree.kind(node) {
                NodeKind::Split if self.tree.depth(node) < max_depth => {
                    pending.extend((0..4).map(|q| self.tree.child(node, q)))
                }
                kind => cells.push((self.tree.cell(node).rect(), kind != NodeKind::Excluded)),
            }
        }
        cells
    }
}

//! A drawing's arcs and the vertices at which they end.

use super::Drawing;

const NONE: u32 = u32::MAX;

/// The neighbours of each vertex. A singular vertex is given none, so that every walk ends there.
pub(crate) struct Adjacency(Vec<[u32; 2]>);

impl Adjacency {
    pub fn of(graph: &impl Drawing) -> Self {
        let mut neighbours = vec![[NONE; 2]; graph.vertex_count() as usize];
        for &[a, b] in graph.edges() {
            for (from, to) in [(a, b), (b, a)] {
                let slots = &mut neighbours[from as usize];
                slots[usize::from(slots[0] != NONE)] = to;
            }
        }
        graph
            .singular()
            .iter()
            .for_each(|(vertex, _)| neighbours[*vertex as usize] = [NONE; 2]);
        Self(neighbours)
    }

    /// From `start` through `next`, to a loose end, a singular vertex or `start` again.
    fn walk(&self, start: u32, next: u32) -> impl Iterator<Item = u32> {
        let step = move |&(previous, here): &(u32, u32)| {
            let [a, b] = self.0[here as usize];
            (here != start && b != NONE).then_some((here, if a == previous { b } else { a }))
        };
        std::iter::once(start)
            .chain(std::iter::successors(Some((start, next)), step).map(|(_, here)| here))
    }

    pub fn walk_from_end(&self, end: u32) -> impl Iterator<Item = u32> {
        self.walk(end, self.0[end as usize][0])
    }
}

/// The maximal paths between loose ends and singular vertices, and then the ovals, each of which ends
/// where it starts.
pub(crate) fn arcs(graph: &impl Drawing) -> Vec<Vec<u32>> {
    let adjacency = Adjacency::of(graph);
    let is_inner = |vertex: u32| adjacency.0[vertex as usize][1] != NONE;
    let mut seen = vec![false; adjacency.0.len()];
    let mut arcs = Vec::new();
    for ovals in [false, true] {
        for &[a, b] in graph.edges() {
            let (start, next) = if is_inner(a) { (b, a) } else { (a, b) };
            if is_inner(start) == ovals && !(is_inner(next) && seen[next as usize]) {
                arcs.push(
                    adjacency
                        .walk(start, next)
                        .inspect(|&vertex| seen[vertex as usize] = true)
                        .collect(),
                );
            }
        }
    }
    arcs
}

/// Union-find.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub fn new(len: usize) -> Self {
        Self((0..len).collect())
    }

    pub fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// The graph with its vertices of degree 2 suppressed, except for one on each oval.
pub(crate) struct Skeleton {
    pub arcs: Vec<Vec<u32>>,
    /// Vertices with their roles, sorted.
    pub nodes: Vec<(u32, Role)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Singular,
    Crossing,
    Oval,
    Corner,
}

impl Skeleton {
    pub fn of(graph: &impl Drawing) -> Self {
        let arcs = arcs(graph);
        let mut nodes: Vec<_> = graph
            .singular()
            .iter()
            .map(|(vertex, _)| (*vertex, Role::Singular))
            .collect();
        for arc in &arcs {
            let ends = [arc[0], arc[arc.len() - 1]];
            nodes.extend(ends.map(|end| {
                (
                    end,
                    if ends[0] == ends[1] {
                        Role::Oval
                    } else {
                        Role::Crossing
                    },
                )
            }));
        }
        nodes.sort_unstable();
        nodes.dedup_by_key(|(vertex, _)| *vertex);
        Self { arcs, nodes }
    }

    /// The nodes at which an arc starts and ends.
    pub fn ends(&self, arc: &[u32]) -> [usize; 2] {
        [arc[0], arc[arc.len() - 1]]
            .map(|end| self.nodes.partition_point(|(vertex, _)| *vertex < end))
    }
}

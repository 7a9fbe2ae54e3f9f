//! What a graph is, apart from where its vertices are.

use super::Drawing;
use super::isotopy::isotopy_type;
use super::map::Map;
use super::skeleton::{Partition, Role, Skeleton};

/// The topology of a mesh.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Topology {
    /// Connected components, isolated points included.
    pub components: usize,
    /// Closed components without a singular point.
    pub ovals: usize,
    /// Vertices on the boundary of the box or region.
    pub boundary_crossings: usize,
    /// The numbers of half-branches at the singular points, sorted.
    pub branches: Vec<usize>,
    /// A hash of the nesting, the cyclic orders at singular points and the pairing of crossings. Two
    /// meshes share it when an isotopy of the box that fixes the corners takes one to the other.
    /// `None` for a region other than the whole box.
    pub isotopy: Option<String>,
}

impl Topology {
    pub(crate) fn of(graph: &impl Drawing, whole: bool) -> Self {
        let skeleton = Skeleton::of(graph);
        let mut parts = Partition::new(skeleton.nodes.len());
        skeleton
            .arcs
            .iter()
            .map(|arc| skeleton.ends(arc))
            .for_each(|[a, b]| parts.join(a, b));
        let count = |role| skeleton.nodes.iter().filter(|node| node.1 == role).count();
        let mut branches: Vec<usize> = graph
            .singular()
            .iter()
            .map(|(_, branches)| *branches)
            .collect();
        branches.sort_unstable();
        Self {
            components: (0..skeleton.nodes.len())
                .filter(|&node| parts.find(node) == node)
                .count(),
            ovals: count(Role::Oval),
            boundary_crossings: count(Role::Crossing),
            branches,
            isotopy: whole.then(|| isotopy_type(&Map::new(graph, &skeleton))),
        }
    }
}

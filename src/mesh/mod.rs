//! Meshes: `graph` says what one is, `quadtree` has the phases that most algorithms share, and
//! `algorithms` puts them together.
//!
//! A [`Mesh`] that [`Mesh::is_certified`] is isotopic to the curve in the sense of its [`Boundary`].
//! Nothing is promised about its distance from the curve unless [`Settings::epsilon`] is set.

mod algorithms;
mod counts;
mod graph;
mod quadtree;
mod run;
mod settings;
mod verify;

pub use counts::Counts;
pub use graph::topology::Topology;
pub use quadtree::region::{Region, RegionError};
pub(crate) use quadtree::rule::GradientTest;
pub use run::{Failure, FailureKind, mesh};
pub use settings::{Algorithm, Boundary, Settings};
pub(crate) use verify::{Verification, verify};

use crate::number::{Frame, Rational, Rectangle};
use crate::poly::Poly;
use crate::singular::Block;
use graph::{Drawing, Graph, skeleton};
use run::Run;

/// A straight-line graph for a curve in a box, with the record of how it was found.
pub struct Mesh {
    graph: Graph,
    square_free_part: Poly,
    frame: Frame,
    grown: bool,
    certified: bool,
    /// Whether the region is the whole box, so that every loose end is on the box's boundary.
    whole: bool,
    /// `false` if the curve reaches a collar from the box.
    is_of_box: bool,
    has_collar: bool,
    counts: Counts,
}

impl Mesh {
    /// The box that was meshed.
    pub fn rectangle(&self) -> Rectangle {
        self.frame.rectangle()
    }

    /// Whether that is larger than the box asked for, because the curve met its boundary badly.
    pub fn is_grown(&self) -> bool {
        self.grown
    }

    /// Whether the mesh is proved isotopic to the curve.
    pub fn is_certified(&self) -> bool {
        self.certified
    }

    /// The work that was done.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// The exact coordinates of the vertices.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = [Rational; 2]> {
        (0..self.graph.vertex_count() as usize).map(|index| self.vertex(index))
    }

    /// The exact coordinates of one vertex.
    ///
    /// # Panics
    /// If there is no vertex with this index.
    pub fn vertex(&self, index: usize) -> [Rational; 2] {
        self.frame.apply(
            &self
                .graph
                .point(u32::try_from(index).expect("there is no such vertex")),
        )
    }

    /// The edges, as indices of vertices.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.graph
            .edges
            .iter()
            .map(|edge| edge.map(|vertex| vertex as usize))
    }

    /// For each singular point, the index of its vertex and its number of half-branches.
    pub fn singular_points(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.graph
            .singular
            .iter()
            .map(|&(vertex, branches)| (vertex as usize, branches))
    }

    /// Computes the components, ovals and isotopy type.
    pub fn topology(&self) -> Topology {
        Topology::of(&self.graph, self.whole)
    }

    /// Whether the mesh, which has this `topology`, stands for the curve in the box itself. With a collar
    /// that the curve reaches it stands for a slightly larger region, where arcs may be added or joined.
    pub(crate) fn is_of_box(&self, topology: &Topology) -> bool {
        self.is_of_box && (!self.has_collar || topology.boundary_crossings == 0)
    }

    pub(crate) fn square_free_part(&self) -> &Poly {
        &self.square_free_part
    }

    /// The blocks that `pv` and `cxy` cut out round the singular points.
    pub(crate) fn blocks(&self) -> &[Block] {
        &self.graph.blocks
    }

    /// The algorithm that made it, given the settings that it was asked for with.
    pub(crate) fn algorithm(&self, settings: &Settings) -> Algorithm {
        self.counts.finished_by.unwrap_or(settings.algorithm)
    }

    /// For pictures: each maximal path or cycle in unit coordinates. An isolated point is a path of one.
    pub(crate) fn paths(&self) -> Vec<Vec<[f64; 2]>> {
        let place = |vertex: &u32| self.graph.point(*vertex).map(|c| c.to_f64());
        skeleton::arcs(&self.graph)
            .iter()
            .map(|arc| arc.iter().map(place).collect())
            .collect()
    }

    /// For pictures: the singular points in unit coordinates.
    pub(crate) fn singular_places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.graph
            .singular
            .iter()
            .map(|(vertex, _)| self.graph.point(*vertex).map(|c| c.to_f64()))
    }

    /// For pictures: the leaves as [xmin, xmax, ymin, ymax] in unit coordinates, and whether the
    /// curve may meet them. Boxes narrower than 2^-`depth` are not looked into.
    pub(crate) fn cells(&self, depth: u32) -> Vec<([f64; 4], bool)> {
        self.graph.cells(depth)
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Mesh");
        fields
            .field("vertices", &self.graph.vertex_count())
            .field("certified", &self.certified)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;

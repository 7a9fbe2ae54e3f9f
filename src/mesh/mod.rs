//! Meshes: `graph` says what one is, `quadtree` has the phases that most algorithms share, and
//! `algorithms` puts them together.
//!
//! A [`Mesh`] that [`Mesh::is_certified`] is isotopic to the curve in the sense of its [`Boundary`].
//! Nothing is promised about its distance from the curve unless [`Settings::epsilon`] is set.

mod algorithms;
mod counts;
mod domain;
mod graph;
pub(crate) mod judge;
mod outline;
mod quadtree;
mod run;
mod scales;
mod settings;
mod verify;

pub use counts::Counts;
pub use domain::Domain;
pub(crate) use graph::scheme::canonical_scheme;
pub use graph::topology::Topology;
pub(crate) use outline::Outline;
pub use quadtree::region::{Region, RegionError};
pub(crate) use quadtree::rule::GradientTest;
pub use run::{Failure, FailureKind, mesh, mesh_in};
pub use settings::{Algorithm, Boundary, Settings};
pub(crate) use verify::{Verification, verify};

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::input::Polynomial;
use crate::number::{Frame, Rational, Rectangle};
use crate::singular::Block;
use graph::{Drawing, Graph};
use quadtree::squares::Squares;
use run::Run;

/// A straight-line graph for a curve in a box, with the record of how it was found.
pub struct Mesh {
    graph: Graph,
    /// Their product is the square-free part.
    parts: Vec<Poly>,
    frame: Frame,
    domain: Domain,
    /// For a projective curve, its mesh in another chart, if its own has ends that cannot be glued.
    chart: Option<Box<Mesh>>,
    boundary: BoundaryOutcome,
    certified: bool,
    /// Whether the region is the whole box, so that every loose end is on the box's boundary.
    whole: bool,
    counts: Counts,
}

/// What became of the box's boundary.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BoundaryOutcome {
    /// The mesh is of the very box that was asked for, or chosen.
    Exact,
    /// It is of a slightly larger box.
    Grown,
    Collar {
        misses_boundary: bool,
    },
    /// The curve meets it, and nothing was done about that.
    Ignored,
}

impl Mesh {
    /// The box that was meshed.
    pub fn rectangle(&self) -> Rectangle {
        self.frame.rectangle()
    }

    /// Whether that is larger than the box asked for, because the curve met its boundary badly.
    pub fn is_grown(&self) -> bool {
        self.boundary == BoundaryOutcome::Grown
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

    /// Computes the components, ovals, regions and isotopy type.
    pub fn topology(&self) -> Topology {
        let is_projective = self.domain == Domain::Projective;
        let Some(chart) = &self.chart else {
            return Topology::of(&self.graph, self.whole, is_projective);
        };
        let Topology {
            scheme,
            projective_components,
            projective_regions,
            ..
        } = Topology::of(&chart.graph, true, true);
        Topology {
            scheme,
            projective_components,
            projective_regions,
            ..self.topology_in_box()
        }
    }

    /// As if the box had been asked for.
    pub(crate) fn topology_in_box(&self) -> Topology {
        Topology::of(&self.graph, self.whole, false)
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The mesh whose opposite ends are glued in the projective plane.
    pub(crate) fn chart(&self) -> &Self {
        self.chart.as_deref().unwrap_or(self)
    }

    /// The singular points from left to right, with their half-branches, to the digits that a vertex is known
    /// to share with its point. `settings` are those that the mesh was made with.
    pub(crate) fn singular_places(&self, settings: &Settings) -> Vec<([f64; 2], usize)> {
        /// 2^-40 is about 10^-12.
        const DIGITS: f64 = 11.0;
        let most = settings.assumed_bits().map_or(300.0, |bits| {
            (f64::from(bits) * std::f64::consts::LOG10_2).min(300.0)
        });
        let sides = self
            .domain
            .rectangle()
            .map_or(Rectangle::default(), |_| self.rectangle())
            .sides();
        let rounded = |coordinate: &Rational, side: &Rational| {
            let (value, digits) = (
                coordinate.to_f64().value(),
                DIGITS - side.to_f64().value().log10(),
            );
            format!("{value:.*}", digits.clamp(0.0, most) as usize)
                .parse()
                .unwrap_or(value)
                + 0.0
        };
        let place = |vertex: usize| [0, 1].map(|k| rounded(&self.vertex(vertex)[k], &sides[k]));
        let mut points: Vec<_> = self
            .singular_points()
            .map(|(vertex, branches)| (place(vertex), branches))
            .collect();
        points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
        points
    }

    /// Whether the mesh, which has this `topology`, stands for the curve in the box itself. With a collar
    /// that the curve reaches it stands for a slightly larger region, where arcs may be added or joined.
    pub(crate) fn is_of_box(&self, topology: &Topology) -> bool {
        match self.boundary {
            BoundaryOutcome::Collar { misses_boundary } => {
                misses_boundary && topology.boundary_crossings == 0
            }
            _ => true,
        }
    }

    /// Of the polynomial `f` that it was made for.
    pub(crate) fn square_free_part(&self, f: &Polynomial, meter: &Meter) -> Outcome<Poly> {
        if self.parts.iter().map(Poly::degree).sum::<usize>() == f.degree() {
            return Ok(f.poly.clone().primitive());
        }
        self.parts
            .iter()
            .try_fold(Poly::constant(1), |product, part| {
                product.times(part, meter)
            })
    }

    /// The blocks that `pv` and `cxy` cut out round the singular points.
    pub(crate) fn blocks(&self) -> &[Block] {
        let squares = self.graph.subdivision_as::<Squares>();
        squares.map_or(&[], |squares| &squares.blocks)
    }

    /// The algorithm that made it, given the settings that it was asked for with.
    pub(crate) fn algorithm(&self, settings: &Settings) -> Algorithm {
        self.counts.finished_by.unwrap_or(settings.algorithm)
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

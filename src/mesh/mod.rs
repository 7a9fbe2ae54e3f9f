//! Meshes: `graph` says what one is, `quadtree` has the phases that most algorithms share, and
//! `algorithms` puts them together. For a formula, `sets` then finds which cells of the mesh it holds on.
//!
//! A [`Mesh`] that [`Mesh::is_certified`] is isotopic to the curve in the sense of its [`Boundary`].
//! Nothing is promised about its distance from the curve unless [`Settings::epsilon`] is set.

mod algorithms;
mod counts;
mod domain;
mod enclose;
mod failure;
mod formula;
mod graph;
pub(crate) mod judge;
pub mod layout;
mod outline;
mod quadtree;
mod run;
mod sets;
mod settings;
mod verify;

pub use counts::Counts;
pub use domain::Domain;
pub use failure::{Failure, FailureKind};
pub(crate) use formula::product_of;
pub(crate) use graph::scheme::canonical_scheme;
pub use graph::topology::Topology;
pub(crate) use outline::{Mark, Outline, Trace, View};
pub(crate) use quadtree::region::Area;
pub use quadtree::region::{Region, RegionError};
pub(crate) use quadtree::rule::{GradientTest, MeshRule};
pub(crate) use quadtree::subdivide::{Limit, subdivide};
pub use run::{mesh, mesh_formula, mesh_in};
pub(crate) use sets::{ArcLabel, Face, PointLabel};
pub use settings::{Algorithm, Boundary, Settings};
pub use verify::Verification;
pub(crate) use verify::verify;

use std::panic::AssertUnwindSafe;

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::input::{Compound, Formula};
use crate::number::{Frame, Rational, Rectangle};
use crate::singular::{Block, Location};
use graph::layout::Layout;
use graph::{Drawing, Graph};
use quadtree::squares::Squares;
use run::Run;
use sets::{Meshed, Set};

/// A straight-line graph for a curve in a box, or for the frontier of a set, with the record of how it was found.
pub struct Mesh {
    /// Of all the parts. With a `set`, users see only the frontier of that.
    graph: Graph,
    /// `None` in a mesh that only serves to make or check another.
    formula: Option<Formula>,
    /// Those that it was made with. A custom enclosure in them is asked for no further range, so a panic cannot leave it half changed.
    settings: AssertUnwindSafe<Settings>,
    set: Option<Box<Set>>,
    /// Their product is the square-free part.
    parts: Vec<Poly>,
    frame: Frame,
    domain: Domain,
    /// For a projective curve, its mesh in another chart, if its own has ends that cannot be glued.
    chart: Option<Box<Chart>>,
    boundary: BoundaryOutcome,
    certified: bool,
    /// Whether the region is the whole box, so that every loose end is on the box's boundary.
    whole: bool,
    counts: Counts,
}

/// A projective curve in the chart in which its homogenizing variable is 1 + ax + by.
struct Chart {
    mesh: Mesh,
    /// a and b.
    tilt: [i64; 2],
}

/// A singular point as people read it.
pub(crate) struct SingularPlace<'a> {
    pub place: [f64; 2],
    pub branches: usize,
    pub label: Option<&'a PointLabel>,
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
        (0..self.drawn().vertex_count() as usize).map(|index| self.vertex(index))
    }

    /// The exact coordinates of one vertex.
    ///
    /// # Panics
    /// If there is no vertex with this index.
    pub fn vertex(&self, index: usize) -> [Rational; 2] {
        self.frame.apply(
            &self
                .drawn()
                .point(u32::try_from(index).expect("there is no such vertex")),
        )
    }

    /// The edges, as indices of vertices.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.drawn()
            .edges
            .iter()
            .map(|edge| edge.map(|vertex| vertex as usize))
    }

    /// For each singular point, the index of its vertex and its number of half-branches.
    pub fn singular_points(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.drawn()
            .singular
            .iter()
            .map(|&(vertex, branches)| (vertex as usize, branches))
    }

    /// Computes the components, ovals, regions and isotopy type.
    pub fn topology(&self) -> Topology {
        let is_projective = self.domain == Domain::Projective;
        let mut topology = Topology::of(
            self.drawn(),
            self.whole,
            is_projective && self.chart.is_none(),
        );
        if let Some(chart) = &self.chart {
            let glued = Topology::of(&chart.mesh.graph, true, true);
            topology.scheme = glued.scheme;
            topology.projective_components = glued.projective_components;
            topology.projective_regions = glued.projective_regions;
        }
        if let Some(set) = &self.set {
            topology.set_components = set.components;
            topology.intersections = set.intersections();
        }
        topology
    }

    /// The graph that users see.
    fn drawn(&self) -> &Graph {
        self.set
            .as_ref()
            .map_or(&self.graph, |set| &set.frontier.graph)
    }

    fn meshed(&self) -> Meshed<'_> {
        Meshed {
            graph: &self.graph,
            frame: &self.frame,
            polynomials: &self.parts,
        }
    }

    /// Whether each face of the graph is known to stand for one region of the curve in the box.
    fn has_true_faces(&self) -> bool {
        let is_of_box = match self.boundary {
            BoundaryOutcome::Ignored => false,
            BoundaryOutcome::Collar { .. } => {
                self.is_of_box(&Topology::of(&self.graph, false, false))
            }
            BoundaryOutcome::Exact | BoundaryOutcome::Grown => true,
        };
        // `paper` cuts holes in place of blocks, and drops arcs beside them.
        let has_holes = self
            .graph
            .subdivision_as::<Squares>()
            .is_some_and(|squares| squares.blocks.len() < self.graph.singular.len());
        self.whole && is_of_box && !has_holes
    }

    /// The indices of the vertices in order along each arc, from one singular point or boundary crossing to the next. An
    /// oval ends where it starts.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let indices = |arc: Vec<u32>| arc.into_iter().map(|vertex| vertex as usize).collect();
        graph::skeleton::arcs(self.drawn())
            .into_iter()
            .map(indices)
            .collect()
    }

    pub(crate) fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }

    /// The formula, if it is more than one polynomial.
    pub(crate) fn compound(&self) -> Option<&Compound> {
        Some(self.formula()?.as_compound()?)
    }

    /// Whether no point of the box satisfies the formula.
    pub(crate) fn is_empty_set(&self) -> bool {
        self.set
            .as_ref()
            .map_or(self.graph.vertex_count() == 0, |set| set.components == 0)
    }

    /// The text of each comparison of the formula.
    pub(crate) fn clauses(&self) -> Vec<String> {
        self.formula
            .as_ref()
            .map(Formula::curves)
            .unwrap_or_default()
    }

    /// What each edge and each singular point is, if that is known and the formula is more than one polynomial.
    pub(crate) fn labels(&self) -> Option<(impl Iterator<Item = &ArcLabel>, &[PointLabel])> {
        let frontier = &self.set.as_ref()?.frontier;
        Some((frontier.edge_labels(), &frontier.points))
    }

    /// Of the graph that users see, if its faces are proved to be the regions of the curve in the box.
    pub(crate) fn true_layout(&self) -> Option<Layout> {
        (self.certified && self.has_true_faces()).then(|| Layout::of(self.drawn()))
    }

    /// In the order of its true `layout`. `None` in a mesh that only serves to make or check another.
    pub(crate) fn faces(
        &self,
        layout: &Layout,
        meter: &Meter,
    ) -> Outcome<Option<Box<dyn Iterator<Item = Face> + '_>>> {
        let polynomial = self.formula.as_ref().and_then(Formula::as_polynomial);
        Ok(match (&self.set, polynomial) {
            (Some(set), _) => Some(Box::new(set.faces(layout, self.meshed(), meter)?)),
            (None, Some(f)) => Some(Box::new(
                sets::faces_of_curve(&f.poly, layout, self.meshed(), meter)?.into_iter(),
            )),
            (None, _) => None,
        })
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The mesh whose opposite ends are glued in the projective plane.
    pub(crate) fn chart(&self) -> &Self {
        self.chart.as_ref().map_or(self, |chart| &chart.mesh)
    }

    /// The singular points from left to right, to the digits that a vertex is known to share with its point.
    pub(crate) fn singular_places(&self) -> Vec<SingularPlace<'_>> {
        /// 2^-40 is about 10^-12.
        const DIGITS: f64 = 11.0;
        let most = self.settings.assumed_bits().map_or(300.0, |bits| {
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
        let labels = self.labels().map_or(&[][..], |(_, points)| points);
        let point = |(number, (vertex, branches))| SingularPlace {
            place: place(vertex),
            branches,
            label: labels.get::<usize>(number),
        };
        let mut points: Vec<_> = self.singular_points().enumerate().map(point).collect();
        points.sort_by(|a, b| {
            a.place[0]
                .total_cmp(&b.place[0])
                .then(a.place[1].total_cmp(&b.place[1]))
        });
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

    /// The product of its parts, unless the degree of that is above the limit.
    pub(crate) fn square_free_part(&self, meter: &Meter) -> Outcome<Option<Poly>> {
        let degree = self.parts.iter().map(Poly::degree).sum::<usize>();
        match self.formula.as_ref().and_then(Formula::as_polynomial) {
            Some(f) if f.degree() == degree => Ok(Some(f.poly.clone().primitive())),
            _ => product_of(self.parts.iter(), meter),
        }
    }

    /// The blocks that `pv` and `cxy` cut out round the singular points.
    pub(crate) fn blocks(&self) -> &[Block] {
        let squares = self.graph.subdivision_as::<Squares>();
        squares.map_or(&[], |squares| &squares.blocks)
    }

    /// The point in each of [`Self::blocks`].
    pub(crate) fn points_in_blocks(&self) -> &[Location] {
        let squares = self.graph.subdivision_as::<Squares>();
        squares.map_or(&[], |squares| &squares.locations)
    }

    /// The algorithm that made it.
    pub(crate) fn algorithm(&self) -> Algorithm {
        self.counts.finished_by.unwrap_or(self.settings.algorithm)
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Mesh");
        fields
            .field("vertices", &self.drawn().vertex_count())
            .field("certified", &self.certified)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;

//! The tree, its phases, the graph, and the algorithms built from them.
//!
//! A [`Mesh`] that [`Mesh::is_certified`] is isotopic to the curve in the sense of its [`Boundary`].
//! Nothing is promised about its distance from the curve unless [`Settings::epsilon`] is set.

mod auto;
mod balance;
mod collar;
mod connect;
mod counts;
mod graph;
mod hybrid;
mod isotopy;
mod paper;
mod planarity;
mod quadtree;
mod region;
mod rule;
mod settings;
mod subdivide;
mod topology;
mod tree;
mod verify;

use std::time::Duration;

pub use counts::Counts;
pub use region::{Region, RegionError};
pub use settings::{Algorithm, Boundary, Settings};
pub use topology::Topology;
pub(crate) use verify::{Verification, verify};

use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::number::{Frame, Rational, Rect, Rectangle};
use crate::poly::Polynomial;
use crate::singular::{Allowance, Effort, Site, has_singular_boundary_point, locate, transversal_box};
use graph::Graph;

/// A straight-line graph for a curve in a box, with the record of how it was found.
pub struct Mesh {
    graph: Graph,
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
        self.frame.apply(&self.graph.point(u32::try_from(index).expect("there is no such vertex")))
    }

    /// The edges, as indices of vertices.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.graph.edges.iter().map(|edge| edge.map(|vertex| vertex as usize))
    }

    /// For each singular point, the index of its vertex and its number of half-branches.
    pub fn singular_points(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.graph.singular.iter().map(|&(vertex, branches)| (vertex as usize, branches))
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

    /// The algorithm that made it, given the settings that it was asked for with.
    pub(crate) fn algorithm(&self, settings: &Settings) -> Algorithm {
        self.counts.finished_by.unwrap_or(settings.algorithm)
    }

    /// For pictures: each maximal path or cycle in unit coordinates. An isolated point is a path of one.
    pub(crate) fn paths(&self) -> Vec<Vec<[f64; 2]>> {
        let place = |vertex: &u32| self.graph.point(*vertex).map(|c| c.to_f64());
        topology::arcs(&self.graph).iter().map(|arc| arc.iter().map(place).collect()).collect()
    }

    /// For pictures: the singular points in unit coordinates.
    pub(crate) fn singular_places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.graph.singular.iter().map(|(vertex, _)| self.graph.point(*vertex).map(|c| c.to_f64()))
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

/// Why there is no mesh.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Failure {
    /// What kind of failure it is.
    pub kind: FailureKind,
    /// The cause, and the phase in which it arose.
    pub message: String,
    /// Lower bounds on the work that a mesh would take.
    pub counts: Box<Counts>,
}

/// The kinds of [`Failure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// Too many boxes, too deep, or too large.
    Budget,
    /// Out of time.
    Timeout,
    /// The chosen method is not defined for this input.
    Unsupported,
    /// A fault of this crate, or of a custom enclosure.
    Internal,
}

/// Meshes the curve f = 0 in a box. Large trees are built in parallel on the current rayon pool;
/// the result is the same for any number of threads.
///
/// # Errors
/// If a budget runs out, or if the settings do not apply to the input.
pub fn mesh(f: &Polynomial, rectangle: &Rectangle, settings: &Settings) -> Result<Mesh, Failure> {
    let meter = Meter::new(settings.budget);
    let mut run = Run {
        settings,
        meter: &meter,
        counts: Counts::default(),
        space: Workspace::default(),
        phase: "preparing",
        lap: Duration::ZERO,
    };
    let result = meter.charge(|| run.mesh(f, rectangle));
    let Run { mut counts, space, phase, .. } = run;
    (counts.time, counts.peak_bytes) = (meter.elapsed(), meter.peak_bytes());
    counts.add_tally(space.tally);
    let stop = match result {
        Ok(mesh) => return Ok(Mesh { counts, ..mesh }),
        Err(stop) => stop,
    };
    let kind = match stop {
        Stop::Boxes(_) | Stop::Depth(_) | Stop::Size | Stop::Memory(_) => FailureKind::Budget,
        Stop::Time => FailureKind::Timeout,
        Stop::Refused(_) => FailureKind::Unsupported,
        Stop::Broken(_) => FailureKind::Internal,
    };
    let mut message = stop.to_string();
    if matches!(kind, FailureKind::Budget | FailureKind::Timeout) {
        message += &format!(" while {phase}, at depth {}", counts.depth.max(counts.locate_depth));
    }
    if kind == FailureKind::Budget && !matches!(settings.algorithm, Algorithm::Hybrid | Algorithm::Auto) {
        message += "; try --algorithm hybrid";
    }
    Err(Failure { kind, message, counts: Box::new(counts) })
}

/// One curve on its way through an algorithm.
struct Run<'a> {
    settings: &'a Settings,
    meter: &'a Meter,
    counts: Counts,
    space: Workspace,
    /// What is being done, for the message if a budget runs out.
    phase: &'static str,
    /// When the last phase ended.
    lap: Duration,
}

impl Run<'_> {
    fn mesh(&mut self, f: &Polynomial, rectangle: &Rectangle) -> Outcome<Mesh> {
        let (settings, meter) = (self.settings, self.meter);
        settings.check().map_err(Stop::Refused)?;
        let mut curve = Curve::new(f.0.square_free(meter)?, rectangle, settings.filter);
        let mut certified = settings.enclosure.is_proved()
            && !(settings.algorithm == Algorithm::Paper && settings.assume_bits.is_some());
        let (whole, mut grown, mut is_of_box) = (settings.region.is_whole(), false, true);
        let has_collar = settings.effective_boundary() == Boundary::Collar;
        if settings.effective_boundary() == Boundary::Exact {
            (curve, grown) = transversal_box(curve, &mut self.space, meter)?;
        } else {
            let found = crossings(&curve, &Rect::UNIT, &mut Patch::default(), &mut self.space, meter)?;
            if found.is_none() && has_singular_boundary_point(&curve, &Rect::UNIT, meter)? {
                return Err(Stop::Refused(
                    "a singular point lies on the boundary of the box; move the box, or use --algorithm pv --boundary exact, which grows it",
                ));
            }
            let misses_boundary = whole && found.is_some_and(|c| c.count == 0);

            certified &= has_collar || misses_boundary;
            is_of_box = !has_collar || misses_boundary;
        }
        self.counts.setup_time = self.lap();
        let graph = match settings.algorithm {
            Algorithm::Pv => quadtree::mesh(self, &curve, false),
            Algorithm::Cxy => quadtree::mesh(self, &curve, true),
            Algorithm::Paper => paper::mesh(self, &curve),
            Algorithm::Hybrid => self
                .locate(&curve, Allowance::thrifty(&curve))
                .and_then(|sites| hybrid::mesh(self, &curve, sites)),
            Algorithm::Auto => auto::mesh(self, &curve),
        };
        self.counts.used_resultants = curve.has_resultant();
        let graph = graph?;
        self.counts.graph_time = self.lap();
        Ok(Mesh {
            graph,
            frame: curve.frame,
            grown,
            certified,
            whole,
            is_of_box,
            has_collar,
            counts: Counts::default(),
        })
    }

    /// The time since the last call.
    fn lap(&mut self) -> Duration {
        let now = self.meter.elapsed();
        now.saturating_sub(std::mem::replace(&mut self.lap, now))
    }

    /// The depth from which cells are at most ε/4 wide.
    fn epsilon_depth(&self, curve: &Curve) -> u32 {
        let Some(epsilon) = &self.settings.epsilon else { return 0 };
        let cells = (curve.frame.rectangle().longer_side() * Rational::from(4) / epsilon).ceil();
        crate::number::bits(&(cells - 1u8)) as u32
    }

    fn locate(&mut self, curve: &Curve, allowance: Allowance) -> Outcome<Vec<Site>> {
        self.phase = "locating singular points";
        let mut effort = Effort::default();
        let sites = locate(curve, allowance, &mut effort, &mut self.space, self.meter);
        (self.counts.locate_boxes, self.counts.locate_depth) = (effort.boxes, effort.depth);
        self.counts.locate_time = self.lap();
        sites
    }
}

#[cfg(test)]
mod tests;

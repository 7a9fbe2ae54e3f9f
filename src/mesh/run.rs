//! Takes one curve through an algorithm, under a budget.

use std::time::Duration;

use super::{Boundary, BoundaryOutcome, Counts, Domain, Mesh, Settings};
use crate::algebra::Poly;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::infinity::{transversal_chart, whole_curve};
use crate::input::Polynomial;
use crate::number::{Rational, Rect, Rectangle};
use crate::singular::{
    Allowance, Effort, Site, has_singular_boundary_point, locate, transversal_box,
};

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
    mesh_in(f, &Domain::Box(rectangle.clone()), settings)
}

/// As [`mesh`], in a box, in the whole plane or in the projective plane.
///
/// ```
/// use curvebench::{Algorithm, Domain, Settings, mesh_in};
///
/// let mut settings = Settings::default();
/// settings.algorithm = Algorithm::Auto;
/// let cubic = mesh_in(&"y^2 = x^3 - x".parse()?, &Domain::Projective, &settings)?.topology();
/// assert_eq!((cubic.regions, cubic.scheme.as_deref()), (Some(3), Some("<J + 1>")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`mesh`].
pub fn mesh_in(f: &Polynomial, domain: &Domain, settings: &Settings) -> Result<Mesh, Failure> {
    let meter = Meter::new(settings.budget);
    let mut run = Run::new(settings, &meter);
    let result = meter.charge(|| run.mesh(f.poly.square_free(&meter)?, domain));
    let Run {
        mut counts,
        space,
        phase,
        ..
    } = run;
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
        message += &format!(
            " while {phase}, at depth {}",
            counts.depth.max(counts.locate_depth)
        );
    }
    if let Some(other) = settings
        .algorithm
        .profile()
        .fallback
        .filter(|_| kind == FailureKind::Budget)
    {
        message += &format!("; try --algorithm {}", other.name());
    }
    Err(Failure {
        kind,
        message,
        counts: Box::new(counts),
    })
}

/// One curve on its way through an algorithm.
pub(super) struct Run<'a> {
    pub settings: &'a Settings,
    pub meter: &'a Meter,
    pub counts: Counts,
    pub space: Workspace,
    /// What is being done, for the message if a budget runs out.
    pub phase: &'static str,
    /// When the last phase ended.
    lap: Duration,
}

impl<'a> Run<'a> {
    pub fn new(settings: &'a Settings, meter: &'a Meter) -> Self {
        Self {
            settings,
            meter,
            counts: Counts::default(),
            space: Workspace::default(),
            phase: "preparing",
            lap: Duration::ZERO,
        }
    }

    /// For a square-free f.
    fn mesh(&mut self, f: Poly, domain: &Domain) -> Outcome<Mesh> {
        let settings = self.settings;
        settings.check().map_err(Stop::Refused)?;
        let (curve, outcome) = self.place(f, domain)?;
        self.counts.setup_time = self.lap();
        let graph = (settings.algorithm.profile().mesh)(self, &curve);
        self.counts.used_resultants = curve.has_resultant();
        let graph = graph?;
        self.counts.graph_time = self.lap();

        let mut chart = None;
        if *domain == Domain::Projective {
            self.phase = "meshing in another chart";
            let in_chart = |g| {
                Run::new(settings, self.meter)
                    .mesh(g, &Domain::Plane)
                    .map(Box::new)
            };
            chart = transversal_chart(&curve.poly, self.meter)?
                .map(in_chart)
                .transpose()?;
        }
        let certified = settings.enclosure.theorems().contains_values
            && settings.assumed_bits().is_none()
            && outcome != BoundaryOutcome::Ignored;
        let (whole, counts) = (settings.region.is_whole(), Counts::default());
        Ok(Mesh {
            graph,
            square_free_part: curve.poly,
            frame: curve.frame,
            domain: domain.clone(),
            chart,
            boundary: outcome,
            certified,
            whole,
            counts,
        })
    }

    /// The curve in the box that is to be meshed, and how it meets the boundary.
    fn place(&mut self, f: Poly, domain: &Domain) -> Outcome<(Curve, BoundaryOutcome)> {
        let (settings, meter, space) = (self.settings, self.meter, &mut self.space);
        let curve = match domain.rectangle() {
            Some(rectangle) => Curve::new(f, rectangle, settings.filter),
            None if settings.region.is_whole() => whole_curve(f, settings.filter, space, meter)?,
            None => {
                return Err(Stop::Refused(
                    "a region is a part of a box, and not of the whole plane",
                ));
            }
        };
        let boundary = settings.effective_boundary();
        if boundary == Boundary::Exact && domain.rectangle().is_none() {
            return Ok((curve, BoundaryOutcome::Exact));
        } else if boundary == Boundary::Exact {
            let (curve, is_grown) = transversal_box(curve, space, meter)?;
            return Ok((
                curve,
                if is_grown {
                    BoundaryOutcome::Grown
                } else {
                    BoundaryOutcome::Exact
                },
            ));
        }
        let found = crossings(&curve, &Rect::UNIT, &mut Patch::default(), space, meter)?;
        if found.is_none() && has_singular_boundary_point(&curve, &Rect::UNIT, meter)? {
            return Err(Stop::Refused(
                "a singular point lies on the boundary of the box; move the box, or use --algorithm pv --boundary exact, which grows it",
            ));
        }
        let misses_boundary =
            settings.region.is_whole() && found.is_some_and(|found| found.count == 0);
        let outcome = match (boundary, misses_boundary) {
            (_, false) if domain.rectangle().is_none() => {
                return Err(Stop::Refused(
                    "an unbounded curve in the whole plane needs --boundary exact, which paper does not have",
                ));
            }
            (Boundary::Collar, _) => BoundaryOutcome::Collar { misses_boundary },
            (_, true) => BoundaryOutcome::Exact,
            (_, false) => BoundaryOutcome::Ignored,
        };
        Ok((curve, outcome))
    }

    /// The time since the last call.
    pub fn lap(&mut self) -> Duration {
        let now = self.meter.elapsed();
        now.saturating_sub(std::mem::replace(&mut self.lap, now))
    }

    /// The depth from which cells are at most ε/4 wide.
    pub fn epsilon_depth(&self, curve: &Curve) -> u32 {
        let Some(epsilon) = &self.settings.epsilon else {
            return 0;
        };
        let cells = (curve.frame.rectangle().longer_side() * Rational::from(4) / epsilon).ceil();
        crate::number::bits(&(cells - 1u8)) as u32
    }

    pub fn locate(&mut self, curve: &Curve, allowance: Allowance) -> Outcome<Vec<Site>> {
        self.phase = "locating singular points";
        let mut effort = Effort::default();
        let sites = locate(curve, allowance, &mut effort, &mut self.space, self.meter);
        (self.counts.locate_boxes, self.counts.locate_depth) = (effort.boxes, effort.depth);
        self.counts.locate_time = self.lap();
        sites
    }
}

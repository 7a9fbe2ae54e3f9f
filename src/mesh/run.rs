//! Takes one curve through an algorithm, under a budget.

use std::time::Duration;

use super::{Boundary, Counts, Mesh, Settings};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::number::{Rational, Rect, Rectangle};
use crate::poly::Polynomial;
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

impl Run<'_> {
    fn mesh(&mut self, f: &Polynomial, rectangle: &Rectangle) -> Outcome<Mesh> {
        let (settings, meter) = (self.settings, self.meter);
        settings.check().map_err(Stop::Refused)?;
        let mut curve = Curve::new(f.0.square_free(meter)?, rectangle, settings.filter);
        let mut certified = settings.enclosure.is_proved() && settings.assumed_bits().is_none();
        let (whole, mut grown, mut is_of_box) = (settings.region.is_whole(), false, true);
        let has_collar = settings.effective_boundary() == Boundary::Collar;
        if settings.effective_boundary() == Boundary::Exact {
            (curve, grown) = transversal_box(curve, &mut self.space, meter)?;
        } else {
            let found = crossings(
                &curve,
                &Rect::UNIT,
                &mut Patch::default(),
                &mut self.space,
                meter,
            )?;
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
        let graph = (settings.algorithm.profile().mesh)(self, &curve);
        self.counts.used_resultants = curve.has_resultant();
        let graph = graph?;
        self.counts.graph_time = self.lap();
        Ok(Mesh {
            graph,
            square_free_part: curve.poly,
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

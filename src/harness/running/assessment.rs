//! All that is found out about one drawing, for `check` and for the rows of an outside mesher alike.

use super::mismatch;
use crate::budget::{Budget, Meter, Stop};
use crate::input::Formula;
use crate::mesh::judge::{Distance, Sketch, Verdict, distance, judge};
use crate::mesh::{
    Algorithm, Domain, Failure, FailureKind, Mesh, Settings, Topology, mesh_formula,
};
use crate::number::{Rational, Rectangle};

/// What [`judge_with`](crate::judge_with) asks of a drawing. Start from [`JudgeOptions::default`] and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JudgeOptions {
    /// Its limits on boxes, depth and time count only if they are above the default.
    pub budget: Budget,
    /// Whether to measure the Hausdorff distance.
    pub distance: bool,
    /// A drawing that is proved to be farther than this from the curve is not ok.
    pub epsilon: Option<Rational>,
}

pub(super) struct Assessment {
    /// The drawing's, unless it is that of no curve.
    pub topology: Option<Topology>,
    /// What is wrong, and a small box round the place.
    pub mismatch: Option<(String, Rectangle)>,
    pub distance: Option<Distance>,
    /// Why a distance that was asked for is not known.
    pub remark: Option<String>,
}

/// Meshing for the verdict, and judging, get no less than the default boxes, depth and time. Those of a run are meant for
/// the program. Its limit on memory protects the machine, and so holds for all.
fn for_judging(budget: Budget) -> Budget {
    let least = Budget::default();
    Budget {
        max_boxes: budget.max_boxes.max(least.max_boxes),
        max_depth: budget.max_depth.max(least.max_depth),
        timeout: budget.timeout.and(budget.timeout.max(least.timeout)),
        max_memory: budget.max_memory,
    }
}

/// The mesh that others are judged against.
pub(super) fn certified_mesh(
    formula: &Formula,
    domain: &Domain,
    budget: Budget,
) -> Result<Mesh, Failure> {
    let settings = Settings {
        algorithm: Algorithm::Auto,
        budget: for_judging(budget),
        ..Settings::default()
    };
    mesh_formula(formula, domain, &settings).map_err(|failure| {
        Failure::new(
            failure.kind,
            format!(
                "there is no certified mesh to judge against: {}",
                failure.for_commands
            ),
        )
    })
}

/// The topology and the distance each have the budget to themselves.
pub(super) fn assess(
    sketch: &Sketch,
    certified: &Mesh,
    options: &JudgeOptions,
) -> Result<Assessment, Failure> {
    let failure = |stop: Stop, work: &str| {
        let kind = if matches!(stop, Stop::Refused(_)) {
            FailureKind::Budget
        } else {
            FailureKind::of(&stop)
        };
        Failure::new(kind, format!("{stop} while {work}"))
    };
    let meter = Meter::new(for_judging(options.budget));
    let verdict = meter
        .charge(|| judge(sketch, certified, &meter))
        .map_err(|stop| failure(stop, "judging the mesh"))?;
    let mut found = Assessment {
        mismatch: mismatch::describe(&verdict)
            .map(|(message, spot)| (message, spot.window.clone())),
        topology: match verdict {
            Verdict::Agrees => Some(certified.topology()),
            Verdict::Flawed(..) => None,
            Verdict::Differs(difference) => Some(difference.found),
        },
        distance: None,
        remark: None,
    };
    if !options.distance && options.epsilon.is_none() {
        return Ok(found);
    }
    let meter = Meter::new(for_judging(options.budget));
    let limit = options
        .epsilon
        .as_ref()
        .filter(|_| found.mismatch.is_none());
    match meter
        .charge(|| distance(sketch, certified, &meter))
        .map_err(|stop| failure(stop, "measuring the distance"))
    {
        Ok(Some(farthest)) => {
            found.distance = Some(farthest.distance);
            if let Some(epsilon) =
                limit.filter(|epsilon| farthest.distance.is_surely_above(epsilon))
            {
                found.mismatch =
                    Some((mismatch::too_far(&farthest, epsilon), farthest.spot.window));
            }
        }
        Ok(None) => {}
        // A drawing must not pass a test that was not made.
        Err(failure) if limit.is_some() => return Err(failure),
        Err(failure) => found.remark = Some(failure.for_commands),
    }
    Ok(found)
}

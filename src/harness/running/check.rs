//! Judges one drawing, as `curvebench check` does.

use super::mismatch;
use super::outside::{certified_mesh, for_judging};
use crate::budget::{Budget, Meter, Stop};
use crate::input::Formula;
use crate::mesh::judge::{self, Sketch};
use crate::mesh::{Domain, Failure, FailureKind};
use crate::number::Rectangle;

/// What [`judge`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the drawing is isotopic to the curve in the box.
    pub is_ok: bool,
    /// That it is, or how it differs.
    pub message: String,
}

/// Judges a drawing against the certified mesh, by isotopy type and in exact arithmetic. It has at least the default limits
/// on boxes, depth and time, whatever `budget` says.
///
/// ```
/// use curvebench::{Budget, Sketch, judge};
///
/// let open = Sketch::from_json(br#"{"polylines": [[[1, 0], [0, 1], [-1, 0], [0, -1]]]}"#)?;
/// let verdict = judge(&"x^2 + y^2 = 1".parse()?, &"-2,2,-2,2".parse()?, &open, Budget::default())?;
/// assert!(!verdict.is_ok && verdict.message.contains("loose end"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the budget runs out. Or if no drawing could be right: the curve touches the box, runs through a corner, or ends inside
/// it. Or if the sketch names a vertex that it does not have.
pub fn judge(
    formula: &Formula,
    rectangle: &Rectangle,
    sketch: &Sketch,
    budget: Budget,
) -> Result<Judgement, Failure> {
    let refused = |why: String| Err(Failure::new(FailureKind::Unsupported, why));
    let mut named = sketch
        .edges
        .iter()
        .flatten()
        .chain(sketch.singular.iter().flatten());
    if let Some(vertex) = named.find(|&&vertex| vertex >= sketch.vertices.len()) {
        return refused(format!(
            "there is no vertex {vertex}: there are {}, numbered from 0",
            sketch.vertices.len()
        ));
    }
    let budget = for_judging(budget);
    let certified =
        certified_mesh(formula, &Domain::Box(rectangle.clone()), budget).map_err(|failure| {
            Failure::new(
                failure.kind,
                format!(
                    "there is no certified mesh to judge against: {}",
                    failure.for_commands
                ),
            )
        })?;
    if certified.is_grown() {
        return refused(format!(
            "the curve touches the box or runs through a corner, so no mesh of this box can be judged; mesh the box {} instead",
            certified.rectangle()
        ));
    } else if certified
        .singular_points()
        .any(|(_, branches)| branches == 1)
    {
        return refused(
            "the curve ends inside the box, and a mesh with a loose end cannot be judged".into(),
        );
    }
    let meter = Meter::new(budget);
    let difference = match meter.charge(|| judge::judge(sketch, &certified, &meter)) {
        Ok(verdict) => mismatch::describe(&verdict).map(|(message, _)| message),
        Err(Stop::Refused(why)) => Some(why.into()),
        Err(stop) => {
            return Err(Failure::new(
                FailureKind::of(&stop),
                format!("{stop} while judging the mesh"),
            ));
        }
    };
    Ok(Judgement {
        is_ok: difference.is_none(),
        message: difference.unwrap_or_else(|| "the mesh is isotopic to the curve".into()),
    })
}

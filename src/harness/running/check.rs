//! Judges one drawing, as `curvebench check` does.

use super::assessment::{JudgeOptions, assess, certified_mesh};
use crate::budget::Budget;
use crate::input::Formula;
use crate::mesh::judge::{Distance, Sketch};
use crate::mesh::{Domain, Failure, FailureKind, Mesh};
use crate::number::{Rational, Rectangle};

/// What [`judge`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the drawing is isotopic to the curve in the box, and not proved to be farther from it than any ε that was given.
    pub is_ok: bool,
    /// That it is, or how and where it differs.
    pub message: String,
    /// Unless it is ok: a small box round the first place that the message names.
    pub mismatch_box: Option<Rectangle>,
    /// If that or an ε was asked for. It is infinite, and `None`, if just one of the drawing and the curve is empty.
    pub distance: Option<Distance>,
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
    judge_with(
        formula,
        rectangle,
        sketch,
        &JudgeOptions {
            budget,
            ..JudgeOptions::default()
        },
    )
}

/// As [`judge`], and also for accuracy.
///
/// ```
/// use curvebench::{JudgeOptions, Sketch, judge_with};
///
/// let square = Sketch::from_json(br#"{"polylines": [[[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]]}"#)?;
/// let mut options = JudgeOptions::default();
/// options.distance = true;
/// let verdict = judge_with(&"x^2 + y^2 = 1".parse()?, &"-2,2,-2,2".parse()?, &square, &options)?;
/// let distance = verdict.distance.unwrap();
/// assert!((distance.value - (1.0 - 0.5f64.sqrt())).abs() <= distance.error);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`judge`].
pub fn judge_with(
    formula: &Formula,
    rectangle: &Rectangle,
    sketch: &Sketch,
    options: &JudgeOptions,
) -> Result<Judgement, Failure> {
    judged(formula, rectangle, sketch, options).map(|(judgement, _)| judgement)
}

/// With the certified mesh.
pub(crate) fn judged(
    formula: &Formula,
    rectangle: &Rectangle,
    sketch: &Sketch,
    options: &JudgeOptions,
) -> Result<(Judgement, Mesh), Failure> {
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
    if options
        .epsilon
        .as_ref()
        .is_some_and(|epsilon| *epsilon <= Rational::ZERO)
    {
        return refused("epsilon must be positive".into());
    }
    let certified = certified_mesh(formula, &Domain::Box(rectangle.clone()), options.budget)?;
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
    let found = assess(sketch, &certified, options)?;
    let (difference, mismatch_box) = found.mismatch.unzip();
    let message = difference.into_iter().chain(
        mismatch_box
            .is_none()
            .then(|| "the mesh is isotopic to the curve".into()),
    );
    let judgement = Judgement {
        is_ok: mismatch_box.is_none(),
        message: message.chain(found.remark).collect::<Vec<_>>().join("; "),
        mismatch_box,
        distance: found.distance,
    };
    Ok((judgement, certified))
}

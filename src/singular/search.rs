//! The numeric search for critical points: subdivision, with Krawczyk's test on what is left.

use super::Effort;
use super::krawczyk::{RegularPoint, find};
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Part, Patch, Place, Probe, Workspace};
use crate::number::{Axis, Cell, Dyadic, Rect, Span, scale};

/// Which critical points are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// At least those on the curve.
    OnCurve,
    All,
}

/// Cell corners are exact in `f64` far beyond this depth.
const MAX_DEPTH: u32 = 22;

/// The search gives up at about the cost of the resultants that then take over.
fn box_allowance(degree: usize) -> u64 {
    200 + 12 * (degree as u64).pow(3)
}

/// Distinct regular critical points, among which are all critical points of the `scope` in the box.
/// `None` if cells remain after a fixed amount of work.
pub(crate) fn search(
    curve: &Curve,
    scope: Scope,
    effort: &mut Effort,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Option<Vec<RegularPoint>>> {
    let evaluator = Evaluator::bernstein(curve, meter);
    let is_suspect =
        |probe: &mut Probe| Ok((scope == Scope::All || !probe.excludes_curve()?) && !probe.is_monotone()?);
    let first_attempt = curve.poly.degree().max(1).ilog2();
    let mut points: Vec<RegularPoint> = Vec::new();
    let (mut children, mut spare, mut scratch) = (<[Patch; 4]>::default(), Vec::new(), Patch::default());

    effort.boxes = 1;
    let mut root = Patch::default();
    let suspect = is_suspect(&mut evaluator.probe(Place::Cell(&Cell::ROOT), &mut root, space))?;
    let mut pending = Vec::from_iter(suspect.then_some((Cell::ROOT, root)));
    while let Some((cell, mut patch)) = pending.pop() {
        let radius = scale(0.5, -i64::from(cell.depth));
        let centre = cell.point([1, 1], 1).map(|c| c.to_f64());
        // Newton's method would only find a near point again. Smaller cells get their turn.
        if cell.depth >= first_attempt
            && points.iter().all(|p| p.distance(centre) > (3.0 * radius).max(p.radius - radius))
        {
            let mut probe = evaluator.probe(Place::Cell(&cell), &mut patch, space);
            if scope == Scope::OnCurve && has_degenerate_corner(&mut probe, &cell, curve, meter)? {
                return Ok(None);
            }
            drop(probe);
            let found = find(curve, &cell, &mut scratch, space, meter)?;
            points.extend(found.filter(|new| !points.iter().any(|old| old.is_same_as(new))));
        }
        if !points.iter().any(|p| p.distance(centre) + radius <= p.radius) {
            if cell.depth == MAX_DEPTH || effort.boxes > box_allowance(curve.poly.degree()) {
                return Ok(None);
            }
            (effort.boxes, effort.depth) = (effort.boxes + 4, effort.depth.max(cell.depth + 1));
            meter.allow_boxes(effort.boxes)?;
            meter.allow_depth(effort.depth)?;
            evaluator.split(&patch, &mut children, space)?;
            for (quadrant, child) in children.iter_mut().enumerate() {
                if is_suspect(&mut evaluator.probe(Place::Child(&cell, quadrant), child, space))? {
                    pending.push((
                        cell.child(quadrant),
                        std::mem::replace(child, spare.pop().unwrap_or_default()),
                    ));
                }
            }
        }
        spare.push(patch);
    }
    Ok(Some(points))
}

/// Whether a corner is a singular point with a singular Hessian, which no subdivision would settle.
fn has_degenerate_corner(probe: &mut Probe, cell: &Cell, curve: &Curve, meter: &Meter) -> Outcome<bool> {
    for corner in 0..4 {
        let slope = |axis| Part::derivative(axis).at_corner(corner);
        if probe.corner_sign(corner)? == 0
            && probe.sign(slope(Axis::X))? == 0
            && probe.sign(slope(Axis::Y))? == 0
        {
            let point = cell.point([corner as u8 & 1, corner as u8 >> 1], 0);
            let from_corner = Rect(point.map(|lo| Span { hi: &lo + &Dyadic::ONE, lo }));
            let local = curve.poly.in_frame(&curve.frame.restricted(&from_corner), meter)?;
            let [m, n] = local.degrees();
            let c = |i: usize, j: usize| if i <= m && j <= n { local[(i, j)].clone() } else { 0.into() };
            return Ok(c(2, 0) * c(0, 2) * 4 == c(1, 1).pow(2));
        }
    }
    Ok(false)
}

//! Counts the zeros of f on the boundary of a rectangle.

use smallvec::SmallVec;

use super::margins::{ROUNDED_UP, after_roundings};
use super::{Curve, Evaluator, Patch, Place, Workspace};
use crate::budget::{Meter, Outcome};
use crate::number::{Rect, Side, exceeds};

/// The zeros on the boundary of a rectangle, all of them simple along their sides and sign changes
/// along the loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crossings {
    pub count: usize,
    pub at_a_corner: bool,
}

/// `None` if some zero is not of that kind.
pub(crate) fn crossings(
    curve: &Curve,
    rect: &Rect,
    patch: &mut Patch,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Option<Crossings>> {
    patch.clear();
    Evaluator::bernstein(curve, meter).load(Place::Rect(rect), patch, space);
    let [m, n] = curve.poly.degrees();
    // For each corner, the signs of f beside it on the sides that meet there, if f vanishes at it.
    let mut beside: [SmallVec<[bool; 2]>; 4] = Default::default();
    let mut count = 0;
    for side in Side::ALL {
        let coefficients = || match side {
            Side::South | Side::North => (0..=m)
                .map(|i| patch.coefficients.at(i, n * usize::from(side.is_high())))
                .collect(),
            Side::West | Side::East => patch
                .coefficients
                .row(m * usize::from(side.is_high()))
                .into(),
        };
        if !patch.is_blank()
            && let Some(roots) = count_roots(coefficients(), patch.error, 0)
        {
            count += roots;
            continue;
        }
        let span = rect.span(side.along());
        let Some(roots) = curve
            .poly
            .on_side(&curve.frame, rect, side, meter)?
            .simple_roots(span, meter)?
        else {
            return Ok(None);
        };
        for root in roots {
            match [&span.lo, &span.hi]
                .iter()
                .position(|end| root.is_exact() && root.span().lo == **end)
            {
                Some(end) => beside[side.corners()[end]].push(root.rising == (end == 0)),
                None => count += 1,
            }
        }
    }
    let at_corners = beside.iter().filter(|signs| !signs.is_empty());
    if at_corners.clone().any(|signs| signs[0] == signs[1]) {
        return Ok(None);
    }
    let corners = at_corners.count();
    Ok(Some(Crossings {
        count: count + corners,
        at_a_corner: corners > 0,
    }))
}

/// The number of roots, if Bernstein coefficients that are each off by at most `error` prove that
/// all are simple and none is at an end.
fn count_roots(mut coefficients: SmallVec<[f64; 32]>, error: f64, depth: usize) -> Option<usize> {
    /// Roots that are closer than this many halvings are left to exact isolation. Any value is sound.
    const MAX_DEPTH: usize = 20;
    let (n, margin) = (coefficients.len() - 1, ROUNDED_UP * error);
    let (first, last) = (coefficients[0], coefficients[n]);
    if !exceeds(first.abs(), margin) || !exceeds(last.abs(), margin) || depth > MAX_DEPTH {
        return None;
    }
    // Descartes' rule: with every sign certain, fewer than two changes are the exact count.
    let changes = coefficients
        .windows(2)
        .filter(|pair| (pair[0] > 0.0) != (pair[1] > 0.0))
        .count();
    if changes < 2 && coefficients.iter().all(|c| c.abs() > margin) {
        return Some(changes);
    }
    let magnitude = coefficients.iter().fold(error, |most, c| most.max(c.abs()));
    let mut left = SmallVec::with_capacity(n + 1);
    for top in (0..=n).rev() {
        left.push(coefficients[0]);
        (0..top).for_each(|k| coefficients[k] = 0.5 * (coefficients[k] + coefficients[k + 1]));
    }
    // Each of the n rounds of averaging rounds once.
    let error = ROUNDED_UP * error + after_roundings(n, magnitude);
    Some(count_roots(left, error, depth + 1)? + count_roots(coefficients, error, depth + 1)?)
}

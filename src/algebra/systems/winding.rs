//! Winding numbers of polynomial vector fields along rectangles.

use std::sync::Arc;

use crate::algebra::dense::Poly;
use crate::algebra::roots::AxisPoly;
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{Dyadic, Frame, Rect, Side, Span};

/// How often the vector `field`, which has no zero on the boundary of `rect`, turns along it. The
/// field is in the user's coordinates.
///
/// The boundary is cut into pieces on each of which one component has a strict sign. That puts the
/// vector in one of four half-planes, and neighbouring pieces are at most a quarter turn apart.
pub(crate) fn winding_number(
    field: [&Poly; 2],
    frame: &Frame,
    rect: &Rect,
    meter: &Meter,
) -> Outcome<i32> {
    let mut pieces = Vec::new();
    for side in Side::ALL {
        let first = pieces.len();
        let second = field[1].on_side(frame, rect, side, meter)?;
        signs_along(
            || field[0].on_side(frame, rect, side, meter),
            &second,
            rect.span(side.along()),
            &mut pieces,
            meter,
        )?;
        if !side.is_forward() {
            pieces[first..].reverse();
        }
    }
    if pieces.contains(&[0, 0]) {
        return Err(Stop::Broken(
            "a vector field vanishes on a loop that should avoid its zeros",
        ));
    }
    Ok(turns(&pieces))
}

/// Adds the pieces of one side: the roots of the `second` component, with the sign of the first, and
/// the stretches between them, with its own.
fn signs_along(
    first: impl FnOnce() -> Outcome<Arc<AxisPoly>>,
    second: &Arc<AxisPoly>,
    span: &Span,
    pieces: &mut Vec<[i8; 2]>,
    meter: &Meter,
) -> Outcome<()> {
    if second.poly.is_zero() {
        pieces.push([first()?.sign_at(&span.lo, meter)?, 0]);
        return Ok(());
    }
    let mut roots = second.distinct_roots(span, meter)?;
    if roots.is_empty() {
        pieces.push([0, second.sign_at(&span.lo, meter)?]);
        return Ok(());
    }
    let first = first()?;
    // Between the spans of two roots there is no root, and the end of an open span is none.
    let mut stretch = |from: &Dyadic, to: &Dyadic, root_sign: Option<i8>| {
        let sign = second.sign_at(&(from + to).halved(1), meter)?;
        pieces.extend((sign != 0).then_some([0, sign]));
        pieces.extend(root_sign.map(|sign| [sign, 0]));
        Ok(())
    };
    let mut from = span.lo.clone();
    for root in &mut roots {
        let sign = root.sign_of(&first, meter)?;
        stretch(&from, &root.span().lo, Some(sign))?;
        from = root.span().hi.clone();
    }
    stretch(&from, &span.hi, None)
}

/// The winding number of a vector along a closed chain of pieces, given for each pending the strict
/// signs of its components, of which at least one is not 0.
pub(crate) fn turns(signs: &[[i8; 2]]) -> i32 {
    let directions = signs.iter().map(|&[a, b]| {
        if a == 0 {
            2 - i32::from(b)
        } else {
            1 - i32::from(a)
        }
    });
    let steps = directions.clone().zip(directions.cycle().skip(1));
    steps.map(|(from, to)| (to - from + 5) % 4 - 1).sum::<i32>() / 4
}

//! Polynomials on horizontal and vertical lines, and winding numbers along rectangles.

use std::sync::Arc;

use crate::algebra::dense::{Poly, UPoly};
use crate::algebra::roots::{Framed, Ruler};
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{Axis, Dyadic, Frame, Integer, Rect, Side, Span, Table, bits, powers, words};

impl Poly {
    /// A positive multiple of the restriction to the line that runs `along` an axis, at the unit
    /// coordinate `level` of the other.
    pub fn on_line(
        &self,
        frame: &Frame,
        along: Axis,
        level: &Dyadic,
        meter: &Meter,
    ) -> Outcome<Arc<Framed>> {
        let (numerator, denominator) = Ruler::of(frame, along.other()).fraction(level);
        let [free, fixed] = [along, along.other()].map(|axis| self.degrees()[axis as usize]);
        let size = self.bits()
            + bits(&Integer::from(fixed + 1))
            + fixed * bits(&numerator).max(bits(&denominator));
        meter.allow_integers(free + 3 * fixed + 3, size)?;
        let (numerators, denominators) = (
            powers(&numerator, fixed, meter)?,
            powers(&denominator, fixed, meter)?,
        );
        let mut weights = Table::new(fixed + 1, size);
        for (k, (above, below)) in numerators.iter().zip(denominators.iter().rev()).enumerate() {
            meter.poll(words(above) * words(below))?;
            weights.add_integer(k, &(above * below), 0);
        }
        let mut sums = Table::new(free + 1, size);
        for (i, j, c) in self.terms() {
            meter.poll(sums.width() * words(c))?;
            let (kept, substituted) = if along == Axis::X { (i, j) } else { (j, i) };
            sums.add_multiple_from(kept, &weights, substituted, c);
        }
        Ok(Arc::new(Framed {
            poly: UPoly::new(sums.integers()),
            ruler: Ruler::of(frame, along),
        }))
    }

    /// [`Self::on_line`] for a side of `rect`.
    pub fn on_side(
        &self,
        frame: &Frame,
        rect: &Rect,
        side: Side,
        meter: &Meter,
    ) -> Outcome<Arc<Framed>> {
        self.on_line(frame, side.along(), rect.level(side), meter)
    }
}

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
    first: impl FnOnce() -> Outcome<Arc<Framed>>,
    second: &Arc<Framed>,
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

/// The winding number of a vector along a closed chain of pieces, given for each piece the strict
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

//! How the curve meets the boundary of the box.

use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::number::{Rect, Side};

/// The curve in its own box if it has only simple zeros on the sides and none at a corner, else in
/// the first grown box where that holds; and whether it has grown.
///
/// Each side moves out by 2^-6 of the box, then 2^-7 and so on, through all pairs of a horizontal and
/// a vertical margin. No algebraic condition holds for all pairs, so this ends.
pub(crate) fn transversal_box(
    mut curve: Curve,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<(Curve, bool)> {
    let mut margins = (0..).flat_map(|sum| (0..=sum).map(move |k| [6 + k, 6 + sum - k]));
    let (mut asked, mut patch) = (None, Patch::default());
    while crossings(&curve, &Rect::UNIT, &mut patch, space, meter)?
        .is_none_or(|found| found.at_a_corner)
    {
        let grown = asked
            .get_or_insert_with(|| curve.frame.rectangle())
            .grown(margins.next().expect("there is no last pair"));
        curve = Curve::new(curve.poly, &grown, curve.filtered);
    }
    Ok((curve, asked.is_some()))
}

/// Whether a singular point lies on the boundary of `rect`.
pub(crate) fn has_singular_boundary_point(
    curve: &Curve,
    rect: &Rect,
    meter: &Meter,
) -> Outcome<bool> {
    for side in Side::ALL {
        let line = curve.poly.on_side(&curve.frame, rect, side, meter)?;
        let mut common = line.poly.clone();
        for derivative in curve.gradient() {
            common = common.gcd(
                &derivative.on_side(&curve.frame, rect, side, meter)?.poly,
                meter,
            )?;
        }
        if line
            .with_poly(common)
            .has_root(rect.span(side.along()), meter)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

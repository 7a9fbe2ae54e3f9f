//! How the curve meets the boundary of the box.

use crate::algebra::sort_distinct;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Patch, Workspace, crossings};
use crate::number::{Rect, Side, Span};

/// The parts in their own box if they have only simple zeros on the sides, none at a corner and none in common, else in
/// the first grown box where that holds; and whether it has grown.
///
/// Each side moves out by 2^-6 of the box, then 2^-7 and so on, through all pairs of a horizontal and
/// a vertical margin. No algebraic condition holds for all pairs, so this ends.
pub(crate) fn transversal_box(
    mut parts: Vec<Curve>,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<(Vec<Curve>, bool)> {
    let mut margins = (0..).flat_map(|sum| (0..=sum).map(move |k| [6 + k, 6 + sum - k]));
    let mut asked = None;
    while !are_transversal(&parts, space, meter)? {
        let grown = asked
            .get_or_insert_with(|| parts[0].frame.rectangle())
            .grown(margins.next().expect("there is no last pair"));
        let filtered = parts[0].filtered;
        parts = Curve::all(
            parts.into_iter().map(|part| part.poly).collect(),
            &grown,
            filtered,
        );
    }
    Ok((parts, asked.is_some()))
}

fn are_transversal(parts: &[Curve], space: &mut Workspace, meter: &Meter) -> Outcome<bool> {
    if let [curve] = parts {
        let found = crossings(curve, &Rect::UNIT, &mut Patch::default(), space, meter)?;
        return Ok(found.is_some_and(|found| !found.at_a_corner));
    }
    for side in Side::ALL {
        let mut all = Vec::new();
        for part in parts {
            let line = part.poly.on_side(&part.frame, &Rect::UNIT, side, meter)?;
            match line.inner_roots(&Span::UNIT, meter)? {
                Some(roots) => all.extend(roots),
                None => return Ok(false),
            }
        }
        if !sort_distinct(&mut all, meter)? {
            return Ok(false);
        }
    }
    Ok(true)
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

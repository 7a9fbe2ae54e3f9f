//! Singular points among the candidates that the resultants of f_x and f_y give.

use super::{Location, Site};
use crate::bounds::critical_value_bits;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Workspace};
use crate::number::Rect;
use crate::poly::Candidates;

pub(super) fn locate(curve: &Curve, meter: &Meter) -> Outcome<Vec<Site>> {
    let [fx, fy] = curve.gradient();
    let mut candidates = Candidates::new(fx, fy, &curve.frame, meter)?;
    let common = curve.with_poly(candidates.common.clone());
    let avoids_common = |zone: &Rect| {
        let (mut patch, mut space) = (Patch::default(), Workspace::default());
        Evaluator::bernstein(&common, meter).probe(Place::Rect(zone), &mut patch, &mut space).excludes_curve()
    };
    let mut sites = Vec::new();
    for k in 0..candidates.points.len() {
        if !(candidates.points[k].value(curve.on_unit(meter)?, 32, meter)?.contains_zero()
            && candidates.is_solution(k, meter)?
            && value_vanishes(curve, &mut candidates, k, meter)?)
        {
            continue;
        }
        // f is constant on each component of gcd(f_x, f_y) = 0. If one held this point, f would
        // vanish on it twice over; so a small enough zone avoids them all.
        let mut halvings = 0;
        let mut zone = candidates.zone(k, 0, meter)?;
        while common.poly.degree() > 0 && !avoids_common(&zone)? {
            halvings += 1 + halvings / 8;
            zone = candidates.zone(k, halvings, meter)?;
        }
        let index = candidates.index(k, meter)?;
        sites.push(Site { location: Location::Algebraic(candidates.points[k].clone()), zone, index });
    }
    Ok(sites)
}

/// Whether f vanishes at candidate `k`, which is known to be a critical point of f.
pub(crate) fn value_vanishes(
    curve: &Curve,
    candidates: &mut Candidates,
    k: usize,
    meter: &Meter,
) -> Outcome<bool> {
    let (point, on_unit) = (&mut candidates.points[k], curve.on_unit(meter)?);
    let mut gap = point.liouville_bits(on_unit);
    if gap > Candidates::CHEAP_BITS {
        let common = candidates.common.in_frame(&curve.frame, meter)?;
        // Off the gcd the critical point is isolated, as the bound on critical values requires.
        if !point.value(&common, 256, meter)?.contains_zero() {
            gap = gap.min(critical_value_bits(&curve.poly, curve.gradient()));
        }
    }
    point.vanishes_by(on_unit, gap, meter)
}

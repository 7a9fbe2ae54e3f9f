//! Singular points among the candidates that the resultants of f_x and f_y give.

use super::{Location, SITE_COST, Site};
use crate::algebra::{AlgebraicPoint, Candidates, winding_number};
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Workspace};
use crate::number::{Axis, Rect};

pub(super) fn locate(curve: &Curve, meter: &Meter) -> Outcome<Vec<Site>> {
    let system = curve.critical_system(meter)?;
    let mut candidates = Candidates::new(system, meter)?;
    let mut found = Vec::new();
    for candidate in candidates.where_may_vanish(&curve.poly, meter)? {
        if let Some(mut point) = candidates.solution(candidate, meter)?
            && value_vanishes(curve, &mut point, meter)?
        {
            found.push((point, candidates.room(candidate, meter)?));
        }
    }
    let common = (system.common.degree() > 0).then(|| curve.with_poly(system.common.clone()));
    let meets_common = |zone: &Rect| {
        let Some(common) = &common else {
            return Ok(false);
        };
        let (mut patch, mut space) = (Patch::default(), Workspace::default());
        Ok(!Evaluator::bernstein(common, meter)
            .probe(Place::Rect(zone), &mut patch, &mut space)
            .excludes_curve()?)
    };
    let site = |index: usize| {
        let (mut point, room) = found[index].clone();
        // f is constant on each component of gcd(f_x, f_y) = 0. If one held this point, f would
        // vanish on it twice over; so a small enough zone avoids them all.
        let (mut zone, mut halvings) = (point.zone(&room, meter)?, 0);
        while meets_common(&zone)? {
            halvings += 1 + halvings / 8;
            zone = point.zone(&room.clone().halved(halvings), meter)?;
        }
        let index = winding_number(system.pair.each_ref(), &curve.frame, &zone, meter)?;
        let location = point
            .rational()
            .map_or(Location::Algebraic(point), Location::Rational);
        Ok(Site::of_critical_point(location, zone, index))
    };
    let sites = meter.map_by_work(found.len(), SITE_COST * curve.cell_work(), |range| {
        range.map(site).collect::<Outcome<Vec<_>>>()
    })?;
    Ok(sites.into_iter().flatten().collect())
}

/// Whether f vanishes at a point that is known to be a critical point of f.
///
/// There f_y vanishes. So f does exactly if gcd(f, f_y) does, or the two without their gcd do. So too with f_x.
pub(crate) fn value_vanishes(
    curve: &Curve,
    point: &mut AlgebraicPoint,
    meter: &Meter,
) -> Outcome<bool> {
    /// A value that shows at this precision costs no resultant.
    const FIRST_BITS: usize = 32;
    if let Some(unit) = point.rational() {
        return curve
            .poly
            .vanishes_at(&curve.frame.apply_to_rational(&unit), meter);
    } else if !point
        .value(curve.on_unit(meter)?, FIRST_BITS, meter)?
        .contains_zero()
    {
        return Ok(false);
    }
    let axis = curve.far_cheaper_axis().unwrap_or(Axis::X);
    let system = curve.turning_system(axis, meter)?;
    let on_common = if system.common.degree() == 0 {
        false
    } else if system.common.degrees()[axis.other() as usize] == 0 {
        point.0[axis as usize].is_root_of(&system.common.clone().into_univariate(), meter)?
    } else {
        point.vanishes(&system.common.in_frame(&curve.frame, meter)?, meter)?
    };
    Ok(on_common || system.is_solved_by(point, meter)?)
}

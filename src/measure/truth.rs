//! The true EV(f), EV(F), δ3 and δ4, over the real points of the closed box.

use super::distance::{DIGITS, lg_distance};
use super::normals::least_normal;
use crate::algebra::{Candidates, System};
use crate::bounds::auxiliary;
use crate::budget::{Budget, Meter, Outcome, Stop};
use crate::enclosure::{Curve, Workspace};
use crate::number::{Axis, Rect, lg};
use crate::singular::{
    Allowance, Effort, Factors, Location, Site, Wanted, has_singular_boundary_point, locate,
    search, value_vanishes,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Truth {
    /// -lg of the quantity.
    Bits(f64),
    /// It does not exist, for this reason.
    Absent(&'static str),
    Unproved(String),
}

impl Truth {
    /// From lg of the least of some positive numbers, which is infinite if there are none.
    fn of(least: Outcome<f64>, absent: &'static str) -> Self {
        match least {
            Ok(f64::INFINITY) => Self::Absent(absent),
            Ok(least) => Self::Bits(0.0 - least),
            Err(stop) => Self::Unproved(stop.to_string()),
        }
    }
}

/// For a square-free curve, in the order of this module's title. Each has the budget to itself.
pub(crate) fn true_values(curve: &Curve, budget: Budget) -> [Truth; 4] {
    const NO_VALUE: &str = "no critical point with a nonzero value";
    let meter = || Meter::new(budget);
    let of_auxiliary = |meter: &Meter| {
        least_critical_value(&curve.with_poly(auxiliary(&curve.poly, meter)?), meter)
    };
    let values = [
        least_critical_value(curve, &meter()),
        of_auxiliary(&meter()),
    ]
    .map(|least| Truth::of(least, NO_VALUE));
    let sites = singular_points(curve, &meter());
    let delta3 = meter();
    let delta3 = singular_places(curve, &delta3)
        .and_then(|mut places| least_separation(curve, &mut places, &delta3));
    let absent = if sites.as_ref().is_ok_and(Vec::is_empty) {
        "no singular point"
    } else {
        "no normal runs through a singular point"
    };
    let delta4 = sites.and_then(|sites| least_normal(curve, sites, delta3.clone()?, &meter()));
    let [own, aux] = values;
    [
        own,
        aux,
        Truth::of(delta3, "fewer than two singular points"),
        Truth::of(delta4, absent),
    ]
}

fn singular_points(curve: &Curve, meter: &Meter) -> Outcome<Vec<Site>> {
    if has_singular_boundary_point(curve, &Rect::UNIT, meter)? {
        return Err(Stop::Refused("a singular point lies on the boundary"));
    }
    locate(
        curve,
        Allowance::generous(curve),
        &mut Effort::default(),
        &mut Workspace::default(),
        meter,
    )
}

/// Where the singular points are, without what a mesh needs to know round them.
///
/// Lines parallel to an axis are split off. On one of them the singular points are the roots of the rest,
/// which costs far less than the resultants of the product.
fn singular_places(curve: &Curve, meter: &Meter) -> Outcome<Vec<Location>> {
    for axis in Axis::BOTH {
        let lines = &curve.turning_system(axis, meter)?.common;
        if !(1..curve.poly.degree()).contains(&lines.degree()) {
            continue;
        }
        let rest = curve.with_poly(curve.poly.cofactor(lines, meter)?);
        let crossings = System::new(lines, &rest.poly, &curve.frame, meter)?;
        let mut places = Vec::from_iter(
            Candidates::new(&crossings, meter)?
                .solutions(meter)?
                .into_iter()
                .map(Location::Algebraic),
        );
        // Those of the rest are new if they are seen to be off the lines. If not, or if refining one would
        // need the rest's polynomial, the whole curve decides.
        let (lines, mut are_apart) = (lines.in_frame(&curve.frame, meter)?, true);
        for mut place in singular_places(&rest, meter)? {
            let value =
                lines.value_within(64, |bits| place.enclosure(bits, &rest, meter), meter)?;
            are_apart &= !value.contains_zero() && !matches!(place, Location::Regular(_));
            places.push(place);
        }
        if are_apart {
            return Ok(places);
        }
    }
    Ok(singular_points(curve, meter)?
        .into_iter()
        .map(|site| site.location)
        .collect())
}

fn least_critical_value(curve: &Curve, meter: &Meter) -> Outcome<f64> {
    if curve.poly.degree() == 0 {
        return Ok(lg(&curve.poly[(0, 0)]));
    }
    let points = match numeric_critical_points(curve, meter)? {
        Some(points) => points,
        None => algebraic_critical_points(curve, meter)?,
    };
    let mut least = f64::INFINITY;
    for mut point in points {
        let mut bits = 32;
        let value = loop {
            let value = curve.on_unit(meter)?.value_within(
                bits,
                |precision| point.enclosure(precision, curve, meter),
                meter,
            )?;
            if value.width() < value.lo.abs().halved(DIGITS) {
                break value.lo;
            }
            bits *= 2;
        };
        least = least.min(lg(&value.numerator) - value.exponent as f64);
    }
    Ok(least - curve.poly.degree() as f64 * lg(&curve.frame.denominator))
}

/// Those in the box at which f is not 0; `None` if one is degenerate or too near the boundary to place.
fn numeric_critical_points(curve: &Curve, meter: &Meter) -> Outcome<Option<Vec<Location>>> {
    let Some(found) = search(
        curve,
        Wanted::All,
        Allowance::generous(curve),
        &mut Effort::default(),
        &mut Workspace::default(),
        meter,
    )?
    else {
        return Ok(None);
    };
    let (mut points, factors) = (Vec::new(), Factors::default());
    for point in found {
        let (mut location, finding) = point.settle(curve, &factors, meter)?;
        if !finding.is_on_curve() {
            let mut place = location.enclosure(24, curve, meter)?;
            if Rect::UNIT.meets(&place) && !Rect::UNIT.contains(&place) {
                place = location.enclosure(128, curve, meter)?;
            }
            match (Rect::UNIT.contains(&place), Rect::UNIT.meets(&place)) {
                (true, _) => points.push(location),
                (false, true) => return Ok(None),
                (false, false) => {}
            }
        }
    }
    Ok(Some(points))
}

/// A point for each nonzero critical value: f is constant along a curve of critical points.
fn algebraic_critical_points(curve: &Curve, meter: &Meter) -> Outcome<Vec<Location>> {
    let system = curve.critical_system(meter)?;
    let mut points = Vec::new();
    for mut point in Candidates::new(system, meter)?.solutions(meter)? {
        if !value_vanishes(curve, &mut point, meter)? {
            points.push(Location::Algebraic(point));
        }
    }
    for mut sample in system.samples_of_common(meter)? {
        if !sample.vanishes(curve.on_unit(meter)?, meter)? {
            points.push(Location::Algebraic(sample));
        }
    }
    Ok(points)
}

fn least_separation(curve: &Curve, mut places: &mut [Location], meter: &Meter) -> Outcome<f64> {
    let mut least = f64::INFINITY;
    while let Some(place) = places.split_off_first_mut() {
        for other in &mut *places {
            least = least.min(lg_distance(place, other, curve, meter)?);
        }
    }
    Ok(least)
}

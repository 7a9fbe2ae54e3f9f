//! The true EV(f), EV(F), δ3 and δ4, over the real points of the closed box.

use super::normals::nearest_normal;
use crate::bounds::auxiliary;
use crate::budget::{Budget, Meter, Outcome, Stop};
use crate::enclosure::{Curve, Workspace};
use crate::number::{Axis, Dyadic, Rational, Rect, lg, lg_rational};
use crate::poly::{Candidates, Poly, System};
use crate::singular::{
    Allowance, Effort, Factors, Location, Scope, Site, has_singular_boundary_point, locate, search,
    value_vanishes,
};

/// Every value is proved to a relative error of about 2^-`DIGITS`.
pub(super) const DIGITS: usize = 20;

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
    let of_auxiliary =
        |meter: &Meter| least_critical_value(&curve.with_poly(auxiliary(&curve.poly, meter)?), meter);
    let values = [least_critical_value(curve, &meter()), of_auxiliary(&meter())]
        .map(|least| Truth::of(least, NO_VALUE));
    let sites = singular_points(curve, &meter());
    let delta3 = sites.clone().and_then(|mut sites| least_separation(curve, &mut sites, &meter()));
    let absent = if sites.as_ref().is_ok_and(Vec::is_empty) {
        "no singular point"
    } else {
        "no normal runs through a singular point"
    };
    let delta4 = sites.and_then(|sites| least_normal(curve, sites, delta3.clone()?, &meter()));
    let [own, aux] = values;
    [own, aux, Truth::of(delta3, "fewer than two singular points"), Truth::of(delta4, absent)]
}

fn singular_points(curve: &Curve, meter: &Meter) -> Outcome<Vec<Site>> {
    if has_singular_boundary_point(curve, &Rect::UNIT, meter)? {
        return Err(Stop::Refused("a singular point lies on the boundary"));
    }
    locate(curve, Allowance::generous(curve), &mut Effort::default(), &mut Workspace::default(), meter)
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
        Scope::All,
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
        if let (mut location, false) = point.settle(curve, &factors, meter)? {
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

/// lg of the least and of the greatest distance between points of two rectangles, in the user's units.
pub(super) fn lg_distances(a: &Rect, b: &Rect, sides: &[Rational; 2]) -> [f64; 2] {
    let norm = |steps: [Dyadic; 2]| {
        let [x, y] = [0, 1].map(|k| steps[k].to_rational() * &sides[k]);
        lg_rational(&(&x * &x + &y * &y)) / 2.0
    };
    [norm([0, 1].map(|k| a.0[k].gap(&b.0[k]))), norm(a.hull(b).0.map(|span| span.width()))]
}

/// For two points that differ.
fn lg_distance(a: &mut Location, b: &mut Location, curve: &Curve, meter: &Meter) -> Outcome<f64> {
    let (sides, mut bits) = (curve.frame.rectangle().sides(), 40);
    loop {
        meter.poll(100 * bits)?;
        let [lo, hi] =
            lg_distances(&a.enclosure(bits, curve, meter)?, &b.enclosure(bits, curve, meter)?, &sides);
        if hi - lo < 0.5f64.powi(DIGITS as i32) {
            return Ok((lo + hi) / 2.0);
        }
        bits *= 2;
    }
}

fn least_separation(curve: &Curve, mut sites: &mut [Site], meter: &Meter) -> Outcome<f64> {
    let mut least = f64::INFINITY;
    while let Some(site) = sites.split_off_first_mut() {
        for other in &mut *sites {
            least = least.min(lg_distance(&mut site.location, &mut other.location, curve, meter)?);
        }
    }
    Ok(least)
}

/// A multiple of (r - p) × ∇f(r), and the factor. It vanishes where the normal at r runs through p.
pub(super) fn cross_with_gradient(
    curve: &Curve,
    p: &[Rational; 2],
    meter: &Meter,
) -> Outcome<(Poly, crate::number::Integer)> {
    use crate::number::denominator;
    let [fx, fy] = curve.gradient();
    let first = Poly::line(Axis::X, &p[0]).times(fy, meter)?;
    let second = Poly::line(Axis::Y, &p[1]).times(fx, meter)?;
    let cross = Poly::constant(0).plus(denominator(&p[1]), &first).plus(&-denominator(&p[0]), &second);
    Ok((cross, denominator(&p[0]) * denominator(&p[1])))
}

/// Another singular point counts as such an r, so δ4 is at most δ3, whose logarithm is `least`.
fn least_normal(curve: &Curve, sites: Vec<Site>, mut least: f64, meter: &Meter) -> Outcome<f64> {
    for Site { mut location, .. } in sites {
        let Some(unit) = location.rational() else {
            least = nearest_normal(curve, &mut location, least, meter)?;
            continue;
        };
        let (cross, _) = cross_with_gradient(curve, &curve.frame.apply_to_rational(&unit), meter)?;
        let system = System::new(&curve.poly, &cross, &curve.frame, meter)?;
        // The common components are circles round the point, on which any sample will do.
        for mut point in Candidates::new(&system, meter)?
            .solutions(meter)?
            .into_iter()
            .chain(system.samples_of_common(meter)?)
        {
            let mut agrees = |axis: Axis| point.vanishes(&Poly::line(axis, &unit[axis as usize]), meter);
            if !(agrees(Axis::X)? && agrees(Axis::Y)?) {
                least = least.min(lg_distance(&mut location, &mut Location::Algebraic(point), curve, meter)?);
            }
        }
    }
    Ok(least)
}

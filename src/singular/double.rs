//! Singular points from one resultant, for a curve in general position whose singular points are double points.
//!
//! Let f have a constant leading coefficient in y, and let R = Res_y(f, f_y). The x of a singular point is a multiple
//! root α of R. Suppose that f(α, y) and f_y(α, y) have a gcd of degree 1, which one prime can prove. Then they have one
//! common root β. It is real, being its own conjugate. Near it the curve is (y - a(x))² = D(x), and D vanishes at α to the
//! same order as R. That is 2 or more, so (α, β) is singular, and it is the only singular point on its vertical.
//!
//! Nodes, cusps and tangencies of two branches are all of this kind. Nothing is computed to more digits than it takes to
//! tell β from the other roots of f_y.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Location, Site};
use crate::algebra::{AxisMap, AxisPoly, Poly, Root, UPoly, sort_distinct};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Integer, Rect, Span, sign};

/// The other roots of R are looked for within 2^-this of a point. A block of cells round a cusp is seldom wider.
/// Measured on `frontier` with `auto`.
const WINDOW_BITS: usize = 7;
/// The first look at a vertical has errors of 2^-this. It nearly always suffices, and any value is sound.
const FIRST_BITS: usize = 64;

/// The singular point above a multiple root of R.
#[derive(Clone)]
pub(crate) struct DoublePoint {
    x: Root,
    y: Span,
    /// The look that gave `y` had errors of 2^-this.
    bits: usize,
}

/// All singular points in the box, of which none is on its boundary. `None` if the argument above does not apply.
pub(super) fn locate(curve: &Curve, meter: &Meter) -> Outcome<Option<Vec<Site>>> {
    let f = &curve.poly;
    // With a lower degree in y, the derivative could stand in for the resultant. With a far higher one than in x,
    // the other resultants cost less than this.
    if !f.has_constant_leader(Axis::Y)
        || f.degrees()[1] < 2
        || curve.far_cheaper_axis() == Some(Axis::Y)
    {
        return Ok(None);
    }
    let roots = curve
        .turning_system(Axis::X, meter)?
        .projection(Axis::X, meter)?
        .multiple_roots(meter)?;
    let mut factors: Vec<&Arc<AxisPoly>> = roots.iter().map(Root::poly).collect();
    factors.dedup_by(|a, b| Arc::ptr_eq(a, b));
    let factors: Vec<&UPoly> = factors.into_iter().map(|factor| &factor.poly).collect();
    if !roots.is_empty() && !f.has_at_most_a_double_root_above(&factors, meter)? {
        return Ok(None);
    }
    let sites = meter.map_each(roots, curve.resultant_work() / f.degree(), |x| {
        site_above(x, curve, meter)
    })?;
    Ok(Some(sites.into_iter().flatten().collect()))
}

/// `None` if the point is outside the box.
fn site_above(x: Root, curve: &Curve, meter: &Meter) -> Outcome<Option<Site>> {
    let mut point = DoublePoint {
        x,
        y: Span::UNIT,
        bits: FIRST_BITS / 2,
    };
    let simple_roots = point.look_closer(curve, meter)?;
    let mut x = point.x.clone();
    let mut location = Location::Double(Box::new(point));
    if !location.is_inside(&Rect::UNIT, curve, meter)? {
        return Ok(None);
    }
    // Between α and the next root of R, the curve consists of graphs over x. Each runs into a simple root of f(α, y), or
    // into the singular point.
    let strip = strip_round(&mut x, curve, meter)?;
    let mut branches = 0;
    for side in [&strip.lo, &strip.hi] {
        let roots = curve
            .poly
            .on_line(&curve.frame, Axis::Y, side, meter)?
            .all_simple_roots(meter)?;
        match roots.and_then(|roots| roots.len().checked_sub(simple_roots)) {
            Some(count @ (0 | 2)) => branches += count,
            _ => return Err(Stop::Broken("the branches of a double point do not add up")),
        }
    }
    // A closed loop in the strip would turn back at two different x, and so there is none.
    Ok(Some(Site {
        location,
        zone: Rect([strip, Span::UNIT]),
        branches,
    }))
}

/// A closed span in the box that holds no root of R but `x`, whose own span is short.
fn strip_round(x: &mut Root, curve: &Curve, meter: &Meter) -> Outcome<Span> {
    let window =
        Span::around(&x.span().middle(), &Dyadic::new(1, WINDOW_BITS)).rounded_out(WINDOW_BITS + 2);
    let mut strip = window.clipped(&Span::UNIT);
    let projection = curve
        .turning_system(Axis::X, meter)?
        .projection(Axis::X, meter)?;
    for mut other in projection.roots_within(std::slice::from_ref(&strip), meter)? {
        let order = other.compare_with(x, meter)?;
        while order.is_ne() && other.span().meets(x.span()) {
            other.step(meter)?;
            x.step(meter)?;
        }
        // The strip ends within an eighth of the gap from the other root.
        let eighth = other.span().gap(x.span()).halved(3);
        let (lo, hi) = (&other.span().lo, &other.span().hi);
        match order {
            Ordering::Less => {
                strip.lo = Span {
                    lo: hi.clone(),
                    hi: hi + &eighth,
                }
                .simplest()
                .max(strip.lo)
            }
            Ordering::Greater => {
                strip.hi = Span {
                    lo: lo - &eighth,
                    hi: lo.clone(),
                }
                .simplest()
                .min(strip.hi)
            }
            Ordering::Equal => {}
        }
    }
    Ok(strip)
}

impl DoublePoint {
    /// A rectangle that holds the point and is at most 2^-`bits` wide.
    pub(super) fn enclosure(&mut self, bits: usize, curve: &Curve, meter: &Meter) -> Outcome<Rect> {
        self.x.refine(bits, meter)?;
        while self.y.width() > Dyadic::new(1, bits) {
            self.look_closer(curve, meter)?;
        }
        Ok(Rect([self.x.span().clone(), self.y.clone()]))
    }

    /// Finds β with twice the digits, or more if need be. Returns the number of simple real roots of f(α, y).
    fn look_closer(&mut self, curve: &Curve, meter: &Meter) -> Outcome<usize> {
        loop {
            self.bits *= 2;
            if let Some((y, simple_roots)) =
                Vertical::near(&mut self.x, self.bits, curve, meter)?.double_root(meter)?
            {
                self.y = y;
                return Ok(simple_roots);
            }
        }
    }
}

/// Bounds on f, f_y and f_yy along the line x = α, from a dyadic line near it. They hold at all roots of f_y(α, y).
struct Vertical {
    /// For each of the three, a positive multiple of a lower bound and of an upper bound.
    bounds: [[Arc<AxisPoly>; 2]; 3],
    bits: usize,
}

impl Vertical {
    /// The bounds are 2^-`bits` from the values on the dyadic line.
    fn near(x: &mut Root, bits: usize, curve: &Curve, meter: &Meter) -> Outcome<Self> {
        let (f, by_y, frame) = (&curve.poly, &curve.gradient()[1], &curve.frame);
        let map = AxisMap::of(frame, Axis::X);
        let lg_length = map.length(&Dyadic::ONE, 8).magnitude().max(0) as usize + 1;
        let lg_x = [Dyadic::ZERO, Dyadic::ONE]
            .map(|end| map.point(&end, 8).magnitude().max(0) as usize + 1);
        let mut lg_reach = lg_x[0].max(lg_x[1]);
        let level = loop {
            // Where |x| and |y| are below 2^`lg_reach`, this bounds the derivative by x of each of the three.
            let lg_slope =
                f.slope_bits() + 2 * (f.degree().ilog2() as usize + 1) + f.degree() * lg_reach;
            let places = bits + lg_slope + lg_length + 1;
            meter.allow_integers(f.coefficients().len(), f.degree() * places)?;
            x.refine(places, meter)?;
            let level = Dyadic::new(x.span().lo.floor_at(places), places).reduced();
            // At α the coefficients differ by less than 1, which at most doubles the bound on the roots.
            let lg_y = by_y
                .on_line(frame, Axis::Y, &level, meter)?
                .poly
                .root_bits()
                + 1;
            if lg_y <= lg_reach {
                break level;
            }
            lg_reach = lg_y;
        };
        let (_, denominator) = map.fraction(&level);
        let between = |p: &Poly| -> Outcome<[Arc<AxisPoly>; 2]> {
            // The restriction comes multiplied by this.
            let unit = denominator.pow(p.degrees()[0]);
            let line = p.on_line(frame, Axis::Y, &level, meter)?;
            Ok([-1, 1].map(|side: i8| {
                let mut coefficients: Vec<Integer> =
                    line.poly.0.iter().map(|c| c << bits).collect();
                coefficients[0] += &unit * side;
                Arc::new(line.with_poly(UPoly(coefficients)))
            }))
        };
        let bounds = [
            between(f)?,
            between(by_y)?,
            between(&by_y.derivative(Axis::Y))?,
        ];
        Ok(Self { bounds, bits })
    }

    /// The sign of the derivative of this `order` by y, if it is seen to have one on all of `span`.
    fn sign(&self, order: usize, span: &Span, meter: &Meter) -> Outcome<Option<i8>> {
        for (bound, sign) in self.bounds[order].iter().zip([1, -1]) {
            if bound.model(span, meter)?.strict_sign() == Some(sign) {
                return Ok(Some(sign));
            }
        }
        Ok(None)
    }

    /// A span that holds β, and the number of simple real roots of f(α, y). `None` if that takes more digits.
    fn double_root(&self, meter: &Meter) -> Outcome<Option<(Span, usize)>> {
        let [lower, upper] = self.bounds[1]
            .each_ref()
            .map(|bound| bound.all_simple_roots(meter));
        let (Some(mut ends), Some(more)) = (lower?, upper?) else {
            return Ok(None);
        };
        ends.extend(more);
        ends.iter_mut()
            .try_for_each(|end| end.refine(self.bits, meter))?;
        sort_distinct(&mut ends, meter)?;
        // The bounds on f_y differ in sign from the first of these roots to the second, from the third to the fourth, and
        // so on. Elsewhere f is monotone. So its signs there, and at infinity, count its simple roots.
        let f = &self.bounds[0][0].poly;
        let at_infinity = sign(f.leading());
        let mut signs = vec![if f.degree().is_multiple_of(2) {
            at_infinity
        } else {
            -at_infinity
        }];
        let mut found = None;
        for pair in ends.chunks(2) {
            let span = pair[0].span().hull(pair[1].span());
            // Where f may vanish and is convex, β is its only root, and it has the sign of f_yy beside that.
            match self.sign(0, &span, meter)? {
                Some(sign) => signs.push(sign),
                None => match self.sign(2, &span, meter)? {
                    Some(sign) if found.replace(span).is_none() => signs.push(sign),
                    _ => return Ok(None),
                },
            }
        }
        signs.push(at_infinity);
        let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let span = found.ok_or(Stop::Broken(
            "a multiple root of the resultant has no point above it",
        ))?;
        Ok(Some((span, changes)))
    }
}

//! The common real zeros of two polynomials in a box, from the roots of their resultants.
//!
//! Points and rectangles here are in the unit coordinates of the box, as are the polynomials that
//! are evaluated at them.

use super::basis::Bernstein;
use super::{Poly, Powers, Root, UPoly};
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{Axis, Dyadic, Frame, Rational, Rect, Side, Span, bits, ratio};

/// A point of the unit square with algebraic coordinates.
#[derive(Clone, Debug)]
pub(crate) struct AlgebraicPoint(pub [Root; 2]);

impl AlgebraicPoint {
    /// A rectangle that holds the point and is at most 2^-`bits` wide.
    pub fn enclosure(&mut self, bits: usize, meter: &Meter) -> Outcome<Rect> {
        self.0.iter_mut().try_for_each(|root| root.refine(bits, meter))?;
        Ok(Rect(self.0.each_ref().map(Root::span)))
    }

    /// The coordinates, if both are known to be rational.
    pub fn rational(&self) -> Option<[Rational; 2]> {
        let value = |root: &Root| match &root.poly().0[..] {
            [constant, slope] => Some(ratio(-constant, slope.clone())),
            _ => None,
        };
        Some([value(&self.0[0])?, value(&self.0[1])?])
    }

    /// An interval of radius 2^-`bits` that holds the value of `p`.
    pub fn value(&mut self, p: &Poly, bits: usize, meter: &Meter) -> Outcome<Span> {
        p.value_within(bits, |precision| self.enclosure(precision, meter), meter)
    }

    /// Liouville's inequality: `p` is zero here, or at least 2^-b in absolute value.
    pub fn liouville_bits(&self, p: &Poly) -> usize {
        let [a, b] = self.0.each_ref().map(|root| root.poly().degree());
        let [x_bits, y_bits] = self.0.each_ref().map(|root| bits(&root.poly().norm()));
        let [m, n] = p.degrees();
        a * b * bits(&p.norm()) + m * b * x_bits + n * a * y_bits
    }

    /// Whether `p` vanishes here, given that a nonzero value is at least 2^-`gap_bits`.
    pub fn vanishes_by(&mut self, p: &Poly, gap_bits: usize, meter: &Meter) -> Outcome<bool> {
        let mut bits = 32;
        loop {
            let last = 4 * bits > gap_bits;
            let value = self.value(p, if last { gap_bits + 2 } else { bits }, meter)?;
            if !value.contains_zero() {
                return Ok(false);
            } else if last {
                return Ok(true);
            }
            bits *= 8;
        }
    }

    pub fn vanishes(&mut self, p: &Poly, meter: &Meter) -> Outcome<bool> {
        self.vanishes_by(p, self.liouville_bits(p), meter)
    }
}

/// Points among which are all common zeros in the box of two polynomials, their gcd aside.
pub(crate) struct Candidates {
    /// The gcd, in the user's coordinates.
    pub common: Poly,
    /// The two polynomials without the gcd, in unit coordinates.
    pub system: [Poly; 2],
    pub points: Vec<AlgebraicPoint>,
}

impl Candidates {
    /// For `a` and `b`, not both zero, in the user's coordinates.
    pub fn new(a: &Poly, b: &Poly, frame: &Frame, meter: &Meter) -> Outcome<Self> {
        const SIEVE_BITS: usize = 24;
        let common = a.gcd(b, meter)?;
        let (a, b) = (a.cofactor(&common, meter)?, b.cofactor(&common, meter)?);
        let system = [a.in_frame(frame, meter)?, b.in_frame(frame, meter)?];
        let xs = a.project(&b, Axis::X, meter)?.roots_in_frame(frame, Axis::X, meter)?;
        let mut ys = Vec::new();
        if !xs.is_empty() {
            ys = a.project(&b, Axis::Y, meter)?.roots_in_frame(frame, Axis::Y, meter)?;
        }
        let precision = SIEVE_BITS + 2 + system[0].slope_bits().max(system[1].slope_bits());
        let mut grid = [xs, ys];
        for roots in &mut grid {
            separate(roots, meter)?;
            for root in roots {
                root.simplify(meter)?;
                root.refine(precision, meter)?;
            }
        }
        let mut points = Vec::new();
        for (x, y) in grid[0].iter().flat_map(|x| grid[1].iter().map(move |y| (x, y))) {
            let mut point = AlgebraicPoint([x.clone(), y.clone()]);
            let mut small = |p| Ok(point.value(p, SIEVE_BITS, meter)?.contains_zero());
            if small(&system[0])? && small(&system[1])? {
                points.push(point);
            }
        }
        Ok(Self { common, system, points })
    }

    /// A square with the candidate `index` near its middle and no other one in it, shrunk
    /// `halvings` times and cut to the unit square.
    pub fn zone(&mut self, index: usize, halvings: usize, meter: &Meter) -> Outcome<Rect> {
        let own = self.points[index].enclosure(0, meter)?;
        let others = self.points.iter().enumerate().filter(|(k, _)| *k != index);
        let distances = others.map(|(_, p)| own.0[0].gap(&p.0[0].span()).max(own.0[1].gap(&p.0[1].span())));
        let room = distances.fold(Dyadic::ONE, Dyadic::min).halved(halvings);
        let place = room.leading_place() + 4;
        let centre = self.points[index]
            .enclosure(place, meter)?
            .centre()
            .map(|c| Dyadic::new(c.round_at(place), place));
        Ok(Rect::around(&centre, &Dyadic::new(room.floor_at(place) - 2, place)).clipped(&Rect::UNIT))
    }

    /// The winding number of the system round a candidate; 0 for one on the box's boundary.
    /// If it is not 0, the candidate is a common zero.
    pub fn index(&mut self, index: usize, meter: &Meter) -> Outcome<i32> {
        if self.points[index].0.iter().any(|root| root.is_exact() && !Span::UNIT.surrounds(&root.span())) {
            return Ok(0);
        }
        let zone = self.zone(index, 0, meter)?;
        winding_number(self.system.each_ref(), &zone, meter)
    }

    /// Whether a candidate is a common zero.
    pub fn is_solution(&mut self, index: usize, meter: &Meter) -> Outcome<bool> {
        if self.points[index].liouville_bits(&self.system[0]) > Self::CHEAP_BITS
            && self.index(index, meter)? != 0
        {
            return Ok(true);
        }
        let point = &mut self.points[index];
        Ok(point.vanishes(&self.system[0], meter)? && point.vanishes(&self.system[1], meter)?)
    }

    /// The common zeros, their gcd aside.
    pub fn solutions(&mut self, meter: &Meter) -> Outcome<Vec<AlgebraicPoint>> {
        let mut found = Vec::new();
        for index in 0..self.points.len() {
            if self.is_solution(index, meter)? {
                found.push(self.points[index].clone());
            }
        }
        Ok(found)
    }

    /// At least one point on each connected component, in the box, of the zeros of the gcd. A
    /// component either reaches a side or has a leftmost point.
    pub fn samples_of_common(&self, frame: &Frame, meter: &Meter) -> Outcome<Vec<AlgebraicPoint>> {
        let mut found = Vec::new();
        if self.common.degree() > 0 {
            let (curve, rectangle) = (self.common.square_free(meter)?, frame.rectangle());
            let sides =
                rectangle.bounds().iter().enumerate().map(|(k, bound)| Poly::line(Axis::BOTH[k / 2], bound));
            for other in sides.chain([curve.derivative(Axis::Y)]) {
                found.extend(Self::new(&curve, &other, frame, meter)?.solutions(meter)?);
            }
        }
        Ok(found)
    }

    /// Below this precision an evaluation costs less than a winding number.
    pub const CHEAP_BITS: usize = 2000;
}

impl UPoly {
    /// The distinct roots of a nonzero polynomial in the user's variable `axis` that lie in the
    /// box, in unit coordinates and in no order.
    pub fn roots_in_frame(&self, frame: &Frame, axis: Axis, meter: &Meter) -> Outcome<Vec<Root>> {
        let mut roots = Vec::new();
        for factor in self.square_free_factors(meter)? {
            let on_unit = Poly::from_univariate(factor, axis).in_frame(frame, meter)?.primitive();
            roots.extend(on_unit.into_univariate().isolate(meter)?);
        }
        Ok(roots)
    }
}

/// Sorts distinct roots, and refines them until each span is small beside the gaps.
fn separate(roots: &mut [Root], meter: &Meter) -> Outcome<()> {
    loop {
        roots.sort_by(|a, b| a.lo().cmp(b.lo()));
        let mut settled = true;
        for k in 1..roots.len() {
            let room = roots[k - 1].span().gap(&roots[k].span()).halved(4);
            for root in roots[k - 1..=k].iter_mut().filter(|root| root.span().width() > room) {
                root.step(meter)?;
                settled = false;
            }
        }
        if settled {
            return Ok(());
        }
    }
}

impl Poly {
    /// An interval of radius 2^-`bits` that holds the value at a point of the unit square, given
    /// rectangles round the point that are as small as asked for.
    pub fn value_within(
        &self,
        bits: usize,
        enclose: impl FnOnce(usize) -> Outcome<Rect>,
        meter: &Meter,
    ) -> Outcome<Span> {
        let precision = bits + self.slope_bits() + 2;
        let near =
            enclose(precision)?.0.map(|span| Dyadic::new(span.lo.floor_at(precision), precision).reduced());
        let value = self.fixed_point(
            &Powers::new(&near, self.degrees()[0], self.slope_bits(), precision, meter)?,
            meter,
        )?;
        Ok(Span::around(&Dyadic::new(value, precision), &Dyadic::new(1, bits)))
    }

    /// A positive multiple of the restriction to a side of `rect`, by rising coordinate on [0, 1].
    pub fn on_side(&self, frame: &Frame, rect: &Rect, side: Side, meter: &Meter) -> Outcome<UPoly> {
        let mut segment = rect.clone();
        segment.0[side.along().other() as usize] = Span::around(rect.level(side), &Dyadic::ZERO);
        Ok(self.in_frame(&frame.restricted(&segment), meter)?.into_univariate())
    }
}

/// How often the vector `field`, which has no zero on the boundary of `rect`, turns along it.
///
/// The boundary is cut into pieces on each of which one component has a strict sign. That puts the
/// vector in one of four half-planes, and neighbouring pieces are at most a quarter turn apart.
pub(crate) fn winding_number(field: [&Poly; 2], rect: &Rect, meter: &Meter) -> Outcome<i32> {
    let mut directions = Vec::new();
    for side in Side::ALL {
        let on_side =
            |k: usize| Bernstein::of(&field[k].on_side(&Frame::IDENTITY, rect, side, meter)?, meter);
        let (mut pending, first) = (vec![[on_side(0)?, on_side(1)?]], directions.len());
        while let Some([a, b]) = pending.pop() {
            match (a.strict_sign(), b.strict_sign()) {
                (0, 0) if (0..2).any(|end| a.vanishes_at_ends()[end] && b.vanishes_at_ends()[end]) => {
                    return Err(Stop::Broken(
                        "a vector field vanishes on a loop that should avoid its zeros",
                    ));
                }
                (0, 0) => {
                    let ([a0, a1], [b0, b1]) = (a.halves(meter)?, b.halves(meter)?);
                    pending.extend([[a1, b1], [a0, b0]]);
                }
                signs => directions.push(signs.into()),
            }
        }
        if !side.is_forward() {
            directions[first..].reverse();
        }
    }
    Ok(turns(&directions))
}

/// The winding number of a vector along a closed chain of pieces, given for each piece the strict
/// signs of its components, of which at least one is not 0.
pub(crate) fn turns(signs: &[[i8; 2]]) -> i32 {
    let directions = signs.iter().map(|&[a, b]| if a == 0 { 2 - i32::from(b) } else { 1 - i32::from(a) });
    let steps = directions.clone().zip(directions.cycle().skip(1));
    steps.map(|(from, to)| (to - from + 5) % 4 - 1).sum::<i32>() / 4
}

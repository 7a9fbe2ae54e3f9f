//! The roots of f on horizontal and vertical segments.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Point, Rect, Side, Span, words};
use crate::poly::{Poly, Root, UPoly};

/// A segment whose length is a power of two, so that dyadic points have dyadic parameters on it.
struct Line {
    along: Axis,
    level: Dyadic,
    start: Dyadic,
    /// The length is 2^-`shortness`.
    shortness: usize,
}

impl Line {
    fn parameter(&self, coordinate: &Dyadic) -> Dyadic {
        (coordinate - &self.start).doubled(self.shortness)
    }

    fn coordinate(&self, parameter: Dyadic) -> Dyadic {
        &self.start + &parameter.halved(self.shortness)
    }

    fn span(&self, root: &Root) -> Span {
        let Span { lo, hi } = root.span();
        Span { lo: self.coordinate(lo), hi: self.coordinate(hi) }
    }

    /// `p` on a `span` of the line, which need not be the segment's own.
    fn restrict_to(&self, span: Span, p: &Poly, curve: &Curve, meter: &Meter) -> Outcome<UPoly> {
        let mut rect = Rect::at(&[self.level.clone(), self.level.clone()]);
        rect.0[self.along as usize] = span;
        p.on_side(&curve.frame, &rect, Side::facing(self.along.other(), false), meter)
    }

    fn restrict(&self, p: &Poly, curve: &Curve, meter: &Meter) -> Outcome<UPoly> {
        self.restrict_to(Span { lo: self.start.clone(), hi: self.coordinate(Dyadic::ONE) }, p, curve, meter)
    }
}

/// All roots found so far, numbered as the graph's vertices will be.
pub(super) struct Crossings<'a> {
    curve: &'a Curve,
    meter: &'a Meter,
    all: Vec<(Root, Rc<Line>)>,
    bits: usize,
}

impl<'a> Crossings<'a> {
    pub fn new(curve: &'a Curve, meter: &'a Meter) -> Self {
        Self { curve, meter, all: Vec::new(), bits: 0 }
    }

    /// About the memory held.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// Adds the roots on a segment, by rising coordinate. `None` if one is at an end, or if one on
    /// the segment or a little beyond it is multiple.
    pub fn on_segment(&mut self, along: Axis, level: &Dyadic, span: &Span) -> Outcome<Option<Vec<u32>>> {
        let place = span.width().leading_place();
        let shortness = if span.width() == Dyadic::new(1, place) { place } else { place - 1 };
        let line = Rc::new(Line { along, level: level.clone(), start: span.lo.clone(), shortness });
        let restricted = line.restrict(&self.curve.poly, self.curve, self.meter)?;
        let size = 64 * restricted.0.iter().map(|c| words(c) + 4).sum::<usize>();
        let Some(roots) = restricted.simple_roots(self.meter)? else { return Ok(None) };
        let (end, first) = (line.parameter(&span.hi), self.all.len());
        for mut root in roots {
            match root.compare(&end, self.meter)? {
                Ordering::Less if root.compare(&Dyadic::ZERO, self.meter)?.is_gt() => {
                    self.all.push((root, line.clone()))
                }
                Ordering::Greater => break,
                _ => {
                    self.all.truncate(first);
                    return Ok(None);
                }
            }
        }
        self.bits += size.min(size * (self.all.len() - first)) + 8 * 256 * (self.all.len() - first);
        Ok(Some((first as u32..self.all.len() as u32).collect()))
    }

    /// How many of the roots on one side lie below a coordinate that is not itself a root.
    pub fn count_below(&mut self, roots: &[u32], coordinate: &Dyadic) -> Outcome<usize> {
        for (count, &index) in roots.iter().enumerate() {
            let (root, line) = &mut self.all[index as usize];
            if root.compare(&line.parameter(coordinate), self.meter)?.is_gt() {
                return Ok(count);
            }
        }
        Ok(roots.len())
    }

    /// Whether the curve rises through a root: whether f_x·f_y < 0 there. `across` is the sign of
    /// the derivative across the root's line, or 0 if that is only known not to vanish.
    pub fn has_positive_slope(&mut self, index: u32, mut across: i8) -> Outcome<bool> {
        let (root, line) = &mut self.all[index as usize];
        if across == 0 {
            let derivative = &self.curve.gradient()[line.along.other() as usize];
            across = root.sign_of(&line.restrict(derivative, self.curve, self.meter)?, self.meter)?;
        }
        Ok(root.rising != (across > 0))
    }

    /// Compares the coordinates of two roots on parallel lines.
    pub fn compare(&mut self, a: u32, b: u32) -> Outcome<Ordering> {
        const ROUNDS_BEFORE_GCD: usize = 10;
        let [(a, a_line), (b, b_line)] =
            self.all.get_disjoint_mut([a as usize, b as usize]).expect("two roots");
        for round in 0.. {
            let (a_span, b_span) = (a_line.span(a), b_line.span(b));
            if b.is_exact() {
                return a.compare(&a_line.parameter(&b_span.lo), self.meter);
            } else if a.is_exact() {
                return Ok(b.compare(&b_line.parameter(&a_span.lo), self.meter)?.reverse());
            } else if a_span.hi <= b_span.lo || b_span.hi <= a_span.lo {
                return Ok(a_span.lo.cmp(&b_span.lo));
            }
            if round == ROUNDS_BEFORE_GCD {
                // Each open span holds one root of f on its line, so a common root in both is it.
                let both = a_span.clipped(&b_span);
                let [on_a, on_b] = [&*a_line, &*b_line]
                    .map(|line| line.restrict_to(both.clone(), &self.curve.poly, self.curve, self.meter));
                let common = on_a?.gcd(&on_b?, self.meter)?.isolate(self.meter)?;
                if common.iter().any(|root| !root.is_exact() || Span::UNIT.surrounds(&root.span())) {
                    return Ok(Ordering::Equal);
                }
            }
            if a_span.width() > b_span.width() { a.step(self.meter)? } else { b.step(self.meter)? }
        }
        unreachable!("distinct roots come apart")
    }

    /// A point for each root. The spans on a line are disjoint and hold no cut, so the order along
    /// every side is the true one.
    pub fn points(&self) -> Vec<Point> {
        let place = |(root, line): &(Root, Rc<Line>)| {
            let (along, level) = (line.span(root).middle().reduced(), line.level.clone());
            if line.along == Axis::X { [along, level] } else { [level, along] }
        };
        self.all.iter().map(place).collect()
    }
}

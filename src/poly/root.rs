//! Real roots in [0, 1]: isolation by Descartes' rule, and quadratic refinement.
//!
//! A [`Root`]'s span always contains it, and only ever shrinks.

use std::cmp::Ordering;
use std::sync::Arc;

use super::UPoly;
use super::basis::Bernstein;
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Integer, Span, abs, bits, guess_fraction};

/// A simple root: `lo` itself if `exact`, else the only one between `lo` and the next numerator.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    poly: Arc<UPoly>,
    lo: Dyadic,
    exact: bool,
    /// Whether the polynomial goes from negative to positive here.
    pub rising: bool,
    /// The bits that the next secant step tries to gain.
    stride: usize,
}

impl UPoly {
    /// The roots in [0, 1] in rising order, all of which must be simple.
    pub fn isolate(self, meter: &Meter) -> Outcome<Vec<Root>> {
        let whole = Bernstein::of(&self, meter)?;
        self.isolate_with(whole, meter)
    }

    fn isolate_with(self, whole: Bernstein, meter: &Meter) -> Outcome<Vec<Root>> {
        let mut roots = Vec::new();
        if self.degree() == 0 {
            return Ok(roots);
        }
        let at_one = whole.vanishes_at_ends()[1].then(|| whole.signs().nth_back(1) == Some(-1));
        let poly = Arc::new(self);
        let root = |lo, exact, rising| Root { poly: poly.clone(), lo, exact, rising, stride: 2 };
        let mut pending = vec![(whole, Dyadic::ZERO, true)];
        while let Some((piece, lo, owns_lo)) = pending.pop() {
            if owns_lo && piece.vanishes_at_ends()[0] {
                roots.push(root(lo.clone(), true, piece.first_sign() > 0));
            }
            match piece.sign_changes() {
                0 => {}
                1 => roots.push(root(lo, false, piece.first_sign() < 0)),
                _ => {
                    let [left, right] = piece.halves(meter)?;
                    let half = |k: u8| Dyadic::new((&lo.numerator << 1) + k, lo.exponent + 1);
                    let empty = right.sign_changes() == 0 && !right.vanishes_at_ends()[0];
                    pending.extend((!empty).then(|| (right, half(1), true)));
                    pending.push((left, half(0), false));
                }
            }
        }
        roots.extend(at_one.map(|rising| root(Dyadic::ONE, true, rising)));
        Ok(roots)
    }

    /// Whether it vanishes anywhere in [0, 1].
    pub fn has_root(&self, meter: &Meter) -> Outcome<bool> {
        if self.degree() == 0 {
            return Ok(self.is_zero());
        }
        for factor in self.square_free_factors(meter)? {
            if !factor.isolate(meter)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The roots in [0, 1] in rising order, or `None` if one of them is multiple.
    pub fn simple_roots(self, meter: &Meter) -> Outcome<Option<Vec<Root>>> {
        let whole = Bernstein::of(&self, meter)?;
        let plain = whole.sign_changes() < 2 && whole.vanishes_at_ends() == [false; 2];
        if !plain && self.gcd(&self.derivative(), meter)?.has_root(meter)? {
            return Ok(None);
        }
        self.isolate_with(whole, meter).map(Some)
    }
}

impl Root {
    pub fn poly(&self) -> &UPoly {
        &self.poly
    }

    pub fn lo(&self) -> &Dyadic {
        &self.lo
    }

    pub fn is_exact(&self) -> bool {
        self.exact
    }

    pub fn span(&self) -> Span {
        if self.exact {
            return Span { lo: self.lo.clone(), hi: self.lo.clone() };
        }
        Span::step(&self.lo.numerator, self.lo.exponent)
    }

    /// Shrinks the span to a width of at most 2^-`bits`.
    pub fn refine(&mut self, bits: usize, meter: &Meter) -> Outcome<()> {
        while !self.exact && self.lo.exponent < bits {
            self.stride = self.stride.min(bits - self.lo.exponent);
            self.step(meter)?;
        }
        Ok(())
    }

    /// One step of Abbott's quadratic interval refinement: the secant picks one of 2^stride parts,
    /// and exact signs confirm it. The stride doubles on success and halves on failure.
    pub fn step(&mut self, meter: &Meter) -> Outcome<()> {
        if self.exact {
            return Ok(());
        }
        let (stride, span) = (self.stride, self.span());
        let (parts, exponent) = (Integer::ONE << stride, self.lo.exponent + stride);
        let mut guess = Integer::ONE;
        if stride > 1 {
            let low = self.poly.value(&span.lo, stride + 2, meter)?.abs();
            let total = &low + &self.poly.value(&span.hi, stride + 2, meter)?.abs();
            let place = (total.exponent + stride + 4).saturating_sub(bits(&total.numerator));
            let nearest = ((low.floor_at(place) << (stride + 1)) / (total.floor_at(place) + 1u8) + 1u8) >> 1;
            guess = Integer::clamp(nearest, Integer::ONE, &parts - 1);
        }
        let base = &self.lo.numerator << stride;
        let at = |part: &Integer| Dyadic::new(&base + part, exponent);
        let first = self.side_of(&at(&guess), meter)?;
        if first.is_eq() {
            return Ok(());
        }
        let next = &guess + first as i8;
        let is_end = next.is_zero() || next == parts;
        let second = if is_end { first.reverse() } else { self.side_of(&at(&next), meter)? };
        if second == first {
            self.stride = stride / 2;
        } else if second.is_ne() {
            (self.lo, self.stride) = (at(&guess.min(next)), 2 * stride);
        }
        Ok(())
    }

    /// Compares the root with a point inside its span, and becomes exact if they are equal.
    fn side_of(&mut self, point: &Dyadic, meter: &Meter) -> Outcome<Ordering> {
        let sign = self.poly.sign_at(point, meter)?;
        if sign == 0 {
            (self.lo, self.exact) = (point.clone().reduced(), true);
        }
        Ok(if self.rising { 0.cmp(&sign) } else { sign.cmp(&0) })
    }

    /// Compares with `point`, which afterwards is not in the interior of the span.
    pub fn compare(&mut self, point: &Dyadic, meter: &Meter) -> Outcome<Ordering> {
        loop {
            let span = self.span();
            if self.exact {
                return Ok(self.lo.cmp(point));
            } else if *point <= span.lo {
                return Ok(Ordering::Greater);
            } else if *point >= span.hi {
                return Ok(Ordering::Less);
            }
            self.step(meter)?;
        }
    }

    /// Whether it lies in the closed `span`.
    pub fn is_in(&mut self, span: &Span, meter: &Meter) -> Outcome<bool> {
        Ok(self.compare(&span.lo, meter)?.is_ge() && self.compare(&span.hi, meter)?.is_le())
    }

    /// The sign here of a polynomial that does not vanish here.
    pub fn sign_of(&mut self, other: &UPoly, meter: &Meter) -> Outcome<i8> {
        let slope = bits(&(other.norm() * other.degree()));
        loop {
            let value = other.value(&self.lo, 1, meter)?;
            if self.exact || value.abs() > Dyadic::new(Integer::ONE << (slope + 1), self.lo.exponent) {
                return Ok(value.sign());
            }
            self.step(meter)?;
        }
    }

    /// Swaps the polynomial for a linear one if the root is a fraction of small height.
    pub fn simplify(&mut self, meter: &Meter) -> Outcome<()> {
        self.refine(52, meter)?;
        let (numerator, denominator) = if self.exact {
            (self.lo.numerator.clone(), Integer::ONE << self.lo.exponent)
        } else {
            let Some((p, q)) = guess_fraction(self.lo.to_f64(), 1e-15) else { return Ok(()) };
            let (p, q) = (Integer::from(p), Integer::from(q));
            let below = &self.lo.numerator * &q;
            let scaled = &p << self.lo.exponent;
            let horner =
                |(value, power): (Integer, Integer), c: &Integer| (value * &p + c * &power, power * &q);
            let is_inside = below < scaled && scaled < &below + abs(&q);
            if !is_inside || !self.poly.0.iter().rev().fold((Integer::ZERO, Integer::ONE), horner).0.is_zero()
            {
                return Ok(());
            }
            (p, q)
        };
        (self.poly, self.rising) = (Arc::new(UPoly(vec![-numerator, denominator])), true);
        Ok(())
    }
}

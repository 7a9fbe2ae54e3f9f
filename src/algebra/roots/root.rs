//! One real root, and its quadratic refinement.
//!
//! **Contract.** A [`Root`]'s span, in the unit coordinate of the box, always holds it and only ever
//! shrinks.

use std::borrow::BorrowMut;
use std::cmp::Ordering;
use std::sync::Arc;

use super::AxisPoly;
use crate::algebra::dense::UPoly;
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Integer, Rational, Span, abs, guess_fraction, sign};

/// Isolation leaves a root with about 42 correct bits, so the first secant can gain nearly as many.
const FIRST_STRIDE: usize = 32;
/// That near a root, about so many bits cancel in an evaluation. Both are corrected as refining goes on.
const FIRST_LOSS: usize = 48;
/// The relative error of a root in floating point, for guessing a fraction: some roundings of 2^-53 each.
const GUESS_ERROR: f64 = 1e-15;

/// A simple root: the span itself if that is a point, else the only root in its interior. No end of
/// such a span is a root.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    poly: Arc<AxisPoly>,
    span: Span,
    /// Whether the polynomial goes from negative to positive here.
    pub rising: bool,
    /// The bits that the next secant step tries to gain.
    stride: usize,
    /// The bits that cancelled in the last evaluation.
    loss: usize,
}

impl Root {
    pub(crate) fn new(poly: Arc<AxisPoly>, span: Span, rising: bool) -> Self {
        Self {
            poly,
            span,
            rising,
            stride: FIRST_STRIDE,
            loss: FIRST_LOSS,
        }
    }

    /// The root of a linear polynomial, in a span of at most 2^-`places`.
    pub(crate) fn of_linear(poly: Arc<AxisPoly>, places: usize) -> Self {
        let [constant, slope] = [0, 1].map(|k| &poly.poly.0[k]);
        let (span, rising) = (
            poly.map.zero_of_line(constant, slope, places),
            sign(slope) > 0,
        );
        Self::new(poly, span, rising)
    }

    pub fn poly(&self) -> &Arc<AxisPoly> {
        &self.poly
    }

    pub fn is_exact(&self) -> bool {
        self.span.lo == self.span.hi
    }

    pub fn span(&self) -> &Span {
        &self.span
    }

    /// The unit coordinate, if it is known to be rational.
    pub fn rational(&self) -> Option<Rational> {
        match &self.poly.poly.0[..] {
            [constant, slope] => Some(self.poly.map.unit(&-constant, slope)),
            _ => self.is_exact().then(|| self.span.lo.to_rational()),
        }
    }

    /// Shrinks the span to a width of at most 2^-`bits`.
    pub fn refine(&mut self, bits: usize, meter: &Meter) -> Outcome<()> {
        while self.span.width() > Dyadic::new(1, bits) {
            if let [constant, slope] = &self.poly.poly.0[..] {
                self.span = self
                    .span
                    .clipped(&self.poly.map.zero_of_line(constant, slope, bits));
            } else {
                let missing = bits + 1 - self.span.width().leading_place();
                self.stride = self.stride.min(missing.max(FIRST_STRIDE));
                self.step(meter)?;
            }
        }
        Ok(())
    }

    /// One step of Abbott's quadratic interval refinement: the secant picks one of 2^stride parts,
    /// and exact signs confirm it. The stride doubles on success and halves on failure.
    pub fn step(&mut self, meter: &Meter) -> Outcome<()> {
        if self.is_exact() {
            return Ok(());
        }
        let (stride, lo, width) = (self.stride, self.span.lo.clone(), self.span.width());
        let parts = Integer::ONE << stride;
        let guess = if stride > 1 {
            self.secant(stride, meter)?.clamp(Integer::ONE, &parts - 1)
        } else {
            Integer::ONE
        };
        let at = |part: Integer| (&lo + &(&width * &Dyadic::new(part, stride))).reduced();
        self.loss += stride;
        let side = self.compare(&at(guess.clone()), meter)?;
        let is_confirmed = side.is_eq() || self.compare(&at(guess + side as i8), meter)? != side;
        self.stride = if is_confirmed {
            2 * stride
        } else {
            (stride / 2).max(1)
        };
        Ok(())
    }

    /// Where the secant meets the axis, in parts of 2^-`stride` of the span.
    fn secant(&mut self, stride: usize, meter: &Meter) -> Outcome<Integer> {
        let low = self
            .poly
            .value(&self.span.lo, stride + 2, &mut self.loss, meter)?;
        let high = self
            .poly
            .value(&self.span.hi, stride + 2, &mut self.loss, meter)?;
        let unit = low.magnitude().max(high.magnitude()) - stride as i64 - 4;
        let (low, high) = (abs(&low.floor_in(unit)), abs(&high.floor_in(unit)));
        Ok(((&low << (stride + 1)) / (low + high) + 1u8) >> 1)
    }

    /// Compares with `point`, which afterwards is not in the interior of the span.
    pub fn compare(&mut self, point: &Dyadic, meter: &Meter) -> Outcome<Ordering> {
        if self.is_exact() {
            return Ok(self.span.lo.cmp(point));
        } else if *point <= self.span.lo {
            return Ok(Ordering::Greater);
        } else if *point >= self.span.hi {
            return Ok(Ordering::Less);
        }
        let sign = sign(&self.poly.value(point, 0, &mut self.loss, meter)?.mantissa);
        let order = if self.rising {
            0.cmp(&sign)
        } else {
            sign.cmp(&0)
        };
        if order.is_ge() {
            self.span.lo = point.clone();
        }
        if order.is_le() {
            self.span.hi = point.clone();
        }
        Ok(order)
    }

    /// Compares with another root on the same axis.
    pub fn compare_with(&mut self, other: &mut Self, meter: &Meter) -> Outcome<Ordering> {
        const ROUNDS_BEFORE_GCD: usize = 2;
        for round in 0.. {
            if other.is_exact() {
                return self.compare(&other.span.lo, meter);
            } else if self.is_exact() {
                return Ok(other.compare(&self.span.lo, meter)?.reverse());
            } else if self.span.hi <= other.span.lo || other.span.hi <= self.span.lo {
                return Ok(self.span.lo.cmp(&other.span.lo));
            }
            if round == 0 && self.poly.poly.is_proportional_to(&other.poly.poly) {
                // The polynomials have the same roots, and this span holds only one of them.
                return Ok(if other.compare(&self.span.lo, meter)?.is_le() {
                    Ordering::Greater
                } else if other.compare(&self.span.hi, meter)?.is_ge() {
                    Ordering::Less
                } else {
                    Ordering::Equal
                });
            }
            if round == ROUNDS_BEFORE_GCD {
                // Each span holds one root of its polynomial, so a common root in both is it.
                let common = self
                    .poly
                    .with_poly(self.poly.poly.gcd(&other.poly.poly, meter)?);
                if common.has_root(&self.span.clipped(&other.span), meter)? {
                    return Ok(Ordering::Equal);
                }
            }
            if self.span.width() > other.span.width() {
                self.step(meter)?
            } else {
                other.step(meter)?
            }
        }
        unreachable!("distinct roots come apart")
    }

    /// Whether it lies in the interior of `span`.
    pub fn is_inside(&mut self, span: &Span, meter: &Meter) -> Outcome<bool> {
        Ok(self.compare(&span.lo, meter)?.is_gt() && self.compare(&span.hi, meter)?.is_lt())
    }

    /// The sign here of a polynomial on the same axis that does not vanish here.
    pub fn sign_of(&mut self, other: &AxisPoly, meter: &Meter) -> Outcome<i8> {
        while !self.is_exact() {
            if let Some(sign) = other.model(&self.span, meter)?.strict_sign() {
                return Ok(sign);
            }
            self.step(meter)?;
        }
        other.sign_at(&self.span.lo, meter)
    }

    /// Whether it is a root of `divisor`, which divides its polynomial. If so, that shorter
    /// polynomial defines it from now on.
    pub fn adopt(&mut self, divisor: &Arc<AxisPoly>, meter: &Meter) -> Outcome<bool> {
        let (low, high) = (
            divisor.sign_at(&self.span.lo, meter)?,
            divisor.sign_at(&self.span.hi, meter)?,
        );
        if low != high {
            (self.poly, self.rising) = (divisor.clone(), high > 0);
        }
        Ok(low != high || low == 0)
    }

    /// Whether it is a root of another polynomial in the same variable.
    pub fn is_root_of(&mut self, other: &UPoly, meter: &Meter) -> Outcome<bool> {
        let common = self.poly.with_poly(self.poly.poly.gcd(other, meter)?);
        self.adopt(&Arc::new(common), meter)
    }

    /// Swaps the polynomial for a linear one if the root is a fraction of small height. The fraction
    /// is a guess until the polynomial is seen to vanish there.
    pub fn simplify(&mut self, meter: &Meter) -> Outcome<()> {
        let AxisPoly { poly, map } = &*self.poly;
        if poly.degree() == 1 || self.is_exact() {
            return Ok(());
        }
        let (value, width) = (
            map.point(&self.span.middle(), 60),
            map.length(&self.span.width(), 60),
        );
        let (value, width) = (value.to_f64_in(0), width.to_f64_in(0));
        let Some((p, q)) = guess_fraction(value, width + GUESS_ERROR * value.abs()) else {
            return Ok(());
        };
        let (p, q) = (Integer::from(p), Integer::from(q));
        if (poly.leading() % &q).is_zero() && poly.homogeneous_value(&p, &q, meter)?.is_zero() {
            self.adopt(&Arc::new(self.poly.with_poly(UPoly(vec![-p, q]))), meter)?;
        }
        Ok(())
    }
}

/// Sorts distinct roots, and refines them until each span is at most a sixteenth of the gaps beside it.
pub(crate) fn separate(roots: &mut [Root], meter: &Meter) -> Outcome<()> {
    loop {
        roots.sort_by(|a, b| a.span.lo.cmp(&b.span.lo));
        let mut settled = true;
        for k in 1..roots.len() {
            let room = roots[k - 1].span.gap(&roots[k].span).halved(4);
            for root in roots[k - 1..=k]
                .iter_mut()
                .filter(|root| root.span.width() > room)
            {
                root.step(meter)?;
                settled = false;
            }
        }
        if settled {
            return Ok(());
        }
    }
}

/// Sorts roots on one axis, and refines them until no span reaches into another. `false` if two are equal.
pub(crate) fn sort_distinct<T: BorrowMut<Root>>(items: &mut [T], meter: &Meter) -> Outcome<bool> {
    loop {
        items.sort_by(|a, b| {
            let (a, b) = (&a.borrow().span, &b.borrow().span);
            a.lo.cmp(&b.lo).then_with(|| a.hi.cmp(&b.hi))
        });
        let mut is_settled = true;
        for k in 1..items.len() {
            let [low, high] = items.get_disjoint_mut([k - 1, k]).expect("they are two");
            let (low, high): (&mut Root, &mut Root) = (low.borrow_mut(), high.borrow_mut());
            if low.span.hi > high.span.lo || low.span == high.span {
                if low.compare_with(high, meter)?.is_eq() {
                    return Ok(false);
                }
                is_settled = false;
            }
        }
        if is_settled {
            return Ok(true);
        }
    }
}

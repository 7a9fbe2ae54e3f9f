//! The first try at isolating roots: Descartes' rule of signs, in floating point with a proved error.
//!
//! It needs no long number and no Taylor shift, and settles nearly every polynomial of moderate degree whose roots are
//! well apart. Put x = λ·t/(1 - t). Then p on the half-line of λ's sign is, up to a positive factor, the polynomial on
//! [0, 1] whose Bernstein coefficients are c_k·λ^k / C(n, k). If the coefficients on a piece of [0, 1] do not change
//! their sign, it holds no root. If they change it once, it holds one simple root.
//!
//! **Contract.** It gives every root or no answer. Each number carries a *majorant*: the same sum with absolute values.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{AxisPoly, Root};
use crate::number::{Dyadic, ROUNDOFF, Span, bits, exceeds, scale, split_float};

/// Beyond this degree the binomial coefficients and the sizes of the terms leave too little of the range of `f64`.
const MOST_DEGREE: usize = 300;
/// The scaled coefficients that are not 0 lie between 2^-this and 1. With 300 bits for a binomial coefficient and 21 for
/// a power of [`ODD_SCALE`], none underflows on its way to a Bernstein coefficient. And what underflows in Horner's rule
/// is far less than one rounding of the constant term.
const MOST_RANGE_BITS: i64 = 400;
/// Above this, all that underflows in a sum is far less than one rounding of its majorant.
const LEAST_MAJORANT: f64 = 1e-270;
/// λ is this times a power of two. It keeps the ends of the pieces away from the roots that people choose.
const ODD_SCALE: f64 = 61.0 / 64.0;
/// Two roots that so many halvings do not part are too close for the 53 bits of `f64`.
const MOST_HALVINGS: u32 = 26;
/// Makes a number with a relative error of some roundings a bound on one side. Anything from 2^-50 up is sound.
const OUTWARDS: f64 = 1e-14;
/// A bound of the first order, times this, covers the higher orders and its own rounding.
const HIGHER_ORDERS: f64 = 1.01;
/// Newton's method takes some of these steps, and halving the bracket at most 60 or so. They only guess.
const MOST_STEPS: usize = 70;

/// A number and its majorant.
type Bounded = [f64; 2];

/// An interval that holds one simple root, and whether the polynomial is negative before that.
type Bracket = ([f64; 2], bool);

/// p(2^`exponent`·z), over a power of two. Each coefficient has a relative error of 2u.
struct Scaled {
    coefficients: SmallVec<[f64; 20]>,
    exponent: i64,
}

impl AxisPoly {
    /// Simple roots in rising order, among which are all in the closed `span`, or all real ones without that. For a
    /// degree of 2 or more.
    pub(in crate::algebra) fn roots_by_signs(
        self: &Arc<Self>,
        span: Option<&Span>,
    ) -> Option<Vec<Root>> {
        let scaled = Scaled::of(self)?;
        let place = |end: &Dyadic| self.map.point(end, 60).to_f64_in(scaled.exponent);
        let [lo, hi] = span.map_or([f64::NEG_INFINITY, f64::INFINITY], |span| {
            [&span.lo, &span.hi].map(place)
        });
        let unit = self.map.length(&Dyadic::ONE, 60);
        let mut roots = Vec::new();
        for (sign, range) in [(-1.0, [-hi, -lo]), (1.0, [lo, hi])] {
            if exceeds(0.0, range[1]) {
                continue;
            }
            let before = roots.len();
            for (piece, starts_negative) in scaled.isolate(sign, range)? {
                let (z, radius) = scaled.narrow(sign, piece, starts_negative)?;
                // A step of the unit coordinate's last place is from 1 to 4 radii long.
                let lg_step = i64::from(libm::ilogb(radius)) + 2 + scaled.exponent;
                let places = usize::try_from(unit.magnitude() - lg_step).ok()?;
                // The span below reaches at most two steps from z. It must hold no other root.
                let reach = 8.0 * radius + OUTWARDS * z;
                if !(exceeds(z - reach, piece[0]) && exceeds(piece[1], z + reach)) {
                    return None;
                }
                let floor = self.map.floor_of_float(sign * z, scaled.exponent, places);
                let span = Span {
                    lo: Dyadic::new(&floor - 1u8, places),
                    hi: Dyadic::new(floor + 2u8, places),
                };
                roots.push(Root::new(
                    self.clone(),
                    span,
                    starts_negative == (sign > 0.0),
                ));
            }
            if sign < 0.0 {
                roots[before..].reverse();
            }
        }
        Some(roots)
    }
}

impl Scaled {
    fn of(p: &AxisPoly) -> Option<Self> {
        let (all, n) = (&p.poly.0, p.poly.degree());
        if n > MOST_DEGREE || all[0].is_zero() {
            return None;
        }
        // The geometric mean of the roots' sizes.
        let exponent = (bits(&all[0]) as i64 - bits(&all[n]) as i64) / n as i64;
        let sizes = (0..)
            .zip(all)
            .filter(|(_, c)| !c.is_zero())
            .map(|(k, c)| bits(c) as i64 + k * exponent);
        let (least, most) = sizes.fold((i64::MAX, i64::MIN), |(least, most), size| {
            (least.min(size), most.max(size))
        });
        let float = |(k, c)| {
            let (mantissa, shift) = split_float(c);
            if mantissa == 0.0 {
                0.0
            } else {
                scale(mantissa, shift + k * exponent - most)
            }
        };
        (most - least < MOST_RANGE_BITS).then(|| Self {
            coefficients: (0i64..).zip(all).map(float).collect(),
            exponent,
        })
    }

    /// Rising intervals of z > 0, for the polynomial at `sign`·z, that hold all roots in `range`. Their ends are off by a
    /// few roundings.
    fn isolate(&self, sign: f64, range: [f64; 2]) -> Option<SmallVec<[Bracket; 4]>> {
        let n = self.coefficients.len() - 1;
        // The coefficients of the pending pieces, one piece after another. The leftmost is last.
        let mut stack: SmallVec<[Bounded; 64]> = SmallVec::new();
        let mut weight = 1.0;
        for (k, c) in self.coefficients.iter().enumerate() {
            stack.push([c * weight, (c * weight).abs()]);
            weight *= sign * ODD_SCALE * (k + 1) as f64 / (n - k) as f64;
        }
        let mut pending: SmallVec<[(u32, u32); 16]> = SmallVec::from_slice(&[(0, 0)]);
        let mut found = SmallVec::new();
        while let Some((depth, index)) = pending.pop() {
            let end = |index: u32| ODD_SCALE * f64::from(index) / f64::from((1 << depth) - index);
            let piece = [end(index), end(index + 1)];
            let start = stack.len() - (n + 1);
            let is_apart = exceeds(piece[0] * (1.0 - OUTWARDS), range[1])
                || exceeds(range[0], piece[1] * (1.0 + OUTWARDS));
            // A coefficient has 2 roundings of its own, 2 for each factor of its weight, and 1 in the product. Each
            // halving adds n.
            let roundings = 3 + 2 * n + depth as usize * n;
            match if is_apart {
                Some(0)
            } else {
                sign_changes(&stack[start..], roundings)?
            } {
                Some(changes @ 0..2) => {
                    found.extend((changes == 1).then(|| (piece, stack[start][0] < 0.0)));
                    stack.truncate(start);
                }
                _ if depth == MOST_HALVINGS => return None,
                _ => {
                    stack.resize(start + 2 * (n + 1), [0.0; 2]);
                    let (right, left) = stack[start..].split_at_mut(n + 1);
                    halve(right, left);
                    pending.extend([(depth + 1, 2 * index + 1), (depth + 1, 2 * index)]);
                }
            }
        }
        Some(found)
    }

    /// The value at z, its derivative, and a bound on the value's error.
    ///
    /// Each step of Horner's rule rounds a product and a sum, and each coefficient has two roundings of its own.
    fn evaluate(&self, z: f64) -> [f64; 3] {
        let (mut value, mut slope, mut rounded) = (0.0f64, 0.0, 0.0);
        for c in self.coefficients.iter().rev() {
            slope = slope * z + value;
            let product = value * z;
            value = product + c;
            rounded = rounded * z.abs() + (product.abs() + value.abs() + 2.0 * c.abs());
        }
        [value, slope, HIGHER_ORDERS * ROUNDOFF * rounded]
    }

    /// A z and a radius within which the polynomial at `sign`·z changes its sign. Newton's method, kept within `piece`,
    /// only guesses them.
    fn narrow(&self, sign: f64, piece: [f64; 2], starts_negative: bool) -> Option<(f64, f64)> {
        let [mut lo, mut hi] = piece;
        // A piece may reach to infinity.
        let middle = |lo: f64, hi: f64| (0.5 * (lo + hi)).min(2.0 * lo + 1.0);
        let mut z = middle(lo, hi);
        for _ in 0..MOST_STEPS {
            let [value, slope, error] = self.evaluate(sign * z);
            let (step, noise) = (
                sign * value / slope,
                error / slope.abs() + 2.0 * ROUNDOFF * z,
            );
            if step.abs() <= noise {
                // The root is within the noise of this. Twice as far away, the value stands clear of its error.
                let (z, radius) = (z - step, 2.0 * noise);
                let is_sure = |end: f64, is_negative: bool| {
                    let [value, _, error] = self.evaluate(sign * end);
                    exceeds(if is_negative { -value } else { value }, error)
                };
                let changes =
                    is_sure(z - radius, starts_negative) && is_sure(z + radius, !starts_negative);
                // The two ends were rounded.
                return changes.then_some((z, radius + 2.0 * ROUNDOFF * z));
            }
            *(if (value < 0.0) == starts_negative {
                &mut lo
            } else {
                &mut hi
            }) = z;
            let is_useful = lo < z - step && z - step < hi;
            z = if is_useful { z - step } else { middle(lo, hi) };
        }
        None
    }
}

/// The changes of sign, or `Some(None)` if one sign is in doubt. `None` if that is at an end, where it will stay so.
fn sign_changes(coefficients: &[Bounded], roundings: usize) -> Option<Option<usize>> {
    let error = HIGHER_ORDERS * ROUNDOFF * roundings as f64;
    let is_sure = |&[value, majorant]: &Bounded| {
        exceeds(value.abs(), error * majorant) && majorant > LEAST_MAJORANT
    };
    if !is_sure(&coefficients[0]) || !is_sure(&coefficients[coefficients.len() - 1]) {
        return None;
    }
    let changes = coefficients
        .windows(2)
        .filter(|pair| (pair[0][0] < 0.0) != (pair[1][0] < 0.0));
    Some(coefficients.iter().all(is_sure).then(|| changes.count()))
}

/// De Casteljau's algorithm. `right` has the coefficients of the whole at first.
fn halve(right: &mut [Bounded], left: &mut [Bounded]) {
    for (round, first) in left.iter_mut().enumerate() {
        *first = right[0];
        let count = right.len() - round;
        for k in 1..count {
            right[k - 1] = [0, 1].map(|lane| 0.5 * (right[k - 1][lane] + right[k][lane]));
        }
    }
}

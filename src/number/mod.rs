//! Big integers, rationals and dyadics, and their conversion to floating point.
//!
//! **Contract.** Integers and rationals are exact. A conversion to `f64` states its relative error in
//! units of u, the unit roundoff. Logarithms are binary, and right to about 15 digits in either direction:
//! a caller that needs a bound adds a margin.

mod dyadic;
mod fused;
mod integer_table;
mod long_float;
mod plane;
mod rectangle;

use dashu_base::{BitTest, Gcd, Sign, UnsignedAbs};

pub(crate) use dyadic::{Dyadic, Span};
pub(crate) use fused::fused;
pub(crate) use integer_table::{IntegerTable, WordFraction};
pub(crate) use long_float::LongFloat;
pub(crate) use plane::{Axis, Cell, Point, Rect, Side, orientation};
pub(crate) use rectangle::Frame;
pub use rectangle::{Rectangle, RectangleError};

use crate::budget::{Meter, Outcome};

/// An integer of any size.
pub type Integer = dashu_int::IBig;
/// An exact rational number.
pub type Rational = dashu_ratio::RBig;

/// The unit roundoff u of `f64`: one rounding errs by at most u times the result.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// The length of |n| in bits, so that |n| < 2^bits.
#[inline]
pub(crate) fn bits(n: &Integer) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| {
        (words.len() - 1) * dashu_int::Word::BITS as usize + top.bit_len()
    })
}

/// The length of |n| in words, plus one: the unit in which work is estimated.
#[inline]
pub(crate) fn words(n: &Integer) -> usize {
    n.as_sign_words().1.len() + 1
}

pub(crate) fn sign(n: &Integer) -> i8 {
    match n.sign() {
        Sign::Negative => -1,
        Sign::Positive => i8::from(!n.is_zero()),
    }
}

pub(crate) fn abs(n: &Integer) -> Integer {
    n.unsigned_abs().into()
}

/// The non-negative greatest common divisor; gcd(0, 0) is 0.
pub(crate) fn gcd(a: &Integer, b: &Integer) -> Integer {
    if a.is_zero() { abs(b) } else { a.gcd(b).into() }
}

/// The least common multiple of two positive integers.
pub(crate) fn lcm(a: &Integer, b: &Integer) -> Integer {
    a / gcd(a, b) * b
}

pub(crate) fn ratio(numerator: Integer, denominator: Integer) -> Rational {
    Rational::from_parts_signed(numerator, denominator)
}

pub(crate) fn denominator(value: &Rational) -> &Integer {
    value.denominator().as_ibig()
}

/// `value` times a multiple of its denominator.
pub(crate) fn cleared(value: &Rational, multiple: &Integer) -> Integer {
    value.numerator() * (multiple / denominator(value))
}

/// 1, base, ..., base^degree.
pub(crate) fn powers(base: &Integer, degree: usize, meter: &Meter) -> Outcome<Vec<Integer>> {
    let mut all = Vec::with_capacity(degree + 1);
    all.push(Integer::ONE);
    for k in 0..degree {
        meter.poll(words(&all[k]) * words(base))?;
        all.push(&all[k] * base);
    }
    Ok(all)
}

/// `value`·2^`exponent`, exact unless it overflows or underflows.
#[inline]
pub(crate) fn scale(value: f64, exponent: i64) -> f64 {
    if exponent.abs() <= 1000 {
        value * f64::from_bits(((1023 + exponent) as u64) << 52)
    } else {
        libm::scalbn(value, exponent.clamp(-5000, 5000) as i32)
    }
}

/// (m, e) with n = m·2^e up to a relative error of 2u, and |m| ≤ 2^63.
#[inline]
pub(crate) fn split_float(n: &Integer) -> (f64, i64) {
    match i64::try_from(n) {
        Ok(small) => (small as f64, 0),
        Err(_) => {
            let shift = bits(n) - 62;
            (
                i64::try_from(n >> shift).expect("62 bits fit") as f64,
                shift as i64,
            )
        }
    }
}

/// a/b·2^`exponent` with a relative error of at most 5u, underflow aside.
pub(crate) fn quotient_float(a: &Integer, b: &Integer, exponent: i64) -> f64 {
    let ((a, a_exponent), (b, b_exponent)) = (split_float(a), split_float(b));
    scale(a / b, a_exponent - b_exponent + exponent)
}

/// Whether a is above b. A NaN is not, so a claim that needs a > b is not made with one. Write "at most" as
/// `!exceeds` wherever that is the safe answer.
#[inline]
pub(crate) fn exceeds(a: f64, b: f64) -> bool {
    a > b
}

/// The greater of two bounds. Unlike [`f64::max`] it keeps a NaN, which then fails the test that it goes into.
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// lg |n|, the same on every platform, and right to about 15 digits.
pub(crate) fn lg(n: &Integer) -> f64 {
    let (mantissa, exponent) = split_float(n);
    libm::log2(mantissa.abs()) + exponent as f64
}

/// lg |q|, as [`lg`].
pub(crate) fn lg_rational(q: &Rational) -> f64 {
    lg(q.numerator()) - lg(denominator(q))
}

/// lg of the sum of the numbers with these logarithms.
pub(crate) fn lg_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() {
        top + libm::log2(terms.map(|term| libm::exp2(term - top)).sum())
    } else {
        top
    }
}

/// A polynomial and its gradient at a point, by Horner's rule and without a bound on the error. Row i has
/// the coefficients of x^i by rising power of y.
pub(crate) fn value_and_gradient(
    rows: impl DoubleEndedIterator<Item = impl DoubleEndedIterator<Item = f64>>,
    [x, y]: [f64; 2],
) -> (f64, [f64; 2]) {
    let step = |[value, slope]: [f64; 2], c: f64, t: f64| [value * t + c, slope * t + value];
    let [[value, by_x], [by_y, _]] = rows.rev().fold([[0.0; 2]; 2], |totals, row| {
        let along = row.rev().fold([0.0; 2], |sums, c| step(sums, c, y));
        [0, 1].map(|k| step(totals[k], along[k], x))
    });
    (value, [by_x, by_y])
}

/// The first convergent of `value`'s continued fraction that is within `error` of it, if its
/// denominator is so small that this is unlikely to be chance. Only a guess: callers test it.
pub(crate) fn guess_fraction(value: f64, error: f64) -> Option<(i64, i64)> {
    /// About q²·`error` of all numbers are within `error` of a fraction with a denominator up to q.
    const MOST_CHANCE: f64 = 0.05;
    /// Numerators are exact in `f64` up to here.
    const MOST_NUMERATOR: f64 = 1e15;
    let (mut previous, mut current) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = value;
    loop {
        let whole = rest.floor();
        (previous, current) = (
            current,
            (
                whole * current.0 + previous.0,
                whole * current.1 + previous.1,
            ),
        );
        if !(current.1 * current.1 * error < MOST_CHANCE && current.0.abs() < MOST_NUMERATOR) {
            return None;
        }
        if (value - current.0 / current.1).abs() <= error {
            return Some((current.0 as i64, current.1 as i64));
        }
        rest = 1.0 / (rest - whole);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bit_lengths_are_of_the_magnitude() {
        let lengths = [0, 1, -1, -4, 255, -256].map(|n| bits(&Integer::from(n)));
        assert_eq!(lengths, [0, 1, 1, 3, 8, 9]);
        assert_eq!(bits(&-(Integer::ONE << 200)), 201);
    }

    #[test]
    fn right_shifts_round_down() {
        assert_eq!(Integer::from(-5) >> 1, Integer::from(-3));
    }

    #[test]
    fn fractions_are_guessed_from_floats() {
        assert_eq!(guess_fraction(-22.0 / 7.0, 1e-13), Some((-22, 7)));
        assert_eq!(guess_fraction(2f64.sqrt(), 1e-13), None);
    }
}

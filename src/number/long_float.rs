//! Floating-point numbers with an exponent of any size.
//!
//! **Contract.** Every operation that takes `bits` errs by less than 2^(2 - `bits`) of its result.
//! The others are exact, except where they say otherwise.

use std::borrow::Cow;

use super::{Dyadic, Integer, bits, lg, scale, split_float};

/// `mantissa`·2^`exponent`
#[derive(Clone, Debug)]
pub(crate) struct LongFloat {
    pub mantissa: Integer,
    pub exponent: i64,
}

/// `value`·2^`shift`, rounded down.
#[inline]
fn shifted(value: &Integer, shift: i64) -> Integer {
    if shift >= 0 {
        value << shift as usize
    } else {
        value >> shift.unsigned_abs() as usize
    }
}

impl LongFloat {
    /// An integer, cut to `bits` bits.
    pub fn of(value: &Integer, bits_kept: usize) -> Self {
        let dropped = bits(value).saturating_sub(bits_kept);
        Self {
            mantissa: value >> dropped,
            exponent: dropped as i64,
        }
    }

    /// `numerator` / `denominator`, for a positive denominator.
    pub fn quotient(numerator: &Dyadic, denominator: &Integer, bits_kept: usize) -> Self {
        // The three cuts each lose less than 2^-(bits + 1) of the result.
        let (top, bottom) = (
            Self::of(&numerator.numerator, bits_kept + 2),
            Self::of(denominator, bits_kept + 2),
        );
        let exponent = top.exponent - bottom.exponent - numerator.exponent as i64;
        if bottom.mantissa.is_one() {
            return Self { exponent, ..top };
        }
        let shift = bits_kept + 2 + bits(&bottom.mantissa) - bits(&top.mantissa);
        Self {
            mantissa: (top.mantissa << shift) / bottom.mantissa,
            exponent: exponent - shift as i64,
        }
    }

    pub fn times(&self, other: &Self, bits_kept: usize) -> Self {
        let mantissa = &self.mantissa * &other.mantissa;
        let dropped = bits(&mantissa).saturating_sub(bits_kept);
        Self {
            mantissa: mantissa >> dropped,
            exponent: self.exponent + other.exponent + dropped as i64,
        }
    }

    /// For a positive exponent, with the error of `exponent` - 1 products.
    pub fn power(&self, exponent: usize, bits_kept: usize) -> Cow<'_, Self> {
        if exponent == 1 {
            return Cow::Borrowed(self);
        }
        let half = self.power(exponent / 2, bits_kept);
        let square = half.times(&half, bits_kept);
        Cow::Owned(if exponent % 2 == 1 {
            square.times(self, bits_kept)
        } else {
            square
        })
    }

    /// The number of units of 2^`unit`, rounded down.
    pub fn floor_in(&self, unit: i64) -> Integer {
        shifted(&self.mantissa, self.exponent - unit)
    }

    /// The least e with |value| < 2^e, for a nonzero value.
    pub fn magnitude(&self) -> i64 {
        bits(&self.mantissa) as i64 + self.exponent
    }

    /// lg |value|, as [`lg`].
    pub fn lg(&self) -> f64 {
        lg(&self.mantissa) + self.exponent as f64
    }

    /// The value over 2^`unit`, with a relative error of at most 2u, underflow aside.
    pub fn to_f64_in(&self, unit: i64) -> f64 {
        let (mantissa, shift) = split_float(&self.mantissa);
        scale(mantissa, shift + self.exponent - unit)
    }
}

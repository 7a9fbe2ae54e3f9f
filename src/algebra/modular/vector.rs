//! Arithmetic modulo eight primes at once, in floating point.
//!
//! **Contract.** Nothing here is approximate. A lane holds an integer that stands for its residue modulo the
//! lane's prime p, where 2^47 < p < 2^48. An element is at most 2p in absolute value, and it is *reduced* if it
//! is at most p. Sums are exact up to 2^53, which is 32 reduced numbers.

use dashu_int::Word;
use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::Field;
use super::primes::{Batch, PRIME_BITS, Residues};
use crate::number::{Integer, bits, fused, sign};

/// Integers are cut into digits as long as the primes.
const DIGIT_BITS: usize = PRIME_BITS;
/// So many reduced numbers can be added to another without leaving the exact range.
pub(super) const SUMMANDS: usize = 31;

/// The operations modulo one batch, at one vector level.
#[derive(Clone, Copy)]
pub(crate) struct BatchField<S: Simd> {
    simd: S,
    pub primes: f64x8<S>,
    reciprocals: f64x8<S>,
}

impl<S: Simd> BatchField<S> {
    #[inline(always)]
    pub fn new(simd: S, batch: &Batch) -> Self {
        let primes = f64x8::load_array(simd, batch.primes);
        Self {
            simd,
            primes,
            reciprocals: f64x8::splat(simd, 1.0) / primes,
        }
    }

    /// An integer, in every lane.
    #[inline(always)]
    pub fn splat(self, value: f64) -> f64x8<S> {
        f64x8::splat(self.simd, value)
    }

    #[inline(always)]
    pub fn load(self, residues: Residues) -> f64x8<S> {
        f64x8::load_array(self.simd, residues)
    }

    /// The integer that is nearest `value` / p, as far as two roundings can tell.
    ///
    /// Adding and subtracting 1.5·2^52 rounds a number below 2^51 to an integer.
    #[inline(always)]
    fn nearest_quotient(self, value: f64x8<S>) -> f64x8<S> {
        let rounder = self.splat(1.5 * (1u64 << 52) as f64);
        fused(value, self.reciprocals, rounder) - rounder
    }

    /// `value` less that multiple of p. The fused multiply-add is exact, because its result is an integer below 2^53.
    #[inline(always)]
    pub fn reduce(self, value: f64x8<S>) -> f64x8<S> {
        fused(-self.nearest_quotient(value), self.primes, value)
    }

    /// The reduced residues of some integers.
    #[inline(always)]
    pub fn residues(self, integers: &Digits) -> Vec<f64x8<S>> {
        let radix = self.reduce(self.splat((1u64 << DIGIT_BITS) as f64));
        let mut weights = vec![self.splat(1.0); integers.longest];
        for k in 1..weights.len() {
            weights[k] = self.mul(weights[k - 1], radix);
        }
        let (mut residues, mut start) = (Vec::with_capacity(integers.ends.len()), 0);
        for &end in &integers.ends {
            let mut sum = self.splat(0.0);
            for (digits, weights) in integers.digits[start..end]
                .chunks(SUMMANDS)
                .zip(weights.chunks(SUMMANDS))
            {
                for (&digit, &weight) in digits.iter().zip(weights) {
                    sum += self.mul(self.splat(digit), weight);
                }
                sum = self.reduce(sum);
            }
            residues.push(sum);
            start = end;
        }
        residues
    }

    /// Elements times a factor, for storing.
    #[inline(always)]
    pub fn store_times(self, values: &[f64x8<S>], factor: f64x8<S>) -> Vec<Residues> {
        let mut stored = Vec::with_capacity(values.len());
        for &value in values {
            stored.push(self.mul(value, factor).to_array());
        }
        stored
    }
}

impl<S: Simd> Field for BatchField<S> {
    type Element = f64x8<S>;

    #[inline(always)]
    fn small(self, value: u64) -> f64x8<S> {
        self.splat(value as i64 as f64)
    }

    #[inline(always)]
    fn add(self, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        self.reduce(a + b)
    }

    #[inline(always)]
    fn sub(self, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        self.reduce(a - b)
    }

    /// The reduced product, if |a·b| ≤ 7p².
    ///
    /// a·b is exactly `high` + `low`. The quotient in [`Self::reduce`] is below 7·2^48 < 2^51, and is
    /// off from a·b/p by at most 1/2 + 7·2^48·2u < 1.
    #[inline(always)]
    fn mul(self, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        let high = a * b;
        let low = fused(a, b, -high);
        self.reduce(high) + low
    }

    /// The difference of two reduced numbers is at most 2p.
    #[inline(always)]
    fn cross(self, [a, b]: [f64x8<S>; 2], [c, d]: [f64x8<S>; 2]) -> f64x8<S> {
        self.mul(a, b) - self.mul(c, d)
    }

    /// A multiplier is at most p/2 + 1, so the products add up to less than 4p² < 2^98 in absolute value.
    ///
    /// Added to 1.5·2^100, they are rounded to multiples of 2^48. What each rounding drops is an integer of at most
    /// 2^47, and a fused multiply-add gives it exactly. So the sum is exactly `high` + `low`. The quotient by p is off by
    /// at most 1/2 + 4·2^48·3u < 1, so the result is reduced.
    #[inline(always)]
    fn combination(self, multipliers: [f64x8<S>; 3], values: [f64x8<S>; 3]) -> f64x8<S> {
        let offset = self.splat(1.5 * (1u128 << 100) as f64);
        let first = fused(multipliers[0], values[0], offset);
        let second = fused(multipliers[1], values[1], first);
        let third = fused(multipliers[2], values[2], second);
        let low = fused(multipliers[0], values[0], offset - first)
            + fused(multipliers[1], values[1], first - second)
            + fused(multipliers[2], values[2], second - third);
        let high = third - offset;
        fused(-self.nearest_quotient(high + low), self.primes, high) + low
    }

    /// The power p - 2 (Fermat).
    #[inline(always)]
    fn inverse(self, value: f64x8<S>) -> f64x8<S> {
        let mut exponent = self.primes - 2.0;
        let mut square = value;
        let mut power = self.small(1);
        for _ in 0..PRIME_BITS {
            let half = (exponent * 0.5).floor();
            let is_even = exponent.simd_eq(half + half);
            power = is_even.select(power, self.mul(power, square));
            square = self.mul(square, square);
            exponent = half;
        }
        power
    }

    /// A result of [`Self::reduce`] is below p, so it stands for 0 only if it is 0.
    #[inline(always)]
    fn is_zero(self, value: f64x8<S>) -> Option<bool> {
        let zeros = self.reduce(value).simd_eq(self.small(0));
        if zeros.any_true() {
            zeros.all_true().then_some(true)
        } else {
            Some(false)
        }
    }
}

/// Integers in base 2^48, each digit with the sign of its integer.
pub(crate) struct Digits {
    digits: Vec<f64>,
    ends: Vec<usize>,
    longest: usize,
}

impl Digits {
    pub fn of<'a>(integers: impl IntoIterator<Item = &'a Integer>) -> Self {
        let mut all = Self {
            digits: Vec::new(),
            ends: Vec::new(),
            longest: 0,
        };
        for integer in integers {
            let (count, signum) = (bits(integer).div_ceil(DIGIT_BITS), f64::from(sign(integer)));
            let mut source = integer.as_sign_words().1.iter();
            let (mut buffer, mut held) = (0u128, 0);
            for _ in 0..count {
                while held < DIGIT_BITS {
                    buffer |= u128::from(source.next().copied().unwrap_or(0)) << held;
                    held += Word::BITS as usize;
                }
                all.digits
                    .push(signum * (buffer as u64 & ((1 << DIGIT_BITS) - 1)) as f64);
                (buffer, held) = (buffer >> DIGIT_BITS, held - DIGIT_BITS);
            }
            all.ends.push(all.digits.len());
            all.longest = all.longest.max(count);
        }
        all
    }

    /// The work of reducing them modulo one batch.
    pub fn work(&self) -> usize {
        2 * self.digits.len() + 4 * self.ends.len()
    }
}

//! Arithmetic modulo one prime, for work whose course differs from prime to prime.

use dashu_int::Word;

use super::Field;
use crate::number::{Integer, sign};

/// The integers modulo an odd number below 2^48. Elements are in Montgomery's form: a is stored as the least
/// non-negative residue of a·2^64.
#[derive(Clone, Copy)]
pub(crate) struct PrimeField {
    prime: u64,
    /// -1/prime modulo 2^64.
    negated_inverse: u64,
    /// 2^128 modulo the prime.
    shift: u64,
}

impl PrimeField {
    pub const fn new(prime: u64) -> Self {
        // An odd number is its own inverse modulo 8, and each step of Newton's method doubles the bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        let one = (1u128 << 64) % prime as u128;
        Self {
            prime,
            negated_inverse: inverse.wrapping_neg(),
            shift: (one * one % prime as u128) as u64,
        }
    }

    pub fn prime(self) -> u64 {
        self.prime
    }

    #[inline]
    fn fold(self, below_twice: u64) -> u64 {
        below_twice.min(below_twice.wrapping_sub(self.prime))
    }

    /// wide / 2^64, for wide < prime·2^64. So it turns a sum of up to 2^16 plain products of elements into
    /// the element that is the sum of their products in the field.
    #[inline]
    pub fn reduce(self, wide: u128) -> u64 {
        let multiple = (wide as u64).wrapping_mul(self.negated_inverse);
        self.fold(((wide + u128::from(multiple) * u128::from(self.prime)) >> 64) as u64)
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.small(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The least non-negative integer that an element stands for.
    pub fn integer(self, element: u64) -> u64 {
        self.reduce(element.into())
    }

    /// The fraction of two numbers below 2^23 that has this residue, if there is one.
    pub fn fraction(self, residue: u64) -> Option<(i64, i64)> {
        /// Twice its square is below the prime, so two such fractions cannot share a residue.
        const LIMIT: i64 = 1 << 23;
        // Euclid's algorithm, with each remainder beside its multiple of the residue.
        let mut previous = (self.prime as i64, 0);
        let mut current = (self.integer(residue) as i64, 1i64);
        while current.0 >= LIMIT {
            let times = previous.0 / current.0;
            let next = (
                previous.0 - times * current.0,
                previous.1 - times * current.1,
            );
            previous = std::mem::replace(&mut current, next);
        }
        (current.1.abs() < LIMIT).then(|| (current.0 * current.1.signum(), current.1.abs()))
    }

    pub fn residue(self, n: &Integer) -> u64 {
        let radix = if Word::BITS == 64 {
            self.shift
        } else {
            self.small(1 << 32)
        };
        #[allow(
            clippy::useless_conversion,
            reason = "words have 32 bits on some targets"
        )]
        let digits = n
            .as_sign_words()
            .1
            .iter()
            .rev()
            .map(|&word| self.small(word.into()));
        let value = digits
            .reduce(|value, digit| self.add(self.mul(value, radix), digit))
            .unwrap_or(0);
        if sign(n) < 0 {
            self.sub(0, value)
        } else {
            value
        }
    }
}

impl Field for PrimeField {
    type Element = u64;

    /// Here any 64-bit number will do.
    #[inline]
    fn small(self, value: u64) -> u64 {
        self.mul(value, self.shift)
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        self.fold(a + self.prime - b)
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline]
    fn cross(self, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(self.prime - d))
    }

    #[inline]
    fn combination(self, multipliers: [u64; 3], values: [u64; 3]) -> u64 {
        self.reduce(
            (0..3)
                .map(|k| u128::from(multipliers[k]) * u128::from(values[k]))
                .sum(),
        )
    }

    /// The power p - 2 (Fermat).
    fn inverse(self, value: u64) -> u64 {
        self.pow(value, self.prime - 2)
    }

    #[inline]
    fn is_zero(self, value: u64) -> Option<bool> {
        Some(value == 0)
    }
}

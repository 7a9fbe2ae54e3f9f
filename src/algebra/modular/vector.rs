//! Arithmetic modulo eight primes at once, in floating point.
//!
//! **Contract.** Nothing here is approximate. A lane holds an integer that stands for its residue
//! modulo the lane's prime p, where 2^47 < p < 2^48. It is *reduced* if it is at most p in absolute
//! value. Sums are exact up to 2^53, which is 32 reduced numbers.

use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::Word;
use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::scalar::is_prime;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, IntegerTable, bits, fused, sign};

pub(super) const LANES: usize = 8;
const DIGIT_BITS: usize = 48;
/// The product of the primes of one batch exceeds 2^`BATCH_BITS`: each is above 0.99·2^48.
pub(crate) const BATCH_BITS: usize = LANES * DIGIT_BITS - 1;
/// So many reduced numbers can be added to another without leaving the exact range.
pub(crate) const SUMMANDS: usize = 31;

/// One number modulo each prime of a batch, as it is stored.
pub(crate) type Residues = [f64; LANES];

/// Eight primes.
pub(crate) struct Batch {
    pub primes: Residues,
    pub product: Integer,
    /// The product without each prime.
    pub cofactors: IntegerTable,
}

impl Batch {
    /// The batches of the primes below 2^48, from the largest down.
    fn number(index: usize) -> Arc<Self> {
        static KNOWN: Mutex<Vec<Arc<Batch>>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        while known.len() <= index {
            let above = known
                .last()
                .map_or(1 << DIGIT_BITS, |last| last.primes[LANES - 1] as u64);
            let mut below = (3..above).rev().filter(|&n| is_prime(n));
            let primes = [(); LANES].map(|()| below.next().expect("there are enough primes"));
            let product: Integer = primes.iter().map(|&prime| Integer::from(prime)).product();
            let cofactors = primes.map(|prime| &product / prime);
            known.push(Arc::new(Self {
                primes: primes.map(|prime| prime as f64),
                cofactors: IntegerTable::from_integers(&cofactors, BATCH_BITS + LANES),
                product,
            }));
        }
        known[index].clone()
    }

    /// The images of a determinant modulo the batches `range`, in parallel if they are worth it. A batch
    /// for which `image` finds none is left out. `work` is that of one image, for the meter.
    pub fn images<T: Send>(
        range: std::ops::Range<usize>,
        work: usize,
        image: impl Fn(&Self) -> Outcome<Option<T>> + Sync,
        meter: &Meter,
    ) -> Outcome<Vec<(Arc<Self>, T)>> {
        let chunks = meter.map_by_work(range.len(), work, |indices| {
            let mut found = Vec::new();
            for index in indices {
                let batch = Self::number(range.start + index);
                found.extend(image(&batch)?.map(|image| (batch, image)));
            }
            Ok(found)
        })?;
        Ok(chunks.into_iter().flatten().collect())
    }
}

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

    /// An integer below 2^47, in every lane.
    #[inline(always)]
    pub fn small(self, value: f64) -> f64x8<S> {
        f64x8::splat(self.simd, value)
    }

    #[inline(always)]
    pub fn load(self, residues: Residues) -> f64x8<S> {
        f64x8::load_array(self.simd, residues)
    }

    /// `value` less the multiple of p that is nearest, as far as two roundings can tell.
    ///
    /// Adding and subtracting 1.5·2^52 rounds a number below 2^51 to an integer. The fused
    /// multiply-add is exact, because its result is an integer below 2^53.
    #[inline(always)]
    pub fn reduce(self, value: f64x8<S>) -> f64x8<S> {
        let rounder = self.small(1.5 * (1u64 << 52) as f64);
        let quotient = fused(value, self.reciprocals, rounder) - rounder;
        fused(-quotient, self.primes, value)
    }

    /// The reduced product, if |a·b| ≤ 7p².
    ///
    /// a·b is exactly `high` + `low`. The quotient in [`Self::reduce`] is below 7·2^48 < 2^51, and is
    /// off from a·b/p by at most 1/2 + 7·2^48·2u < 1.
    #[inline(always)]
    pub fn mul(self, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        let high = a * b;
        let low = fused(a, b, -high);
        self.reduce(high) + low
    }

    /// Whether a result of [`Self::reduce`], which is below p, stands for 0. `None` if that differs
    /// between the lanes: then a prime divides a nonzero integer, and the batch is given up.
    #[inline(always)]
    pub fn is_zero(self, value: f64x8<S>) -> Option<bool> {
        let zeros = value.simd_eq(self.small(0.0));
        if zeros.any_true() {
            zeros.all_true().then_some(true)
        } else {
            Some(false)
        }
    }

    /// The inverse of a reduced nonzero number, as its power p - 2 (Fermat).
    #[inline(always)]
    pub fn inverse(self, value: f64x8<S>) -> f64x8<S> {
        let (mut exponent, mut square, mut power) = (self.primes - 2.0, value, self.small(1.0));
        for _ in 0..DIGIT_BITS {
            let half = (exponent * 0.5).floor();
            power = exponent
                .simd_eq(half + half)
                .select(power, self.mul(power, square));
            (exponent, square) = (half, self.mul(square, square));
        }
        power
    }

    /// Replaces a by lc(b)·a - lc(a)·t^k·b, whose leading term cancels and is dropped. Coefficients
    /// are at most 2p before and after.
    #[inline(always)]
    pub fn cancel_leading(self, a: &mut Vec<f64x8<S>>, b: &[f64x8<S>]) {
        let top_a = self.reduce(a.pop().expect("a is no shorter than b"));
        let top_b = self.reduce(b[b.len() - 1]);
        let offset = a.len() + 1 - b.len();
        let (low, high) = a.split_at_mut(offset);
        for c in low {
            *c = self.mul(*c, top_b);
        }
        for (c, &d) in high.iter_mut().zip(b) {
            *c = self.mul(*c, top_b) - self.mul(d, top_a);
        }
    }

    /// The reduced residues of some integers.
    #[inline(always)]
    pub fn residues(self, integers: &Digits) -> Vec<f64x8<S>> {
        let radix = self.reduce(self.small((1u64 << DIGIT_BITS) as f64));
        let mut weights = vec![self.small(1.0); integers.longest];
        for k in 1..weights.len() {
            weights[k] = self.mul(weights[k - 1], radix);
        }
        let (mut residues, mut start) = (Vec::with_capacity(integers.ends.len()), 0);
        for &end in &integers.ends {
            let mut sum = self.small(0.0);
            for (digits, weights) in integers.digits[start..end]
                .chunks(SUMMANDS)
                .zip(weights.chunks(SUMMANDS))
            {
                for (&digit, &weight) in digits.iter().zip(weights) {
                    sum += self.mul(self.small(digit), weight);
                }
                sum = self.reduce(sum);
            }
            residues.push(sum);
            start = end;
        }
        residues
    }

    /// Reduced numbers times a reduced factor, for storing.
    #[inline(always)]
    pub fn store_times(self, values: &[f64x8<S>], factor: f64x8<S>) -> Vec<Residues> {
        let mut stored = Vec::with_capacity(values.len());
        for &value in values {
            stored.push(self.mul(value, factor).to_array());
        }
        stored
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

//! Arithmetic modulo eight primes at once, in floating point, and the way back to the integers.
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
use crate::number::{Integer, Table, bits, fused, sign, words};

const LANES: usize = 8;
const DIGIT_BITS: usize = 48;
/// The product of the primes of one batch exceeds 2^`BATCH_BITS`: each is above 0.99·2^48.
pub(crate) const BATCH_BITS: usize = LANES * DIGIT_BITS - 1;
/// So many reduced numbers can be added to another without leaving the exact range.
pub(crate) const SUMMANDS: usize = 31;

/// One number modulo each prime of a batch, as it is stored.
pub(crate) type Residues = [f64; LANES];

/// Eight primes.
pub(crate) struct Batch {
    primes: Residues,
    product: Integer,
    /// The product without each prime.
    cofactors: Table,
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
                cofactors: Table::from_integers(&cofactors, BATCH_BITS + LANES),
                product,
            }));
        }
        known[index].clone()
    }

    /// The images of a problem modulo the batches `range`, in parallel if they are worth it. A batch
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
pub(crate) struct Lanes<S: Simd> {
    simd: S,
    primes: f64x8<S>,
    reciprocals: f64x8<S>,
}

impl<S: Simd> Lanes<S> {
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

/// Chinese remainders for some batches, whose primes have the product M.
pub(crate) struct Remainders {
    batches: Vec<Arc<Batch>>,
    /// For each prime p, the inverse of M/p modulo p.
    weights: Vec<Residues>,
    /// The products of the batches, then of pairs of those, and so on up to M.
    products: Vec<Vec<Integer>>,
}

impl Remainders {
    pub fn new(batches: Vec<Arc<Batch>>, meter: &Meter) -> Outcome<Self> {
        let mut weights = Vec::with_capacity(batches.len());
        for batch in &batches {
            meter.poll(50 * batches.len())?;
            weights.push(
                fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                    inverse_of_others(Lanes::new(simd, batch), &batches)
                }),
            );
        }
        let mut products = vec![Vec::from_iter(
            batches.iter().map(|batch| batch.product.clone()),
        )];
        while let [.., top] = &products[..]
            && top.len() > 1
        {
            meter.poll(top.len() * words(&top[0]).pow(2))?;
            products.push(top.chunks(2).map(|pair| pair.iter().product()).collect());
        }
        Ok(Self {
            batches,
            weights,
            products,
        })
    }

    /// A b with 2^b ≤ M/4. Integers below 2^b in absolute value are recovered.
    pub fn capacity(&self) -> usize {
        bits(self.modulus()) - 3
    }

    fn modulus(&self) -> &Integer {
        &self.products[self.products.len() - 1][0]
    }

    /// Integers that have the residues `images`, one list for each batch, times `factor`. Where
    /// there is one within the capacity, it is that one.
    pub fn lift(
        &self,
        images: &[&[Residues]],
        factor: Factor,
        meter: &Meter,
    ) -> Outcome<Vec<Integer>> {
        let len = images[0].len();
        meter.allow_integers(2 * len, self.capacity())?;
        let digits = Digits::of([factor.integer()]);
        let mut scaled = Vec::with_capacity(images.len());
        for ((batch, &weight), image) in self.batches.iter().zip(&self.weights).zip(images) {
            meter.poll(digits.work() + 4 * len)?;
            scaled.push(fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                weighted(Lanes::new(simd, batch), image, weight, &digits, matches!(factor, Factor::Over(_)))
            }));
        }
        let work = 100 * self.batches.len() + words(self.modulus()).pow(2);
        let chunks = meter.map_by_work(len, work, |indices| {
            indices
                .map(|index| meter.poll(work).map(|()| self.combine(&scaled, index)))
                .collect::<Outcome<Vec<_>>>()
        })?;
        Ok(chunks.into_iter().flatten().collect())
    }

    /// Σ r·M/p over the weighted residues r, less the nearest multiple of M. That multiple is the
    /// integer nearest Σ r/p, which for a result below M/4 is far from a tie.
    fn combine(&self, scaled: &[Vec<Residues>], index: usize) -> Integer {
        if scaled.iter().all(|image| image[index] == [0.0; LANES]) {
            return Integer::ZERO;
        }
        let mut multiple = 0.0;
        let mut sum = Table::new(1, BATCH_BITS + LANES);
        let mut level: Vec<Integer> = Vec::with_capacity(scaled.len());
        for (batch, image) in self.batches.iter().zip(scaled) {
            sum.clear(0);
            for (lane, (&residue, prime)) in image[index].iter().zip(batch.primes).enumerate() {
                let residue = if residue < 0.0 {
                    residue + prime
                } else {
                    residue
                };
                multiple += residue / prime;
                sum.add_multiple_from(0, &batch.cofactors, lane, &Integer::from(residue as u64));
            }
            level.push(sum.get(0));
        }
        for products in &self.products[..self.products.len() - 1] {
            let join = |(sums, products): (&[Integer], &[Integer])| match (sums, products) {
                ([a, b], [of_a, of_b]) => a * of_b + b * of_a,
                _ => sums[0].clone(),
            };
            level = level.chunks(2).zip(products.chunks(2)).map(join).collect();
        }
        level.swap_remove(0) - self.modulus() * multiple.round() as u64
    }
}

/// What residues are multiplied by before they are lifted.
#[derive(Clone, Copy)]
pub(crate) enum Factor<'a> {
    Times(&'a Integer),
    /// No prime may divide it.
    Over(&'a Integer),
}

impl<'a> Factor<'a> {
    fn integer(self) -> &'a Integer {
        let (Self::Times(integer) | Self::Over(integer)) = self;
        integer
    }
}

#[inline(always)]
fn inverse_of_others<S: Simd>(lanes: Lanes<S>, batches: &[Arc<Batch>]) -> Residues {
    let one = lanes.small(1.0);
    let mut product = one;
    for batch in batches {
        for prime in batch.primes {
            let prime = lanes.small(prime);
            product = lanes.mul(product, prime.simd_eq(lanes.primes).select(one, prime));
        }
    }
    lanes.inverse(product).to_array()
}

#[inline(always)]
fn weighted<S: Simd>(
    lanes: Lanes<S>,
    image: &[Residues],
    weight: Residues,
    factor: &Digits,
    divides: bool,
) -> Vec<Residues> {
    let factor = lanes.residues(factor)[0];
    let weight = lanes.mul(
        lanes.load(weight),
        if divides {
            lanes.inverse(factor)
        } else {
            factor
        },
    );
    let mut scaled = Vec::with_capacity(image.len());
    for &residues in image {
        scaled.push(
            lanes
                .reduce(lanes.mul(lanes.load(residues), weight))
                .to_array(),
        );
    }
    scaled
}

//! The way back from residues to integers, by the Chinese remainder theorem.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::Field;
use super::primes::{BATCH_BITS, Batch, LANES, Residues};
use super::vector::{BatchField, Digits};
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, IntegerTable, bits, words};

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
                    inverse_of_others(BatchField::new(simd, batch), &batches)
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
        factor: Scaling,
        meter: &Meter,
    ) -> Outcome<Vec<Integer>> {
        let len = images[0].len();
        meter.allow_integers(2 * len, self.capacity())?;
        let digits = Digits::of([factor.integer()]);
        let mut scaled = Vec::with_capacity(images.len());
        for ((batch, &weight), image) in self.batches.iter().zip(&self.weights).zip(images) {
            meter.poll(digits.work() + 4 * len)?;
            scaled.push(fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                weighted(BatchField::new(simd, batch), image, weight, &digits, matches!(factor, Scaling::Over(_)))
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
        let mut sum = IntegerTable::new(1, BATCH_BITS + LANES);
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
pub(crate) enum Scaling<'a> {
    Times(&'a Integer),
    /// No prime may divide it.
    Over(&'a Integer),
}

impl<'a> Scaling<'a> {
    fn integer(self) -> &'a Integer {
        let (Self::Times(integer) | Self::Over(integer)) = self;
        integer
    }
}

#[inline(always)]
fn inverse_of_others<S: Simd>(field: BatchField<S>, batches: &[Arc<Batch>]) -> Residues {
    let one = field.small(1);
    let mut product = one;
    for batch in batches {
        for prime in batch.primes {
            let prime = field.splat(prime);
            product = field.mul(product, prime.simd_eq(field.primes).select(one, prime));
        }
    }
    field.inverse(product).to_array()
}

#[inline(always)]
fn weighted<S: Simd>(
    field: BatchField<S>,
    image: &[Residues],
    weight: Residues,
    factor: &Digits,
    divides: bool,
) -> Vec<Residues> {
    let factor = field.residues(factor)[0];
    let weight = field.mul(
        field.load(weight),
        if divides {
            field.inverse(factor)
        } else {
            factor
        },
    );
    let mut scaled = Vec::with_capacity(image.len());
    for &residues in image {
        scaled.push(
            field
                .reduce(field.mul(field.load(residues), weight))
                .to_array(),
        );
    }
    scaled
}

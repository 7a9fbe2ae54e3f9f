//! Greatest common divisors in one variable, modulo batches of primes.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::Field;
use super::polynomials::{self, exact_quotient, make_monic};
use super::primes::{BATCH_BITS, Batch, Residues};
use super::remainders::{Remainders, Scaling};
use super::vector::{BatchField, Digits};
use crate::algebra::dense::UPoly;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, bits, gcd};

/// The monic gcd modulo one batch, and the two polynomials over it.
type GcdImage = [Vec<Residues>; 3];

impl UPoly {
    /// The primitive gcd.
    pub fn gcd(&self, other: &Self, meter: &Meter) -> Outcome<Self> {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }
                .clone()
                .primitive(meter);
        }
        // Powers of the variable cost nothing, and often nothing else is left.
        let zeros = [self, other].map(Self::zeros_at_origin);
        let [common, ..] = Self(self.0[zeros[0]..].to_vec())
            .gcd_and_cofactors(&Self(other.0[zeros[1]..].to_vec()), meter)?;
        Ok(Self(
            [vec![Integer::ZERO; zeros[0].min(zeros[1])], common.0].concat(),
        ))
    }

    pub(super) fn zeros_at_origin(&self) -> usize {
        self.0.iter().take_while(|c| c.is_zero()).count()
    }

    /// The primitive gcd of two nonzero polynomials, and each of them over it.
    ///
    /// Modulo a prime that divides neither leading coefficient, the gcd has at least its true degree.
    /// So a common divisor of that degree is the answer.
    pub fn gcd_and_cofactors(&self, other: &Self, meter: &Meter) -> Outcome<[Self; 3]> {
        let coprime = || Ok([Self(vec![Integer::ONE]), self.clone(), other.clone()]);
        if self.degree() == 0 || other.degree() == 0 {
            return coprime();
        }
        let digits = [self, other].map(|p| Digits::of(&p.0));
        let work = digits[0].work() + digits[1].work() + 5 * self.0.len() * other.0.len();
        let image = |batch: &Batch| dispatch!(Level::new(), simd => image(BatchField::new(simd, batch), &digits, meter));
        // Factors are seldom longer than their product. If these are, the loop goes on.
        let expected = (self.norm_bits().max(other.norm_bits()) + 32).div_ceil(BATCH_BITS);
        let (mut images, mut range) = (Vec::<(Arc<Batch>, GcdImage)>::new(), 0..1);
        loop {
            images.extend(Batch::images(range.clone(), work, image, meter)?);
            let least = images.iter().map(|(_, [common, ..])| common.len()).min();
            if least == Some(1) {
                return coprime();
            }
            images.retain(|(_, [common, ..])| Some(common.len()) == least);
            if images.len() >= expected
                && let Some(found) = lift([self, other], &images, meter)?
            {
                return Ok(found);
            }
            range = range.end..expected.max(range.end + range.end.div_ceil(4));
            meter.allow_integers(3 * (self.0.len() + other.0.len()), range.end * BATCH_BITS)?;
        }
    }
}

/// `None` if the primes do not suffice to prove the division.
fn lift(
    pair: [&UPoly; 2],
    images: &[(Arc<Batch>, GcdImage)],
    meter: &Meter,
) -> Outcome<Option<[UPoly; 3]>> {
    let remainders = Remainders::new(
        images.iter().map(|(batch, _)| batch.clone()).collect(),
        meter,
    )?;
    let lift = |part: usize, factor| {
        let parts: Vec<&[Residues]> = images
            .iter()
            .map(|(_, image)| image[part].as_slice())
            .collect();
        remainders.lift(&parts, factor, meter).map(UPoly::new)
    };
    // The gcd's leading coefficient divides this, so this multiple of the monic gcd has no fraction.
    let leading = gcd(pair[0].leading(), pair[1].leading());
    let common = lift(0, Scaling::Times(&leading))?.primitive(meter)?;
    let (a, b) = (
        lift(1, Scaling::Over(common.leading()))?,
        lift(2, Scaling::Over(common.leading()))?,
    );
    // Each product is congruent to its polynomial. Within the capacity, congruent is equal.
    let longest = |p: &UPoly| p.0.iter().map(bits).max().unwrap_or(0);
    let size = (common.norm_bits() + longest(&a).max(longest(&b)))
        .max(longest(pair[0]))
        .max(longest(pair[1]));
    Ok((size <= remainders.capacity()).then_some([common, a, b]))
}

/// `None` if the batch is given up.
#[inline(always)]
fn image<S: Simd>(
    field: BatchField<S>,
    digits: &[Digits; 2],
    meter: &Meter,
) -> Outcome<Option<GcdImage>> {
    meter.poll(digits[0].work() + digits[1].work())?;
    let (first, second) = (field.residues(&digits[0]), field.residues(&digits[1]));
    if field.is_zero(first[first.len() - 1]) != Some(false)
        || field.is_zero(second[second.len() - 1]) != Some(false)
    {
        return Ok(None);
    }
    let Some(mut common) = polynomials::gcd(field, first.clone(), second.clone(), meter)? else {
        return Ok(None);
    };
    let one = field.small(1);
    if common.len() == 1 {
        return Ok(Some([vec![one.to_array()], Vec::new(), Vec::new()]));
    }
    make_monic(field, &mut common);
    Ok(Some([
        field.store_times(&common, one),
        field.store_times(&exact_quotient(field, &first, &common, meter)?, one),
        field.store_times(&exact_quotient(field, &second, &common, meter)?, one),
    ]))
}

//! Greatest common divisors in one variable, modulo batches of primes.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::remainders::{Remainders, Scaling};
use super::vector::{BATCH_BITS, Batch, BatchField, Digits, Residues};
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
        // PreparedPoint of the variable cost nothing, and often nothing else is left.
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
    let (mut a, mut b) = (first.clone(), second.clone());
    while let Some(&top) = a.last() {
        match field.is_zero(field.reduce(top)) {
            None => return Ok(None),
            Some(true) => drop(a.pop()),
            Some(false) if a.len() < b.len() => std::mem::swap(&mut a, &mut b),
            Some(false) => {
                meter.poll(3 * a.len())?;
                field.cancel_leading(&mut a, &b);
            }
        }
    }
    if b.len() == 1 {
        return Ok(Some([
            vec![field.small(1.0).to_array()],
            Vec::new(),
            Vec::new(),
        ]));
    }
    let inverse = field.inverse(field.reduce(b[b.len() - 1]));
    for c in &mut b {
        *c = field.mul(*c, inverse);
    }
    let common = field.store_times(&b, field.small(1.0));
    Ok(Some([
        common,
        quotient(field, first, &b, meter)?,
        quotient(field, second, &b, meter)?,
    ]))
}

/// By a monic divisor that leaves no remainder, so that the remainder's terms need no work.
#[inline(always)]
fn quotient<S: Simd>(
    field: BatchField<S>,
    mut a: Vec<f64x8<S>>,
    divisor: &[f64x8<S>],
    meter: &Meter,
) -> Outcome<Vec<Residues>> {
    let degree = divisor.len() - 1;
    let upper = &mut a[degree..];
    for top in (1..upper.len()).rev() {
        meter.poll(2 * top.min(degree))?;
        let factor = upper[top];
        for (c, &d) in upper[..top]
            .iter_mut()
            .rev()
            .zip(divisor[..degree].iter().rev())
        {
            *c = field.reduce(*c - field.mul(d, factor));
        }
    }
    Ok(field.store_times(upper, field.small(1.0)))
}

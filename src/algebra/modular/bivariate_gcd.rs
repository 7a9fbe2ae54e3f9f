//! Greatest common divisors in two variables, by Brown's modular method.

use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::Field;
use super::polynomials::{self, at_x, derivative, divide_all, evaluate, interpolate};
use super::primes::{BATCH_BITS, Batch, Residues, generic_point, prime_field};
use super::remainders::{Remainders, Scaling};
use super::vector::{BatchField, Digits};
use crate::algebra::dense::Poly;
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{self, Axis, Integer, words};

/// Lifted coefficients that stay so many bits below the capacity are worth a trial division. Any value is sound.
const SLACK_BITS: usize = 12;

impl Poly {
    /// The primitive gcd.
    pub fn gcd(&self, other: &Self, meter: &Meter) -> Outcome<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }
                .clone()
                .primitive());
        }
        if self.degree() == 0
            || other.degree() == 0
            || self.is_visibly_coprime(Some(other), meter)?
        {
            return Ok(Self::constant(1));
        }
        let (a, b) = (self.degrees(), other.degrees());
        if a[1] == 0 && b[1] == 0 {
            let common = self
                .clone()
                .into_univariate()
                .gcd(&other.clone().into_univariate(), meter)?;
            return Ok(Self::from_univariate(common, Axis::X));
        }
        let content = gcd_of(self.columns().chain(other.columns()), meter)?;
        if a[1] == 0 || b[1] == 0 {
            return Ok(content);
        }
        Ok(self
            .gcd_in_y(other, meter)?
            .times(&content, meter)?
            .primitive())
    }

    /// The quotient by a primitive divisor.
    pub fn cofactor(&self, divisor: &Self, meter: &Meter) -> Outcome<Self> {
        if divisor.degree() == 0 {
            return Ok(self.clone());
        }
        self.divided(divisor, meter)?
            .ok_or(Stop::Broken("a gcd does not divide"))
    }

    /// A proof from one prime that there is no factor in common with `other`, or without `other`
    /// no repeated factor. Such a factor has positive degree in some variable, and keeps it on a
    /// line in that direction on which our leading coefficient does not vanish.
    pub(super) fn is_visibly_coprime(&self, other: Option<&Self>, meter: &Meter) -> Outcome<bool> {
        let own = self.on_generic_lines(meter)?;
        let field = prime_field(0);
        let others = match other {
            Some(other) => other.on_generic_lines(meter)?,
            None => own.each_ref().map(|line| derivative(field, line)),
        };
        for (a, b) in own.into_iter().zip(others).filter(|(a, _)| a.len() > 1) {
            let keeps_degree = a.last() != Some(&0);
            let common = polynomials::gcd(field, a, b, meter)?;
            if !(keeps_degree && common.is_some_and(|common| common.len() == 1)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Modulo the first prime: on a vertical line, and on a horizontal one. Leading zeros are kept.
    fn on_generic_lines(&self, meter: &Meter) -> Outcome<[Vec<u64>; 2]> {
        meter.poll(self.coefficients().iter().map(words).sum())?;
        let field = prime_field(0);
        let at = field.small(generic_point(field.prime()));
        let columns = self.degrees()[1] + 1;
        let image: Vec<u64> = self
            .coefficients()
            .iter()
            .map(|c| field.residue(c))
            .collect();
        let horizontal = image.chunks(columns).map(|row| evaluate(field, row, at));
        Ok([at_x(field, &image, columns, at), horizontal.collect()])
    }

    /// The coefficients of the powers of y, from the top, as polynomials in x.
    pub(super) fn columns(&self) -> impl Iterator<Item = Self> {
        let [m, n] = self.degrees();
        (0..=n)
            .rev()
            .map(move |j| Self::from_fn([m, 0], |i, _| self[(i, j)].clone()))
    }

    /// The factors of the gcd in which y occurs. No image has a lower degree in y than they have,
    /// so a common divisor of an image's degree is the answer.
    fn gcd_in_y(&self, other: &Self, meter: &Meter) -> Outcome<Self> {
        let leading = [self, other].map(|p| p.columns().next().expect("there is a column"));
        let content = leading
            .iter()
            .flat_map(Self::coefficients)
            .fold(Integer::ZERO, |all, c| number::gcd(&all, c));
        let scale = leading[0]
            .gcd(&leading[1], meter)?
            .times(&Self::constant(content), meter)?;
        let points = scale.degree() + self.degrees()[0].min(other.degrees()[0]) + 1;
        let samples = Samples {
            polys: [self, other, &scale]
                .map(|p| (Digits::of(p.coefficients()), p.degrees()[1] + 1)),
            points,
        };
        let work = 5 * points * (self.coefficients().len() + other.coefficients().len());
        let image = |batch: &Batch| {
            let start = generic_point(batch.primes[0] as u64);
            dispatch!(Level::new(), simd => samples.gcd_image(BatchField::new(simd, batch), start, meter))
        };
        let mut images: Vec<(Arc<Batch>, Vec<Residues>)> = Vec::new();
        let mut range = 0..1;
        loop {
            images.extend(Batch::images(range.clone(), work, image, meter)?);
            let least = images.iter().map(|(_, image)| image.len()).min();
            images.retain(|(_, image)| Some(image.len()) == least);
            if let Some(divisor) = lift(&images, points, meter)?
                && self.divided(&divisor, meter)?.is_some()
                && other.divided(&divisor, meter)?.is_some()
            {
                return Ok(divisor);
            }
            range = range.end..range.end + range.end.div_ceil(2);
            meter.allow_integers(self.coefficients().len(), range.end * BATCH_BITS)?;
        }
    }
}

/// The primitive polynomial that the images stand for, unless its coefficients look unfinished.
fn lift(
    images: &[(Arc<Batch>, Vec<Residues>)],
    points: usize,
    meter: &Meter,
) -> Outcome<Option<Poly>> {
    if images.is_empty() {
        return Ok(None);
    }
    let remainders = Remainders::new(
        images.iter().map(|(batch, _)| batch.clone()).collect(),
        meter,
    )?;
    let residues: Vec<&[Residues]> = images.iter().map(|(_, image)| image.as_slice()).collect();
    let coefficients = remainders.lift(&residues, Scaling::Times(&Integer::ONE), meter)?;
    let multiple = Poly::new(points, coefficients).transposed();
    if multiple.bits() + SLACK_BITS > remainders.capacity() {
        return Ok(None);
    }
    let content = gcd_of(multiple.columns(), meter)?;
    Ok(Some(multiple.cofactor(&content, meter)?.primitive()))
}

pub(super) fn gcd_of(all: impl Iterator<Item = Poly>, meter: &Meter) -> Outcome<Poly> {
    let mut common = Poly::constant(0);
    for p in all {
        common = common.gcd(&p, meter)?;
        if common.degree() == 0 && !common.is_zero() {
            break;
        }
    }
    Ok(common)
}

/// Two polynomials, and one in x alone that the leading coefficient in y of their gcd divides.
struct Samples {
    /// Each with the length of its rows.
    polys: [(Digits, usize); 3],
    /// So many values of x determine the multiple of the gcd that has that leading coefficient.
    points: usize,
}

impl Samples {
    /// That multiple, as `points` coefficients in x for each power of y, from its values at `start`, `start` + 1
    /// and so on. `None` if the batch or the points are visibly bad ones.
    #[inline(always)]
    fn gcd_image<S: Simd>(
        &self,
        field: BatchField<S>,
        start: u64,
        meter: &Meter,
    ) -> Outcome<Option<Vec<Residues>>> {
        let [(a, a_columns), (b, b_columns), (leading, _)] = &self.polys;
        meter.poll(a.work() + b.work())?;
        let (a, b, leading) = (
            field.residues(a),
            field.residues(b),
            field.residues(leading),
        );
        let (mut gcds, mut factors, mut tops) = (Vec::<Vec<_>>::new(), Vec::new(), Vec::new());
        for point in start..start + self.points as u64 {
            meter.poll(2 * (a.len() + b.len()))?;
            let at = field.small(point);
            let factor = evaluate(field, &leading, at);
            let (a, b) = (
                at_x(field, &a, *a_columns, at),
                at_x(field, &b, *b_columns, at),
            );
            let gcd = polynomials::gcd(field, a, b, meter)?.unwrap_or_default();
            let changes_degree = gcds.first().is_some_and(|first| first.len() != gcd.len());
            if field.is_zero(factor) != Some(false) || gcd.is_empty() || changes_degree {
                return Ok(None);
            }
            tops.push(gcd[gcd.len() - 1]);
            factors.push(factor);
            gcds.push(gcd);
        }
        divide_all(field, &mut factors, &tops);
        let (mut coefficients, mut factorial) = (Vec::new(), field.small(1));
        for power in 0..gcds[0].len() {
            for (gcd, &factor) in gcds.iter().zip(&factors) {
                coefficients.push(field.mul(gcd[power], factor));
            }
            factorial = interpolate(
                field,
                field.small(start),
                &mut coefficients[power * self.points..],
                meter,
            )?;
        }
        Ok(Some(
            field.store_times(&coefficients, field.inverse(factorial)),
        ))
    }
}

//! Sums of squares of large polynomials, by evaluation and interpolation in x modulo batches of primes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::Field;
use super::polynomials::{evaluate, interpolate};
use super::primes::{BATCH_BITS, Batch, Residues};
use super::remainders::{Remainders, Scaling};
use super::vector::{BatchField, Digits};
use crate::algebra::dense::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, bits};

impl Poly {
    /// The sum of the squares of `all`. For degree d it takes d³ steps for each prime, where [`Poly::times`] takes d⁴.
    pub fn sum_of_squares(all: &[&Self], meter: &Meter) -> Outcome<Self> {
        let most = |size: fn(&Self) -> usize| 2 * all.iter().map(|p| size(p)).max().unwrap_or(0);
        let (m, n, degree) = (
            most(|p| p.degrees()[0]),
            most(|p| p.degrees()[1]),
            most(Self::degree),
        );
        // The coefficients that y^j can have.
        let lengths: Vec<usize> = (0..=n).map(|j| m.min(degree - j) + 1).collect();
        let size = bits(&all.iter().map(|p| p.norm().pow(2)).sum());
        meter.allow_integers(3 * lengths.iter().sum::<usize>(), size)?;
        let by_columns: Vec<Self> = all.iter().map(|p| p.transposed()).collect();
        let digits: Vec<Digits> = by_columns
            .iter()
            .map(|p| Digits::of(p.coefficients()))
            .collect();
        let image = |batch: &Batch| {
            dispatch!(Level::new(), simd => image(BatchField::new(simd, batch), &by_columns, &digits, &lengths, meter)).map(Some)
        };
        // Three more bits are what `Remainders::capacity` holds back.
        let images = Batch::images(
            0..(size + 3).div_ceil(BATCH_BITS),
            degree.pow(3),
            image,
            meter,
        )?;
        let (batches, images): (Vec<_>, Vec<_>) = images.into_iter().unzip();
        let images: Vec<&[Residues]> = images.iter().map(Vec::as_slice).collect();
        let lifted =
            Remainders::new(batches, meter)?.lift(&images, Scaling::Times(&Integer::ONE), meter)?;
        let places = (0..=n).flat_map(|j| (0..lengths[j]).map(move |i| i * (n + 1) + j));
        let mut coefficients = vec![Integer::ZERO; (m + 1) * (n + 1)];
        places
            .zip(lifted)
            .for_each(|(place, c)| coefficients[place] = c);
        Ok(Self::new(n + 1, coefficients))
    }
}

/// For each power of y, so many coefficients by rising power of x as `lengths` has. The polynomials are transposed.
#[inline(always)]
fn image<S: Simd>(
    field: BatchField<S>,
    by_columns: &[Poly],
    digits: &[Digits],
    lengths: &[usize],
    meter: &Meter,
) -> Outcome<Vec<Residues>> {
    let mut values: Vec<_> = lengths
        .iter()
        .map(|&length| vec![field.small(0); length])
        .collect();
    let mut at_point = Vec::new();
    for (p, digits) in by_columns.iter().zip(digits) {
        meter.poll(digits.work())?;
        let (residues, width) = (field.residues(digits), p.degrees()[1] + 1);
        for point in 0..lengths[0] {
            meter.poll(4 * residues.len())?;
            at_point.clear();
            for (j, column) in residues.chunks(width).enumerate() {
                let terms = &column[..width.min(p.degree() + 1 - j)];
                at_point.push(evaluate(field, terms, field.small(point as u64)));
            }
            for (j, column) in values.iter_mut().enumerate() {
                let Some(sum) = column.get_mut(point) else {
                    break;
                };
                for k in (j + 1).saturating_sub(at_point.len())..=j / 2 {
                    let product = field.mul(at_point[k], at_point[j - k]);
                    *sum = field.add(
                        *sum,
                        if 2 * k == j {
                            product
                        } else {
                            field.add(product, product)
                        },
                    );
                }
            }
        }
    }
    let mut image = Vec::new();
    for mut column in values {
        let factorial = interpolate(field, field.small(0), &mut column, meter)?;
        image.extend(field.store_times(&column, field.inverse(factorial)));
    }
    Ok(image)
}

//! Resultants, by evaluation and interpolation modulo batches of primes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::Field;
use super::polynomials::{cancel_leading, cancel_two, divide_all, gcd, interpolate};
use super::primes::{BATCH_BITS, Batch, Residues};
use super::remainders::{Remainders, Scaling};
use super::vector::{BatchField, Digits, SUMMANDS};
use crate::algebra::dense::{Poly, UPoly};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Integer, abs, lg};

impl Poly {
    /// A polynomial in the variable `keep` that vanishes at every common zero with `other`. It is
    /// nonzero if the two are coprime. It is their resultant, or one of them that is free of the
    /// other variable.
    pub fn project(&self, other: &Self, keep: Axis, meter: &Meter) -> Outcome<UPoly> {
        let free = [self, other]
            .into_iter()
            .find(|p| p.degrees()[keep.other() as usize] == 0 && !p.is_zero());
        match (free, keep) {
            (Some(p), _) => Ok(p.clone().into_univariate()),
            (None, Axis::X) => self.resultant(other, meter),
            (None, Axis::Y) => self.transposed().resultant(&other.transposed(), meter),
        }
    }

    /// The resultant with respect to y.
    pub(crate) fn resultant(&self, other: &Self, meter: &Meter) -> Outcome<UPoly> {
        if let Some(found) = by_substitution([self, other], meter)? {
            return Ok(found);
        }
        let determinant = Determinant::new([self, other]);
        let size = resultant_bits(self, other);
        meter.allow_integers(3 * determinant.points, size)?;
        // Three more bits are what `Remainders::capacity` holds back.
        let wanted = (size + 3).div_ceil(BATCH_BITS);
        let (mut images, mut tried) = (Vec::new(), 0);
        while images.len() < wanted {
            let range = tried..tried + wanted - images.len();
            tried = range.end;
            let image = |batch: &Batch| dispatch!(Level::new(), simd => determinant.image(BatchField::new(simd, batch), meter));
            images.extend(Batch::images(
                range,
                determinant.points * determinant.work_at_a_point,
                image,
                meter,
            )?);
        }
        let (batches, images): (Vec<_>, Vec<_>) = images.into_iter().unzip();
        let images: Vec<&[Residues]> = images.iter().map(Vec::as_slice).collect();
        let lifted =
            Remainders::new(batches, meter)?.lift(&images, Scaling::Times(&Integer::ONE), meter)?;
        let mut coefficients =
            vec![Integer::ZERO; determinant.lowest + determinant.step * (lifted.len() - 1) + 1];
        for (k, coefficient) in lifted.into_iter().enumerate() {
            coefficients[determinant.lowest + determinant.step * k] = coefficient;
        }
        Ok(UPoly::new(coefficients))
    }

    /// Whether it is seen that this polynomial and its derivative by y have a gcd of degree at most 1 on the line x = α,
    /// for every complex root α of these `factors`. Its leading coefficient in y must be constant, and its degree in y 2 or more.
    ///
    /// That holds where the first subresultant's leading coefficient does not vanish. A factor that this had in common
    /// with one of them would show modulo every prime that leaves that its degree, so one batch of primes is a proof.
    pub fn has_at_most_a_double_root_above(
        &self,
        factors: &[&UPoly],
        meter: &Meter,
    ) -> Outcome<bool> {
        let derivative = self.derivative(Axis::Y);
        // Its degree is no higher than the resultant's. No power of x divides a polynomial with a constant leader.
        let determinant = Determinant {
            order: 1,
            ..Determinant::new([self, &derivative])
        };
        let digits: Vec<Digits> = factors.iter().map(|factor| Digits::of(&factor.0)).collect();
        let is_coprime = |batch: &Batch| dispatch!(Level::new(), simd => determinant.is_coprime_to(BatchField::new(simd, batch), &digits, meter));
        let found = Batch::images(0..1, 0, is_coprime, meter)?;
        Ok(found.first().is_some_and(|&(_, is_coprime)| is_coprime))
    }
}

/// The resultant of two small polynomials, if one is p·y + q. With n for the other's degree in y, that is p^n times the
/// other at y = -q/p.
fn by_substitution(pair: [&Poly; 2], meter: &Meter) -> Outcome<Option<UPoly>> {
    /// Horner's rule takes about 3n²/2 products of integers with a line, and primes about as long as 300 of them.
    const MOST_DEGREE: usize = 14;
    let Some(which) = pair.iter().position(|p| p.degrees()[1] == 1) else {
        return Ok(None);
    };
    let (linear, other) = (pair[which], pair[1 - which]);
    if linear.degree() * other.degree() > MOST_DEGREE {
        return Ok(None);
    }
    let column = |p: &Poly, j: usize| UPoly::new(p.rows().map(|row| row[j].clone()).collect());
    let (q, p, n) = (column(linear, 0), column(linear, 1), other.degrees()[1]);
    meter.poll(10 * (n * (linear.bits() + other.bits()) / 64 + 10).pow(2))?;
    let (mut sum, mut power) = (column(other, n), p.clone());
    for j in (0..n).rev() {
        sum = column(other, j).times(&power).minus(&sum.times(&q));
        if j > 0 {
            power = power.times(&p);
        }
    }
    // Exchanging the arguments moves one row of Sylvester's matrix past n others.
    Ok(Some(if which == 1 && n % 2 == 1 {
        UPoly::default().minus(&sum)
    } else {
        sum
    }))
}

/// A b such that no coefficient of the resultant reaches 2^b.
///
/// A coefficient is at most the greatest value on |x| = 1 (Cauchy), and there the determinant is at
/// most the product of the lengths of its rows (Hadamard).
fn resultant_bits(a: &Poly, b: &Poly) -> usize {
    let lg_row = |p: &Poly| {
        let [m, n] = p.degrees();
        let column = |j: usize| (0..=m).map(|i| abs(&p[(i, j)])).sum::<Integer>();
        lg(&((0..=n).map(|j| column(j).pow(2)).sum::<Integer>() + 1u8)) / 2.0
    };
    // One bit rounds up, and one covers the rounding of the logarithms.
    (b.degrees()[1] as f64 * lg_row(a) + a.degrees()[1] as f64 * lg_row(b)) as usize + 2
}

/// One polynomial's terms, by rising power of y.
struct SparseTerms {
    coefficients: Digits,
    /// For each power of y, the powers of x that occur with it.
    columns: Vec<Vec<usize>>,
}

/// The resultant is x^`lowest`·r(x^`step`), for an r with `points` coefficients.
struct Determinant {
    terms: [SparseTerms; 2],
    degree_in_x: usize,
    lowest: usize,
    step: usize,
    points: usize,
    work_at_a_point: usize,
    /// 0 for the resultant, and k for the leading coefficient of the subresultant of degree k.
    order: usize,
}

impl Determinant {
    fn new(pair: [&Poly; 2]) -> Self {
        let [[ax, ay], [bx, by]] = pair.map(Poly::degrees);
        let highest =
            (ax * by + bx * ay).min(pair[0].degree() * by + pair[1].degree() * ay - ay * by);
        let (lowest, step) = Self::sparsity(pair);
        let terms = pair.map(|p| {
            let [m, n] = p.degrees();
            let columns: Vec<Vec<usize>> = (0..=n)
                .map(|j| (0..=m).filter(|&i| !p[(i, j)].is_zero()).collect())
                .collect();
            let places = columns
                .iter()
                .enumerate()
                .flat_map(|(j, column)| column.iter().map(move |&i| (i, j)));
            SparseTerms {
                coefficients: Digits::of(places.map(|place| &p[place])),
                columns,
            }
        });
        let count: usize = terms
            .iter()
            .flat_map(|terms| &terms.columns)
            .map(Vec::len)
            .sum();
        Self {
            terms,
            degree_in_x: ax.max(bx),
            lowest,
            step,
            points: highest.saturating_sub(lowest) / step + 1,
            order: 0,
            work_at_a_point: 100 + 2 * count + 5 * ay * by,
        }
    }

    /// `lowest` and `step`. If all powers of x in a are s modulo k, and those in b are t, then every
    /// term of the determinant has the power s·deg_y b + t·deg_y a modulo k.
    fn sparsity(pair: [&Poly; 2]) -> (usize, usize) {
        use dashu_base::Gcd;
        let least = pair.map(|p| p.terms().next().map_or(0, |(i, ..)| i));
        let offsets = (0..2).flat_map(|k| pair[k].terms().map(move |(i, ..)| i - least[k]));
        let step = offsets
            .filter(|&offset| offset > 0)
            .reduce(|all, offset| all.gcd(offset));
        (
            least[0] * pair[1].degrees()[1] + least[1] * pair[0].degrees()[1],
            step.unwrap_or(1),
        )
    }

    /// The coefficients of r modulo one batch, from its values at consecutive integers round 0.
    #[inline(always)]
    fn image<S: Simd>(
        &self,
        field: BatchField<S>,
        meter: &Meter,
    ) -> Outcome<Option<Vec<Residues>>> {
        meter.poll(self.terms[0].coefficients.work() + self.terms[1].coefficients.work())?;
        let coefficients = [
            field.residues(&self.terms[0].coefficients),
            field.residues(&self.terms[1].coefficients),
        ];
        let places = self.terms.each_ref().map(|terms| self.places(terms));
        let mut powers = vec![field.small(1); self.degree_in_x / self.step + 1];
        let (mut values, mut divisors) = (
            vec![field.small(0); self.points],
            vec![field.small(0); self.points],
        );
        // The pair at a point, and at its negative.
        let [mut a, mut b]: [[Vec<f64x8<S>>; 2]; 2] = Default::default();
        let middle = self.points / 2;
        for point in 0..=middle {
            meter.poll(2 * self.work_at_a_point)?;
            for k in 1..powers.len() {
                powers[k] = if k == 1 {
                    field.small(point as u64)
                } else {
                    field.mul(powers[k / 2], powers[k - k / 2])
                };
            }
            evaluate(field, &places[0], &coefficients[0], &powers, &mut a);
            evaluate(field, &places[1], &coefficients[1], &powers, &mut b);
            for (side, index) in [middle + point, middle - point].into_iter().enumerate() {
                if index < self.points && (side == 0 || point > 0) {
                    let Some(fraction) = sylvester(field, &mut a[side], &mut b[side], self.order)
                    else {
                        return Ok(None);
                    };
                    (values[index], divisors[index]) = fraction;
                }
            }
        }
        divide_all(field, &mut values, &divisors);
        let factorial = interpolate(field, -field.small(middle as u64), &mut values, meter)?;
        Ok(Some(field.store_times(&values, field.inverse(factorial))))
    }

    /// Modulo one batch, for a `lowest` of 0. `None` if the batch is given up.
    #[inline(always)]
    fn is_coprime_to<S: Simd>(
        &self,
        field: BatchField<S>,
        others: &[Digits],
        meter: &Meter,
    ) -> Outcome<Option<bool>> {
        let Some(image) = self.image(field, meter)? else {
            return Ok(None);
        };
        let mut own = vec![field.small(0); self.step * (image.len() - 1) + 1];
        for (k, &coefficient) in image.iter().enumerate() {
            own[self.step * k] = field.load(coefficient);
        }
        for other in others {
            let other = field.residues(other);
            let keeps_degree = field.is_zero(other[other.len() - 1]) == Some(false);
            if !keeps_degree
                || gcd(field, own.clone(), other, meter)?.is_none_or(|common| common.len() != 1)
            {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }

    /// The powers in `terms` once the least is divided out and x^`step` is the variable.
    fn places(&self, terms: &SparseTerms) -> Vec<Vec<usize>> {
        let least = terms.columns.iter().flatten().min().copied().unwrap_or(0);
        terms
            .columns
            .iter()
            .map(|column| column.iter().map(|i| (i - least) / self.step).collect())
            .collect()
    }
}

/// The polynomials in y that are left at the point with these `powers`, and at its negative.
#[inline(always)]
fn evaluate<S: Simd>(
    field: BatchField<S>,
    columns: &[Vec<usize>],
    coefficients: &[f64x8<S>],
    powers: &[f64x8<S>],
    out: &mut [Vec<f64x8<S>>; 2],
) {
    out.iter_mut().for_each(Vec::clear);
    let mut coefficients = coefficients.iter();
    for column in columns {
        let (mut even, mut odd) = (field.small(0), field.small(0));
        for run in column.chunks(SUMMANDS) {
            for (&power, &coefficient) in run.iter().zip(&mut coefficients) {
                let term = field.mul(coefficient, powers[power]);
                if power % 2 == 0 {
                    even += term;
                } else {
                    odd += term;
                }
            }
            (even, odd) = (field.reduce(even), field.reduce(odd));
        }
        out[0].push(even + odd);
        out[1].push(even - odd);
    }
}

/// Sylvester's determinant as a fraction, by Euclid's algorithm without divisions. Leading
/// coefficients may be zero. `None` if the batch is given up.
///
/// Each polynomial has `order` fewer rows than for the resultant, and the last columns are left out to keep the matrix
/// square. The same row operations serve for that.
#[inline(always)]
fn sylvester<S: Simd>(
    field: BatchField<S>,
    a: &mut Vec<f64x8<S>>,
    b: &mut Vec<f64x8<S>>,
    order: usize,
) -> Option<(f64x8<S>, f64x8<S>)> {
    let (mut value, mut divisor, mut negated) = (field.small(1), field.small(1), false);
    // Scaling a by lc(b) multiplies n rows by it, and expanding along the emptied column gives one
    // back. So the divisor owes lc(b)^(n - 1): one factor for each level from n - 1 down to 1.
    let (mut owed, mut level) = (field.small(1), 0);
    loop {
        if a.len() < b.len() {
            negated ^= (a.len() - order).is_multiple_of(2) && (b.len() - order).is_multiple_of(2);
            std::mem::swap(a, b);
        }
        let (m, n) = (a.len() - 1 - order, b.len() - 1 - order);
        for _ in n.max(1)..level {
            divisor = field.mul(divisor, owed);
        }
        level = n;
        let (top_a, top_b) = (a[m + order], b[n + order]);
        if n == 0 {
            for _ in 0..m {
                value = field.mul(value, top_b);
            }
            return Some((if negated { -value } else { value }, divisor));
        } else if field.is_zero(top_b)? {
            value = field.mul(value, top_a);
            b.pop();
        } else if field.is_zero(top_a)? {
            (value, negated) = (field.mul(value, top_b), negated ^ (n % 2 == 1));
            a.pop();
        } else if m == n + 1 {
            owed = field.mul(field.mul(owed, top_b), top_b);
            cancel_two(field, a, b);
        } else {
            (owed, negated) = (field.mul(owed, top_b), negated ^ (n % 2 == 1));
            cancel_leading(field, a, b);
        }
    }
}

//! Finds factors with short coefficients from one prime, by Zassenhaus's method.
//!
//! Every factor is confirmed by exact division, but some may be missed. That is enough for its one
//! use: a point where two factors cross is singular, which spares a proof at thousands of digits.

use crate::algebra::dense::Poly;
use crate::algebra::modular::primes::{generic_point, prime_field};
use crate::algebra::modular::scalar::PrimeField;
use crate::algebra::modular::{Field, polynomials};
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, lcm};

/// Coefficients in y by rising degree, modulo the prime.
type Coefficients = Vec<u64>;
/// A power series in x - x0, cut off, whose coefficients are such polynomials.
type PowerSeries = Vec<Coefficients>;

/// Combinations of factors modulo the prime that are tried.
const MAX_COMBINATIONS: usize = 1 << 16;

impl Poly {
    /// Factors whose product is this square-free polynomial.
    pub fn some_factors(&self, meter: &Meter) -> Outcome<Vec<Self>> {
        match self.degrees().map(|degree| degree == self.degree()) {
            [_, true] => self.factors_of_monic(meter),
            [true, _] => Ok(self
                .transposed()
                .factors_of_monic(meter)?
                .iter()
                .map(Self::transposed)
                .collect()),
            _ => Ok(vec![self.clone()]),
        }
    }

    /// For a polynomial in which y^d occurs. The same then holds for each factor.
    fn factors_of_monic(&self, meter: &Meter) -> Outcome<Vec<Self>> {
        let ring = PolyRing {
            field: prime_field(0),
            meter,
        };
        let mut local = ring.local_factors(self)?;
        let (mut factors, mut rest) = (Vec::new(), self.clone());
        let (mut chosen, mut tried) = (vec![0], 0);
        while chosen.len() <= local.len() && tried < MAX_COMBINATIONS {
            tried += 1;
            let parts = chosen.iter().map(|&k| &local[k]);
            let degree: usize = parts.clone().map(|part| part[0].len() - 1).sum();
            // In a true factor of degree k, the coefficient of y^(k-1) is linear in x.
            let curvature = parts.clone().fold(0, |sum, part| {
                ring.field.add(sum, part[2][part[0].len() - 2])
            });
            if curvature == 0
                && 2 * degree <= rest.degree()
                && let Some(factor) = ring.to_integers(parts, degree)?
                && let Some(quotient) = rest.divided(&factor, meter)?
            {
                factors.push(factor);
                rest = quotient;
                chosen.iter().rev().for_each(|&k| drop(local.remove(k)));
                chosen = (0..chosen.len()).collect();
            } else {
                next_combination(&mut chosen, local.len());
            }
        }
        factors.push(rest);
        Ok(factors)
    }
}

/// The next set of indices below `len`, by size and then in lexicographic order.
fn next_combination(chosen: &mut Vec<usize>, len: usize) {
    let size = chosen.len();
    match (0..size).rfind(|&k| chosen[k] + size - k < len) {
        Some(k) => (k..size)
            .rev()
            .for_each(|later| chosen[later] = chosen[k] + 1 + later - k),
        None => *chosen = (0..=size).collect(),
    }
}

/// Polynomials over one field.
struct PolyRing<'a> {
    field: PrimeField,
    meter: &'a Meter,
}

impl PolyRing<'_> {
    /// `sum` += a·b
    fn add_product(&self, sum: &mut Coefficients, a: &[u64], b: &[u64]) -> Outcome<()> {
        sum.resize(sum.len().max(a.len() + b.len() - 1), 0);
        for (i, &factor) in a.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            sum[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(s, &c)| *s = self.field.add(*s, self.field.mul(factor, c)));
        }
        self.meter.poll(3 * a.len() * b.len())
    }

    /// The quotient and the remainder, padded to its full length, for a monic divisor.
    fn divide(&self, mut a: Coefficients, divisor: &[u64]) -> (Coefficients, Coefficients) {
        let degree = divisor.len() - 1;
        a.resize(a.len().max(degree + 1), 0);
        for top in (degree..a.len()).rev() {
            let factor = a[top];
            a[top - degree..top]
                .iter_mut()
                .zip(divisor)
                .for_each(|(s, &c)| *s = self.field.sub(*s, self.field.mul(factor, c)));
        }
        (a.split_off(degree), a)
    }

    fn multiply(&self, a: &[u64], b: &[u64], modulus: &[u64]) -> Outcome<Coefficients> {
        let mut product = Vec::new();
        self.add_product(&mut product, a, b)?;
        Ok(self.divide(product, modulus).1)
    }

    fn power(&self, base: &[u64], exponent: u64, modulus: &[u64]) -> Outcome<Coefficients> {
        (0..=exponent.ilog2())
            .rev()
            .try_fold(vec![self.field.small(1)], |power, bit| {
                let square = self.multiply(&power, &power, modulus)?;
                if exponent >> bit & 1 == 1 {
                    self.multiply(base, &square, modulus)
                } else {
                    Ok(square)
                }
            })
    }

    /// `a` over a nonzero `divisor`.
    fn over(&self, a: &[u64], divisor: u64) -> Coefficients {
        let inverse = self.field.inverse(divisor);
        a.iter().map(|&c| self.field.mul(c, inverse)).collect()
    }

    /// x0
    fn origin(&self) -> u64 {
        self.field.small(generic_point(self.field.prime()))
    }

    fn monic_gcd(&self, a: &[u64], b: Coefficients) -> Outcome<Coefficients> {
        let gcd = polynomials::gcd(self.field, a.to_vec(), b, self.meter)?
            .expect("one prime is never given up");
        Ok(self.over(&gcd, gcd[gcd.len() - 1]))
    }

    /// Replaces x by x + `by`.
    fn shift(&self, series: &mut PowerSeries, by: u64) -> Outcome<()> {
        for low in 1..series.len() {
            for k in (low..series.len()).rev() {
                let (below, rest) = series.split_at_mut(k);
                self.add_product(&mut below[k - 1], &[by], &rest[0])?;
            }
        }
        Ok(())
    }

    /// The irreducible factors of f(x0, y) up to half its degree, lifted to power series.
    fn local_factors(&self, f: &Poly) -> Outcome<Vec<PowerSeries>> {
        let (field, d) = (self.field, f.degree());
        let leading = field.residue(&f[(0, d)]);
        if d < 2 || leading == 0 {
            return Ok(Vec::new());
        }
        let all = self.over(
            &f.coefficients()
                .iter()
                .map(|c| field.residue(c))
                .collect::<Coefficients>(),
            leading,
        );
        let mut series: PowerSeries = all.chunks(d + 1).map(<[u64]>::to_vec).collect();
        series.resize(d + 2, vec![0; d + 1]);
        self.shift(&mut series, self.origin())?;
        let derivative = polynomials::derivative(field, &series[0]);
        if self.monic_gcd(&series[0], derivative)?.len() > 1 {
            return Ok(Vec::new());
        }
        let frobenius = Frobenius::new(self, &series[0])?;
        self.irreducible_factors(&series[0], &frobenius)?
            .into_iter()
            .map(|factor| self.lift(&series, factor, &frobenius))
            .collect()
    }

    /// Those of at most half the degree, by Cantor and Zassenhaus's method.
    fn irreducible_factors(
        &self,
        whole: &[u64],
        frobenius: &Frobenius,
    ) -> Outcome<Vec<Coefficients>> {
        let (field, mut factors) = (self.field, Vec::new());
        let (mut rest, mut conjugate) = (whole.to_vec(), vec![0, field.small(1)]);
        for degree in 1..=(whole.len() - 1) / 2 {
            conjugate = frobenius.apply(self, &conjugate)?;
            let mut difference = conjugate.clone();
            difference[1] = field.sub(difference[1], field.small(1));
            let mut pending = vec![self.monic_gcd(&rest, difference)?];
            rest = self.divide(rest, &pending[0]).0;
            let mut seed = self.origin();
            while let Some(product) = pending.pop() {
                if product.len() <= degree + 1 {
                    factors.extend((product.len() > 1).then_some(product));
                    continue;
                }
                // The trace of a random element is a square modulo about half of the factors.
                let mut element: Coefficients = (0..=degree)
                    .map(|_| {
                        seed = field.add(field.mul(seed, seed), field.small(1));
                        seed
                    })
                    .collect();
                let mut trace = Vec::new();
                for _ in 0..degree {
                    self.add_product(&mut trace, &[field.small(1)], &element)?;
                    element = frobenius.apply(self, &element)?;
                }
                let mut sign =
                    self.power(&self.divide(trace, &product).1, field.prime() / 2, &product)?;
                sign[0] = field.sub(sign[0], field.small(1));
                let part = self.monic_gcd(&product, sign)?;
                pending.extend([self.divide(product, &part).0, part]);
            }
        }
        Ok(factors)
    }

    /// Hensel's lemma: the factor of `series` that starts with the irreducible `start`.
    fn lift(
        &self,
        series: &PowerSeries,
        start: Coefficients,
        frobenius: &Frobenius,
    ) -> Outcome<PowerSeries> {
        let cofactor = self.divide(series[0].clone(), &start).0;
        // The product of the cofactor's conjugates is a number, so the others make up its inverse.
        let (mut conjugate, mut others) = (cofactor.clone(), vec![self.field.small(1)]);
        for _ in 2..start.len() {
            conjugate = frobenius.apply(self, &conjugate)?;
            others = self.multiply(&others, &conjugate, &start)?;
        }
        let inverse = self.over(&others, self.multiply(&others, &cofactor, &start)?[0]);
        let negated = |a: &[u64]| {
            a.iter()
                .map(|&c| self.field.sub(0, c))
                .collect::<Coefficients>()
        };
        let (mut factor, mut rest) = (vec![start], vec![cofactor]);
        for order in 1..=((series.len() - 2) / 2).max(2) {
            let mut error = series[order].clone();
            (1..order).try_for_each(|k| {
                self.add_product(&mut error, &negated(&factor[k]), &rest[order - k])
            })?;
            factor.push(self.multiply(&error, &inverse, &factor[0])?);
            self.add_product(&mut error, &negated(&factor[order]), &rest[0])?;
            rest.push(self.divide(error, &factor[0]).0);
        }
        Ok(factor)
    }

    /// The product of lifted factors as an integer polynomial, if its coefficients are short fractions.
    fn to_integers<'s>(
        &self,
        parts: impl Iterator<Item = &'s PowerSeries>,
        degree: usize,
    ) -> Outcome<Option<Poly>> {
        let mut product: PowerSeries = vec![vec![self.field.small(1)]];
        for part in parts {
            let mut next: PowerSeries = vec![Vec::new(); degree + 1];
            for (i, a) in product.iter().enumerate() {
                next[i..]
                    .iter_mut()
                    .zip(part)
                    .try_for_each(|(sum, b)| self.add_product(sum, a, b))?;
            }
            product = next;
        }
        self.shift(&mut product, self.field.sub(0, self.origin()))?;
        let entries = product
            .iter()
            .flat_map(|row| (0..=degree).map(|j| row.get(j).copied().unwrap_or(0)));
        let Some(fractions) = entries
            .map(|c| self.field.fraction(c))
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let common = fractions
            .iter()
            .fold(Integer::ONE, |all, &(_, q)| lcm(&all, &q.into()));
        Ok(Some(Poly::new(
            degree + 1,
            fractions.iter().map(|&(p, q)| &common / q * p).collect(),
        )))
    }
}

/// The linear map a ↦ a^p modulo one polynomial, as the images of the powers of y.
struct Frobenius(Vec<Coefficients>);

impl Frobenius {
    fn new(ring: &PolyRing, modulus: &[u64]) -> Outcome<Self> {
        let image = ring.power(&[0, ring.field.small(1)], ring.field.prime(), modulus)?;
        let mut images = vec![ring.divide(vec![ring.field.small(1)], modulus).1];
        for k in 2..modulus.len() {
            images.push(ring.multiply(&images[k - 2], &image, modulus)?);
        }
        Ok(Self(images))
    }

    /// For `a` of lower degree than the modulus.
    fn apply(&self, ring: &PolyRing, a: &[u64]) -> Outcome<Coefficients> {
        let mut sum = Vec::new();
        a.iter()
            .zip(&self.0)
            .try_for_each(|(&c, image)| ring.add_product(&mut sum, &[c], image))?;
        Ok(sum)
    }
}

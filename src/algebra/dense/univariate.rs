//! Dense polynomials in one variable.

use crate::budget::{Meter, Outcome};
use crate::number::{Integer, abs, bits, gcd, sign, words};

/// Coefficients by rising degree, the last one nonzero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct UPoly(pub Vec<Integer>);

impl UPoly {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.last().is_some_and(Integer::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Of a nonzero polynomial.
    pub fn leading(&self) -> &Integer {
        &self.0[self.degree()]
    }

    /// Whether one is a multiple of the other by a number. Neither is zero.
    pub fn is_proportional_to(&self, other: &Self) -> bool {
        let mut terms = self.0.iter().zip(&other.0);
        self.0.len() == other.0.len()
            && terms.all(|(a, b)| a * other.leading() == b * self.leading())
    }

    pub fn derivative(&self) -> Self {
        Self(
            self.0
                .iter()
                .enumerate()
                .skip(1)
                .map(|(k, c)| c * k)
                .collect(),
        )
    }

    /// Term by term, for short polynomials.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![Integer::ZERO; (self.0.len() + other.0.len()).saturating_sub(1)];
        for (i, a) in self.0.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(&other.0)
                .for_each(|(sum, b)| *sum += a * b);
        }
        Self::new(product)
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.0
            .resize(self.0.len().max(other.0.len()), Integer::ZERO);
        self.0
            .iter_mut()
            .zip(&other.0)
            .for_each(|(own, c)| *own -= c);
        Self::new(self.0)
    }

    /// Without its integer content, and with a positive leading coefficient.
    pub fn primitive(mut self, meter: &Meter) -> Outcome<Self> {
        let Some(leading) = self.0.last() else {
            return Ok(self);
        };
        let mut content = abs(leading);
        for c in &self.0 {
            if content.is_one() {
                break;
            }
            meter.poll(words(c) * words(&content))?;
            content = gcd(&content, c);
        }
        content *= sign(leading);
        for c in self.0.iter_mut().filter(|_| !content.is_one()) {
            meter.poll(words(c) * words(&content))?;
            *c /= &content;
        }
        Ok(self)
    }

    /// A b ≥ 1 such that every complex root is below 2^b in absolute value.
    ///
    /// If each |a_(n-k) / a_n| is below r^k, then from |z| = 2r on the other terms add up to less than the
    /// leading one.
    pub fn root_bits(&self) -> usize {
        let Some((leading, lower)) = self.0.split_last() else {
            return 1;
        };
        let of_term =
            |(c, k): (&Integer, usize)| (bits(c) + 1).saturating_sub(bits(leading)).div_ceil(k);
        1 + lower.iter().rev().zip(1..).map(of_term).max().unwrap_or(0)
    }

    /// A cheap b with ‖p‖₁ < 2^b.
    pub fn norm_bits(&self) -> usize {
        self.0.iter().map(bits).max().unwrap_or(0)
            + (usize::BITS - self.0.len().leading_zeros()) as usize
    }

    /// q^n·p(`numerator` / q), where q is the `denominator` and n the degree.
    pub fn homogeneous_value(
        &self,
        numerator: &Integer,
        denominator: &Integer,
        meter: &Meter,
    ) -> Outcome<Integer> {
        meter.allow_integers(
            4,
            self.norm_bits() + self.degree() * bits(numerator).max(bits(denominator)),
        )?;
        let (mut value, mut power) = (Integer::ZERO, Integer::ONE);
        for c in self.0.iter().rev() {
            meter.poll(
                (words(&value) + words(&power))
                    * (words(numerator) + words(denominator) + words(c)),
            )?;
            value = value * numerator + c * &power;
            power *= denominator;
        }
        Ok(value)
    }
}

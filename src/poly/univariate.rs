//! Dense polynomials in one variable, looked at on [0, 1].

use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Fraction, Integer, Table, abs, bits};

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

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(k, c)| c * k).collect())
    }

    /// The sum of the absolute values of the coefficients.
    pub fn norm(&self) -> Integer {
        self.0.iter().map(abs).sum()
    }

    /// A cheap b with ‖p‖₁ < 2^b.
    pub fn norm_bits(&self) -> usize {
        self.0.iter().map(bits).max().unwrap_or(0) + (usize::BITS - self.0.len().leading_zeros()) as usize
    }

    /// p(t) for 0 ≤ t ≤ 1, with the right sign and `accuracy` correct leading bits.
    pub fn value(&self, t: &Dyadic, accuracy: usize, meter: &Meter) -> Outcome<Dyadic> {
        let (exact, fraction, size) = (self.degree() * t.exponent, Fraction::new(t), self.norm_bits());
        let error_bits = (self.0.len() * (fraction.words() + 1)).max(1).ilog2() as usize + 1;
        let mut precision = (t.exponent + accuracy).saturating_sub(16);
        loop {
            let (words, places) = Fraction::working_places(precision.min(exact));
            let mut horner = Table::new(1, places + size);
            for c in self.0.iter().rev() {
                meter.poll(horner.width() * fraction.words())?;
                horner.multiply_by_fraction(0, &fraction);
                horner.add_integer(0, c, words);
            }
            let value = horner.get(0);
            if precision >= exact || bits(&value) > error_bits + accuracy + 1 {
                return Ok(Dyadic::new(value, places));
            }
            precision = 2 * places;
        }
    }

    pub fn sign_at(&self, t: &Dyadic, meter: &Meter) -> Outcome<i8> {
        Ok(self.value(t, 0, meter)?.sign())
    }
}

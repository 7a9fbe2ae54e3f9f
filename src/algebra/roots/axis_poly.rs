//! A polynomial in one of the user's variables, looked at in the unit coordinate of the box.
//!
//! The substitution is never carried out, since it would lengthen the coefficients and make them
//! cancel. Points are mapped instead, and each evaluation takes the precision that it needs.
//!
//! **Contract.** Values have the right sign and the stated number of correct bits.

use super::AxisMap;
use crate::algebra::dense::UPoly;
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Integer, LongFloat, bits};

/// p(map(t)).
#[derive(Debug)]
pub(crate) struct AxisPoly {
    pub poly: UPoly,
    pub map: AxisMap,
}

/// lg (n + 1), rounded up.
pub(super) fn count_bits(n: usize) -> usize {
    (usize::BITS - n.leading_zeros()) as usize
}

impl AxisPoly {
    /// Another polynomial in the same variable.
    pub fn with_poly(&self, poly: UPoly) -> Self {
        Self {
            poly,
            map: self.map.clone(),
        }
    }

    /// A b with a 1-norm below 2^b, for the integer polynomial in the unit coordinate.
    pub fn unit_norm_bits(&self) -> usize {
        self.poly.norm_bits() + self.poly.degree() * self.map.height_bits()
    }

    /// An E such that every term is below 2^E where lg |x| ≤ `lg_reach`. The spare bit covers the
    /// rounding of the logarithm, here and wherever the same one is used.
    pub(super) fn largest_term(&self, lg_reach: f64) -> i64 {
        let terms = self.poly.0.iter().enumerate().filter(|(_, c)| !c.is_zero());
        terms
            .map(|(i, c)| bits(c) as i64 + (i as f64 * lg_reach).ceil() as i64 + 1)
            .max()
            .unwrap_or(0)
    }

    /// p at `t`, with `accuracy` correct leading bits. `loss` is a guess at the bits that cancel, and
    /// is corrected for the next call.
    pub fn value(
        &self,
        t: &Dyadic,
        accuracy: usize,
        loss: &mut usize,
        meter: &Meter,
    ) -> Outcome<LongFloat> {
        let (n, (numerator, denominator)) = (self.poly.degree(), self.map.fraction(t));
        let exact_bits = self.poly.norm_bits() + n * bits(&numerator).max(bits(&denominator));
        let noise_bits = count_bits(n) + 3;
        let mut precision = *loss + accuracy + noise_bits + 16;
        while 2 * precision < exact_bits && !numerator.is_zero() {
            let value = self.horner(t, precision, meter)?;
            if bits(&value.mantissa) > accuracy + noise_bits + 1 {
                *loss = precision.saturating_sub(bits(&value.mantissa));
                return Ok(value);
            }
            precision *= 2;
        }
        let value = Dyadic::new(
            self.poly
                .homogeneous_value(&numerator, &denominator, meter)?,
            0,
        );
        Ok(LongFloat::quotient(
            &value,
            &denominator.pow(n),
            accuracy + 2,
        ))
    }

    /// p at a nonzero point, off by less than 8(n + 1) units of the mantissa.
    ///
    /// Step i works in units that |x|^i turns into at most two final ones, and rounds down twice.
    /// Cutting x, and its powers that bridge missing terms, changes each term by less than one unit.
    fn horner(&self, t: &Dyadic, precision: usize, meter: &Meter) -> Outcome<LongFloat> {
        meter.allow_integers(8, precision)?;
        let kept = precision + count_bits(self.poly.degree()) + 4;
        let x = self.map.point(t, kept);
        let lg_x = x.lg();
        let unit = self.largest_term(lg_x) - precision as i64;
        let mut sum = LongFloat {
            mantissa: Integer::ZERO,
            exponent: 0,
        };
        let mut order = self.poly.0.len();
        for (i, c) in self
            .poly
            .0
            .iter()
            .enumerate()
            .rev()
            .filter(|(i, c)| *i == 0 || !c.is_zero())
        {
            meter.poll(40 + (precision / 64).pow(2))?;
            let x = x.power(std::mem::replace(&mut order, i) - i, kept);
            let exponent = unit - (i as f64 * lg_x).ceil() as i64;
            let product = LongFloat {
                mantissa: sum.mantissa * &x.mantissa,
                exponent: sum.exponent + x.exponent,
            };
            let term = if exponent >= 0 {
                c >> exponent as usize
            } else {
                c << exponent.unsigned_abs() as usize
            };
            sum = LongFloat {
                mantissa: product.floor_in(exponent) + term,
                exponent,
            };
        }
        Ok(sum)
    }

    pub fn sign_at(&self, t: &Dyadic, meter: &Meter) -> Outcome<i8> {
        Ok(crate::number::sign(
            &self.value(t, 0, &mut 64, meter)?.mantissa,
        ))
    }
}

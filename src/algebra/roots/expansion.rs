//! Makes the Taylor model of a polynomial on a disc: in floating point, or in long arithmetic where that cancels.

use super::AxisPoly;
use super::axis_poly::count_bits;
use super::taylor_model::{Floats, TaylorModel};
use crate::budget::{Meter, Outcome};
use crate::number::{
    Dyadic, Integer, IntegerTable, LongFloat, ROUNDOFF, Span, bits, scale, split_float,
};

/// Bits enough for a conversion to `f64` to be all that is lost.
const FLOAT_BITS: usize = 62;
/// The correct bits, beside its largest term, of a model that is made in long arithmetic.
pub(crate) const MODEL_BITS: usize = 48;

/// Terms below 2^-100 of the largest are dropped, which is far less than one more rounding.
const NEGLIGIBLE: f64 = 1e-31;
/// Converting an integer to `f64` errs by 2u, and a third u covers underflow.
const CONVERSION_ERROR: f64 = 3.0 * ROUNDOFF;

impl AxisPoly {
    /// Whether it is seen to have no root in the complex disc over `span`.
    pub fn has_no_complex_root(&self, span: &Span, meter: &Meter) -> Outcome<bool> {
        Ok(self.model(span, meter)?.lead_of(0).is_some())
    }

    /// The model on the disc over `span`, as sharp as it can be had.
    pub(crate) fn model(&self, span: &Span, meter: &Meter) -> Outcome<TaylorModel> {
        /// A rough model with this ratio of norm to error has about half of its digits.
        const SHARP: f64 = 1e8;
        let rough = self.rough_model(span, meter)?;
        if rough.norm() > SHARP * rough.error {
            return Ok(rough);
        }
        Ok(self
            .expansion(span, MODEL_BITS, 1, meter)?
            .map_or(rough, |expansion| expansion.model()))
    }

    /// The model in floating point alone. Its error is relative to the terms of p, which may cancel.
    pub(crate) fn rough_model(&self, span: &Span, meter: &Meter) -> Outcome<TaylorModel> {
        let centre = self.map.point(&span.middle(), FLOAT_BITS);
        let radius = self.map.length(&span.width().halved(1), FLOAT_BITS);
        let unit = [&centre, &radius]
            .iter()
            .filter(|x| !x.mantissa.is_zero())
            .map(|x| x.magnitude())
            .max()
            .unwrap_or(0);
        let (centre, radius) = (centre.to_f64_in(unit), radius.to_f64_in(unit));
        // The variable is scaled by `reach`·2^`unit`, so that the disc lies in the unit disc.
        let reach = (centre.abs() + radius).max(0.5);
        let (mut power, mut power_exponent) = (1.0, 0);
        let mut terms: SmallTerms = SmallTerms::with_capacity(self.poly.0.len());
        for c in &self.poly.0 {
            let (mantissa, shift) = split_float(c);
            terms.push((mantissa * power, shift + power_exponent));
            let (fraction, shift) = libm::frexp(power * reach);
            (power, power_exponent) = (fraction, power_exponent + unit + i64::from(shift));
        }
        let magnitudes = terms
            .iter()
            .filter(|term| term.0 != 0.0)
            .map(|term| term.1 + i64::from(libm::ilogb(term.0)));
        let exponent = magnitudes.max().unwrap_or(0);
        let scaled = terms
            .iter()
            .map(|&(mantissa, shift)| scale(mantissa, shift - exponent));
        let mut coefficients: Floats = scaled
            .map(|c| if c.abs() < NEGLIGIBLE { 0.0 } else { c })
            .collect();
        coefficients.truncate(
            coefficients
                .iter()
                .rposition(|&c| c != 0.0)
                .map_or(0, |top| top + 1),
        );
        let mut whole = TaylorModel {
            coefficients,
            error: 0.0,
            exponent,
            degree: self.poly.degree(),
        };
        // A term errs by 2u in its coefficient, u for each factor of the power, and u in the product.
        whole.error = (whole.coefficients.len() + 4) as f64 * ROUNDOFF * whole.norm();
        meter.poll(20 * terms.len() + whole.coefficients.len().pow(2) / 4)?;
        Ok(whole.restricted(centre / reach, radius / reach))
    }

    /// The Taylor coefficients on the disc over `span`, with `accuracy` correct bits in the largest.
    /// A guess at the number of `roots` near it tells how many cancel.
    /// `None` if the disc holds the user's origin or is a point: there a rough model serves.
    pub(crate) fn expansion(
        &self,
        span: &Span,
        accuracy: usize,
        roots: usize,
        meter: &Meter,
    ) -> Outcome<Option<LongExpansion>> {
        let (middle, half) = (span.middle(), span.width().halved(1));
        let (lg_centre, lg_radius) = (
            self.map.point(&middle, FLOAT_BITS).lg(),
            self.map.length(&half, FLOAT_BITS).lg(),
        );
        if lg_radius >= lg_centre || half.sign() == 0 || self.poly.is_zero() {
            return Ok(None);
        }
        let mut precision = accuracy + 64 + roots * (lg_centre - lg_radius) as usize;
        loop {
            let expansion =
                self.expand(&middle, &half, [lg_centre, lg_radius], precision, meter)?;
            let largest = expansion.terms.iter().map(bits).max().unwrap_or(0);
            if largest > accuracy + expansion.noise_bits() {
                return Ok(Some(expansion));
            }
            precision = if largest > expansion.noise_bits() + 2 {
                precision + accuracy
            } else {
                2 * precision
            };
        }
    }

    /// With q_i = p_i·c^i and z = r/c, p(c + r·t) is Σ q_i·(1 + z·t)^i, and that shift by 1 takes
    /// only additions. The result is in units of 2^(E - `precision`), where 2^E exceeds every
    /// |p_i|·(|c| + r)^i. For each i it errs by less than one unit four times over: in cutting the
    /// factors of q_i, in rounding q_i, in the orders left out, and in the powers of z. Rounding the
    /// terms themselves adds one more.
    fn expand(
        &self,
        middle: &Dyadic,
        half: &Dyadic,
        [lg_centre, lg_radius]: [f64; 2],
        precision: usize,
        meter: &Meter,
    ) -> Outcome<LongExpansion> {
        let n = self.poly.degree();
        let lg_growth = libm::log2(1.0 + libm::exp2(lg_radius - lg_centre));
        let unit = self.largest_term(lg_centre + lg_growth) - precision as i64;
        let fine_unit = unit - (n as f64 * lg_growth) as i64 - 2;
        let (orders, binomial_bits) =
            orders_needed(n, lg_radius - lg_centre - lg_growth, precision);
        let room = precision + (unit - fine_unit) as usize + binomial_bits + count_bits(n) + 2;
        meter.allow_integers(n + 8, room)?;

        // A power has up to 3n cuts behind it.
        let kept = precision + count_bits(n) + 6;
        let centre = self.map.point(middle, kept);
        let mut table = IntegerTable::new(n + 1, room);
        let mut power = LongFloat::of(&Integer::ONE, kept);
        let (mut top, mut order) = (0, 0);
        for (i, c) in self.poly.0.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            meter.poll(80 + 2 * (kept / 64).pow(2))?;
            if i > order {
                (power, order) = (power.times(&centre.power(i - order, kept), kept), i);
            }
            if bits(c) as i64 + power.magnitude() > fine_unit {
                table.add_integer(
                    i,
                    &LongFloat::of(c, kept)
                        .times(&power, kept)
                        .floor_in(fine_unit),
                    0,
                );
                top = i;
            }
        }
        let radius = self.map.length(half, kept);
        let ratio = LongFloat::quotient(
            &Dyadic::new(radius.mantissa * crate::number::sign(&centre.mantissa), 0),
            &crate::number::abs(&centre.mantissa),
            kept,
        );
        let z = LongFloat {
            exponent: ratio.exponent + radius.exponent - centre.exponent,
            ..ratio
        };
        let mut power = LongFloat {
            mantissa: Integer::ONE,
            exponent: fine_unit,
        };
        let mut terms = Vec::with_capacity(orders);
        for order in 0..orders.min(top + 1) {
            meter.poll((top - order + kept / 32) * table.width())?;
            (order..top).rev().for_each(|i| table.add(i, i + 1));
            terms.push(
                LongFloat::of(&table.get(order), kept)
                    .times(&power, kept)
                    .floor_in(unit),
            );
            power = power.times(&z, kept);
        }
        Ok(LongExpansion {
            terms,
            unit,
            degree: n,
        })
    }
}

type SmallTerms = smallvec::SmallVec<[(f64, i64); 16]>;

/// The number K of orders after which the rest of (1 - θ + θ·t)^i is below 2^-`precision` for all
/// i ≤ `n`, and bits enough for C(n, k) up to there. That rest is at most C(n, K)·θ^K.
fn orders_needed(n: usize, lg_theta: f64, precision: usize) -> (usize, usize) {
    let (mut lg_binomial, mut most) = (0.0, 0.0f64);
    for k in 1..=n {
        lg_binomial += libm::log2((n + 1 - k) as f64 / k as f64);
        most = most.max(lg_binomial);
        if lg_binomial + k as f64 * lg_theta < -(precision as f64) - 1.0 {
            return (k, most as usize + 2);
        }
    }
    (n + 1, most as usize + 2)
}

/// Taylor coefficients on a disc, in units of 2^`unit`. Their errors add up to less than
/// 8(`degree` + 1) units.
pub(crate) struct LongExpansion {
    pub terms: Vec<Integer>,
    unit: i64,
    degree: usize,
}

impl LongExpansion {
    fn noise_bits(&self) -> usize {
        count_bits(self.degree) + 3
    }

    pub fn model(&self) -> TaylorModel {
        let largest = self.terms.iter().map(bits).max().unwrap_or(0) as i64;
        let float = |term: &Integer| {
            let (mantissa, shift) = split_float(term);
            scale(mantissa, shift - largest)
        };
        let coefficients = self.terms.iter().map(float).collect();
        let mut model = TaylorModel {
            coefficients,
            error: 0.0,
            exponent: self.unit + largest,
            degree: self.degree,
        };
        model.error =
            scale(1.0, self.noise_bits() as i64 - largest) + CONVERSION_ERROR * model.norm();
        model
    }
}

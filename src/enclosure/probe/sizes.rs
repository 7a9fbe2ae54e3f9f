//! How large the values on a cell are, where a predicate asks only for their sign.

use super::Probe;
use crate::budget::Outcome;
use crate::enclosure::Quantity;
use crate::number::{abs, lg, scale};

/// In 256ths. A bare power of two would tie with the values at dyadic points all along a valley.
const THRESHOLD: u8 = 251;
/// Bounds are taken from brackets that are this many times narrower than the range is far from 0. They are sound
/// for any value, and with this one at most 2% loose.
const SHARP_RATIO: f64 = 64.0;

impl Probe<'_> {
    /// Whether the range of f lies above [`THRESHOLD`]·2^-`bits`.
    pub fn is_above(&mut self, bits: usize) -> Outcome<bool> {
        self.decide(
            |probe| {
                let ([lo, _], limit) = (probe.brackets(Quantity::VALUE).0, probe.threshold(bits));
                if lo[0] > limit {
                    Some(true)
                } else {
                    (lo[1] <= limit).then_some(false)
                }
            },
            |exact, meter| {
                exact
                    .range(Quantity::VALUE, meter)
                    .map(|range| range.compare_end(0, THRESHOLD, bits + 8).is_gt())
            },
        )
    }

    /// Whether the range of f lies below [`THRESHOLD`]·2^-`bits`.
    pub fn is_below(&mut self, bits: usize) -> Outcome<bool> {
        self.decide(
            |probe| {
                let ([_, hi], limit) = (probe.brackets(Quantity::VALUE).0, probe.threshold(bits));
                if hi[1] < limit {
                    Some(true)
                } else {
                    (hi[0] >= limit).then_some(false)
                }
            },
            |exact, meter| {
                exact
                    .range(Quantity::VALUE, meter)
                    .map(|range| range.compare_end(1, THRESHOLD, bits + 8).is_lt())
            },
        )
    }

    /// Lower and upper bounds on lg of the absolute values in a range, each right to about ten
    /// digits. Unlike a predicate's answer they do depend on the filter.
    pub fn lg_bounds(&mut self, quantity: Quantity) -> Outcome<[f64; 2]> {
        self.decide(
            |probe| {
                let [[least, lo], [hi, greatest]] = probe.brackets(quantity).0;
                let (near, far) = (least.max(-greatest).max(0.0), greatest.max(-least));
                let sharp = SHARP_RATIO * (lo - least).max(greatest - hi) <= far;
                sharp.then(|| {
                    [near, far].map(|value| libm::log2(value) + probe.patch.exponent as f64)
                })
            },
            |exact, meter| {
                let range = exact.range(quantity, meter)?;
                let [a, b] = range
                    .ends
                    .each_ref()
                    .map(|end| lg(&abs(end)) - lg(&range.denominator));
                Ok([
                    if range.sign() == 0 {
                        f64::NEG_INFINITY
                    } else {
                        a.min(b)
                    },
                    a.max(b),
                ])
            },
        )
    }

    /// The threshold on the patch's scale. Clamping changes no comparison with a bracket.
    fn threshold(&self, bits: usize) -> f64 {
        scale(
            f64::from(THRESHOLD),
            (-8 - bits as i64 - self.patch.exponent).clamp(-600, 600),
        )
    }
}

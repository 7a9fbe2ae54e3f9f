//! A change of frame to the accuracy of `f64`, however much cancels in it.
//!
//! Exact arithmetic carries d times the digits of the frame. Here the digits are only those that cancel, and 53 more.
//! With q_ij = p_ij·a^i·b^j, the polynomial p(a + r·s, b + r'·t) is Σ q_ij·(1 + (r/a)·s)^i·(1 + (r'/b)·t)^j. So the q_ij are
//! rounded to fixed point, the two shifts by 1 take only additions, and the powers of r/a and r'/b need only `f64`.

use super::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{
    Dyadic, Frame, Integer, IntegerTable, LongFloat, ROUNDOFF, abs, bits, lg, scale, split_float,
};

/// Coefficients below this share of the largest are dropped, since subnormal numbers are very slow. All 2^18 together are
/// far less than one rounding.
const NEGLIGIBLE: f64 = 1e-60;
/// The fixed point's error must be at most this share of the result, which is that of one rounding.
const MOST_NOISE: f64 = ROUNDOFF;

/// The coefficients of a polynomial over 2^`exponent`, row by row. Their errors add up to at most `relative_error` times
/// the sum of their absolute values.
pub(crate) struct RoundedPoly {
    pub coefficients: Vec<f64>,
    pub exponent: i64,
    pub relative_error: f64,
}

/// One variable's substitution, x = `base`·(1 + `ratio`·s). If the frame's origin is 0 it is x = `base`·s instead.
struct Substitution<'a> {
    /// Over the frame's denominator.
    base: &'a Integer,
    is_shifted: bool,
    /// Its powers, each as a mantissa and an exponent. Every factor adds 6u: 2u twice, a quotient and a product.
    ratios: Vec<(f64, i64)>,
    lg_base: f64,
    /// lg (1 + |ratio|) for a shift, else 0.
    lg_growth: f64,
}

impl<'a> Substitution<'a> {
    fn new(frame: &'a Frame, axis: usize, degree: usize) -> Self {
        let is_shifted = !frame.origin[axis].is_zero();
        let base = if is_shifted {
            &frame.origin[axis]
        } else {
            &frame.size[axis]
        };
        let [(size, size_shift), (divisor, divisor_shift)] =
            [&frame.size[axis], base].map(split_float);
        let (ratio, shift) = (size / divisor, size_shift - divisor_shift);
        let next = |&(power, exponent): &(f64, i64)| {
            let (mantissa, more) = libm::frexp(power * ratio);
            Some((mantissa, exponent + shift + i64::from(more)))
        };
        let farthest = abs(&frame.origin[axis]) + &frame.size[axis];
        Self {
            base,
            is_shifted,
            ratios: std::iter::successors(Some((1.0, 0)), next)
                .take(degree + 1)
                .collect(),
            lg_base: lg(base) - lg(&frame.denominator),
            lg_growth: lg(&farthest) - lg(base),
        }
    }

    /// The powers of the base. Each factor brings two cuts to so many bits.
    fn powers(&self, frame: &Frame, kept: usize) -> Vec<LongFloat> {
        let base =
            LongFloat::quotient(&Dyadic::new(self.base.clone(), 0), &frame.denominator, kept);
        let next = |power: &LongFloat| Some(power.times(&base, kept));
        std::iter::successors(Some(LongFloat::of(&Integer::ONE, kept)), next)
            .take(self.ratios.len())
            .collect()
    }
}

impl Poly {
    /// p(frame(s, t)), for a nonzero p and a frame with a positive size.
    pub fn rounded_in_frame(&self, frame: &Frame, meter: &Meter) -> Outcome<RoundedPoly> {
        let axes = [0, 1].map(|axis| Substitution::new(frame, axis, self.degrees()[axis]));
        // A guess at what cancels: two bits for each degree, and three for each halving of a cell round a cusp.
        let halvings = bits(&frame.denominator).saturating_sub(bits(&frame.size[0]));
        let mut precision = f64::MANTISSA_DIGITS as usize + 2 * self.degree() + 3 * halvings;
        loop {
            if let Some(found) = self.with_precision(frame, &axes, precision, meter)? {
                return Ok(found);
            }
            precision *= 2;
        }
    }

    /// With so many bits below the largest term on the frame's image. `None` if they are too few.
    fn with_precision(
        &self,
        frame: &Frame,
        [x, y]: &[Substitution; 2],
        precision: usize,
        meter: &Meter,
    ) -> Outcome<Option<RoundedPoly>> {
        let ([m, n], d) = (self.degrees(), self.degree());
        // Each of these exceeds what it stands for, with a bit to spare for the rounding of the logarithms.
        let above = |lg: f64| lg.ceil() as i64 + 1;
        let lg_term = |i: usize, j: usize, c: &Integer| {
            bits(c) as f64 + i as f64 * x.lg_base + j as f64 * y.lg_base
        };
        let lg_growth = |i: usize, j: usize| i as f64 * x.lg_growth + j as f64 * y.lg_growth;
        let (mut top, mut growth, mut largest) = (i64::MIN, 0, i64::MIN);
        for (i, j, c) in self.terms() {
            top = top.max(above(lg_term(i, j, c)));
            growth = growth.max(above(lg_growth(i, j)));
            largest = largest.max(above(lg_term(i, j, c) + lg_growth(i, j)));
        }
        let unit = (largest - growth).min(top) - precision as i64;
        let (digits, count_bits) = (
            (top - unit) as usize,
            self.coefficients().len().ilog2() as usize + 1,
        );
        // A term has at most 2d + 3 cuts behind it, each of 2^(1 - kept) of it. Together they are less than one unit.
        let kept = digits + (2 * d + 3).ilog2() as usize + 3;
        // The shifts multiply a term by less than 2^d.
        let room = digits + d + count_bits + 1;
        meter.allow_integers(self.coefficients().len(), room)?;

        let mut table = IntegerTable::new(self.coefficients().len(), room);
        let at = |i: usize, j: usize| i * (n + 1) + j;
        let (xs, ys) = (x.powers(frame, kept), y.powers(frame, kept));
        for (i, j, c) in self
            .terms()
            .filter(|&(i, j, c)| above(lg_term(i, j, c)) > unit)
        {
            meter.poll(50 + 2 * table.width().pow(2))?;
            let term = xs[i]
                .times(&ys[j], kept)
                .times(&LongFloat::of(c, kept), kept);
            table.add_integer(at(i, j), &term.floor_in(unit), 0);
        }
        for j in (0..=n).filter(|_| x.is_shifted) {
            shift_by_one(&mut table, m.min(d - j), |i| at(i, j), meter)?;
        }
        for i in (0..=m).filter(|_| y.is_shifted) {
            shift_by_one(&mut table, n.min(d - i), |j| at(i, j), meter)?;
        }

        let term = |index: usize| {
            let (mantissa, shift) = split_float(&table.get(index));
            let (of_x, of_y) = (x.ratios[index / (n + 1)], y.ratios[index % (n + 1)]);
            (mantissa * of_x.0 * of_y.0, unit + shift + of_x.1 + of_y.1)
        };
        let terms: Vec<(f64, i64)> = (0..table.len()).map(term).collect();
        let sizes = terms
            .iter()
            .filter(|term| term.0 != 0.0)
            .map(|term| term.1 + i64::from(libm::ilogb(term.0)));
        let Some(exponent) = sizes.max() else {
            return Ok(None);
        };
        // Each q_ij is off by less than two units, and the substitution multiplies that by less than 2^growth. The largest
        // coefficient is at least 1.
        if scale(2.0, unit + growth + count_bits as i64 - exponent) > MOST_NOISE {
            return Ok(None);
        }
        let scaled = terms
            .iter()
            .map(|&(mantissa, shift)| scale(mantissa, shift - exponent));
        Ok(Some(RoundedPoly {
            coefficients: scaled
                .map(|c| if c.abs() < NEGLIGIBLE { 0.0 } else { c })
                .collect(),
            exponent,
            // Beside the ratios: 2u in converting, two products, the noise, and one for what is dropped and the higher orders.
            relative_error: (6 * d + 6) as f64 * ROUNDOFF,
        }))
    }
}

/// Replaces p(t) by p(1 + t), for the polynomial of this `degree` whose coefficients are `at` these entries.
fn shift_by_one(
    table: &mut IntegerTable,
    degree: usize,
    at: impl Fn(usize) -> usize,
    meter: &Meter,
) -> Outcome<()> {
    for low in 0..degree {
        meter.poll((degree - low) * table.width())?;
        (low..degree)
            .rev()
            .for_each(|power| table.add(at(power), at(power + 1)));
    }
    Ok(())
}

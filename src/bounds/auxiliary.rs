//! F = f² + f_x² + f_y², which vanishes exactly at the real singular points.

use dashu_base::Abs;

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{
    self, Integer, Rational, Rectangle, abs, cleared, denominator, lcm, lg_rational, powers, ratio,
};

pub(crate) fn auxiliary(f: &Poly, meter: &Meter) -> Outcome<Poly> {
    // A coefficient of F is at most ‖f‖₁² + ‖f_x‖₁² + ‖f_y‖₁², which is below the square of 2^slope_bits.
    if 2 * f.slope_bits() < i128::BITS as usize {
        return in_machine_words(f, meter);
    }
    let [fx, fy] = &f.gradient();
    // Each prime reads every digit of every coefficient. So primes pay only where those are short beside their number.
    if f.bits() < f.terms().count().pow(2) {
        return Poly::sum_of_squares(&[f, fx, fy], meter);
    }
    let add_square = |sum: Poly, p: &Poly| Ok(sum.plus(&Integer::ONE, &p.times(p, meter)?));
    [fx, fy]
        .into_iter()
        .try_fold(f.times(f, meter)?, add_square)
}

/// Each pair of terms adds to the three squares at once.
fn in_machine_words(f: &Poly, meter: &Meter) -> Outcome<Poly> {
    let short = |(i, j, c)| (i, j, i64::try_from(c).expect("the caller checked the size"));
    let (terms, [m, n]): (Vec<(usize, usize, i64)>, _) =
        (f.terms().map(short).collect(), f.degrees());
    let columns = 2 * n + 1;
    let mut sums = vec![0i128; (2 * m + 1) * columns];
    for (index, &(i, j, a)) in terms.iter().enumerate() {
        meter.poll(3 * index)?;
        for (other, &(k, l, b)) in terms[..=index].iter().enumerate() {
            let (at, b) = (
                (i + k) * columns + j + l,
                if other == index { b } else { 2 * b },
            );
            let product = |own: usize, theirs: usize| {
                i128::from(a * own as i64) * i128::from(b * theirs as i64)
            };
            sums[at] += product(1, 1);
            // Where there is no such term of a derivative, the product is 0.
            sums[at.saturating_sub(2 * columns)] += product(i, k);
            sums[at.saturating_sub(2)] += product(j, l);
        }
    }
    Ok(Poly::new(
        columns,
        sums.into_iter().map(Integer::from).collect(),
    ))
}

/// lg WK, where W is the longer side of the box, and K bounds |F_x| + |F_y| on it term by term.
pub(crate) fn lg_auxiliary_slope(aux: &Poly, rectangle: &Rectangle, meter: &Meter) -> Outcome<f64> {
    /// The estimate is right to about 13 digits, and only its ceiling is used.
    const DOUBT: f64 = 1e-9;
    let bounds = rectangle.bounds();
    let reach = [0, 2].map(|k| bounds[k].clone().abs().max(bounds[k + 1].clone().abs()));
    if aux.degree() == 0 {
        return Ok(f64::NEG_INFINITY);
    }
    match estimated_slope(aux, &reach)
        .map(|slope| libm::log2(slope) + lg_rational(&rectangle.longer_side()))
    {
        Some(estimate) if (estimate - estimate.round()).abs() > DOUBT => Ok(estimate),
        _ => Ok(lg_rational(
            &(rectangle.longer_side() * exact_slope(aux, &reach, meter)?),
        )),
    }
}

/// K for |x| and |y| up to `reach`, unless a term could leave the range of `f64`.
fn estimated_slope(aux: &Poly, reach: &[Rational; 2]) -> Option<f64> {
    let widest = reach
        .iter()
        .map(|r| lg_rational(r).abs())
        .fold(0.0, f64::max);
    if aux.bits() as f64 + aux.degree() as f64 * widest > 900.0 {
        return None;
    }
    let size = |c: &Integer| {
        let (mantissa, shift) = number::split_float(c);
        number::scale(mantissa.abs(), shift)
    };
    let corner = reach.each_ref().map(|r| r.to_f64().value());
    let (_, [by_x, by_y]) =
        number::value_and_gradient(aux.rows().map(|row| row.iter().map(size)), corner);
    Some(by_x + by_y)
}

fn exact_slope(aux: &Poly, reach: &[Rational; 2], meter: &Meter) -> Outcome<Rational> {
    let (common, d) = (
        lcm(denominator(&reach[0]), denominator(&reach[1])),
        aux.degree(),
    );
    let [x, y] = reach.each_ref().map(|r| cleared(r, &common));
    meter.allow_integers(3 * d, 64 * d * number::bits(&((&x).max(&y) + &common)))?;
    let [xs, ys, ones] = [&x, &y, &common].map(|base| powers(base, d, meter));
    let (xs, ys, ones) = (xs?, ys?, ones?);
    let mut slope = Integer::ZERO;
    for derivative in aux.gradient() {
        for (i, j, c) in derivative.terms() {
            meter.poll(number::words(&slope).pow(2) + 20)?;
            slope += abs(c) * &xs[i] * &ys[j] * &ones[d - i - j];
        }
    }
    Ok(ratio(slope, ones[d].clone()))
}

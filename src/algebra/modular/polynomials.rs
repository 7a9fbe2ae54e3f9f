//! Polynomials over a [`Field`], as lists of coefficients by rising degree.
//!
//! Plain loops stand where iterators would not be inlined, and so lose the vector level.

use super::Field;
use crate::budget::{Meter, Outcome};

#[inline(always)]
pub(crate) fn evaluate<F: Field>(field: F, p: &[F::Element], at: F::Element) -> F::Element {
    let mut value = field.small(0);
    for &c in p.iter().rev() {
        value = field.add(field.mul(value, at), c);
    }
    value
}

/// The polynomial in y that is left at x = `at`, given rows of `columns` coefficients for each power of x.
#[inline(always)]
pub(crate) fn at_x<F: Field>(
    field: F,
    rows: &[F::Element],
    columns: usize,
    at: F::Element,
) -> Vec<F::Element> {
    let mut sums = vec![field.small(0); columns];
    for row in rows.chunks(columns).rev() {
        for (sum, &c) in sums.iter_mut().zip(row) {
            *sum = field.add(field.mul(*sum, at), c);
        }
    }
    sums
}

pub(crate) fn derivative<F: Field>(field: F, p: &[F::Element]) -> Vec<F::Element> {
    (1..p.len())
        .map(|k| field.mul(p[k], field.small(k as u64)))
        .collect()
}

/// Divides by the last coefficient, which is not zero.
#[inline(always)]
pub(crate) fn make_monic<F: Field>(field: F, p: &mut [F::Element]) {
    let inverse = field.inverse(p[p.len() - 1]);
    for c in p {
        *c = field.mul(*c, inverse);
    }
}

/// Replaces a by lc(b)·a - lc(a)·t^k·b, whose leading term cancels and is dropped.
#[inline(always)]
pub(crate) fn cancel_leading<F: Field>(field: F, a: &mut Vec<F::Element>, b: &[F::Element]) {
    let top_a = a.pop().expect("a is no shorter than b");
    let top_b = b[b.len() - 1];
    let offset = a.len() + 1 - b.len();
    let (low, high) = a.split_at_mut(offset);
    for c in low {
        *c = field.mul(*c, top_b);
    }
    for (c, &d) in high.iter_mut().zip(b) {
        *c = field.cross([*c, top_b], [d, top_a]);
    }
}

/// [`cancel_leading`] twice in one pass, for an `a` that is one term longer than `b`, which has two or more. That is the
/// usual step of Euclid's algorithm.
#[inline(always)]
pub(crate) fn cancel_two<F: Field>(field: F, a: &mut Vec<F::Element>, b: &[F::Element]) {
    let (n, zero) = (b.len() - 1, field.small(0));
    let (top_a, top_b) = (a[n + 1], b[n]);
    let next_top = field.cross([a[n], top_b], [b[n - 1], top_a]);
    let multipliers = [
        field.add(zero, field.mul(top_b, top_b)),
        field.sub(zero, field.mul(top_a, top_b)),
        field.sub(zero, next_top),
    ];
    a.truncate(n);
    let mut below = zero;
    for (c, &d) in a.iter_mut().zip(b) {
        *c = field.combination(multipliers, [*c, below, d]);
        below = d;
    }
}

/// Drops leading zeros. `None` if the batch is given up.
#[inline(always)]
fn trim<F: Field>(field: F, p: &mut Vec<F::Element>) -> Option<()> {
    while let Some(&top) = p.last()
        && field.is_zero(top)?
    {
        p.pop();
    }
    Some(())
}

/// A gcd without leading zeros, by Euclid's algorithm without divisions. `None` if the batch is given up.
#[inline(always)]
pub(crate) fn gcd<F: Field>(
    field: F,
    mut a: Vec<F::Element>,
    mut b: Vec<F::Element>,
    meter: &Meter,
) -> Outcome<Option<Vec<F::Element>>> {
    if trim(field, &mut b).is_none() {
        return Ok(None);
    }
    while trim(field, &mut a).is_some() {
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        if b.is_empty() {
            return Ok(Some(a));
        }
        meter.poll(3 * a.len())?;
        if a.len() == b.len() + 1 && b.len() > 1 {
            cancel_two(field, &mut a, &b);
        } else {
            cancel_leading(field, &mut a, &b);
        }
    }
    Ok(None)
}

/// The quotient by a monic divisor that leaves no remainder, so that the remainder's terms need no work.
#[inline(always)]
pub(crate) fn exact_quotient<F: Field>(
    field: F,
    a: &[F::Element],
    divisor: &[F::Element],
    meter: &Meter,
) -> Outcome<Vec<F::Element>> {
    let degree = divisor.len() - 1;
    let mut upper = a[degree..].to_vec();
    for top in (1..upper.len()).rev() {
        meter.poll(2 * top.min(degree))?;
        let factor = upper[top];
        for (c, &d) in upper[..top]
            .iter_mut()
            .rev()
            .zip(divisor[..degree].iter().rev())
        {
            *c = field.sub(*c, field.mul(d, factor));
        }
    }
    Ok(upper)
}

/// Divides each value by its nonzero divisor, all for the price of one inversion.
#[inline(always)]
pub(crate) fn divide_all<F: Field>(field: F, values: &mut [F::Element], divisors: &[F::Element]) {
    let mut product = field.small(1);
    for (value, &divisor) in values.iter_mut().zip(divisors) {
        *value = field.mul(*value, product);
        product = field.mul(product, divisor);
    }
    let mut inverse = field.inverse(product);
    for (value, &divisor) in values.iter_mut().zip(divisors).rev() {
        *value = field.mul(*value, inverse);
        inverse = field.mul(inverse, divisor);
    }
}

/// Replaces the values at `start`, `start` + 1 and so on by the coefficients of their interpolant, by Newton's
/// formula. They come out times the factorial that is returned, so that the caller needs only one division.
#[inline(always)]
pub(crate) fn interpolate<F: Field>(
    field: F,
    start: F::Element,
    values: &mut [F::Element],
    meter: &Meter,
) -> Outcome<F::Element> {
    let len = values.len();
    for order in 1..len {
        meter.poll(len)?;
        let mut below = values[order - 1];
        for value in &mut values[order..] {
            let difference = field.sub(*value, below);
            below = std::mem::replace(value, difference);
        }
    }
    // Horner's rule for (len - 1)! times the polynomial. A step multiplies what is known by t - node.
    let (zero, one) = (field.small(0), field.small(1));
    let mut factorial = one;
    for order in (0..len - 1).rev() {
        factorial = field.mul(factorial, field.small(order as u64 + 1));
        values[order] = field.mul(values[order], factorial);
    }
    // Two steps take one pass, with the product of their factors.
    let mut known = len - 1;
    while known >= 2 {
        meter.poll(3 * len)?;
        let (first, second) = (
            field.add(start, field.small(known as u64 - 1)),
            field.add(start, field.small(known as u64 - 2)),
        );
        let multipliers = [
            one,
            field.sub(zero, field.add(first, second)),
            field.add(zero, field.mul(first, second)),
        ];
        let after_first = field.sub(values[known - 1], field.mul(values[known], first));
        values[known - 2] = field.sub(values[known - 2], field.mul(after_first, second));
        for k in known - 1..len - 2 {
            values[k] = field.combination(multipliers, [values[k], values[k + 1], values[k + 2]]);
        }
        values[len - 2] = field.combination(multipliers, [values[len - 2], values[len - 1], zero]);
        known -= 2;
    }
    if known == 1 {
        for k in 0..len - 1 {
            values[k] = field.sub(values[k], field.mul(values[k + 1], start));
        }
    }
    Ok(factorial)
}

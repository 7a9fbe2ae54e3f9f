//! Dense polynomials in one variable, looked at on [0, 1].

use std::sync::OnceLock;

use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Integer, abs, bits, lcm, sign, words};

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

    /// p(t)·2^`precision` for 0 ≤ t ≤ 1, off by at most the degree, and exact once `precision`
    /// reaches the degree times t's exponent.
    pub fn fixed_point(&self, t: &Dyadic, precision: usize, meter: &Meter) -> Outcome<Integer> {
        let mut value = Integer::ZERO;
        for c in self.0.iter().rev() {
            meter.poll(words(&value) * words(&t.numerator) + 10)?;
            value = ((value * &t.numerator) >> t.exponent) + (c << precision);
        }
        Ok(value)
    }

    /// p(t) for 0 ≤ t ≤ 1, with the right sign and `accuracy` correct leading bits.
    pub fn value(&self, t: &Dyadic, accuracy: usize, meter: &Meter) -> Outcome<Dyadic> {
        let exact = self.degree() * t.exponent;
        let slack = accuracy + 2 + self.0.len().max(1).ilog2() as usize;
        let mut precision = t.exponent + slack + 8;
        loop {
            precision = precision.min(exact);
            let value = self.fixed_point(t, precision, meter)?;
            if precision == exact || bits(&value) > slack {
                return Ok(Dyadic::new(value, precision));
            }
            precision *= 2;
        }
    }

    pub fn sign_at(&self, t: &Dyadic, meter: &Meter) -> Outcome<i8> {
        Ok(self.value(t, 0, meter)?.sign())
    }

    pub(super) fn bernstein(&self, meter: &Meter) -> Outcome<Bernstein> {
        let mut coefficients = if self.is_zero() { vec![Integer::ZERO] } else { self.0.clone() };
        to_bernstein(&mut coefficients, meter)?;
        Ok(Bernstein(coefficients))
    }
}

/// Replaces p(t) by p(`origin` + `size`·t).
pub(super) fn substitute(p: &mut [Integer], origin: &Integer, size: &Integer, meter: &Meter) -> Outcome<()> {
    let len = p.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1);
    if !origin.is_zero() {
        for low in 1..len {
            for k in (low..len).rev() {
                meter.poll(words(&p[k]) * words(origin) + 10)?;
                let term = &p[k] * origin;
                p[k - 1] += term;
            }
        }
    }
    let mut power = Integer::ONE;
    for c in p[..len].iter_mut().skip(1) {
        meter.poll(words(c) * words(&power) + 10)?;
        power *= size;
        *c *= &power;
    }
    Ok(())
}

/// The integers L / C(n, k), where L, the first of them, is the least common multiple of the C(n, k).
pub(crate) fn bernstein_weights(n: usize) -> std::borrow::Cow<'static, [Integer]> {
    static SMALL: [OnceLock<Vec<Integer>>; 128] = [const { OnceLock::new() }; 128];
    let compute = || -> Vec<Integer> {
        let mut binomials = vec![Integer::ONE];
        for k in 0..n {
            binomials.push(&binomials[k] * (n - k) / (k + 1));
        }
        let multiple = (1..=n + 1).fold(Integer::ONE, |all, k| lcm(&all, &k.into())) / (n + 1);
        binomials.iter().map(|c| &multiple / c).collect()
    };
    SMALL.get(n).map_or_else(|| compute().into(), |slot| slot.get_or_init(compute).as_slice().into())
}

/// Replaces power coefficients by Bernstein coefficients on [0, 1], times the first of the
/// [`bernstein_weights`].
pub(crate) fn to_bernstein(p: &mut [Integer], meter: &Meter) -> Outcome<()> {
    let n = p.len() - 1;
    for top in (1..=n).rev() {
        meter.poll(top * (words(&p[top]) + 5))?;
        for k in 1..=top {
            let (below, rest) = p.split_at_mut(k);
            rest[0] += &below[k - 1];
        }
    }
    p.iter_mut().zip(bernstein_weights(n).iter()).for_each(|(c, weight)| *c *= weight);
    Ok(())
}

/// A positive multiple of the Bernstein coefficients on some interval.
#[derive(Clone)]
pub(super) struct Bernstein(pub Vec<Integer>);

impl Bernstein {
    /// The coefficients on the two halves, by de Casteljau's algorithm.
    pub fn halves(self, meter: &Meter) -> Outcome<[Self; 2]> {
        let mut right = self.0;
        let n = right.len() - 1;
        meter.allow_integers(4 * n, bits(&right[0]) + n)?;
        let mut left = Vec::with_capacity(n + 1);
        for top in (0..=n).rev() {
            meter.poll(top * (words(&right[0]) + 5))?;
            left.push(&right[0] << top);
            for k in 0..top {
                let (lower, upper) = right.split_at_mut(k + 1);
                lower[k] += &upper[0];
            }
            right[top] <<= top;
        }
        Ok([Self(left), Self(right)])
    }

    /// At least the number of roots in the open interval, and of the same parity (Descartes).
    pub fn sign_changes(&self) -> usize {
        let mut signs = self.0.iter().map(sign).filter(|&s| s != 0);
        let first = signs.next().unwrap_or(0);
        signs.fold((0, first), |(changes, last), s| (changes + usize::from(s != last), s)).0
    }

    /// The sign just right of the lower end.
    pub fn first_sign(&self) -> i8 {
        self.0.iter().map(sign).find(|&s| s != 0).unwrap_or(0)
    }

    /// The sign on the whole closed interval if the coefficients show one, else 0.
    pub fn strict_sign(&self) -> i8 {
        let first = sign(&self.0[0]);
        if self.0.iter().all(|c| sign(c) == first) { first } else { 0 }
    }
}

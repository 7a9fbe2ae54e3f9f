//! Factors whose coefficients do not fit one prime, or that fall apart further modulo it.
//!
//! The curve on the line is factored over the integers, by Zassenhaus's method. Each such factor is then followed away
//! from the line modulo several primes.

use dashu_base::RemEuclid;

use super::lift::{Line, Series};
use super::ring::{Coefficients, PolyRing};
use crate::algebra::dense::{Poly, UPoly};
use crate::algebra::modular::primes::{PRIME_BITS, prime_field};
use crate::algebra::modular::{Field, polynomials};
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, bits, words};

/// Sets of groups that are tried. That covers all pairs of the 200 groups that there can be, and all sets of 16.
const MOST_SETS: usize = 1 << 16;

/// Adds the factors of f, which is a product of the `groups` on the line. Whether all of them are irreducible.
pub(super) fn add_factors(
    f: &Poly,
    line: Line,
    ring: PolyRing,
    groups: &[Coefficients],
    factors: &mut Vec<Poly>,
) -> Outcome<bool> {
    let (meter, on_line) = (ring.meter, line.restrict(f));
    // Mignotte's bound for a factor, scaled to have the leading coefficient of the whole.
    let most_bits = on_line.norm_bits() + on_line.degree();
    // With a prime to spare, a set that is no factor is next to never within that bound.
    let digits = most_bits.div_ceil(PRIME_BITS - 1) + 1;
    let modulus = Modulus::of(ring, digits);
    let mut lifted = Vec::new();
    for group in groups {
        lifted.push(lift(&on_line, group, ring, digits)?);
    }
    let scaled = |c: &Integer| centred(c * on_line.leading(), &modulus.value);
    let content = on_line.leading() / on_line.clone().primitive(meter)?.leading();

    let (mut rest, mut chosen, mut tried) = (f.clone(), vec![0], 0);
    // Of two factors, one has at most half of the groups.
    while 2 * chosen.len() <= lifted.len() && tried < MOST_SETS {
        tried += 1;
        meter.poll(words(&modulus.value).pow(2))?;
        let members = || chosen.iter().map(|&k| &lifted[k]);
        // The second coefficient costs only additions, and rules out nearly all sets.
        let second: Integer = members().map(|group| &group[group.len() - 2]).sum();
        let mut factor = None;
        if bits(&scaled(&second)) <= most_bits {
            let product =
                members().try_fold(vec![Integer::ONE], |all, group| modulus.times(&all, group))?;
            let product = UPoly(product.iter().map(scaled).collect());
            if product.0.iter().all(|c| bits(c) <= most_bits) {
                factor = follow(f, line, &product.primitive(meter)?, &content, meter)?;
            }
        }
        if let Some(factor) = factor
            && let Some(quotient) = rest.divided(&factor, meter)?
        {
            factors.push(factor);
            rest = quotient;
            chosen.iter().rev().for_each(|&k| drop(lifted.remove(k)));
            chosen = (0..chosen.len()).collect();
        } else {
            next_set(&mut chosen, lifted.len());
        }
    }
    factors.push(rest);
    Ok(tried < MOST_SETS)
}

/// The next set of indices below `len`, by size and then in lexicographic order.
fn next_set(chosen: &mut Vec<usize>, len: usize) {
    let size = chosen.len();
    match (0..size).rfind(|&k| chosen[k] + size - k < len) {
        Some(k) => (k..size)
            .rev()
            .for_each(|later| chosen[later] = chosen[k] + 1 + later - k),
        None => *chosen = (0..=size).collect(),
    }
}

/// The residue of least absolute value.
fn centred(value: Integer, modulus: &Integer) -> Integer {
    let residue = Integer::from(value.rem_euclid(modulus));
    if &residue << 1 > *modulus {
        residue - modulus
    } else {
        residue
    }
}

/// Polynomials modulo a power of the prime, as lists of coefficients by rising degree.
struct Modulus<'a> {
    value: Integer,
    meter: &'a Meter,
}

impl<'a> Modulus<'a> {
    fn of(ring: PolyRing<'a>, digits: usize) -> Self {
        Self {
            value: Integer::from(ring.field.prime()).pow(digits),
            meter: ring.meter,
        }
    }

    fn times(&self, a: &[Integer], b: &[Integer]) -> Outcome<Vec<Integer>> {
        let mut product = vec![Integer::ZERO; a.len() + b.len() - 1];
        for (i, c) in a.iter().enumerate() {
            self.meter
                .poll(b.len() * (10 + words(&self.value).pow(2)))?;
            product[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, d)| *sum += c * d);
        }
        Ok(product.into_iter().map(|c| c % &self.value).collect())
    }

    /// The quotient and the remainder by a monic divisor.
    fn divide(&self, mut a: Vec<Integer>, divisor: &[Integer]) -> Outcome<[Vec<Integer>; 2]> {
        let n = divisor.len() - 1;
        a.resize(a.len().max(n), Integer::ZERO);
        for top in (0..a.len()).rev() {
            self.meter.poll(n * (10 + words(&self.value).pow(2)))?;
            a[top] %= &self.value;
            if let (Some(low), (below, [factor, ..])) = (top.checked_sub(n), a.split_at_mut(top)) {
                below[low..]
                    .iter_mut()
                    .zip(divisor)
                    .for_each(|(c, d)| *c -= d * &*factor);
            }
        }
        Ok([a.split_off(n), a])
    }

    fn times_modulo(
        &self,
        a: &[Integer],
        b: &[Integer],
        divisor: &[Integer],
    ) -> Outcome<Vec<Integer>> {
        let [_, remainder] = self.divide(self.times(a, b)?, divisor)?;
        Ok(remainder)
    }
}

/// The monic factor of `whole`, modulo the prime to the power `digits`, that is `start` modulo the prime.
///
/// Let whole = Q·A + R, and let W be the inverse of Q modulo A. Newton's method replaces W by W·(2 - Q·W) and A by
/// A + R·W, both modulo A, and so doubles the digits of each.
fn lift(whole: &UPoly, start: &[u64], ring: PolyRing, digits: usize) -> Outcome<Vec<Integer>> {
    let field = ring.field;
    let integers = |p: &[u64]| Vec::from_iter(p.iter().map(|&c| Integer::from(field.integer(c))));
    let cofactor = ring.quotient(whole.0.iter().map(|c| field.residue(c)).collect(), start);
    let inverse = ring
        .inverse_modulo(&cofactor, start)
        .expect("the groups are coprime");
    let (mut factor, mut inverse) = (integers(start), integers(&inverse));
    for halvings in (0..digits.next_power_of_two().ilog2()).rev() {
        let modulus = Modulus::of(ring, digits.div_ceil(1 << halvings));
        let [quotient, remainder] = modulus.divide(whole.0.clone(), &factor)?;
        let [_, quotient] = modulus.divide(quotient, &factor)?;
        let mut correction = modulus.times_modulo(&quotient, &inverse, &factor)?;
        correction.iter_mut().for_each(|c| *c = -std::mem::take(c));
        correction[0] += 2;
        inverse = modulus.times_modulo(&inverse, &correction, &factor)?;
        let step = modulus.times_modulo(&remainder, &inverse, &factor)?;
        factor.iter_mut().zip(step).for_each(|(c, more)| *c += more);
    }
    Ok(factor)
}

/// The factor of f that is a multiple of `start` on the line, if there is one. Otherwise `None`, or any polynomial.
///
/// That multiple divides the `content` of f on the line. So scaled to be `content`·`start` there, the factor has
/// integer coefficients. They are taken to be known when one more prime changes none of them.
fn follow(
    f: &Poly,
    line: Line,
    start: &UPoly,
    content: &Integer,
    meter: &Meter,
) -> Outcome<Option<Poly>> {
    let (side, leading) = (start.degree() + 1, start.leading() * content);
    // By Gelfond's inequality a factor's coefficients exceed those of f by less than 3 bits for each degree.
    let most_bits = f.bits() + 3 * f.degree() + bits(content);
    let (mut known, mut modulus) = (vec![Integer::ZERO; side * side], Integer::ONE);
    for field in (0..).map(prime_field) {
        let mut series = Series::new(f, line, PolyRing { field, meter })?;
        let mut monic: Coefficients = start.0.iter().map(|c| field.residue(c)).collect();
        let scale = field.residue(&leading);
        if scale == 0 {
            continue;
        }
        polynomials::make_monic(field, &mut monic);
        let Some(rows) = series.factor(&monic)? else {
            continue;
        };
        // Garner's form of the Chinese remainder theorem.
        let inverse = field.inverse(field.residue(&modulus));
        let (prime, mut has_changed) = (Integer::from(field.prime()), false);
        for (known, row) in known.chunks_mut(side).zip(rows) {
            for (c, residue) in known.iter_mut().zip(row) {
                let missing = field.sub(field.mul(residue, scale), field.residue(c));
                let digit = field.integer(field.mul(missing, inverse));
                *c += centred(digit.into(), &prime) * &modulus;
                has_changed |= digit != 0;
            }
        }
        if !has_changed {
            return Ok(Some(Poly::new(side, known).primitive()));
        } else if bits(&modulus) > most_bits + 2 {
            break;
        }
        modulus *= prime;
    }
    Ok(None)
}

//! Polynomials modulo 62-bit primes, and the way back to the integers.

use std::sync::Mutex;

use crate::algebra::dense::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, bits, sign, words};

/// For a number below 2^62.
pub(crate) fn is_prime(n: u64) -> bool {
    n % 2 == 1
        && [3, 5, 7, 11, 13]
            .iter()
            .all(|&small| !n.is_multiple_of(small))
        && PrimeField::new(n).is_prime()
}

/// The integers modulo a prime. Elements are in Montgomery form: a is stored as a·2^64.
#[derive(Clone, Copy)]
pub(crate) struct PrimeField {
    prime: u64,
    /// -1/prime modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    shift: u64,
    pub one: u64,
}

impl PrimeField {
    fn new(prime: u64) -> Self {
        let inverse = (0..5).fold(prime, |x, _| {
            x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)))
        });
        let one = (1u128 << 64) % u128::from(prime);
        let shift = (one * one % u128::from(prime)) as u64;
        Self {
            prime,
            inverse: inverse.wrapping_neg(),
            shift,
            one: one as u64,
        }
    }

    /// The fields of the primes below 2^62, from the largest down.
    pub fn all() -> impl Iterator<Item = Self> {
        static KNOWN: Mutex<Vec<PrimeField>> = Mutex::new(Vec::new());
        (0..).map(|index| {
            let mut known = KNOWN
                .lock()
                .unwrap_or_else(std::sync::PoisonError::into_inner);
            let mut candidate = known.last().map_or((1 << 62) + 1, |field| field.prime);
            while known.len() <= index {
                candidate -= 2;
                known.extend(Some(Self::new(candidate)).filter(Self::is_prime));
            }
            known[index]
        })
    }

    /// Miller and Rabin's test. The first twelve primes as bases decide every 64-bit number.
    fn is_prime(&self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
            .into_iter()
            .all(|base| {
                let start = self.pow(self.element(base), (self.prime - 1) >> twos);
                let mut squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)))
                    .take(twos as usize);
                start == self.one || squares.any(|x| x == self.sub(0, self.one))
            })
    }

    #[inline]
    fn fold(&self, below_twice: u64) -> u64 {
        below_twice.min(below_twice.wrapping_sub(self.prime))
    }

    /// wide / 2^64, for wide < prime·2^64.
    #[inline]
    fn reduce(&self, wide: u128) -> u64 {
        let multiple = (wide as u64).wrapping_mul(self.inverse);
        self.fold(((wide + u128::from(multiple) * u128::from(self.prime)) >> 64) as u64)
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.fold(a + b)
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.fold(a + self.prime - b)
    }

    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// Inverts nonzero elements, all for the price of one inversion.
    pub fn invert_all(&self, values: &mut [u64]) {
        let mut product = self.one;
        let before: Vec<u64> = values
            .iter()
            .map(|&v| {
                let next = self.mul(product, v);
                std::mem::replace(&mut product, next)
            })
            .collect();
        let mut inverse = self.pow(product, self.prime - 2);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    pub fn order(&self) -> u64 {
        self.prime
    }

    /// The fraction of two numbers below 2^30 that has this residue, if there is one.
    pub fn fraction(&self, residue: u64) -> Option<(i64, i64)> {
        const LIMIT: i64 = 1 << 30;
        let (mut previous, mut current) = (
            (self.prime as i64, 0),
            (self.reduce(residue.into()) as i64, 1),
        );
        while current.0 >= LIMIT {
            let times = previous.0 / current.0;
            (previous, current) = (
                current,
                (
                    previous.0 - times * current.0,
                    previous.1 - times * current.1,
                ),
            );
        }
        (current.1.abs() < LIMIT).then(|| (current.0 * current.1.signum(), current.1.abs()))
    }

    pub fn element(&self, n: u64) -> u64 {
        self.mul(n, self.shift)
    }

    /// A point that no natural input singles out. Results are verified, so a bad one only costs time.
    pub fn generic_point(&self) -> u64 {
        self.element(
            self.prime
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .rotate_left(29),
        )
    }

    pub fn residue(&self, n: &Integer) -> u64 {
        use dashu_int::Word;
        let radix = if Word::BITS == 64 {
            self.shift
        } else {
            self.element(1 << 32)
        };
        #[allow(
            clippy::useless_conversion,
            reason = "words have 32 bits on some targets"
        )]
        let digits = n
            .as_sign_words()
            .1
            .iter()
            .rev()
            .map(|&word| self.element(word.into()));
        let value = digits
            .reduce(|value, digit| self.add(self.mul(value, radix), digit))
            .unwrap_or(0);
        if sign(n) < 0 {
            self.sub(0, value)
        } else {
            value
        }
    }

    pub fn image(&self, p: &Poly, meter: &Meter) -> Outcome<Image> {
        meter.poll(p.coefficients().iter().map(words).sum())?;
        Ok(Image {
            columns: p.degrees()[1] + 1,
            entries: p.coefficients().iter().map(|c| self.residue(c)).collect(),
        })
    }

    pub fn evaluate(&self, p: &[u64], at: u64) -> u64 {
        p.iter()
            .rev()
            .fold(0, |value, &c| self.add(self.mul(value, at), c))
    }

    /// Replaces a by lc(b)·a − lc(a)·t^k·b, whose leading term cancels and is dropped.
    pub fn cancel_leading(&self, a: &mut Vec<u64>, b: &[u64]) {
        let (top_a, top_b) = (
            self.prime - a.pop().expect("a is no shorter than b"),
            b[b.len() - 1],
        );
        let offset = a.len() + 1 - b.len();
        let (low, high) = a.split_at_mut(offset);
        low.iter_mut().for_each(|c| *c = self.mul(*c, top_b));
        for (c, &d) in high.iter_mut().zip(b) {
            *c =
                self.reduce(u128::from(*c) * u128::from(top_b) + u128::from(d) * u128::from(top_a));
        }
    }

    /// A gcd, not monic, with a nonzero last coefficient.
    pub fn gcd(&self, mut a: Vec<u64>, mut b: Vec<u64>, meter: &Meter) -> Outcome<Vec<u64>> {
        loop {
            for p in [&mut a, &mut b] {
                p.truncate(p.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
            }
            if a.len() < b.len() {
                std::mem::swap(&mut a, &mut b);
            }
            if b.is_empty() {
                return Ok(a);
            }
            meter.poll(3 * a.len())?;
            self.cancel_leading(&mut a, &b);
        }
    }

    /// Replaces the values at `start`, `start` + 1, ... by the coefficients of their interpolant.
    pub fn interpolate(&self, start: u64, values: &mut [u64], meter: &Meter) -> Outcome<()> {
        let len = values.len();
        let mut factorials = vec![self.one; len];
        for order in 1..len {
            meter.poll(len)?;
            factorials[order] = self.mul(factorials[order - 1], self.element(order as u64));
            (order..len)
                .rev()
                .for_each(|k| values[k] = self.sub(values[k], values[k - 1]));
        }
        self.invert_all(&mut factorials);
        values
            .iter_mut()
            .zip(factorials)
            .for_each(|(value, factor)| *value = self.mul(*value, factor));
        for order in (0..len - 1).rev() {
            meter.poll(3 * len)?;
            let node = self.add(start, self.element(order as u64));
            (order..len - 1)
                .for_each(|k| values[k] = self.sub(values[k], self.mul(values[k + 1], node)));
        }
        Ok(())
    }
}

/// A [`Poly`] modulo a prime. It keeps its shape even if leading coefficients vanish.
pub(crate) struct Image {
    columns: usize,
    entries: Vec<u64>,
}

impl Image {
    /// The polynomial in y that is left at x = `at`.
    pub fn at_x(&self, at: u64, field: &PrimeField) -> Vec<u64> {
        let mut result = vec![0; self.columns];
        for row in self.entries.chunks(self.columns).rev() {
            result
                .iter_mut()
                .zip(row)
                .for_each(|(r, &c)| *r = field.add(field.mul(*r, at), c));
        }
        result
    }

    /// The polynomial in x that is left at y = `at`.
    pub fn at_y(&self, at: u64, field: &PrimeField) -> Vec<u64> {
        self.entries
            .chunks(self.columns)
            .map(|row| field.evaluate(row, at))
            .collect()
    }
}

/// Integers of least absolute value with given residues (Chinese remainders).
pub(crate) struct Lift {
    pub values: Vec<Integer>,
    modulus: Integer,
}

impl Lift {
    pub fn new(len: usize) -> Self {
        Self {
            values: vec![Integer::ZERO; len],
            modulus: Integer::ONE,
        }
    }

    pub fn include(&mut self, field: &PrimeField, residues: &[u64], meter: &Meter) -> Outcome<()> {
        meter.allow_integers(self.values.len(), bits(&self.modulus))?;
        let mut inverse = [field.residue(&self.modulus)];
        if !self.modulus.is_one() {
            field.invert_all(&mut inverse);
        }
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            meter.poll(5 * words(&self.modulus) + 10)?;
            let digit = field.reduce(
                field
                    .mul(field.sub(residue, field.residue(value)), inverse[0])
                    .into(),
            );
            let balanced = digit as i64
                - if digit > field.prime / 2 {
                    field.prime as i64
                } else {
                    0
                };
            *value += &self.modulus * balanced;
        }
        self.modulus *= field.prime;
        Ok(())
    }

    /// Whether the values are so far below the modulus that they are probably final.
    pub fn looks_complete(&self) -> bool {
        self.values
            .iter()
            .all(|value| bits(value) + 12 < bits(&self.modulus))
    }
}

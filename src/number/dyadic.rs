//! Exact dyadic numbers and closed intervals of them.
//!
//! **Contract.** Arithmetic is exact. Whatever rounds says so in its name, with the direction, and takes
//! its precision in bits after the point. A [`Span`] that is rounded only grows.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use dashu_base::Sign;
use dashu_int::Word;

use super::{Integer, Rational, abs, bits, ratio, scale, sign, split_float};

/// `numerator` / 2^`exponent`. Not reduced; comparison is by value.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic {
    pub numerator: Integer,
    pub exponent: usize,
}

impl Dyadic {
    pub const ZERO: Self = Self {
        numerator: Integer::ZERO,
        exponent: 0,
    };
    pub const ONE: Self = Self {
        numerator: Integer::ONE,
        exponent: 0,
    };

    pub fn new(numerator: impl Into<Integer>, exponent: usize) -> Self {
        Self {
            numerator: numerator.into(),
            exponent,
        }
    }

    /// The numerator times 2^`shift`, if that and the sum of any two such fit `i128`. Nearly all coordinates do, and
    /// machine words are several times as fast.
    #[inline(always)]
    fn short(&self, shift: usize) -> Option<i128> {
        let (sign, words) = self.numerator.as_sign_words();
        let word = |place: usize| u128::from(words.get(place).copied().unwrap_or(0));
        let size = word(0) | word(1) << Word::BITS;
        let fits = words.len() <= 2 && size.leading_zeros() as usize >= shift + 2;
        fits.then(|| {
            let shifted = (size << shift) as i128;
            if sign == Sign::Negative {
                -shifted
            } else {
                shifted
            }
        })
    }

    /// The two as [`Self::short`] numerators, with their common exponent.
    #[inline(always)]
    fn aligned(&self, other: &Self) -> Option<(i128, i128, usize)> {
        let exponent = self.exponent.max(other.exponent);
        Some((
            self.short(exponent - self.exponent)?,
            other.short(exponent - other.exponent)?,
            exponent,
        ))
    }

    /// The value times 2^`exponent`, rounded down.
    pub fn floor_at(&self, exponent: usize) -> Integer {
        match exponent.checked_sub(self.exponent) {
            Some(shift) => &self.numerator << shift,
            None => &self.numerator >> (self.exponent - exponent),
        }
    }

    /// The value times 2^`exponent`, rounded up.
    pub fn ceil_at(self, exponent: usize) -> Integer {
        -Self::new(-self.numerator, self.exponent).floor_at(exponent)
    }

    /// The value times 2^`exponent`, rounded to the nearest integer.
    pub fn round_at(&self, exponent: usize) -> Integer {
        (self.floor_at(exponent + 1) + 1u8) >> 1
    }

    /// The value divided by 2^`times`.
    pub fn halved(mut self, times: usize) -> Self {
        self.exponent += times;
        self
    }

    /// The value times 2^`times`.
    pub fn doubled(self, times: usize) -> Self {
        Self::new(
            self.numerator << times.saturating_sub(self.exponent),
            self.exponent.saturating_sub(times),
        )
    }

    pub fn reduced(self) -> Self {
        let shift = self
            .numerator
            .trailing_zeros()
            .map_or(self.exponent, |z| z.min(self.exponent));
        Self {
            numerator: self.numerator >> shift,
            exponent: self.exponent - shift,
        }
    }

    pub fn abs(&self) -> Self {
        Self::new(abs(&self.numerator), self.exponent)
    }

    pub fn sign(&self) -> i8 {
        sign(&self.numerator)
    }

    /// The least k ≥ 0 with 2^-k ≤ the value, which must be positive.
    pub fn leading_place(&self) -> usize {
        (self.exponent + 1).saturating_sub(bits(&self.numerator))
    }

    pub fn to_rational(&self) -> Rational {
        ratio(self.numerator.clone(), Integer::ONE << self.exponent)
    }

    pub fn to_f64(&self) -> f64 {
        let (mantissa, exponent) = split_float(&self.numerator);
        scale(mantissa, exponent - self.exponent as i64)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        if let Some((a, b, exponent)) = self.aligned(other) {
            return Dyadic::new(a + b, exponent);
        }
        let exponent = self.exponent.max(other.exponent);
        Dyadic::new(self.floor_at(exponent) + other.floor_at(exponent), exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        if let Some((a, b, exponent)) = self.aligned(other) {
            return Dyadic::new(a - b, exponent);
        }
        let exponent = self.exponent.max(other.exponent);
        Dyadic::new(self.floor_at(exponent) - other.floor_at(exponent), exponent)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(
            &self.numerator * &other.numerator,
            self.exponent + other.exponent,
        )
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        if let Some((a, b, _)) = self.aligned(other) {
            return a.cmp(&b);
        }
        match self.exponent.cmp(&other.exponent) {
            Ordering::Equal => self.numerator.cmp(&other.numerator),
            Ordering::Less => self.floor_at(other.exponent).cmp(&other.numerator),
            Ordering::Greater => self.numerator.cmp(&other.floor_at(self.exponent)),
        }
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

/// The closed interval from `lo` to `hi`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub lo: Dyadic,
    pub hi: Dyadic,
}

impl Span {
    pub const UNIT: Self = Self {
        lo: Dyadic::ZERO,
        hi: Dyadic::ONE,
    };

    /// From `index` to `index` + 1, over 2^`exponent`.
    pub fn step(index: &Integer, exponent: usize) -> Self {
        Self {
            lo: Dyadic::new(index.clone(), exponent),
            hi: Dyadic::new(index + 1, exponent),
        }
    }

    pub fn at(point: &Dyadic) -> Self {
        Self {
            lo: point.clone(),
            hi: point.clone(),
        }
    }

    /// The point at `t`, where the span runs from -1 to 1.
    pub fn point(&self, t: &Dyadic) -> Dyadic {
        (&(&self.lo + &self.hi) + &(&self.width() * t))
            .halved(1)
            .reduced()
    }

    /// A point of the interior with few digits, or the span itself if it is a point.
    pub fn simplest(&self) -> Dyadic {
        if self.lo == self.hi {
            return self.lo.clone();
        }
        let place = self.width().leading_place() + 1;
        let first = self.lo.floor_at(place) + 1u8;
        let even = Dyadic::new(&first + (&first & 1u8), place);
        if even < self.hi {
            even
        } else {
            Dyadic::new(first, place)
        }
        .reduced()
    }

    pub fn around(centre: &Dyadic, radius: &Dyadic) -> Self {
        Self {
            lo: centre - radius,
            hi: centre + radius,
        }
    }

    pub fn width(&self) -> Dyadic {
        &self.hi - &self.lo
    }

    pub fn middle(&self) -> Dyadic {
        (&self.lo + &self.hi).halved(1)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// Widened to multiples of 2^-`places`.
    pub fn rounded_out(self, places: usize) -> Self {
        let hi = self.hi.ceil_at(places);
        Self {
            lo: Dyadic::new(self.lo.floor_at(places), places).reduced(),
            hi: Dyadic::new(hi, places).reduced(),
        }
    }

    pub fn contains_zero(&self) -> bool {
        self.lo.sign() <= 0 && self.hi.sign() >= 0
    }

    /// Whether `other` lies in the interior.
    pub fn surrounds(&self, other: &Self) -> bool {
        self.lo < other.lo && other.hi < self.hi
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    /// The least distance between points of the two.
    pub fn gap(&self, other: &Self) -> Dyadic {
        (&self.lo - &other.hi)
            .max(&other.lo - &self.hi)
            .max(Dyadic::ZERO)
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            lo: (&self.lo).min(&other.lo).clone(),
            hi: (&self.hi).max(&other.hi).clone(),
        }
    }

    /// The common part of two spans that meet.
    pub fn clipped(&self, other: &Self) -> Self {
        Self {
            lo: (&self.lo).max(&other.lo).clone(),
            hi: (&self.hi).min(&other.hi).clone(),
        }
    }
}

//! Greatest common divisors in two variables, by Brown's modular method.

use super::scalar::{Lift, PrimeField};
use crate::algebra::dense::Poly;
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{self, Axis, Integer};

impl Poly {
    /// The primitive gcd.
    pub fn gcd(&self, other: &Self, meter: &Meter) -> Outcome<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }
                .clone()
                .primitive());
        }
        if self.degree() == 0
            || other.degree() == 0
            || self.is_visibly_coprime(Some(other), meter)?
        {
            return Ok(Self::constant(1));
        }
        let (a, b) = (self.degrees(), other.degrees());
        if a[1] == 0 && b[1] == 0 {
            let common = self
                .clone()
                .into_univariate()
                .gcd(&other.clone().into_univariate(), meter)?;
            return Ok(Self::from_univariate(common, Axis::X));
        }
        let content = gcd_of(self.columns().chain(other.columns()), meter)?;
        if a[1] == 0 || b[1] == 0 {
            return Ok(content);
        }
        Ok(self
            .gcd_in_y(other, meter)?
            .times(&content, meter)?
            .primitive())
    }

    /// The quotient by a primitive divisor.
    pub fn cofactor(&self, divisor: &Self, meter: &Meter) -> Outcome<Self> {
        if divisor.degree() == 0 {
            return Ok(self.clone());
        }
        self.divided(divisor, meter)?
            .ok_or(Stop::Broken("a gcd does not divide"))
    }

    /// A proof from one prime that there is no factor in common with `other`, or without `other`
    /// no repeated factor. Such a factor has positive degree in some variable, and keeps it on a
    /// line in that direction on which our leading coefficient does not vanish.
    pub(super) fn is_visibly_coprime(&self, other: Option<&Self>, meter: &Meter) -> Outcome<bool> {
        let field = PrimeField::all().next().expect("there are primes");
        let (at, own) = (field.generic_point(), field.image(self, meter)?);
        let other = other.map(|p| field.image(p, meter)).transpose()?;
        for restrict in [super::scalar::Image::at_x, super::scalar::Image::at_y] {
            let a = restrict(&own, at, &field);
            let derivative = || {
                (1..a.len())
                    .map(|k| field.mul(a[k], field.element(k as u64)))
                    .collect()
            };
            let b = other
                .as_ref()
                .map_or_else(derivative, |image| restrict(image, at, &field));
            if a.len() > 1 && (a.last() == Some(&0) || field.gcd(a, b, meter)?.len() > 1) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The coefficients of the powers of y, from the top, as polynomials in x.
    pub(super) fn columns(&self) -> impl Iterator<Item = Self> {
        let [m, n] = self.degrees();
        (0..=n)
            .rev()
            .map(move |j| Self::from_fn([m, 0], |i, _| self[(i, j)].clone()))
    }

    /// The factors of the gcd in which y occurs. No image has a lower degree in y than they have,
    /// so a common divisor of an image's degree is the answer.
    fn gcd_in_y(&self, other: &Self, meter: &Meter) -> Outcome<Self> {
        let leading = [self, other].map(|p| p.columns().next().expect("there is a column"));
        let content = leading
            .iter()
            .flat_map(Self::coefficients)
            .fold(Integer::ZERO, |all, c| number::gcd(&all, c));
        let scale = leading[0]
            .gcd(&leading[1], meter)?
            .times(&Self::constant(content), meter)?;
        let points = scale.degree() + self.degrees()[0].min(other.degrees()[0]) + 1;
        let mut lift: Option<(usize, Lift)> = None;
        for field in PrimeField::all() {
            let Some(residues) = gcd_image([self, other, &scale], points, &field, meter)? else {
                continue;
            };
            let columns = residues.len() / points;
            if lift.as_ref().is_none_or(|(best, _)| columns < *best) {
                lift = Some((columns, Lift::new(residues.len())));
            }
            let Some((_, lift)) = lift.as_mut().filter(|(best, _)| *best == columns) else {
                continue;
            };
            lift.include(&field, &residues, meter)?;
            if lift.looks_complete() {
                let multiple = Self::new(points, lift.values.clone()).transposed();
                let divisor = multiple
                    .cofactor(&gcd_of(multiple.columns(), meter)?, meter)?
                    .primitive();
                if self.divided(&divisor, meter)?.is_some()
                    && other.divided(&divisor, meter)?.is_some()
                {
                    return Ok(divisor);
                }
            }
        }
        Err(Stop::Size)
    }
}

pub(super) fn gcd_of(all: impl Iterator<Item = Poly>, meter: &Meter) -> Outcome<Poly> {
    let mut common = Poly::constant(0);
    for p in all {
        common = common.gcd(&p, meter)?;
        if common.degree() == 0 && !common.is_zero() {
            break;
        }
    }
    Ok(common)
}

/// The gcd of a and b with leading coefficient `scale`, as `points` coefficients in x for each
/// power of y. `None` if this prime is visibly a bad one.
fn gcd_image(
    polys: [&Poly; 3],
    points: usize,
    field: &PrimeField,
    meter: &Meter,
) -> Outcome<Option<Vec<u64>>> {
    let [a, b, scale] = polys.map(|p| field.image(p, meter));
    let (a, b, scale, start) = (a?, b?, scale?, field.generic_point());
    let mut gcds: Vec<(Vec<u64>, u64)> = Vec::with_capacity(points);
    for k in 0..points {
        let at = field.add(start, field.element(k as u64));
        let factor = scale.at_x(at, field)[0];
        let gcd = field.gcd(a.at_x(at, field), b.at_x(at, field), meter)?;
        if factor == 0
            || gcd.is_empty()
            || gcds
                .first()
                .is_some_and(|(first, _)| first.len() != gcd.len())
        {
            return Ok(None);
        }
        gcds.push((gcd, factor));
    }
    let columns = gcds[0].0.len();
    let mut inverses: Vec<u64> = gcds.iter().map(|(gcd, _)| gcd[columns - 1]).collect();
    field.invert_all(&mut inverses);
    let mut residues = Vec::with_capacity(columns * points);
    for j in 0..columns {
        let scaled = gcds
            .iter()
            .zip(&inverses)
            .map(|((gcd, s), &inverse)| field.mul(field.mul(gcd[j], *s), inverse));
        residues.extend(scaled);
        field.interpolate(start, &mut residues[j * points..], meter)?;
    }
    Ok(Some(residues))
}

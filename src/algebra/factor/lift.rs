//! A curve modulo a prime, seen from a line; and Hensel's lemma, which follows a factor away from that line.

use super::ring::{Coefficients, PolyRing, product_term};
use crate::algebra::dense::{Poly, UPoly};
use crate::algebra::modular::Field;
use crate::budget::Outcome;
use crate::number::Integer;

/// The line x = `offset` + `slope`·y. The distance from it is t = x - `offset` - `slope`·y.
#[derive(Clone, Copy)]
pub(super) struct Line {
    offset: u64,
    slope: u64,
}

impl Line {
    /// The line for this attempt. Its numbers are too large for people to have chosen them, and small enough
    /// to add only some bits for each degree to a polynomial on it. Any others would be sound.
    pub fn number(attempt: usize) -> Self {
        let attempt = attempt as u64;
        Self {
            offset: 101 + 58 * attempt * attempt,
            slope: 23 + 14 * attempt,
        }
    }

    /// f on the line, as a polynomial in y.
    pub fn restrict(self, f: &Poly) -> UPoly {
        let mut sum = vec![Integer::ZERO; f.degree() + 1];
        for row in f.rows().rev() {
            for j in (0..sum.len()).rev() {
                sum[j] *= self.offset;
                if j > 0 {
                    sum[j] = &sum[j] + &sum[j - 1] * self.slope;
                }
                if let Some(c) = row.get(j) {
                    sum[j] += c;
                }
            }
        }
        UPoly::new(sum)
    }
}

/// A polynomial in t and y of total degree d. Row k is the coefficient of t^k, with d + 1 - k entries.
pub(super) struct Series<'a> {
    pub ring: PolyRing<'a>,
    rows: Vec<Coefficients>,
    /// What x exceeds t by, as its constant and its coefficient of y.
    shift: [u64; 2],
    /// The rows are those of a Taylor shift that is under way, and so many of them are final.
    finished: usize,
}

impl<'a> Series<'a> {
    pub fn new(f: &Poly, line: Line, ring: PolyRing<'a>) -> Outcome<Self> {
        let (d, field) = (f.degree(), ring.field);
        ring.meter
            .poll(f.coefficients().len() * (f.bits() / 16 + 4))?;
        let mut rows: Vec<Coefficients> = (0..=d).map(|k| vec![0; d + 1 - k]).collect();
        f.terms()
            .for_each(|(i, j, c)| rows[i][j] = field.residue(c));
        Ok(Self {
            ring,
            rows,
            shift: [line.offset, line.slope].map(|number| field.small(number)),
            finished: 0,
        })
    }

    /// The coefficient of t^`order`.
    pub fn row(&mut self, order: usize) -> Outcome<&[u64]> {
        let (field, [offset, slope]) = (self.ring.field, self.shift.map(u128::from));
        // Each round of Horner's rule finishes one more row.
        while self.finished <= order.min(self.rows.len() - 1) {
            self.ring.meter.poll(self.rows.len().pow(2))?;
            for k in (self.finished + 1..self.rows.len()).rev() {
                let (lower, upper) = self.rows.split_at_mut(k);
                let mut below = 0;
                for (sum, &c) in lower[k - 1].iter_mut().zip(upper[0].iter().chain(&[0])) {
                    let c = u128::from(c);
                    *sum = field.add(*sum, field.reduce(offset * c + slope * below));
                    below = c;
                }
            }
            self.finished += 1;
        }
        Ok(self.rows.get(order).map_or(&[], Vec::as_slice))
    }

    /// The factor that is the monic `start` on the line, as rows for the powers of x. `None` if `start` is not
    /// coprime to its cofactor. If the curve has no such factor, the result means nothing.
    pub fn factor(&mut self, start: &[u64]) -> Outcome<Option<Vec<Coefficients>>> {
        let Some(mut lift) = Lift::new(self, start.to_vec())? else {
            return Ok(None);
        };
        let degree = start.len() - 1;
        lift.extend(self, degree)?;
        for (order, row) in lift.factor.iter_mut().enumerate() {
            row.resize(degree + 1 - order, 0);
        }
        let mut back = Self {
            ring: self.ring,
            rows: lift.factor,
            shift: self.shift.map(|c| self.ring.field.sub(0, c)),
            finished: 0,
        };
        back.row(degree)?;
        Ok(Some(back.rows))
    }
}

/// Two power series in t whose product is a [`Series`], as far as they are known. The first is monic in y.
pub(super) struct Lift {
    factor: Vec<Coefficients>,
    cofactor: Vec<Coefficients>,
    /// On the line: the inverse of the cofactor modulo the factor.
    inverse: Coefficients,
}

impl Lift {
    /// For a monic `start` that divides the series on the line. `None` if it is not coprime to its cofactor.
    pub fn new(series: &mut Series, start: Coefficients) -> Outcome<Option<Self>> {
        let ring = series.ring;
        let cofactor = ring.quotient(series.row(0)?.to_vec(), &start);
        Ok(ring.inverse_modulo(&cofactor, &start).map(|inverse| Self {
            factor: vec![start],
            cofactor: vec![cofactor],
            inverse,
        }))
    }

    /// The factor on the line.
    pub fn start(&self) -> &[u64] {
        &self.factor[0]
    }

    /// Finds the terms up to t^`last`.
    ///
    /// With F and G for the two series, F_k·G_0 + F_0·G_k is what the earlier terms leave of row k. Modulo F_0 that
    /// gives F_k, and then a division gives G_k.
    pub fn extend(&mut self, series: &mut Series, last: usize) -> Outcome<()> {
        let (ring, degree) = (series.ring, series.rows.len() - 1);
        for order in self.factor.len()..=last {
            ring.meter.poll(order * degree * self.start().len())?;
            // At most 200 orders of 200 terms each, which is within what `reduce` takes.
            let earlier = |power| {
                let of_order =
                    |k: usize| product_term(&self.factor[k], &self.cofactor[order - k], power);
                ring.field.reduce((1..order).map(of_order).sum())
            };
            let earlier: Coefficients = (0..degree).map(earlier).collect();
            let left = ring.minus(series.row(order)?.to_vec(), &earlier);
            let reduced = ring.remainder(left.clone(), self.start());
            let term = ring.times_modulo(&reduced, &self.inverse, self.start());
            let left = ring.minus(left, &ring.times(&term, &self.cofactor[0]));
            self.cofactor.push(ring.quotient(left, &self.factor[0]));
            self.factor.push(term);
        }
        Ok(())
    }

    /// The coefficient of t^`order` in the negated sum of the factor's roots, for a positive order that is known.
    pub fn trace(&self, order: usize) -> u64 {
        self.factor[order][self.start().len() - 2]
    }
}

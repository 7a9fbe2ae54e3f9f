//! Exact changes of basis: onto a cell, and from powers to Bernstein coefficients.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Frame, Integer, IntegerTable, abs, bits, lcm, powers, words};

/// The integers L / C(n, k), where L, the first of them, is the least common multiple of the C(n, k).
pub(crate) fn bernstein_weights(n: usize) -> Cow<'static, [Integer]> {
    static SMALL: [OnceLock<Vec<Integer>>; 128] = [const { OnceLock::new() }; 128];
    let compute = || -> Vec<Integer> {
        let mut binomials = vec![Integer::ONE];
        for k in 0..n {
            binomials.push(&binomials[k] * (n - k) / (k + 1));
        }
        let multiple = (1..=n + 1).fold(Integer::ONE, |all, k| lcm(&all, &k.into())) / (n + 1);
        binomials.iter().map(|c| &multiple / c).collect()
    };
    SMALL.get(n).map_or_else(
        || compute().into(),
        |slot| slot.get_or_init(compute).as_slice().into(),
    )
}

/// The entries of a table that hold the coefficients in one variable.
#[derive(Clone, Copy)]
struct Line {
    start: usize,
    step: usize,
    len: usize,
}

impl Line {
    fn all(axis: Axis, [m, n]: [usize; 2]) -> impl Iterator<Item = Self> {
        let (count, spacing, step, len) = if axis == Axis::X {
            (n + 1, 1, n + 1, m + 1)
        } else {
            (m + 1, n + 1, 1, n + 1)
        };
        (0..count).map(move |k| Self {
            start: k * spacing,
            step,
            len,
        })
    }

    fn at(self, power: usize) -> usize {
        self.start + power * self.step
    }

    /// Replaces p(t) by p(`origin` + size·t), given the powers of the size.
    fn substitute(
        self,
        table: &mut IntegerTable,
        origin: &Integer,
        sizes: &[Integer],
        meter: &Meter,
    ) -> Outcome<()> {
        let len = (0..self.len)
            .rposition(|power| table.sign(self.at(power)) != 0)
            .map_or(0, |top| top + 1);
        // Each round of Horner's rule finishes one more coefficient. Without a size only the first counts.
        let rounds = if origin.is_zero() {
            0
        } else if sizes.last().is_some_and(Integer::is_zero) {
            1
        } else {
            len
        };
        for low in (1..len).take(rounds) {
            for power in (low..len).rev() {
                meter.poll(table.width() * words(origin))?;
                table.add_multiple(self.at(power - 1), self.at(power), origin);
            }
        }
        (1..len).try_for_each(|power| {
            table.multiply(self.at(power), &sizes[power]);
            meter.poll(table.width() * words(&sizes[power]))
        })
    }

    /// Replaces power coefficients by Bernstein coefficients on [0, 1], times the first weight.
    fn convert(self, table: &mut IntegerTable, weights: &[Integer], meter: &Meter) -> Outcome<()> {
        for top in (1..self.len).rev() {
            meter.poll(top * table.width() * 2)?;
            (1..=top).for_each(|power| table.add(self.at(power), self.at(power - 1)));
        }
        weights.iter().enumerate().try_for_each(|(k, weight)| {
            table.multiply(self.at(k), weight);
            meter.poll(table.width() * words(weight))
        })
    }
}

impl Poly {
    /// A bound in bits on the coefficients in `frame`, if they have a size that can be handled.
    pub fn bits_in_frame(&self, frame: &Frame, meter: &Meter) -> Outcome<usize> {
        let reach = (0..2)
            .map(|k| bits(&(abs(&frame.origin[k]) + &frame.size[k])))
            .fold(bits(&frame.denominator), usize::max);
        let size = self.bits() + bits(&self.coefficients().len().into()) + self.degree() * reach;
        meter
            .allow_integers(self.coefficients().len(), size)
            .map(|()| size)
    }

    /// The coefficients of D^d·p(x/D, y/D), where D is the frame's denominator and d the total degree,
    /// with room for those in the frame and `spare` bits more.
    pub fn homogenised(&self, frame: &Frame, spare: usize, meter: &Meter) -> Outcome<IntegerTable> {
        let mut table = IntegerTable::from_integers(
            self.coefficients(),
            self.bits_in_frame(frame, meter)? + spare,
        );
        if !frame.denominator.is_one() {
            let (factors, columns) = (
                powers(&frame.denominator, self.degree(), meter)?,
                self.degrees()[1] + 1,
            );
            for (i, j, _) in self.terms() {
                let factor = &factors[self.degree() - i - j];
                meter.poll(table.width() * words(factor))?;
                table.multiply(i * columns + j, factor);
            }
        }
        Ok(table)
    }

    fn table_in_frame(&self, frame: &Frame, spare: usize, meter: &Meter) -> Outcome<IntegerTable> {
        let mut table = self.homogenised(frame, spare, meter)?;
        // A variable that the frame holds constant goes first: that leaves one line for the other.
        let first = if frame.size[0].is_zero() {
            Axis::X
        } else {
            Axis::Y
        };
        for axis in [first, first.other()]
            .into_iter()
            .filter(|axis| self.degrees()[*axis as usize] > 0)
        {
            let sizes = powers(
                &frame.size[axis as usize],
                self.degrees()[axis as usize],
                meter,
            )?;
            for line in Line::all(axis, self.degrees()) {
                line.substitute(&mut table, &frame.origin[axis as usize], &sizes, meter)?;
            }
        }
        Ok(table)
    }

    /// D^d·p(frame(s, t)), where D is the frame's denominator and d the total degree.
    pub fn in_frame(&self, frame: &Frame, meter: &Meter) -> Outcome<Self> {
        let (table, columns) = (self.table_in_frame(frame, 0, meter)?, self.degrees()[1] + 1);
        let degrees = [0, 1].map(|k| {
            if frame.size[k].is_zero() {
                0
            } else {
                self.degrees()[k]
            }
        });
        Ok(Self::from_fn(degrees, |i, j| table.get(i * columns + j)))
    }

    /// The Bernstein coefficients of [`Self::in_frame`] row by row, times the first of the
    /// [`bernstein_weights`] of each of its two degrees.
    pub fn bernstein_in_frame(&self, frame: &Frame, meter: &Meter) -> Outcome<Vec<Integer>> {
        let weights = self.degrees().map(bernstein_weights);
        let mut table =
            self.table_in_frame(frame, bits(&weights[0][0]) + bits(&weights[1][0]), meter)?;
        for axis in Axis::BOTH {
            Line::all(axis, self.degrees())
                .try_for_each(|line| line.convert(&mut table, &weights[axis as usize], meter))?;
        }
        Ok(table.integers())
    }
}

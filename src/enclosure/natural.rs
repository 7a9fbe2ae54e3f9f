//! Interval arithmetic term by term in the user's coordinates, with powers as repeated products.
//!
//! **Contract.** The range holds every value on the cell. Each end of an estimate is within its `error`
//! of the exact end.

use smallvec::{SmallVec, smallvec};

use super::margins::{QUOTIENT_ROUNDINGS, UNDERFLOW, after_roundings};
use super::patch::{Contents, Origin};
use super::range::{Estimate, ExactRange, Scalar, product};
use super::{Curve, Exact, Patch, Quantity, RangeMethod, Theorems, Window, Workspace};
use crate::budget::{Meter, Outcome};
use crate::number::{Frame, Integer, scale, words};

pub(super) struct Natural;

/// A factor of a power is a rounded quotient, and is rounded again in the product.
const FACTOR_ROUNDINGS: usize = QUOTIENT_ROUNDINGS + 1;
/// Two in converting the coefficient, one for a derivative's integer factor, those of the cell's width as a
/// factor, and two for the products with the powers. One is to spare.
const COEFFICIENT_ROUNDINGS: usize = 2 + 1 + FACTOR_ROUNDINGS + 2 + 1;

/// For x and for y: the lower end, the upper end and the width.
type Sides<T> = [[T; 3]; 2];

/// The range, and the sum over the terms of their largest absolute values.
fn range<T: Scalar>(
    terms: impl Iterator<Item = (usize, usize, T)>,
    degrees: [usize; 2],
    sides: &Sides<T>,
    quantity: Quantity,
) -> ([T; 2], T) {
    let [xs, ys] = [0, 1].map(|k| {
        let ends = quantity.positions(k, 1);
        let base = [
            sides[k][*ends.start()].clone(),
            sides[k][*ends.end()].clone(),
        ];
        let mut powers: SmallVec<[[T; 2]; 12]> = smallvec![[T::count(1), T::count(1)]];
        (0..degrees[k]).for_each(|i| powers.push(product(&powers[i], &base)));
        powers
    });
    let [down, across] = quantity.orders();
    let (mut sum, mut majorant) = ([T::default(), T::default()], T::default());
    for (i, j, mut c) in terms.filter(|(i, j, _)| *i >= down && *j >= across) {
        if let Some(axis) = quantity.derivative {
            c = c
                .times(&T::count(down * i + across * j))
                .times(&sides[axis as usize][2]);
        }
        let [a, b] = product(&xs[i - down], &ys[j - across]).map(|end| end.times(&c));
        let [lo, hi] = if a < b { [a, b] } else { [b, a] };
        majorant = majorant.plus(&if lo.magnitude() < hi {
            hi.clone()
        } else {
            lo.magnitude()
        });
        sum = [sum[0].plus(&lo), sum[1].plus(&hi)];
    }
    (sum, majorant)
}

fn sides(cell: &Frame) -> Sides<Integer> {
    [0, 1].map(|k| {
        [
            cell.origin[k].clone(),
            &cell.origin[k] + &cell.size[k],
            cell.size[k].clone(),
        ]
    })
}

impl RangeMethod for Natural {
    fn theorems(&self) -> Theorems {
        Theorems::CONTAINMENT
    }

    fn exact<'a>(
        &'a self,
        curve: &'a Curve,
        cell: Frame,
        meter: &Meter,
    ) -> Outcome<Box<dyn Exact + 'a>> {
        let coefficients = curve.poly.homogenised(&cell, 0, meter)?.integers();
        let denominator = cell.denominator.pow(curve.poly.degree());
        Ok(Box::new(Cleared {
            degrees: curve.poly.degrees(),
            coefficients,
            sides: sides(&cell),
            denominator,
        }))
    }

    /// The patch holds only the cell's [`Sides`].
    fn load(&self, curve: &Curve, cell: &Window, patch: &mut Patch, _: &mut Workspace) {
        patch.coefficients.fill(2, 3, |k, l| {
            if l < 2 {
                cell.ends[k][l]
            } else {
                2.0 * cell.radius[k]
            }
        });
        (patch.contents, patch.origin, patch.exponent) =
            (Contents::Sides, Origin::Fresh, curve.exponent);
        (patch.error, patch.magnitude) = (0.0, 1.0);
        patch.grain = scale(1.0, -cell.grain_bits(curve, 0) - curve.exponent);
    }

    fn estimate(&self, curve: &Curve, patch: &Patch, quantity: Quantity) -> Estimate {
        let degrees @ [m, n] = curve.poly.degrees();
        if quantity.degrees(degrees).is_none() {
            return Estimate::ZERO;
        }
        let sides = [0, 1].map(|k| [0, 1, 2].map(|l| patch.coefficients.at(k, l)));
        let terms = curve
            .poly
            .terms()
            .map(|(i, j, _)| (i, j, curve.floats.at(i, j)));
        let (ends, majorant) = range(terms, degrees, &sides, quantity);
        // Each is relative to the term's largest absolute value, and each addition to the majorant.
        let roundings = FACTOR_ROUNDINGS * (m + n) + COEFFICIENT_ROUNDINGS + (m + 1) * (n + 1);
        Estimate {
            ends,
            error: after_roundings(roundings, majorant) + UNDERFLOW,
        }
    }
}

/// The polynomial and the cell with their common denominator cleared.
struct Cleared {
    degrees: [usize; 2],
    coefficients: Vec<Integer>,
    sides: Sides<Integer>,
    denominator: Integer,
}

impl Exact for Cleared {
    fn range(&self, quantity: Quantity, meter: &Meter) -> Outcome<ExactRange> {
        let columns = self.degrees[1] + 1;
        let mut polled = Ok(());
        let terms = self
            .coefficients
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
            .map_while(|(at, c)| {
                polled = meter
                    .poll(50 + (words(c) + words(&self.denominator)) * words(&self.denominator));
                polled
                    .is_ok()
                    .then(|| (at / columns, at % columns, c.clone()))
            });
        let (ends, _) = range(terms, self.degrees, &self.sides, quantity);
        polled.map(|()| ExactRange {
            ends,
            denominator: self.denominator.clone(),
        })
    }
}

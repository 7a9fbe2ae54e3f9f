//! Where a cell is, in the floating-point coordinates of its curve.

use super::Curve;
use crate::number::{Cell, Frame, Integer, Rect, lg, quotient_float, scale};

/// Where a probe is. Coordinates are worked out only if the inherited patch does not suffice.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Rect(&'a Rect),
    Cell(&'a Cell),
    Child(&'a Cell, usize),
}

/// A cell for x and for y. Each number has a relative error of at most 5u.
pub(super) struct Window {
    pub ends: [[f64; 2]; 2],
    pub centre: [f64; 2],
    pub radius: [f64; 2],
    /// lg of a common denominator of the exact ends, in the user's coordinates.
    lg_denominator: f64,
}

/// A box whose frame fits machine integers, as nearly all do.
#[derive(Clone, Copy)]
pub(super) struct SmallFrame {
    origin: [i64; 2],
    size: [i64; 2],
    denominator: f64,
    lg_denominator: f64,
}

/// With numbers of at most so many bits, a cell's ends fit `i128`.
const SMALL_BITS: usize = 61;

fn small(n: &Integer) -> Option<i64> {
    i64::try_from(n)
        .ok()
        .filter(|n| n.unsigned_abs() >> SMALL_BITS == 0)
}

impl SmallFrame {
    pub fn new(frame: &Frame) -> Option<Self> {
        let both = |[x, y]: &[Integer; 2]| Some([small(x)?, small(y)?]);
        let (origin, size, denominator) = (
            both(&frame.origin)?,
            both(&frame.size)?,
            small(&frame.denominator)? as f64,
        );
        Some(Self {
            origin,
            size,
            denominator,
            lg_denominator: lg(&frame.denominator),
        })
    }
}

impl Place<'_> {
    pub(super) fn frame(self, curve: &Curve) -> Frame {
        match self {
            Self::Rect(rect) => curve.frame.restricted(rect),
            Self::Cell(cell) => curve.frame.restricted(&cell.rect()),
            Self::Child(parent, quadrant) => curve.frame.restricted(&parent.child(quadrant).rect()),
        }
    }

    /// The ends in unit coordinates, as numerators over a power of two.
    fn small_ends(self) -> Option<([[i64; 2]; 2], usize)> {
        let (cell, quadrant) = match self {
            Self::Cell(cell) => (cell, None),
            Self::Child(parent, quadrant) => (parent, Some(quadrant as i64)),
            Self::Rect(Rect([x, y])) => {
                let ends = [&x.lo, &x.hi, &y.lo, &y.hi];
                let exponent = ends
                    .iter()
                    .map(|end| end.exponent)
                    .max()
                    .filter(|&most| most <= SMALL_BITS)?;
                let [a, b, c, d] = ends.map(|end| small(&end.floor_at(exponent)));
                return Some(([[a?, b?], [c?, d?]], exponent));
            }
        };
        let lo = |k: usize| {
            small(&cell.index[k]).map(|index| quadrant.map_or(index, |q| 2 * index + (q >> k & 1)))
        };
        let depth = cell.depth as usize + usize::from(quadrant.is_some());
        Some(([lo(0)?, lo(1)?].map(|lo| [lo, lo + 1]), depth)).filter(|_| depth <= SMALL_BITS)
    }

    pub(super) fn window(self, curve: &Curve) -> Window {
        let Some((frame, (ends, exponent))) = curve.small_frame.zip(self.small_ends()) else {
            let cell = self.frame(curve);
            let float = |k: usize, numerator: &Integer, halvings: i64| {
                quotient_float(numerator, &cell.denominator, -curve.shifts[k] - halvings)
            };
            return Window {
                ends: [0, 1].map(|k| {
                    [
                        float(k, &cell.origin[k], 0),
                        float(k, &(&cell.origin[k] + &cell.size[k]), 0),
                    ]
                }),
                centre: [0, 1].map(|k| float(k, &((&cell.origin[k] << 1) + &cell.size[k]), 1)),
                radius: [0, 1].map(|k| float(k, &cell.size[k], 1)),
                lg_denominator: lg(&cell.denominator),
            };
        };
        let mut window = Window {
            ends: [[0.0; 2]; 2],
            centre: [0.0; 2],
            radius: [0.0; 2],
            lg_denominator: frame.lg_denominator,
        };
        let mut twos = exponent;
        for (k, [lo, hi]) in ends.into_iter().enumerate() {
            let place = |t: i64| {
                (i128::from(frame.origin[k]) << exponent)
                    + i128::from(frame.size[k]) * i128::from(t)
            };
            let (lo, hi) = (place(lo), place(hi));
            let float = |numerator: i128, halvings: i64| {
                let value = i64::try_from(numerator)
                    .map_or_else(|_| long_to_float(numerator), |short| short as f64);
                scale(
                    value / frame.denominator,
                    -curve.shifts[k] - exponent as i64 - halvings,
                )
            };
            (window.ends[k], window.centre[k], window.radius[k]) = (
                [float(lo, 0), float(hi, 0)],
                float(lo + hi, 1),
                float(hi - lo, 1),
            );
            twos = twos.min((lo | hi).trailing_zeros() as usize);
        }
        window.lg_denominator += (exponent - twos) as f64;
        window
    }
}

/// Out of line, because the conversion is slow and would otherwise be made just in case.
#[cold]
#[inline(never)]
fn long_to_float(value: i128) -> f64 {
    value as f64
}

impl Window {
    /// More than lg D^d, where D is the denominator of the ends after so many halvings of the cell.
    /// Values of f at such points are multiples of 1/D^d.
    pub fn grain_bits(&self, curve: &Curve, halvings: u8) -> i64 {
        /// 1 makes the cast round up. The rest is more than the logarithm's rounding, up to 10^12 bits.
        const ROUNDED_UP_TO_NEXT: f64 = 1.001;
        let lg_power = curve.poly.degree() as f64 * (self.lg_denominator + f64::from(halvings));
        (lg_power + ROUNDED_UP_TO_NEXT) as i64
    }
}

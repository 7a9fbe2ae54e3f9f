//! The mean over the box of κ², the condition number of Cucker, Ergür and Tonelli-Cueto.
//!
//! For the homogenization F of f, its Weyl norm ‖F‖, and the point v of the sphere above (1, x, y),
//!
//! > κ² = ‖F‖² / (F(v)² + ‖gradient of F along the sphere at v‖²/d).
//!
//! This is an estimate and no bound. κ² has narrow peaks, which uniform samples would miss, so each piece
//! of the local bound's partition gets samples of its own. The seed is fixed.

use libm::{exp2, log2};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::enclosure::{Curve, Expansion};
use crate::number::{Cell, lg, lg_sum};

/// So many samples are spread evenly over the box. Every piece gets at least two.
const SAMPLES: f64 = 4096.0;

pub(crate) struct ConditionEstimate {
    pub mean: f64,
    pub standard_error: f64,
}

pub(super) struct Condition {
    degree: f64,
    lg_squared_norm: f64,
    /// The box's lower ends and its sides.
    origin: [f64; 2],
    sides: [f64; 2],
    random: ChaCha8Rng,
    mean: f64,
    variance: f64,
}

impl Condition {
    pub fn new(curve: &Curve) -> Self {
        let (d, rectangle) = (curve.poly.degree(), curve.frame.rectangle());
        let lg_factorial = |n: usize| libm::lgamma(n as f64 + 1.0) * std::f64::consts::LOG2_E;
        let weighted = |(i, j, c)| {
            2.0 * lg(c) + lg_factorial(i) + lg_factorial(j) + lg_factorial(d - i - j)
                - lg_factorial(d)
        };
        let terms: Vec<f64> = curve.poly.terms().map(weighted).collect();
        Self {
            degree: d as f64,
            lg_squared_norm: lg_sum(terms.into_iter()),
            origin: [0, 2].map(|k| rectangle.bounds()[k].to_f64().value()),
            sides: rectangle.sides().map(|side| side.to_f64().value()),
            random: ChaCha8Rng::from_seed([0; 32]),
            mean: 0.0,
            variance: 0.0,
        }
    }

    /// Adds a cell, given the expansion on it.
    pub fn sample(&mut self, cell: &Cell, f: &Expansion) {
        let (centre, width) = (
            cell.point([1, 1], 1).map(|c| c.to_f64()),
            exp2(-f64::from(cell.depth)),
        );
        let count = (SAMPLES * width * width).max(2.0);
        let (mut sum, mut squares) = (0.0, 0.0);
        for _ in 0..count as usize {
            let offset = [(); 2].map(|()| f64::from(self.random.next_u32()) / exp2(32.0) - 0.5);
            let place =
                [0, 1].map(|k| self.origin[k] + self.sides[k] * (centre[k] + width * offset[k]));
            let (value, slopes) = f.value_and_gradient(offset.map(|t| 2.0 * t));
            let gradient = [0, 1].map(|k| 2.0 * slopes[k] / (width * self.sides[k]));
            // Times the cell's share of the box.
            let share = exp2(
                self.lg_squared(place, value, gradient)
                    - 2.0 * (f.exponent as f64 + f64::from(cell.depth)),
            );
            (sum, squares) = (sum + share, squares + share * share);
        }
        self.mean += sum / count;
        self.variance += (squares - sum * sum / count).max(0.0) / (count * (count - 1.0));
    }

    /// lg κ². With N² = 1 + x² + y², F(v) is f/N^d. If (a, b)/N^d is the gradient of that in the plane, its
    /// square along the sphere is N²(a² + b² + (xa + yb)²)/N^(2d).
    fn lg_squared(&self, [x, y]: [f64; 2], value: f64, [fx, fy]: [f64; 2]) -> f64 {
        let (d, squared_norm) = (self.degree, 1.0 + x * x + y * y);
        let (a, b) = (
            fx - d * x * value / squared_norm,
            fy - d * y * value / squared_norm,
        );
        let along_sphere = squared_norm * (a * a + b * b + (x * a + y * b) * (x * a + y * b));
        self.lg_squared_norm + d * log2(squared_norm)
            - log2(value * value + along_sphere / d.max(1.0))
    }

    /// `None` if it is beyond the range of `f64`.
    pub fn estimate(self) -> Option<ConditionEstimate> {
        let standard_error = libm::sqrt(self.variance);
        (self.mean.is_normal() && standard_error.is_finite()).then_some(ConditionEstimate {
            mean: self.mean,
            standard_error,
        })
    }
}

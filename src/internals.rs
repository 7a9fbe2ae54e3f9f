//! Hooks through which `benches/` reaches private code. They are not part of the API.

use crate::budget::Meter;
use crate::enclosure::{Curve, Evaluator, Patch, Place, Workspace};
use crate::number::{Axis, Cell};
use crate::{Enclosure, Polynomial, Rectangle};

/// Work on the root cell of one curve.
pub struct Kernels {
    curve: Curve,
    enclosure: Enclosure,
    meter: Meter,
    root: Patch,
    children: [Patch; 4],
    space: Workspace,
}

impl Kernels {
    /// In [-2, 2]².
    pub fn new(f: &Polynomial, enclosure: Enclosure, filtered: bool) -> Self {
        let (root, children, space) = Default::default();
        let curve = Curve::new(f.poly.clone(), &Rectangle::default(), filtered);
        let mut kernels = Self {
            curve,
            enclosure,
            meter: Meter::untimed(),
            root,
            children,
            space,
        };
        kernels.load();
        kernels
    }

    /// Fills the root's patch from the coefficients and tests C0; exactly, if the filter is off.
    pub fn load(&mut self) -> bool {
        self.root.clear();
        let evaluator = Evaluator::new(&self.curve, &self.enclosure, &self.meter);
        evaluator
            .probe(Place::Cell(&Cell::ROOT), &mut self.root, &mut self.space)
            .excludes_curve()
            == Ok(true)
    }

    /// Splits the root's patch in four.
    pub fn split(&mut self) -> bool {
        Evaluator::new(&self.curve, &self.enclosure, &self.meter)
            .split(&self.root, &mut self.children, &mut self.space)
            .is_ok()
    }

    /// The degree of the resultant of f_x and f_y.
    pub fn resultant(&self) -> usize {
        let [fx, fy] = self.curve.gradient();
        fx.project(fy, Axis::X, &self.meter)
            .map_or(0, |resultant| resultant.degree())
    }
}

/// Runs 128·`rounds` fused multiply-adds that wait for nothing, at the kernels' vector width.
pub fn multiply_add_limit(rounds: usize) -> f64 {
    use fearless_simd::prelude::*;
    #[inline(always)]
    fn run<S: Simd>(simd: S, rounds: usize) -> f64 {
        let factor = S::f64s::splat(simd, std::hint::black_box(0.5));
        let mut sums: [S::f64s; 12] = std::array::from_fn(|k| S::f64s::splat(simd, k as f64));
        for _ in 0..128 * rounds / (sums.len() * S::f64s::LEN) {
            for sum in &mut sums {
                *sum = sum.mul_add_precise(factor, factor);
            }
        }
        sums.iter().map(|sum| sum.reduce_max()).sum()
    }
    fearless_simd::dispatch!(fearless_simd::Level::new(), simd => run(simd, rounds))
}

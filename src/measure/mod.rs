//! Figures that are reported beside a mesh and take no part in making it: the a-priori bounds, the
//! adaptive bounds from both sides, and the true values of what the a-priori bounds bound.

mod adaptive;
mod condition;
mod distance;
mod least;
mod local;
mod normals;
mod truth;
mod values;

pub(crate) use adaptive::{Refinement, adaptive_bounds};
pub(crate) use least::least_work;
pub(crate) use local::local_bounds;
pub(crate) use truth::{Truth, true_values};

use crate::algebra::Poly;
use crate::bounds::{
    Height, auxiliary, evaluation_depth, lg_auxiliary_slope, proved_evaluation_bits,
    separation_depth,
};
use crate::budget::{Meter, Outcome};
use crate::mesh::GradientTest;
use crate::number::Rectangle;
use crate::singular::Block;

/// What decides the tree of `pv` or `cxy`, beside the curve and the enclosure.
#[derive(Clone, Copy)]
pub(crate) struct Subdivision<'a> {
    pub test: GradientTest,
    pub has_boundary_rule: bool,
    /// They hold all singular points in the box.
    pub blocks: &'a [Block],
}

/// A-priori bounds for a square-free polynomial in a box, in bits, and the depths that they ask for.
pub(crate) struct Bounds {
    pub ev_bits: u64,
    pub delta3_bits: u64,
    pub delta_depth: u64,
    /// The bound on EV(F) and its depth, unless F is too large to expand.
    pub auxiliary: Option<(u64, u64)>,
}

impl Bounds {
    /// As the paper prints them, and as they are proved.
    pub fn printed_and_proved(f: &Poly, rectangle: &Rectangle, meter: &Meter) -> [Self; 2] {
        let height = Height::of(f);
        let for_auxiliary = || -> Outcome<[(u64, u64); 2]> {
            let aux = auxiliary(f, meter)?;
            let lg_slope = lg_auxiliary_slope(&aux, rectangle, meter)?;
            let bits = [
                Height::of(&aux).evaluation_bits(),
                proved_evaluation_bits(&aux),
            ];
            Ok(bits.map(|bits| (bits, evaluation_depth(bits, lg_slope))))
        };
        let [printed_auxiliary, proved_auxiliary] =
            for_auxiliary().map_or([None; 2], |both| both.map(Some));
        let with = |ev_bits, delta3_bits: u64, auxiliary| {
            let delta_depth = separation_depth(delta3_bits.max(height.delta4_bits()), rectangle);
            Self {
                ev_bits,
                delta3_bits,
                delta_depth,
                auxiliary,
            }
        };
        [
            with(
                height.evaluation_bits(),
                height.delta3_bits(),
                printed_auxiliary,
            ),
            with(
                proved_evaluation_bits(f),
                height.proved_delta3_bits(),
                proved_auxiliary,
            ),
        ]
    }

    pub fn depth(&self, has_singular_point: bool) -> Option<u64> {
        self.auxiliary.map(|(_, depth)| {
            if has_singular_point {
                depth.max(self.delta_depth)
            } else {
                depth
            }
        })
    }
}

#[cfg(test)]
mod tests;

//! Figures that are reported beside a mesh and take no part in making it: the a-priori bounds, the
//! adaptive bounds, and the true values of what the a-priori bounds bound.

mod adaptive;
mod distance;
mod normals;
mod truth;

pub(crate) use adaptive::adaptive_bounds;
pub(crate) use truth::{Truth, true_values};

use crate::bounds::{Height, auxiliary, evaluation_depth, separation_depth};
use crate::budget::{Meter, Outcome};
use crate::number::Rectangle;
use crate::poly::Poly;

/// The paper's bounds for a square-free polynomial in a box.
pub(crate) struct APriori {
    pub height: Height,
    pub delta_depth: u64,
    /// The bound on EV(F) and the depth that it implies, unless F is too large to expand.
    pub auxiliary: Option<(u64, u64)>,
}

impl APriori {
    pub fn new(f: &Poly, rectangle: &Rectangle, meter: &Meter) -> Self {
        let height = Height::of(f);
        let for_auxiliary = || -> Outcome<(u64, u64)> {
            let aux = auxiliary(f, meter)?;
            let bits = Height::of(&aux).evaluation_bits();
            Ok((bits, evaluation_depth(&aux, bits, rectangle, meter)?))
        };
        let delta_depth =
            separation_depth(height.delta3_bits().max(height.delta4_bits()), rectangle);
        Self {
            height,
            delta_depth,
            auxiliary: for_auxiliary().ok(),
        }
    }

    pub fn bound_depth(&self, has_singular_point: bool) -> Option<u64> {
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

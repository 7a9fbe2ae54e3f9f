//! The subdivision rule of `pv`, `cxy` and the paper's extended algorithm.

use super::region::{Area, Region, Surroundings};
use super::subdivide::{Decision, Rule};
use super::tree::{NodeKind, State};
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Patch, Probe};
use crate::mesh::Boundary;
use crate::number::Side;

/// The test on which a cell that may meet the curve is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GradientTest {
    /// Any two gradients on the cell are less than a right angle apart.
    C1,
    /// f_x or f_y has no zero on the cell.
    Cxy,
}

impl GradientTest {
    #[inline(always)]
    pub fn holds(self, probe: &mut Probe) -> Outcome<bool> {
        match self {
            Self::C1 => probe.has_steady_gradient(),
            Self::Cxy => probe.passes_cxy(),
        }
    }
}

pub(crate) struct MeshRule<'a> {
    pub region: &'a Region,
    pub test: GradientTest,
    pub boundary: Boundary,
    /// The least depth of a kept cell.
    pub min_depth: u32,
    /// Whether every point of the curve must have a vertex within two kept cells of it.
    pub keeps_distance: bool,
    /// Set while singular points have not been looked for: the depth at which a cell that may hold
    /// one ends the subdivision.
    pub suspect_limit: Option<u32>,
}

impl Rule for MeshRule<'_> {
    /// With whether the cell was a suspect.
    type Context = (Surroundings, bool);

    #[inline(always)]
    fn judge(
        &self,
        probe: &mut Probe,
        depth: u32,
        origin: Option<(&Self::Context, usize)>,
    ) -> Outcome<Decision<Self::Context>> {
        if probe.excludes_curve()? {
            return Ok(Decision::Leaf(State::of(NodeKind::Excluded)));
        }
        let around = self
            .region
            .surroundings(origin.map(|(context, quadrant)| (&context.0, quadrant)));
        let split = Ok(Decision::Split((around, false)));
        match self.region.area_at(&around, [0, 0]) {
            Area::Inside => {}
            Area::Mixed { .. } => return split,
            _ => return Ok(Decision::Leaf(State::of(NodeKind::Outside))),
        }
        let steady = self.test.holds(probe)?;
        if let Some(limit) = self.suspect_limit
            && !steady
            && origin.is_none_or(|(context, _)| context.1)
            && !probe.is_monotone()?
        {
            return if depth < limit {
                Ok(Decision::Suspect((around, true)))
            } else {
                Err(Stop::Depth(limit))
            };
        }
        if !steady
            || depth < self.min_depth
            || !(around.are_all_inside() || self.suits_boundary(probe, depth, &around)?)
        {
            return split;
        }
        let corners = probe.non_negative_corners()?;
        // Under Cxy two branches can run side by side through a whole column of cells whose corners agree,
        // far from any vertex. Under C1 they part too fast to cross even one (`docs/certified.md`).
        if self.keeps_distance
            && self.test == GradientTest::Cxy
            && matches!(corners, 0 | 15)
            && !probe.has_steady_gradient()?
        {
            return split;
        }
        Ok(Decision::Leaf(State::kept(corners)))
    }
}

impl MeshRule<'_> {
    #[inline(never)]
    fn suits_boundary(
        &self,
        probe: &mut Probe,
        depth: u32,
        around: &Surroundings,
    ) -> Outcome<bool> {
        for side in Side::ALL {
            let suits = match (self.region.area_at(around, side.offset()), self.boundary) {
                (Area::Inside, _) => true,
                (mixed @ Area::Mixed { .. }, _) => !mixed.is_open(side.opposite()),
                (Area::Block, _) | (_, Boundary::Exact) => probe.is_simple_on(side)?,
                (_, Boundary::None) => true,
                (area, Boundary::Collar) => {
                    self.has_room_for_collar(area, depth, around, side)
                        && complement_is_plain(probe, side)?
                }
            };
            if !suits {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the complementary box can meet no other, except by being the same at a concave corner.
    /// If it is at most half a hole's cell wide, the region is not opposite; and if what is beside it
    /// is uniform, the region is there either not at all or as the other wall of a corner.
    fn has_room_for_collar(
        &self,
        area: Area,
        depth: u32,
        around: &Surroundings,
        side: Side,
    ) -> bool {
        let is_uniform =
            |offset| !matches!(self.region.area_at(around, offset), Area::Mixed { .. });
        !matches!(area, Area::Hole(hole) if hole >= depth)
            && super::collar::diagonals(side).into_iter().all(is_uniform)
    }
}

/// C0 or C1 on the complementary box across `side`.
fn complement_is_plain(probe: &mut Probe, side: Side) -> Outcome<bool> {
    let (cell, mut patch) = (probe.cell().shifted(side.offset()), Patch::default());
    let mut complement = probe.beside(&cell, &mut patch);
    Ok(complement.excludes_curve()? || complement.has_steady_gradient()?)
}

//! A lower bound on the depth and the boxes of `pv` and `cxy`, whatever the enclosure.
//!
//! Every enclosure holds the values that f and its derivatives really take on a cell, and a test that fails on some ranges
//! fails on all wider ones. So if a few of those values already make the rule split a cell, every enclosure splits it. We
//! call such a cell forced. Its ancestors hold the same values, and are forced too. `docs/bounds.md` has the details.

use super::Subdivision;
use super::values::Values;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Workspace};
use crate::mesh::{Area, Boundary, GradientTest, Limit, MeshRule, Region, subdivide};
use crate::number::{Axis, Cell, Rational, Side};
use crate::singular::Location;

/// A singular point is placed to so many bits below its block's cells. Any value is sound. It only has to show on which side
/// of a grid line the point is.
const POINT_BITS: usize = 32;

pub(crate) struct LeastWork {
    pub depth: u32,
    pub boxes: u64,
}

/// The size of the tree of the forced cells and their children. `points` are the singular points in the blocks.
pub(crate) fn least_work(
    curve: &Curve,
    subdivision: Subdivision,
    points: &[Location],
    meter: &Meter,
) -> Outcome<LeastWork> {
    let points = subdivision
        .blocks
        .iter()
        .zip(points)
        .map(|(block, point)| {
            point
                .clone()
                .enclosure(block.depth() as usize + POINT_BITS, curve, meter)
        })
        .collect::<Outcome<Vec<_>>>()?;
    let region = Region::whole().without(subdivision.blocks);
    let rule = MeshRule {
        region: &region,
        test: subdivision.test,
        boundary: if subdivision.has_boundary_rule {
            Boundary::Exact
        } else {
            Boundary::None
        },
        min_depth: 0,
        keeps_distance: false,
        suspect_limit: None,
    };
    // Any one enclosure splits all forced cells, so its tree is where to look for them.
    let tree = subdivide(Evaluator::bernstein(curve, meter), &rule, Limit::NONE).0?;
    let (mut patch, mut space) = (Patch::default(), Workspace::default());
    let mut least = LeastWork { depth: 0, boxes: 1 };
    // Each family but the first stands for the cell that was split to make it, and comes after that cell's own family.
    let mut has_forced_member = vec![false; tree.families.len()];
    for (index, family) in tree.families.iter().enumerate().skip(1).rev() {
        let is_forced = has_forced_member[index] || {
            let cell = tree.cell(family.parent);
            let rect = cell.rect();
            // At a singular point f and its gradient are 0, which fails every test. No grid of values need hit it.
            points.iter().any(|point| rect.contains(point)) || {
                let values = Values::on(&cell, curve, &mut patch, &mut space, meter)?;
                is_forced_by(&values, &cell, &region, subdivision)?
            }
        };
        if is_forced {
            has_forced_member[family.parent.family()] = true;
            (least.boxes, least.depth) = (least.boxes + 4, least.depth.max(family.depth));
        }
    }
    Ok(least)
}

/// The reasons of [`MeshRule`] to split a cell outside the blocks, read on ranges that lie in those of every enclosure.
fn is_forced_by(
    values: &Values,
    cell: &Cell,
    region: &Region,
    subdivision: Subdivision,
) -> Outcome<bool> {
    if !holds_zero(&values.of_f(None)?) {
        return Ok(false);
    }
    if matches!(region.area_of(cell), Area::Mixed { .. })
        || fails_gradient_test(values, subdivision.test)?
    {
        return Ok(true);
    }
    for side in Side::ALL {
        let must_be_simple = match region.area_of(&cell.shifted(side.offset())) {
            mixed @ Area::Mixed { .. } if mixed.is_open(side.opposite()) => return Ok(true),
            Area::Block => true,
            Area::Exterior => subdivision.has_boundary_rule,
            _ => false,
        };
        if must_be_simple
            && holds_zero(&values.of_f(Some(side))?)
            && holds_zero(&values.of_derivative(side.along(), Some(side))?)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn holds_zero([low, high]: &[Rational; 2]) -> bool {
    (low..=high).contains(&&Rational::ZERO)
}

fn fails_gradient_test(values: &Values, test: GradientTest) -> Outcome<bool> {
    let [x, y] = [
        values.of_derivative(Axis::X, None)?,
        values.of_derivative(Axis::Y, None)?,
    ];
    // The lower end of an interval's product with itself.
    let least_square = |[a, b]: &[Rational; 2]| (a * a).min(a * b).min(b * b);
    Ok(match test {
        GradientTest::C1 => least_square(&x) + least_square(&y) <= Rational::ZERO,
        GradientTest::Cxy => holds_zero(&x) && holds_zero(&y),
    })
}

//! A box for the whole curve by subdivision alone, if the curve crosses the line at infinity transversally.
//!
//! The diagonals of the box cut the rest of the plane into four sectors. The left and the right one are
//! the strip |t| ≤ 1/X, |s| ≤ Y/X of the chart (t, s) = (1/x, y/x), in which the curve is
//! g = t^d·f(1/t, s/t) = 0. Let g have no zero on the strip's long sides, and let g or g_s have none on each
//! of some cells that cover it. Then the curve in it consists of disjoint graphs over t, each of which runs
//! from the box to infinity. The other two sectors are the same with x and y exchanged.

use super::chart::has_repeated_direction;
use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Probe, Quantity, Workspace};
use crate::number::{Axis, Cell, Integer, Rational, Side, ratio};

/// A larger box has its features at so many scales that resultants, which find them at once, cost less.
/// Measured on `whole` with `auto`.
const MAX_DEPTH: u32 = 16;
/// The resultants of a line cost nothing.
const LEAST_DEGREE: usize = 2;
/// A split costs so many passes over a cell: each of four children gets a patch afresh, which is two.
/// Measured on `whole` with `auto`.
const SPLIT_COST: u64 = 8;

/// X and Y for the box [-X, X] × [-Y, Y], both at least 2^`least_bits`. `None` if this way fails, or would cost more
/// than the resultants.
pub(super) fn reach(
    parts: &[Curve],
    least_bits: usize,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Option<[Rational; 2]>> {
    if parts
        .iter()
        .all(|curve| curve.poly.degree() < LEAST_DEGREE || curve.has_resultant())
    {
        return Ok(None);
    }
    for curve in parts {
        if has_repeated_direction([&curve.poly], meter)? {
            return Ok(None);
        }
    }
    let by_x: Vec<Poly> = parts.iter().map(|curve| in_chart(&curve.poly)).collect();
    let slope = free_slope(&by_x, meter)?;
    // The widest strips belong to the box with X = 2.
    let half = ratio(1.into(), 2.into());
    let strips = [
        [half.clone(), slope.clone()],
        [half / &slope, Rational::ONE / &slope],
    ]
    .map(super::centred);
    let splits =
        |curve: &Curve| curve.resultant_cost() / SPLIT_COST + 2 * curve.poly.degree() as u64;
    let mut narrowing = Narrowing {
        halvings: 0,
        splits_left: parts.iter().map(splits).sum(),
    };
    for (curve, by_x) in parts.iter().zip(by_x) {
        for (g, strip) in [by_x, in_chart(&curve.poly.transposed())]
            .into_iter()
            .zip(&strips)
        {
            if !narrowing.until_plain(&Curve::new(g, strip, curve.filtered), space, meter)? {
                return Ok(None);
            }
        }
    }
    // What holds on a strip holds on any narrower one.
    let x = Rational::from(Integer::ONE << least_bits.max(narrowing.halvings as usize + 1));
    Ok(Some([x.clone(), x * slope]))
}

/// t^d·f(1/t, s/t), with t in the place of x.
fn in_chart(f: &Poly) -> Poly {
    let (d, [m, n]) = (f.degree(), f.degrees());
    Poly::from_fn([d, n], |k, j| {
        d.checked_sub(k + j)
            .filter(|&i| i <= m)
            .map_or(Integer::ZERO, |i| f[(i, j)].clone())
    })
}

/// The first of 1, 9/8, 10/8, … for which neither diagonal points at an end of the curve.
fn free_slope(parts: &[Poly], meter: &Meter) -> Outcome<Rational> {
    'slopes: for eighths in 8u32.. {
        let slope = ratio(eighths.into(), 8.into());
        for (g, end) in parts
            .iter()
            .flat_map(|g| [(g, slope.clone()), (g, -&slope)])
        {
            if g.vanishes_at(&[Rational::ZERO, end], meter)? {
                continue 'slopes;
            }
        }
        return Ok(slope);
    }
    unreachable!("a curve has finitely many ends")
}

/// The strips are 2^-`halvings` as wide as at first.
struct Narrowing {
    halvings: u32,
    splits_left: u64,
}

impl Narrowing {
    /// Narrows until every cell of this strip is plain. `false` if it gives up.
    fn until_plain(
        &mut self,
        strip: &Curve,
        space: &mut Workspace,
        meter: &Meter,
    ) -> Outcome<bool> {
        let evaluator = Evaluator::bernstein(strip, meter);
        let mut pending = vec![(Cell::ROOT, Patch::default())];
        while let Some((cell, mut patch)) = pending.pop() {
            // Half of the first strip is 2^`levels` cells wide, and the cell is `gap` cells from t = 0.
            let (levels, column) = (
                cell.depth.saturating_sub(1),
                u64::try_from(&cell.index[0]).unwrap_or(0),
            );
            let is_left = column >> levels == 0;
            let gap = if is_left {
                (1 << levels) - 1 - column
            } else {
                column - (1 << levels)
            };
            if gap << self.halvings >= 1 << levels
                || is_plain(
                    &mut evaluator.probe(Place::Cell(&cell), &mut patch, space),
                    &cell,
                )?
            {
                continue;
            } else if gap > 0 {
                self.halvings = levels - gap.ilog2();
                continue;
            } else if cell.depth == MAX_DEPTH || self.splits_left == 0 {
                return Ok(false);
            }
            self.splits_left -= 1;
            let mut children = <[Patch; 4]>::default();
            evaluator.split(&patch, &mut children, space)?;
            // Those next to t = 0 are taken first, since they may spare the others.
            for quadrant in if is_left { [0, 2, 1, 3] } else { [1, 3, 0, 2] } {
                pending.push((
                    cell.child(quadrant),
                    std::mem::take(&mut children[quadrant]),
                ));
            }
        }
        Ok(true)
    }
}

fn is_plain(probe: &mut Probe, cell: &Cell) -> Outcome<bool> {
    if probe.excludes_curve()? {
        return Ok(true);
    }
    for side in [Side::South, Side::North]
        .into_iter()
        .filter(|side| cell.is_on_boundary(*side))
    {
        if probe.sign(Quantity::VALUE.on_side(side))? == 0 {
            return Ok(false);
        }
    }
    Ok(probe.sign(Quantity::derivative(Axis::Y))? != 0)
}

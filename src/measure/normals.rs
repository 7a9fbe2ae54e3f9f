//! δ4 at a singular point p: the nearest r ≠ p with f(r) = 0 and (r - p) × ∇f(r) = 0.
//!
//! For a rational p that is a system like any other. For an irrational one, a neighbourhood is cleared by the
//! Hessian or by monotonicity, and the rest nearest first by subdivision. The first
//! solution is proved by a winding number. A rational point stands in for p, with its error accounted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_base::Abs;

use super::distance::{DIGITS, lg_distance, lg_distances};
use crate::algebra::{Candidates, Poly, System, turns};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Quantity, Workspace};
use crate::number::{
    Axis, Cell, Frame, Integer, Rational, Rect, Side, abs, lg, lg_rational, ratio,
};
use crate::singular::{Block, Location, Site, blocks};

/// The stand-in is within 2^-`BITS` box widths of p.
const BITS: usize = 160;
/// A solution that is nearer than a known one by less than this, in bits, would not show in four decimals.
/// Round another singular point with tangent branches, the search needs about its reciprocal in cells.
const LAST_DECIMAL: f64 = 5e-5;
/// A cell is tested for a solution once its distances differ by this share of the tolerance. Any share below 1 is
/// sound. This one leaves room for the loop round the cell, of up to 96 cells.
const TESTED_SHARE: f64 = 1.0 / 256.0;
/// A solution that four more levels do not prove is taken to be degenerate, and no value is given.
const GIVEN_UP_SHARE: f64 = TESTED_SHARE / 16.0;
/// Taken off the logarithm of a radius, so that no rounded logarithm of a distance passes it by mistake. Those err
/// by less than 10^-9.
const LG_MARGIN: f64 = 1e-6;

/// Another singular point counts as such an r, so δ4 is at most δ3, whose logarithm is `least`.
pub(super) fn least_normal(
    curve: &Curve,
    sites: Vec<Site>,
    mut least: f64,
    meter: &Meter,
) -> Outcome<f64> {
    for mut site in sites {
        let Some(unit) = site.location.rational() else {
            least = nearest_normal(curve, &mut site, least, meter)?;
            continue;
        };
        let (cross, _) = cross_with_gradient(curve, &curve.frame.apply_to_rational(&unit), meter)?;
        let system = System::new(&curve.poly, &cross, &curve.frame, meter)?;
        // The common components are circles round the point, on which any sample will do.
        for mut point in Candidates::new(&system, meter)?
            .solutions(meter)?
            .into_iter()
            .chain(system.samples_of_common(meter)?)
        {
            let mut agrees =
                |axis: Axis| point.vanishes(&Poly::line(axis, &unit[axis as usize]), meter);
            if !(agrees(Axis::X)? && agrees(Axis::Y)?) {
                least = least.min(lg_distance(
                    &mut site.location,
                    &mut Location::Algebraic(point),
                    curve,
                    meter,
                )?);
            }
        }
    }
    Ok(least)
}

/// A multiple of (r - p) × ∇f(r), and the factor. It vanishes where the normal at r runs through p.
fn cross_with_gradient(
    curve: &Curve,
    p: &[Rational; 2],
    meter: &Meter,
) -> Outcome<(Poly, Integer)> {
    use crate::number::denominator;
    let [fx, fy] = curve.gradient();
    let first = Poly::line(Axis::X, &p[0]).times(fy, meter)?;
    let second = Poly::line(Axis::Y, &p[1]).times(fx, meter)?;
    let cross = Poly::constant(0)
        .plus(denominator(&p[1]), &first)
        .plus(&-denominator(&p[0]), &second);
    Ok((cross, denominator(&p[0]) * denominator(&p[1])))
}

/// The strict signs of f and of the cross product on a cell, or 0.
struct Signs<'a> {
    curves: [&'a Curve; 2],
    /// lg of a bound on the error that the stand-in causes in the second.
    noise: f64,
    meter: &'a Meter,
    space: Workspace,
}

impl Signs<'_> {
    fn on(&mut self, cell: &Cell) -> Outcome<[i8; 2]> {
        let mut signs = [0; 2];
        for (k, floor) in [f64::NEG_INFINITY, self.noise].into_iter().enumerate() {
            let mut patch = Patch::default();
            let mut probe = Evaluator::bernstein(self.curves[k], self.meter).probe(
                Place::Cell(cell),
                &mut patch,
                &mut self.space,
            );
            if probe.lg_bounds(Quantity::VALUE)?[0] > floor {
                signs[k] = probe.sign(Quantity::VALUE)?;
                break;
            }
        }
        Ok(signs)
    }

    /// Whether the ring of cells `reach` away proves a solution inside it.
    fn wind_round(&mut self, cell: &Cell, reach: i32) -> Outcome<bool> {
        let (mut here, mut ring) = (cell.shifted([-reach, -reach]), Vec::new());
        for heading in [Side::East, Side::North, Side::West, Side::South] {
            for _ in 0..2 * reach {
                here = here.shifted(heading.offset());
                match self.on(&here)? {
                    signs if signs != [0, 0] && Rect::UNIT.contains(&here.rect()) => {
                        ring.push(signs)
                    }
                    _ => return Ok(false),
                }
            }
        }
        Ok(turns(&ring) != 0)
    }
}

impl<'a> Signs<'a> {
    /// `cross` is `factor` times the cross product for a stand-in that is within `error` of p.
    fn new(
        curve: &'a Curve,
        cross: &'a Curve,
        factor: &Integer,
        error: &Rational,
        meter: &'a Meter,
    ) -> Outcome<Self> {
        let (mut space, mut slope) = (Workspace::default(), f64::NEG_INFINITY);
        for derivative in curve.gradient() {
            let (derivative, mut patch) = (curve.with_poly(derivative.clone()), Patch::default());
            let root = Cell::ROOT;
            let mut probe = Evaluator::bernstein(&derivative, meter).probe(
                Place::Cell(&root),
                &mut patch,
                &mut space,
            );
            slope = slope.max(probe.lg_bounds(Quantity::VALUE)?[1]);
        }
        let noise = slope + 2.0 + lg_rational(error) + lg(factor);
        Ok(Self {
            curves: [curve, cross],
            noise,
            meter,
            space,
        })
    }
}

/// A rectangle in which p is the only solution, whatever kind of singular point it is.
///
/// The curve in it is a cone from p, and it holds no turning coordinate but those of p. So each branch is
/// monotone in x and in y, moves steadily away from p, and has no normal through it.
fn monotone_block(curve: &Curve, site: &mut Site, meter: &Meter) -> Outcome<Rect> {
    let turning = [
        curve.turning_coordinates(Axis::X, meter)?,
        curve.turning_coordinates(Axis::Y, meter)?,
    ];
    let is_monotone = |block: &Block| {
        let mut spans = turning.iter().zip(block.scaled(1).0);
        spans.all(|(roots, span)| roots.iter().filter(|root| root.span().meets(&span)).count() == 1)
    };
    let found = blocks(
        curve,
        std::slice::from_mut(site),
        0..=u32::MAX,
        is_monotone,
        &mut Workspace::default(),
        meter,
    )?;
    Ok(found[0].scaled(1))
}

/// lg of the distance to the nearest solution, or `least` if that is less.
fn nearest_normal(curve: &Curve, site: &mut Site, least: f64, meter: &Meter) -> Outcome<f64> {
    let rectangle = curve.frame.rectangle();
    let (place, sides) = (
        site.location.enclosure(BITS, curve, meter)?,
        rectangle.sides(),
    );
    let stand_in = curve.frame.apply(&place.centre());
    let error = rectangle.longer_side() * place.size().to_rational();
    let clear_disc = clear_radius(curve, &stand_in, &error, meter)?;
    let clear_block = clear_disc
        .is_none()
        .then(|| monotone_block(curve, site, meter))
        .transpose()?;
    let (cross, factor) = cross_with_gradient(curve, &stand_in, meter)?;
    let cross = curve.with_poly(cross);
    let mut signs = Signs::new(curve, &cross, &factor, &error, meter)?;

    let tolerance = 0.5f64.powi(DIGITS as i32);
    // Ordered by the distance's logarithm in fixed point, rounded down.
    let mut queue = BinaryHeap::from([(Reverse(i64::MIN), 0)]);
    let (mut cells, mut tried_depth) = (vec![Cell::ROOT], 0);
    while let Some((_, index)) = queue.pop() {
        let cell = cells[index].clone();
        let [near, far] = lg_distances(&cell.rect(), &place, &sides);
        if near >= least - LAST_DECIMAL {
            break;
        } else if far - near < tolerance * TESTED_SHARE && cell.depth > tried_depth {
            tried_depth = cell.depth;
            if signs.wind_round(&cell, 4)? || signs.wind_round(&cell, 96)? {
                return Ok(near);
            } else if far - near < tolerance * GIVEN_UP_SHARE {
                return Err(Stop::Refused(
                    "the nearest normal through an irrational singular point is degenerate",
                ));
            }
        }
        meter.allow_boxes(2 * cells.len() as u64)?;
        meter.allow_depth(cell.depth + 1)?;
        for child in (0..4).map(|quadrant| cell.child(quadrant)) {
            let [near, far] = lg_distances(&child.rect(), &place, &sides);
            let is_clear = clear_disc.is_some_and(|radius| far < radius)
                || clear_block
                    .as_ref()
                    .is_some_and(|block| block.contains(&child.rect()));
            if !is_clear && signs.on(&child)? == [0, 0] {
                queue.push((Reverse((near * 2f64.powi(36)).floor() as i64), cells.len()));
                cells.push(child);
            }
        }
    }
    Ok(least)
}

/// lg of a radius within which p is the only solution, if its Hessian is seen to be regular.
///
/// Write f(p + z) = z·Hz/2 + R(z). At a solution z·Hz = -2R and z × Hz = -z × ∇R, so H's least
/// singular value is at most Σ (i + j + 2)·|c_ij|·|z|^(i + j - 2) over the terms of R.
fn clear_radius(
    curve: &Curve,
    stand_in: &[Rational; 2],
    error: &Rational,
    meter: &Meter,
) -> Outcome<Option<f64>> {
    let mut frame = Frame::at(stand_in);
    frame.size.fill(frame.denominator.clone());
    let (local, d) = (curve.poly.in_frame(&frame, meter)?, curve.poly.degree());
    let c = |i, j| {
        local
            .terms()
            .find(|term| (term.0, term.1) == (i, j))
            .map_or(0.into(), |term| term.2.clone())
    };
    let (xx, xy, yy) = (c(2, 0) * 2u8, c(1, 1), c(0, 2) * 2u8);
    // Moving the centre to p changes the coefficients by at most 2d·error·‖c‖₁ in all.
    let drift = error * local.norm() * Integer::from(2 * d * (d + 6));
    let spare = ratio(
        &xx * &yy - &xy * &xy,
        abs(&xx) + abs(&xy) * 2u8 + abs(&yy) + 1u8,
    )
    .abs()
        - drift;
    let passes = |halvings: &usize| {
        let terms = local.terms().filter(|(i, j, _)| i + j > 2);
        let remainder: Integer = terms
            .map(|(i, j, c)| ((abs(c) * (i + j + 2)) >> (halvings * (i + j - 2))) + 1u8)
            .sum();
        Rational::from(remainder) < spare
    };
    let radius = (0..BITS / 2)
        .find(passes)
        .filter(|_| error * Rational::from(2 * d) < Rational::ONE);
    Ok(radius.map(|halvings| -(halvings as f64) - LG_MARGIN))
}

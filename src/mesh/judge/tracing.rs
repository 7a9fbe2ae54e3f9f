//! Segments that are provably close to a curve, without regard to its topology.
//!
//! **Contract.** Every point of the curve in the box is within `radius` of a segment, and every point of a segment is within
//! `radius` of the curve in the box. That is up to the rounding of the segments' ends, a few units in their last place.
//!
//! Where the curve is nearly straight, the error of a segment falls with the square of its length. So a millionth of the box
//! takes thousands of segments, where a mesh with that ε would take millions of cells.

use super::segments::Segment;
use crate::budget::{Budget, Meter, Outcome, Stop};
use crate::enclosure::{Curve, Evaluator, Expansion, Patch, Place, Workspace, expansion};
use crate::input::{Formula, Polynomial};
use crate::mesh::graph::Drawing;
use crate::mesh::{Algorithm, Domain, Failure, FailureKind, Mesh, Settings, mesh_formula};
use crate::number::{Cell, Dyadic, Rational, Rect, Side};

/// Covers the roundings in a strip's thickness and ends, which are below 2^-32 of the cell.
const MARGIN: f64 = 1e-9;
/// A strip is in coordinates in which the cell is [-1/2, 1/2]², and the expansion holds on [-1, 1]². With at most this
/// half-thickness, a strip whose middle line is within twice that of the cell stays where the expansion holds.
const THICKEST: f64 = 0.125;
/// Every so many levels a cell is asked exactly whether it meets the curve. Along a valley in which f is almost 0, ranges
/// would not tell for millions of cells. Any value is sound.
const EXACT_LEVELS: u32 = 4;

/// In coordinates in which the box starts at the origin, and its longer side is 1.
pub(super) struct Tracing {
    pub segments: Vec<Segment>,
    pub radius: f64,
}

/// The sides of a mesh's box in those coordinates.
pub(super) fn proportions(certified: &Mesh) -> [f64; 2] {
    let rectangle = certified.rectangle();
    rectangle
        .sides()
        .map(|side| (side / rectangle.longer_side()).to_f64().value())
}

/// Of the curve of a `certified` mesh, with a radius of at most `tolerance`.
pub(super) fn trace(certified: &Mesh, tolerance: f64, meter: &Meter) -> Outcome<Tracing> {
    let mut tracer = Tracer {
        tracing: Tracing {
            segments: Vec::new(),
            radius: 0.0,
        },
        sides: proportions(certified),
        tolerance,
        budget: certified.settings().budget,
        patch: Patch::default(),
        space: Workspace::default(),
        meter,
    };
    match certified
        .formula()
        .filter(|formula| !formula.is_curve_of_polynomials())
    {
        Some(formula) => tracer.add_frontier(formula, certified)?,
        None => {
            for part in certified.curves(certified.parts.clone()) {
                tracer.add_curve(&part)?;
            }
        }
    }
    Ok(tracer.tracing)
}

struct Tracer<'a> {
    tracing: Tracing,
    sides: [f64; 2],
    tolerance: f64,
    budget: Budget,
    patch: Patch,
    space: Workspace,
    meter: &'a Meter,
}

impl Tracer<'_> {
    /// `ends` are in the unit square.
    fn add(&mut self, ends: [[f64; 2]; 2], radius: f64) {
        let ends = ends.map(|end| [0, 1].map(|k| end[k] * self.sides[k]));
        self.tracing.segments.push(Segment::new(ends));
        self.tracing.radius = self.tracing.radius.max(radius);
    }

    fn mesh(&self, formula: &Formula, domain: &Domain, epsilon: Option<Rational>) -> Outcome<Mesh> {
        let timeout = self
            .budget
            .timeout
            .map(|limit| limit.saturating_sub(self.meter.elapsed()));
        let budget = Budget {
            timeout,
            ..self.budget
        };
        let settings = Settings {
            algorithm: Algorithm::Auto,
            epsilon,
            budget,
            ..Settings::default()
        };
        mesh_formula(formula, domain, &settings).map_err(|Failure { kind, .. }| match kind {
            FailureKind::Timeout => Stop::Time,
            FailureKind::Interrupted => Stop::Interrupted,
            _ => Stop::Refused("a finer certified mesh is beyond the budgets"),
        })
    }

    /// A frontier is only a part of the curves of its polynomials, so it takes the promise of a mesh with an ε.
    fn add_frontier(&mut self, formula: &Formula, certified: &Mesh) -> Outcome<()> {
        let share = Rational::try_from(self.tolerance).expect("a tolerance is finite");
        let rectangle = certified.rectangle();
        let fine = self.mesh(
            formula,
            &Domain::Box(rectangle.clone()),
            Some(share * rectangle.longer_side()),
        )?;
        let graph = fine.drawn();
        let points = graph.singular.iter().map(|&(vertex, _)| [vertex; 2]);
        for ends in graph.edges.iter().copied().chain(points) {
            self.add(
                ends.map(|vertex| graph.point(vertex).each_ref().map(Dyadic::to_f64)),
                self.tolerance,
            );
        }
        Ok(())
    }

    fn add_curve(&mut self, curve: &Curve) -> Outcome<()> {
        let evaluator = Evaluator::bernstein(curve, self.meter);
        let diagonal = Segment::new([[0.0; 2], self.sides]).length();
        let mut pending = vec![Cell::ROOT];
        while let Some(cell) = pending.pop() {
            self.patch.clear();
            let is_excluded = evaluator
                .probe(Place::Cell(&cell), &mut self.patch, &mut self.space)
                .excludes_curve()?;
            if is_excluded || self.add_strip(curve, &cell)? {
                continue;
            }
            // Beside a singular point or a close branch no strip will do. There a small cell stands for itself, if the curve is
            // in it or in one of its eight neighbours.
            let radius = 1.5 * diagonal * width(&cell);
            if radius > self.tolerance {
                let is_asked = cell.depth > 0 && cell.depth.is_multiple_of(EXACT_LEVELS);
                if !is_asked || self.meets(curve, &cell.rect())? {
                    pending.extend((0..4).map(|quadrant| cell.child(quadrant)));
                }
            } else if self.meets(curve, &magnified(&cell, 3).clipped(&Rect::UNIT))? {
                self.add([centre(&cell); 2], radius);
            }
        }
        Ok(())
    }

    /// Adds a segment for the curve in the cell, if that lies in a thin strip. Whether the cell is dealt with.
    fn add_strip(&mut self, curve: &Curve, cell: &Cell) -> Outcome<bool> {
        let f = expansion(
            curve,
            &magnified(cell, 2),
            &mut self.patch,
            &mut self.space,
            self.meter,
        )?;
        let Some(strip) = Strip::of(&f) else {
            return Ok(false);
        };
        let Some(ends) = strip.middle_line() else {
            return Ok(true);
        };
        let (centre, scale, k) = (centre(cell), width(cell), strip.across);
        let ends = ends.map(|end| [0, 1].map(|k| centre[k] + scale * end[k]));
        let half_thickness = scale * strip.half_thickness;
        // The zeros that vouch for the segment must be in the box.
        let is_inside = ends
            .iter()
            .all(|end| (half_thickness..=1.0 - half_thickness).contains(&end[k]));
        let radius = half_thickness * self.sides[k];
        let fits = is_inside && radius <= self.tolerance;
        if fits {
            self.add(ends, radius);
        }
        Ok(fits)
    }

    /// Whether the curve has a point in a closed rectangle.
    fn meets(&self, curve: &Curve, rect: &Rect) -> Outcome<bool> {
        for side in Side::ALL {
            let on_side = curve.poly.on_side(&curve.frame, rect, side, self.meter)?;
            // `None` stands for a multiple root.
            if on_side
                .simple_roots(rect.span(side.along()), self.meter)?
                .is_none_or(|roots| !roots.is_empty())
            {
                return Ok(true);
            }
        }
        // Only a whole component can be inside, which is rare. The curve misses the sides, so this box does not grow.
        let (formula, rectangle) = (
            Polynomial::of(curve.poly.clone()).into(),
            curve.frame.restricted(rect).rectangle(),
        );
        Ok(!self
            .mesh(&formula, &Domain::Box(rectangle), None)?
            .is_empty_set())
    }
}

fn width(cell: &Cell) -> f64 {
    libm::exp2(-f64::from(cell.depth))
}

fn centre(cell: &Cell) -> [f64; 2] {
    cell.point([1, 1], 1).each_ref().map(Dyadic::to_f64)
}

/// The concentric square that is `factor` times as wide.
fn magnified(cell: &Cell, factor: u8) -> Rect {
    Rect::around(
        &cell.point([1, 1], 1),
        &Dyadic::new(factor, cell.depth as usize + 1),
    )
}

/// The points of [-1, 1]² whose coordinate v is within `half_thickness` of `height` + `slope`·u.
///
/// f is c + a·u + b·v, give or take the sum E of its other terms and of its errors. With the line c + a·u + b·v = 0 and a
/// half-thickness of E/|b|, f has one sign above the strip and the other below. So all zeros are in the strip, and for each u
/// there is one across it.
struct Strip {
    /// The axis of v, along which f changes faster.
    across: usize,
    height: f64,
    slope: f64,
    half_thickness: f64,
}

impl Strip {
    /// `None` if it would be thicker than [`THICKEST`].
    fn of(f: &Expansion) -> Option<Self> {
        let linear = [f.at(1, 0), f.at(0, 1)];
        let across = usize::from(linear[1].abs() >= linear[0].abs());
        let (a, b) = (linear[1 - across], linear[across]);
        let half_thickness = (f.curvature() + f.error) / b.abs() + MARGIN;
        (half_thickness <= THICKEST).then(|| Self {
            across,
            height: -f.at(0, 0) / b,
            slope: -a / b,
            half_thickness,
        })
    }

    /// The part of its middle line that is level with the cell, and at most its whole thickness above or below it. A zero in the cell
    /// is straight across from a point of that. `None` if there is no such part, and so no zero.
    fn middle_line(&self) -> Option<[[f64; 2]; 2]> {
        let (reach, level) = (0.5 + 2.0 * self.half_thickness, |u: f64| {
            self.height + self.slope * u
        });
        let mut ends = [-0.5, 0.5];
        for limit in [-reach, reach] {
            let is_beyond = ends.map(|u| level(u) * limit.signum() > reach);
            if is_beyond == [true; 2] {
                return None;
            } else if let Some(end) = is_beyond.iter().position(|&is_beyond| is_beyond) {
                ends[end] = ((limit - self.height) / self.slope).clamp(-0.5, 0.5);
            }
        }
        Some(ends.map(|u| {
            if self.across == 1 {
                [u, level(u)]
            } else {
                [level(u), u]
            }
        }))
    }
}

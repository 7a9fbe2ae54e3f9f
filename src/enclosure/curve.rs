//! A polynomial in a box, prepared for evaluation.

use std::sync::OnceLock;

use fearless_simd::Level;

use super::kernel::Matrix;
use super::operators::Operators;
use super::window::SmallFrame;
use crate::algebra::{Poly, Root, System, separate};
use crate::budget::{Meter, Outcome, computed_once};
use crate::number::{Axis, Dyadic, Frame, Rectangle, Span, abs, bits, scale, split_float};

// A model of what work costs, in the meter's units. It steers choices, and no proof rests on it. One of those is how
// the box for a whole curve is found, so a change here can change the trees of `pv` and `cxy` in the plane.

/// Calls and scans in a pass over a cell, beside its matrix products.
const CELL_CALLS: usize = 100;
/// What a resultant costs at one point and for one batch of primes, whatever the degrees.
/// Measured on `singular moved hard frontier whole` with `auto`.
const POINT_WORK: u64 = 1500;
/// What one step of Euclid's algorithm adds to that.
/// Measured on `singular moved hard frontier whole` with `auto`.
const STEP_WORK: u64 = 30;
/// What each batch adds to that, in lifting and in isolating roots.
/// Measured on `singular moved hard frontier whole` with `auto`.
const BATCH_WORK: u64 = 300;
/// Up to about this degree the rule of signs isolates the roots of a resultant, which costs next to nothing.
/// Measured on `singular moved hard frontier whole` with `auto`.
const CHEAP_DEGREE: usize = 150;
/// What isolating them costs at a degree that is n more, over n².
/// Measured on `singular moved hard frontier whole` with `auto`.
const ISOLATION_WORK: u64 = 400;
/// What even the smallest resultant costs, with its roots.
/// Measured on `singular moved hard frontier whole` with `auto`.
const LEAST_RESULTANT_WORK: u64 = 60_000;
/// What a box of the mesh costs beside its pass: balancing, and its share of the graph.
/// Measured on `singular moved hard frontier whole` with `auto`.
const BOX_WORK: u64 = 1000;

pub(crate) struct Curve {
    /// f, in the user's coordinates.
    pub poly: Poly,
    /// From the unit square onto the box.
    pub frame: Frame,
    /// Whether floating point may decide predicates. No result depends on it.
    pub filtered: bool,
    /// For a box that was chosen to hold the whole curve: the levels by which it exceeds [-2, 2]².
    pub extra_depth: u32,
    pub(super) level: Level,
    pub(super) operators: [&'static Operators; 2],
    /// f(2^a·x, 2^b·y) / 2^`exponent`, where [a, b] are the `shifts`: no coefficient exceeds 1, and
    /// neither does |x| or |y| within one box width of the box. Nothing can overflow there.
    pub(super) floats: Matrix,
    pub(super) exponent: i64,
    pub(super) shifts: [i64; 2],
    pub(super) small_frame: Option<SmallFrame>,
    /// In x and in y.
    pub(super) degrees: [f64; 2],
    cell_work: usize,
    on_unit: OnceLock<Poly>,
    unit_derivatives: OnceLock<[Poly; 5]>,
    gradient: OnceLock<[Poly; 2]>,
    /// Turning in x, turning in y, and critical.
    systems: [OnceLock<Box<System>>; 3],
}

impl Curve {
    pub fn new(poly: Poly, rectangle: &Rectangle, filtered: bool) -> Self {
        Self::in_frame(poly, Frame::of(rectangle), filtered)
    }

    /// Several polynomials in one box.
    pub fn all(polys: Vec<Poly>, rectangle: &Rectangle, filtered: bool) -> Vec<Self> {
        let frame = Frame::of(rectangle);
        polys
            .into_iter()
            .map(|poly| Self::in_frame(poly, frame.clone(), filtered))
            .collect()
    }

    /// Another polynomial in the same box.
    pub fn with_poly(&self, poly: Poly) -> Self {
        Self::in_frame(poly, self.frame.clone(), self.filtered)
    }

    /// The same curves in a box that holds all of them. The resultants that are known stay known.
    pub fn all_in_whole_box(curves: Vec<Self>, rectangle: &Rectangle) -> Vec<Self> {
        let extra_depth = bits(&(rectangle.longer_side().ceil() - 1u8)).saturating_sub(2) as u32;
        let (frame, has_moved) = (
            Frame::of(rectangle),
            curves[0].frame.rectangle() != *rectangle,
        );
        let in_box = |curve: Self| Self {
            extra_depth,
            ..if has_moved {
                curve.moved_to(frame.clone())
            } else {
                curve
            }
        };
        curves.into_iter().map(in_box).collect()
    }

    fn moved_to(self, frame: Frame) -> Self {
        let mut systems = self.systems;
        systems
            .iter_mut()
            .filter_map(OnceLock::get_mut)
            .for_each(|system| system.move_to(&frame));
        Self {
            systems,
            gradient: self.gradient,
            ..Self::in_frame(self.poly, frame, self.filtered)
        }
    }

    fn in_frame(poly: Poly, frame: Frame, filtered: bool) -> Self {
        let reach = |k: usize| abs(&frame.origin[k]) + (&frame.size[k] << 1);
        let shifts = [0, 1].map(|k| bits(&reach(k)) as i64 - bits(&frame.denominator) as i64 + 1);
        let weight = |i: usize, j: usize| shifts[0] * i as i64 + shifts[1] * j as i64;
        let exponent = poly
            .terms()
            .map(|(i, j, c)| bits(c) as i64 + weight(i, j))
            .max()
            .unwrap_or(0);
        let [m, n] = poly.degrees();
        let floats = Matrix::from_fn(m + 1, n + 1, |i, j| {
            let (mantissa, shift) = split_float(&poly[(i, j)]);
            scale(mantissa, shift + weight(i, j) - exponent)
        });
        let operators = [m, n].map(Operators::of_degree);
        let (on_unit, unit_derivatives, gradient, systems) = Default::default();
        Self {
            small_frame: SmallFrame::new(&frame),
            degrees: [m as f64, n as f64],
            cell_work: CELL_CALLS + (m + 1) * (n + 1) * (m + n + 2) / 4,
            poly,
            frame,
            filtered,
            extra_depth: 0,
            level: Level::new(),
            operators,
            floats,
            exponent,
            shifts,
            on_unit,
            unit_derivatives,
            gradient,
            systems,
        }
    }

    /// For each axis, so many of the levels of `extra_depth` are not needed, because its side is the shorter.
    pub fn spare_depths(&self) -> [usize; 2] {
        let [x, y] = self.frame.size.each_ref().map(bits);
        // A length is known from its bits only to within a factor of 2.
        [y.saturating_sub(x + 1), x.saturating_sub(y + 1)]
            .map(|spare| spare.min(self.extra_depth as usize))
    }

    /// g = D^d·f in the unit coordinates of the box, where D is the frame's denominator.
    pub fn on_unit(&self, meter: &Meter) -> Outcome<&Poly> {
        computed_once(&self.on_unit, || self.poly.in_frame(&self.frame, meter))
    }

    /// f_x and f_y.
    pub fn critical_system(&self, meter: &Meter) -> Outcome<&System> {
        let [fx, fy] = self.gradient();
        self.system(2, fx, fy, meter)
    }

    /// f and its derivative across `axis`. Their common zeros are the singular points, and those at
    /// which the coordinate `axis` turns back along the curve.
    pub fn turning_system(&self, axis: Axis, meter: &Meter) -> Outcome<&System> {
        self.system(
            axis as usize,
            &self.poly,
            &self.gradient()[axis.other() as usize],
            meter,
        )
    }

    /// The coordinates on `axis`, in the box and rising, of all points of the curve at which the derivative
    /// across it vanishes. Some may stand for no real point.
    pub fn turning_coordinates(&self, axis: Axis, meter: &Meter) -> Outcome<Vec<Root>> {
        let system = self.turning_system(axis, meter)?;
        let roots = system.projection(axis, meter)?.roots(meter)?.to_vec();
        if system.common.degree() == 0 {
            return Ok(roots);
        }
        // The curve holds whole lines across this axis.
        let lines = system
            .common
            .on_line(&self.frame, axis, &Dyadic::ZERO, meter)?;
        let mut all = Vec::new();
        for mut root in roots {
            all.extend((!root.is_root_of(&lines.poly, meter)?).then_some(root));
        }
        all.extend(lines.isolate(&Span::UNIT, meter)?);
        separate(&mut all, meter).map(|()| all)
    }

    fn system(&self, slot: usize, a: &Poly, b: &Poly, meter: &Meter) -> Outcome<&System> {
        computed_once(&self.systems[slot], || {
            System::new(a, b, &self.frame, meter).map(Box::new)
        })
        .map(Box::as_ref)
    }

    /// Whether a resultant has been computed.
    pub fn has_resultant(&self) -> bool {
        self.systems
            .iter()
            .filter_map(OnceLock::get)
            .any(|system| system.has_resultant())
    }

    /// Whether a resultant that is already known shows that there is no singular point in the box.
    ///
    /// At such a point f and a partial derivative meet at least twice, so its coordinate is a multiple root.
    pub fn is_smooth_by_resultants(&self, meter: &Meter) -> Outcome<bool> {
        for (axis, system) in Axis::BOTH.into_iter().zip(&self.systems) {
            // Where the derivative is free of the other variable, it stands in for the resultant.
            if let Some(system) = system.get()
                && system.has_resultant()
                && system.common.degree() == 0
                && self.poly.degrees()[axis.other() as usize] > 1
                && system
                    .projection(axis, meter)?
                    .multiple_roots(meter)?
                    .is_empty()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// [`Self::resultant_work`], in passes over a cell.
    pub fn resultant_cost(&self) -> u64 {
        self.resultant_work() as u64 / (BOX_WORK + self.cell_work as u64)
    }

    /// The same for all turning coordinates on one axis. At a high degree, isolating them outweighs the resultant.
    pub fn turning_cost(&self, axis: Axis) -> u64 {
        let [m, n] = self.poly.degrees();
        let points = (2 * m * n)
            .min(self.poly.degree().pow(2))
            .saturating_sub(CHEAP_DEGREE) as u64;
        let cost = self.resultant_cost()
            + ISOLATION_WORK * points * points / (BOX_WORK + self.cell_work as u64);
        if self.far_cheaper_axis() == Some(axis) {
            cost / (m.max(n) / m.min(n).max(1)).pow(2) as u64
        } else {
            cost
        }
    }

    /// The axis, if any, whose resultant eliminates a variable of far lower degree than the other's does. Both the digits
    /// of a resultant and the work for each grow with that degree.
    pub fn far_cheaper_axis(&self) -> Option<Axis> {
        /// The one then costs some tens of times as much as the other.
        const RATIO: usize = 6;
        let degrees = self.poly.degrees();
        Axis::BOTH
            .into_iter()
            .find(|&axis| RATIO * degrees[axis.other() as usize].max(1) <= degrees[axis as usize])
    }

    /// About the work of one resultant and its roots, for the meter. There are about d² points, at
    /// each of which Euclid's algorithm has d² steps, for each batch of primes.
    pub fn resultant_work(&self) -> usize {
        let ([m, n], d) = (
            self.poly.degrees().map(|degree| degree as u64),
            self.poly.degree() as u64,
        );
        let points = (2 * m * n).min(d * d);
        // Sylvester's matrix has about m + n rows. A row's norm has some 6 bits more than a coefficient.
        let resultant_bits = (m + n) * (self.poly.bits() as u64 + 6);
        // A batch is eight primes of 48 bits.
        let batches = 1 + resultant_bits / (8 * 48);
        let at_a_point = POINT_WORK + STEP_WORK * m * n + BATCH_WORK * batches;
        (points * batches * at_a_point + LEAST_RESULTANT_WORK) as usize
    }

    /// Of [`Self::on_unit`]: by x, y, xx, xy and yy.
    pub fn unit_derivatives(&self, meter: &Meter) -> Outcome<&[Poly; 5]> {
        let on_unit = self.on_unit(meter)?;
        Ok(self.unit_derivatives.get_or_init(|| {
            let [x, y] = on_unit.gradient();
            let ([xx, xy], yy) = (x.gradient(), y.derivative(Axis::Y));
            [x, y, xx, xy, yy]
        }))
    }

    /// lg D^d, for [`Self::on_unit`], rounded down.
    pub fn unit_scale_bits(&self) -> usize {
        self.poly.degree() * (bits(&self.frame.denominator) - 1)
    }

    /// ∇f, in the user's coordinates.
    pub fn gradient(&self) -> &[Poly; 2] {
        self.gradient.get_or_init(|| self.poly.gradient())
    }

    /// The work of one pass over a cell, for the meter.
    pub fn cell_work(&self) -> usize {
        self.cell_work
    }
}

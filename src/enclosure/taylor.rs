//! The Taylor coefficients of a cell, on [-1, 1]², from which the centred forms read their ranges.
//!
//! **Contract.** The range holds every value on the cell. The absolute errors of a patch's coefficients
//! add up to at most its `error`.

use super::centred::Form;
use super::kernel::{Band, Matrix, multiply};
use super::margins::{ROUNDED_UP, UNDERFLOW, after_roundings, after_substitution};
use super::patch::{Contents, Origin};
use super::range::{Estimate, ExactRange};
use super::{
    Curve, Enclosure, Exact, Patch, Place, Quantity, RangeMethod, Theorems, Window, Workspace,
};
use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Frame, Integer, Rect, exceeds, greater, scale, value_and_gradient};

/// A curve's coordinates are scaled to at most 1 within a box width of the box. A cell beyond this, which allows
/// for the rounding of its window, is left to exact arithmetic. Its 800th power is below 3, so nothing overflows.
const MOST_REACH: f64 = 1.001;
/// An expansion whose error is more than this share of its terms of order 2 and up is computed exactly. Any
/// value is sound. With this one, Krawczyk's test has the seven digits that it needs to tell points apart.
const MOST_ERROR_IN_CURVATURE: f64 = 1e-7;

/// Row i of `out` gets the coefficients of `factor`·(`centre` + `radius`·t)^i. Both terms of the
/// recurrence have one sign, so a step adds a relative error of 7u: 5u of input and two roundings.
fn shifted_powers(degree: usize, centre: f64, radius: f64, factor: f64, out: &mut Matrix) {
    out.reshape(degree + 1, degree + 1);
    let mut rows = out.padded_rows_mut();
    let mut above = rows.next().expect("there is a row");
    above.fill(0.0);
    above[0] = factor;
    for row in rows {
        row[0] = centre * above[0];
        row[1..]
            .iter_mut()
            .zip(above.windows(2))
            .for_each(|(entry, pair)| *entry = centre * pair[1] + radius * pair[0]);
        above = row;
    }
}

/// Fills `out` with the coefficients of `factor`·p(centre + radius·t).
#[inline]
fn substitute(
    curve: &Curve,
    p: &Matrix,
    [centre, radius]: [[f64; 2]; 2],
    factor: f64,
    out: &mut Matrix,
    space: &mut Workspace,
) {
    let ([powers, transposed], [m, n]) = (&mut space.shifts, curve.poly.degrees());
    shifted_powers(m, centre[0], radius[0], factor, powers);
    transposed.fill(m + 1, m + 1, |j, i| powers.at(i, j));
    multiply(curve.level, transposed, p, Band::FromRow, &mut space.half);
    shifted_powers(n, centre[1], radius[1], 1.0, powers);
    multiply(curve.level, &space.half, powers, Band::FromColumn, out);
}

/// The Taylor coefficients on a cell, from those at the origin.
///
/// With R and S the largest |x| and |y| on the cell, the majorant M = Σ|c_ij|·R^i·S^j bounds the sum
/// of the absolute values of everything that is added up.
pub(super) fn load(curve: &Curve, cell: &Window, patch: &mut Patch, space: &mut Workspace) {
    let (Window { centre, radius, .. }, [m, n]) = (cell, curve.poly.degrees());
    let reach = [0, 1].map(|k| centre[k].abs() + radius[k]);
    if !exceeds(MOST_REACH, greater(reach[0], reach[1])) {
        patch.reset(patch.known);
        return;
    }
    let mut sums = smallvec::SmallVec::<[f64; 32]>::from_elem(0.0, n + 1);
    for i in (0..=m).rev() {
        sums.iter_mut()
            .zip(curve.floats.row(i))
            .for_each(|(sum, c)| *sum = *sum * reach[0] + c.abs());
    }
    let majorant = ROUNDED_UP
        * sums
            .iter()
            .rev()
            .fold(0.0, |total, sum| total * reach[1] + sum)
        + UNDERFLOW;
    let shift = i64::from(libm::ilogb(majorant));
    let factor = scale(1.0, -shift);

    substitute(
        curve,
        &curve.floats,
        [*centre, *radius],
        factor,
        &mut patch.coefficients,
        space,
    );
    (patch.contents, patch.origin) = (Contents::Taylor, Origin::Fresh);
    (patch.exponent, patch.magnitude) = (curve.exponent + shift, majorant * factor);
    patch.error = after_substitution([m, n], patch.magnitude) + UNDERFLOW * factor.max(1.0);
}

/// The same to nearly all digits of `f64`, however much cancels. `false` if exact arithmetic would cost about as little.
pub(super) fn load_rounded(
    curve: &Curve,
    cell: &Frame,
    patch: &mut Patch,
    meter: &Meter,
) -> Outcome<bool> {
    /// Exact numbers grow with the degree, and below this one they have only a few words.
    /// Measured on `singular moved hard frontier whole` with `auto`.
    const LEAST_DEGREE: usize = 14;
    if curve.poly.degree() < LEAST_DEGREE {
        return Ok(false);
    }
    let (rounded, [m, n]) = (
        curve.poly.rounded_in_frame(&cell.centred(), meter)?,
        curve.poly.degrees(),
    );
    patch
        .coefficients
        .fill(m + 1, n + 1, |i, j| rounded.coefficients[i * (n + 1) + j]);
    measure(patch);
    (patch.exponent, patch.origin) = (rounded.exponent, Origin::Rounded);
    (patch.error, patch.grain) = (rounded.relative_error * patch.magnitude, 0.0);
    Ok(true)
}

fn measure(patch: &mut Patch) {
    patch.contents = Contents::Taylor;
    let rows = (0..patch.coefficients.shape().0).map(|i| patch.coefficients.row(i));
    patch.magnitude = ROUNDED_UP
        * rows
            .map(|row| row.iter().map(|c| c.abs()).sum::<f64>())
            .sum::<f64>();
}

impl RangeMethod for Form {
    fn theorems(&self) -> Theorems {
        Theorems {
            monotone_cover: Some(&Enclosure::Taylor),
            ..Theorems::CONTAINMENT
        }
    }

    fn exact<'a>(
        &'a self,
        curve: &'a Curve,
        cell: Frame,
        meter: &Meter,
    ) -> Outcome<Box<dyn Exact + 'a>> {
        let cell = cell.centred();
        Ok(Box::new(ExactExpansion {
            form: *self,
            poly: curve.poly.in_frame(&cell, meter)?,
            denominator: cell.denominator.pow(curve.poly.degree()),
        }))
    }

    fn load(&self, curve: &Curve, cell: &Window, patch: &mut Patch, space: &mut Workspace) {
        load(curve, cell, patch, space);
        patch.grain = scale(1.0, -cell.grain_bits(curve, 1) - patch.exponent);
    }

    fn quarter(
        &self,
        curve: &Curve,
        parent: &Patch,
        children: &mut [Patch; 4],
        space: &mut Workspace,
    ) {
        parent.quarter(
            curve,
            curve.operators.map(|operators| &operators.taylor_halves),
            children,
            space,
        );
        children.iter_mut().for_each(measure);
    }

    /// An end moves by no more than all the terms together, and each of those is a coefficient times at most the degree.
    fn estimate(&self, curve: &Curve, patch: &Patch, quantity: Quantity) -> Estimate {
        let degrees @ [m, n] = curve.poly.degrees();
        let factor = quantity.derivative.map_or(1, |axis| degrees[axis as usize]) as f64;
        let rounding = after_roundings((m + 1) * (n + 1) + self.roundings(), patch.magnitude);
        let error = factor * (patch.error + rounding);
        self.estimated_range(
            |i, j| patch.coefficients.at(i, j),
            degrees,
            quantity,
            error,
            patch.grain,
        )
    }
}

struct ExactExpansion {
    form: Form,
    poly: Poly,
    denominator: Integer,
}

impl Exact for ExactExpansion {
    fn range(&self, quantity: Quantity, _: &Meter) -> Outcome<ExactRange> {
        Ok(self
            .form
            .exact_range(&self.poly, &self.denominator, quantity))
    }

    fn refresh(&self, patch: &mut Patch) {
        patch.set_from_exact(
            self.poly.coefficients(),
            self.poly.degrees()[1] + 1,
            &self.denominator,
        );
        measure(patch);
        patch.error = patch.rounding_error();
    }
}

/// f / 2^`exponent` on a rectangle, in coordinates from -1 to 1. The sum of the absolute values of
/// the coefficients is at most `magnitude`, and that of their errors at most `error`.
pub(crate) struct Expansion<'a> {
    coefficients: &'a Matrix,
    pub exponent: i64,
    pub error: f64,
    pub magnitude: f64,
}

impl Expansion<'_> {
    /// The coefficients of x^i, for each i.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[f64]> {
        (0..self.coefficients.shape().0).map(|i| self.coefficients.row(i))
    }

    /// The sum of the absolute values of the terms of order 2 and up.
    pub fn curvature(&self) -> f64 {
        let higher = self
            .rows()
            .enumerate()
            .flat_map(|(i, row)| row.iter().skip(2usize.saturating_sub(i)));
        higher.map(|c| c.abs()).sum()
    }

    /// Rounded, without a bound on the error.
    pub fn value_and_gradient(&self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        let rows = self.rows().map(|row| row.iter().copied());
        value_and_gradient(rows, [x, y])
    }

    pub fn at(&self, i: usize, j: usize) -> f64 {
        let (rows, columns) = self.coefficients.shape();
        if i < rows && j < columns {
            self.coefficients.at(i, j)
        } else {
            0.0
        }
    }
}

impl Patch {
    /// For a patch of Taylor coefficients.
    fn expansion(&self) -> Expansion<'_> {
        Expansion {
            coefficients: &self.coefficients,
            exponent: self.exponent,
            error: self.error,
            magnitude: self.magnitude,
        }
    }
}

/// The expansion on `rect`, from long arithmetic if cancellation would swamp its curvature. It is
/// the same whether or not the curve is `filtered`.
pub(crate) fn expansion<'a>(
    curve: &Curve,
    rect: &Rect,
    patch: &'a mut Patch,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Expansion<'a>> {
    meter.poll(4 * curve.cell_work())?;
    patch.clear();
    load(curve, &Place::Rect(rect).window(curve), patch, space);
    let is_sharp = |patch: &Patch| {
        exceeds(
            MOST_ERROR_IN_CURVATURE * patch.expansion().curvature(),
            patch.error,
        )
    };
    if patch.is_blank() || !is_sharp(patch) {
        let cell = curve.frame.restricted(rect);
        if !load_rounded(curve, &cell, patch, meter)? || !is_sharp(patch) {
            Form::Taylor.exact(curve, cell, meter)?.refresh(patch);
        }
    }
    measure(patch);
    Ok(patch.expansion())
}

//! The hull of the tensor Bernstein coefficients of degree (deg_x f, deg_y f).
//!
//! **Contract.** The hull holds every value on the cell. Each coefficient of a patch is within its
//! `error` of the exact one.

use super::kernel::survey;
use super::margins::after_two_operators;
use super::patch::{Contents, ERROR_OF_ANY_COPY};
use super::range::{Estimate, ExactRange, Scalar, extremes};
use super::{
    Curve, Enclosure, Exact, Patch, Quantity, RangeMethod, Theorems, Window, Workspace, taylor,
};
use crate::algebra::bernstein_weights;
use crate::budget::{Meter, Outcome};
use crate::number::{Frame, Integer, ROUNDOFF, scale};

pub(super) struct Bernstein;

/// A derivative's coefficients are the degree times the differences of neighbours.
fn range<T: Scalar>(
    coefficient: impl Fn(usize, usize) -> T,
    degrees: [usize; 2],
    quantity: Quantity,
) -> [T; 2] {
    let Some([m, n]) = quantity.degrees(degrees) else {
        return Default::default();
    };
    let places = quantity
        .positions(0, m)
        .flat_map(|i| quantity.positions(1, n).map(move |j| (i, j)));
    let Some(axis) = quantity.derivative else {
        return extremes(places.map(|(i, j)| coefficient(i, j)));
    };
    let [down, across] = quantity.orders();
    let differences =
        places.map(|(i, j)| coefficient(i + down, j + across).minus(&coefficient(i, j)));
    extremes(differences).map(|end| end.times(&T::count(degrees[axis as usize])))
}

#[inline]
fn measure(patch: &mut Patch, curve: &Curve) {
    let survey = survey(curve.level, &patch.coefficients, 2.0 * patch.error);
    (patch.magnitude, patch.contents) = (
        survey.hull[1].max(-survey.hull[0]),
        Contents::Bernstein(survey),
    );
}

/// The change of basis has entries of at most 1, so it turns a bound on the sum of the Taylor
/// errors into a bound on each Bernstein error, and adds its own roundings.
fn convert_from_taylor(curve: &Curve, patch: &mut Patch, space: &mut Workspace) {
    let [x, y] = curve
        .operators
        .map(|operators| &operators.taylor_to_bernstein);
    x.along_x(curve.level, &patch.coefficients, &mut space.half);
    y.along_y(curve.level, &space.half, &mut patch.coefficients);
    patch.error += after_two_operators(patch.coefficients.shape(), patch.magnitude);
    measure(patch, curve);
}

/// A difference is at most twice the magnitude. It is rounded once, and once more with its factor, which makes 4u
/// of the magnitude. A fifth covers the higher orders.
const DIFFERENCE_ROUNDING: f64 = 5.0 * ROUNDOFF;

/// A difference has the errors of two coefficients, and its own rounding.
#[inline]
fn derivative_estimate(patch: &Patch, degree: f64, ends: [f64; 2]) -> Estimate {
    if degree == 0.0 {
        return Estimate::ZERO;
    }
    Estimate {
        ends,
        error: degree * (2.0 * patch.error + DIFFERENCE_ROUNDING * patch.magnitude),
    }
}

/// The ranges of both derivatives, from the hulls of the differences in a patch's survey.
#[inline]
pub(super) fn gradient_estimates(
    curve: &Curve,
    patch: &Patch,
    differences: [[f64; 2]; 2],
) -> [Estimate; 2] {
    let estimate = |k: usize| {
        let degree = curve.degrees[k];
        derivative_estimate(
            patch,
            degree,
            [differences[k][0] * degree, differences[k][1] * degree],
        )
    };
    [estimate(0), estimate(1)]
}

impl RangeMethod for Bernstein {
    fn theorems(&self) -> Theorems {
        Theorems {
            contains_values: true,
            monotone_cover: Some(&Enclosure::Bernstein),
            has_global_bound: true,
            matches_search: true,
        }
    }

    fn exact<'a>(
        &'a self,
        curve: &'a Curve,
        cell: Frame,
        meter: &Meter,
    ) -> Outcome<Box<dyn Exact + 'a>> {
        let [m, n] = curve.poly.degrees();
        let coefficients = curve.poly.bernstein_in_frame(&cell, meter)?;
        let denominator = cell.denominator.pow(curve.poly.degree())
            * &bernstein_weights(m)[0]
            * &bernstein_weights(n)[0];
        Ok(Box::new(Coefficients {
            curve,
            coefficients,
            denominator,
        }))
    }

    fn load(&self, curve: &Curve, cell: &Window, patch: &mut Patch, space: &mut Workspace) {
        taylor::load(curve, cell, patch, space);
        if !patch.is_blank() {
            let weight_bits = curve.operators[0].weight_bits + curve.operators[1].weight_bits;
            patch.grain = scale(
                1.0,
                -cell.grain_bits(curve, 0) - weight_bits - patch.exponent,
            );
            convert_from_taylor(curve, patch, space);
        }
    }

    fn load_rounded(
        &self,
        curve: &Curve,
        cell: &Frame,
        patch: &mut Patch,
        space: &mut Workspace,
        meter: &Meter,
    ) -> Outcome<bool> {
        let is_loaded = taylor::load_rounded(curve, cell, patch, meter)?;
        if is_loaded {
            convert_from_taylor(curve, patch, space);
        }
        Ok(is_loaded)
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
            curve.operators.map(|operators| &operators.bernstein_halves),
            children,
            space,
        );
        children.iter_mut().for_each(|child| measure(child, curve));
    }

    fn estimate(&self, curve: &Curve, patch: &Patch, quantity: Quantity) -> Estimate {
        let ends = match (quantity.derivative, quantity.pinned, patch.survey()) {
            (None, [None, None], Some(survey)) => survey.hull,
            (Some(axis), [None, None], _) => {
                let differences =
                    survey(curve.level, &patch.coefficients, f64::INFINITY).differences;
                return gradient_estimates(
                    curve,
                    patch,
                    differences.expect("nothing is that far from 0"),
                )[axis as usize];
            }
            _ => range(
                |i, j| patch.coefficients.at(i, j),
                curve.poly.degrees(),
                quantity,
            ),
        };
        match quantity.derivative {
            None => Estimate {
                ends,
                error: patch.error,
            },
            Some(axis) => derivative_estimate(patch, curve.degrees[axis as usize], ends),
        }
    }
}

struct Coefficients<'a> {
    curve: &'a Curve,
    coefficients: Vec<Integer>,
    denominator: Integer,
}

impl Exact for Coefficients<'_> {
    fn range(&self, quantity: Quantity, _: &Meter) -> Outcome<ExactRange> {
        let degrees = self.curve.poly.degrees();
        let ends = range(
            |i, j| self.coefficients[i * (degrees[1] + 1) + j].clone(),
            degrees,
            quantity,
        );
        Ok(ExactRange {
            ends,
            denominator: self.denominator.clone(),
        })
    }

    fn refresh(&self, patch: &mut Patch) {
        patch.set_from_exact(
            &self.coefficients,
            self.curve.poly.degrees()[1] + 1,
            &self.denominator,
        );
        patch.error = ERROR_OF_ANY_COPY;
        measure(patch, self.curve);
        patch.error = patch.rounding_error();
    }
}

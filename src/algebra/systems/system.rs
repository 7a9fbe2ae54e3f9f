//! Two polynomials with their resultants.

use std::sync::OnceLock;

use super::projection::Projection;
use crate::algebra::dense::Poly;
use crate::algebra::roots::{AxisMap, AxisPoly};
use crate::budget::{Meter, Outcome, computed_once};
use crate::number::{Axis, Frame, Span};

/// Two polynomials, not both zero, in the user's coordinates. Whatever is costly is computed when it
/// is first needed, and kept.
pub(crate) struct System {
    /// Their gcd.
    pub common: Poly,
    /// The two without the gcd. Everything below is about these.
    pub pair: [Poly; 2],
    pub frame: Frame,
    on_unit: OnceLock<[Poly; 2]>,
    projections: [OnceLock<Projection>; 2],
}

impl System {
    pub fn new(a: &Poly, b: &Poly, frame: &Frame, meter: &Meter) -> Outcome<Self> {
        let common = a.gcd(b, meter)?;
        let pair = [a.cofactor(&common, meter)?, b.cofactor(&common, meter)?];
        Ok(Self {
            common,
            pair,
            frame: frame.clone(),
            on_unit: OnceLock::new(),
            projections: Default::default(),
        })
    }

    /// Of a coprime pair whose `resultants` are known, as [`Poly::project`] gives them. Only solutions in the
    /// `windows` of both axes are wanted, if there are any.
    pub(super) fn with_resultants(
        pair: [&Poly; 2],
        resultants: [&AxisPoly; 2],
        windows: Option<[Vec<Span>; 2]>,
        frame: &Frame,
        meter: &Meter,
    ) -> Outcome<Self> {
        let [x, y] =
            resultants.map(|resultant| Projection::new(&resultant.poly, &resultant.map, meter));
        let mut projections = [x?, y?];
        for (projection, spans) in projections.iter_mut().zip(windows.iter().flatten()) {
            projection.confine_to(spans, meter)?;
        }
        Ok(Self {
            common: Poly::constant(1),
            pair: pair.map(Poly::clone),
            frame: frame.clone(),
            on_unit: OnceLock::new(),
            projections: projections.map(OnceLock::from),
        })
    }

    /// The pair in unit coordinates, each times D^d for the frame's denominator D and its degree d.
    pub fn on_unit(&self, meter: &Meter) -> Outcome<&[Poly; 2]> {
        let [a, b] = &self.pair;
        computed_once(&self.on_unit, || {
            Ok([
                a.in_frame(&self.frame, meter)?,
                b.in_frame(&self.frame, meter)?,
            ])
        })
    }

    /// Keeps what does not depend on the box.
    pub fn move_to(&mut self, frame: &Frame) {
        (self.frame, self.on_unit) = (frame.clone(), OnceLock::new());
        for (axis, projection) in Axis::BOTH.into_iter().zip(&mut self.projections) {
            if let Some(projection) = projection.get_mut() {
                projection.move_to(&AxisMap::of(frame, axis));
            }
        }
    }

    pub fn has_resultant(&self) -> bool {
        self.projections
            .iter()
            .any(|projection| projection.get().is_some())
    }

    /// The resultant in the variable `axis`.
    pub fn projection(&self, axis: Axis, meter: &Meter) -> Outcome<&Projection> {
        computed_once(&self.projections[axis as usize], || {
            let resultant = self.pair[0].project(&self.pair[1], axis, meter)?;
            Projection::new(&resultant, &AxisMap::of(&self.frame, axis), meter)
        })
    }
}

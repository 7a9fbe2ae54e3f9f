//! Decides whether f vanishes at a critical point with a regular Hessian. `docs/certified.md` lists the four ways.

use super::krawczyk::RegularPoint;
use super::newton::Approximation;
use super::{Factors, Location, node};
use crate::bounds::critical_value_bits;
use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{ROUNDOFF, Rational, Rect, exceeds, guess_fraction, ratio};

/// Unit coordinates in a zone are below 3, so converting one to `f64` moves it by less than this.
const COORDINATE_ERROR: f64 = 4.0 * ROUNDOFF;

/// Whether a critical point is on the curve, with what proved it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// It is plainly outside the box, so the question is not asked.
    OutsideTheBox,
    /// A few digits show that f is not 0.
    PlainlyNonzero,
    /// The point is a simple fraction, and f was evaluated exactly.
    AtFraction {
        vanishes: bool,
    },
    /// Two factors of f cross there.
    FactorsCross,
    ByResultant {
        vanishes: bool,
    },
    /// By the bound on every nonzero critical value.
    ByBound {
        vanishes: bool,
    },
}

impl Finding {
    pub fn is_on_curve(self) -> bool {
        match self {
            Self::OutsideTheBox | Self::PlainlyNonzero => false,
            Self::FactorsCross => true,
            Self::AtFraction { vanishes }
            | Self::ByResultant { vanishes }
            | Self::ByBound { vanishes } => vanishes,
        }
    }
}

impl RegularPoint {
    /// The point, and whether it lies on the curve.
    pub fn settle(
        self,
        curve: &Curve,
        factors: &Factors,
        meter: &Meter,
    ) -> Outcome<(Location, Finding)> {
        let (accuracy, mut approximation) = (self.accuracy(), self.approximation());
        if self.off_curve {
            return Ok((Location::Regular(approximation), Finding::PlainlyNonzero));
        } else if !approximation
            .enclosure(24, curve, meter)?
            .meets(&Rect::UNIT)
        {
            return Ok((Location::Regular(approximation), Finding::OutsideTheBox));
        }
        // With fewer digits than these only the simplest fractions would be recognised.
        for bits in [0].into_iter().chain((accuracy < 40).then_some(52)) {
            if let Some((point, value)) =
                self.rational(&approximation.enclosure(bits, curve, meter)?, curve, meter)?
            {
                let vanishes = value.is_zero();
                return Ok((Location::Rational(point), Finding::AtFraction { vanishes }));
            }
        }
        let finding = if factors.cross_in(&self.core(), curve, meter)? {
            Finding::FactorsCross
        } else {
            by_refining(&mut approximation, curve, meter)?
        };
        Ok((Location::Regular(approximation), finding))
    }

    /// The point and the value of f there, if it is a simple fraction in `enclosure`.
    fn rational(
        &self,
        enclosure: &Rect,
        curve: &Curve,
        meter: &Meter,
    ) -> Outcome<Option<([Rational; 2], Rational)>> {
        let error = enclosure.size().to_f64() + COORDINATE_ERROR;
        let [Some(x), Some(y)] = enclosure
            .centre()
            .map(|c| guess_fraction(c.to_f64(), error))
        else {
            return Ok(None);
        };
        let distance = self.distance([x, y].map(|(p, q)| p as f64 / q as f64));
        if !exceeds(self.radius / 2.0, distance + COORDINATE_ERROR) {
            return Ok(None);
        }
        let point = [x, y].map(|(p, q)| ratio(p.into(), q.into()));
        let users = curve.frame.apply_to_rational(&point);
        for derivative in curve.gradient() {
            if !derivative.value_at(&users, meter)?.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some((point, curve.poly.value_at(&users, meter)?)))
    }
}

/// Whether f vanishes at the critical point, which is in or just beside the box.
fn by_refining(point: &mut Approximation, curve: &Curve, meter: &Meter) -> Outcome<Finding> {
    if !point.value_is_below(0, curve, meter)? {
        return Ok(Finding::PlainlyNonzero);
    } else if let Some(vanishes) = node::value_vanishes(point, curve, meter)? {
        return Ok(Finding::ByResultant { vanishes });
    }
    // The last resort: a value below every nonzero critical value is 0. Most others show far sooner.
    let gap = (critical_value_bits(&curve.poly) as usize).saturating_sub(curve.unit_scale_bits());
    for bits in [gap / 256, gap / 16, gap] {
        if !point.value_is_below(bits, curve, meter)? {
            return Ok(Finding::ByBound { vanishes: false });
        }
    }
    Ok(Finding::ByBound { vanishes: true })
}

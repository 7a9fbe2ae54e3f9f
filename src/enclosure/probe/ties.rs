//! Finds the exact zeros of f and of its gradient on a cell's boundary. Ties tend to persist all the
//! way down, so their causes are worth proving once and handing to the children.

use super::{Evaluator, FEW_DIGITS, Probe, Tier};
use crate::budget::Outcome;
use crate::enclosure::Quantity;
use crate::number::{Axis, Side, exceeds};

impl Probe<'_> {
    /// The corners at which a Bernstein patch cannot tell f from 0, unless it is known to be 0.
    #[inline]
    pub(super) fn doubtful_corners(&self) -> u8 {
        let Some(survey) = self.patch.survey() else {
            return 0;
        };
        let doubt = |corner: usize| {
            u8::from(!exceeds(survey.corners[corner].abs(), self.margin())) << corner
        };
        (doubt(0) | doubt(1) | doubt(2) | doubt(3)) & !self.patch.known.zeros
    }

    pub(super) fn note_zeros(&mut self) -> Outcome<()> {
        let Evaluator { curve, meter, .. } = self.evaluator;
        let before = self.patch.known.zeros;
        let candidates = match self.tier {
            Tier::Exact(_) if curve.filtered => 15 & !before,
            Tier::Floats if self.is_sharp(FEW_DIGITS * FEW_DIGITS) => self.doubtful_corners(),
            _ => 0,
        };
        for corner in (0..4).filter(|corner| candidates >> corner & 1 == 1) {
            let quantity = Quantity::VALUE.at_corner(corner);
            // One exact value costs far less than an exact cell.
            let is_zero = match !self.tier.is_exact() && self.brackets(quantity).sign().is_none() {
                true => curve
                    .poly
                    .in_frame(&self.place.frame(curve).corner(corner), meter)?
                    .is_zero(),
                false => self.sign(quantity)? == 0,
            };
            self.patch.known.zeros |= u8::from(is_zero) << corner;
        }
        for side in Side::ALL {
            let (ends, quantity) = (
                1 << side.corners()[0] | 1 << side.corners()[1],
                Quantity::VALUE.on_side(side),
            );
            if self.patch.known.zeros & ends == ends && before & ends != ends {
                let vanishes = self.decide(
                    |probe| {
                        let brackets = probe.brackets(quantity).0;
                        let nonzero = brackets.iter().any(|end| end[0] > 0.0 || end[1] < 0.0);
                        if nonzero {
                            Some(false)
                        } else {
                            (brackets == [[0.0; 2]; 2]).then_some(true)
                        }
                    },
                    |exact, meter| {
                        Ok(exact
                            .range(quantity, meter)?
                            .ends
                            .iter()
                            .all(|end| end.is_zero()))
                    },
                )?;
                self.patch.known.zeros |= u8::from(vanishes) * (side.bit() << 4);
            }
        }
        Ok(())
    }

    pub(super) fn note_critical_corners(&mut self) -> Outcome<()> {
        for corner in 0..4 {
            let mut vanishes = |axis| {
                self.sign(Quantity::derivative(axis).at_corner(corner))
                    .map(|sign| sign == 0)
            };
            self.patch.known.critical |=
                u8::from(vanishes(Axis::X)? && vanishes(Axis::Y)?) << corner;
        }
        Ok(())
    }
}

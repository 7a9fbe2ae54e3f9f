//! The bounds as the paper prints them, in Sections 5 and 7.

use libm::log2 as lg;

use crate::algebra::Poly;

/// d and L.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Height {
    pub degree: usize,
    pub bits: usize,
}

impl Height {
    pub fn of(f: &Poly) -> Self {
        Self {
            degree: f.degree().max(2),
            bits: f.bits(),
        }
    }

    pub(super) fn floats(self) -> (f64, f64) {
        (self.degree as f64, self.bits as f64)
    }

    /// The least nonzero |f| along a curve of critical points. This term holds.
    pub(super) fn critical_curve_bits(self) -> f64 {
        let (d, l) = self.floats();
        d * ((3.0 * d + 8.0) * lg(d) + 3.0 * l + 5.0 * d)
    }

    /// EV(f): the least nonzero |f| at a critical point. **False** from degree 7.
    pub fn evaluation_bits(self) -> u64 {
        let (d, l) = self.floats();
        let at_points = (d * d - 1.0) * (6.0 * lg(d) + l + 2.0 * d + 11.0);
        at_points.max(self.critical_curve_bits()).ceil() as u64
    }

    /// δ3: the distance between two singular points. **False** at high degree.
    pub fn delta3_bits(self) -> u64 {
        let (d, l) = self.floats();
        let first = d * (4.0 * (d + 2.0) + 8.0 * l + 2.0 * d * lg(81.0) + 5.0 * lg(d));
        first.max(2.0 * (8.0 * l + 21.0 + 8.0 * d * lg(3.0))).ceil() as u64
    }

    /// δ4: the distance from a singular point to a point of the curve whose normal runs through it.
    pub fn delta4_bits(self) -> u64 {
        let (d, l) = self.floats();
        let fourth = d * d * d * d;
        (30.0 * fourth * d * (lg(36.0) + 7.0 * std::f64::consts::LOG2_E)
            + 5.0 * fourth * (lg(1536.0 * d) + l + 1.0))
            .ceil() as u64
    }
}

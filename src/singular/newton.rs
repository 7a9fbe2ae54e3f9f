//! Newton's method at any precision for a regular critical point.
//!
//! **Contract.** An [`Approximation`] is proved to be within 2^-`accuracy` of its point, in unit
//! coordinates and the maximum norm. Steps may be rounded in any way, since only the gradient at their
//! end is trusted. Every precision is in bits after the point.

use crate::algebra::{Poly, PreparedPoint};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Integer, Point, Rect, Span, abs, bits};

/// A point within 2^-`accuracy` of the one critical point in `zone`.
#[derive(Clone)]
pub(crate) struct Approximation {
    point: Point,
    accuracy: usize,
    zone: Rect,
    /// A point z of the zone is at most 2^`gain`·‖∇f(z)‖ from the critical point.
    gain: i64,
}

/// What the proof in `node.rs` needs to know of the Hessian of g / 2^`scale_bits`, whose second
/// and third derivatives are at most 1 near the unit square.
pub(super) struct Curvature {
    /// The second derivative across this axis, and the determinant, are at least 2^-`epsilon_bits`.
    pub axis: Axis,
    pub epsilon_bits: usize,
    pub scale_bits: usize,
}

impl Approximation {
    pub(super) fn new(point: Point, accuracy: usize, zone: Rect, gain: i64) -> Self {
        Self {
            point,
            accuracy,
            zone,
            gain,
        }
    }

    pub(super) fn enclosure(&mut self, bits: usize, curve: &Curve, meter: &Meter) -> Outcome<Rect> {
        if self.accuracy <= bits {
            self.refine(bits + 1, &Jet::new(curve, self, meter)?, meter)?;
        }
        Ok(Rect::around(&self.point, &Dyadic::new(1, self.accuracy)))
    }

    /// The zone is at least 2^-this wide.
    pub(super) fn zone_bits(&self) -> usize {
        self.zone.size().leading_place()
    }

    /// `true` proves |g(p)| < 2^-`bits` at the critical point p, and `false` proves g(p) ≠ 0.
    ///
    /// Since ∇g(p) = 0, the value at a point δ away differs from g(p) by at most 2^slack·δ².
    pub(super) fn value_is_below(
        &mut self,
        bits: usize,
        curve: &Curve,
        meter: &Meter,
    ) -> Outcome<bool> {
        let jet = Jet::new(curve, self, meter)?;
        let precision = bits + jet.slack + 4;
        self.refine(precision.div_ceil(2).max(24), &jet, meter)?;
        let value = jet
            .value
            .fixed_point(&jet.powers(&self.point, precision, meter)?, meter)?;
        // Rounding and the distance from p each account for less than 2^slack here. So a larger value is
        // not 0, and a smaller one is less than 2^(slack + 3) units of 2^-precision.
        Ok(crate::number::bits(&value) <= jet.slack + 2)
    }

    /// The Hessian at the critical point. `None` if both g_xx and g_yy may vanish there.
    pub(super) fn curvature(&mut self, curve: &Curve, meter: &Meter) -> Outcome<Option<Curvature>> {
        let jet = Jet::new(curve, self, meter)?;
        // Two more derivatives multiply the bound of `slope_bits` by at most d².
        let scale_bits = jet.slack + bits(&Integer::from(jet.value.degree()));
        let mut precision = 2 * (scale_bits.saturating_add_signed(jet.gain as isize)) + 24;
        loop {
            self.refine(precision, &jet, meter)?;
            let at = jet.powers(&self.point, precision, meter)?;
            let [xx, xy, yy] = jet.hessian.map(|p| p.fixed_point(&at, meter));
            let (xx, xy, yy) = (xx?, xy?, yy?);
            // Over 2^(scale + precision), an entry is at most 1 and off by less than 2^(2 - precision), so
            // the determinant is off by less than 2^(5 - precision). What is at least twice its error
            // is at least half of what it seems.
            let unit = scale_bits + precision;
            let small_bits = |value: &Integer, unit: usize| {
                Some(unit + 2 - bits(value).min(unit)).filter(|&b| b + 5 <= precision)
            };
            if let Some(of_determinant) = small_bits(&(&xx * &yy - &xy * &xy), 2 * unit) {
                let usable = [(Axis::X, &yy), (Axis::Y, &xx)]
                    .into_iter()
                    .find_map(|(axis, entry)| Some((axis, small_bits(entry, unit)?)));
                return Ok(usable.map(|(axis, of_entry)| Curvature {
                    axis,
                    epsilon_bits: of_entry.max(of_determinant),
                    scale_bits,
                }));
            }
            precision *= 2;
        }
    }

    /// The steps are unchecked; the accuracy rests on the gradient at the point where they end. So the
    /// constants here affect only the time.
    fn refine(&mut self, target: usize, jet: &Jet, meter: &Meter) -> Outcome<()> {
        /// Each attempt asks for [`MORE_BITS`] more than the last. The first nearly always suffices.
        const ATTEMPTS: usize = 40;
        const MORE_BITS: usize = 8;
        /// What is proved falls short of the last goal by the Hessian's condition, seldom more than this.
        const SPARE_BITS: usize = 12;
        /// A step squares the error and multiplies it by ‖Y‖·‖∇H‖, which Krawczyk's test has kept near
        /// the reciprocal of the zone's radius: within about so many bits.
        const STEP_LOSS_BITS: usize = 6;
        let loss = self.zone_bits() + STEP_LOSS_BITS;
        for attempt in 0..ATTEMPTS {
            if self.accuracy >= target {
                return Ok(());
            }
            let halve = |&goal: &usize| {
                Some((goal + loss).div_ceil(2)).filter(|&half| half > self.accuracy && half < goal)
            };
            let goals: Vec<usize> =
                std::iter::successors(Some(target + SPARE_BITS + MORE_BITS * attempt), halve)
                    .collect();
            let mut point = self.point.clone();
            for &goal in goals.iter().rev() {
                point = jet.step(&point, goal, meter)?;
            }
            if !(self.zone.contains(&Rect::at(&point)) && jet.range.contains(&Rect::at(&point))) {
                break;
            }
            let accuracy = jet.proved_accuracy(&point, goals[0], meter)?;
            if accuracy > self.accuracy {
                (self.point, self.accuracy) = (point, accuracy);
            }
        }
        Err(Stop::Broken(
            "Newton's method does not converge where it must",
        ))
    }
}

/// The curve's polynomial g on the unit square, with its first and second derivatives.
struct Jet<'a> {
    value: &'a Poly,
    gradient: [&'a Poly; 2],
    /// xx, xy and yy.
    hessian: [&'a Poly; 3],
    /// It holds the critical point and its approximation.
    range: Rect,
    /// In and just beside the range, 2^`slack` bounds the second derivatives together, and every rounding
    /// error in the last place.
    slack: usize,
    /// As in [`Approximation`], for ∇g.
    gain: i64,
}

impl<'a> Jet<'a> {
    fn new(curve: &'a Curve, near: &Approximation, meter: &Meter) -> Outcome<Self> {
        let value = curve.on_unit(meter)?;
        let [x, y, xx, xy, yy] = curve.unit_derivatives(meter)?;
        let (gradient, hessian) = ([x, y], [xx, xy, yy]);
        // `slope_bits` hold within 1/(2d) of the unit square. The range takes half of that margin, and
        // leaves the rest for the discs of the node's proof. But a point may have been found outside
        // the box. Every zone lies between -2 and 3, where a monomial is below 4^d.
        let degree_bits = bits(&Integer::from(value.degree()));
        let margin = Dyadic::new(1, degree_bits + 2);
        let span = Span {
            lo: &Dyadic::ZERO - &margin,
            hi: &Dyadic::ONE + &margin,
        };
        let round_box = Rect([span.clone(), span]);
        let is_in_range =
            round_box.contains(&Rect::around(&near.point, &Dyadic::new(2, near.accuracy)));
        let (range, far_bits) = if is_in_range {
            (round_box, 0)
        } else {
            (near.zone.clone(), 2 * value.degree())
        };
        // One more derivative multiplies the bound by at most d.
        let slack = value.slope_bits() + degree_bits + far_bits;
        Ok(Self {
            value,
            gradient,
            hessian,
            range,
            slack,
            gain: near.gain - curve.unit_scale_bits() as i64,
        })
    }

    fn powers(&self, point: &Point, precision: usize, meter: &Meter) -> Outcome<PreparedPoint> {
        PreparedPoint::new(
            point,
            self.value.degrees()[0],
            self.slack + 2 * self.value.degree().ilog2() as usize,
            precision,
            meter,
        )
    }

    /// The precision at which rounding moves a step's result by less than 2^-`goal`: the gradient is off by
    /// 2^(slack - precision), and the step by 2^gain times that.
    fn precision_for(&self, goal: usize) -> usize {
        (goal + self.slack + 2)
            .saturating_add_signed(self.gain as isize)
            .max(8)
    }

    fn gradient_at(&self, point: &Point, precision: usize, meter: &Meter) -> Outcome<[Integer; 2]> {
        let at = self.powers(point, precision, meter)?;
        Ok([
            self.gradient[0].fixed_point(&at, meter)?,
            self.gradient[1].fixed_point(&at, meter)?,
        ])
    }

    /// The next point, rounded to `goal` bits. The Hessian needs only half of them.
    fn step(&self, point: &Point, goal: usize, meter: &Meter) -> Outcome<Point> {
        let (fine, coarse) = (self.precision_for(goal), self.precision_for(goal / 2 + 16));
        let [gx, gy] = self.gradient_at(point, fine, meter)?;
        let at = self.powers(point, coarse, meter)?;
        let [xx, xy, yy] = self.hessian.map(|p| p.fixed_point(&at, meter));
        let (xx, xy, yy) = (xx?, xy?, yy?);
        let determinant = &xx * &yy - &xy * &xy;
        if determinant.is_zero() {
            return Ok(point.clone());
        }
        let numerators = [&yy * &gx - &xy * &gy, &xx * &gy - &xy * &gx];
        Ok([0, 1].map(|k| {
            let change =
                Dyadic::new(numerators[k].clone(), fine).floor_at(goal + coarse) / &determinant;
            Dyadic::new(point[k].floor_at(goal) - change, goal)
        }))
    }

    /// An a with ‖point - p‖ < 2^-a, for a point of the zone and the range: that distance is at most
    /// 2^gain·‖∇g‖, and the true gradient is at most the computed one plus its error.
    fn proved_accuracy(&self, point: &Point, goal: usize, meter: &Meter) -> Outcome<usize> {
        let precision = self.precision_for(goal);
        let [gx, gy] = self.gradient_at(point, precision, meter)?;
        let size = bits(&(abs(&gx).max(abs(&gy)) + (Integer::ONE << self.slack)));
        Ok((precision as i64 - size as i64 - self.gain).max(0) as usize)
    }
}

//! The map from the unit coordinate of the box to the user's, on one axis.

use crate::number::{Axis, Dyadic, Frame, Integer, LongFloat, Rational, Span, bits, ratio, scale};

/// The map t ↦ (`origin` + `size`·t) / `denominator` of one axis of a [`Frame`].
#[derive(Clone, Debug)]
pub(crate) struct AxisMap {
    origin: Integer,
    size: Integer,
    denominator: Integer,
}

impl AxisMap {
    pub fn of(frame: &Frame, axis: Axis) -> Self {
        let k = axis as usize;
        Self {
            origin: frame.origin[k].clone(),
            size: frame.size[k].clone(),
            denominator: frame.denominator.clone(),
        }
    }

    /// A b such that neither the denominator nor |origin| + |size| reaches 2^b.
    pub fn height_bits(&self) -> usize {
        (bits(&self.origin).max(bits(&self.size)) + 1).max(bits(&self.denominator))
    }

    /// The image of `t`, times the denominator.
    fn numerator(&self, t: &Dyadic) -> Dyadic {
        Dyadic::new(
            (&self.origin << t.exponent) + &self.size * &t.numerator,
            t.exponent,
        )
    }

    /// The image of `t`, as a numerator and a positive denominator.
    pub fn fraction(&self, t: &Dyadic) -> (Integer, Integer) {
        let Dyadic {
            numerator,
            exponent,
        } = self.numerator(t).reduced();
        (numerator, &self.denominator << exponent)
    }

    /// The image of `t`, to so many bits.
    pub fn point(&self, t: &Dyadic, bits: usize) -> LongFloat {
        LongFloat::quotient(&self.numerator(t), &self.denominator, bits)
    }

    /// The image of a length, to so many bits.
    pub fn length(&self, length: &Dyadic, bits: usize) -> LongFloat {
        LongFloat::quotient(
            &Dyadic::new(&self.size * &length.numerator, length.exponent),
            &self.denominator,
            bits,
        )
    }

    /// The unit coordinate of `numerator` / `denominator`.
    pub fn unit(&self, numerator: &Integer, denominator: &Integer) -> Rational {
        ratio(
            numerator * &self.denominator - &self.origin * denominator,
            &self.size * denominator,
        )
    }

    /// The unit coordinate at which `constant` + `slope`·x vanishes, rounded outwards to so many `places`.
    pub fn zero_of_line(&self, constant: &Integer, slope: &Integer, places: usize) -> Span {
        use dashu_base::DivRemEuclid;
        let above = (constant * &self.denominator + slope * &self.origin) << places;
        let below = slope * &self.size;
        let (floor, rest) = if below > Integer::ZERO {
            (-above).div_rem_euclid(below)
        } else {
            above.div_rem_euclid(-below)
        };
        if rest.is_zero() {
            Span::at(&Dyadic::new(floor, places))
        } else {
            Span::step(&floor, places)
        }
    }

    /// The unit coordinate of `value`·2^`exponent`, times 2^`places` and rounded down.
    pub fn floor_of_float(&self, value: f64, exponent: i64, places: usize) -> Integer {
        use dashu_base::DivEuclid;
        let (fraction, shift) = libm::frexp(value);
        let digits = i64::from(f64::MANTISSA_DIGITS);
        let image = LongFloat {
            mantissa: &self.denominator * scale(fraction, digits) as i64,
            exponent: exponent + i64::from(shift) - digits,
        };
        // Rounding down before a division by an integer, and again after it, is rounding down once.
        (image.floor_in(-(places as i64)) - (&self.origin << places)).div_euclid(&self.size)
    }

    /// A short unit coordinate whose image is within 2^(`exponent` - 5) of ±2^`exponent`.
    pub(crate) fn near_power(&self, exponent: i64, is_negative: bool) -> Dyadic {
        let places = (self.length(&Dyadic::ONE, 8).magnitude() + 7 - exponent).max(0);
        let power = LongFloat {
            mantissa: self.denominator.clone(),
            exponent,
        }
        .floor_in(-places - 8);
        let image = if is_negative { -power } else { power };
        let numerator = (image - (&self.origin << (places as usize + 8))) / (&self.size << 8);
        Dyadic::new(numerator, places as usize).reduced()
    }
}

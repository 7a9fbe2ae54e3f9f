//! The user's box, and the exact affine map from the unit square onto it.

use std::fmt;

use super::{Dyadic, Integer, Point, Rational, Rect, Span, cleared, denominator, lcm, ratio};

/// A closed rectangle with rational corners and a non-empty interior.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rectangle([Rational; 4]);

/// Why four numbers are not a [`Rectangle`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RectangleError(pub(crate) String);

impl Rectangle {
    pub(crate) const UNIT: Self =
        Self([Rational::ZERO, Rational::ONE, Rational::ZERO, Rational::ONE]);
    /// The rectangle [`xmin`, `xmax`] × [`ymin`, `ymax`].
    ///
    /// # Errors
    /// If it is empty or reversed.
    pub fn new(
        xmin: Rational,
        xmax: Rational,
        ymin: Rational,
        ymax: Rational,
    ) -> Result<Self, RectangleError> {
        for (v, lo, hi) in [('x', &xmin, &xmax), ('y', &ymin, &ymax)] {
            if lo >= hi {
                let fault = if lo == hi { "empty" } else { "reversed" };
                return Err(RectangleError(format!(
                    "the box is {fault}: {v}min ({lo}) must be less than {v}max ({hi})"
                )));
            }
        }
        Ok(Self([xmin, xmax, ymin, ymax]))
    }

    /// xmin, xmax, ymin and ymax.
    pub fn bounds(&self) -> &[Rational; 4] {
        &self.0
    }

    pub(crate) fn sides(&self) -> [Rational; 2] {
        [&self.0[1] - &self.0[0], &self.0[3] - &self.0[2]]
    }

    pub(crate) fn longer_side(&self) -> Rational {
        let [width, height] = self.sides();
        width.max(height)
    }

    /// With 2^-`exponents[k]` of side k added at both of its ends.
    pub(crate) fn grown(&self, exponents: [usize; 2]) -> Self {
        let unit = &Span::UNIT;
        let grow = |exponent| {
            let margin = Dyadic::new(1, exponent);
            Span {
                lo: &unit.lo - &margin,
                hi: &unit.hi + &margin,
            }
        };
        Frame::of(self)
            .restricted(&Rect(exponents.map(grow)))
            .rectangle()
    }
}

/// [-2, 2]².
impl Default for Rectangle {
    fn default() -> Self {
        Self([-2, 2, -2, 2].map(Rational::from))
    }
}

/// `XMIN,XMAX,YMIN,YMAX`, which parses back.
impl fmt::Display for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [xmin, xmax, ymin, ymax] = &self.0;
        write!(f, "{xmin},{xmax},{ymin},{ymax}")
    }
}

/// The map t ↦ (`origin` + `size`·t) / `denominator`, in each coordinate.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub origin: [Integer; 2],
    pub size: [Integer; 2],
    pub denominator: Integer,
}

impl Frame {
    /// The map from the unit square onto `rectangle`.
    pub fn of(rectangle: &Rectangle) -> Self {
        let common = rectangle
            .0
            .iter()
            .fold(Integer::ONE, |all, bound| lcm(&all, denominator(bound)));
        let [xmin, xmax, ymin, ymax] = rectangle.0.each_ref().map(|bound| cleared(bound, &common));
        Self {
            size: [xmax - &xmin, ymax - &ymin],
            origin: [xmin, ymin],
            denominator: common,
        }
    }

    /// The constant map onto `point`.
    pub fn at(point: &[Rational; 2]) -> Self {
        let common = lcm(denominator(&point[0]), denominator(&point[1]));
        Self {
            origin: point.each_ref().map(|c| cleared(c, &common)),
            size: [Integer::ZERO; 2],
            denominator: common,
        }
    }

    /// The map from the unit square onto the image of `rect`.
    pub fn restricted(&self, rect: &Rect) -> Self {
        let exponent = rect.0.iter().fold(0, |most, span| {
            span.lo.exponent.max(span.hi.exponent).max(most)
        });
        let lo = [0, 1].map(|k| rect.0[k].lo.floor_at(exponent));
        Self {
            origin: [0, 1].map(|k| (&self.origin[k] << exponent) + &self.size[k] * &lo[k]),
            size: [0, 1].map(|k| &self.size[k] * (rect.0[k].hi.floor_at(exponent) - &lo[k])),
            denominator: &self.denominator << exponent,
        }
        .reduced()
    }

    /// The map from [-1, 1]² onto the same image.
    pub fn centred(&self) -> Self {
        let origin = [0, 1].map(|k| (&self.origin[k] << 1) + &self.size[k]);
        Self {
            origin,
            size: self.size.clone(),
            denominator: &self.denominator << 1,
        }
        .reduced()
    }

    /// The constant map onto one corner of the image.
    pub fn corner(self, corner: usize) -> Self {
        let origin = [0, 1].map(|k| &self.origin[k] + &self.size[k] * (corner >> k & 1));
        Self {
            origin,
            size: [Integer::ZERO; 2],
            denominator: self.denominator,
        }
        .reduced()
    }

    fn reduced(mut self) -> Self {
        let parts = self
            .origin
            .iter()
            .chain(&self.size)
            .chain([&self.denominator]);
        let shift = parts.filter_map(Integer::trailing_zeros).min().unwrap_or(0);
        if shift > 0 {
            for part in self
                .origin
                .iter_mut()
                .chain(&mut self.size)
                .chain([&mut self.denominator])
            {
                *part >>= shift;
            }
        }
        self
    }

    pub fn apply(&self, point: &Point) -> [Rational; 2] {
        [0, 1].map(|k| {
            let Dyadic {
                numerator,
                exponent,
            } = &point[k];
            ratio(
                (&self.origin[k] << *exponent) + &self.size[k] * numerator,
                &self.denominator << *exponent,
            )
        })
    }

    pub fn apply_to_rational(&self, point: &[Rational; 2]) -> [Rational; 2] {
        [0, 1].map(|k| (&point[k] * &self.size[k] + &self.origin[k]) / &self.denominator)
    }

    /// The image of the unit square.
    pub fn rectangle(&self) -> Rectangle {
        let [[xmin, ymin], [xmax, ymax]] =
            [Dyadic::ZERO, Dyadic::ONE].map(|t| self.apply(&[t.clone(), t]));
        Rectangle([xmin, xmax, ymin, ymax])
    }
}

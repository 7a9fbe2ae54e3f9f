//! A place at which a drawing is wrong, as a user reads it.

use std::fmt;

use super::arrangement::RationalPoint;
use crate::number::{Frame, Integer, Rational, Rectangle, lg_rational};

/// A window reaches so many times as far as the fault that it shows.
const ROOM: f64 = 4.0;
/// It is at most this share of the box in each direction from its centre, or the whole picture would do as well.
const WIDEST: f64 = 1.0 / 6.0;
/// Where a fault has no size that floating point can hold, it is shown in a window of this radius.
const SIZELESS: f64 = 1e-6;

#[derive(Clone)]
pub(crate) struct Spot {
    /// With two more decimals than the window's radius has zeros.
    coordinates: [String; 2],
    /// Round it, and within the box.
    pub window: Rectangle,
}

impl Spot {
    /// For a fault of this `size` at a point of the unit square, which stands for `rectangle`.
    pub(super) fn at(point: &RationalPoint, size: f64, rectangle: &Rectangle) -> Self {
        let share = if size.is_normal() {
            (ROOM * size).min(WIDEST)
        } else if size > 1.0 {
            WIDEST
        } else {
            SIZELESS
        };
        let share = Rational::try_from(share).expect("it is finite");
        let (place, sides) = (
            Frame::of(rectangle).apply_to_rational(point),
            rectangle.sides(),
        );
        let [(x, [xmin, xmax]), (y, [ymin, ymax])] = [0, 1].map(|k| {
            let radius = &share * &sides[k];
            let decimals = (2.0 - (lg_rational(&radius) * std::f64::consts::LOG10_2).floor())
                .max(0.0) as usize;
            let unit = Integer::from(10).pow(decimals);
            let [centre, radius] = [&place[k], &radius].map(|value| (value * &unit).round());
            let text = decimal(&centre, decimals);
            let [centre, radius] = [centre, radius].map(|value| Rational::from(value) / &unit);
            let bounds = &rectangle.bounds()[2 * k..];
            let centre = centre.clamp(&bounds[0] + &radius, &bounds[1] - &radius);
            (text, [&centre - &radius, centre + radius])
        });
        let window =
            Rectangle::new(xmin, xmax, ymin, ymax).expect("a radius is at least 100 units");
        Self {
            coordinates: [x, y],
            window,
        }
    }

    pub(super) fn near(point: [f64; 2], size: f64, rectangle: &Rectangle) -> Self {
        let exact = |t: f64| Rational::try_from(t.clamp(0.0, 1.0)).unwrap_or(Rational::ZERO);
        Self::at(&point.map(exact), size, rectangle)
    }
}

/// `digits` / 10^`decimals`, without zeros at the end.
fn decimal(digits: &Integer, decimals: usize) -> String {
    let text = digits.to_string();
    let (sign, magnitude) = text.split_at(usize::from(text.starts_with('-')));
    let padded = "0".repeat((decimals + 1).saturating_sub(magnitude.len())) + magnitude;
    let (whole, fraction) = padded.split_at(padded.len() - decimals);
    match fraction.trim_end_matches('0') {
        "" => format!("{sign}{whole}"),
        fraction => format!("{sign}{whole}.{fraction}"),
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.coordinates[0], self.coordinates[1])
    }
}

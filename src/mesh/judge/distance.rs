//! The Hausdorff distance between a drawing and a curve, with a proved error.
//!
//! The curve is replaced by a tracing within some radius of it. By the triangle inequality that changes the distance by at most
//! the radius. Lengths here are in box widths, of the longer side, until they are reported.

use super::Sketch;
use super::arrangement::floats;
use super::segments::{Segment, Segments, Stray};
use super::spot::Spot;
use super::tracing::{proportions, trace};
use crate::budget::{Meter, Outcome, Stop};
use crate::mesh::Mesh;
use crate::number::Rational;

// The error is to be at most a tenth of the distance, or 10^-6. These two parts of it make 6.6% or 7·10^-7. Rounding
// the figures for print takes that to at most 7.3% or 7.8·10^-7.

/// The greatest radius of a tracing: as a share of the distance, or else in box widths.
const RADIUS: [f64; 2] = [1.0 / 20.0, 5e-7];
/// The same for how much farther a point may be than the farthest that was found.
const SLACK: [f64; 2] = [1.0 / 64.0, 2e-7];
/// Coordinates are at most 1, and a distance comes from some hundreds of roundings of them.
const ROUNDING: f64 = 1e-12;
/// The radius of the first tracing, which tells how fine the next must be.
const FIRST_RADIUS: f64 = 1.0 / 256.0;
/// A distance that is lost in the error says nothing of that. The next radius is then so many times smaller.
const LONGEST_STEP: f64 = 32.0;
/// The distance is given to four digits, which moves it by at most this share.
const PRINTING: f64 = 5e-4;

/// The Hausdorff distance between a drawing and the curve, both within the box, in the curve's own units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distance {
    /// To four digits.
    pub value: f64,
    /// It is proved to be within this of `value`. That is at most a tenth of it, or 10⁻⁶ of the box's longer side.
    pub error: f64,
}

/// Both numbers are finite.
impl Eq for Distance {}

/// Where a distance is taken.
pub(crate) struct Farthest {
    pub distance: Distance,
    pub spot: Spot,
    /// Whether that is a point of the drawing, and not of the curve.
    pub is_drawn: bool,
}

impl Distance {
    pub(crate) fn is_surely_above(self, limit: &Rational) -> bool {
        let exact = |number: f64| Rational::try_from(number).expect("it is finite");
        exact(self.value) - exact(self.error) > *limit
    }

    /// From box widths. `None` if `f64` cannot hold it.
    fn reported(value: f64, error: f64, width: f64) -> Option<Self> {
        let error = (error + PRINTING * value) * width;
        let unit = libm::exp10(libm::log10(error).floor() - 1.0);
        let read = |text: String| text.parse().ok().filter(|number: &f64| number.is_finite());
        Some(Self {
            value: read(format!("{:.3e}", value * width))?,
            // To two digits, upwards.
            error: read(format!("{:.1e}", (error / unit).floor() * unit + unit))
                .filter(|_| unit.is_normal())?,
        })
    }
}

/// `None` if just one of the two is empty, so that the distance is infinite.
pub(crate) fn distance(
    sketch: &Sketch,
    certified: &Mesh,
    meter: &Meter,
) -> Outcome<Option<Farthest>> {
    let (rectangle, sides) = (certified.rectangle(), proportions(certified));
    let scaled = |point: [f64; 2]| [point[0] * sides[0], point[1] * sides[1]];
    let strokes = sketch.strokes(&rectangle, meter)?;
    let drawn = Segments::new(
        strokes
            .map(|ends| Segment::new(ends.each_ref().map(floats).map(scaled)))
            .collect(),
    );
    let farthest = |stray: Stray, distance: Distance, is_drawn: bool| {
        let centre = [0, 1].map(|k| stray.point[k] / sides[k].max(f64::MIN_POSITIVE));
        let spot = Spot::near(centre, stray.distance, &rectangle);
        Some(Farthest {
            distance,
            spot,
            is_drawn,
        })
    };
    let is_curve_empty = certified.vertices().len() == 0;
    let drawn = match drawn {
        Some(drawn) if !is_curve_empty => drawn,
        None if is_curve_empty => {
            let nowhere = Stray {
                point: [0.0; 2],
                distance: 0.0,
            };
            return Ok(farthest(
                nowhere,
                Distance {
                    value: 0.0,
                    error: 0.0,
                },
                false,
            ));
        }
        _ => return Ok(None),
    };
    let allowed = |[share, least]: [f64; 2], distance: f64| (share * distance).max(least);
    let mut tolerance = FIRST_RADIUS;
    loop {
        let tracing = trace(certified, tolerance, meter)?;
        let curve =
            Segments::new(tracing.segments).ok_or(Stop::Broken("a curve has an empty tracing"))?;
        let slack = |distance| allowed(SLACK, distance);
        let (ours, theirs) = (
            curve.farthest_from(&drawn, slack, meter)?,
            drawn.farthest_from(&curve, slack, meter)?,
        );
        let is_drawn = theirs.distance > ours.distance;
        let stray = if is_drawn { theirs } else { ours };
        if tracing.radius <= allowed(RADIUS, stray.distance) {
            let error = tracing.radius + slack(stray.distance) + ROUNDING;
            let distance = Distance::reported(
                stray.distance,
                error,
                rectangle.longer_side().to_f64().value(),
            )
            .ok_or(Stop::Refused(
                "the box is beyond the range of floating point",
            ))?;
            return Ok(farthest(stray, distance, is_drawn));
        }
        // The next distance is at least this one less the radii of both tracings.
        let needed = allowed(RADIUS, stray.distance - 2.0 * tracing.radius);
        tolerance = needed.max(tolerance / LONGEST_STEP);
    }
}

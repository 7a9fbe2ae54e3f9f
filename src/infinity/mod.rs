//! The curve near infinity: a box that holds all of its topology, and a chart of the projective plane.
//!
//! Both ways of finding the box prove the same. The curve crosses its sides at simple roots and at no
//! corner, and outside it is a disjoint union of arcs, each from one crossing to infinity. Pulling those arcs
//! in is an isotopy from the whole curve to the curve in the box.

mod chart;
mod strips;

pub(crate) use chart::transversal_chart;

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Workspace};
use crate::number::{Axis, Dyadic, Integer, Rational, Rectangle};

/// A square-free curve, in a box in which it is isotopic to the whole curve.
pub(crate) fn whole_curve(
    f: Poly,
    filtered: bool,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Curve> {
    let curve = Curve::new(f, &Rectangle::default(), filtered);
    let reach = match strips::reach(&curve, space, meter)? {
        Some(reach) => reach,
        None => reach_by_resultants(&curve, meter)?,
    };
    Ok(curve.in_whole_box(&centred(reach)))
}

fn centred([x, y]: [Rational; 2]) -> Rectangle {
    Rectangle::new(-&x, x, -&y, y).expect("a reach is positive")
}

/// X and Y for the box [-X, X] × [-Y, Y].
///
/// X is beyond every vertical line of the curve and every root of Res_y(f, f_y), among which are those of
/// the leading coefficient in y. So where |x| ≥ X the curve consists of disjoint graphs over all of that
/// half-line, each from a root of f(±X, y). Y is beyond those roots, so they start on the box.
///
/// Y is also beyond the horizontal lines and the roots of Res_x(f, f_x). So above and below the box the
/// curve consists of graphs over y. They cannot cross x = ±X, and so go on to infinity.
fn reach_by_resultants(curve: &Curve, meter: &Meter) -> Outcome<[Rational; 2]> {
    let turning_bits = |axis: Axis| -> Outcome<usize> {
        let system = curve.turning_system(axis, meter)?;
        let lines = system.common.clone().into_univariate();
        Ok(system
            .projection(axis, meter)?
            .root_bits()
            .max(lines.root_bits()))
    };
    let power = |bits: usize| Rational::from(Integer::ONE << bits);
    let (x, mut y_bits) = (power(turning_bits(Axis::X)?), turning_bits(Axis::Y)?);
    let strip = crate::number::Frame::of(&centred([x.clone(), Rational::ONE]));
    for side in [Dyadic::ZERO, Dyadic::ONE] {
        y_bits = y_bits.max(
            curve
                .poly
                .on_line(&strip, Axis::Y, &side, meter)?
                .poly
                .root_bits(),
        );
    }
    Ok([x, power(y_bits)])
}

//! Decides from one resultant whether f vanishes at a critical point p with a regular Hessian.
//!
//! Let g be f on the unit square, scaled so that its second and third derivatives are at most 1 near
//! it. At p let g = v, g_xy = B and g_yy = C, let Δ be the Hessian's determinant, and let
//! ε ≤ min(|C|, |Δ|). With (z, w) the offset from p and w' = w + Bz/C,
//!
//! > g = v + Δz²/(2C) + Cw'²/2 + E,  g_y = Cw' + E_y.
//!
//! Take the complex polydisc |z| ≤ ρ, |w'| ≤ ερ/2, where ρ ≤ ε⁴/128. In it |z| and |w| are at most
//! s = 2ρ/ε, so |E| ≤ 4s³/3 and |E_y| ≤ 2s².
//!
//! 1. On |w'| = ερ/2 the term Cw' outweighs E_y. So g_y = 0 is a graph over the disc of z (Rouché).
//!    Let G(z) be g on it.
//! 2. On |z| = ρ, each of Cw'²/2 and E is at most a quarter of Δz²/(2C), and so is v if |v| ≤ ερ²/8.
//!    Then G has exactly two zeros in the disc (Rouché).
//! 3. Both are roots of the resultant of f and f_y. If that has only one distinct root in the disc,
//!    they coincide, and G' = g_x vanishes there too. That is a singular point. It is real, being
//!    its own conjugate, and within s of p. So it is p.

use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Span};

use super::newton::{Approximation, Curvature};

/// Whether f vanishes at the point. `None` if both f_xx and f_yy may vanish there.
pub(super) fn value_vanishes(
    point: &mut Approximation,
    curve: &Curve,
    meter: &Meter,
) -> Outcome<Option<bool>> {
    let Some(Curvature {
        axis,
        epsilon_bits,
        scale_bits,
    }) = point.curvature(curve, meter)?
    else {
        return Ok(None);
    };
    // ρ is 2^-`rho_bits`. The second bound keeps s within the zone, and in the range of the scaling.
    let mut rho_bits = (4 * epsilon_bits + 7).max(epsilon_bits + point.zone_bits() + 12);
    let mut disc_bits = 24;
    loop {
        let value_bits = (epsilon_bits + 2 * rho_bits + 3).saturating_sub(scale_bits);
        if !point.value_is_below(value_bits, curve, meter)? {
            return Ok(Some(false));
        }
        // Any disc that holds the one of radius ρ will do, and a wider one costs less.
        while disc_bits < rho_bits {
            let near = point
                .enclosure(disc_bits + 3, curve, meter)?
                .span(axis)
                .lo
                .round_at(disc_bits + 3);
            let disc = Span::around(
                &Dyadic::new(near, disc_bits + 3),
                &Dyadic::new(1, disc_bits),
            );
            if has_one_turning_coordinate(curve, axis, &disc, meter)? {
                return Ok(Some(true));
            }
            disc_bits *= 2;
        }
        // If v is 0 a smaller disc succeeds, and if not a smaller ρ shows it.
        rho_bits *= 2;
    }
}

/// Whether the common zeros of f and its derivative across `axis` have just one coordinate in the
/// complex disc over `span`.
fn has_one_turning_coordinate(
    curve: &Curve,
    axis: Axis,
    span: &Span,
    meter: &Meter,
) -> Outcome<bool> {
    let system = curve.turning_system(axis, meter)?;
    // A square-free curve has only lines across the axis in common with that derivative.
    let lines = system
        .common
        .on_line(&curve.frame, axis, &Dyadic::ZERO, meter)?;
    Ok(lines.has_no_complex_root(span, meter)?
        && system
            .projection(axis, meter)?
            .lg_least_round_one_root(span, meter)?
            .is_some())
}

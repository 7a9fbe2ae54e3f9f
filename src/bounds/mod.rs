//! The explicit bounds, as named formulas. Each is a number of bits: -lg of a lower bound, rounded up.
//!
//! `printed` has the formulas of Burr, Choi, Galehouse and Yap, two of which are false, and `proved` has
//! those that take their place. `docs/bounds.md` derives them. All are in the user's coordinates.

mod auxiliary;
mod printed;
mod proved;

pub(crate) use auxiliary::{auxiliary, lg_auxiliary_slope};
pub(crate) use printed::Height;
pub(crate) use proved::{critical_value_bits, proved_evaluation_bits};

use crate::number::{Integer, Rectangle, lg_rational};

/// The depth of the paper's boxes, of width δ/6, for δ = 2^-`bits`.
pub(crate) fn separation_depth(bits: u64, rectangle: &Rectangle) -> u64 {
    depth_for(
        bits,
        lg_rational(&(rectangle.longer_side() * Integer::from(6))),
    )
}

/// The depth at which F varies by less than ε/2 on a cell, for ε = 2^-`bits`. `lg_slope` is
/// [`lg_auxiliary_slope`].
pub(crate) fn evaluation_depth(bits: u64, lg_slope: f64) -> u64 {
    depth_for(bits + 1, lg_slope)
}

fn depth_for(bits: u64, more: f64) -> u64 {
    bits.saturating_add_signed(more.ceil() as i64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Meter;
    use crate::testing::poly;

    #[test]
    fn the_formulas_give_the_known_values() {
        for (f, expected) in [
            ("xy", [66, 480, 109, 15_745]),
            ("y^2-x^2-x^3", [221, 1_488, 222, 117_049]),
            ("(x^2+y^2-1)^3+27x^2y^2", [1_523, 9_797, 967, 3_686_125]),
        ] {
            let (own, aux) = (
                Height::of(&poly(f)),
                Height::of(&auxiliary(&poly(f), &Meter::untimed()).unwrap()),
            );
            assert_eq!(
                [
                    own.evaluation_bits(),
                    aux.evaluation_bits(),
                    own.delta3_bits(),
                    own.delta4_bits()
                ],
                expected
            );
        }
    }

    #[test]
    fn depths_follow_from_the_box() {
        // F = x²y² + x² + y² has K = 8 on [-1, 1]², and W = 2.
        let (meter, square) = (Meter::untimed(), "-1,1,-1,1".parse().unwrap());
        let lg_slope =
            lg_auxiliary_slope(&auxiliary(&poly("xy"), &meter).unwrap(), &square, &meter).unwrap();
        assert_eq!(evaluation_depth(480, lg_slope), 485);
        assert_eq!(separation_depth(15_745, &square), 15_749);
    }

    #[test]
    fn short_and_long_coefficients_give_the_same_auxiliary_polynomial() {
        for a in ["3", "2^50", "2^62", "2^200"] {
            let expected = format!("({a}x^2y-y^3+5)^2+(2*{a}xy)^2+({a}x^2-3y^2)^2");
            let found = auxiliary(&poly(&format!("{a}x^2y-y^3+5")), &Meter::untimed()).unwrap();
            assert_eq!(found.primitive(), poly(&expected));
        }
    }

    #[test]
    fn the_printed_bound_on_delta4_is_above_the_derived_one() {
        for degree in 2..=200 {
            for bits in [1, 2, 64, 1_000_000] {
                let height = Height { degree, bits };
                assert!(height.derived_delta4_bits() <= height.delta4_bits());
                assert!(height.proved_delta3_bits() <= height.delta4_bits());
            }
        }
    }
}

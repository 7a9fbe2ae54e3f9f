use super::*;
use crate::budget::Budget;
use crate::enclosure::Curve;
use crate::testing::poly;

/// Each entry is the value itself, or `None` where there is none.
#[track_caller]
fn check(f: &str, rectangle: &str, which: &[usize], expected: &[Option<f64>]) {
    let found = true_values(
        &Curve::new(poly(f), &rectangle.parse().unwrap(), true),
        Budget::default(),
    );
    for (&k, expected) in which.iter().zip(expected) {
        match (&found[k], expected) {
            (Truth::Bits(bits), Some(value)) => {
                assert!((bits + value.log2()).abs() < 1e-4, "{f}: {found:?}")
            }
            (Truth::Absent(_), None) => {}
            _ => panic!("{f}: {found:?}"),
        }
    }
}

#[test]
fn the_nodal_cubic_has_its_known_values() {
    check(
        "y^2-x^2-x^3",
        "-2,2,-2,2",
        &[0, 2, 3],
        &[Some(4.0 / 27.0), None, Some(1.0)],
    );
}

#[test]
fn close_points_are_measured() {
    check(
        "(x^2+y^2)((x-10^-9)^2+y^2)",
        "-1,1,-1,1",
        &[2, 3],
        &[Some(1e-9), Some(1e-9)],
    );
}

#[test]
fn critical_curves_and_critical_points_on_the_boundary_count() {
    check("(xy+1)^2-3", "-2,2,-2,2", &[0], &[Some(2.0)]);
    check("(xy+1)^2-3", "1/2,2,-2,2", &[0], &[Some(3.0)]);
    check("x^3-6x+y^2+1", "0,2,0,1", &[0], &[Some(32f64.sqrt() - 1.0)]);
    check("xy", "-1,1,-1,1", &[0, 1, 2, 3], &[None; 4]);
    // F = (r² - 1)² + 4r² = (r² + 1)²
    check("x^2+y^2-1", "-2,2,-2,2", &[0, 1], &[Some(1.0), Some(1.0)]);
}

#[test]
fn a_circle_round_a_singular_point_is_all_normals() {
    check(
        "(x^2+y^2)(x^2+y^2-2)",
        "-2,2,-2,2",
        &[3],
        &[Some(2f64.sqrt())],
    );
}

#[test]
fn normals_through_irrational_nodes_are_found() {
    // The singular points are (±√2, 0).
    check("(x^2-2)y", "-2,2,-2,2", &[3], &[Some(8f64.sqrt())]);
    check(
        "((x^2-2)^2+y^2)(3y-1)",
        "-2,2,-2,2",
        &[2, 3],
        &[Some(8f64.sqrt()), Some(1.0 / 3.0)],
    );
}

#[test]
fn normals_through_irrational_cusps_and_tacnodes_are_found() {
    // The branches of the first only move apart, so the nearest solution is the other cusp.
    check("y^2-(x^2-2)^3", "-2,2,-2,2", &[3], &[Some(8f64.sqrt())]);
    check("(y^2-(x^2-2)^4)(y+1/100)", "-2,2,-2,2", &[3], &[Some(0.01)]);
}

#[test]
fn lines_along_an_axis_are_split_off() {
    check(
        "(3x-1)(y^2-x^3)",
        "-2,2,-2,2",
        &[2],
        &[Some(2.0 / 27f64.sqrt())],
    );
    // The cusp is on the line, and counts once.
    check("x(y^2-x^3)", "-2,2,-2,2", &[2], &[None]);
}

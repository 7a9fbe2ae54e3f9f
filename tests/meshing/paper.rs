use curvebench::{Algorithm, Boundary, Enclosure, FailureKind, mesh};

use crate::{assert_all, meshed, results, settings};

#[test]
fn the_full_bounds_take_an_isolated_point_below_depth_15745() {
    let mut paper = settings(Algorithm::Paper, Boundary::Collar);
    (paper.budget.max_depth, paper.budget.timeout) = (16_000, None);
    let found = meshed("x^2+y^2", "-1,1,-1,1", &paper);
    assert!(
        found.is_certified() && found.counts().depth >= 15_745 && !found.counts().used_resultants
    );
    assert_eq!(found.topology().branches, [0]);
}

#[test]
fn a_singular_vertex_is_within_2_to_the_minus_40_box_widths() {
    let mut paper = settings(Algorithm::Paper, Boundary::Collar);
    (paper.budget.max_depth, paper.budget.timeout) = (17_000, None);
    let found = meshed("x^2+y^2", "-1,2,-2,1", &paper);
    let vertex = found.vertex(found.singular_points().next().unwrap().0);
    assert!(
        vertex
            .iter()
            .all(|c| c.to_f64().value().abs() <= 3.0 * 2f64.powi(-40))
    );
}

#[test]
fn on_a_long_box_the_hole_is_small_enough_for_the_stretched_curve() {
    let mut paper = settings(Algorithm::Paper, Boundary::Collar);
    (paper.budget.max_depth, paper.budget.timeout) = (20_000, None);
    // On the unit square this is 256(2x - 1)² + (2y - 1)², so L is 11 and not 1: 80 bits of δ4 for each.
    let found = meshed("x^2+y^2", "-16,16,-1,1", &paper);
    assert!(found.counts().depth >= 15_745 + 800);
    assert_eq!(found.topology().branches, [0]);
}

#[test]
fn smooth_conics_and_cubics_finish() {
    let found = results(&["classic"], |options| {
        options.algorithms = vec![Algorithm::Paper];
        options.filter =
            Some("^(circle|empty|line|hyperbola|clipped-circle|smooth-cubic.*)$".into());
    });
    assert_all(&found, "certified", &["true"]);
    assert_all(&found, "boundary", &["collar"]);
}

#[test]
fn the_cusp_runs_out_of_budget_in_step_1() {
    let mut paper = settings(Algorithm::Paper, Boundary::Collar);
    paper.budget.max_boxes = 50_000;
    let failure = mesh(&"y^2-x^3".parse().unwrap(), &Default::default(), &paper).unwrap_err();
    assert!(
        failure.kind == FailureKind::Budget && failure.message.contains("Step 1"),
        "{failure}"
    );
    // EV(F) is bounded by 2^-1488, and F is about 4y² there.
    assert!(failure.counts.depth > 744);
}

#[test]
fn assumed_bounds_give_the_right_topology_but_no_certificate() {
    let found = results(&["classic"], |options| {
        (options.algorithms, options.settings.assume_bits) = (vec![Algorithm::Paper], Some(10));
        options.enclosures = vec![Enclosure::Bernstein, Enclosure::Taylor, Enclosure::Natural];
        options.filter = Some("^(axes|nodal-cubic|cusp|acnode|lemniscate|trifolium)$".into());
    });
    assert_all(&found, "status", &["ok"]);
    assert_all(&found, "certified", &["false"]);
    for row in found
        .rows()
        .filter(|row| row.get("enclosure") == "bernstein")
    {
        assert_eq!(
            row.get("components"),
            if row.get("name") == "acnode" {
                "2"
            } else {
                "1"
            },
            "{}",
            row.get("name")
        );
    }
}

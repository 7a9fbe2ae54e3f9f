use std::collections::HashMap;

use curvebench::{Algorithm, Boundary, Enclosure, Rational, Settings};

use crate::algorithms::ADAPTIVE;
use crate::{assert_all, meshed, results, settings};

const ORDINARY: [&str; 6] = [
    "classic",
    "singular",
    "random",
    "field",
    "boundary",
    "published",
];

#[test]
fn every_algorithm_matches_cgal_with_bernstein_and_taylor() {
    let found = results(&ORDINARY, |options| {
        options.algorithms = ADAPTIVE.into();
        options.enclosures = vec![Enclosure::Bernstein, Enclosure::Taylor];
    });
    assert_all(&found, "certified", &["true"]);
}

#[test]
fn every_algorithm_matches_cgal_with_natural_where_it_finishes() {
    let found = results(&["classic", "field", "boundary"], |options| {
        (options.algorithms, options.enclosures) = (ADAPTIVE.into(), vec![Enclosure::Natural]);
        options.settings.budget.max_boxes = 20_000;
    });
    assert_all(&found, "status", &["ok", "budget"]);
    assert!(
        found.rows().filter(|row| row.get("status") == "ok").count() > found.rows().len() * 3 / 4
    );
}

#[test]
fn meshes_are_plane_graphs_that_a_second_algorithm_confirms() {
    let found = results(&["classic", "singular", "boundary"], |options| {
        (options.algorithms, options.verify) = (vec![Algorithm::Pv, Algorithm::Hybrid], true);
    });
    assert_all(&found, "verified", &["true"]);
}

#[test]
fn hybrid_finishes_the_hard_corpus_and_pv_does_not_guess() {
    assert_all(
        &results(&["hard"], |options| {
            options.algorithms = vec![Algorithm::Hybrid]
        }),
        "certified",
        &["true"],
    );
    assert_all(
        &results(&["hard"], |options| {
            options.settings.budget.max_boxes = 20_000
        }),
        "status",
        &["ok", "budget"],
    );
}

#[test]
fn counts_equal_those_of_an_independent_implementation() {
    let found = results(&ORDINARY, |_| {});
    let by_name: HashMap<_, _> = found.rows().map(|row| (row.get("name"), row)).collect();
    for line in include_str!("../fixtures/box-counts.csv").lines().skip(1) {
        let row = by_name[line.split(',').next().unwrap()];
        assert_eq!(
            ["name", "boxes", "depth", "kept", "balance_boxes"]
                .map(|column| row.get(column))
                .join(","),
            line
        );
    }
}

/// 112 and 1,036 are Lin and Yap's counts; the others are an independent exact implementation's.
#[test]
fn leaves_equal_the_published_counts() {
    for (f, rectangle, expected) in [
        (
            "x^2(1-x)(1+x)-y^2+0.01",
            "-1.5,1.5,-1.5,1.5",
            [196, 112, 112],
        ),
        ("x(xy-1)", "-15,15,-15,15", [5_686, 1_918, 2_878]),
        ("x(xy-1)", "-14,15,-14,15", [4_231, 1_036, 1_330]),
        ("x(xy-1)", "-60,60,-60,60", [89_014, 30_526, 45_790]),
        ("x^2+10^7y^2-1", "-1.4,1.5,-1.4,1.5", [42_106, 40, 100]),
    ] {
        let [pv, cxy] = [Algorithm::Pv, Algorithm::Cxy].map(|algorithm| {
            let mut settings = settings(algorithm, Boundary::None);
            settings.enclosure = Enclosure::Natural;
            meshed(f, rectangle, &settings).counts().clone()
        });
        let leaves = |boxes: u64| (3 * boxes + 1) / 4;
        assert_eq!(
            [
                pv.leaves,
                leaves(cxy.boxes),
                leaves(cxy.boxes + cxy.balance_boxes)
            ],
            expected,
            "{f} in {rectangle}"
        );
    }
}

#[test]
fn smooth_curves_need_no_resultant() {
    let found = results(&["random"], |options| {
        options.algorithms = vec![Algorithm::Pv, Algorithm::Auto]
    });
    assert_all(&found, "singular_method", &["numeric"]);
}

#[test]
fn auto_finishes_the_hard_curves_and_says_with_what() {
    let found = results(&["hard", "frontier"], |options| {
        options.algorithms = vec![Algorithm::Auto];
        // The largest are left to the baselines.
        options.filter = Some("^(.*[^0-9x]|.*-[3-8]|.*[34]x[34])$".into());
    });
    assert_all(&found, "certified", &["true"]);
    assert_all(&found, "finished_by", &["cxy", "hybrid"]);
}

#[test]
fn features_at_tiny_scales_are_meshed() {
    let auto = settings(Algorithm::Auto, Boundary::Exact);
    for k in [20, 95, 400] {
        let f = "y^2 = x^6/6 - 2e*x^5/5 + e^2*x^4/4 - 2e^3*x^3/3 + 2e^4*x^2 - 2e^5*x";
        let found = meshed(&f.replace('e', &format!("(10^-{k})")), "-2,2,-2,2", &auto).topology();
        assert_eq!(
            (found.components, found.boundary_crossings, found.branches),
            (2, 4, vec![])
        );
    }
    let cusp = meshed("(3y-x)^2 - 10^-3000*x^3", "-2,2,-2,2", &auto).topology();
    assert_eq!((cusp.components, cusp.branches), (1, vec![2]));
}

#[test]
fn a_box_grows_only_when_it_must_and_by_at_most_a_32nd() {
    assert!(!meshed("x^2+y^2-1", "-2,2,-2,2", &Settings::default()).is_grown());
    // The second curve passes through the corners of the first grown box as well.
    for f in ["x^2+y^2-1", "x^2-y^2"] {
        let found = meshed(f, "-1,1,-1,1", &Settings::default());
        let limit = Rational::from(33) / Rational::from(32);
        assert!(
            found.is_grown()
                && found
                    .rectangle()
                    .bounds()
                    .iter()
                    .all(|bound| bound * bound > Rational::ONE && bound * bound <= &limit * &limit)
        );
    }
}

#[test]
fn without_a_boundary_rule_only_a_curve_that_misses_the_boundary_is_certified() {
    let none = settings(Algorithm::Pv, Boundary::None);
    assert!(meshed("x^2+y^2-1", "-2,2,-2,2", &none).is_certified());
    assert!(!meshed("x^2+y^2-1", "0,2,-2,2", &none).is_certified());
    assert!(!meshed("x^2+y^2-1", "-1,1,-1,1", &none).is_certified());
}

#[test]
fn factors_are_singular_where_they_cross_and_not_where_they_nearly_do() {
    // Two circles through (1/2, ±√7/2), times a factor without real points.
    let product = "(x^2+y^2-2)((x-1)^2+y^2-2)(999x^4+997y^4+991)";
    assert_eq!(
        meshed(product, "-3,3,-3,3", &Settings::default())
            .topology()
            .branches,
        [4, 4]
    );
    // Where the product is positive outside both and inside both, this leaves two crescents.
    let apart = meshed(
        &format!("({product}+10^-40)(x+y+9)"),
        "-3,3,-3,3",
        &Settings::default(),
    )
    .topology();
    assert_eq!((apart.ovals, apart.branches), (2, vec![]));
}

#[test]
fn near_misses_are_not_taken_for_singular_points() {
    for (f, ovals, branches) in [
        ("(x^2-2)^2+(y^2-3)^2", 0, vec![0; 4]),
        ("(x^2-2)^2+(y^2-3)^2+10^-200", 0, vec![]),
        ("(x^2-2)^2+(y^2-3)^2-10^-200", 4, vec![]),
        ("(x^2-2)^4+(y^2-3)^4-10^-60", 4, vec![]),
        ("2^3000(x^2+y^2-1)-1", 1, vec![]),
        ("7", 0, vec![]),
    ] {
        let found = meshed(f, "-2,2,-2,2", &Settings::default()).topology();
        assert_eq!(
            (found.components, found.ovals, found.branches),
            (ovals + branches.len(), ovals, branches),
            "{f}"
        );
    }
}

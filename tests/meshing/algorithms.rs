//! What every algorithm must do.

use curvebench::{Algorithm, Boundary, FailureKind, Rational, Settings, mesh};

use crate::{meshed, settings};

/// All but `paper`, which on most singular curves finishes only with assumed bounds.
pub const ADAPTIVE: [Algorithm; 4] = [
    Algorithm::Pv,
    Algorithm::Cxy,
    Algorithm::Hybrid,
    Algorithm::Auto,
];

fn every_algorithm() -> impl Iterator<Item = Settings> {
    ADAPTIVE
        .into_iter()
        .chain([Algorithm::Paper])
        .map(|algorithm| {
            let mut settings = settings(algorithm, Boundary::Exact);
            settings.assume_bits = Some(10);
            settings
        })
}

#[test]
fn closed_curves_get_their_topology() {
    for settings in every_algorithm() {
        for (f, components, branches) in [
            ("x^2+y^2+1", 0, vec![]),
            ("(x^2+y^2-1)^2", 1, vec![]),
            ("(x^2+y^2-1)(x^2+y^2-3)", 2, vec![]),
            ("x^2+y^2", 1, vec![0]),
            ("(x^2+y^2)^2-2(x^2-y^2)", 1, vec![4]),
        ] {
            let found = meshed(f, "-2,2,-2,2", &settings).topology();
            assert_eq!(
                (found.components, found.branches),
                (components, branches),
                "{f} {:?}",
                settings.algorithm
            );
        }
    }
}

#[test]
fn a_spent_budget_gives_no_mesh() {
    for mut settings in every_algorithm() {
        settings.budget.max_boxes = 2;
        let failure = mesh(
            &"(x^2+y^2-1)(x^2+y^2-3)".parse().unwrap(),
            &Default::default(),
            &settings,
        );
        assert_eq!(
            failure.unwrap_err().kind,
            FailureKind::Budget,
            "{:?}",
            settings.algorithm
        );
    }
}

#[test]
fn threads_and_the_filter_change_no_mesh() {
    for (f, rectangle) in [
        ("x(xy-1)", "-40,40,-40,40"),
        ("(x^2+y^2-1)^3+27x^2y^2", "-2,2,-2,2"),
        ("(x^2+y^2-2)(x-y^2+1/1000)(3y-x)", "-2,2,-2,2"),
    ] {
        for algorithm in ADAPTIVE {
            let run = |threads, filter| {
                let mut settings = settings(algorithm, Boundary::Exact);
                settings.filter = filter;
                let pool = rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .unwrap();
                let found = pool.install(|| meshed(f, rectangle, &settings));
                let counts = found.counts();
                let work = (
                    counts.boxes_by_depth.clone(),
                    counts.leaves,
                    counts.locate_boxes,
                    counts.exclusion_tests,
                    counts.gradient_tests,
                );
                (
                    (
                        found.vertices().collect::<Vec<_>>(),
                        found.edges().collect::<Vec<_>>(),
                        work,
                    ),
                    counts.exact_fallbacks,
                )
            };
            let one = run(1, true);
            assert!(
                run(2, true) == one && run(8, true) == one && run(2, false).0 == one.0,
                "{f} with {algorithm:?}"
            );
        }
    }
}

#[test]
fn vertices_are_near_the_curve_and_the_singular_points() {
    for algorithm in ADAPTIVE {
        let mut settings = settings(algorithm, Boundary::Exact);
        settings.epsilon = Some(Rational::ONE / Rational::from(50));
        let circle = meshed("x^2+y^2-1", "-2,2,-3,2", &settings);
        assert!(
            circle
                .vertices()
                .all(|[x, y]| (x.to_f64().value().hypot(y.to_f64().value()) - 1.0).abs() < 0.02)
        );
        for f in ["y^2-(x^2-2)^3", "(x^2-2)^2-y^2"] {
            let found = meshed(f, "-2,2,-3,2", &settings);
            assert_eq!(found.singular_points().len(), 2);
            for (vertex, _) in found.singular_points() {
                let [x, y] = found.vertex(vertex).map(|c| c.to_f64().value());
                assert!((x.abs() - 2f64.sqrt()).hypot(y) < 4.0 * 2f64.powi(-40));
            }
        }
    }
}

#[test]
fn epsilon_bounds_the_distance_from_the_curve_to_the_mesh() {
    for algorithm in ADAPTIVE.into_iter().chain([Algorithm::Paper]) {
        let mut settings = settings(algorithm, Boundary::Exact);
        (settings.epsilon, settings.assume_bits) =
            (Some(Rational::ONE / Rational::from(20)), Some(4));
        let needle = meshed("10^5*x^2+y^2-1", "-1.5,2,-1.5,2", &settings);
        for tip in [-1.0, 1.0] {
            let is_near =
                |[x, y]: [Rational; 2]| x.to_f64().value().hypot(y.to_f64().value() - tip) <= 0.05;
            assert!(needle.vertices().any(is_near), "{algorithm:?}");
        }
    }
}

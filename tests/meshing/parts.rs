//! Curves that come in parts, and large ones.

use curvebench::{Algorithm, Boundary, Mesh, Polynomial, Rational, Settings, mesh_in};
use proptest::prelude::*;

use crate::{assert_all, results, seeded, settings};

fn auto() -> Settings {
    settings(Algorithm::Auto, Boundary::Exact)
}

#[track_caller]
fn meshed(f: &str, domain: &str, settings: &Settings) -> Mesh {
    mesh_in(&f.parse().unwrap(), &domain.parse().unwrap(), settings).unwrap()
}

/// All that a row or a mesh file has of a mesh, but for its times.
fn content(found: &Mesh) -> impl PartialEq + use<> {
    let counts = found.counts();
    let work = (
        counts.parts,
        counts.boxes_by_depth.clone(),
        counts.locate_boxes,
        counts.exclusion_tests,
    );
    (
        Vec::from_iter(found.vertices()),
        Vec::from_iter(found.edges()),
        work,
    )
}

/// Tangents of a parabola: no two are parallel, and no three meet.
fn lines(count: usize) -> String {
    (1..=count)
        .map(|k| format!("(y-{}x+{})", 2 * k, k * k))
        .collect()
}

#[test]
fn the_corpus_matches_cgal_and_the_products_of_its_pairs() {
    let found = results(&["parts"], |options| {
        (options.algorithms, options.verify) = (vec![Algorithm::Auto], true);
    });
    assert_all(&found, "verified", &["true"]);
    assert_all(&found, "status", &["ok"]);
    for row in found.rows() {
        let typed = row.get("factors").split(';').count();
        assert!(
            row.get("parts").parse::<usize>().unwrap() >= typed,
            "{}",
            row.get("name")
        );
    }
}

#[test]
fn lines_in_general_position_have_eulers_regions() {
    let (count, crossings) = (40, 40 * 39 / 2);
    let found = meshed(&lines(count), "projective", &auto());
    let topology = found.topology();
    assert_eq!(
        (found.counts().parts, &topology.branches),
        (count, &vec![4; crossings])
    );
    assert_eq!(topology.regions, Some(1 + count + crossings));
    assert_eq!(topology.projective_regions, Some(1 + crossings));
}

#[test]
fn parallel_lines_meet_at_infinity() {
    // Three families of two lines. The projective plane has 12 + 3 vertices and 30 edges, and Euler characteristic 1.
    let found = meshed("x(x-1)y(y-1)(x+y-5)(x+y-7)", "projective", &auto()).topology();
    assert_eq!(
        (found.regions, found.projective_regions),
        (Some(19), Some(16))
    );
}

#[test]
fn a_crossing_on_the_boundary_grows_the_box() {
    let found = meshed("(x-2y)(x+2y-4)", "-2,2,-2,2", &auto());
    assert!(found.is_grown());
    assert_eq!(found.topology().branches, [4]);
}

#[test]
fn the_spelling_changes_nothing() {
    let typed = "(x^2+y^2-1)^2(2^70(x^2+y^2-1)+x)(y^2-x^3)(x^2-y^2)*y*(x^2+y^2)";
    let expanded = typed.parse::<Polynomial>().unwrap().to_string();
    for domain in ["-2,2,-2,3", "plane"] {
        let found = meshed(typed, domain, &auto());
        assert_eq!(found.counts().parts, 7);
        assert!(content(&found) == content(&meshed(&expanded, domain, &auto())));
    }
}

#[test]
fn threads_change_nothing_in_locating() {
    // The second takes many rounds of the numeric search.
    let nodes = "(x^7-3x^5y+2y^6-x^3+y^2x-y+1/7)^2-(y^7+2x^4y^2-5y^4+x^2-xy+x-1/3)^2(x+3)";
    for (f, algorithm) in [(&*lines(30), Algorithm::Auto), (nodes, Algorithm::Cxy)] {
        let with = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| meshed(f, "-3,33,-3,999", &settings(algorithm, Boundary::Exact)))
        };
        let one = with(1);
        assert!(one.singular_points().len() > 0);
        assert!(content(&one) == content(&with(2)) && content(&one) == content(&with(5)));
    }
}

#[test]
fn epsilon_holds_for_parts() {
    let mut settings = auto();
    settings.epsilon = Some("1/50".parse().unwrap());
    let found = meshed("(x^2+y^2-1)(x^2+y^2-4)(y-x/2)", "-3,3,-3,5", &settings);
    let points: Vec<[f64; 2]> = found
        .vertices()
        .map(|vertex| vertex.map(|c| c.to_f64().value()))
        .collect();
    for [x, y] in found
        .edges()
        .map(|[a, b]| [0, 1].map(|k| (points[a][k] + points[b][k]) / 2.0))
    {
        let distances = [
            x.hypot(y) - 1.0,
            x.hypot(y) - 2.0,
            (2.0 * y - x) / 5f64.sqrt(),
        ];
        assert!(distances.iter().any(|distance| distance.abs() <= 0.02));
    }
    for (radius, angle) in [1.0, 2.0]
        .into_iter()
        .flat_map(|radius| (0..63).map(move |k| (radius, f64::from(k) / 10.0)))
    {
        assert!(
            points
                .iter()
                .any(|[x, y]| (x - radius * angle.cos()).hypot(y - radius * angle.sin()) <= 0.02)
        );
    }
}

#[test]
fn epsilon_costs_no_more_in_a_long_box() {
    // The curve is about 7 long, and a rectangle on it is over ε/8 wide or high.
    let mut settings = auto();
    settings.epsilon = Some(Rational::ONE / Rational::from(100));
    settings.budget.max_boxes = 4 * 7 * 800;
    for f in ["x^6+y^2-1", "x^2+y^6-1", "x^4+y^4-1"] {
        for domain in ["plane", "-2,2,-1000,1000", "-1000,1000,-2,2"] {
            assert_eq!(meshed(f, domain, &settings).topology().ovals, 1);
        }
    }
}

#[test]
fn the_second_chart_keeps_no_distance_and_has_no_collar() {
    // Two lines, each 4 long in their own box.
    let mut fine = auto();
    fine.epsilon = Some(Rational::ONE / Rational::from(100));
    fine.budget.max_boxes = 4 * 8 * 800;
    assert_eq!(
        meshed("x^2-1", "projective", &fine)
            .topology()
            .projective_regions,
        Some(2)
    );
    // An oval, and an isolated point at infinity.
    for boundary in [Boundary::Collar, Boundary::None] {
        let found = meshed(
            "x^6+y^2-1",
            "projective",
            &settings(Algorithm::Pv, boundary),
        )
        .topology();
        assert_eq!((found.ovals, found.projective_components), (1, Some(2)));
    }
}

#[test]
fn a_long_coefficient_beside_a_high_power_needs_no_long_resultant() {
    // The resultant that eliminates the high power would need more than the 256 MiB that exact numbers may have.
    let mut settings = auto();
    settings.budget.timeout = None;
    for f in [
        "(x^50-1/10^4000)^2+(y^2-3)^2",
        "(y^50-1/10^4000)^2+(x^2-3)^2",
    ] {
        for domain in ["-2,2,-2,2", "plane"] {
            assert_eq!(meshed(f, domain, &settings).topology().branches, [0; 4]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Small coefficients make tangencies and common points frequent. `hybrid` meshes the product.
    #[test]
    fn parts_agree_with_their_product(parts in prop::collection::vec(prop::array::uniform7(-1..2i32), 2..5)) {
        let part = |[a, b, c, d, e, f, g]: [i32; 7]| format!("(({a})x^2+({b})xy+({c})y^2+({d})x+({e})y+({f})+({g})x^3)");
        let f: String = parts.into_iter().map(part).collect();
        prop_assume!(f.parse::<Polynomial>().is_ok());
        for domain in ["-2,2,-2,2", "projective"] {
            let [own, theirs] = [Algorithm::Auto, Algorithm::Hybrid].map(|algorithm| meshed(&f, domain, &settings(algorithm, Boundary::Exact)));
            let [mut own, mut theirs] = [own.topology(), theirs.topology()];
            // Two boxes for the whole curve may have their corners between different ends.
            if domain == "projective" {
                (own.isotopy, theirs.isotopy) = (None, None);
            }
            prop_assert_eq!(own, theirs);
        }
    }
}

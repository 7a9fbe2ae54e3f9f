use curvebench::{Algorithm, Boundary, Domain, FailureKind, Topology, mesh_in};
use proptest::prelude::*;

use crate::{assert_all, results, seeded, settings};

#[track_caller]
fn whole(f: &str, domain: Domain) -> Topology {
    let auto = settings(Algorithm::Auto, Boundary::Exact);
    mesh_in(&f.parse().unwrap(), &domain, &auto)
        .unwrap()
        .topology()
}

#[test]
fn whole_curves_match_cgal_in_the_plane_and_the_projective_plane() {
    let found = results(&["whole"], |options| {
        options.algorithms = vec![Algorithm::Auto]
    });
    assert_all(&found, "certified", &["true"]);
    assert_all(&found, "domain", &["projective"]);
}

#[test]
fn dense_smooth_curves_need_no_resultant() {
    let found = results(&["whole"], |options| {
        (options.algorithms, options.verify) = (vec![Algorithm::Pv, Algorithm::Auto], true);
        options.filter = Some("^(kostlan|uniform)-10$".into());
    });
    assert_all(&found, "singular_method", &["numeric"]);
    assert_all(&found, "verified", &["true"]);
}

#[test]
fn a_far_feature_costs_no_box_for_each_bit() {
    let f = "((x-10^100)^2+(y+10^50)^2-1)(x^2+y^2-10^-100)"
        .parse()
        .unwrap();
    let found = mesh_in(
        &f,
        &Domain::Plane,
        &settings(Algorithm::Auto, Boundary::Exact),
    )
    .unwrap();
    assert_eq!(found.topology().scheme.as_deref(), Some("<2>"));
    assert!(found.counts().boxes < 100);
}

#[test]
fn the_scheme_is_the_planes_unless_the_projective_one_is_asked_for() {
    // This has an isolated singular point at infinity.
    let compact = "x^2+y^4-1";
    assert_eq!(whole(compact, Domain::Plane).scheme.as_deref(), Some("<1>"));
    let Topology {
        scheme,
        projective_components,
        ..
    } = whole(compact, Domain::Projective);
    assert_eq!((scheme, projective_components), (None, Some(2)));
    assert_eq!(whole("xy-1", Domain::Plane).scheme, None);
}

#[test]
fn an_unbounded_curve_needs_the_exact_rule() {
    let collar = settings(Algorithm::Pv, Boundary::Collar);
    let attempt = |f: &str| mesh_in(&f.parse().unwrap(), &Domain::Plane, &collar);
    assert!(attempt("x^2+y^2-100").unwrap().is_certified());
    assert_eq!(attempt("xy-1").unwrap_err().kind, FailureKind::Unsupported);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn projective_maps_keep_the_scheme(entries in prop::array::uniform9(-3..4i32), which in 0..4usize) {
        let [a, b, c, d, e, f, g, h, i] = entries;
        prop_assume!(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) != 0);
        let (form, scheme) = [
            ("V^2*W-U^3+U*W^2", "<J + 1>"),
            ("144(U^4+V^4)-225(U^2+V^2)W^2+350U^2*V^2+81W^4", "<4>"),
            ("(U^2+V^2-W^2)(U^2+2V^2-9W^2)", "<1<1>>"),
            ("(U^2+V^2-W^2)(U^2+V^2-4W^2)(U-3W)", "<J + 1<1>>"),
        ][which];
        let linear = |k: usize| format!("(({})x+({})y+({}))", entries[k], entries[k + 1], entries[k + 2]);
        let image = form.replace('U', &linear(0)).replace('V', &linear(3)).replace('W', &linear(6));
        // The last has a line, which may go to infinity.
        prop_assume!(which < 3 || [a - 3 * g, b - 3 * h] != [0, 0]);
        let found = whole(&image, Domain::Projective).scheme;
        prop_assert_eq!(found.as_deref(), Some(scheme));
    }
}

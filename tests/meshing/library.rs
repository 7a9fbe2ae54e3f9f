use curvebench::harness::{self, Corpus, ErrorKind, Options, Results, Tolerances, Value};
use curvebench::{
    Algorithm, Boundary, BoundsOptions, Budget, Domain, Enclosure, Expression, FailureKind,
    Formula, Interrupt, Mesh, Names, Polynomial, PolynomialError, Rational, Rectangle, Settings,
    Sketch, Verification, judge, mesh_formula, mesh_in,
};

const ALGORITHMS: [Algorithm; 4] = [
    Algorithm::Pv,
    Algorithm::Cxy,
    Algorithm::Hybrid,
    Algorithm::Auto,
];

fn meshed(text: &str, domain: &str, algorithm: Algorithm) -> Mesh {
    let mut settings = Settings::default();
    settings.algorithm = algorithm;
    mesh_formula(&text.parse().unwrap(), &domain.parse().unwrap(), &settings).unwrap()
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

#[test]
fn a_form_with_the_line_at_infinity_has_no_projective_mesh() {
    let form: Polynomial = "z*(x^2+y^2-z^2)".parse().unwrap();
    let failure = mesh_in(&form, &Domain::Projective, &Settings::default()).unwrap_err();
    assert!(
        failure.kind == FailureKind::Unsupported && failure.message.contains("`variables`"),
        "{failure}"
    );
    assert!(mesh_in(&form, &Domain::Plane, &Settings::default()).is_ok());
    assert!(
        mesh_formula(
            &"x^2+y^2 = z^2, z = 0".parse().unwrap(),
            &Domain::Projective,
            &Settings::default()
        )
        .is_err()
    );

    let mut names = Names::default();
    names.variables = ["z", "y", "x"].map(String::from).into();
    let turned = Formula::parse_with("z*(x^2+y^2-z^2)", &names).unwrap();
    let found = mesh_formula(&turned, &Domain::Projective, &Settings::default()).unwrap();
    assert_eq!(found.topology().scheme.as_deref(), Some("<J + 1>"));
}

#[test]
fn expressions_keep_their_scale_and_the_limits_apply_to_their_curves() {
    let f: Expression = "0.5x^2 = y - 1/3".parse().unwrap();
    assert_eq!((-&f).to_string(), "-1/2*x^2+y-1/3");
    assert_eq!(f.value_at(&[number("2"), number("1/3")]), number("2"));
    assert_eq!(f.gradient(), [Expression::x(), Expression::from(-1)]);
    assert_eq!(Polynomial::try_from(&(&f - &f)), Err(PolynomialError::Zero));
    assert_eq!(
        Polynomial::try_from(&Expression::from_terms([(usize::MAX, 1, 1)])),
        Err(PolynomialError::DegreeTooHigh)
    );
}

/// On this box, xy - x²/2 is 1/2 + v/2 - u²/2 + uv/2 for u and v from -1 to 1. Its Bernstein coefficients are 0, 1/2, -1 on
/// the lower side and 0, 3/2, 1 on the upper. Its true range is from -1, at (2, 1/2), to 9/8, at (3/2, 3/2).
#[test]
fn each_enclosure_has_the_range_of_its_definition() {
    let (f, rectangle) = (
        "x*y - x^2/2".parse().unwrap(),
        "0,2,1/2,3/2".parse().unwrap(),
    );
    for (enclosure, range) in [
        (Enclosure::Taylor, ["-1", "2"]),
        (Enclosure::Even, ["-1", "3/2"]),
        (Enclosure::Cubic, ["-1", "9/8"]),
        (Enclosure::Natural, ["-2", "3"]),
        (Enclosure::Bernstein, ["-1", "3/2"]),
    ] {
        assert_eq!(
            enclosure.range(&f, &rectangle).unwrap(),
            range.map(number),
            "{enclosure:?}"
        );
        assert_eq!(
            enclosure.range(&Expression::from(-3), &rectangle).unwrap(),
            ["-3"; 2].map(number)
        );
    }
}

/// The counts are those of an independent exact implementation.
#[test]
fn each_enclosure_needs_the_known_number_of_boxes_for_the_clover() {
    let clover = "50x^10 + (249y^2-57)x^8 + (498y^4-227y^2-1)x^6 + (498y^6-341y^4-3y^2+16)x^4 \
        + (249y^8-227y^6-3y^4-102y^2-1)x^2 + 50y^10 - 57y^8 - y^6 + 16y^4 - y^2 - 1";
    for (enclosure, boxes) in [
        (Enclosure::Taylor, 1397),
        (Enclosure::Even, 1173),
        (Enclosure::Cubic, 661),
        (Enclosure::Bernstein, 453),
    ] {
        let mut settings = Settings::default();
        (settings.enclosure, settings.boundary) = (enclosure, Boundary::None);
        let found = crate::meshed(clover, "-1.2,1.2,-1.2,1.2", &settings);
        assert_eq!(found.counts().boxes, boxes);
        let mut options = BoundsOptions::default();
        options.local_bounds = true;
        assert_eq!(found.bounds(&options).least_boxes, Some(453));
    }
}

#[test]
fn points_refine_to_any_precision() {
    // Nodes, cusps and crossings of parts, all at x = ±√2, and once behind points that are not on the frontier.
    for text in [
        "y^2 = (x+3)(x^2-2)^2",
        "y^2 = (x^2-2)^3",
        "y = 1, y = x^2 - 1",
        "|y| < 2 - x^2",
    ] {
        for (algorithm, domain) in
            ALGORITHMS
                .into_iter()
                .zip(["-2,3,-5,4", "-2,3,-5,4", "plane", "-2000,3000,-5,4"])
        {
            let found = meshed(text, domain, algorithm);
            assert_eq!(found.points().len(), 2, "{text}");
            for point in found.points() {
                let [x, _] = point.approximate(300).unwrap();
                let error = Rational::from(2).pow(-300);
                let [low, high] =
                    [&x - &error, &x + &error].map(|end| &end * &end - Rational::from(2));
                assert!(low * high < Rational::ZERO, "{text}");
                assert_eq!(
                    found.vertex(point.vertex())[0] > Rational::ZERO,
                    x > Rational::ZERO
                );
            }
        }
    }
}

#[test]
fn faces_nest_as_their_circles_do() {
    for (algorithm, text) in ALGORITHMS.into_iter().flat_map(|algorithm| {
        [
            "(x^2+y^2-1)(x^2+y^2-3)(x-2.5)",
            "1 < x^2+y^2 <= 3 or x > 2.5 or (y = 0 and y = 1)",
        ]
        .map(|text| (algorithm, text))
    }) {
        let found = meshed(text, "-3,3,-3,4", algorithm);
        let layout = found.layout().unwrap();
        assert_eq!(layout.faces().len(), 4);
        for (id, face) in layout.faces() {
            let [x, y] = &face.point;
            let circles_round = [1, 3]
                .into_iter()
                .filter(|&square| x * x + y * y < Rational::from(square))
                .count();
            let ancestors = std::iter::successors(face.parent, |&parent| layout[parent].parent);
            assert_eq!(ancestors.count(), circles_round, "{text}");
            assert_eq!(
                face.arcs.len(),
                if circles_round == 2 || *x > number("5/2") {
                    1
                } else {
                    2
                }
            );
            assert!(face.arcs.iter().all(|&arc| layout[arc].faces.contains(&id)));
        }
        // An oval has its inside to its left exactly if it runs counterclockwise.
        for (id, arc) in layout
            .arcs()
            .filter(|(_, arc)| arc.vertices.first() == arc.vertices.last())
        {
            let steps = arc
                .vertices
                .windows(2)
                .map(|step| [0, 1].map(|k| found.vertex(step[k])));
            let area = steps.fold(Rational::ZERO, |sum, [a, b]| {
                sum + &a[0] * &b[1] - &a[1] * &b[0]
            });
            assert_eq!(
                layout[arc.faces[0]].parent == Some(arc.faces[1]),
                area > Rational::ZERO
            );
            assert_eq!(arc.vertices, found.paths()[id.index()]);
        }
    }
}

#[test]
fn a_mesh_verifies_bounds_writes_and_reads_itself() {
    let found = meshed("y^2 = x^2 + x^3", "-2,2,-2,2", Algorithm::Pv);
    assert_eq!(found.verify(), Verification::Agrees(Algorithm::Hybrid));
    let mut options = BoundsOptions::default();
    assert_eq!(found.bounds(&options).local_boxes, None);
    options.local_bounds = true;
    assert!(found.bounds(&options).local_boxes >= Some(found.counts().boxes));

    let mut file = Vec::new();
    found.write_json("cubic", &mut file).unwrap();
    let mut sketch = Sketch::from_json(&file).unwrap();
    assert_eq!(
        (&sketch.vertices, &sketch.rectangle),
        (&found.vertices().collect(), &Some(Rectangle::default()))
    );
    let verdict = |text: &str, sketch: &Sketch| {
        judge(
            &text.parse().unwrap(),
            &Rectangle::default(),
            sketch,
            Budget::default(),
        )
    };
    assert_eq!(
        ["y^2 = x^2 + x^3", "y^2 = x^3"].map(|text| verdict(text, &sketch).unwrap().is_ok),
        [true, false]
    );
    sketch.singular = Some(vec![usize::MAX]);
    assert_eq!(
        verdict("x", &sketch).unwrap_err().kind,
        FailureKind::Unsupported
    );
}

#[test]
fn an_interrupted_run_keeps_its_finished_rows_and_resumes() {
    let (folder, corpus) = (
        tempfile::tempdir().unwrap(),
        Corpus::bundled("boundary").unwrap(),
    );
    let (interrupt, mut options) = (Interrupt::new(), Options::default());
    options.threads = 1;
    let stop_after_two = |progress: harness::Progress| {
        if progress.done == 2 {
            interrupt.raise();
        }
    };
    let error = interrupt
        .watch(|| harness::run(&corpus, &options, folder.path(), stop_after_two))
        .unwrap_err();
    let partial = Results::read(folder.path()).unwrap();
    assert_eq!(
        (error.kind(), partial.rows().len()),
        (ErrorKind::Interrupted, 2)
    );

    options.resume = true;
    let whole = harness::run(&corpus, &options, folder.path(), |_| {}).unwrap();
    assert!(
        whole.rows().len() > 2
            && whole
                .rows()
                .all(|row| row.value("certified") == Some(Value::Flag(true)))
    );
    let comparison = harness::compare(&whole, &partial, Tolerances::default()).unwrap();
    assert!(!comparison.passed() && comparison.cases[2].regressions[0].0 == "missing");
    let mut endless = Tolerances::default();
    endless.counts = f64::INFINITY;
    assert_eq!(
        harness::compare(&whole, &whole, endless)
            .unwrap_err()
            .kind(),
        ErrorKind::Input
    );
}

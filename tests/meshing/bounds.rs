use curvebench::harness::{Corpus, Options, Results, Row, run};
use curvebench::{Algorithm, Boundary, Enclosure};
use proptest::prelude::*;

use crate::{results, seeded};

/// One polynomial on each line, in [-2, 2]².
fn results_of(text: &str, configure: impl FnOnce(&mut Options)) -> Results {
    let corpus = Corpus::from_bytes("text", text.as_bytes(), &Default::default()).unwrap();
    let mut options = Options::default();
    configure(&mut options);
    run(
        &corpus,
        &options,
        tempfile::tempdir().unwrap().path(),
        |_| {},
    )
    .unwrap()
}

#[track_caller]
fn assert_within_local_bounds(found: &Results) {
    for row in found.rows() {
        for (measured, bound) in [
            ("least_depth", "depth"),
            ("depth", "local_depth"),
            ("least_boxes", "boxes"),
            ("boxes", "local_boxes"),
        ] {
            assert!(
                number(&row, measured).unwrap() <= number(&row, bound).unwrap(),
                "{} {measured}",
                row.get("polynomial")
            );
        }
    }
}

#[track_caller]
fn assert_within_proved_bounds(row: &Row) {
    for (truth, bound) in [
        ("ev", "ev_proved_bits"),
        ("ev_aux", "ev_aux_proved_bits"),
        ("delta3", "delta3_proved_bits"),
        ("delta4", "delta4_bits"),
    ] {
        match number(row, &format!("{truth}_true_bits")) {
            Some(bits) => assert!(
                bits <= number(row, bound).unwrap(),
                "{}",
                row.get("polynomial")
            ),
            None => assert!(row.get("true_values_note").contains(&format!("{truth} "))),
        }
    }
}

fn conics() -> impl Strategy<Value = String> {
    prop::array::uniform5(-5..6i32)
        .prop_map(|[a, b, c, d, e]| format!("(3x^2+({a})xy+({b})y^2+({c})x+({d})y+({e})/3)"))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn seeded_curves_stay_within_the_local_bounds(a in conics(), b in conics(), shift in prop::sample::select(vec!["0", "1/3", "2^-12"])) {
        assert_within_local_bounds(&results_of(&format!("{a}{b}+{shift}"), |options| {
            (options.algorithms, options.local_bounds) = (vec![Algorithm::Pv, Algorithm::Cxy], true);
            options.enclosures = vec![Enclosure::Bernstein, Enclosure::Taylor, Enclosure::Even, Enclosure::Cubic];
        }));
    }

    /// The last two have close roots, and close singular points.
    #[test]
    fn seeded_true_values_obey_the_proved_bounds(a in conics(), slope in -5..6i32, k in 1..12u32) {
        let text = format!("{a}(y+({slope})x+1/3)\n2^{k}x^3+(2^{k}y-x)((2^{k}+1)y-x)\n(2^{k}x-1)(y-x^2)y");
        let found = results_of(&text, |options| options.true_values = true);
        found.rows().for_each(|row| assert_within_proved_bounds(&row));
        assert!(found.rows().skip(1).all(|row| !row.get("ev_true_bits").is_empty()));
    }
}

#[test]
fn the_work_on_the_corpora_is_close_to_both_bounds() {
    let found = results(&["classic", "boundary"], |options| {
        options.local_bounds = true
    });
    assert_within_local_bounds(&found);
    for (over, under, in_the_mean) in [
        ("boxes", "least_boxes", 1.25),
        ("local_boxes", "boxes", 10.0),
    ] {
        let ratios: Vec<f64> = found
            .rows()
            .map(|row| number(&row, over).unwrap() / number(&row, under).unwrap())
            .collect();
        assert!(
            ratios
                .iter()
                .product::<f64>()
                .powf(1.0 / ratios.len() as f64)
                < in_the_mean,
            "{over}"
        );
        assert!(ratios.iter().all(|&ratio| ratio < 100.0), "{over}");
    }
}

/// In [-2, 2]². The circle's four quadrants each hold the origin, where the gradient is 0, and so do the cells [0, 1]² and
/// their mirror images, which also hold a point of the curve. The line needs nothing. Round (1/3, 1/3) the cells that hold
/// the isolated point are split down to its block, though no value on a grid is 0.
#[test]
fn the_lower_bound_counts_the_cells_that_real_values_force() {
    let found = results_of("x^2+y^2-1\nx+2y-1\n(3x-1)^2+(3y-1)^2", |options| {
        (options.enclosures, options.local_bounds) = (vec![Enclosure::Natural], true);
    });
    let [circle, line, point] = found.rows().collect::<Vec<_>>()[..] else {
        panic!("three rows")
    };
    assert_eq!(
        [circle.get("least_boxes"), circle.get("least_depth")],
        ["37", "3"]
    );
    assert_eq!(
        [line.get("least_boxes"), line.get("least_depth")],
        ["1", "0"]
    );
    let levels = number(&point, "cone_depth").unwrap();
    assert_eq!(number(&point, "least_boxes"), Some(1.0 + 4.0 * levels));
}

/// A flat parabola dips through the lower side. C1 holds on the whole box, but on that side f has two zeros.
#[test]
fn the_rule_on_the_boundary_raises_the_lower_bound() {
    let [without, with] = [Boundary::None, Boundary::Exact].map(|boundary| {
        let found = results_of("64y + 128 - (3x-1)^2 + 1/100", |options| {
            (options.settings.boundary, options.local_bounds) = (boundary, true);
        });
        assert_within_local_bounds(&found);
        number(&found.rows().next().unwrap(), "least_boxes").unwrap()
    });
    assert!(without == 1.0 && with > without);
}

#[test]
fn a_line_has_the_condition_number_1_and_a_node_an_infinite_mean() {
    let found = results_of("3x-y+1\nxy", |options| options.local_bounds = true);
    assert_eq!(
        found
            .rows()
            .map(|row| row.get("condition_mean"))
            .collect::<Vec<_>>(),
        ["1", ""]
    );
}

fn number(row: &Row, column: &str) -> Option<f64> {
    row.get(column).parse().ok()
}

#[test]
fn measured_work_is_within_the_adaptive_bounds() {
    let found = results(&["classic", "random"], |_| {});
    for row in found.rows().filter(|row| row.get("branches").is_empty()) {
        for (measured, bound) in [("depth", "adaptive_depth"), ("boxes", "adaptive_boxes")] {
            assert!(
                number(&row, measured).unwrap() <= number(&row, bound).unwrap(),
                "{} {measured}",
                row.get("name")
            );
        }
    }
}

#[test]
fn no_true_value_breaks_its_bound() {
    let found = results(&["classic"], |options| options.true_values = true);
    for row in found.rows() {
        assert_within_proved_bounds(&row);
        assert_eq!(row.get("bounds_broken"), "");
        assert!(
            !row.get("true_values_note").contains("not proved"),
            "{}",
            row.get("name")
        );
    }
}

#[test]
fn the_gap_is_the_bound_over_the_depth() {
    let found = results(&["classic"], |options| {
        options.filter = Some("^(nodal-cubic|circle)$".into())
    });
    let [circle, cubic] = found.rows().collect::<Vec<_>>()[..] else {
        panic!("two rows")
    };
    assert_eq!(circle.get("bound_depth"), circle.get("ev_depth"));
    // δ4 asks for 117,049 bits, and lg(6·4) rounds up to 5.
    assert_eq!(cubic.get("bound_depth"), "117054");
    assert!(
        (number(&cubic, "gap").unwrap() - 117_054.0 / number(&cubic, "depth").unwrap()).abs()
            < 1e-3
    );
}

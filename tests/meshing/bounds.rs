use curvebench::harness::Row;

use crate::results;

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
        for quantity in ["ev", "ev_aux", "delta3", "delta4"] {
            match number(&row, &format!("{quantity}_true_bits")) {
                Some(bits) => {
                    assert!(
                        bits <= number(&row, &format!("{quantity}_bits")).unwrap(),
                        "{}",
                        row.get("name")
                    )
                }
                None => assert!(
                    row.get("true_values_note")
                        .contains(&format!("{quantity} ")),
                    "{}",
                    row.get("name")
                ),
            }
        }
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

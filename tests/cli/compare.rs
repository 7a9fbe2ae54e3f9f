use serde_json::Value;

use crate::{Desk, Row, awkward_corpus};

fn with_baseline() -> Desk {
    let desk = Desk::new();
    desk.expect(
        0,
        "run --filter ^(circle|cusp|trott)$ --threads 1 --out base",
    );
    desk
}

fn set(row: &mut Row, column: &str, value: &str) {
    row.insert(column.into(), value.into());
}

#[test]
fn a_run_passes_against_itself_and_other_threads() {
    let desk = Desk::new();
    desk.expect(0, "run classic field --threads 1 --out one");
    desk.expect(0, "run classic field --threads 8 --out eight");
    assert!(
        desk.expect(0, "compare one one/results.csv")
            .out
            .starts_with("PASS")
    );
    assert!(
        desk.expect(0, "compare one eight")
            .err
            .contains("threads differs")
    );
    assert_eq!(desk.stable_rows("one"), desk.stable_rows("eight"));
}

#[test]
fn each_kind_of_regression_fails_and_names_the_curve() {
    let desk = with_baseline();
    for (column, value, cause) in [
        ("boxes", "41", "boxes 37 → 41"),
        ("boxes", "", "boxes 37 → none"),
        ("ovals", "2", "the topology changed: ovals 1 → 2"),
        ("isotopy", "0", "the topology changed"),
        ("status", "budget", "status ok → budget"),
        ("certified", "false", "certified true → false"),
        ("curve_hash", "other", "are not compared"),
        ("name", "renamed", "missing"),
    ] {
        desk.edit("base", "new", |rows| set(&mut rows[0], column, value));
        let out = desk.expect(1, "compare base new").out;
        assert!(
            out.lines()
                .nth(1)
                .is_some_and(|line| line.starts_with("  circle (") && line.contains(cause)),
            "{out}"
        );
    }
}

#[test]
fn improvements_new_curves_and_tolerated_growth_pass() {
    let desk = with_baseline();
    desk.edit("base", "old", |rows| {
        set(&mut rows[0], "boxes", "41");
        rows.pop();
    });
    let out = desk.expect(0, "compare old base").out;
    assert!(
        out.contains("Improvements:\n  circle") && out.contains("New curves:\n  cusp"),
        "{out}"
    );
    desk.edit("base", "new", |rows| set(&mut rows[0], "boxes", "41"));
    desk.expect(1, "compare base new --tolerance 10");
    desk.expect(0, "compare base new --tolerance 11");
}

#[test]
fn time_is_judged_only_on_request_and_only_on_samples() {
    let desk = with_baseline();
    desk.refuses("compare base base --time-threshold 10", "--repeat 5");
    for (folder, samples) in [
        ("fast", "1 1.01 1.02 1.03 1.04"),
        ("slow", "2 2.01 2.02 2.03 2.04"),
        ("noisy", "1 1.01 9 1.03 1.04"),
    ] {
        desk.edit("base", folder, |rows| {
            rows.iter_mut()
                .for_each(|row| set(row, "seconds_samples", samples))
        });
    }
    assert!(desk.expect(0, "compare fast slow").out.contains("advisory"));
    desk.expect(1, "compare fast slow --time-threshold 10");
    desk.expect(0, "compare fast noisy --time-threshold 10");
}

#[test]
fn one_slow_curve_is_caught_and_a_slow_machine_is_not() {
    let desk = with_baseline();
    let timed = |folder: &str, factors: [f64; 3], yardstick: &str| {
        desk.edit("base", folder, |rows| {
            for (row, factor) in rows.iter_mut().zip(factors) {
                set(
                    row,
                    "seconds_samples",
                    &[1.0, 1.01, 1.02, 1.03, 1.04]
                        .map(|t| (t * factor).to_string())
                        .join(" "),
                );
                set(row, "yardstick_samples", yardstick);
            }
        });
    };
    timed("old", [1.0; 3], "1");
    for (factors, yardstick, code, text) in [
        ([2.0; 3], "2", 0, "PASS"),
        ([1.2, 1.0, 0.95], "1", 0, "PASS"),
        ([1.5; 3], "1", 1, "all curves (pv"),
        ([2.0, 1.0, 1.0], "1", 1, "circle (pv"),
    ] {
        timed("new", factors, yardstick);
        assert!(
            desk.expect(code, "compare old new --time-threshold 10")
                .out
                .contains(text)
        );
    }
}

#[test]
fn a_new_row_fails_if_it_is_faulty() {
    let desk = with_baseline();
    desk.edit("base", "old", |rows| drop(rows.pop()));
    for (status, code) in [
        ("wrong", 1),
        ("invalid", 1),
        ("error", 1),
        ("budget", 0),
        ("mismatch", 0),
    ] {
        desk.edit("base", "new", |rows| set(&mut rows[2], "status", status));
        desk.expect(code, "compare old new");
    }
}

#[test]
fn curves_without_names_are_found_again_after_an_insertion() {
    let desk = Desk::new();
    for (folder, text) in [
        ("old", "x^2+y^2-1\nx+\nxy\nxy\n"),
        ("new", "y-x^3\nx^2+y^2-1\nx+\nxy\nxy\n"),
        ("cut", "xy\nx+\nx^2+y^2-1\n"),
    ] {
        desk.write("c.txt", text);
        desk.expect(2, &format!("run c.txt --out {folder}"));
    }
    assert!(
        desk.expect(0, "compare old new")
            .out
            .contains("New curves:\n  curve-1")
    );
    assert!(
        desk.expect(1, "compare old cut")
            .out
            .contains("FAIL: 1 of 4")
    );
}

#[test]
fn a_misspelt_expectation_gives_a_warning() {
    let desk = Desk::new();
    desk.write("c.csv", "polynomial,componets,Oval,comment\nx,7,7,7\n");
    let err = desk.expect(0, "run c.csv").err;
    assert!(
        err.contains("did you mean `components`")
            && err.contains("`ovals`")
            && !err.contains("`comment`"),
        "{err}"
    );
}

#[test]
fn other_options_and_corpora_give_warnings() {
    let desk = with_baseline();
    desk.expect(
        0,
        "run classic boundary --filter ^(circle|cusp|trott)$ --max-depth 99 --threads 1 --out new",
    );
    desk.write(
        "new/run.json",
        &desk
            .read("new/run.json")
            .replace("\"processor\": \"", "\"processor\": \"Other "),
    );
    let err = desk.expect(0, "compare base new").err;
    assert!(
        [
            "option max_depth differs (1000 against 99)",
            "corpus differs",
            "machine differs"
        ]
        .iter()
        .all(|warning| err.contains(warning)),
        "{err}"
    );
}

#[test]
fn formats_for_ci_are_well_formed_and_keep_names_as_text() {
    let desk = Desk::new();
    desk.write("c.csv", &awkward_corpus());
    desk.expect(0, "run c.csv --repeat 2 --out base");
    desk.edit("base", "new", |rows| {
        [2, 5]
            .into_iter()
            .for_each(|row| set(&mut rows[row], "depth", "99"))
    });
    let print = |format: &str| {
        desk.expect(1, &format!("compare base new --format {format}"))
            .out
    };

    assert!(print("text").contains("  =SUM(A1) (pv"));
    assert!(print("markdown").contains("| &lt;script&gt;alert(1)"));
    let junit = print("junit");
    assert!(
        junit.contains("tests=\"8\" failures=\"2\"")
            && junit.contains("a_b &amp; 100%")
            && junit.matches(" time=\"").count() == 10
            && junit.contains("type=\"count\"")
            && !junit.contains("<script"),
        "{junit}"
    );

    let list: Vec<Value> = serde_json::from_str(&print("github-benchmark")).unwrap();
    assert!(
        list.len() == 24
            && list.iter().all(|entry| entry["name"].is_string()
                && entry["unit"].is_string()
                && entry["value"].is_number())
    );
    assert!(list[2]["range"].is_string() && list[2]["extra"].is_string());
    let metrics: Value = serde_json::from_str(&print("bencher")).unwrap();
    let [lower, value, upper] = ["lower_value", "value", "upper_value"].map(|key| {
        metrics["a/b (pv/bernstein/exact)"]["latency"][key]
            .as_f64()
            .unwrap()
    });
    assert!(0.0 < lower && lower <= value && value <= upper);
}

#[test]
fn a_verdict_is_not_green_by_accident() {
    let desk = with_baseline();
    let with_statuses = |folder: &str, statuses: [&str; 3]| {
        desk.edit("base", folder, |rows| {
            rows.iter_mut()
                .zip(statuses)
                .for_each(|(row, status)| set(row, "status", status))
        });
    };
    for (old, new, code, last_line) in [
        (
            ["crashed"; 3],
            ["crashed"; 3],
            1,
            "guards nothing; not ok in either run: 3 crashed",
        ),
        (["mismatch"; 3], ["mismatch"; 3], 1, "guards nothing"),
        (
            ["ok", "ok", "mismatch"],
            ["ok", "ok", "crashed"],
            1,
            "1 of 3 rows regressed",
        ),
        (
            ["ok", "ok", "mismatch"],
            ["ok", "ok", "timeout"],
            1,
            "1 of 3 rows regressed",
        ),
        (
            ["ok", "ok", "timeout"],
            ["ok", "ok", "crashed"],
            1,
            "1 of 3 rows regressed",
        ),
        (
            ["ok", "crashed", "crashed"],
            ["ok", "mismatch", "crashed"],
            0,
            "not ok in either run: 1 mismatch, 1 crashed",
        ),
    ] {
        with_statuses("old", old);
        with_statuses("new", new);
        let out = desk.expect(code, "compare old new").out;
        assert!(out.lines().last().unwrap().contains(last_line), "{out}");
        let junit = desk.expect(code, "compare old new --format junit").out;
        assert_eq!(junit.contains("<failure"), code == 1);
    }
}

#[test]
fn counts_can_be_ignored_and_topology_cannot() {
    let desk = with_baseline();
    desk.edit("base", "new", |rows| set(&mut rows[0], "boxes", "4100"));
    desk.expect(0, "compare base new --ignore-counts");
    desk.edit("base", "new", |rows| set(&mut rows[0], "ovals", "2"));
    desk.expect(1, "compare base new --ignore-counts");
}

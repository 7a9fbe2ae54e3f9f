use crate::{Desk, Row, column, parse_csv};

fn results_of(desk: &Desk, arguments: &str) -> Vec<Row> {
    desk.write(
        "c.csv",
        &desk.expect(0, &format!("generate {arguments}")).out,
    );
    desk.expect(0, "run c.csv --out o");
    desk.rows("o")
}

#[test]
fn families_have_the_singular_points_that_they_promise() {
    let desk = Desk::new();
    for (arguments, branches) in [
        ("ak --k 1..3", ["4", "2", "4"]),
        ("dfold --k 3..5", ["6", "8", "10"]),
        ("lissajous --degree 2..4", ["", "4", "4 4 4"]),
        ("chebyshev --degree 2..4", ["", "4 4", "4 4 4 4"]),
        ("perturbed --k 4,40,400", ["", "", ""]),
        ("mignotte --k 2..4", ["", "", ""]),
    ] {
        assert_eq!(
            column(&results_of(&desk, arguments), "branches"),
            branches,
            "{arguments}"
        );
    }
}

#[test]
fn random_families_have_the_sizes_asked_for() {
    let desk = Desk::new();
    for (arguments, degrees) in [
        ("uniform --degree 3..7:2", ["3", "5", "7"]),
        ("kostlan --degree 4 --bits 8,70,200", ["4"; 3]),
        ("sparse --degree 9 --count 3", ["9"; 3]),
        ("lines --k 2..4", ["2", "3", "4"]),
        ("circles --k 1..3", ["2", "4", "6"]),
    ] {
        assert_eq!(
            column(&results_of(&desk, arguments), "degree"),
            degrees,
            "{arguments}"
        );
    }
    let rows = results_of(&desk, "uniform --degree 6 --bits 8,70");
    assert_eq!(
        [column(&rows, "bits"), column(&rows, "parameter")],
        [["8", "70"]; 2]
    );
}

#[test]
fn a_curve_depends_on_its_seed_and_not_on_the_sweep() {
    let curves = |arguments: &str| {
        parse_csv(
            &Desk::new()
                .expect(0, &format!("generate kostlan {arguments}"))
                .out,
        )
    };
    assert_eq!(
        curves("--degree 3..5 --seed 1")[1]["polynomial"],
        curves("--degree 4 --count 2 --seed 1")[0]["polynomial"]
    );
    assert_ne!(
        curves("--degree 4 --seed 2")[0]["polynomial"],
        curves("--degree 4 --seed 1")[0]["polynomial"]
    );
}

#[test]
fn harnacks_curves_have_the_most_components_and_their_schemes() {
    let rows = results_of(&Desk::new(), "harnack --degree 1..8");
    assert_eq!(
        column(&rows, "projective_components"),
        ["1", "1", "2", "4", "7", "11", "16", "22"]
    );
    assert_eq!(
        column(&rows, "scheme")[5..],
        ["<9 + 1<1>>", "<J + 15>", "<18 + 1<3>>"]
    );
}

#[test]
fn the_tight_families_reach_their_known_values() {
    let desk = Desk::new();
    let row_of = |family: &str| {
        desk.write("c.csv", &desk.expect(0, &format!("generate {family}")).out);
        desk.expect(
            0,
            "run c.csv --true-values --max-memory 30MB --max-depth 200 --out o",
        );
        desk.rows("o").remove(0)
    };
    let number = |row: &Row, column: &str| row[column].parse::<f64>().unwrap();

    let row = row_of("tight-ev");
    assert_eq!(
        [&row["bits"], &row["ev_bits"], &row["bounds_broken"]],
        ["1204", "59801", "ev"]
    );
    assert!(
        (number(&row, "ev_true_bits") - 60_436.14).abs() < 0.01
            && number(&row, "ev_proved_bits") > 60_437.0
    );

    // Two points are about 2a^(-k²) apart.
    let row = row_of("tight-delta3 --k 3 --bits 20");
    assert!(
        (number(&row, "delta3_true_bits") - 179.0).abs() < 0.01
            && number(&row, "delta3_proved_bits") > 179.0
    );
}

#[test]
fn options_that_do_not_apply_are_refused() {
    let desk = Desk::new();
    desk.refuses("generate ak --degree 3", "takes --k");
    desk.refuses("generate uniform --degree 500", "from 2 to 200");
    desk.refuses("generate uniform --degree 9..3", "rising range");
}

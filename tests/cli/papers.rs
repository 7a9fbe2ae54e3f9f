use crate::{Desk, awkward_corpus, column, parse_csv};

#[test]
fn the_default_table_is_bounds_against_depth() {
    let desk = Desk::new();
    desk.expect(0, "run --filter ^nodal-cubic$ --out o");
    let text = desk.expect(0, "table o").out;
    assert!(
        text.starts_with("name         degree  bits  ev_proved_bits  proved_depth  depth"),
        "{text}"
    );
    // For the nodal cubic H is 4⁴·(6·3)⁶, so the term for curves of critical points decides.
    assert!(
        desk.expect(0, "table o --format markdown")
            .out
            .contains("| nodal-cubic | 3 | 1 | 135 | 117,054 |")
    );
    let csv = desk.expect(0, "table o --format csv").out;
    assert!(
        csv.starts_with("name,degree,bits,ev_bits,delta4_bits,bound_depth,depth,gap,boxes,"),
        "{csv}"
    );
    desk.refuses("table o --columns nothing", "no column `nothing`");
    desk.refuses("table o/run.json", "not results");
}

#[test]
fn algorithms_stand_side_by_side_with_a_dash_for_a_budget() {
    let desk = Desk::new();
    desk.expect(
        0,
        "run classic hard --filter ^(circle|close-circles)$ --algorithm pv,hybrid --max-boxes 5000 --out o",
    );
    let text = desk
        .expect(0, "table o --columns degree,ovals --group-by family")
        .out;
    assert!(
        text.contains("[hard]\nclose-circles       4  – (a)       2\n(a) budget"),
        "{text}"
    );
    let rows = parse_csv(&desk.expect(0, "table o --columns ovals --format csv").out);
    assert_eq!(
        [
            column(&rows, "ovals (pv)"),
            column(&rows, "ovals (hybrid)"),
            column(&rows, "note")
        ],
        [["1", ""], ["1", "2"], ["", "budget (pv)"]]
    );
}

#[test]
fn aggregates_are_medians() {
    let desk = Desk::new();
    desk.write(
        "c.csv",
        "polynomial,family\nx^2-y,a\nx^3-y,a\nx^9-y,a\nx^4-y,b\n",
    );
    desk.expect(0, "run c.csv --out o");
    assert_eq!(
        desk.expect(0, "table o --aggregate --columns degree --format csv")
            .out,
        "family,curves,degree,note\na,3,3,\nb,1,4,\n"
    );
}

#[test]
fn users_text_stays_text_in_latex_csv_and_html() {
    let desk = Desk::new();
    desk.write("c.csv", &awkward_corpus());
    desk.expect(0, "run c.csv --out o");
    let latex = desk
        .expect(0, "table o --format latex --group-by family")
        .out;
    assert!(
        latex.contains("\\toprule") && latex.contains("\na\\_b \\& 100\\% \\#1 & 2 &"),
        "{latex}"
    );
    assert!(
        desk.expect(0, "table o --format csv")
            .out
            .contains("\n'=SUM(A1),")
    );

    desk.edit("o", "swept", |rows| {
        rows.iter_mut()
            .for_each(|row| drop(row.insert("family".into(), "<script>alert(1)".into())))
    });
    desk.write(
        "swept/results.csv",
        &desk
            .read("swept/results.csv")
            .replacen(",degree,", ",parameter,", 1),
    );
    for results in ["o", "swept"] {
        desk.expect(0, &format!("report {results} --out r"));
        let page = desk.read("r/index.html");
        assert!(
            page.contains("&lt;script&gt;alert(1)")
                && !page.contains("<script>alert")
                && !page.contains(" src=")
        );
    }
}

#[test]
fn the_report_has_every_plot_with_its_data() {
    let desk = Desk::new();
    desk.write(
        "c.csv",
        &desk.expect(0, "generate lissajous --degree 3..6").out,
    );
    desk.expect(0, "run c.csv --algorithm pv,cxy --true-values --out o");
    desk.expect(0, "report o --out r");
    let page = desk.read("r/index.html");
    assert!(page.contains("95% interval") && page.matches("class=\"kept\"").count() == 4);
    for (plot, header) in [
        ("bounds", "x bound true depth"),
        ("growth-1", "x pv pv-fit cxy cxy-fit"),
        ("levels", "x pv cxy"),
        ("cactus", "x pv cxy"),
    ] {
        assert!(page.contains(&desk.read(&format!("r/{plot}.svg"))));
        assert_eq!(
            desk.read(&format!("r/{plot}.dat")).lines().next(),
            Some(header)
        );
    }
}

use crate::Desk;

fn run_generated(desk: &Desk, family: &str) {
    desk.write("c.csv", &desk.expect(0, &format!("generate {family}")).out);
    desk.expect(0, "run c.csv --out o");
}

#[test]
fn boxes_near_a_node_are_affine_in_the_bits_of_the_distance() {
    let desk = Desk::new();
    run_generated(&desk, "perturbed --base y^2-x^2-x^3 --k 6..60:6");
    let line = desk.expect(0, "plot o --x family_k --y boxes --fit").out;
    assert!(line.starts_with("boxes: affine, 45 + 8 k;"), "{line}");
}

#[test]
fn boxes_of_kostlan_curves_are_a_power_of_the_degree() {
    let desk = Desk::new();
    // Up to degree 24, the scatter does not yet rule out a straight line.
    run_generated(&desk, "kostlan --degree 4..32:4 --count 8");
    let line = desk.expect(0, "plot o --x degree --y boxes --fit").out;
    assert!(line.starts_with("boxes: power,"), "{line}");
}

/// Squares and powers of two, for k from 1 to 6. One more run of the squares at k = 6 was cut short.
fn two_families() -> Desk {
    let desk = Desk::new();
    let rows = (1..=6).map(|k| {
        format!(
            "a{k},pv,ok,{},<a>&%,{k}\nb{k},pv,ok,{},twos,{k}\n",
            k * k,
            1 << k
        )
    });
    let header = "name,algorithm,status,boxes,family,k\ncut,pv,budget,50,<a>&%,6\n";
    desk.write(
        "r.csv",
        &rows.fold(header.to_owned(), |text, row| text + &row),
    );
    desk
}

#[test]
fn families_are_fitted_apart_and_unfinished_runs_are_left_out_aloud() {
    let desk = two_families();
    let out = desk
        .expect(0, "plot r.csv --x k --y boxes --fit --out p.dat")
        .out;
    let lines: Vec<&str> = out.lines().collect();
    assert!(
        lines[0].starts_with("<a>&%: power,") && lines[0].contains("exponent 2"),
        "{out}"
    );
    assert!(
        lines[0].ends_with("leaves out k = 6, where 1 run did not finish"),
        "{out}"
    );
    assert!(
        lines[1].starts_with("twos: exponential,") && lines[1].contains("base 2"),
        "{out}"
    );

    let data = desk.read("p.dat");
    let [names, last] =
        [data.lines().next(), data.lines().last()].map(|line| line.unwrap().split(' '));
    let cells: std::collections::HashMap<_, _> = names.zip(last).collect();
    let found = [
        "x",
        "a",
        "a-runs",
        "a-finished",
        "a-atleast",
        "a-fit",
        "twos",
    ]
    .map(|name| cells[name]);
    assert_eq!(found, ["6", "43", "2", "1", "43", "nan", "64"]);
}

#[test]
fn every_format_is_written_with_users_text_as_text() {
    let desk = two_families();
    let err = desk
        .expect(
            0,
            "plot r.csv --x k --y boxes --by family --out p.svg --out p.tex --out p.pdf",
        )
        .err;
    assert!(err.contains("1 run did not finish, at k = 6"), "{err}");
    let (svg, tex) = (desk.read("p.svg"), desk.read("p.tex"));
    assert!(
        svg.contains("&lt;a&gt;&amp;%") && svg.contains("a lower bound"),
        "{svg}"
    );
    assert!(
        tex.contains(r"{\textless{}a\textgreater{}\&\%}") && tex.contains("(6,64)"),
        "{tex}"
    );
    let pdf = std::fs::read(desk.path("p.pdf")).unwrap();
    assert!(pdf.starts_with(b"%PDF-1.5") && String::from_utf8_lossy(&pdf).contains("/FontFile2"));
}

#[test]
fn bad_requests_are_refused_before_anything_is_written() {
    let desk = two_families();
    desk.refuses(
        "plot r.csv --x k --y boxs --out p.svg",
        "did you mean `boxes`?",
    );
    desk.refuses(
        "plot r.csv --x family --y boxes --out p.svg",
        "no row has a number in the column `family`",
    );
    desk.refuses(
        "plot r.csv --x k --y boxes --out p.svg --out p.png",
        "must end in .svg, .pdf, .tex or .dat",
    );
    assert!(!desk.path("p.svg").exists());
}

#[test]
fn depth_is_logarithmic_in_a_parameter_that_keeps_its_name() {
    let desk = Desk::new();
    let values = "1/64,1/4096,1/262144,1/16777216,1/1073741824";
    desk.write(
        "c.csv",
        &desk
            .expect(
                0,
                &format!("generate template x^2-y^2+y^3+eps --let eps={values}"),
            )
            .out,
    );
    desk.expect(0, "run c.csv --out o");
    let line = desk
        .expect(0, "plot o --x eps --y depth --fit --out p.tex")
        .out;
    assert!(
        line.starts_with("depth: logarithmic, 3 - 0.500 lg eps;"),
        "{line}"
    );
    assert!(desk.read("p.tex").contains(r"\lg {\,\textit{eps}}$"));

    let titled = r"plot o --x eps --y depth --fit --x-label $\varepsilon$ --out p.tex";
    desk.expect(0, titled);
    assert!(
        desk.read("p.tex")
            .contains(r"\$\textbackslash{}varepsilon\$")
    );
    assert!(
        desk.expect(0, &format!("{titled} --math"))
            .out
            .contains("lg ε;")
    );
    assert!(desk.read("p.tex").contains(r"\lg {\varepsilon}$"));
    desk.refuses(
        "plot o --x eps --y depth --fit --math --y-label $x",
        "ends with `$`",
    );
}

#[test]
fn the_largest_and_the_smallest_numbers_can_be_plotted() {
    let desk = Desk::new();
    for values in [
        [
            "-1e308",
            "1e308",
            "-1.7976931348623157e308",
            "1.7976931348623157e308",
        ],
        ["-1e308"; 4],
        ["5e-324", "1e-300", "1", "1.7976931348623157e308"],
        ["0", "5e-324", "0", "-5e-324"],
    ] {
        let rows = values
            .iter()
            .zip(1..)
            .map(|(value, k)| format!("c{k},pv,ok,{k},{},{value}\n", k / 2));
        desk.write(
            "r.csv",
            &rows.fold(
                "name,algorithm,status,k,pair,v\n".to_owned(),
                |text, row| text + &row,
            ),
        );
        for axes in ["--x k --y v", "--x v --y k", "--x pair --y v"] {
            let said = desk
                .expect(
                    0,
                    &format!("plot r.csv {axes} --fit --out p.svg --out p.tex --out p.dat"),
                )
                .out;
            for text in [
                said,
                desk.read("p.svg"),
                desk.read("p.tex"),
                desk.read("p.dat"),
            ] {
                assert!(
                    !text.contains("NaN") && !text.contains("inf"),
                    "{values:?} {axes}: {text}"
                );
            }
        }
    }
}

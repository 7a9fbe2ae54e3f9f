use crate::Desk;

#[test]
fn the_summary_places_the_singular_points() {
    let out = Desk::new()
        .expect(0, "mesh -x^2+y^2-x^3 --box -2,2,-2,2 --true-values")
        .out;
    assert!(
        out.contains("ok, certified") && out.contains("(0, 0) has 4 half-branches"),
        "{out}"
    );
    // -lg(4/27)
    assert!(
        out.contains("2.7549 bits; the bound asks for 221 as printed"),
        "{out}"
    );
}

#[test]
fn json_has_exact_coordinates() {
    let desk = Desk::new();
    desk.expect(0, "mesh xy --box -1/3,1,-1,1 --out m.json");
    let mesh: serde_json::Value = serde_json::from_str(&desk.read("m.json")).unwrap();
    assert_eq!(mesh["box"], serde_json::json!(["-1/3", "1", "-1", "1"]));
    assert_eq!(mesh["singular"][0]["branches"], 4);
    assert_eq!(
        mesh["vertices"][mesh["singular"][0]["vertex"].as_u64().unwrap() as usize],
        serde_json::json!(["0", "0"])
    );
    assert_eq!(
        desk.expect(0, "mesh xy --box -1/3,1,-1,1 --out -").out,
        desk.read("m.json")
    );
}

#[test]
fn the_picture_of_a_circle_is_round() {
    let desk = Desk::new();
    desk.expect(0, "mesh x^2+y^2-1 --out c.svg");
    let svg = desk.read("c.svg");
    let path = svg
        .split("class=\"curve\" d=\"M")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let points: Vec<Vec<f64>> = path
        .split('L')
        .map(|point| point.split(' ').map(|c| c.parse().unwrap()).collect())
        .collect();
    assert!(
        points.len() > 60
            && points
                .iter()
                .all(|p| ((p[0] - 320.0).hypot(p[1] - 320.0) - 160.0).abs() < 0.25)
    );
    assert!(!svg.contains("class=\"kept\""));

    desk.expect(0, "mesh (x^2-1)y --quadtree --out t.svg");
    assert!(desk.read("t.svg").contains("class=\"kept\""));
    assert_eq!(desk.read("t.svg").matches("class=\"singular\"").count(), 2);
}

#[test]
fn hybrid_takes_over_unless_an_algorithm_is_named() {
    let (desk, arguments) = (
        Desk::new(),
        "mesh (x^2+y^2-1)(x^2+y^2-1-10^-12) --max-boxes 10000",
    );
    let out = desk.expect(0, arguments).out;
    assert!(
        out.contains("auto (hybrid)") && out.contains("2 ovals"),
        "{out}"
    );
    let output = desk.expect(0, &format!("{arguments} --enclosure taylor"));
    assert!(output.err.contains("falling back to hybrid") && output.out.contains("2 ovals"));
    let out = desk.expect(0, &format!("{arguments} --algorithm pv")).out;
    assert!(
        out.contains("budget") && out.contains("try --algorithm hybrid"),
        "{out}"
    );
}

#[test]
fn a_curve_that_needs_more_memory_than_allowed_is_out_of_budget() {
    let desk = Desk::new();
    for curve in [
        "x(xy-1) --box -450,500,-450,500 --algorithm pv",
        "(3y-x)^2-10^-30000*x^3 --algorithm pv",
    ] {
        let out = desk
            .expect(0, &format!("mesh {curve} --max-memory 100KB"))
            .out;
        assert!(
            out.contains("budget: more than") && out.contains("--max-memory"),
            "{out}"
        );
    }
    desk.refuses("mesh x --max-memory much", "such as 500MB");
}

#[test]
fn a_long_bound_is_shortened_in_the_summary() {
    let out = Desk::new()
        .expect(0, "mesh x+y-1/3 --box 1e-3000,1,0,1")
        .out;
    assert!(out.contains("[≈1e-3000, 1] × [0, 1]"), "{out}");
}

#[test]
fn a_collar_that_reaches_the_curve_is_not_called_wrong() {
    let out = Desk::new()
        .expect(
            0,
            "mesh x^2+y^2-1 --box -1.5,0.999,-1.4,1.5 --boundary collar --verify",
        )
        .out;
    assert!(out.contains("ok, certified: unverified"), "{out}");
}

#[test]
fn whole_curves_are_offered_summarised_and_drawn_at_every_scale() {
    let (desk, curve) = (Desk::new(), "mesh (x^2+y^2-1)((x-10^9)^2+y^2-1)");
    assert!(desk.expect(0, curve).err.contains("--box plane"));
    let out = desk
        .expect(0, &format!("{curve} --box plane --out p.svg"))
        .out;
    assert!(
        out.contains("2 ovals") && out.contains("3 regions") && out.contains("scheme    <2>"),
        "{out}"
    );
    let svg = desk.read("p.svg");
    assert!(svg.contains("axes are not linear") && svg.matches("class=\"oval\"").count() == 2);
    desk.expect(0, "mesh xy-1 --box projective --out d.svg");
    assert_eq!(desk.read("d.svg").matches("class=\"end\"").count(), 4);
    desk.refuses("mesh x --box -inf,1,-inf,inf", "whole plane");
}

#[test]
fn bad_input_is_refused() {
    let desk = Desk::new();
    desk.refuses("mesh 1/2x", "    1/2x\n       ^");
    desk.refuses("mesh x --out x.png", ".svg or .json");
    desk.refuses("mesh x --algorithm pv,cxy", "one algorithm");
    desk.refuses(
        "mesh xy --box 0,1,0,1 --algorithm paper",
        "singular point lies on the boundary",
    );
}

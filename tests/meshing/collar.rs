use curvebench::{Algorithm, Boundary, FailureKind, Region, Settings, mesh};

use crate::{assert_all, meshed, results, settings};

fn collar(region: Region) -> Settings {
    let mut settings = settings(Algorithm::Pv, Boundary::Collar);
    settings.region = region;
    settings
}

/// Components, ovals and loose ends.
#[track_caller]
fn shape(f: &str, rectangle: &str, region: Region) -> [usize; 3] {
    let found = meshed(f, rectangle, &collar(region));
    assert!(found.is_certified() && !found.is_grown());
    let topology = found.topology();
    [
        topology.components,
        topology.ovals,
        topology.boundary_crossings,
    ]
}

/// [-2, 2]² without [-1, 1]².
fn frame() -> Region {
    let mut region = Region::whole();
    [(1, 1), (1, 2), (2, 1), (2, 2)]
        .into_iter()
        .for_each(|(column, row)| region.remove(2, column, row).unwrap());
    region
}

/// [-2, 2]² without its north-eastern quarter.
fn ell() -> Region {
    let mut region = Region::empty();
    [(0, 0), (1, 0), (0, 1)]
        .into_iter()
        .for_each(|(column, row)| region.add(1, column, row).unwrap());
    region
}

#[test]
fn curves_inside_their_boxes_match_cgal() {
    let found = results(&["classic", "field"], |options| {
        options.settings.boundary = Boundary::Collar
    });
    assert_all(&found, "certified", &["true"]);
    let exact = results(&["classic", "field"], |_| {});
    let inside = exact
        .rows()
        .zip(found.rows())
        .filter(|(exact, _)| exact.get("boundary_crossings") == "0");
    let differing: Vec<_> = inside
        .filter(|(exact, collar)| exact.get("isotopy") != collar.get("isotopy"))
        .map(|(row, _)| row.get("name"))
        .collect();
    assert_eq!(differing, [""; 0]);
}

#[test]
fn an_inscribed_circle_needs_no_larger_box() {
    assert_eq!(shape("x^2+y^2-1", "-1,1,-1,1", Region::whole()), [1, 1, 0]);
}

#[test]
fn an_incursion_is_kept() {
    // The parabola enters through the bottom between two corners of one sign.
    let f = "y+1+(x-1/3)^2/10-1/1000";
    assert_eq!(
        meshed(f, "-1,1,-1,1", &settings(Algorithm::Pv, Boundary::None))
            .topology()
            .components,
        0
    );
    assert_eq!(shape(f, "-1,1,-1,1", Region::whole()), [1, 0, 2]);
}

#[test]
fn an_excursion_stays_in_the_collar() {
    let f = "y+1-(x-1/3)^2/10+1/1000";
    assert_eq!(
        meshed(f, "-1,1,-1,1", &Settings::default())
            .topology()
            .components,
        2
    );
    let found = meshed(f, "-1,1,-1,1", &collar(Region::whole()));
    let on_bottom = found.vertices().filter(|[_, y]| *y == (-1).into()).count();
    assert_eq!((found.topology().components, on_bottom), (1, 0));
}

#[test]
fn a_hole_hides_what_is_in_it() {
    assert_eq!(shape("x^2+y^2-2.5", "-2,2,-2,2", frame()), [1, 1, 0]);
    assert_eq!(shape("x^2+y^2-0.01", "-2,2,-2,2", frame()), [0, 0, 0]);
    // The node at the origin is in the hole, which cuts the two lines into four.
    assert_eq!(shape("(x-y/10)(y+x/10)", "-2,2,-2,2", frame()), [4, 0, 8]);
}

#[test]
fn a_concave_corner_cuts_a_circle_open() {
    assert_eq!(shape("x^2+y^2-0.9", "-2,2,-2,2", ell()), [1, 0, 2]);
}

#[test]
fn a_box_in_a_concave_corner_can_be_transient_for_both_partners() {
    // Of the corners of [0, 1]² only (1, 1) is outside this circle, so each wall gets an extra arc.
    assert_eq!(shape("x^2+y^2-1.1", "-2,2,-2,2", ell()), [3, 0, 6]);
}

#[test]
fn both_walls_of_a_concave_corner_get_cells_of_one_size() {
    // The small circle makes tiny cells on one wall, and the line keeps larger ones on the other.
    let found = meshed(
        "((x+0.01)^2+(y-0.04)^2-1/10^5)(x+y-0.0001)",
        "-2,2,-2,2",
        &collar(ell()),
    );
    assert_eq!(found.topology().ovals, 1);
    assert!(found.counts().ambiguity_boxes > 0);
}

#[test]
fn singular_points_in_a_region_are_meshed_and_those_on_its_boundary_refused() {
    assert_eq!(
        meshed("(x+1.5)^2+y^2", "-2,2,-2,2", &collar(frame()))
            .topology()
            .branches,
        [0]
    );
    for (f, region) in [
        ("(x+1)^2+(y-1/3)^2", frame()),
        ("(x-2)^2-y^2", Region::whole()),
    ] {
        let failure = mesh(&f.parse().unwrap(), &Default::default(), &collar(region)).unwrap_err();
        assert!(
            failure.kind == FailureKind::Unsupported
                && failure
                    .message
                    .contains("singular point lies on the boundary"),
            "{failure}"
        );
    }
    assert!(Region::whole().remove(2, 4, 0).is_err());
}

//! What a release wrote opens in every later one. The fixtures are never regenerated.

use crate::{Desk, parse_csv};

fn with_format_1() -> Desk {
    let desk = Desk::new();
    desk.write(
        "corpus.csv",
        include_str!("../fixtures/format-1/corpus.csv"),
    );
    desk.write(
        "old/results.csv",
        include_str!("../fixtures/format-1/results.csv"),
    );
    desk.write(
        "old/run.json",
        include_str!("../fixtures/format-1/run.json"),
    );
    desk
}

#[test]
fn format_1_opens_and_still_has_all_its_columns_and_keys() {
    let desk = with_format_1();
    desk.expect(0, "run corpus.csv --meshes --out new");
    desk.expect(0, "compare old new --tolerance 1000");
    desk.expect(0, "report old --out r");
    assert!(desk.expect(0, "table old").out.contains("=axes"));
    assert!(
        desk.rows("old")[0]
            .keys()
            .all(|column| desk.rows("new")[0].contains_key(column))
    );
    let mesh = include_str!("../fixtures/format-1/meshes/=axes.json");
    for (old, new) in [
        (desk.read("old/run.json"), desk.read("new/run.json")),
        (mesh.into(), desk.read("new/meshes/=axes.json")),
    ] {
        let [old, new] =
            [old, new].map(|text| serde_json::from_str::<serde_json::Map<_, _>>(&text).unwrap());
        assert!(old.keys().all(|key| new.contains_key(key)));
    }
}

#[test]
fn released_columns_keep_their_order_and_the_docs_list_every_column() {
    let desk = with_format_1();
    desk.expect(0, "run corpus.csv --out new");
    let [old, new] = ["old", "new"].map(|run| desk.read(&format!("{run}/results.csv")));
    assert!(old.split(',').take(73).eq(new.split(',').take(73)));
    assert!(include_str!("../../docs/results.md").contains(&desk.expect(0, "columns").out));
}

#[test]
fn a_later_format_is_refused() {
    let desk = with_format_1();
    desk.write("old/run.json", "{\"format\": 99}");
    desk.refuses("table old", "upgrade");
}

#[test]
fn seeds_give_the_curves_that_they_always_gave() {
    let released = parse_csv(include_str!("../fixtures/format-1/generated.csv"));
    assert_eq!(released.len(), 5);
    for row in released {
        let size = if ["lines", "circles"].contains(&row["family"].as_str()) {
            "--k"
        } else {
            "--degree"
        };
        let now = parse_csv(
            &Desk::new()
                .expect(0, &format!("generate {} {size} 3 --seed 1", row["family"]))
                .out,
        );
        assert_eq!(
            [&now[0]["name"], &now[0]["polynomial"]],
            [&row["name"], &row["polynomial"]]
        );
    }
}

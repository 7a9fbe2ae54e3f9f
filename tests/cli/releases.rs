//! Every command that reads results, on the files that each release wrote from `fixtures/releases/corpus.csv`.
//! Add a folder there for each release, and never change an old one.

use std::fs;
use std::path::Path;

use crate::{Desk, column, parse_csv};

const RELEASES: [&str; 2] = ["9133f4a", "b417001"];
const NAMES: [&str; 3] = ["=axes", "circle", "cusp"];

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}

/// A desk with all fixtures, on which each release's shards have been merged into `RELEASE/merged`.
fn with_releases() -> Desk {
    let desk = Desk::new();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/releases");
    copy_folder(&fixtures, &desk.path(""));
    for release in RELEASES {
        let shards = format!("{release}/shard-1 {release}/shard-2");
        let summary = desk.expect(0, &format!("merge {shards} --out {release}/merged"));
        assert!(NAMES.iter().all(|name| summary.out.contains(name)));
    }
    desk
}

/// Every run of every release.
fn runs(desk: &Desk) -> Vec<String> {
    let mut all = Vec::new();
    for release in RELEASES {
        for entry in fs::read_dir(desk.path(release)).unwrap() {
            all.push(format!(
                "{release}/{}",
                entry.unwrap().file_name().display()
            ));
        }
    }
    assert_eq!(all.len(), 10);
    all
}

#[test]
fn shards_merge_without_losing_a_cell_or_a_mesh() {
    let desk = with_releases();
    for release in RELEASES {
        let merged = desk.rows(&format!("{release}/merged"));
        assert_eq!(column(&merged, "row"), ["1", "2", "3"]);
        for shard in ["shard-1", "shard-2"] {
            for row in desk.rows(&format!("{release}/{shard}")) {
                assert!(merged.contains(&row));
                let mesh = |run: &str| desk.read(&format!("{release}/{run}/{}", row["mesh"]));
                assert_eq!(mesh("merged"), mesh(shard));
            }
        }
    }
}

#[test]
fn every_run_is_tabled_plotted_reported_and_merged() {
    let desk = with_releases();
    for run in runs(&desk) {
        let name = desk.rows(&run).pop().unwrap().remove("name").unwrap();
        for format in ["text", "markdown", "latex", "csv"] {
            let table = desk.expect(0, &format!("table {run} --format {format}"));
            assert!(table.out.contains(&name), "{run} {format}");
            desk.expect(
                0,
                &format!("table {run} --format {format} --group-by family --aggregate"),
            );
        }
        for kind in ["svg", "pdf", "tex"] {
            desk.expect(
                0,
                &format!("plot {run} --x parameter --y seconds --fit --out plot.{kind}"),
            );
        }
        desk.expect(0, &format!("report {run} --out report"));
        assert!(desk.read("report/index.html").contains(&name), "{run}");
        if !run.contains("shard") {
            desk.expect(0, &format!("merge {run} --out again"));
            assert_eq!(desk.rows("again"), desk.rows(&run));
        }
    }
    let all = runs(&desk).join(" ");
    desk.expect(0, &format!("table {all}"));
    desk.expect(0, &format!("report {all} --out report"));
}

#[test]
fn true_values_are_read() {
    let desk = with_releases();
    for release in RELEASES {
        let table = desk.expect(0, &format!("table {release}/true-values --format csv"));
        // The circle's only critical value is -1, which is 0 bits.
        let circle = parse_csv(&table.out).swap_remove(1);
        assert_eq!([&circle["name"], &circle["ev_true_bits"]], ["circle", "0"]);
    }
}

#[test]
fn every_run_is_a_baseline_for_today() {
    let desk = with_releases();
    desk.expect(0, "run corpus.csv --out merged");
    desk.expect(
        0,
        "run corpus.csv --algorithm pv,hybrid --repeat 5 --out true-values",
    );
    desk.expect(0, "run corpus.csv --box projective --out projective");
    let mut pairs = vec![("b417001", "projective")];
    pairs.extend(RELEASES.map(|release| (release, "merged")));
    pairs.extend(RELEASES.map(|release| (release, "true-values")));
    if cfg!(unix) {
        let mut command = desk.command("run corpus.csv --out outside --mesher");
        assert!(
            command
                .arg("triangle=sh triangle.sh")
                .output()
                .unwrap()
                .status
                .success()
        );
        pairs.push(("b417001", "outside"));
    }
    for (release, run) in pairs {
        let compare = |format: &str| format!("compare {release}/{run} {run} --format {format}");
        // Only the counts of pv and cxy are promised to stay as they were. Nothing else may fail.
        let junit = desk.command(&compare("junit")).output().unwrap().stdout;
        let junit = String::from_utf8(junit).unwrap();
        let failed: Vec<&str> = junit
            .split("<testcase")
            .filter(|case| case.contains("<failure"))
            .collect();
        for case in &failed {
            assert!(
                case.contains("type=\"count\"") && !case.contains("pv/"),
                "{case}"
            );
        }
        for format in ["text", "markdown", "junit", "github-benchmark", "bencher"] {
            desk.expect(i32::from(!failed.is_empty()), &compare(format));
            desk.expect(
                0,
                &format!("compare {release}/{run} {release}/{run} --format {format}"),
            );
        }
    }
    desk.expect(1, "compare 9133f4a/merged 9133f4a/shard-1");
}

#[test]
fn every_mesh_is_judged() {
    let desk = with_releases();
    for release in RELEASES {
        for (name, f) in NAMES.into_iter().zip(["x*y", "x^2+y^2-1", "y^2-x^3"]) {
            desk.expect(0, &format!("check {f} {release}/merged/meshes/{name}.json"));
        }
    }
    desk.expect(1, "check y^2-x^3 b417001/outside/meshes/cusp.json");
}

#[test]
fn a_run_of_another_release_is_not_resumed_and_stays_whole() {
    let desk = with_releases();
    for release in RELEASES {
        let run = format!("{release}/shard-1");
        let before = desk.rows(&run);
        desk.refuses(
            &format!("run corpus.csv --meshes --shard 1/2 --resume --out {run}"),
            "the build differs",
        );
        assert_eq!(desk.rows(&run), before);
    }
}

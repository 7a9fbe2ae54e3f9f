//! The report: one HTML page that needs no other file, and each of its plots on its own.

use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::picture::{Picture, finer};
use super::text::{counted, grouped, shortened};
use super::{Rows, charts, curve_key, group_by, render};
use crate::harness::files::write_atomically;
use crate::harness::{Error, Results, Row};
use crate::{Algorithm, Boundary, Budget, Enclosure, Polynomial, Settings, mesh};

/// Rows on one page of the table. All rows are in the file, and are sorted together.
const PAGE_ROWS: usize = 250;
const LEADING_COLUMNS: [&str; 6] = ["name", "family", "algorithm", "enclosure", "status", "certified"];
const NUMBER_COLUMNS: [&str; 9] =
    ["degree", "bits", "components", "boxes", "depth", "delta4_true_bits", "bound_depth", "gap", "seconds"];

/// Returns the page's path.
pub(crate) fn write(runs: &[Results], out: &Path, max_pictures: usize) -> Result<PathBuf, Error> {
    let rows = Rows::new(runs);
    let save =
        |name: String, text: &str| write_atomically(&out.join(name), |file| file.write_all(text.as_bytes()));
    let mut plots = Vec::new();
    for plot in charts::plots(&rows) {
        let svg = plot.svg();
        save(format!("{}.svg", plot.stem), &svg)?;
        save(format!("{}.dat", plot.stem), &plot.data())?;
        plots.push(json!({"svg": svg, "caption": plot.caption, "stem": plot.stem}));
    }

    let curves = group_by(rows.all.iter().map(|(_, row)| *row), curve_key);
    let drawable = curves.iter().filter_map(|(_, rows)| rows.iter().find(|row| row.is_ok()));
    let pictures: Vec<Value> =
        drawable.take(max_pictures).collect::<Vec<_>>().into_par_iter().map(figure).collect();

    // What is the same in every row goes without saying, unless it is the outcome.
    let varies = |column: &str| rows.all.iter().any(|(_, row)| row.get(column) != rows.all[0].1.get(column));
    let leading = LEADING_COLUMNS
        .into_iter()
        .filter(|column| varies(column) || ["name", "status", "certified"].contains(column));
    let columns: Vec<&str> =
        leading.chain(NUMBER_COLUMNS).chain(["branches"]).filter(|column| rows.has(column)).collect();
    let is_number = |column: &str| NUMBER_COLUMNS.contains(&column);
    // A row is its cells and then its message. Counts of a run that did not finish are only lower bounds.
    let cells = |row: &Row| -> Vec<String> {
        let is_hidden = |column: &str| !row.is_ok() && ["boxes", "depth", "seconds"].contains(&column);
        columns
            .iter()
            .chain(&["message"])
            .map(|column| if is_hidden(column) { "–" } else { row.get(column) }.to_owned())
            .collect()
    };
    let data: Vec<String> =
        rows.all.iter().map(|(_, row)| json!(cells(row)).to_string().replace('<', "\\u003c")).collect();
    let statuses = group_by(&rows.all, |(_, row)| row.get("status"));
    let source = |run: &Results| {
        let about = run.manifest.as_ref().map(|m| {
            format!(": curvebench {} on {}, {}", m.version, m.machine, counted(m.threads, "thread"))
        });
        format!("{}{}", run.path.display(), about.unwrap_or_default())
    };
    let values = json!({
        "curves": counted(curves.len(), "curve"),
        "rows": counted(rows.all.len(), "row"),
        "statuses": statuses.iter().map(|(status, rows)| format!("{} {status}", grouped(&rows.len().to_string()))).collect::<Vec<_>>().join(", "),
        "sources": runs.iter().map(source).collect::<Vec<_>>(),
        "plots": plots,
        "columns": columns.iter().map(|column| json!({"name": column, "number": is_number(column)})).collect::<Vec<_>>(),
        "first_rows": rows.all.iter().take(PAGE_ROWS).map(|(_, row)| cells(row)).collect::<Vec<_>>(),
        "page_rows": PAGE_ROWS,
        "data": data.join(",\n"),
        "more_pictures": pictures.len() == max_pictures && curves.len() > max_pictures,
        "pictures": pictures,
        "script": include_str!("templates/report.js"),
    });
    save("index.html".into(), &render(include_str!("templates/report.html"), values))?;
    Ok(out.join("index.html"))
}

fn figure(row: &Row) -> Value {
    let about = format!(
        "{}: {}, depth {}",
        row.get("algorithm"),
        counted(row.get("boxes").parse().unwrap_or(0), "box"),
        row.get("depth")
    );
    json!({"name": shortened(row.get("name"), 80), "about": about, "svg": picture(row)})
}

/// Results hold no trees, so the curve is meshed again as its row says. `None` if that takes long.
fn picture(row: &Row) -> Option<String> {
    let f: Polynomial = row.get("polynomial").parse().ok()?;
    let rectangle = ["xmin", "xmax", "ymin", "ymax"].map(|column| row.get(column)).join(",").parse().ok()?;
    let settings = Settings {
        algorithm: Algorithm::ALL.into_iter().find(|known| known.name() == row.get("algorithm"))?,
        enclosure: Enclosure::BUILT_IN.into_iter().find(|known| known.name() == row.get("enclosure"))?,
        boundary: Boundary::ALL.into_iter().find(|known| known.name() == row.get("boundary"))?,
        epsilon: crate::poly::parse_number(row.get("epsilon")).ok(),
        assume_bits: row.get("assume_bits").parse().ok(),
        budget: Budget { timeout: Some(Duration::from_secs(5)), max_depth: 20_000, ..Budget::default() },
        ..Settings::default()
    };
    let coarse = mesh(&f, &rectangle, &settings).ok()?;
    let fine = finer(&f, &coarse, &settings, 9);
    let curve = fine.as_ref().unwrap_or(&coarse);
    Some(
        Picture {
            title: row.get("name"),
            curve,
            is_fine: fine.is_some(),
            quadtree: Some((&coarse, 7)),
            stroke: 3.5,
        }
        .svg(),
    )
}

//! The report: one HTML page that needs no other file, and each of its plots on its own.

use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::picture::Picture;
use super::text::{counted, shortened};
use super::{Rows, charts, curve_key, group_by, render, summary};
use crate::harness::files::write_atomically;
use crate::harness::results::{Column, Scope};
use crate::harness::{Error, Results, Row};
use crate::{Algorithm, Boundary, Budget, Domain, Enclosure, Polynomial, Settings, mesh_in};

/// Rows on one page of the table. All rows are in the file, and are sorted together.
const PAGE_ROWS: usize = 250;
/// The table's columns, where any row has them. The corpus's `family` follows the name.
const COLUMNS: &[Column] = &[
    Column::Name,
    Column::Algorithm,
    Column::Enclosure,
    Column::Status,
    Column::Certified,
    Column::Degree,
    Column::Bits,
    Column::Components,
    Column::Regions,
    Column::Scheme,
    Column::Boxes,
    Column::Depth,
    Column::Delta4TrueBits,
    Column::ProvedDepth,
    Column::ProvedGap,
    Column::LocalBoxes,
    Column::BoundsBroken,
    Column::Seconds,
    Column::Branches,
];

/// What is the same in every row goes without saying, unless it is a figure or the outcome.
fn columns(rows: &Rows) -> Vec<&'static str> {
    let varies = |name: &str| {
        rows.all
            .iter()
            .any(|(_, row)| row.get(name) != rows.all[0].1.get(name))
    };
    let is_shown = |&column: &Column| {
        rows.has(column)
            && (varies(column.name()) || !matches!(column, Column::Algorithm | Column::Enclosure))
    };
    let mut names: Vec<&str> = COLUMNS
        .iter()
        .copied()
        .filter(is_shown)
        .map(Column::name)
        .collect();
    if varies("family") {
        names.insert(1.min(names.len()), "family");
    }
    names
}

/// A row's cells and then its message. The work of a run that did not finish is only a lower bound.
fn cells(row: &Row, columns: &[&str]) -> Vec<String> {
    let is_work =
        |name: &str| Column::named(name).is_some_and(|column| column.about().scope == Scope::Work);
    let shown = columns.iter().map(|name| {
        if is_work(name) && !row.is_ok() {
            "–"
        } else {
            row.get(name)
        }
    });
    shown
        .chain([row.cell(Column::Message)])
        .map(String::from)
        .collect()
}

/// Returns the page's path.
pub(crate) fn write(runs: &[Results], out: &Path, max_pictures: usize) -> Result<PathBuf, Error> {
    let rows = Rows::new(runs);
    let save = |name: String, text: &str| {
        write_atomically(&out.join(name), |file| file.write_all(text.as_bytes()))
    };
    let mut plots = Vec::new();
    for plot in charts::plots(&rows) {
        let svg = plot.svg();
        save(format!("{}.svg", plot.stem), &svg)?;
        save(format!("{}.dat", plot.stem), &plot.data())?;
        plots.push(json!({"svg": svg, "caption": plot.caption, "stem": plot.stem}));
    }

    let curves = group_by(rows.all.iter().map(|(_, row)| *row), curve_key);
    let drawable = curves
        .iter()
        .filter_map(|(_, rows)| rows.iter().find(|row| row.is_ok()));
    let pictures: Vec<Value> = drawable
        .take(max_pictures)
        .collect::<Vec<_>>()
        .into_par_iter()
        .map(figure)
        .collect();

    let (columns, is_number) = (columns(&rows), |name: &str| {
        Column::named(name).is_some_and(|column| column.about().kind.is_number())
    });
    let cells = |row: &Row| cells(row, &columns);
    let data: Vec<String> = rows
        .all
        .iter()
        .map(|(_, row)| json!(cells(row)).to_string().replace('<', "\\u003c"))
        .collect();

    let source = |run: &Results| {
        let about = run.manifest.as_ref().map(|m| {
            format!(
                ": curvebench {} on {}, {}",
                m.version,
                m.machine,
                counted(m.threads, "thread")
            )
        });
        format!("{}{}", run.path.display(), about.unwrap_or_default())
    };
    let values = json!({
        "curves": counted(curves.len(), "curve"),
        "rows": counted(rows.all.len(), "row"),
        "statuses": summary::statuses(rows.all.iter().map(|(_, row)| *row)),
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
    save(
        "index.html".into(),
        &render(include_str!("templates/report.html"), values),
    )?;
    Ok(out.join("index.html"))
}

fn figure(row: &Row) -> Value {
    let about = format!(
        "{}: {}, depth {}",
        row.cell(Column::Algorithm),
        counted(row.cell(Column::Boxes).parse().unwrap_or(0), "box"),
        row.cell(Column::Depth)
    );
    json!({"name": shortened(row.cell(Column::Name), 80), "about": about, "svg": picture(row)})
}

/// Results hold no trees, so the curve is meshed again as its row says. `None` if that takes long.
fn picture(row: &Row) -> Option<String> {
    let f: Polynomial = row.cell(Column::Polynomial).parse().ok()?;
    let bounds =
        [Column::Xmin, Column::Xmax, Column::Ymin, Column::Ymax].map(|column| row.cell(column));
    let domain: Domain = row
        .cell(Column::Domain)
        .parse()
        .or_else(|_| bounds.join(",").parse())
        .ok()?;
    let settings = Settings {
        algorithm: Algorithm::ALL
            .into_iter()
            .find(|known| known.name() == row.cell(Column::Algorithm))?,
        enclosure: Enclosure::BUILT_IN
            .into_iter()
            .find(|known| known.name() == row.cell(Column::Enclosure))?,
        boundary: Boundary::ALL
            .into_iter()
            .find(|known| known.name() == row.cell(Column::Boundary))?,
        epsilon: crate::poly::parse_number(row.cell(Column::Epsilon)).ok(),
        assume_bits: row.cell(Column::AssumeBits).parse().ok(),
        budget: Budget {
            timeout: Some(Duration::from_secs(5)),
            max_depth: 20_000,
            ..Budget::default()
        },
        ..Settings::default()
    };
    let (mesh, title) = (
        &mesh_in(&f, &domain, &settings).ok()?,
        row.cell(Column::Name),
    );
    Some(
        Picture {
            title,
            mesh,
            settings: &settings,
            detail: Some(9),
            quadtree: Some(7),
            stroke: 3.5,
            overlay: &[],
        }
        .svg(),
    )
}

//! The report: one HTML page that needs no other file, and each of its plots on its own.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::figure::figure;
use super::{Rows, charts, curve_key, group_by, render, summary};
use crate::harness::files::write_atomically;
use crate::harness::results::{Column, Scope, Status};
use crate::harness::{Error, Results, Row};
use crate::text::counted;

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
    // Mismatches come first, since they are what a reader has come to see.
    let mismatches = rows
        .all
        .iter()
        .map(|(_, row)| row)
        .filter(|row| row.status() == Status::Mismatch);
    let drawable: Vec<&Row> = mismatches
        .chain(
            curves
                .iter()
                .filter_map(|(_, rows)| rows.iter().find(|row| row.is_ok())),
        )
        .collect();
    let pictures: Vec<Value> = drawable[..drawable.len().min(max_pictures)]
        .par_iter()
        .map(|row| figure(row))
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
        "more_pictures": drawable.len() > max_pictures,
        "pictures": pictures,
        "script": include_str!("templates/report.js"),
    });
    save(
        "index.html".into(),
        &render(include_str!("templates/report.html"), values),
    )?;
    Ok(out.join("index.html"))
}

//! The report: one HTML page that needs no other file, and each of its plots on its own.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::figure::figure;
use super::plot::data;
use super::{FAMILY, Rows, charts, curve_key, group_by, render, summary};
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
    Column::LeastBoxes,
    Column::Boxes,
    Column::LocalBoxes,
    Column::LeastDepth,
    Column::Depth,
    Column::LocalDepth,
    Column::Delta4TrueBits,
    Column::ProvedDepth,
    Column::BoundDepth,
    Column::ProvedGap,
    Column::Distance,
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
    if varies(FAMILY) {
        names.insert(1.min(names.len()), FAMILY);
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

/// The pictures, and whether there are more curves than that. Mismatches come first, since they are what a
/// reader has come to see.
fn pictures(rows: &Rows, most: usize) -> (Vec<Value>, bool) {
    let curves = group_by(rows.all.iter().map(|(_, row)| *row), curve_key);
    let mismatches = rows
        .all
        .iter()
        .map(|(_, row)| row)
        .filter(|row| row.ending() == Status::Mismatch);
    let drawable: Vec<&Row> = mismatches
        .chain(
            curves
                .iter()
                .filter_map(|(_, rows)| rows.iter().find(|row| row.is_ok())),
        )
        .collect();
    let pictures = drawable[..drawable.len().min(most)]
        .par_iter()
        .map(|row| figure(row));
    (pictures.collect(), drawable.len() > most)
}

fn source(run: &Results) -> String {
    let about = run.manifest.as_ref().map(|manifest| {
        let threads = counted(manifest.threads, "thread");
        format!(
            ": curvebench {} on {}, {threads}",
            manifest.version, manifest.machine
        )
    });
    format!("{}{}", run.path.display(), about.unwrap_or_default())
}

fn page(runs: &[Results], rows: &Rows, plots: &[Value], max_pictures: usize) -> String {
    let (pictures, more_pictures) = pictures(rows, max_pictures);
    let (columns, is_number) = (columns(rows), |name: &str| {
        Column::named(name).is_some_and(|column| column.about().kind.is_number())
    });
    let cells = |row: &Row| cells(row, &columns);
    let data: Vec<String> = rows
        .all
        .iter()
        .map(|(_, row)| json!(cells(row)).to_string().replace('<', "\\u003c"))
        .collect();

    let values = json!({
        "curves": counted(group_by(&rows.all, |(_, row)| curve_key(row)).len(), "curve"),
        "rows": counted(rows.all.len(), "row"),
        "statuses": summary::statuses(rows.all.iter().map(|(_, row)| *row)),
        "sources": runs.iter().map(source).collect::<Vec<_>>(),
        "plots": plots,
        "columns": columns.iter().map(|column| json!({"name": column, "number": is_number(column)})).collect::<Vec<_>>(),
        "first_rows": rows.all.iter().take(PAGE_ROWS).map(|(_, row)| cells(row)).collect::<Vec<_>>(),
        "page_rows": PAGE_ROWS,
        "data": data.join(",\n"),
        "more_pictures": more_pictures,
        "pictures": pictures,
        "script": include_str!("templates/report.js"),
    });
    render(include_str!("templates/report.html"), values)
}

/// Whether a report of any release wrote this page.
fn is_a_report(page: &Path) -> bool {
    const TITLE: &str = "<title>curvebench report</title>";
    /// The title is within so many bytes of the start.
    const HEAD: u64 = 256;
    let mut head = Vec::new();
    let read = File::open(page).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    read.is_ok() && String::from_utf8_lossy(&head).contains(TITLE)
}

/// Returns the page's path. Without `force`, files are replaced only in the folder of an earlier report.
pub(crate) fn write(
    runs: &[Results],
    out: &Path,
    max_pictures: usize,
    force: bool,
) -> Result<PathBuf, Error> {
    let (rows, index) = (Rows::new(runs), out.join("index.html"));
    let (mut plots, mut files) = (Vec::new(), Vec::new());
    for chart in charts::charts(&rows) {
        let svg = chart.plot.svg();
        plots.push(json!({"svg": svg, "caption": chart.caption, "stem": chart.stem}));
        files.push((out.join(format!("{}.svg", chart.stem)), svg));
        files.push((
            out.join(format!("{}.dat", chart.stem)),
            data::by_point(chart.data),
        ));
    }
    let paths = [&index]
        .into_iter()
        .chain(files.iter().map(|(path, _)| path));
    let taken: Vec<&PathBuf> = paths.filter(|path| path.exists()).collect();
    if let Some(foreign) = taken.first().filter(|_| !force && !is_a_report(&index)) {
        return Err(Error::at(
            foreign,
            "this file is not part of a report; choose another --out, or replace it with --force",
        ));
    }
    // The page goes first, so that an interrupted report is still known for one.
    files.insert(0, (index.clone(), page(runs, &rows, &plots, max_pictures)));
    for (path, text) in files {
        write_atomically(&path, |file| file.write_all(text.as_bytes()))?;
    }
    Ok(index)
}

//! What `run`, `mesh` and `columns` print.

mod curve;

use std::io::{self, Write};

pub(crate) use curve::{of_curve, of_variables};

use super::group_by;
use super::table::{Format, Request, Table};
use crate::harness::results::Column;
use crate::harness::statistics::median;
use crate::harness::{Results, Row};
use crate::text::{counted, duration, grouped, printable, rounded};

/// Longer runs get only their totals.
const MAX_ROWS: usize = 250;

pub(crate) fn of_run(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    use Column::*;
    let methods = group_by(results.rows(), |row| row.method_name());
    if (1..=MAX_ROWS).contains(&results.rows().len()) {
        let columns: &[Column] = match methods.len() {
            1 if results
                .rows()
                .any(|row| row.projective_components().is_some()) =>
            {
                &[
                    Degree,
                    Components,
                    Regions,
                    ProjectiveComponents,
                    Scheme,
                    Boxes,
                    Seconds,
                ]
            }
            1 if results.rows().all(|row| row.enclosure().is_none()) => {
                &[Degree, Status, Components, Vertices, Distance, Seconds]
            }
            1 => &[
                Degree,
                Components,
                Boxes,
                Depth,
                ProvedDepth,
                ProvedGap,
                Seconds,
            ],
            _ => &[Boxes, Depth, Seconds],
        };
        // Shards that an earlier release wrote lack the later columns, and a distance is there only on request.
        let is_measured = results.rows().any(|row| row.distance().is_some());
        let present = columns
            .iter()
            .filter(|&&column| results.has(column) && (column != Distance || is_measured));
        let columns = present.map(|column| column.name().into()).collect();
        let request = Request {
            columns,
            ..Request::default()
        };
        let table = Table::new(std::slice::from_ref(results), &request);
        table.map_err(io::Error::other)?.write(Format::Text, out)?;
        writeln!(out)?;
    }
    methods
        .iter()
        .try_for_each(|(method, rows)| writeln!(out, "{}: {}", printable(method), totals(rows)))
}

/// Such as `68 ok, 2 budget`.
pub(super) fn statuses<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let groups = group_by(rows, |row| row.cell(Column::Status));
    let parts = groups
        .iter()
        .map(|(status, rows)| format!("{} {status}", grouped(&rows.len().to_string())));
    parts.collect::<Vec<_>>().join(", ")
}

fn totals(rows: &[Row]) -> String {
    let count = |is_counted: fn(&Row) -> bool| {
        grouped(
            &rows
                .iter()
                .filter(|row| is_counted(row))
                .count()
                .to_string(),
        )
    };
    let numbers = |column: Column| {
        rows.iter()
            .filter_map(|row| row.number(column))
            .collect::<Vec<f64>>()
    };
    let (curves, statuses) = (counted(rows.len(), "curve"), statuses(rows.iter().copied()));
    let mut line = format!(
        "{curves} ({statuses}), {} certified",
        count(|row| row.certified() == Some(true))
    );
    if rows.iter().any(|row| row.verified().is_some()) {
        line += &format!(
            ", {} verified, {} unverified",
            count(|row| row.verified() == Some(true)),
            count(|row| row.verified() == Some(false))
        );
    }
    let [boxes, seconds] =
        [Column::Boxes, Column::Seconds].map(|column| numbers(column).iter().sum());
    // An outside mesher need not count boxes.
    if !numbers(Column::Boxes).is_empty() {
        line += &format!(", {} boxes", rounded(boxes));
    }
    line += &format!(" in {}", duration(seconds));
    let gaps = numbers(Column::ProvedGap);
    if !gaps.is_empty() {
        line += &format!("; median gap {}", rounded(median(gaps)));
    }
    for row in rows.iter().filter(|row| row.bounds_broken().is_some()) {
        let (name, broken) = (
            printable(row.cell(Column::Name)),
            row.cell(Column::BoundsBroken),
        );
        line += &format!("\n{name} breaks the printed bound on {broken}");
    }
    line
}

/// As Markdown.
pub(crate) fn of_columns(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "| Column | Type | Unit | Meaning |\n| :-- | :-- | :-- | :-- |"
    )?;
    Column::ALL
        .iter()
        .map(|column| column.about())
        .try_for_each(|about| {
            writeln!(
                out,
                "| `{}` | {} | {} | {} |",
                about.name,
                about.kind.name(),
                about.unit,
                about.meaning
            )
        })
}

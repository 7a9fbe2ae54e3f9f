//! What `run` and `mesh` print when they are done.

use std::io::{self, Write};

use super::group_by;
use super::table::{Format, Request, Table};
use super::text::{brief_number, counted, duration, grouped, printable, rounded, shortened};
use crate::harness::Results;
use crate::harness::record::Record;
use crate::harness::statistics::median;

/// Longer runs get only their totals.
const MAX_ROWS: usize = 250;

pub(crate) fn of_run(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let methods = group_by(results.rows(), |row| row.method());
    if (1..=MAX_ROWS).contains(&results.rows().len()) {
        let columns: &[&str] = match methods.len() {
            1 => &["degree", "components", "boxes", "depth", "bound_depth", "gap", "seconds"],
            _ => &["boxes", "depth", "seconds"],
        };
        let request =
            Request { columns: columns.iter().map(ToString::to_string).collect(), ..Request::default() };
        Table::new(std::slice::from_ref(results), &request)
            .map_err(io::Error::other)?
            .write(Format::Text, out)?;
        writeln!(out)?;
    }
    for (method, rows) in methods {
        let statuses: Vec<String> = group_by(&rows, |row| row.get("status"))
            .iter()
            .map(|(status, rows)| format!("{} {status}", grouped(&rows.len().to_string())))
            .collect();
        let count = |column: &str, value: &str| {
            grouped(&rows.iter().filter(|row| row.get(column) == value).count().to_string())
        };
        let numbers = |column: &str| rows.iter().filter_map(|row| row.number(column)).collect::<Vec<f64>>();
        write!(
            out,
            "{}: {} ({}), {} certified",
            printable(&method.join("/")),
            counted(rows.len(), "curve"),
            statuses.join(", "),
            count("certified", "true")
        )?;
        if rows.iter().any(|row| !row.get("verified").is_empty()) {
            write!(
                out,
                ", {} verified, {} unverified",
                count("verified", "true"),
                count("verified", "false")
            )?;
        }
        write!(
            out,
            ", {} boxes in {}",
            rounded(numbers("boxes").iter().sum()),
            duration(numbers("seconds").iter().sum())
        )?;
        match numbers("gap") {
            gaps if gaps.is_empty() => writeln!(out)?,
            gaps => writeln!(out, "; median gap {}", rounded(median(gaps)))?,
        }
    }
    Ok(())
}

/// `points` are the singular points, with their numbers of half-branches.
pub(crate) fn of_curve(record: &Record, points: &[([f64; 2], usize)], out: &mut dyn Write) -> io::Result<()> {
    let get = |column| record.get(column);
    let bound = |column| brief_number(get(column));
    let count = |column, noun| counted(get(column).parse().unwrap_or(0), noun);
    let mut line = |title: &str, text: String| writeln!(out, "{title:<10}{text}");
    let flags = [("certified", ", certified"), ("verified", ", verified")]
        .map(|(column, word)| if get(column) == "true" { word } else { "" });
    line("curve", format!("{} = 0", shortened(get("polynomial"), 100)))?;
    line(
        "box",
        format!(
            "[{}, {}] × [{}, {}]{}",
            bound("xmin"),
            bound("xmax"),
            bound("ymin"),
            bound("ymax"),
            if get("grown") == "true" { ", grown because the curve met the boundary badly" } else { "" }
        ),
    )?;
    line(
        "method",
        format!(
            "{}{}, {} enclosure, {} boundary",
            get("algorithm"),
            if get("finished_by").is_empty() { String::new() } else { format!(" ({})", get("finished_by")) },
            get("enclosure"),
            get("boundary")
        ),
    )?;
    line(
        "status",
        format!(
            "{}{}{}{}",
            get("status"),
            flags.concat(),
            if get("message").is_empty() { "" } else { ": " },
            get("message")
        ),
    )?;
    if !get("components").is_empty() {
        let parts = [
            count("components", "component"),
            count("ovals", "oval"),
            count("boundary_crossings", "boundary crossing"),
            counted(points.len(), "singular point"),
        ];
        line("topology", parts.join(", "))?;
        for ([x, y], branches) in points {
            line(
                "",
                if *branches == 0 {
                    format!("({x}, {y}) is isolated")
                } else {
                    format!("({x}, {y}) has {branches} half-branches")
                },
            )?;
        }
        line("mesh", format!("{}, {}", count("vertices", "vertex"), count("edges", "edge")))?;
    }
    line(
        "work",
        format!(
            "{}, depth {}, {}",
            count("boxes", "box"),
            grouped(get("depth")),
            duration(get("seconds").parse().unwrap_or(0.0))
        ),
    )?;
    if let Ok(gap) = get("gap").parse() {
        line("bound", format!("depth {}, a gap of {}", grouped(get("bound_depth")), rounded(gap)))?;
    }
    for (title, bound, truth) in [
        ("EV(f)", "ev_bits", "ev_true_bits"),
        ("EV(F)", "ev_aux_bits", "ev_aux_true_bits"),
        ("δ3", "delta3_bits", "delta3_true_bits"),
        ("δ4", "delta4_bits", "delta4_true_bits"),
    ] {
        if !get(truth).is_empty() {
            line(title, format!("{} bits; the bound asks for {}", get(truth), grouped(get(bound))))?;
        }
    }
    get("true_values_note").split_terminator("; ").try_for_each(|note| line("note", note.into()))
}

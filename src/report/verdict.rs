//! A comparison, for people and for CI services.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{group_by, render};
use crate::harness::results::Column;
use crate::harness::results::compare::{Case, Comparison};
use crate::harness::{Results, Row};
use crate::text::{counted, markdown, printable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    /// For a job summary
    Markdown,
    /// JUnit XML, with one test case for each row
    Junit,
    /// The current run as JSON for github-action-benchmark (customSmallerIsBetter)
    #[value(alias = "github-action-benchmark")]
    GithubBenchmark,
    /// The current run in Bencher Metric Format
    Bencher,
}

pub(crate) fn write(
    comparison: &Comparison,
    current: &Results,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => write_text(comparison, out),
        Format::Markdown => write_markdown(comparison, out),
        Format::Junit => out.write_all(junit(comparison).as_bytes()),
        Format::GithubBenchmark => writeln!(out, "{:#}", github_benchmark(current)),
        Format::Bencher => writeln!(out, "{:#}", bencher(current)),
    }
}

pub(crate) fn headline(comparison: &Comparison) -> String {
    let compared = comparison
        .cases
        .iter()
        .filter(|case| !case.is_new || !case.regressions.is_empty());
    let compared = counted(compared.count(), "row");
    let time = comparison
        .time_ratio
        .map(|ratio| format!("; time × {ratio:.2} in the geometric mean"))
        .unwrap_or_default();
    let lasting = comparison
        .cases
        .iter()
        .filter_map(|case| case.lasting_fault);
    let lasting = match group_by(lasting, |status| status.name()) {
        groups if groups.is_empty() => String::new(),
        groups => {
            let counts: Vec<String> = groups
                .iter()
                .map(|(name, rows)| format!("{} {name}", rows.len()))
                .collect();
            format!("; not ok in either run: {}", counts.join(", "))
        }
    };
    match comparison.failures() {
        _ if comparison.guards_nothing => {
            format!("FAIL: no row is ok, so this comparison guards nothing{lasting}")
        }
        0 => format!("PASS: no regression in {compared}{time}{lasting}"),
        failures => format!("FAIL: {failures} of {compared} regressed{time}{lasting}"),
    }
}

/// Each list that is not empty, with its title.
fn sections(comparison: &Comparison) -> impl Iterator<Item = (&'static str, Vec<(&Case, String)>)> {
    type Pick = fn(&Case) -> Option<String>;
    let picks: [(_, Pick); 4] = [
        ("Regressions", |case| Some(case.failure())),
        ("Improvements", |case| Some(case.improvements.join("; "))),
        ("New curves", |case| {
            case.is_new.then(|| case.notes.join("; "))
        }),
        ("Other changes", |case| {
            (!case.is_new).then(|| case.notes.join("; "))
        }),
    ];
    let list = |pick: Pick| {
        let texts = comparison
            .cases
            .iter()
            .filter_map(|case| Some((case, pick(case)?)));
        texts
            .filter(|(_, text)| !text.is_empty())
            .collect::<Vec<_>>()
    };
    picks
        .into_iter()
        .map(move |(title, pick)| (title, list(pick)))
        .filter(|(_, cases)| !cases.is_empty())
}

fn write_text(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    for (title, cases) in sections(comparison) {
        writeln!(out, "{title}:")?;
        cases.iter().try_for_each(|(case, changes)| {
            writeln!(
                out,
                "  {}",
                printable(&format!("{} ({}): {changes}", case.name, case.method))
            )
        })?;
    }
    writeln!(out, "{}", headline(comparison))
}

fn write_markdown(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    /// Job summaries have a size limit.
    const MAX_ROWS: usize = 500;
    writeln!(out, "## curvebench\n\n**{}**", headline(comparison))?;
    comparison
        .warnings_for_commands
        .iter()
        .try_for_each(|warning| writeln!(out, "\n> Warning: {}", markdown(warning)))?;
    for (title, cases) in sections(comparison) {
        writeln!(
            out,
            "\n### {title}\n\n| curve | method | change |\n| :-- | :-- | :-- |"
        )?;
        for (case, changes) in cases.iter().take(MAX_ROWS) {
            writeln!(
                out,
                "| {} | {} | {} |",
                markdown(&case.name),
                markdown(&case.method),
                markdown(changes)
            )?;
        }
        if cases.len() > MAX_ROWS {
            writeln!(
                out,
                "\nAnd {} more, which the text format lists.",
                cases.len() - MAX_ROWS
            )?;
        }
    }
    Ok(())
}

fn junit(comparison: &Comparison) -> String {
    let case = |case: &Case| {
        let remarks = [&case.improvements[..], &case.notes[..]]
            .concat()
            .join("; ");
        let texts =
            [&case.name, &case.method, &case.failure(), &remarks].map(|text| printable(text));
        let (kind, time) = (
            case.regressions.first().map(|(kind, _)| kind),
            format!("{:.6}", case.seconds),
        );
        json!({"name": texts[0], "method": texts[1], "failure": texts[2], "remarks": texts[3], "type": kind, "time": time})
    };
    let cases: Vec<Value> = comparison.cases.iter().map(case).collect();
    let time = format!(
        "{:.6}",
        comparison
            .cases
            .iter()
            .map(|case| case.seconds)
            .sum::<f64>()
    );
    render(
        include_str!("templates/junit.xml"),
        json!({"cases": cases, "time": time, "failures": comparison.failures()}),
    )
}

fn benchmark_name(row: &Row) -> String {
    format!("{} ({})", row.cell(Column::Name), row.method_name())
}

fn github_benchmark(current: &Results) -> Value {
    let mut entries = Vec::new();
    for row in current.rows().filter(Row::is_ok) {
        for (column, unit) in [
            (Column::Boxes, "boxes"),
            (Column::Depth, "levels"),
            (Column::Seconds, "s"),
        ] {
            let Some(value) = row.number(column) else {
                continue;
            };
            let mut entry = json!({"name": format!("{} {}", benchmark_name(&row), column.name()), "unit": unit, "value": value});
            if column == Column::Seconds && row.seconds_mad().is_some() {
                entry["range"] = format!("± {}", row.cell(Column::SecondsMad)).into();
                entry["extra"] = format!(
                    "median of {}",
                    counted(row.seconds_samples().unwrap_or_default().len(), "sample")
                )
                .into();
            }
            entries.push(entry);
        }
    }
    entries.into()
}

fn bencher(current: &Results) -> Value {
    let measures = |row: &Row| {
        // Bencher's own measure `latency` is in nanoseconds.
        let all = [
            ("boxes", [Column::Boxes; 3], 1.0),
            ("depth", [Column::Depth; 3], 1.0),
            (
                "latency",
                [Column::Seconds, Column::SecondsMin, Column::SecondsMax],
                1e9,
            ),
        ]
        .into_iter()
        .filter_map(|(measure, [column, ends @ ..], factor)| {
            let value = row.number(column)?;
            let [lower, upper] = ends.map(|end| row.number(end).unwrap_or(value));
            let [value, lower, upper] =
                [value, lower, upper].map(|number| (number * factor).round());
            Some((
                measure.to_owned(),
                json!({"value": value, "lower_value": lower, "upper_value": upper}),
            ))
        });
        Value::from(all.collect::<Map<_, _>>())
    };
    current
        .rows()
        .filter(Row::is_ok)
        .map(|row| (benchmark_name(&row), measures(&row)))
        .collect::<Map<_, _>>()
        .into()
}

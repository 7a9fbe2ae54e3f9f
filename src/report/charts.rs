//! Which plots a report has, and what is in them.

use super::plot::{Plot, Series};
use super::{Rows, group_by};
use crate::harness::Row;
use crate::harness::results::Column;
use crate::harness::statistics::PowerLaw;

const MAX_FAMILIES: usize = 12;

pub(super) fn plots(rows: &Rows) -> Vec<Plot> {
    let mut plots = vec![bounds(rows)];
    let families = group_by(
        rows.all
            .iter()
            .filter(|(_, row)| row.number("parameter").is_some()),
        |(_, row)| row.get("family"),
    );
    plots.extend(
        (families.len() != 1 || rows.all.len() > families[0].1.len())
            .then(|| growth(rows, None, "growth".into())),
    );
    for (index, (family, _)) in families.iter().take(MAX_FAMILIES).enumerate() {
        plots.push(growth(rows, Some(family), format!("growth-{}", index + 1)));
    }
    plots.push(levels(rows));
    plots.extend((rows.labels.len() > 1).then(|| cactus(rows)));
    for plot in &mut plots {
        plot.series.retain(|series| !series.points.is_empty());
    }
    plots.retain(|plot| !plot.series.is_empty());
    plots
}

fn finished<'a>(rows: &Rows<'a>, variant: usize) -> impl Iterator<Item = Row<'a>> {
    rows.of_variant(variant).filter(Row::is_ok)
}

fn bounds(rows: &Rows) -> Plot {
    let mut curves: Vec<(f64, Row)> = finished(rows, 0)
        .filter_map(|row| Some((row.number(Column::BoundDepth)?, row)))
        .collect();
    curves.sort_by(|a, b| a.0.total_cmp(&b.0));
    let truth = |row: &Row| {
        [
            Column::EvAuxTrueBits,
            Column::Delta3TrueBits,
            Column::Delta4TrueBits,
        ]
        .into_iter()
        .filter_map(|column| row.number(column))
        .reduce(f64::max)
    };
    let series = |label: String, colour: usize, value: &dyn Fn(&Row) -> Option<f64>| {
        let points = (1..)
            .zip(&curves)
            .filter_map(|(rank, (_, row))| Some((f64::from(rank), value(row)?.max(1.0))));
        Series {
            label,
            points: points.collect(),
            is_line: false,
            colour,
        }
    };
    let hint = if rows.has(Column::EvTrueBits) {
        ""
    } else {
        " Run with --true-values to add the true values."
    };
    Plot {
        stem: "bounds".into(),
        title: "Bound, true value and real depth".into(),
        caption: format!("Values below 1 are drawn at 1.{hint}"),
        axes: [
            ("curves, by rising bound".into(), false),
            ("bits or depth".into(), true),
        ],
        series: vec![
            series(
                "bound: the depth that the a-priori bounds ask for".into(),
                1,
                &|row| row.number(Column::BoundDepth),
            ),
            series(
                "true: the most bits among the true EV(F), δ3 and δ4".into(),
                2,
                &truth,
            ),
            series(
                format!(
                    "depth: where {} stopped",
                    rows.labels.first().map_or("", String::as_str)
                ),
                0,
                &|row| row.number(Column::Depth),
            ),
        ],
    }
}

/// Boxes against the parameter within one family, or against the degree for all curves.
fn growth(rows: &Rows, family: Option<&str>, stem: String) -> Plot {
    let column = if family.is_some() {
        "parameter"
    } else {
        "degree"
    };
    let mut series = Vec::new();
    for (colour, label) in rows.labels.iter().enumerate() {
        let members = finished(rows, colour)
            .filter(|row| family.is_none_or(|family| row.get("family") == family));
        let points: Vec<(f64, f64)> = members
            .filter_map(|row| row.number(column).zip(row.number(Column::Boxes)))
            .collect();
        let fit = PowerLaw::fit(&points).map(
            |PowerLaw {
                 factor,
                 exponent,
                 margin,
             }| {
                let xs = points.iter().map(|point| point.0).filter(|&x| x > 0.0);
                let ends = [
                    xs.clone().fold(f64::INFINITY, f64::min),
                    xs.fold(0.0, f64::max),
                ];
                let label = format!(
                    "{label} fit: exponent {exponent:.2}, 95% interval {:.2} to {:.2}",
                    exponent - margin,
                    exponent + margin
                );
                Series {
                    label,
                    points: ends.map(|x| (x, factor * x.powf(exponent))).into(),
                    is_line: true,
                    colour,
                }
            },
        );
        series.push(Series {
            label: label.clone(),
            points,
            is_line: false,
            colour,
        });
        series.extend(fit);
    }
    Plot {
        stem,
        title: family.map_or("Boxes against degree".into(), |family| {
            format!("Boxes against the parameter: {family}")
        }),
        caption: "Least squares on the logarithms, over the curves that finished.".into(),
        axes: [(column.into(), true), ("boxes".into(), true)],
        series,
    }
}

fn levels(rows: &Rows) -> Plot {
    let series = rows.labels.iter().enumerate().map(|(colour, label)| {
        let mut totals: Vec<f64> = Vec::new();
        for counts in finished(rows, colour).map(|row| row.numbers(Column::BoxesByDepth)) {
            totals.resize(totals.len().max(counts.len()), 0.0);
            totals
                .iter_mut()
                .zip(counts)
                .for_each(|(total, count)| *total += count);
        }
        Series {
            label: label.clone(),
            is_line: totals.len() > 1,
            points: (0..).map(f64::from).zip(totals).collect(),
            colour,
        }
    });
    Plot {
        stem: "levels".into(),
        title: "Boxes at each depth".into(),
        caption: "Summed over the curves that finished.".into(),
        axes: [("depth".into(), false), ("boxes".into(), true)],
        series: series.collect(),
    }
}

fn cactus(rows: &Rows) -> Plot {
    let series = rows.labels.iter().enumerate().map(|(colour, label)| {
        let mut times: Vec<f64> = finished(rows, colour)
            .filter_map(|row| row.number(Column::Seconds))
            .collect();
        times.sort_by(f64::total_cmp);
        Series {
            label: label.clone(),
            is_line: times.len() > 1,
            points: (1..).map(f64::from).zip(times).collect(),
            colour,
        }
    });
    Plot {
        stem: "cactus".into(),
        title: "Curves finished within a time".into(),
        caption: "Each method's curves are sorted by its own time. Lower and longer is better."
            .into(),
        axes: [
            ("curves finished".into(), false),
            ("seconds for one curve".into(), true),
        ],
        series: series.collect(),
    }
}

//! Which plots a report has, and what is in them.

use super::notation::{self, Wording};
use super::plot::fit::LEAST_PLACES;
use super::plot::{Plot, Scale, Series, data, query};
use super::{Rows, group_by};
use crate::harness::Row;
use crate::harness::results::{Column, PARAMETER};

const MAX_FAMILIES: usize = 12;

pub(super) struct Chart {
    /// The name of its files.
    pub stem: String,
    pub plot: Plot,
    /// Paragraphs.
    pub caption: Vec<String>,
    /// Of its data file. Released columns keep their names and their order.
    pub data: Vec<data::Column>,
}

pub(super) fn charts(rows: &Rows) -> Vec<Chart> {
    let mut charts = vec![bounds(rows)];
    let swept = rows.all.iter().filter(|(_, row)| row.parameter().is_some());
    let families = group_by(swept, |(_, row)| row.family());
    if families.len() != 1 || rows.all.len() > families[0].1.len() {
        charts.push(growth(rows, None, "growth".into()));
    }
    for (index, (family, _)) in families.iter().take(MAX_FAMILIES).enumerate() {
        charts.push(growth(rows, Some(family), format!("growth-{}", index + 1)));
    }
    charts.push(levels(rows));
    charts.extend((rows.labels.len() > 1).then(|| cactus(rows)));
    charts.retain(|chart| {
        chart
            .plot
            .series
            .iter()
            .any(|series| !series.samples.is_empty())
    });
    charts
}

fn finished<'a>(rows: &Rows<'a>, variant: usize) -> impl Iterator<Item = Row<'a>> {
    rows.of_variant(variant).filter(Row::is_ok)
}

/// With a linear x and a logarithmic y.
fn plot(title: &str, [x, y]: [&str; 2], series: Vec<Series>) -> Plot {
    Plot {
        title: title.into(),
        axes: [
            (Wording::of(x), Scale::Linear),
            (Wording::of(y), Scale::Log),
        ],
        variable: notation::variable("x"),
        series,
    }
}

fn bounds(rows: &Rows) -> Chart {
    use Column::{
        BoundDepth, Delta3TrueBits, Delta4TrueBits, Depth, EvAuxTrueBits, EvTrueBits, LeastDepth,
        LocalDepth, ProvedDepth,
    };
    const TRUE_BITS: &[Column] = &[EvAuxTrueBits, Delta3TrueBits, Delta4TrueBits];
    // The greatest of some columns, against the curve's rank in another.
    let points = |order: Column, columns: &[Column]| -> Vec<(f64, f64)> {
        let mut curves: Vec<(f64, Row)> = finished(rows, 0)
            .filter_map(|row| Some((row.number(order)?, row)))
            .collect();
        curves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let value = |row: &Row| {
            columns
                .iter()
                .filter_map(|&column| row.number(column))
                .reduce(f64::max)
        };
        (1..)
            .zip(&curves)
            .filter_map(|(rank, (_, row))| Some((f64::from(rank), value(row)?.max(1.0))))
            .collect()
    };
    // Results from before the proved bounds have only the printed ones.
    let (bound, kind) = if rows.has(ProvedDepth) {
        (ProvedDepth, "proved")
    } else {
        (BoundDepth, "printed")
    };
    let drawn: [(&str, &[Column]); 6] = [
        (&format!("depth from the {kind} a-priori bounds"), &[bound]),
        (
            &format!(
                "depth at which {} stopped",
                rows.labels.first().map_or("", String::as_str)
            ),
            &[Depth],
        ),
        ("most bits among the true EV(F), δ₃ and δ₄", TRUE_BITS),
        ("depth from the local bound", &[LocalDepth]),
        ("least depth with any enclosure", &[LeastDepth]),
        (
            "depth from the printed a-priori bounds",
            if rows.has(LeastDepth) {
                &[BoundDepth]
            } else {
                &[]
            },
        ),
    ];
    let written: [(&str, &[Column]); 6] = [
        ("bound", &[BoundDepth]),
        ("true", TRUE_BITS),
        ("depth", &[Depth]),
        ("proved", &[ProvedDepth]),
        ("local", &[LocalDepth]),
        ("least", &[LeastDepth]),
    ];
    let hint = if rows.has(EvTrueBits) {
        ""
    } else {
        " Run with --true-values to add the true values."
    };
    Chart {
        stem: "bounds".into(),
        plot: plot(
            "Bound, true value and real depth",
            ["curves, by rising bound", "bits or depth"],
            drawn
                .map(|(label, columns)| Series::new(label, points(bound, columns), false))
                .into(),
        ),
        caption: vec![format!("Values below 1 are drawn at 1.{hint}")],
        data: written
            .map(|(name, columns)| (name.into(), points(BoundDepth, columns)))
            .into(),
    }
}

/// A fitted series for each family that has enough values of `x`, and a plain one for the rest.
fn family_series(members: Vec<Row>, x: &str, method: &str) -> Vec<Series> {
    let (mut fitted, mut rest) = (Vec::new(), Vec::new());
    let families = group_by(members, |row| row.family());
    let is_alone = families.len() == 1;
    let named = |family: &str, series: Series| {
        let label = if is_alone {
            method.to_owned()
        } else {
            format!("{method}, {family}")
        };
        Series {
            label: Wording::of(&label),
            name: label,
            ..series
        }
    };
    for (family, rows) in families {
        let has_range = group_by(&rows, |row| row.get(x)).len() >= LEAST_PLACES;
        if is_alone || (has_range && !family.is_empty() && fitted.len() < MAX_FAMILIES) {
            fitted.push(named(
                family,
                query::series(rows, [x, Column::Boxes.name()], true),
            ));
        } else {
            rest.extend(rows);
        }
    }
    if !rest.is_empty() {
        let name = if fitted.is_empty() {
            "all families"
        } else {
            "other families"
        };
        fitted.push(named(
            name,
            query::series(rest, [x, Column::Boxes.name()], false),
        ));
    }
    fitted
}

/// Boxes against the parameter within one family, or against the degree for all curves.
fn growth(rows: &Rows, family: Option<&str>, stem: String) -> Chart {
    let x = family.map_or(Column::Degree.name(), |_| PARAMETER);
    let (mut all, mut data, mut family_fits) = (Vec::new(), Vec::new(), Vec::new());
    for (variant, method) in rows.labels.iter().enumerate() {
        let members: Vec<Row> = rows
            .of_variant(variant)
            .filter(|row| family.is_none_or(|family| row.family() == family))
            .collect();
        let exact = members.iter().filter(|row| row.is_ok());
        let points: Vec<(f64, f64)> = exact
            .filter_map(|row| row.number_in(x).zip(row.number(Column::Boxes)))
            .collect();
        let series = family_series(members, x, method);
        let mut fits = series
            .iter()
            .map(|series| (format!("{} fit", series.name), series.graph(true)));
        let own_fit = if series.len() == 1 {
            fits.next().map(|(_, graph)| graph)
        } else {
            None
        };
        // Readers count on this column wherever there are three points, so it is there even without a law.
        let blank = points.get(2).map(|point| vec![(point.0, f64::NAN)]);
        let own_fit = own_fit
            .filter(|graph| !graph.is_empty())
            .or(blank)
            .unwrap_or_default();
        data.extend([(method.clone(), points), (format!("{method} fit"), own_fit)]);
        family_fits.extend(fits);
        all.extend(
            series
                .into_iter()
                .filter(|series| !series.samples.is_empty()),
        );
    }
    data.extend(family_fits);
    let plot = Plot {
        title: family.map_or("Boxes against degree".into(), |family| {
            format!("Boxes against the parameter: {family}")
        }),
        axes: [x, Column::Boxes.name()].map(|column| (notation::title(column), Scale::Auto)),
        variable: notation::variable(x),
        series: all,
    };
    let caption = ["Medians and quartiles. Each family and method is fitted apart.".to_owned()];
    Chart {
        stem,
        caption: caption
            .into_iter()
            .chain(plot.fits())
            .chain(plot.warnings())
            .collect(),
        plot,
        data,
    }
}

/// A line and a column of data for each method, of what `values` takes from its finished rows.
fn lines(
    rows: &Rows,
    first_x: u32,
    values: impl Fn(Vec<Row>) -> Vec<f64>,
) -> (Vec<Series>, Vec<data::Column>) {
    let line = |(variant, label): (usize, &String)| {
        let points: Vec<(f64, f64)> = (first_x..)
            .map(f64::from)
            .zip(values(finished(rows, variant).collect()))
            .collect();
        (
            Series::new(label, points.clone(), true),
            (label.clone(), points),
        )
    };
    rows.labels.iter().enumerate().map(line).unzip()
}

fn levels(rows: &Rows) -> Chart {
    let (series, data) = lines(rows, 0, |rows| {
        let mut totals: Vec<f64> = Vec::new();
        for row in rows {
            let counts = row.boxes_by_depth().unwrap_or_default();
            totals.resize(totals.len().max(counts.len()), 0.0);
            for (total, count) in totals.iter_mut().zip(counts) {
                *total += count as f64;
            }
        }
        totals
    });
    Chart {
        stem: "levels".into(),
        plot: plot("Boxes at each depth", ["depth", "boxes"], series),
        caption: vec!["Summed over the curves that finished.".into()],
        data,
    }
}

fn cactus(rows: &Rows) -> Chart {
    let (series, data) = lines(rows, 1, |rows| {
        let mut times: Vec<f64> = rows.iter().filter_map(|row| row.seconds()).collect();
        times.sort_by(f64::total_cmp);
        times
    });
    Chart {
        stem: "cactus".into(),
        plot: plot(
            "Curves finished within a time",
            ["curves finished", "time for one curve (s)"],
            series,
        ),
        caption: vec![
            "Each method's curves are sorted by its own time. Lower and longer is better.".into(),
        ],
        data,
    }
}

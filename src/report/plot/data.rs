//! Data files: a header, and columns of numbers with spaces between them and `nan` for a gap.

use std::collections::HashMap;

use super::{DataPoint, Plot};

/// Names for columns that pgfplots and gnuplot can take. Each is made of a text's letters and digits.
fn column_names<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for text in texts {
        let words = text
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join("-");
        let is_usable =
            name.starts_with(char::is_alphabetic) && name != "x" && !names.contains(&name);
        names.push(if is_usable {
            name
        } else {
            format!("series{}", names.len() + 1)
        });
    }
    names
}

/// A column's name, and its points.
pub(in crate::report) type Column = (String, Vec<(f64, f64)>);

/// A line for each point. Columns without points are left out.
pub(in crate::report) fn by_point(mut columns: Vec<Column>) -> String {
    columns.retain(|(_, points)| !points.is_empty());
    let names = column_names(columns.iter().map(|(name, _)| name.as_str()));
    let mut text = format!("x {}\n", names.join(" "));
    for (index, (_, points)) in columns.iter().enumerate() {
        let (before, after) = (" nan".repeat(index), " nan".repeat(names.len() - 1 - index));
        text.extend(
            points
                .iter()
                .map(|(x, y)| format!("{x}{before} {y}{after}\n").to_lowercase()),
        );
    }
    text
}

/// A line for each x. The medians of all series come first, and then the details of each.
pub(super) fn by_x(plot: &Plot) -> String {
    const DETAILS: [&str; 6] = ["q1", "q3", "runs", "finished", "atleast", "fit"];
    let names = plot.series.iter().map(|series| series.name.clone());
    let details = names
        .clone()
        .flat_map(|name| DETAILS.map(|detail| format!("{name} {detail}")));
    let titles: Vec<String> = names.chain(details).collect();
    let mut text = format!(
        "x {}\n",
        column_names(titles.iter().map(String::as_str)).join(" ")
    );

    let keyed = |points: Vec<DataPoint>| {
        points
            .into_iter()
            .map(|point| (point.x.to_bits(), point))
            .collect()
    };
    let points: Vec<HashMap<u64, DataPoint>> = plot
        .series
        .iter()
        .map(|series| keyed(series.points()))
        .collect();
    let mut xs: Vec<f64> = points
        .iter()
        .flat_map(HashMap::values)
        .map(|point| point.x)
        .collect();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    for x in xs {
        let here = || points.iter().map(|points| points.get(&x.to_bits()));
        let details = here().zip(&plot.series).flat_map(|(point, series)| {
            let fitted = series
                .law()
                .filter(|(_, [from, to])| (*from..=*to).contains(&x));
            [
                point.map(|point| point.quartiles[0]),
                point.map(|point| point.quartiles[1]),
                point.map(|point| point.runs as f64),
                point.map(|point| point.finished as f64),
                point.and_then(|point| point.at_least),
                fitted.map(|(law, _)| law.at(x)),
            ]
        });
        let cells = here()
            .map(|point| point.map(|point| point.median))
            .chain(details);
        text += &x.to_string();
        text.extend(cells.map(|cell| cell.map_or(" nan".into(), |value| format!(" {value}"))));
        text.push('\n');
    }
    text
}

//! Takes the series of a plot from results.

use std::collections::HashSet;

use super::fit::Law;
use super::{Plot, Sample, Scale, Series};
use crate::harness::results::{Column, Scope};
use crate::harness::{Error, Results, Row};
use crate::report::notation::{self, Wording};
use crate::report::{FAMILY, Rows, check_columns, curve_key, group_by, scope_of};
use crate::text::{counted, rounded};

/// No legend could hold more, and a data file has a column for each.
const MAX_SERIES: usize = 200;
/// How many values of x a message lists.
const LISTED: usize = 6;

pub(crate) struct Query {
    pub x: String,
    pub ys: Vec<String>,
    /// Each value of this column gets a series of its own.
    pub by: Option<String>,
    pub is_fitted: bool,
    /// Of x and y.
    pub scales: [Scale; 2],
    pub titles: [Option<Wording>; 2],
}

/// A cell as a number. It may be a fraction.
fn number(row: &Row, column: &str) -> Option<f64> {
    let fraction = || {
        let text = Some(row.get(column)).filter(|text| text.contains('/'))?;
        Some(crate::input::parse_number(text).ok()?.to_f64().value())
    };
    // Adding zero turns -0 into 0.
    row.number_in(column)
        .or_else(fraction)
        .filter(|value| value.is_finite())
        .map(|value| value + 0.0)
}

/// A cell's value, unless the way in which the run ended makes it void.
fn final_value(row: &Row, column: &str) -> Option<f64> {
    number(row, column)
        .filter(|_| row.is_ok() || matches!(scope_of(column), Scope::Curve | Scope::Attempt))
}

fn listed(column: &str, values: &[f64]) -> String {
    let shown: Vec<String> = values
        .iter()
        .take(LISTED)
        .map(|&value| rounded(value))
        .collect();
    format!(
        "{column} = {}{}",
        shown.join(", "),
        if values.len() > LISTED { ", …" } else { "" }
    )
}

/// The column `y` against the column `x`, over rows of one family and one method.
pub(in crate::report) fn series<'a>(
    rows: impl IntoIterator<Item = Row<'a>>,
    [x, y]: [&str; 2],
    is_fitted: bool,
) -> Series {
    let (mut series, mut unfinished_at, mut blank) = (Series::default(), Vec::new(), 0);
    let mut void = 0;
    for row in rows {
        let Some(x) = final_value(&row, x) else {
            if number(&row, x).is_some() {
                void += 1
            } else {
                blank += 1
            }
            continue;
        };
        let is_lower_bound = row.ending().is_cut_short() && scope_of(y) == Scope::Work;
        let value = if is_lower_bound {
            number(&row, y)
        } else {
            final_value(&row, y)
        };
        series.samples.extend(value.map(|y| Sample {
            x,
            y,
            is_lower_bound,
        }));
        if is_lower_bound || (value.is_none() && !row.is_ok()) {
            unfinished_at.push(x);
        } else if value.is_none() {
            blank += 1;
        }
    }
    let unfinished = counted(unfinished_at.len(), "run");
    unfinished_at.sort_by(f64::total_cmp);
    unfinished_at.dedup();
    if !unfinished_at.is_empty() {
        let places = listed(x, &unfinished_at);
        series.omissions.push(if is_fitted {
            format!("the fit leaves out {places}, where {unfinished} did not finish")
        } else {
            format!("{unfinished} did not finish, at {places}")
        });
    }
    if void > 0 {
        series.omissions.push(format!(
            "left out {} whose status is not ok",
            counted(void, "row")
        ));
    }
    if blank > 0 {
        series.omissions.push(format!(
            "left out {} without a number for {x} or {y}",
            counted(blank, "row")
        ));
    }
    if is_fitted {
        // The runs that finished beside one that did not are the easy ones, and would bend the fit down.
        let is_complete = |sample: &&Sample| {
            unfinished_at
                .binary_search_by(|x| x.total_cmp(&sample.x))
                .is_err()
        };
        let points: Vec<(f64, f64)> = series
            .samples
            .iter()
            .filter(is_complete)
            .map(|sample| (sample.x, sample.y))
            .collect();
        let range = points
            .iter()
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[from, to], point| {
                [from.min(point.0), to.max(point.0)]
            });
        series.fit = Some(Law::fit(points).map(|law| (law, range)));
    }
    series
}

impl Query {
    /// The rows of each series of `y`, with the words that tell it from the others. Methods never share a
    /// series, unless `y` is the same for all. Families do not share a fit.
    fn groups<'a>(&self, rows: &Rows<'a>, y: &str) -> Vec<(Vec<String>, Vec<Row<'a>>)> {
        let by = self.by.as_deref();
        let is_shared = [Some(y), Some(&self.x), by]
            .into_iter()
            .flatten()
            .all(|column| scope_of(column) == Scope::Curve);
        let has_families = rows
            .all
            .iter()
            .any(|(_, row)| row.family() != rows.all[0].1.get(FAMILY));
        let words = |(variant, row): &(usize, Row)| {
            let of_by = by.map(|by| match row.get(by) {
                "" => format!("no {by}"),
                value if number(row, by).is_some() => {
                    format!("{} = {value}", by.strip_prefix("family_").unwrap_or(by))
                }
                value => value.into(),
            });
            let family = (self.is_fitted && has_families).then(|| row.family().to_owned());
            let method =
                (!is_shared && rows.labels.len() > 1).then(|| rows.labels[*variant].clone());
            let mut words: Vec<String> = Vec::new();
            for word in [method, family, of_by].into_iter().flatten() {
                if !word.is_empty() && !words.contains(&word) {
                    words.push(word);
                }
            }
            words
        };
        let groups = group_by(rows.all.iter().copied(), words).into_iter();
        let own_rows = |members: Vec<(usize, Row<'a>)>| {
            let mut members: Vec<Row> = members.into_iter().map(|(_, row)| row).collect();
            if is_shared {
                // Each curve counts once, with a row that has the value if any does.
                let mut seen = HashSet::new();
                members.sort_by_key(|row| row.get(y).is_empty());
                members.retain(|row| seen.insert(curve_key(row)));
            }
            members
        };
        groups
            .map(|(words, members)| (words, own_rows(members)))
            .collect()
    }

    /// What the columns of y have in common: their last word, or else their unit.
    fn y_title(&self) -> Wording {
        let common = |part: fn(&str) -> &str| {
            let first = part(&self.ys[0]);
            Some(first)
                .filter(|first| !first.is_empty() && self.ys.iter().all(|y| part(y) == *first))
        };
        match &self.ys[..] {
            [only] => notation::title(only),
            _ => match common(|name| name.rsplit('_').next().unwrap_or(name)) {
                Some("seconds") => notation::title(Column::Seconds.name()),
                word => Wording::of(word.or_else(|| common(notation::unit)).unwrap_or("value")),
            },
        }
    }

    pub fn plot(&self, runs: &[Results]) -> Result<Plot, Error> {
        check_columns(runs, [&self.x].into_iter().chain(&self.ys).chain(&self.by))?;
        let rows = Rows::new(runs);
        let lacks_numbers = |column: &&String| {
            rows.all
                .iter()
                .all(|(_, row)| number(row, column).is_none())
        };
        if let Some(column) = [&self.x].into_iter().chain(&self.ys).find(lacks_numbers) {
            let meaning = Column::named(column).map_or("", |column| column.about().meaning);
            return Err(Error::new(
                format!("no row has a number in the column `{column}`. {meaning}")
                    .trim_end()
                    .into(),
            ));
        }
        let mut all = Vec::new();
        for y in &self.ys {
            let groups = self.groups(&rows, y);
            if all.len() + groups.len() > MAX_SERIES {
                return Err(Error::new(format!(
                    "that is more than {MAX_SERIES} series; choose a column with fewer values for --by"
                )));
            }
            for (words, members) in groups {
                let is_named = self.ys.len() > 1 || words.is_empty();
                let name = is_named.then(|| notation::joined(notation::words(y), " "));
                let parts = name
                    .into_iter()
                    .chain(words.iter().map(|word| Wording::of(word)));
                all.push(Series {
                    label: notation::joined(parts.collect(), ", "),
                    name: format!("{} {}", if is_named { y } else { "" }, words.join(" ")),
                    ..series(members, [&self.x, y], self.is_fitted)
                });
            }
        }
        if all.iter().all(|series| series.samples.is_empty()) {
            return Err(Error::new(format!(
                "no finished run has both {} and {}",
                self.x,
                self.ys.join(" or ")
            )));
        }
        let title = |axis: usize, own: Wording| self.titles[axis].clone().unwrap_or(own);
        // A title that is one symbol stands for x in the law too.
        let symbol = self.titles[0].as_ref().and_then(|title| {
            title.as_symbol().or_else(|| {
                notation::letter(&title.plain).map(|_| notation::variable(&title.plain))
            })
        });
        Ok(Plot {
            title: String::new(),
            axes: [
                (title(0, notation::title(&self.x)), self.scales[0]),
                (title(1, self.y_title()), self.scales[1]),
            ],
            variable: symbol.unwrap_or_else(|| notation::variable(&self.x)),
            series: all,
        })
    }
}

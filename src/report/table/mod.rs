//! Tables of results: which cells go where. `format` sets them.

mod format;

pub(crate) use format::Format;

use super::{Rows, curve_key, group_by};
use crate::harness::results::{self, Kind, Scope, Status};
use crate::harness::statistics::median;
use crate::harness::{Error, Results, Row};
use crate::text::{grouped, rounded};

/// A column that the corpus carries through describes the curve.
fn scope_of(name: &str) -> Scope {
    results::Column::named(name).map_or(Scope::Curve, |column| column.about().scope)
}

fn is_of_the_curve(name: &str) -> bool {
    scope_of(name) == Scope::Curve
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// Empty for the table of bounds against real depth.
    pub columns: Vec<String>,
    pub group_by: Option<String>,
    /// One line of medians for each group.
    pub aggregate: bool,
    /// Whether the default columns are to include all that they ever had.
    pub is_for_programs: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Cell<'a> {
    Text(&'a str),
    /// A median over the curves that finished, and whether some did not.
    Median(f64, bool),
    Count(usize),
    /// With the index of its note.
    Unfinished(usize),
}

struct Column {
    name: String,
    /// The variant whose rows it shows, if variants stand side by side.
    variant: Option<usize>,
    is_numeric: bool,
}

pub(crate) struct Table<'a> {
    columns: Vec<Column>,
    labels: Vec<String>,
    /// Each with its heading, which is empty if there are no groups.
    sections: Vec<(&'a str, Vec<Vec<Cell<'a>>>)>,
    group_column: Option<String>,
    /// The statuses that stand behind dashes.
    statuses: Vec<Status>,
    is_aggregate: bool,
}

/// One curve's rows, each with its variant.
type Runs<'a> = Vec<(usize, Row<'a>)>;

impl<'a> Table<'a> {
    pub fn new(runs: &'a [Results], request: &Request) -> Result<Self, Error> {
        let rows = Rows::new(runs);
        let group_column = request
            .group_by
            .clone()
            .or_else(|| request.aggregate.then(|| "family".into()));
        let mut names = if request.columns.is_empty() {
            default_columns(&rows, request.is_for_programs)
        } else {
            request.columns.clone()
        };
        if let Some(unknown) = request
            .columns
            .iter()
            .chain(&group_column)
            .find(|name| !runs.iter().any(|run| run.columns().any(|c| c == *name)))
        {
            let known: Vec<&str> = runs.iter().take(1).flat_map(Results::columns).collect();
            return Err(Error(format!(
                "there is no column `{unknown}`; the columns are {}",
                known.join(", ")
            )));
        }
        names.retain(|name| name != "name");
        let is_numeric = |name: &str| {
            results::Column::named(name).is_none_or(|column| column.about().kind.is_number())
                && rows.all.iter().all(|(_, row)| {
                    row.get(name).is_empty()
                        || row
                            .get(name)
                            .parse::<f64>()
                            .is_ok_and(|value| !value.is_nan())
                })
        };
        let column = |name: &String, variant| Column {
            name: name.clone(),
            variant,
            is_numeric: is_numeric(name),
        };
        let side_by_side = rows.labels.len() > 1;
        let (shared, varying): (Vec<_>, Vec<_>) = names
            .iter()
            .partition(|name| !side_by_side || is_of_the_curve(name));
        let mut columns: Vec<Column> = shared.iter().map(|name| column(name, None)).collect();
        columns.extend(
            (0..rows.labels.len())
                .flat_map(|variant| varying.iter().map(move |name| column(name, Some(variant)))),
        );
        columns.retain(|column| column.is_numeric || !request.aggregate);

        let curves = group_by(rows.all.iter().copied(), |(_, row)| curve_key(row))
            .into_iter()
            .map(|(_, runs)| runs);
        let groups = group_by(curves, |runs: &Runs| {
            group_column
                .as_ref()
                .map_or("", |column| runs[0].1.get(column))
        });
        let mut table = Self {
            columns,
            labels: rows.labels,
            sections: Vec::new(),
            group_column,
            statuses: Vec::new(),
            is_aggregate: request.aggregate,
        };
        if request.aggregate {
            let lines = groups
                .iter()
                .map(|(group, curves)| table.medians(group, curves))
                .collect();
            table.sections.push(("", lines));
            let first = Column {
                name: table.group_column.take().unwrap_or_default(),
                variant: None,
                is_numeric: false,
            };
            table.columns.splice(
                0..0,
                [
                    first,
                    Column {
                        name: "curves".into(),
                        variant: None,
                        is_numeric: true,
                    },
                ],
            );
        } else {
            table.columns.insert(
                0,
                Column {
                    name: "name".into(),
                    variant: None,
                    is_numeric: false,
                },
            );
            for (group, curves) in groups {
                let lines = curves
                    .iter()
                    .map(|runs| {
                        (0..table.columns.len())
                            .map(|column| table.cell(runs, column))
                            .collect()
                    })
                    .collect();
                table.sections.push((group, lines));
            }
        }
        Ok(table)
    }

    fn cell(&mut self, runs: &Runs<'a>, column: usize) -> Cell<'a> {
        let Column { name, variant, .. } = &self.columns[column];
        let mut rows = runs
            .iter()
            .filter(|(own, _)| variant.is_none_or(|wanted| wanted == *own))
            .map(|(_, row)| row);
        if is_of_the_curve(name) {
            return Cell::Text(
                rows.map(|row| row.get(name))
                    .find(|text| !text.is_empty())
                    .unwrap_or(""),
            );
        }
        match rows.next() {
            Some(row) if !row.is_ok() && scope_of(name) != Scope::Attempt => {
                let status = row.status();
                Cell::Unfinished(
                    self.statuses
                        .iter()
                        .position(|known| *known == status)
                        .unwrap_or_else(|| {
                            self.statuses.push(status);
                            self.statuses.len() - 1
                        }),
                )
            }
            row => Cell::Text(row.map_or("", |row| row.get(name))),
        }
    }

    fn medians(&mut self, group: &'a str, curves: &[Runs<'a>]) -> Vec<Cell<'a>> {
        let columns = 0..self.columns.len();
        let of_column = |column: usize| {
            let cells: Vec<Cell> = curves.iter().map(|runs| self.cell(runs, column)).collect();
            let values: Vec<f64> = cells
                .iter()
                .filter_map(|cell| {
                    if let Cell::Text(text) = cell {
                        text.parse().ok()
                    } else {
                        None
                    }
                })
                .collect();
            let unfinished = cells
                .into_iter()
                .find(|cell| matches!(cell, Cell::Unfinished(_)));
            if values.is_empty() {
                unfinished.unwrap_or(Cell::Text(""))
            } else {
                Cell::Median(median(values), unfinished.is_some())
            }
        };
        [Cell::Text(group), Cell::Count(curves.len())]
            .into_iter()
            .chain(columns.map(of_column))
            .collect()
    }

    /// A cell for people, and the mark of its note. Times are in milliseconds.
    fn shown(&self, cell: &Cell, column: &Column) -> (String, Option<char>) {
        let factor = if is_time(&column.name) { 1e3 } else { 1.0 };
        match *cell {
            Cell::Unfinished(note) => ("–".into(), Some(mark(note))),
            Cell::Count(count) => (grouped(&count.to_string()), None),
            Cell::Median(value, partial) => (rounded(value * factor), partial.then_some('*')),
            Cell::Text(text) if !column.is_numeric => (text.into(), None),
            Cell::Text(text) => match text.parse::<f64>() {
                _ if factor == 1.0 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                    (grouped(text), None)
                }
                Ok(value) if value.is_finite() => (rounded(value * factor), None),
                _ => (text.into(), None),
            },
        }
    }

    /// Each with its mark, if it has one.
    fn notes(&self) -> Vec<(Option<char>, String)> {
        let cells = || self.sections.iter().flat_map(|(_, lines)| lines).flatten();
        let mut notes = Vec::from_iter(self.is_aggregate.then(|| {
            (
                None,
                "Each figure is the median over the group's curves.".to_owned(),
            )
        }));
        notes.extend(
            cells()
                .any(|cell| matches!(cell, Cell::Median(_, true)))
                .then(|| (Some('*'), "Over the curves that finished.".into())),
        );
        for (index, status) in self
            .statuses
            .iter()
            .enumerate()
            .filter(|(index, _)| cells().any(|cell| *cell == Cell::Unfinished(*index)))
        {
            notes.push((
                Some(mark(index)),
                format!("{}: {}.", status.name(), status.meaning()),
            ));
        }
        notes
    }
}

fn mark(note: usize) -> char {
    char::from(b'a' + (note % 26) as u8)
}

fn is_time(column: &str) -> bool {
    results::Column::named(column).is_some_and(|column| column.about().kind == Kind::Time)
}

/// The proved bounds against real depth. Results from before those columns have only the printed bounds.
fn default_columns(rows: &Rows, is_for_programs: bool) -> Vec<String> {
    use results::Column::*;
    let printed = [
        Degree,
        Bits,
        EvBits,
        EvTrueBits,
        Delta4Bits,
        Delta4TrueBits,
        BoundDepth,
        Depth,
        Gap,
        Boxes,
    ];
    let proved = [
        Degree,
        Bits,
        EvProvedBits,
        EvTrueBits,
        Delta4TrueBits,
        ProvedDepth,
        LocalDepth,
        Depth,
        ProvedGap,
        LocalBoxes,
        Boxes,
    ];
    let mut all = Vec::from_iter(
        printed
            .into_iter()
            .filter(|_| is_for_programs || !rows.has(EvProvedBits)),
    );
    for column in proved.into_iter().filter(|_| rows.has(EvProvedBits)) {
        all.extend((!all.contains(&column)).then_some(column));
    }
    all.retain(|&column| {
        !matches!(
            column,
            EvTrueBits | Delta4TrueBits | LocalDepth | LocalBoxes
        ) || rows.has(column)
    });
    all.into_iter().map(|column| column.name().into()).collect()
}

//! What a corpus says a curve's topology is.

use std::fmt;

use crate::harness::results::{Column, Record, Status, Watch, spaced};
use crate::poly::parse_number;

/// Pairs of a column and its value, as a result would have it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expected(Vec<(Column, String)>);

impl Expected {
    pub(super) fn columns() -> impl Iterator<Item = Column> {
        Column::watched_for(Watch::Topology)
    }

    /// An empty cell expects nothing.
    pub(super) fn new<'a>(cells: impl Iterator<Item = (Column, &'a str)>) -> Result<Self, String> {
        let given = cells.filter(|(_, cell)| !cell.is_empty());
        given
            .map(|(column, cell)| Ok((column, normalised(column, cell)?)))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// Marks the `record` wrong where it differs. A collar that the curve reaches adds and joins arcs, so
    /// that unless the mesh `is_of_box`, only the singular points can be held to the expectation.
    pub fn check(&self, record: &mut Record, is_of_box: bool) {
        for (column, expected) in self
            .0
            .iter()
            .filter(|(column, _)| is_of_box || *column == Column::Branches)
        {
            let (name, found) = (column.name(), record.cell(*column));
            if found != *expected {
                record.fail(
                    Status::Wrong,
                    &format!("{name} is `{found}`, but the corpus expects `{expected}`"),
                );
            }
        }
    }
}

fn normalised(column: Column, cell: &str) -> Result<String, String> {
    let count = |text: &str| {
        let value = parse_number(text).ok().filter(|value| value.is_int());
        let value = value.and_then(|value| usize::try_from(value.numerator()).ok());
        value.ok_or_else(|| format!("{}: `{cell}` is not a count", column.name()))
    };
    Ok(match column {
        Column::Isotopy => cell.to_lowercase(),
        Column::Branches if cell.eq_ignore_ascii_case("none") => String::new(),
        Column::Branches => {
            let mut counts = cell
                .split_whitespace()
                .map(count)
                .collect::<Result<Vec<_>, _>>()?;
            counts.sort_unstable();
            spaced(counts)
        }
        _ => count(cell)?.to_string(),
    })
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|(column, value)| write!(f, "{}={value};", column.name()))
    }
}

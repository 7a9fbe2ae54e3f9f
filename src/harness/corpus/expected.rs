//! What a corpus says a curve's topology is.

use std::fmt;

use crate::harness::record::topology_cells;
use crate::mesh::Topology;
use crate::poly::parse_number;

/// Pairs of a column and its value, as a result would have it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expected(Vec<(&'static str, String)>);

impl Expected {
    pub const COLUMNS: [&'static str; 5] =
        ["components", "ovals", "boundary_crossings", "branches", "isotopy"];

    /// From the cells of [`Self::COLUMNS`]. An empty cell expects nothing.
    pub(super) fn new(cells: [&str; 5]) -> Result<Self, String> {
        let mut expected = Vec::new();
        for (column, cell) in Self::COLUMNS.into_iter().zip(cells).filter(|(_, cell)| !cell.is_empty()) {
            let count = |text: &str| {
                let value = parse_number(text).ok().filter(|value| value.is_int());
                value
                    .and_then(|value| usize::try_from(value.numerator()).ok())
                    .ok_or_else(|| format!("{column}: `{cell}` is not a count"))
            };
            let value = match column {
                "isotopy" => cell.to_lowercase(),
                "branches" if cell.eq_ignore_ascii_case("none") => String::new(),
                "branches" => {
                    let mut counts = cell.split_whitespace().map(count).collect::<Result<Vec<_>, _>>()?;
                    counts.sort_unstable();
                    crate::harness::record::spaced(counts)
                }
                _ => count(cell)?.to_string(),
            };
            expected.push((column, value));
        }
        Ok(Self(expected))
    }

    /// How `found` differs. A collar that the curve reaches adds and joins arcs, so that unless the
    /// mesh `is_of_box`, only the singular points can be held to the expectation.
    pub fn mismatches(&self, found: &Topology, is_of_box: bool) -> Vec<String> {
        let differences = topology_cells(found).into_iter().filter_map(|(column, value)| {
            let (_, expected) =
                self.0.iter().find(|(name, _)| *name == column && (is_of_box || column == "branches"))?;
            (*expected != value)
                .then(|| format!("{column} is `{value}`, but the corpus expects `{expected}`"))
        });
        differences.collect()
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(column, value)| write!(f, "{column}={value};"))
    }
}

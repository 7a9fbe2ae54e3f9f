//! One row of `results.csv`. `docs/results.md` says what each column means.

use std::borrow::Cow;
use std::fmt::Display;

use crate::mesh::Topology;

/// Columns are only ever added. Those that a corpus carries through come after these.
#[rustfmt::skip]
pub(crate) const COLUMNS: [&str; 75] = [
    "name", "algorithm", "enclosure", "boundary", "status", "message", "certified", "verified",
    "xmin", "xmax", "ymin", "ymax", "grown", "degree", "bits",
    "boxes", "depth", "kept", "balance_boxes", "ambiguity_boxes", "leaves",
    "locate_boxes", "locate_depth", "cone_depth", "singular_method",
    "vertices", "edges", "components", "ovals", "boundary_crossings", "branches", "isotopy",
    "seconds",
    "ev_bits", "ev_aux_bits", "delta3_bits", "delta4_bits", "ev_depth", "delta_depth", "bound_depth", "gap",
    "ev_true_bits", "ev_aux_true_bits", "delta3_true_bits", "delta4_true_bits", "true_values_note",
    "adaptive_depth", "adaptive_boxes",
    "step0_boxes", "step0_depth", "step1_boxes", "step1_depth", "step2_boxes", "step2_depth",
    "exclusion_tests", "gradient_tests", "exact_fallbacks", "boxes_by_depth",
    "setup_seconds", "locate_seconds", "subdivide_seconds", "balance_seconds", "graph_seconds",
    "seconds_min", "seconds_max", "seconds_mad", "seconds_samples", "peak_bytes",
    "epsilon", "assume_bits", "row", "mesh", "curve_hash", "polynomial", "finished_by",
];

#[derive(Clone, Debug)]
pub(crate) struct Record(pub Vec<String>);

impl Record {
    /// Empty cells, with room for `carried` more columns.
    pub fn new(carried: usize) -> Self {
        Self(vec![String::new(); COLUMNS.len() + carried])
    }

    fn position(column: &str) -> usize {
        COLUMNS
            .iter()
            .position(|known| *known == column)
            .unwrap_or_else(|| unreachable!("no column {column}"))
    }

    pub fn get(&self, column: &str) -> &str {
        &self.0[Self::position(column)]
    }

    pub fn set(&mut self, column: &str, value: impl Display) {
        self.0[Self::position(column)] = value.to_string();
    }

    pub fn set_if_any(&mut self, column: &str, value: Option<impl Display>) {
        value.into_iter().for_each(|value| self.set(column, value));
    }

    /// Sets the status, and adds to the message.
    pub fn fail(&mut self, status: &str, message: &str) {
        let separator = if self.get("message").is_empty() { "" } else { "; " };
        self.set("message", format!("{}{separator}{message}", self.get("message")));
        self.set("status", status);
        self.set("certified", false);
    }
}

pub(crate) fn spaced(values: impl IntoIterator<Item = impl Display>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn topology_cells(topology: &Topology) -> [(&'static str, String); 5] {
    [
        ("components", topology.components.to_string()),
        ("ovals", topology.ovals.to_string()),
        ("boundary_crossings", topology.boundary_crossings.to_string()),
        ("branches", spaced(&topology.branches)),
        ("isotopy", topology.isotopy.clone().unwrap_or_default()),
    ]
}

/// Whether a spreadsheet could take the text, less any leading apostrophes, for a formula. A negative
/// number or fraction is no danger, and programs expect it bare.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_number = |rest: &str| {
        rest.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && (rest.parse::<f64>().is_ok() || rest.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/'))
    };
    text.starts_with(['=', '+', '@', '\t', '\r'])
        || text.strip_prefix('-').is_some_and(|rest| !is_number(rest))
}

/// The cell as it is written: with an apostrophe before what could be a formula.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guard`].
pub(crate) fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back() {
        for (text, written) in [
            ("=SUM(A1)", "'=SUM(A1)"),
            ("'=1", "''=1"),
            ("-x", "'-x"),
            ("-3/2", "-3/2"),
            ("'a", "'a"),
            ("@a", "'@a"),
        ] {
            assert_eq!(guard(text), written);
            assert_eq!(unguard(written), text);
        }
    }
}

//! Which columns a table has.

use super::Request;
use crate::harness::{Error, results};
use crate::report::{Rows, is_of_the_curve};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The curve's name, or the group's.
    Heading,
    /// How many curves a group has.
    Curves,
    /// How many of them all methods finished.
    Common,
    /// How many the column's method finished.
    Finished,
    /// A column of the results, or its median.
    Value,
    /// That over the same column of the variant with this index.
    Ratio(usize),
}

pub(super) struct TableColumn {
    pub name: String,
    pub role: Purpose,
    /// The variant whose rows it shows, if variants stand side by side.
    pub variant: Option<usize>,
    pub is_numeric: bool,
    /// In CSV it comes after `note`, so that the columns of the first release keep their places.
    pub is_appended: bool,
}

/// The default columns of the first release.
const PRINTED: &[results::Column] = {
    use results::Column::*;
    &[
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
    ]
};

/// The proved bounds against real depth. Results from before those columns have only the printed bounds.
fn defaults(rows: &Rows, is_for_programs: bool) -> Vec<&'static str> {
    use results::Column::*;
    let proved = [
        Degree,
        Bits,
        EvProvedBits,
        EvTrueBits,
        Delta4TrueBits,
        ProvedDepth,
        LocalDepth,
        Depth,
        LeastDepth,
        ProvedGap,
        LocalBoxes,
        Boxes,
        LeastBoxes,
    ];
    let has_proved = rows.has(EvProvedBits);
    let mut all = if is_for_programs || !has_proved {
        PRINTED.to_vec()
    } else {
        Vec::new()
    };
    for column in proved {
        if has_proved && !all.contains(&column) {
            all.push(column);
        }
    }
    // With the bounds from both sides, people get the whole ladder, from the printed bound down.
    if !is_for_programs && rows.has(LeastDepth) {
        let proved = all.iter().position(|&column| column == ProvedDepth);
        all.insert(proved.unwrap_or(0), BoundDepth);
    }
    // For programs the later columns come last, so that the earlier ones keep their places.
    if is_for_programs {
        all.sort_by_key(|column| matches!(column, LeastDepth | LeastBoxes));
    }
    all.retain(|&column| {
        !matches!(
            column,
            EvTrueBits | Delta4TrueBits | LocalDepth | LocalBoxes | LeastDepth | LeastBoxes
        ) || rows.has(column)
    });
    all.into_iter().map(results::Column::name).collect()
}

fn is_numeric(rows: &Rows, name: &str) -> bool {
    let is_number =
        |text: &str| text.is_empty() || text.parse::<f64>().is_ok_and(|value| !value.is_nan());
    results::Column::named(name).is_none_or(|column| column.about().kind.is_number())
        && rows.all.iter().all(|(_, row)| is_number(row.get(name)))
}

/// The variant with this label.
fn reference(rows: &Rows, label: &str) -> Result<usize, Error> {
    if rows.labels.len() < 2 {
        return Err(Error::new(
            "--ratio-to needs results of two methods or more".into(),
        ));
    }
    let position = rows
        .labels
        .iter()
        .position(|own| own == label.trim_end_matches('/') || own == label);
    position.ok_or_else(|| {
        Error::new(format!(
            "--ratio-to: there is no method `{label}`; the methods are `{}`",
            rows.labels.join("`, `")
        ))
    })
}

/// The heading, then what describes the curve, then a block for each variant.
pub(super) fn choose(
    rows: &Rows,
    request: &Request,
    heading: &str,
) -> Result<Vec<TableColumn>, Error> {
    let mut names = if request.columns.is_empty() {
        defaults(rows, request.is_for_programs)
    } else {
        request.columns.iter().map(String::as_str).collect()
    };
    names.retain(|&name| name != "name" && (!request.aggregate || is_numeric(rows, name)));
    let reference = request
        .ratio_to
        .as_ref()
        .map(|label| reference(rows, label))
        .transpose()?;
    let column = |name: &str, role, variant| TableColumn {
        name: name.into(),
        role,
        variant,
        is_numeric: role != Purpose::Heading && (role != Purpose::Value || is_numeric(rows, name)),
        is_appended: match role {
            Purpose::Heading | Purpose::Curves => false,
            Purpose::Value => {
                request.columns.is_empty() && PRINTED.iter().all(|column| column.name() != name)
            }
            _ => true,
        },
    };
    let is_side_by_side = rows.labels.len() > 1;
    let (shared, varying): (Vec<&str>, Vec<&str>) = names
        .iter()
        .partition(|name| !is_side_by_side || is_of_the_curve(name));

    let mut columns = vec![column(heading, Purpose::Heading, None)];
    if request.aggregate {
        columns.push(column("curves", Purpose::Curves, None));
        columns.push(column(
            if is_side_by_side {
                "common"
            } else {
                "finished"
            },
            Purpose::Common,
            None,
        ));
    }
    columns.extend(shared.iter().map(|name| column(name, Purpose::Value, None)));
    for variant in (0..rows.labels.len()).filter(|_| is_side_by_side) {
        columns.extend(
            request
                .aggregate
                .then(|| column("finished", Purpose::Finished, Some(variant))),
        );
        for name in &varying {
            columns.push(column(name, Purpose::Value, Some(variant)));
            let base = reference.filter(|&base| base != variant && is_numeric(rows, name));
            columns.extend(base.map(|base| column(name, Purpose::Ratio(base), Some(variant))));
        }
    }
    Ok(columns)
}

//! What `mesh` prints of one curve.

use std::io::{self, Write};

use crate::harness::results::{Column, Record};
use crate::input::Formula;
use crate::mesh::SingularPlace;
use crate::text::{brief_number, counted, duration, grouped, rounded, shortened};

/// Titles with their texts.
type Lines = Vec<(&'static str, String)>;

pub(crate) fn of_curve(
    record: &Record,
    formula: &Formula,
    points: &[SingularPlace],
    out: &mut dyn Write,
) -> io::Result<()> {
    let lines = [
        about_formula(formula),
        about_run(record),
        about_mesh(record, formula, points),
        about_work(record),
    ];
    lines
        .iter()
        .flatten()
        .try_for_each(|(title, text)| write_line(title, text, out))
}

/// The line before those of [`of_curve`], for a curve that was not written in x and y.
pub(crate) fn of_variables(renaming: &str, out: &mut dyn Write) -> io::Result<()> {
    write_line("variables", renaming, out)
}

fn write_line(title: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{title:<10}{text}")
}

fn is_whole(record: &Record) -> bool {
    record.domain.as_deref() != Some(crate::Domain::default().name())
}

/// Several curves are numbered from 1, so that their points can name them.
fn about_formula(formula: &Formula) -> Lines {
    const LONGEST: usize = 100;
    let Some(compound) = formula.as_compound() else {
        return vec![(
            "curve",
            format!("{} = 0", shortened(&formula.to_string(), LONGEST)),
        )];
    };
    let mut lines = vec![("formula", shortened(&formula.to_string(), LONGEST))];
    if compound.has_several_equations() {
        let numbered = (1..).zip(&compound.clauses).map(|(number, clause)| {
            (
                if number == 1 { "curves" } else { "" },
                format!("{number}: {}", shortened(&clause.text, LONGEST)),
            )
        });
        lines.extend(numbered);
    }
    lines
}

fn about_run(record: &Record) -> Lines {
    let when = |flag: Option<bool>, text: &'static str| if flag == Some(true) { text } else { "" };
    let [xmin, xmax, ymin, ymax] = [Column::Xmin, Column::Xmax, Column::Ymin, Column::Ymax]
        .map(|column| brief_number(&record.cell(column)));
    let grown = when(
        record.grown,
        ", grown because the curve met the boundary badly",
    );
    let rectangle = match record.xmin {
        None => "none was chosen".into(),
        Some(_) if is_whole(record) => {
            format!("[{xmin}, {xmax}] × [{ymin}, {ymax}], chosen to hold the whole curve")
        }
        Some(_) => format!("[{xmin}, {xmax}] × [{ymin}, {ymax}]{grown}"),
    };
    let [algorithm, enclosure, boundary, status] = [
        Column::Algorithm,
        Column::Enclosure,
        Column::Boundary,
        Column::Status,
    ]
    .map(|column| record.cell(column));
    let finisher = record
        .finished_by
        .map(|by| format!(" ({})", by.name()))
        .unwrap_or_default();
    let parts = record
        .parts
        .filter(|&parts| parts > 1)
        .map(|parts| format!(", {parts} parts"))
        .unwrap_or_default();
    let flags = [
        when(record.certified, ", certified"),
        when(record.verified, ", verified"),
    ]
    .concat();
    let message = record
        .message
        .as_ref()
        .map(|text| format!(": {text}"))
        .unwrap_or_default();
    vec![
        ("box", rectangle),
        (
            "method",
            format!("{algorithm}{finisher}, {enclosure} enclosure, {boundary} boundary{parts}"),
        ),
        ("status", format!("{status}{flags}{message}")),
    ]
}

/// Such as `2 ovals, 1 edge`, for the counts that there are.
fn listed(counts: &[(Option<usize>, &str)]) -> String {
    let parts = counts
        .iter()
        .filter_map(|&(count, noun)| Some(counted(count?, noun)));
    parts.collect::<Vec<_>>().join(", ")
}

fn shape(branches: usize) -> String {
    match branches {
        0 => "is isolated".into(),
        1 => "is an end".into(),
        _ => format!("has {branches} half-branches"),
    }
}

/// The singular points. With several equations, each curve's own come first, and the intersections under a title.
fn about_points(record: &Record, points: &[SingularPlace]) -> Lines {
    let (mut lines, mut meetings) = (Lines::new(), Lines::new());
    for SingularPlace {
        place: [x, y],
        branches,
        label,
    } in points
    {
        let own = label
            .filter(|_| record.intersections.is_some())
            .map_or(&[][..], |label| &label.singular);
        let meeting = label.map_or(&[][..], |label| &label.meeting);
        lines.extend(own.iter().map(|&(clause, branches)| {
            (
                "",
                format!("({x}, {y}) {} on curve {}", shape(branches), clause + 1),
            )
        }));
        if let [others @ .., last] = meeting {
            let others: Vec<String> = others
                .iter()
                .map(|clause| (clause + 1).to_string())
                .collect();
            meetings.push((
                "",
                format!(
                    "({x}, {y}) is on curves {} and {}",
                    others.join(", "),
                    last + 1
                ),
            ));
        } else if own.is_empty() {
            let remark = if label.is_some_and(|label| !label.is_in_set) {
                ", and is left out"
            } else {
                ""
            };
            lines.push(("", format!("({x}, {y}) {}{remark}", shape(*branches))));
        }
    }
    lines.extend(
        record
            .intersections
            .map(|count| ("meeting", counted(count, "intersection"))),
    );
    lines.extend(meetings);
    lines
}

fn about_mesh(record: &Record, formula: &Formula, points: &[SingularPlace]) -> Lines {
    if record.components.is_none() {
        return Lines::new();
    }
    let counts = [
        (record.components, "component"),
        (record.ovals, "oval"),
        (
            record.boundary_crossings,
            if is_whole(record) {
                "unbounded end"
            } else {
                "boundary crossing"
            },
        ),
        (Some(points.len()), "singular point"),
        (record.regions, "region"),
    ];
    let mut lines = Lines::new();
    if formula.as_compound().is_some() {
        lines.push(("set", listed(&[(record.set_components, "component")])));
    }
    lines.push((
        if formula.is_curve_of_polynomials() {
            "topology"
        } else {
            "frontier"
        },
        listed(&counts),
    ));
    lines.extend(about_points(record, points));
    if record.projective_components.is_some() {
        let counts = [
            (record.projective_components, "component"),
            (record.projective_regions, "region"),
        ];
        lines.push(("", format!("in the projective plane: {}", listed(&counts))));
    }
    lines.extend(record.scheme.clone().map(|scheme| ("scheme", scheme)));
    lines.push((
        "mesh",
        listed(&[(record.vertices, "vertex"), (record.edges, "edge")]),
    ));
    lines
}

fn about_work(record: &Record) -> Lines {
    let number = |column| grouped(&record.cell(column));
    let boxes = counted(record.boxes.unwrap_or(0) as usize, "box");
    let time = duration(record.seconds.unwrap_or_default().as_secs_f64());
    let mut lines = vec![(
        "work",
        format!("{boxes}, depth {}, {time}", number(Column::Depth)),
    )];
    if let Some(gap) = record.proved_gap {
        lines.push((
            "bound",
            format!(
                "depth {}, a gap of {}",
                number(Column::ProvedDepth),
                rounded(gap.0)
            ),
        ));
    }
    for (title, limit, boxes, depth) in [
        ("least", "at least", record.least_boxes, Column::LeastDepth),
        ("local", "at most", record.local_boxes, Column::LocalDepth),
    ] {
        if let Some(boxes) = boxes {
            lines.push((
                title,
                format!(
                    "{limit} {} and depth {}",
                    counted(boxes as usize, "box"),
                    number(depth)
                ),
            ));
        }
    }
    if let Some((mean, error)) = record.condition_mean.zip(record.condition_error) {
        lines.push((
            "κ²",
            format!("about {} ± {} in the mean", rounded(mean), rounded(error)),
        ));
    }
    for (title, truth, printed, proved) in [
        (
            "EV(f)",
            record.ev_true_bits,
            Column::EvBits,
            Column::EvProvedBits,
        ),
        (
            "EV(F)",
            record.ev_aux_true_bits,
            Column::EvAuxBits,
            Column::EvAuxProvedBits,
        ),
        (
            "δ3",
            record.delta3_true_bits,
            Column::Delta3Bits,
            Column::Delta3ProvedBits,
        ),
        (
            "δ4",
            record.delta4_true_bits,
            Column::Delta4Bits,
            Column::Delta4Bits,
        ),
    ] {
        let (printed, proved) = (number(printed), number(proved));
        lines.extend(truth.map(|bits| {
            (
                title,
                format!("{bits} bits; the bound asks for {printed} as printed, {proved} as proved"),
            )
        }));
    }
    let broken = record
        .bounds_broken
        .iter()
        .filter(|bounds| !bounds.is_empty());
    lines.extend(broken.map(|bounds| ("broken", format!("the printed bound on {bounds}"))));
    lines.extend(
        record
            .cell(Column::TrueValuesNote)
            .split_terminator("; ")
            .map(|note| ("note", note.into())),
    );
    lines
}

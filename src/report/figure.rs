//! A row's picture on the page. Results hold no trees, so the curve is meshed again as its row says.

use std::time::Duration;

use serde_json::{Value, json};

use super::picture::Picture;
use crate::harness::Row;
use crate::harness::results::reply::Reply;
use crate::harness::results::{Column, Status};
use crate::text::{counted, shortened};
use crate::{Algorithm, Boundary, Budget, Domain, Enclosure, Polynomial, Settings, mesh_in};

pub(super) fn figure(row: &Row) -> Value {
    let about = match own_settings(row) {
        _ if row.status() == Status::Mismatch => row.cell(Column::Message).into(),
        Some(_) => format!(
            "{}, depth {}",
            counted(row.cell(Column::Boxes).parse().unwrap_or(0), "box"),
            row.cell(Column::Depth)
        ),
        None => "ok".into(),
    };
    let about = format!("{}: {about}", row.cell(Column::Algorithm));
    json!({"name": shortened(row.cell(Column::Name), 80), "about": about, "svg": picture(row)})
}

/// `None` for an outside mesher, or a custom enclosure.
fn own_settings(row: &Row) -> Option<Settings> {
    let [algorithm, enclosure, boundary] = row.method();
    Some(Settings {
        algorithm: Algorithm::ALL
            .into_iter()
            .find(|known| known.name() == algorithm)?,
        enclosure: Enclosure::BUILT_IN
            .into_iter()
            .find(|known| known.name() == enclosure)?,
        boundary: Boundary::ALL
            .into_iter()
            .find(|known| known.name() == boundary)?,
        epsilon: crate::input::parse_number(row.cell(Column::Epsilon)).ok(),
        assume_bits: row.cell(Column::AssumeBits).parse().ok(),
        ..Settings::default()
    })
}

/// `None` if meshing takes long.
fn picture(row: &Row) -> Option<String> {
    let f: Polynomial = row.cell(Column::Polynomial).parse().ok()?;
    let own = own_settings(row);
    // An outside mesher drew the box, on linear axes, whatever that box was chosen for.
    let bounds =
        [Column::Xmin, Column::Xmax, Column::Ymin, Column::Ymax].map(|column| row.cell(column));
    let whole = row
        .cell(Column::Domain)
        .parse()
        .ok()
        .filter(|_| own.is_some());
    let domain: Domain = whole.or_else(|| bounds.join(",").parse().ok())?;
    let theirs = row
        .mesh_path()
        .ok()
        .flatten()
        .filter(|_| own.is_none())
        .and_then(|path| Reply::from_file(&path).ok());
    let overlay = theirs
        .zip(domain.rectangle())
        .map(|(reply, rectangle)| reply.sketch.paths(rectangle));

    let quadtree = own.is_some().then_some(7);
    let budget = Budget {
        timeout: Some(Duration::from_secs(5)),
        max_depth: 20_000,
        ..Budget::default()
    };
    let settings = &Settings {
        budget,
        ..own.unwrap_or(Settings {
            algorithm: Algorithm::Auto,
            ..Settings::default()
        })
    };
    let (mesh, title) = (
        &mesh_in(&f, &domain, settings).ok()?,
        row.cell(Column::Name),
    );
    Some(
        Picture {
            title,
            mesh,
            settings,
            detail: Some(9),
            quadtree,
            stroke: 3.5,
            overlay: &overlay.unwrap_or_default(),
        }
        .svg(),
    )
}

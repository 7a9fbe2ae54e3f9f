//! A row's picture on the page. Results hold no trees, so the curve is meshed again as its row says.

use std::time::Duration;

use serde_json::{Value, json};

use super::picture::{Picture, PictureFormat, compared};
use crate::harness::Row;
use crate::harness::results::reply::Reply;
use crate::harness::results::{Column, Status};
use crate::text::{counted, shortened};
use crate::{Algorithm, Budget, Domain, Formula, Settings, mesh_formula};

pub(super) fn figure(row: &Row) -> Value {
    let about = match own_settings(row) {
        _ if row.ending() == Status::Mismatch => row.cell(Column::Message).into(),
        Some(_) => format!(
            "{}, depth {}",
            counted(row.boxes().unwrap_or(0) as usize, "box"),
            row.cell(Column::Depth)
        ),
        None => "ok".into(),
    };
    let about = format!("{}: {about}", row.cell(Column::Algorithm));
    json!({"name": shortened(row.cell(Column::Name), 80), "about": about, "svg": picture(row), "is_wide": row.mismatch_box().is_some()})
}

/// `None` for an outside mesher, or a custom enclosure.
fn own_settings(row: &Row) -> Option<Settings> {
    let enclosure = row.enclosure()?;
    Some(Settings {
        algorithm: row.algorithm()?.parse().ok()?,
        enclosure: enclosure.parse().ok()?,
        boundary: row.boundary()?,
        epsilon: row.epsilon(),
        assume_bits: row.assume_bits(),
        ..Settings::default()
    })
}

/// `None` if meshing takes long.
fn picture(row: &Row) -> Option<String> {
    let formula: Formula = row.polynomial()?.parse().ok()?;
    let own = own_settings(row);
    // An outside mesher drew the box, on linear axes, whatever that box was chosen for.
    let whole = row.domain().and_then(|name| name.parse().ok());
    let domain = whole
        .filter(|_| own.is_some())
        .or_else(|| row.rectangle().map(Domain::Box))?;
    let theirs = row
        .mesh_path()
        .ok()
        .flatten()
        .filter(|_| own.is_none())
        .and_then(|path| Reply::from_file(&path).ok());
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
        &mesh_formula(&formula, &domain, settings).ok()?,
        row.cell(Column::Name),
    );
    if let Some(reply) = theirs {
        let window = row.mismatch_box().and_then(|text| text.parse().ok());
        return String::from_utf8(compared(
            title,
            mesh,
            &reply.sketch,
            window.as_ref(),
            PictureFormat::Svg,
        ))
        .ok();
    }
    Some(
        Picture {
            title,
            mesh,
            detail: Some(9),
            quadtree,
            stroke: 1.3,
            overlay: None,
        }
        .svg(),
    )
}

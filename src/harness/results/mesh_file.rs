//! A mesh as JSON, with exact rational coordinates.

use std::io::{self, Write};

use crate::mesh::Mesh;

/// Writes as it goes, since the text of a large mesh is many times its size in memory.
pub(crate) fn write_json(name: &str, mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    fn list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
        write!(out, ",\n \"{key}\": [")?;
        for (index, item) in items.enumerate() {
            write!(out, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        write!(out, "]")
    }
    write!(
        out,
        "{{\"format\": 1, \"name\": {}, \"certified\": {}",
        serde_json::Value::from(name),
        mesh.is_certified()
    )?;
    list(
        out,
        "box",
        mesh.rectangle()
            .bounds()
            .iter()
            .map(|bound| format!("\"{bound}\"")),
    )?;
    list(
        out,
        "vertices",
        mesh.vertices().map(|[x, y]| format!("[\"{x}\", \"{y}\"]")),
    )?;
    list(
        out,
        "edges",
        mesh.edges().map(|[a, b]| format!("[{a}, {b}]")),
    )?;
    list(
        out,
        "singular",
        mesh.singular_points().map(|(vertex, branches)| {
            format!("{{\"vertex\": {vertex}, \"branches\": {branches}}}")
        }),
    )?;
    writeln!(out, "}}")
}

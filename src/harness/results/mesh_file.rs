//! A mesh as JSON, with exact rational coordinates.
//!
//! It is written as it goes, since the text of a large mesh is many times its size in memory.

use std::io::{self, Write};

use crate::mesh::Mesh;
use crate::mesh::judge::Sketch;
use crate::number::{Rational, Rectangle};

pub(crate) fn write_json(name: &str, mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    write_graph(
        name,
        mesh.is_certified(),
        &mesh.rectangle(),
        mesh.vertices(),
        mesh.edges(),
        out,
    )?;
    write_singular(mesh.singular_points(), out)?;
    writeln!(out, "}}")
}

/// Another mesher's reply as it came, with its polylines as edges.
pub(crate) fn write_sketch(
    name: &str,
    sketch: &Sketch,
    rectangle: &Rectangle,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_graph(
        name,
        false,
        rectangle,
        sketch.vertices.iter().cloned(),
        sketch.edges.iter().copied(),
        out,
    )?;
    if let Some(singular) = &sketch.singular {
        let mut degrees = vec![0; sketch.vertices.len()];
        sketch
            .edges
            .iter()
            .flatten()
            .for_each(|&vertex| degrees[vertex] += 1);
        write_singular(
            singular.iter().map(|&vertex| (vertex, degrees[vertex])),
            out,
        )?;
    }
    writeln!(out, "}}")
}

fn write_graph(
    name: &str,
    is_certified: bool,
    rectangle: &Rectangle,
    vertices: impl Iterator<Item = [Rational; 2]>,
    edges: impl Iterator<Item = [usize; 2]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let name = serde_json::Value::from(name);
    write!(
        out,
        "{{\"format\": 1, \"name\": {name}, \"certified\": {is_certified}"
    )?;
    list(
        out,
        "box",
        rectangle
            .bounds()
            .iter()
            .map(|bound| format!("\"{bound}\"")),
    )?;
    list(
        out,
        "vertices",
        vertices.map(|[x, y]| format!("[\"{x}\", \"{y}\"]")),
    )?;
    list(out, "edges", edges.map(|[a, b]| format!("[{a}, {b}]")))
}

fn write_singular(
    points: impl Iterator<Item = (usize, usize)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    list(
        out,
        "singular",
        points.map(|(vertex, branches)| {
            format!("{{\"vertex\": {vertex}, \"branches\": {branches}}}")
        }),
    )
}

fn list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { ", " })?;
    }
    write!(out, "]")
}

//! A curve as SVG, with its singular points and on request its quadtree.

use std::fmt::Write;

use serde_json::json;

use super::render;
use super::text::{printable, shortened};
use crate::mesh::{Algorithm, Boundary, Mesh, Settings, mesh};
use crate::number::Rational;
use crate::poly::Polynomial;

/// The longer side, in pixels.
const SIZE: f64 = 640.0;

/// A mesh of the same box as `coarse` whose cells are at most 2^-`depth` of it, if that can be had.
pub(crate) fn finer(
    f: &Polynomial,
    coarse: &Mesh,
    settings: &Settings,
    depth: usize,
) -> Option<Mesh> {
    let rectangle = coarse.rectangle();
    let epsilon = Some(rectangle.longer_side() / Rational::from(1u32 << (depth - 2)));
    let has_quadtree = coarse.algorithm(settings).profile().test.is_some();
    let algorithm = if has_quadtree {
        Algorithm::Pv
    } else {
        Algorithm::Hybrid
    };
    let boundary = if settings.effective_boundary() == Boundary::Exact {
        Boundary::Exact
    } else {
        Boundary::None
    };
    let budget = crate::Budget {
        timeout: settings.budget.timeout,
        max_memory: settings.budget.max_memory,
        ..Default::default()
    };
    mesh(
        f,
        &rectangle,
        &Settings {
            algorithm,
            boundary,
            epsilon,
            budget,
            ..Settings::default()
        },
    )
    .ok()
}

pub(crate) struct Picture<'a> {
    pub title: &'a str,
    /// The mesh that is drawn as the curve.
    pub curve: &'a Mesh,
    /// Whether its edges are so short that their staircase should be evened out.
    pub is_fine: bool,
    /// The mesh whose leaves are drawn, and the depth down to which they are.
    pub quadtree: Option<(&'a Mesh, u32)>,
    /// The curve's line width.
    pub stroke: f64,
}

impl Picture<'_> {
    pub fn svg(&self) -> String {
        let [width, height] = self.curve.rectangle().sides();
        // A box much longer than wide is stretched, so that there is something to see.
        let aspect = (height / width).to_f64().value().clamp(0.25, 4.0);
        let (width, height) = (
            (SIZE / aspect.max(1.0)).round(),
            (SIZE * aspect.min(1.0)).round(),
        );
        let place = |[x, y]: [f64; 2]| [x * width, (1.0 - y) * height];
        let short = |value: f64| (value * 100.0).round() / 100.0;

        let mut curve = String::new();
        for path in self.curve.paths() {
            let points: Vec<[f64; 2]> = path.into_iter().map(place).collect();
            let points = if self.is_fine {
                evened(&evened(&points))
            } else {
                points
            };
            for (index, [x, y]) in thinned(&points, 0.02 * self.stroke * self.stroke)
                .into_iter()
                .enumerate()
            {
                let _ = write!(
                    curve,
                    "{}{} {}",
                    if index == 0 { 'M' } else { 'L' },
                    short(x),
                    short(y)
                );
            }
        }
        let mut cells = [String::new(), String::new()];
        for ([xmin, xmax, ymin, ymax], is_kept) in self
            .quadtree
            .map(|(mesh, depth)| mesh.cells(depth))
            .unwrap_or_default()
        {
            let ([left, top], [right, bottom]) = (
                place([xmin, ymax]).map(short),
                place([xmax, ymin]).map(short),
            );
            let _ = write!(
                cells[usize::from(is_kept)],
                "M{left} {top}H{right}V{bottom}H{left}z"
            );
        }
        let singular: Vec<[f64; 2]> = self
            .curve
            .singular_places()
            .map(|point| place(point).map(short))
            .collect();
        let title = shortened(&printable(self.title), 200);
        let values = json!({"title": title, "width": width as u32, "height": height as u32, "stroke": self.stroke, "curve": curve,
            "discarded": cells[0], "kept": cells[1], "singular": singular});
        render(include_str!("templates/picture.svg"), values)
    }
}

/// A moving average that keeps the ends. It moves a point by about a cell, which is below a pixel.
fn evened(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let average = |at: usize| {
        let reach = at.min(points.len() - 1 - at).min(3);
        [0, 1].map(|k| {
            points[at - reach..=at + reach]
                .iter()
                .map(|point| point[k])
                .sum::<f64>()
                / (2 * reach + 1) as f64
        })
    };
    (0..points.len()).map(average).collect()
}

/// Drops points that are within `tolerance` of the chord between those kept (Douglas and Peucker).
fn thinned(points: &[[f64; 2]], tolerance: f64) -> Vec<[f64; 2]> {
    let (mut kept, mut pending) = (vec![points[0]], vec![(0, points.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        let ([ax, ay], [bx, by]) = (points[first], points[last]);
        let (dx, dy) = (bx - ax, by - ay);
        let distance = |at: usize| {
            let (x, y) = (points[at][0] - ax, points[at][1] - ay);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy + 1e-300)).clamp(0.0, 1.0);
            (x - along * dx).hypot(y - along * dy)
        };
        match (first + 1..last)
            .map(|at| (distance(at), at))
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((farthest, at)) if farthest > tolerance => {
                pending.extend([(at, last), (first, at)])
            }
            _ => kept.push(points[last]),
        }
    }
    kept
}

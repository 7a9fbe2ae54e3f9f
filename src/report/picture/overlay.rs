//! Another mesher's drawing over the certified curve, and beside it a closer look at where it is wrong.

use std::collections::HashMap;

use super::canvas::Canvas;
use super::{Picture, PictureFormat};
use crate::mesh::judge::Sketch;
use crate::mesh::{Domain, Mesh, mesh_formula};
use crate::number::Rectangle;
use crate::report::drawing::{BLACK, Path};

const ORANGE: [u8; 3] = [213, 94, 0];
const PALE_BLUE: [u8; 3] = [150, 202, 238];
/// The depth of the cells with which the curve is drawn.
const DETAIL: usize = 10;
/// The drawing is this wide, in points. The curve is a pale band, which shows on both sides of it.
const STROKE: f32 = 1.2;
const BAND: f32 = 3.5;
/// The frame round the closer look is at least this share of the picture, so that it can be found.
const LEAST_FRAME: f64 = 1.0 / 25.0;

pub(crate) struct Overlay<'a> {
    sketch: &'a Sketch,
    /// The part that is shown again beside this picture.
    framed: Option<&'a Rectangle>,
}

/// The contents of a file. The closer look at `window` is left out if the budget of the mesh does not reach to it.
pub(crate) fn compared(
    title: &str,
    certified: &Mesh,
    sketch: &Sketch,
    window: Option<&Rectangle>,
    format: PictureFormat,
) -> Vec<u8> {
    let scene = |mesh, framed| {
        let overlay = Some(Overlay { sketch, framed });
        Picture {
            title,
            mesh,
            detail: Some(DETAIL),
            quadtree: None,
            stroke: STROKE,
            overlay,
        }
        .scene()
    };
    let closer = window
        .zip(certified.formula())
        .and_then(|(window, formula)| {
            mesh_formula(formula, &Domain::Box(window.clone()), certified.settings()).ok()
        });
    let mut whole = scene(certified, window);
    if let Some(closer) = &closer {
        whole.add_beside(scene(closer, None));
    }
    format.file(&whole)
}

impl Picture<'_> {
    pub(super) fn draw_overlay(&self, overlay: &Overlay, canvas: &mut Canvas) {
        let rectangle = self.mesh.rectangle();
        let paths = overlay.sketch.paths(&rectangle);
        for curve in canvas
            .scene
            .paths
            .iter_mut()
            .filter(|path| path.class == "curve")
        {
            (curve.colour, curve.thickness) = (PALE_BLUE, BAND);
        }
        let lines = paths.iter().map(|path| canvas.polyline(path)).collect();
        canvas.scene.paths.push(Path {
            thickness: self.stroke,
            class: "overlay",
            ..Path::lines(lines, ORANGE)
        });
        for point in hard_to_see(&paths) {
            let dot = self.dot(canvas.place(point), 0.9, ORANGE, false);
            canvas.scene.paths.push(Path {
                class: "overlay",
                ..dot
            });
        }
        if let Some(window) = overlay.framed {
            let [[left, right], [bottom, top]] = [0, 1].map(|k| {
                let share = |end: usize| {
                    ((&window.bounds()[2 * k + end] - &rectangle.bounds()[2 * k])
                        / &rectangle.sides()[k])
                        .to_f64()
                        .value()
                };
                let growth = (LEAST_FRAME - (share(1) - share(0))).max(0.0) / 2.0;
                [share(0) - growth, share(1) + growth]
            });
            let corners = canvas.rectangle([[left, bottom], [right, top]]);
            canvas.scene.paths.push(Path {
                is_closed: true,
                class: "closer",
                ..Path::line(corners, BLACK)
            });
        }
    }
}

/// Isolated points and loose ends, which get rings.
fn hard_to_see(paths: &[Vec<[f64; 2]>]) -> Vec<[f64; 2]> {
    /// A drawing with more is in shreds, which can be seen as it is.
    const MOST: usize = 200;
    let edges = || paths.iter().flat_map(|path| path.windows(2));
    let mut degrees: HashMap<[u64; 2], usize> = HashMap::new();
    for end in edges().filter(|edge| edge[0] != edge[1]).flatten() {
        *degrees.entry(end.map(f64::to_bits)).or_default() += 1;
    }
    let is_inside = |point: &[f64; 2]| point.iter().all(|t| 0.0 < *t && *t < 1.0);
    let is_end = |point: &[f64; 2]| {
        degrees
            .get(&point.map(f64::to_bits))
            .is_none_or(|&degree| degree == 1)
    };
    let mut points: Vec<[f64; 2]> = edges()
        .flatten()
        .copied()
        .filter(|point| is_inside(point) && is_end(point))
        .collect();
    points.dedup();
    points.truncate(MOST);
    points
}

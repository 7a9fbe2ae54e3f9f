//! A curve as SVG, with its singular points and on request its quadtree.

mod disc;
mod smoothing;

use std::fmt::Write;

use serde_json::{Value, json};

use super::render;
use crate::mesh::{Domain, Mesh, Outline, Settings};
use crate::text::{approximately, printable, shortened};
use smoothing::{evened, thinned};

/// The longer side, in pixels.
const SIZE: f64 = 640.0;
/// The margin round the box, and the room for labels and for a line of notes.
const MARGIN: f64 = 8.0;
const LABELS: [f64; 2] = [76.0, 24.0];
const NOTE_HEIGHT: f64 = 22.0;

pub(crate) struct Picture<'a> {
    pub title: &'a str,
    pub mesh: &'a Mesh,
    /// Those that the mesh was made with.
    pub settings: &'a Settings,
    /// The curve is drawn from a finer mesh, with cells of this depth. Without it, the mesh itself is drawn.
    pub detail: Option<usize>,
    /// The depth down to which the mesh's leaves are drawn, if they are.
    pub quadtree: Option<u32>,
    /// The curve's line width.
    pub stroke: f64,
    /// Another mesher's paths, in the unit square.
    pub overlay: &'a [Vec<[f64; 2]>],
}

/// From the unit square to pixels.
struct Canvas {
    width: f64,
    height: f64,
    /// Points nearer than this to a chord are dropped.
    tolerance: f64,
}

impl Canvas {
    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x * self.width, (1.0 - y) * self.height]
    }

    fn short(&self, point: [f64; 2]) -> [f64; 2] {
        self.place(point).map(short)
    }

    fn path_data<'a>(&self, paths: impl IntoIterator<Item = &'a Vec<[f64; 2]>>) -> String {
        let mut data = String::new();
        for path in paths {
            let points: Vec<[f64; 2]> = path.iter().map(|&point| self.place(point)).collect();
            for (index, [x, y]) in thinned(&points, self.tolerance).into_iter().enumerate() {
                let _ = write!(
                    data,
                    "{}{} {}",
                    if index == 0 { 'M' } else { 'L' },
                    short(x),
                    short(y)
                );
            }
        }
        data
    }

    /// The highest point of each path, from the top down. An oval that may be too thin to look like one is
    /// numbered there.
    fn tops(&self, paths: &[&Vec<[f64; 2]>]) -> Vec<[f64; 2]> {
        let by_height = |a: &[f64; 2], b: &[f64; 2]| a[1].total_cmp(&b[1]);
        let top = |path: &&Vec<[f64; 2]>| {
            path.iter()
                .map(|&point| self.short(point))
                .min_by(by_height)
        };
        let mut tops: Vec<[f64; 2]> = paths.iter().filter_map(top).collect();
        tops.sort_by(by_height);
        tops
    }

    /// The discarded cells, and the kept ones.
    fn cell_data(&self, cells: Vec<([[f64; 2]; 2], bool)>) -> [String; 2] {
        let mut data = [String::new(), String::new()];
        for (corners, is_kept) in cells {
            let [[left, bottom], [right, top]] = corners.map(|corner| self.short(corner));
            let _ = write!(
                data[usize::from(is_kept)],
                "M{left} {top}H{right}V{bottom}H{left}z"
            );
        }
        data
    }
}

fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

impl Picture<'_> {
    pub fn svg(&self) -> String {
        let (is_disc, is_whole) = (
            *self.mesh.domain() == Domain::Projective,
            self.mesh.domain().rectangle().is_none(),
        );
        let shown = self.mesh.chart();
        let mut outline = self.detail.map_or_else(
            || Outline::of(shown),
            |depth| Outline::finer(shown, self.settings, depth),
        );
        if outline.is_staircase {
            outline.paths = outline
                .paths
                .iter()
                .map(|path| evened(&evened(path)))
                .collect();
        }
        let canvas = self.canvas(is_whole);
        let cells = self
            .quadtree
            .filter(|_| !is_disc)
            .map(|depth| outline.cells(shown, depth));
        let [discarded, kept] = canvas.cell_data(cells.unwrap_or_default());
        let labels = if is_whole && !is_disc {
            self.labels(&outline, &canvas)
        } else {
            Vec::new()
        };
        let notes = self.notes(&outline);
        let mut ends = Vec::new();
        if is_disc {
            (outline.paths, ends) = disc::paths_on_disc(&outline.paths);
            outline.singular = outline.singular.into_iter().map(disc::on_disc).collect();
        }
        // Each oval is tinted, so that a nested one is darker.
        let is_oval = |path: &&Vec<[f64; 2]>| {
            path[0] == path[path.len() - 1] && !outline.singular.contains(&path[0])
        };
        let ovals: Vec<_> = outline
            .paths
            .iter()
            .filter(|_| is_whole)
            .filter(is_oval)
            .collect();
        let [left, below] = if labels.is_empty() { [0.0; 2] } else { LABELS };
        let view = [
            -MARGIN - left,
            -MARGIN,
            canvas.width + 2.0 * MARGIN + left,
            canvas.height + 2.0 * MARGIN + below + NOTE_HEIGHT * notes.len() as f64,
        ];
        let values = json!({
            "title": shortened(&printable(self.title), 200),
            "view": view.map(|length| length as i32),
            "width": canvas.width as u32,
            "height": canvas.height as u32,
            "stroke": self.stroke,
            "is_disc": is_disc,
            "discarded": discarded,
            "kept": kept,
            "ovals": ovals.iter().map(|&oval| canvas.path_data([oval])).collect::<Vec<_>>(),
            "numbers": if outline.is_linear() { Vec::new() } else { canvas.tops(&ovals) },
            "curve": canvas.path_data(&outline.paths),
            "overlay": canvas.path_data(self.overlay),
            "singular": outline.singular.iter().map(|&point| canvas.short(point)).collect::<Vec<_>>(),
            "ends": ends.into_iter().map(|point| canvas.short(point)).collect::<Vec<_>>(),
            "labels": labels,
            "notes": notes,
            "first_note": canvas.height + below + NOTE_HEIGHT,
            "note_height": NOTE_HEIGHT,
        });
        render(include_str!("../templates/picture.svg"), values)
    }

    fn canvas(&self, is_square: bool) -> Canvas {
        let [width, height] = self.mesh.rectangle().sides();
        // A box much longer than wide is stretched, so that there is something to see.
        let aspect = if is_square {
            1.0
        } else {
            (height / width).to_f64().value().clamp(0.25, 4.0)
        };
        Canvas {
            width: (SIZE / aspect.max(1.0)).round(),
            height: (SIZE * aspect.min(1.0)).round(),
            tolerance: 0.02 * self.stroke * self.stroke,
        }
    }

    /// Coordinates along the axes of a box that the user did not choose.
    fn labels(&self, outline: &Outline, canvas: &Canvas) -> Vec<Value> {
        let mut labels = Vec::new();
        for eighths in [1, 3, 5, 7] {
            let [x, y] = outline
                .coordinates_at(self.mesh, eighths)
                .each_ref()
                .map(approximately);
            let [across, down] = canvas.short([f64::from(eighths) / 8.0; 2]);
            let (bottom, tick) = (canvas.height, 5.0);
            labels.push(json!({"text": x, "x": across, "y": bottom + 20.0, "anchor": "middle", "tick": format!("M{across} {bottom}v{tick}")}));
            labels.push(json!({"text": y, "x": -8, "y": down + 5.0, "anchor": "end", "tick": format!("M0 {down}h-{tick}")}));
        }
        labels
    }

    fn notes(&self, outline: &Outline) -> Vec<&'static str> {
        let is_other_chart = !std::ptr::eq(self.mesh.chart(), self.mesh);
        let notes = [
            (
                *self.mesh.domain() == Domain::Projective,
                "The projective plane: opposite points of the rim are the same.",
            ),
            (
                is_other_chart,
                "The rim is not the line at infinity, which the curve does not cross transversally.",
            ),
            (
                !outline.is_linear(),
                "The axes are not linear: they are stretched round each small feature.",
            ),
        ];
        notes
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, note)| note)
            .collect()
    }
}

//! A curve or a region as a picture, with its singular points and on request its quadtree.

mod canvas;
mod disc;
mod mathematics;
mod overlay;
mod smoothing;
mod ticks;

use std::collections::{BTreeMap, HashMap};

use super::drawing::style::Style;
use super::drawing::{BLACK, Fill, HALF_HEIGHT, Label, Path, Scene, pdf, svg, tikz};
use crate::input::{Compound, Relation};
use crate::mesh::{Domain, Mark, Mesh, Outline, Trace, View};
use crate::text::{printable, shortened};
use canvas::{Canvas, circle};
use overlay::Overlay;
pub(crate) use overlay::compared;
use smoothing::evened;

/// On a screen a picture is so many times as large as in a column of a paper.
const SCREEN_ZOOM: f32 = 2.0;
/// A legend names at most so many curves.
const MOST_NAMED: usize = 12;
/// With more dots than this they are drawn smaller.
const MANY_DOTS: usize = 100;
const DOT_CORNERS: u16 = 16;
const LEFT_OUT: &[f32] = &[3.0, 2.0];

const WHITE: [u8; 3] = [255; 3];
const SINGULAR: [u8; 3] = [200, 50, 30];
const SHADE: Fill = Fill {
    colour: [0, 114, 178],
    opacity: 0.18,
};

/// The kinds of file that a picture can be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// For a screen.
    #[default]
    Svg,
    /// One column wide, with its font embedded.
    Pdf,
    /// LaTeX that compiles by itself, or inside a document that uses TikZ.
    Tikz,
}

/// What [`Mesh::picture`] draws. Start from [`PictureOptions::default`] and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The kind of file.
    pub format: PictureFormat,
    /// Whether the leaves of the tree are drawn too.
    pub quadtree: bool,
}

impl Mesh {
    /// The contents of a file with its picture. That is of a finer mesh, which is made under the same limits on time and
    /// memory. With [`Settings::epsilon`](crate::Settings::epsilon), or if those run out, it is of this very mesh.
    pub fn picture(&self, options: &PictureOptions) -> Vec<u8> {
        /// Cells of these depths are a twentieth of a point wide on paper, and a fifth.
        const DETAIL: usize = 12;
        const QUADTREE: u32 = 10;
        let picture = Picture {
            title: &self.formula().map(ToString::to_string).unwrap_or_default(),
            mesh: self,
            detail: self.settings().epsilon.is_none().then_some(DETAIL),
            quadtree: options.quadtree.then_some(QUADTREE),
            stroke: 0.8,
            overlay: None,
        };
        options.format.file(&picture.scene())
    }
}

impl PictureFormat {
    /// By the ending of a file's name.
    pub(crate) fn of(path: &std::path::Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            "tex" => Some(Self::Tikz),
            _ => None,
        }
    }

    fn file(self, scene: &Scene) -> Vec<u8> {
        match self {
            Self::Svg => svg::write(scene, SCREEN_ZOOM).into(),
            Self::Pdf => pdf::write(scene),
            Self::Tikz => tikz::write(scene).into(),
        }
    }
}

pub(crate) struct Picture<'a> {
    pub title: &'a str,
    pub mesh: &'a Mesh,
    /// The curve is drawn from a finer mesh, with cells of this depth. Without it, the mesh itself is drawn.
    pub detail: Option<usize>,
    /// The depth down to which the mesh's leaves are drawn, if they are.
    pub quadtree: Option<u32>,
    /// The curve's line width, in points.
    pub stroke: f32,
    pub overlay: Option<Overlay<'a>>,
}

impl Picture<'_> {
    pub fn svg(&self) -> String {
        svg::write(&self.scene(), SCREEN_ZOOM)
    }

    fn formula(&self) -> Option<&Compound> {
        self.mesh.compound()
    }

    fn scene(&self) -> Scene {
        let mut outline = match self.detail {
            Some(depth) => Outline::finer(self.mesh, depth),
            None => Outline::of(self.mesh),
        };
        if outline.is_staircase {
            let traces = outline.traces.iter_mut().map(|trace| &mut trace.points);
            traces
                .chain(&mut outline.border)
                .for_each(|path| *path = evened(&evened(path)));
        }
        let is_disc = *self.mesh.domain() == Domain::Projective;
        let (mut canvas, mut ends) = (Canvas::for_disc(), Vec::new());
        if is_disc {
            ends = disc::fit_to_disc(&mut outline);
            canvas.draw_rim();
        } else {
            let ticks;
            (canvas, ticks) = Canvas::for_box(&outline.view);
            self.draw_cells(&outline, &mut canvas);
            canvas.draw_axes(&outline.view, &ticks);
        }
        self.shade(&outline, &mut canvas);
        self.draw_curves(&outline, &mut canvas);
        self.draw_marks(&outline.marks, &mut canvas);
        for end in ends {
            let dot = self.dot(canvas.place(end), 1.0, Style::nth(0).colour, false);
            canvas.scene.paths.push(Path {
                class: "end",
                ..dot
            });
        }
        if let Some(overlay) = &self.overlay {
            self.draw_overlay(overlay, &mut canvas);
        }
        self.write_notes(&outline, &mut canvas);
        canvas.scene.paths.retain(|path| !path.pieces.is_empty());
        Scene {
            title: shortened(&printable(self.title), 200),
            ..canvas.scene
        }
    }

    fn draw_cells(&self, outline: &Outline, canvas: &mut Canvas) {
        let cells = self
            .quadtree
            .map(|depth| outline.cells(self.mesh, depth))
            .unwrap_or_default();
        // In the picture of a formula, only the set may be shaded.
        let tint = Fill::solid([230, 238, 250]).filter(|_| self.formula().is_none());
        let kinds = [
            (false, "discarded", [184, 190, 198], None),
            (true, "kept", [143, 163, 191], tint),
        ];
        for (are_kept, class, colour, fill) in kinds {
            let own = cells.iter().filter(|(_, is_kept)| *is_kept == are_kept);
            let pieces = own.map(|(corners, _)| canvas.rectangle(*corners)).collect();
            canvas.scene.paths.push(Path {
                thickness: 0.2,
                is_closed: true,
                fill,
                class,
                ..Path::lines(pieces, colour)
            });
        }
    }

    /// The faces in the set. For the whole curve of one polynomial each oval is tinted instead, so that a nested one is darker.
    fn shade(&self, outline: &Outline, canvas: &mut Canvas) {
        let tint = |pieces, class| Path {
            thickness: 0.0,
            is_closed: true,
            fill: Some(SHADE),
            class,
            ..Path::lines(pieces, WHITE)
        };
        if self.formula().is_none() && self.mesh.domain().rectangle().is_none() {
            let ovals: Vec<&Trace> = outline
                .traces
                .iter()
                .filter(|trace| trace.is_oval)
                .collect();
            for oval in &ovals {
                let path = tint(vec![canvas.polyline(&oval.points)], "oval");
                canvas.scene.paths.push(path);
            }
            if matches!(outline.view, View::Stretched(..)) {
                number_ovals(&ovals, canvas);
            }
        } else if let Some(formula) = self.mesh.formula().filter(|_| !outline.border.is_empty()) {
            let rings = rings(
                outline
                    .border
                    .iter()
                    .map(|path| canvas.polyline(path))
                    .collect(),
            );
            let [[left, y], [right, _]] = canvas.explain_formula(&formula.to_string(), "the set");
            let key = [
                [left, y - HALF_HEIGHT],
                [right, y - HALF_HEIGHT],
                [right, y + HALF_HEIGHT],
                [left, y + HALF_HEIGHT],
            ];
            canvas
                .scene
                .paths
                .extend([tint(rings, "set"), tint(vec![key.into()], "key")]);
        }
    }

    /// Each curve has a colour. Among equations it has a dash too, but beside a region a dash means that it is left out.
    fn draw_curves(&self, outline: &Outline, canvas: &mut Canvas) {
        let is_left_out =
            |trace: &Trace| trace.label.as_ref().is_some_and(|label| !label.is_in_set);
        let has_left_out = outline.traces.iter().any(is_left_out);
        let clauses = self.formula().map_or(&[][..], |formula| &formula.clauses);
        let has_own_dashes = !has_left_out
            && clauses
                .iter()
                .all(|clause| clause.relation == Relation::Equal);
        let line = |pieces, clause: usize, is_left_out: bool, class| {
            let style = Style::nth(clause);
            let dashes = if is_left_out {
                LEFT_OUT
            } else if has_own_dashes {
                style.dashes
            } else {
                &[]
            };
            Path {
                thickness: self.stroke,
                dashes,
                class,
                ..Path::lines(pieces, style.colour)
            }
        };
        let mut groups: BTreeMap<(usize, bool), Vec<Vec<[f32; 2]>>> = BTreeMap::new();
        for trace in &outline.traces {
            let own = trace
                .label
                .as_ref()
                .map_or(&[0][..], |label| &label.clauses);
            // Where curves overlap, the dashes of one let the other show.
            for &clause in own.iter().take(if has_own_dashes { MOST_NAMED } else { 1 }) {
                groups
                    .entry((clause as usize, is_left_out(trace)))
                    .or_default()
                    .push(canvas.polyline(&trace.points));
            }
        }
        let mut drawn: Vec<usize> = groups.keys().map(|(clause, _)| *clause).collect();
        drawn.dedup();
        let is_labelled = outline.traces.iter().any(|trace| trace.label.is_some());
        // The key of a region already has the text of its only comparison, and one curve needs no number.
        let is_named = is_labelled
            && (clauses.len() > 1
                || (outline.border.is_empty() && Canvas::has_room_for(&clauses[0].text)));
        for &clause in drawn.iter().take(MOST_NAMED).filter(|_| is_named) {
            let key =
                canvas.explain_formula(&clauses[clause].text, &format!("curve {}", clause + 1));
            canvas.scene.paths.push(line(
                vec![key.into()],
                clause,
                !groups.contains_key(&(clause, false)),
                "key",
            ));
        }
        if drawn.len() > MOST_NAMED {
            canvas.explain(&format!("and {} more", drawn.len() - MOST_NAMED), None);
        }
        let curves = groups
            .into_iter()
            .map(|((clause, is_left_out), pieces)| line(pieces, clause, is_left_out, "curve"));
        canvas.scene.paths.extend(curves);
    }

    fn dot(&self, at: [f32; 2], size: f32, colour: [u8; 3], is_filled: bool) -> Path {
        Path {
            thickness: 0.7 * size * self.stroke,
            is_closed: true,
            fill: Fill::solid(if is_filled { colour } else { WHITE }),
            ..Path::line(circle(at, 1.8 * size * self.stroke, DOT_CORNERS), colour)
        }
    }

    fn draw_marks(&self, marks: &[Mark], canvas: &mut Canvas) {
        let size = if marks.len() > MANY_DOTS { 0.5 } else { 1.0 };
        let are_polynomials = self
            .formula()
            .is_none_or(|formula| formula.is_list_of_polynomials);
        for mark in marks {
            let (class, colour, is_filled) = match &mark.label {
                Some(label) if !label.meeting.is_empty() => ("intersection", BLACK, true),
                _ if are_polynomials => ("singular", SINGULAR, true),
                // A corner needs no dot to be seen.
                _ if mark.branches == 2 && !mark.differs_from_an_arc => continue,
                Some(label) if !label.is_in_set => ("hollow", BLACK, false),
                _ => ("singular", Style::nth(0).colour, true),
            };
            let dot = self.dot(canvas.place(mark.place), size, colour, is_filled);
            canvas.scene.paths.push(Path { class, ..dot });
        }
    }

    fn write_notes(&self, outline: &Outline, canvas: &mut Canvas) {
        let is_disc = *self.mesh.domain() == Domain::Projective;
        let has_left_out = canvas.scene.paths.iter().any(|path| {
            path.class == "hollow" || (path.class == "curve" && path.dashes == LEFT_OUT)
        });
        let notes = [
            (
                self.mesh.is_empty_set() && self.mesh.is_certified() && !is_disc,
                "The set is empty here.",
            ),
            (
                has_left_out,
                "Dashed lines and hollow points are not in the set.",
            ),
            (
                is_disc,
                "The projective plane: opposite rim points are the same.",
            ),
            (
                !std::ptr::eq(self.mesh.chart(), self.mesh),
                "In this chart the rim is not the line at infinity.",
            ),
            (
                matches!(outline.view, View::Stretched(..)),
                "The axes are not linear, so that small features show.",
            ),
        ];
        notes
            .into_iter()
            .filter(|(applies, _)| *applies)
            .for_each(|(_, note)| canvas.note(note));
    }
}

/// An oval that may be too thin to look like one is numbered at its highest point, from the top down.
fn number_ovals(ovals: &[&Trace], canvas: &mut Canvas) {
    let by_height = |a: &[f32; 2], b: &[f32; 2]| a[1].total_cmp(&b[1]);
    let top = |oval: &&Trace| {
        oval.points
            .iter()
            .map(|&point| canvas.place(point))
            .min_by(by_height)
    };
    let mut tops: Vec<[f32; 2]> = ovals.iter().filter_map(top).collect();
    tops.sort_by(by_height);
    let label = |(number, [x, y]): (usize, [f32; 2])| {
        Label::new(String::new(), number.to_string(), [x, y + 1.0], 0.5)
    };
    let labels = (1..).zip(tops).map(label).map(|label| Label {
        latex: Some(format!("$^{{{}}}$", label.raised)),
        ..label
    });
    canvas.scene.labels.extend(labels);
}

/// Joins paths, as many of which start at each point as end there, into closed ones. Any way to do so fills the same area.
fn rings(paths: Vec<Vec<[f32; 2]>>) -> Vec<Vec<[f32; 2]>> {
    let key = |point: &[f32; 2]| point.map(f32::to_bits);
    let mut starting: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, path) in paths.iter().enumerate().rev() {
        starting.entry(key(&path[0])).or_default().push(number);
    }
    let mut rings = Vec::new();
    for first in &paths {
        let (mut ring, mut at) = (Vec::new(), key(&first[0]));
        while let Some(next) = starting.get_mut(&at).and_then(Vec::pop) {
            ring.extend(&paths[next]);
            at = key(&paths[next][paths[next].len() - 1]);
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

//! Lines and words on a page, for plots and pictures alike. Lengths are in points, from the top left corner.

mod font;
pub(super) mod pdf;
pub(super) mod style;
pub(super) mod svg;
pub(super) mod tikz;

use crate::text::printable;

/// The column of a two-column `article` is 229.5 pt wide, and most journals' are wider.
pub(super) const WIDTH: f32 = 228.0;
/// This font is large for its size: it matches 8 pt Computer Modern.
pub(super) const TEXT_SIZE: f32 = 7.0;
/// The size of an exponent, and how far it is raised.
pub(super) const RAISED_SIZE: f32 = 0.75 * TEXT_SIZE;
pub(super) const RISE: f32 = 0.4 * TEXT_SIZE;
pub(super) const LINE_HEIGHT: f32 = 1.45 * TEXT_SIZE;
/// From the baseline to the middle of a digit.
pub(super) const HALF_HEIGHT: f32 = 0.36 * TEXT_SIZE;
pub(super) const GAP: f32 = 3.0;
/// The length of a legend's sample of a line.
pub(super) const KEY_WIDTH: f32 = 16.0;
pub(super) const BLACK: [u8; 3] = [0; 3];

#[derive(Clone, Copy)]
pub(crate) struct Fill {
    pub colour: [u8; 3],
    pub opacity: f32,
}

impl Fill {
    pub fn solid(colour: [u8; 3]) -> Option<Self> {
        Some(Self {
            colour,
            opacity: 1.0,
        })
    }
}

pub(crate) struct Path {
    /// Polylines. A point is filled if they wind round it.
    pub pieces: Vec<Vec<[f32; 2]>>,
    pub colour: [u8; 3],
    /// 0 for a fill without a line.
    pub thickness: f32,
    pub dashes: &'static [f32],
    pub is_closed: bool,
    pub fill: Option<Fill>,
    /// What it shows, for a style sheet. It may be empty.
    pub class: &'static str,
}

impl Path {
    pub fn line(corners: Vec<[f32; 2]>, colour: [u8; 3]) -> Self {
        Self::lines(vec![corners], colour)
    }

    pub fn lines(pieces: Vec<Vec<[f32; 2]>>, colour: [u8; 3]) -> Self {
        Self {
            pieces,
            colour,
            thickness: 0.5,
            dashes: &[],
            is_closed: false,
            fill: None,
            class: "",
        }
    }
}

pub(crate) struct Label {
    pub text: String,
    /// An exponent after the text.
    pub raised: String,
    /// What TeX is to set in place of both, if not just the same.
    pub latex: Option<String>,
    /// A point of the baseline, and the share of the width that lies before it.
    pub at: [f32; 2],
    pub anchor: f32,
    /// Whether it reads upwards.
    pub is_turned: bool,
}

impl Label {
    pub fn new(text: String, raised: String, at: [f32; 2], anchor: f32) -> Self {
        Self {
            text,
            raised,
            latex: None,
            at,
            anchor,
            is_turned: false,
        }
    }

    pub fn width(&self) -> f32 {
        TEXT_SIZE * font::width(&self.text) + RAISED_SIZE * font::width(&self.raised)
    }
}

/// To a hundredth of a point, which nobody can see. Adding 0 turns -0 into 0.
fn short(length: f32) -> f32 {
    (length * 100.0).round() / 100.0 + 0.0
}

pub(super) fn with_minus(text: &str) -> String {
    text.replace('-', "−")
}

/// Users' text, shortened to a width.
pub(super) fn fitted(text: &str, room: f32) -> String {
    let text = printable(text);
    let mut left = room - TEXT_SIZE;
    let fits = |c: &char| {
        left -= TEXT_SIZE * font::width(&font::covered(c.encode_utf8(&mut [0; 4])));
        left >= 0.0
    };
    let kept: String = text.chars().take_while(fits).collect();
    if text[kept.len()..].chars().nth(1).is_some() {
        kept + "…"
    } else {
        text
    }
}

#[derive(Default)]
pub(crate) struct Scene {
    /// What it shows, for those who cannot see it. It may be empty.
    pub title: String,
    pub width: f32,
    pub height: f32,
    pub paths: Vec<Path>,
    pub labels: Vec<Label>,
}

impl Scene {
    /// Adds another to the right.
    pub fn add_beside(&mut self, mut other: Self) {
        let start = self.width + 2.0 * GAP;
        let corners = other
            .paths
            .iter_mut()
            .flat_map(|path| path.pieces.iter_mut().flatten());
        corners
            .chain(other.labels.iter_mut().map(|label| &mut label.at))
            .for_each(|point| point[0] += start);
        (self.width, self.height) = (start + other.width, self.height.max(other.height));
        self.paths.append(&mut other.paths);
        self.labels.append(&mut other.labels);
    }
}

//! One plot, as SVG and as data for pgfplots.

use plotters::prelude::*;

use crate::text::{printable, rounded, shortened};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(40, 40, 40),
];
/// Of each series in the SVG. The data file has them all.
const MAX_POINTS: usize = 1500;

pub(super) struct Series {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    pub is_line: bool,
    pub colour: usize,
}

pub(super) struct Plot {
    pub stem: String,
    pub title: String,
    pub caption: String,
    /// Each axis's title, and whether it is logarithmic.
    pub axes: [(String, bool); 2],
    pub series: Vec<Series>,
}

impl Plot {
    /// A column of x and one for each series, with `nan` where a series has no point.
    pub fn data(&self) -> String {
        let mut names: Vec<String> = Vec::new();
        for series in &self.series {
            let words = series
                .label
                .split(':')
                .next()
                .unwrap_or("")
                .split(|c: char| !c.is_ascii_alphanumeric());
            let name = words
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join("-");
            names.push(
                if name.starts_with(char::is_alphabetic) && name != "x" && !names.contains(&name) {
                    name
                } else {
                    format!("series{}", names.len() + 1)
                },
            );
        }
        let mut text = format!("x {}\n", names.join(" "));
        for (index, series) in self.series.iter().enumerate() {
            let (before, after) = (" nan".repeat(index), " nan".repeat(names.len() - 1 - index));
            text.extend(
                series
                    .points
                    .iter()
                    .map(|(x, y)| format!("{x}{before} {y}{after}\n")),
            );
        }
        text
    }

    /// A series' points as they are drawn: logarithms on a logarithmic axis.
    fn placed(&self, series: &Series) -> Vec<(f64, f64)> {
        let place = |axis: usize, value: f64| {
            if self.axes[axis].1 {
                value.log10()
            } else {
                value
            }
        };
        let (len, step) = (
            series.points.len(),
            series.points.len().div_ceil(MAX_POINTS).max(1),
        );
        let chosen = series
            .points
            .iter()
            .enumerate()
            .filter(|(index, _)| index % step == 0 || index + 1 == len);
        chosen
            .map(|(_, &(x, y))| (place(0, x), place(1, y)))
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .collect()
    }

    /// An axis's range, and its ticks at round values.
    fn axis(&self, axis: usize) -> (std::ops::Range<f64>, Vec<f64>) {
        let values = self
            .series
            .iter()
            .flat_map(|series| self.placed(series))
            .map(|(x, y)| [x, y][axis]);
        let (lo, hi) = values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let is_log = self.axes[axis].1;
        let margin = (0.05 * (hi - lo)).max(if is_log { 0.1 } else { 0.5 });
        let range = lo - margin..hi + margin;
        let ticks: Vec<f64> = if is_log && hi - lo < 3.0 {
            let digits: &[f64] = if hi - lo < 1.0 {
                &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]
            } else {
                &[1.0, 2.0, 5.0]
            };
            (lo.floor() as i32 - 1..=hi.ceil() as i32)
                .flat_map(|decade| {
                    digits
                        .iter()
                        .map(move |digit| f64::from(decade) + digit.log10())
                })
                .collect()
        } else {
            let mut steps =
                (0..310).flat_map(|decade| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(decade)));
            let step = steps.find(|step| (hi - lo) / step <= 8.0).unwrap_or(1.0);
            (0..12)
                .map(|k| ((lo / step).floor() + f64::from(k)) * step)
                .collect()
        };
        (
            range.clone(),
            ticks
                .into_iter()
                .filter(|tick| range.contains(tick))
                .collect(),
        )
    }

    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg)
            .expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        const WIDTH: u32 = 640;
        const CHART_HEIGHT: u32 = 400;
        let page = SVGBackend::with_string(
            svg,
            (WIDTH, CHART_HEIGHT + 20 * self.series.len() as u32 + 8),
        )
        .into_drawing_area();
        page.fill(&WHITE)?;
        let (area, legend) = page.split_vertically(CHART_HEIGHT);
        let [(x_range, x_ticks), (y_range, y_ticks)] = [0, 1].map(|axis| self.axis(axis));
        let mut chart = ChartBuilder::on(&area)
            .caption(shortened(&printable(&self.title), 64), ("sans-serif", 20))
            .margin(14)
            .x_label_area_size(48)
            .y_label_area_size(78)
            .build_cartesian_2d(Ticked(x_range, x_ticks), Ticked(y_range, y_ticks))?;
        let label = |axis: usize| {
            move |value: &f64| match (self.axes[axis].1, value.round() as i32) {
                (false, _) => rounded(*value),
                (true, decade) if decade.abs() > 4 && value.fract() == 0.0 => format!("1e{decade}"),
                (true, _) => format!("{:.1e}", 10f64.powf(*value)).parse().map_or(
                    String::new(),
                    |round: f64| {
                        if round < 100.0 {
                            round.to_string()
                        } else {
                            rounded(round)
                        }
                    },
                ),
            }
        };
        chart
            .configure_mesh()
            .bold_line_style(RGBColor(225, 228, 232))
            .x_desc(&self.axes[0].0)
            .y_desc(&self.axes[1].0)
            .x_label_formatter(&label(0))
            .y_label_formatter(&label(1))
            .label_style(("sans-serif", 15))
            .draw()?;
        for (line, series) in (0..).zip(&self.series) {
            let (colour, y) = (COLOURS[series.colour % COLOURS.len()], 20 * line + 8);
            if series.is_line {
                chart.draw_series(LineSeries::new(self.placed(series), colour.stroke_width(2)))?;
                legend.draw(&PathElement::new(
                    [(92, y), (112, y)],
                    colour.stroke_width(2),
                ))?;
            } else {
                chart.draw_series(
                    self.placed(series)
                        .into_iter()
                        .map(|point| Circle::new(point, 3, colour.filled())),
                )?;
                legend.draw(&Circle::new((102, y), 3, colour.filled()))?;
            }
            legend.draw(&Text::new(
                shortened(&printable(&series.label), 72),
                (120, y - 5),
                ("sans-serif", 15),
            ))?;
        }
        Ok(page.present()?)
    }
}

/// A linear axis with given ticks.
struct Ticked(std::ops::Range<f64>, Vec<f64>);

impl Ranged for Ticked {
    type FormatOption = plotters::coord::ranged1d::DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * (value - self.0.start) / (self.0.end - self.0.start)).round()
            as i32
    }

    fn key_points<Hint: plotters::coord::ranged1d::KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.1.clone()
        }
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.0.clone()
    }
}

//! Plots. `query` takes series from results, `fit` finds their laws, and `axis` their scales. `layout` lays a
//! plot out for SVG and PDF, while `pgfplots` and `data` leave that to TeX.

mod axis;
pub(super) mod data;
pub(super) mod fit;
mod layout;
mod pgfplots;
pub(crate) mod query;

use std::path::Path;

pub(crate) use axis::Scale;

use super::drawing::{Scene, pdf, style, svg};
use super::notation::Wording;
use crate::harness::Error;
use crate::harness::statistics::{median, quartiles};
use fit::{Law, NoLaw};

/// Of each series in a drawing. The data file has them all.
const MAX_POINTS: usize = 1500;

/// What one run says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub x: f64,
    pub y: f64,
    /// Whether the run was cut short, so that the full y is at least this.
    pub is_lower_bound: bool,
}

/// What all runs at one x say.
#[derive(Clone, Copy, Debug)]
struct DataPoint {
    x: f64,
    median: f64,
    quartiles: [f64; 2],
    runs: usize,
    finished: usize,
    /// Where an arrow starts: at the median if that is only a lower bound, or else at the highest run that
    /// was cut short.
    at_least: Option<f64>,
}

impl DataPoint {
    fn new(samples: &[Sample]) -> Self {
        let values: Vec<f64> = samples.iter().map(|sample| sample.y).collect();
        let cut_short = || samples.iter().filter(|sample| sample.is_lower_bound);
        // The median rises with every value. So it is exact if it stays when the lower bounds become huge.
        let raised = samples.iter().map(|sample| {
            if sample.is_lower_bound {
                f64::MAX
            } else {
                sample.y
            }
        });
        let middle = median(values.clone());
        Self {
            x: samples[0].x,
            median: middle,
            quartiles: quartiles(values),
            runs: samples.len(),
            finished: samples.len() - cut_short().count(),
            at_least: if median(raised.collect()) == middle {
                cut_short().map(|sample| sample.y).reduce(f64::max)
            } else {
                Some(middle)
            },
        }
    }
}

/// A law, and the values of x between which it was fitted.
pub(super) type Fit = Result<(Law, [f64; 2]), NoLaw>;

#[derive(Default)]
pub(super) struct Series {
    pub label: Wording,
    /// What the names of its columns in a data file are made from.
    pub name: String,
    pub samples: Vec<Sample>,
    /// Whether the points are joined by a line.
    pub is_joined: bool,
    pub fit: Option<Fit>,
    /// What was left out of it, or of its fit.
    pub omissions: Vec<String>,
}

impl Series {
    /// From points that are all exact.
    pub fn new(label: &str, points: impl IntoIterator<Item = (f64, f64)>, is_joined: bool) -> Self {
        let sample = |(x, y)| Sample {
            x,
            y,
            is_lower_bound: false,
        };
        Self {
            label: Wording::of(label),
            name: label.into(),
            samples: points.into_iter().map(sample).collect(),
            is_joined,
            ..Self::default()
        }
    }

    /// By rising x.
    fn points(&self) -> Vec<DataPoint> {
        let mut samples = self.samples.clone();
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        samples
            .chunk_by(|a, b| a.x == b.x)
            .map(DataPoint::new)
            .collect()
    }

    /// The points that axes with these logarithms can show, thinned evenly if there are many.
    fn drawn(&self, [log_x, log_y]: [bool; 2]) -> Vec<DataPoint> {
        let mut points = self.points();
        points.retain(|point| (!log_x || point.x > 0.0) && (!log_y || point.median > 0.0));
        let (count, step) = (points.len(), points.len().div_ceil(MAX_POINTS).max(1));
        let is_kept = |index: usize| index.is_multiple_of(step) || index + 1 == count;
        (0..count)
            .filter(|&index| is_kept(index))
            .map(|index| points[index])
            .collect()
    }

    pub fn law(&self) -> Option<(Law, [f64; 2])> {
        self.fit.and_then(Result::ok)
    }

    /// Points on the law's graph, close enough together to be joined by straight lines.
    pub fn graph(&self, log_x: bool) -> Vec<(f64, f64)> {
        const PIECES: u8 = 40;
        let Some((law, [from, to])) = self.law() else {
            return Vec::new();
        };
        let x = |share: f64| {
            if log_x && from > 0.0 {
                from.powf(1.0 - share) * to.powf(share)
            } else {
                from * (1.0 - share) + to * share
            }
        };
        (0..=PIECES)
            .map(|k| x(f64::from(k) / f64::from(PIECES)))
            .map(|x| (x, law.at(x)))
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .collect()
    }
}

pub(crate) struct Plot {
    /// Empty where a caption will do the job.
    pub(super) title: String,
    /// The titles and scales of x and y.
    pub(super) axes: [(Wording, Scale); 2],
    /// What stands for x in formulas.
    pub(super) variable: Wording,
    pub(super) series: Vec<Series>,
}

impl Plot {
    /// The contents of a file, in the format that its name asks for.
    pub fn file(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(match extension.as_str() {
            "svg" => self.svg().into(),
            "pdf" => pdf::write(&Scene::of_plot(self)),
            "tex" => pgfplots::write(self).into(),
            "dat" => data::by_x(self).into(),
            _ => {
                return Err(Error::at(
                    path,
                    "--out must end in .svg, .pdf, .tex or .dat",
                ));
            }
        })
    }

    pub(super) fn svg(&self) -> String {
        svg::write(&Scene::of_plot(self), 1.0)
    }

    /// A line for each series that was fitted.
    pub fn fits(&self) -> impl Iterator<Item = String> {
        self.series.iter().filter_map(|series| {
            let verdict = series.fit?.map_or_else(
                |why| why.to_string(),
                |(law, _)| law.described(&self.variable.plain),
            );
            let omissions: String = series
                .omissions
                .iter()
                .map(|what| format!("; {what}"))
                .collect();
            Some(format!("{}: {verdict}{omissions}", series.label.plain))
        })
    }

    /// What a reader of the picture would miss, and `fits` does not say.
    pub fn warnings(&self) -> Vec<String> {
        let logarithms = axis::axes(self).map(|axis| axis.is_log);
        let mut warnings = Vec::new();
        for series in &self.series {
            let is_hidden = |point: &&DataPoint| {
                (logarithms[0] && point.x <= 0.0) || (logarithms[1] && point.median <= 0.0)
            };
            let hidden = series.points().iter().filter(is_hidden).count();
            let own = series
                .omissions
                .iter()
                .filter(|_| series.fit.is_none())
                .cloned();
            let own = own.chain(
                (hidden > 0)
                    .then(|| format!("a logarithmic axis cannot show {hidden} of its points")),
            );
            warnings.extend(own.map(|what| format!("{}: {what}", series.label.plain)));
        }
        if self.series.len() > style::DISTINCT {
            warnings.push(format!(
                "marks repeat after {} series; run fewer methods or families",
                style::DISTINCT
            ));
        }
        warnings
    }

    /// The series that have something to draw, each with its style.
    fn styled(&self) -> impl Iterator<Item = (style::Style, &Series)> {
        let drawn = self
            .series
            .iter()
            .filter(|series| !series.samples.is_empty());
        (0..).map(style::Style::nth).zip(drawn)
    }

    fn has_lower_bounds(&self) -> bool {
        self.series
            .iter()
            .flat_map(|series| &series.samples)
            .any(|sample| sample.is_lower_bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_median_is_a_lower_bound_only_if_an_unfinished_run_could_move_it() {
        let point = |runs: &[(f64, bool)]| {
            let sample = |&(y, is_lower_bound)| Sample {
                x: 1.0,
                y,
                is_lower_bound,
            };
            let point = DataPoint::new(&runs.iter().map(sample).collect::<Vec<_>>());
            (point.median, point.at_least)
        };
        assert_eq!(
            point(&[(1.0, false), (2.0, false), (4.0, false)]),
            (2.0, None)
        );
        assert_eq!(
            point(&[(1.0, false), (2.0, false), (4.0, true)]),
            (2.0, Some(4.0))
        );
        assert_eq!(
            point(&[(1.0, true), (2.0, false), (4.0, false)]),
            (2.0, Some(2.0))
        );
        assert_eq!(point(&[(2.0, false), (4.0, true)]), (3.0, Some(3.0)));
    }
}

//! Which law a series follows, if any. `docs/plots.md` states the rule.
//!
//! Counts and times scatter in proportion to their size. So every model is fitted by least squares on ln y,
//! and since each has two parameters, their sums of squares can be compared as they are.

mod wording;

use statrs::distribution::{ContinuousCDF, StudentsT};

/// Two values of x fix the parameters, and a third a bend. Only a fourth can refute anything.
pub(in crate::report) const LEAST_PLACES: usize = 4;
/// The share of the variance between values of x that a model must explain. A single step has 0.75.
const LEAST_EXPLAINED: f64 = 0.8;
/// A bend in the residuals refutes a model if it is this significant, and moves some y by this much.
const BEND_LEVEL: f64 = 0.01;
const GREATEST_BEND: f64 = 0.05;
/// Of models whose Akaike criteria differ by less than this, the first is drawn.
const AKAIKE_TIE: f64 = 2.0;
/// The data rule a model out only if another is 20 times as likely. This is about 2·ln 20.
const RULED_OUT: f64 = 6.0;
/// A line through positive points that is negative at 0 is mostly a chord of a power. It must win by this
/// much more, which is a likelihood 20 times as great.
const CHORD_PENALTY: f64 = 6.0;
/// What stands for x in a formula, until that has been set. The name of x may be any text.
pub(in crate::report) const VARIABLE: char = '§';
/// Relative residuals below this are rounding errors.
const EXACT: f64 = 1e-9;
/// Between this and its reciprocal, the square of a value and of its rounding error neither overflows nor vanishes.
const SQUARABLE: f64 = 1e140;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Model {
    /// ln y = a + b·ln x
    Power,
    /// y = a + b·x
    Affine,
    /// ln y = a + b·x
    Exponential,
    /// y = a + b·lg x
    Logarithmic,
}

impl Model {
    /// In the order in which they win a tie.
    const ALL: [Self; 4] = [
        Self::Power,
        Self::Affine,
        Self::Exponential,
        Self::Logarithmic,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Power => "power",
            Self::Affine => "affine",
            Self::Exponential => "exponential",
            Self::Logarithmic => "logarithmic",
        }
    }

    /// Whether it is a straight line only against the logarithm of x, and of y.
    pub fn logarithms(self) -> [bool; 2] {
        [
            matches!(self, Self::Power | Self::Logarithmic),
            matches!(self, Self::Power | Self::Exponential),
        ]
    }

    fn is_linear_in_y(self) -> bool {
        !self.logarithms()[1]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Law {
    pub model: Model,
    a: f64,
    b: f64,
    /// Half the width of the 95% confidence interval of b.
    margin: f64,
    /// For each of [`Model::ALL`]: whether it is another model that the data do not rule out.
    rivals: [bool; Model::ALL.len()],
}

/// Why no model is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoLaw {
    TooFewPlaces,
    Scatter,
    Bend,
    /// The sums of squares, or the law's own numbers, are beyond floating point.
    Range,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The part of `vector` that is orthogonal to `other`.
fn rejection(vector: &[f64], other: &[f64]) -> Vec<f64> {
    let share = dot(vector, other) / dot(other, other);
    vector
        .iter()
        .zip(other)
        .map(|(v, o)| v - share * o)
        .collect()
}

/// Student's t that is exceeded in size with this probability.
fn critical_t(level: f64, freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, freedom as f64)
        .map_or(f64::INFINITY, |t| t.inverse_cdf(1.0 - level / 2.0))
}

/// A model with some parameters, laid against the points.
struct Trial {
    law: Law,
    /// What b multiplies: x, ln x or lg x.
    inputs: Vec<f64>,
    /// The derivatives of the fitted values by a, and by b. `by_b` is made orthogonal to `by_a`.
    by_a: Vec<f64>,
    by_b: Vec<f64>,
    residuals: Vec<f64>,
}

/// The points, and the scale on which they are fitted.
struct Data<'a> {
    /// Sorted by x.
    points: &'a [(f64, f64)],
    /// Where some y is not positive there are no logarithms. Then only the models that need none are tried, on y itself.
    is_relative: bool,
}

impl Data<'_> {
    fn scaled(&self, y: f64) -> f64 {
        if self.is_relative { y.ln() } else { y }
    }

    fn trial(&self, law: Law) -> Trial {
        let xs = || self.points.iter().map(|point| point.0);
        let inputs: Vec<f64> = xs().map(|x| law.input(x)).collect();
        let is_curved = law.model.is_linear_in_y() && self.is_relative;
        let by_a: Vec<f64> = xs()
            .map(|x| if is_curved { 1.0 / law.at(x) } else { 1.0 })
            .collect();
        let by_b: Vec<f64> = by_a
            .iter()
            .zip(&inputs)
            .map(|(slope, input)| slope * input)
            .collect();
        let residuals = self
            .points
            .iter()
            .map(|&(x, y)| self.scaled(y) - self.scaled(law.at(x)));
        Trial {
            law,
            by_b: rejection(&by_b, &by_a),
            residuals: residuals.collect(),
            inputs,
            by_a,
        }
    }

    /// Gauss–Newton from the best constant. For the models that are linear in ln y, one step is exact.
    fn best(&self, model: Model) -> Trial {
        const MAX_STEPS: usize = 100;
        const MAX_HALVINGS: i32 = 40;
        let mean = self
            .points
            .iter()
            .map(|point| self.scaled(point.1))
            .sum::<f64>()
            / self.points.len() as f64;
        let mut trial = self.trial(Law {
            model,
            a: if model.is_linear_in_y() && self.is_relative {
                mean.exp()
            } else {
                mean
            },
            b: 0.0,
            margin: 0.0,
            rivals: Default::default(),
        });
        for _ in 0..MAX_STEPS {
            let [da, db] = trial.step();
            // A step that makes a fitted value negative has the loss NaN, and is halved like a bad one.
            let better = (0..MAX_HALVINGS)
                .map(|k| 0.5f64.powi(k))
                .find_map(|length| {
                    let (a, b) = (trial.law.a + length * da, trial.law.b + length * db);
                    Some(self.trial(Law { a, b, ..trial.law }))
                        .filter(|next| next.loss() < trial.loss())
                });
            let Some(next) = better else { break };
            let has_settled = next.loss() > (1.0 - EXACT) * trial.loss();
            trial = next;
            if has_settled {
                break;
            }
        }
        trial
    }

    /// R² of the means at each x, adjusted for two parameters. Scatter at one x is not the model's fault.
    fn explained(&self, law: &Law) -> f64 {
        let mean = |same: &[(f64, f64)]| {
            let sum: f64 = same.iter().map(|point| self.scaled(point.1)).sum();
            (sum / same.len() as f64, self.scaled(law.at(same[0].0)))
        };
        let means: Vec<(f64, f64)> = self.points.chunk_by(|a, b| a.0 == b.0).map(mean).collect();
        let count = means.len() as f64;
        let centre = means.iter().map(|mean| mean.0).sum::<f64>() / count;
        let total: f64 = means.iter().map(|(seen, _)| (seen - centre).powi(2)).sum();
        let left: f64 = means
            .iter()
            .map(|(seen, fitted)| (seen - fitted).powi(2))
            .sum();
        1.0 - (left / (count - 2.0)) / (total / (count - 1.0))
    }

    /// The size against which a residual is measured.
    fn unit(&self) -> f64 {
        let largest = self
            .points
            .iter()
            .fold(0.0, |most: f64, point| most.max(point.1.abs()));
        if self.is_relative { 1.0 } else { largest }
    }
}

impl Trial {
    fn loss(&self) -> f64 {
        dot(&self.residuals, &self.residuals)
    }

    /// The changes of a and b that solve the linearised problem.
    fn step(&self) -> [f64; 2] {
        let db = dot(&self.by_b, &self.residuals) / dot(&self.by_b, &self.by_b);
        let parts = self.residuals.iter().zip(&self.by_a).zip(&self.inputs);
        let rest: Vec<f64> = parts
            .map(|((residual, slope), input)| residual - db * slope * input)
            .collect();
        [dot(&self.by_a, &rest) / dot(&self.by_a, &self.by_a), db]
    }

    /// From the sandwich estimate HC3, which does not need the same scatter at every x.
    fn margin(&self) -> f64 {
        let (norm_a, norm_b) = (dot(&self.by_a, &self.by_a), dot(&self.by_b, &self.by_b));
        let share = |((a, b), residual): ((&f64, &f64), &f64)| {
            let leverage = a * a / norm_a + b * b / norm_b;
            (b / norm_b * residual / (1.0 - leverage).max(EXACT)).powi(2)
        };
        let variance: f64 = self
            .by_a
            .iter()
            .zip(&self.by_b)
            .zip(&self.residuals)
            .map(share)
            .sum();
        critical_t(0.05, self.residuals.len() - 2) * variance.sqrt()
    }

    /// Whether a square term in the residuals is significant, and large beside `unit`.
    fn bends(&self, unit: f64) -> bool {
        let middle = self.inputs[self.inputs.len() / 2];
        let square: Vec<f64> = self
            .inputs
            .iter()
            .map(|input| (input - middle).powi(2))
            .collect();
        let square = rejection(&rejection(&square, &self.by_a), &self.by_b);
        let (norm, freedom) = (dot(&square, &square), self.residuals.len() - 3);
        let coefficient = dot(&square, &self.residuals) / norm;
        let gain = coefficient * coefficient * norm;
        let noise = (self.loss() - gain).max(0.0) / freedom as f64;
        gain > critical_t(BEND_LEVEL, freedom).powi(2) * noise
            && square
                .iter()
                .any(|term| (coefficient * term).abs() > GREATEST_BEND * unit)
    }
}

impl Law {
    pub fn fit(mut points: Vec<(f64, f64)>) -> Result<Self, NoLaw> {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if points.chunk_by(|a, b| a.0 == b.0).count() < LEAST_PLACES {
            return Err(NoLaw::TooFewPlaces);
        }
        let data = Data {
            points: &points,
            is_relative: points.iter().all(|point| point.1 > 0.0),
        };
        if data.unit() != 0.0 && !(1.0 / SQUARABLE..SQUARABLE).contains(&data.unit()) {
            return Err(NoLaw::Range);
        }
        let count = points.len() as f64;
        let applies = |model: &Model| {
            let [of_x, of_y] = model.logarithms();
            (!of_x || points[0].0 > 0.0) && (!of_y || data.is_relative)
        };
        let trials: Vec<Trial> = Model::ALL
            .into_iter()
            .filter(applies)
            .map(|model| data.best(model))
            .collect();
        // A constant or a multiple of x is a power too. The plainer name wins.
        let is_exact = |trial: &&Trial| {
            trial.law.model.is_linear_in_y()
                && trial.loss() <= count * (EXACT * data.unit()).powi(2)
        };
        if let Some(exact) = trials.iter().find(is_exact) {
            return Ok(exact.law.without_rounding_errors(&points));
        }
        let ln_loss = |trial: &Trial| trial.loss().max(count * EXACT * EXACT).ln();
        let akaike = |trial: &Trial| {
            let is_chord =
                trial.law.model == Model::Affine && trial.law.a < 0.0 && points[0].0 > 0.0;
            count * ln_loss(trial) + if is_chord { CHORD_PENALTY } else { 0.0 }
        };
        let least = trials.iter().map(akaike).fold(f64::INFINITY, f64::min);
        let chosen = trials
            .iter()
            .find(|trial| akaike(trial) <= least + AKAIKE_TIE)
            .ok_or(NoLaw::Scatter)?;
        // Two of the points only fix the parameters, and so are no evidence.
        let is_rival = |trial: &Trial| {
            trial.law.model != chosen.law.model
                && (count - 2.0) * (ln_loss(trial) - ln_loss(chosen)) < RULED_OUT
        };
        let law = Self {
            margin: chosen.margin(),
            rivals: Model::ALL.map(|model| {
                trials
                    .iter()
                    .any(|trial| trial.law.model == model && is_rival(trial))
            }),
            ..chosen.law
        };
        let factor = if law.model.is_linear_in_y() {
            law.a
        } else {
            law.a.exp()
        };
        if !(factor.is_finite() && (factor != 0.0 || law.model.is_linear_in_y())) {
            Err(NoLaw::Range)
        } else if chosen.bends(data.unit()) {
            Err(NoLaw::Bend)
        } else if data.explained(&law) >= LEAST_EXPLAINED && law.margin < law.b.abs() {
            Ok(law)
        } else {
            Err(NoLaw::Scatter)
        }
    }

    fn without_rounding_errors(self, points: &[(f64, f64)]) -> Self {
        let tidy = |value: f64, reach: &dyn Fn(f64) -> f64| {
            let is_negligible = points
                .iter()
                .all(|&(x, y)| (value * reach(x)).abs() <= EXACT * y.abs().max(EXACT));
            // Nine digits are all that `EXACT` vouches for.
            if is_negligible {
                0.0
            } else {
                format!("{value:.8e}").parse().unwrap_or(value)
            }
        };
        Self {
            a: tidy(self.a, &|_| 1.0),
            b: tidy(self.b, &|x| self.input(x)),
            ..self
        }
    }

    fn input(&self, x: f64) -> f64 {
        match self.model {
            Model::Power => x.ln(),
            Model::Logarithmic => x.log2(),
            Model::Affine | Model::Exponential => x,
        }
    }

    /// Whether the data do not rule out another model.
    pub fn has_rival(&self) -> bool {
        self.rivals.contains(&true)
    }

    pub fn at(&self, x: f64) -> f64 {
        let linear = self.a + self.b * self.input(x);
        if self.model.is_linear_in_y() {
            linear
        } else {
            linear.exp()
        }
    }

    /// The exponent, the slope or the base, and the ends of its 95% confidence interval.
    pub fn rate(&self) -> [f64; 3] {
        [self.b, self.b - self.margin, self.b + self.margin].map(|b| {
            if self.model == Model::Exponential {
                b.exp()
            } else {
                b
            }
        })
    }
}

#[cfg(test)]
mod tests;

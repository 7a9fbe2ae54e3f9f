//! A law, or its absence, in words and as a formula.

use std::fmt;

use super::{LEAST_PLACES, Law, Model, NoLaw, VARIABLE};
use crate::text::rounded;

impl Law {
    /// A rate with enough digits to tell a base from 1.
    fn written(&self, rate: f64) -> String {
        if self.model == Model::Exponential && self.b.abs() < 1.0 {
            format!(
                "{rate:.*}",
                (2.0 - self.b.abs().log10().floor()).min(15.0) as usize
            )
        } else {
            rounded(rate)
        }
    }

    /// The right side of the equation, and what is raised at its end. [`VARIABLE`] stands for x in them.
    pub fn formula(&self) -> (String, String) {
        let x = VARIABLE;
        let rate = self.written(self.rate()[0]);
        match self.model {
            Model::Power => (format!("{} {x}", rounded(self.a.exp())), rate),
            Model::Exponential => (format!("{} × {rate}", rounded(self.a.exp())), x.into()),
            Model::Affine | Model::Logarithmic => {
                let lg = if self.model == Model::Logarithmic {
                    "lg "
                } else {
                    ""
                };
                let sign = if self.b < 0.0 { '-' } else { '+' };
                (
                    format!(
                        "{} {sign} {} {lg}{x}",
                        rounded(self.a),
                        rounded(self.b.abs())
                    ),
                    String::new(),
                )
            }
        }
    }

    /// The model, the formula in `x`, and the rate with its interval.
    pub fn described(&self, x: &str) -> String {
        let rate_name = match self.model {
            Model::Power => "exponent",
            Model::Affine | Model::Logarithmic => "slope",
            Model::Exponential => "base",
        };
        let (model, (base, raised)) = (self.model.name(), self.formula());
        let caret = if raised.is_empty() { "" } else { "^" };
        let formula = format!("{base}{caret}{raised}").replace(VARIABLE, x);
        let [rate, low, high] = self.rate().map(|rate| self.written(rate));
        let rivals = Model::ALL
            .into_iter()
            .zip(self.rivals)
            .filter(|(_, is_rival)| *is_rival);
        let rivals: String = rivals
            .map(|(rival, _)| format!(" or {}", rival.name()))
            .collect();
        let doubt = if self.has_rival() {
            format!("{model}{rivals}, which the data cannot tell apart; if ")
        } else {
            String::new()
        };
        format!("{doubt}{model}, {formula}; {rate_name} {rate}, 95% interval {low} to {high}")
    }
}

impl fmt::Display for NoLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewPlaces => write!(f, "none; a fit needs {LEAST_PLACES} values of x"),
            Self::Scatter => f.write_str("none; no model explains the points"),
            Self::Bend => f.write_str("none; the points bend away from the best model"),
            Self::Range => f.write_str("none; the numbers are too large or too small for a fit"),
        }
    }
}

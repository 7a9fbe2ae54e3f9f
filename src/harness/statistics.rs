//! The few statistics that records, verdicts and plots need.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::{Data, Median, Statistics};

pub(crate) fn median(values: Vec<f64>) -> f64 {
    Data::new(values).median()
}

/// y = `factor`·x^`exponent`, by least squares on the logarithms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PowerLaw {
    pub factor: f64,
    pub exponent: f64,
    /// Half the width of the exponent's 95% confidence interval.
    pub margin: f64,
}

impl PowerLaw {
    /// `None` without three positive points that differ in x.
    pub fn fit(points: &[(f64, f64)]) -> Option<Self> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points
            .iter()
            .filter(|(x, y)| *x > 0.0 && *y > 0.0)
            .map(|(x, y)| (x.ln(), y.ln()))
            .unzip();
        let (freedom, spread) = (xs.len() as f64 - 2.0, (&xs).variance());
        let quantile = StudentsT::new(0.0, 1.0, freedom)
            .ok()
            .filter(|_| spread > 1e-12)?
            .inverse_cdf(0.975);
        let exponent = (&xs).covariance(&ys) / spread;
        let unexplained = ((&ys).variance() - exponent * exponent * spread).max(0.0);
        let factor = ((&ys).mean() - exponent * (&xs).mean()).exp();
        Some(Self {
            factor,
            exponent,
            margin: quantile * (unexplained / spread / freedom).sqrt(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_matches_a_worked_example() {
        // The logarithms (0, 0), (1, 3), (2, 4) have slope 2 with standard error 1/√3; t(1) is 12.706.
        let law = PowerLaw::fit(
            &[(0.0, 0.0), (1.0, 3.0), (2.0, 4.0)].map(|(x, y): (f64, f64)| (x.exp(), y.exp())),
        )
        .unwrap();
        assert!(
            (law.exponent - 2.0).abs() < 1e-9 && (law.margin - 12.706 / 3f64.sqrt()).abs() < 1e-3,
            "{law:?}"
        );
        assert!(PowerLaw::fit(&[(2.0, 1.0), (2.0, 3.0), (2.0, 4.0)]).is_none());
    }
}

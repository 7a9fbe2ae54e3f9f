//! Order statistics, for records, verdicts, tables and plots.

use statrs::statistics::{Data, Median, OrderStatistics};

pub(crate) fn median(values: Vec<f64>) -> f64 {
    let (data, scale) = scaled(values);
    data.median() * scale
}

/// The lower and the upper one.
pub(crate) fn quartiles(values: Vec<f64>) -> [f64; 2] {
    let (mut data, scale) = scaled(values);
    [data.lower_quartile() * scale, data.upper_quartile() * scale]
}

/// Interpolating takes sums and differences, so values that are large enough to overflow in those are halved first.
fn scaled(mut values: Vec<f64>) -> (Data<Vec<f64>>, f64) {
    let scale = if values.iter().any(|value| value.abs() > f64::MAX / 2.0) {
        2.0
    } else {
        1.0
    };
    values.iter_mut().for_each(|value| *value /= scale);
    (Data::new(values), scale)
}

//! Order statistics, for records, verdicts, tables and plots.

use statrs::statistics::{Data, Median, OrderStatistics};

pub(crate) fn median(values: Vec<f64>) -> f64 {
    Data::new(values).median()
}

/// The lower and the upper one.
pub(crate) fn quartiles(values: Vec<f64>) -> [f64; 2] {
    let mut data = Data::new(values);
    [data.lower_quartile(), data.upper_quartile()]
}

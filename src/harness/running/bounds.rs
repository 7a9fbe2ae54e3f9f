//! The bounds beside one mesh, for a program.

use super::Options;
use super::mesher::Job;
use super::reports::record_reports;
use crate::harness::corpus::Expected;
use crate::harness::results::Record;
use crate::mesh::Mesh;

/// Which costly figures [`Mesh::bounds`] computes. Start from [`BoundsOptions::default`] and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BoundsOptions {
    /// The lower and the local bound on the work of [`Algorithm::Pv`](crate::Algorithm::Pv) or [`Algorithm::Cxy`](crate::Algorithm::Cxy).
    pub local_bounds: bool,
    /// The true values of what the a-priori bounds bound.
    pub true_values: bool,
}

/// Each field is a line with its type, and is the column of that name.
macro_rules! bounds {
    ($($(#[$meaning:meta])* $field:ident: $type:ty,)*) => {
        /// Bounds on the work for a curve. Each is the column of its name, and is `None` where that is empty: if it does
        /// not apply, was not asked for, or did not fit into the budget. A number b of bits stands for 2^-b.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Bounds {
            $($(#[$meaning])* pub $field: Option<$type>,)*
        }

        impl Bounds {
            fn of(record: Record) -> Self {
                Self { $($field: record.$field,)* }
            }
        }
    };
}

bounds! {
    /// The depth that the paper's bounds ask for, as they are printed. Two of them are false.
    bound_depth: u64,
    /// The depth that the proved bounds ask for.
    proved_depth: u64,
    /// A proved bound on the depth from global norms.
    adaptive_depth: u64,
    /// A proved upper bound on the depth, from the curve's local size.
    local_depth: u32,
    /// The same for the boxes.
    local_boxes: u64,
    /// A proved lower bound on the depth, for every enclosure.
    least_depth: u32,
    /// The same for the boxes.
    least_boxes: u64,
    /// A proved bound on the least nonzero critical value of f.
    ev_proved_bits: u64,
    /// The same for F = f² + |∇f|².
    ev_aux_proved_bits: u64,
    /// A proved bound on δ3, the least distance between singular points.
    delta3_proved_bits: u64,
    /// The paper's bound on δ4, which holds.
    delta4_bits: u64,
    /// The true EV(f).
    ev_true_bits: f64,
    /// The true EV(F).
    ev_aux_true_bits: f64,
    /// The true δ3.
    delta3_true_bits: f64,
    /// The true δ4.
    delta4_true_bits: f64,
}

impl Mesh {
    /// The bounds for its curve and its box, under the budget that it was made with.
    pub fn bounds(&self, options: &BoundsOptions) -> Bounds {
        let mut record = Record::default();
        if let Some(formula) = self.formula() {
            let options = &Options {
                local_bounds: options.local_bounds,
                true_values: options.true_values,
                ..Options::default()
            };
            let job = Job {
                name: "",
                formula,
                domain: self.domain(),
                expected: &Expected::default(),
                options,
            };
            record_reports(
                &job,
                self.settings(),
                Some(&self.rectangle()),
                Ok(self),
                &mut record,
            );
        }
        Bounds::of(record)
    }
}

//! Running a corpus: the schedule, and the meshers that it calls.

pub(crate) mod builtin;
pub(crate) mod mesher;
mod options;
mod reports;
mod runner;
mod schedule;
mod starts;
mod times;

pub use options::Options;
pub use runner::Progress;
pub use schedule::run;

//! Running a corpus: the schedule, and the meshers that it calls.

pub(crate) mod assessment;
pub(crate) mod bounds;
pub(crate) mod builtin;
pub(crate) mod check;
pub(crate) mod mesher;
mod mismatch;
mod options;
mod outside;
pub(crate) mod process;
mod program;
mod reports;
mod runner;
mod schedule;
pub(crate) mod starts;
mod times;

pub use options::Options;
pub use program::Program;
pub use runner::Progress;
pub use schedule::run;

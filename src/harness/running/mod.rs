//! Running a corpus: the schedule, and the meshers that it calls.

pub(crate) mod builtin;
pub(crate) mod mesher;
pub(crate) mod mismatch;
mod options;
pub(crate) mod outside;
pub(crate) mod process;
mod reports;
mod runner;
mod schedule;
pub(crate) mod starts;
mod times;

pub use options::Options;
pub use outside::Program;
pub use runner::Progress;
pub use schedule::run;

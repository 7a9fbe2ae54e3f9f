//! Runs a corpus and records the results, as `curvebench run` does.
//!
//! ```
//! use curvebench::harness::{Corpus, Options, Results, run};
//!
//! let folder = tempfile::tempdir()?;
//! let mut options = Options::default();
//! options.filter = Some("^cusp$".into());
//! let results: Results = run(&Corpus::bundled("classic")?, &options, folder.path(), |_| {})?;
//! assert_eq!(results.rows().next().map(|row| row.get("branches")), Some("2"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod corpus;
pub(crate) mod files;
pub(crate) mod results;
pub(crate) mod running;
pub(crate) mod statistics;

use std::fmt::Display;
use std::path::Path;

pub use corpus::{Corpus, ReadOptions};
pub use results::{Results, Row};
pub use running::{Options, Program, Progress, run};

/// Bad input, or a file that cannot be read or written. The message names the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

impl Error {
    pub(crate) fn at(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    pub(crate) fn reading<E: Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self(format!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn writing<E: Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self(format!("cannot write {}: {cause}", path.display()))
    }
}

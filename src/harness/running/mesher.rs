//! The seam between a run and whatever meshes its curves.

use std::io::{self, Write};

use super::Options;
use super::times::Times;
use crate::digest::sha256_hex;
use crate::harness::Error;
use crate::harness::corpus::Expected;
use crate::harness::results::{Record, Status};
use crate::input::Formula;
use crate::mesh::Domain;

/// One curve, as every mesher gets it.
pub(crate) struct Job<'a> {
    pub name: &'a str,
    pub formula: &'a Formula,
    pub domain: &'a Domain,
    pub expected: &'a Expected,
    pub options: &'a Options,
}

impl Job<'_> {
    /// Fills in the columns that say which curve it is.
    pub fn describe(&self, record: &mut Record) {
        let text = self.formula.to_string();
        record.curve_hash = Some(sha256_hex(format!("{text} in {}", self.domain))[..16].into());
        record.domain = Some(self.domain.name().into());
        record.polynomial = Some(text);
    }
}

/// Writes a mesh's file.
pub(crate) type MeshWriter<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Why a mesher has no answer.
pub(crate) enum Setback {
    /// For this curve. The row gets this status and message.
    Row(Status, String),
    /// For any curve. The run ends, and saves no row for it.
    Run(Error),
}

pub(crate) trait Mesher: Sync {
    /// What tells it from the others of its run, in `run.json` and in the folder of meshes.
    fn label(&self) -> String;

    /// Fills in the columns that say what was run.
    fn describe(&self, record: &mut Record);

    /// Meshes the curve, and fills in the status and all that follows. Returns the mesh if it is to be saved.
    fn measure<'a>(
        &self,
        job: &Job<'a>,
        record: &mut Record,
    ) -> Result<Option<MeshWriter<'a>>, Error>;

    /// Meshes once more a curve whose `record` is `ok`, only for the time.
    fn time(&self, job: &Job, record: &Record) -> Result<Times, Setback>;
}

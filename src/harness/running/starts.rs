//! The log of rows that have been started, by which a resumed run tells which row got it killed.
//!
//! It is a file in the run's folder with a row's number on each line, followed by ` alone` if no other
//! row was running. A complete run has none.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::harness::Error;

const FILE: &str = "started.log";

/// Which other rows may be running beside one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Company {
    Any,
    Alone,
}

pub(crate) struct Starts {
    path: PathBuf,
    file: File,
    earlier: HashMap<usize, Company>,
}

impl Starts {
    /// Reads what earlier attempts at this run have logged, and goes on from there.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(FILE);
        let (text, mut earlier) = (
            fs::read_to_string(&path).unwrap_or_default(),
            HashMap::new(),
        );
        for line in text.lines() {
            let (row, company) = line
                .strip_suffix(" alone")
                .map_or((line, Company::Any), |row| (row, Company::Alone));
            if let Ok(row) = row.parse() {
                let known = earlier.entry(row).or_insert(company);
                *known = company.max(*known);
            }
        }
        let file = File::options()
            .create(true)
            .append(true)
            .open(&path)
            .map_err(Error::writing(&path))?;
        Ok(Self {
            path,
            file,
            earlier,
        })
    }

    pub fn remove(folder: &Path) -> Result<(), Error> {
        let path = folder.join(FILE);
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Error::writing(&path)(cause)),
            _ => Ok(()),
        }
    }

    /// How an earlier attempt started this row, if one did.
    pub fn earlier(&self, row: usize) -> Option<Company> {
        self.earlier.get(&row).copied()
    }

    /// One write for each line, so that threads do not mix them.
    pub fn note(&self, row: usize, company: Company) -> Result<(), Error> {
        let line = format!(
            "{row}{}\n",
            if company == Company::Alone {
                " alone"
            } else {
                ""
            }
        );
        (&self.file)
            .write_all(line.as_bytes())
            .map_err(Error::writing(&self.path))
    }
}

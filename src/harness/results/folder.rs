//! A run's folder. An earlier run in it is set aside until the new one is complete, and put back if
//! the new one cannot be written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::cells::guard;
use super::manifest::{self, Manifest};
use super::{FILE, Results};
use crate::harness::Error;
use crate::harness::files::{with_suffix, write_atomically};

pub(crate) const MESHES: &str = "meshes";
/// The manifest is last, so that a folder is recognised until the rest has moved.
const CONTENTS: [&str; 3] = [MESHES, FILE, manifest::FILE];
const PREVIOUS: &str = ".previous";
const UNFINISHED: &str = ".unfinished";
/// The pauses between attempts grow by this, and add up to half a second.
const LOCK_PAUSE: std::time::Duration = std::time::Duration::from_millis(50);
const LOCK_ATTEMPTS: u32 = 5;

pub(crate) struct Folder<'a> {
    path: &'a Path,
    /// Held while the folder is written, so that two runs cannot share it.
    _lock: Option<File>,
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(data) if data.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

impl<'a> Folder<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Error> {
        fs::create_dir_all(path).map_err(Error::writing(path))?;
        // Some systems cannot lock a folder; the run then goes without.
        let lock = File::open(path).ok();
        // A child that a killed run was just starting holds its lock for a moment longer.
        let is_taken = |attempt: u32| {
            std::thread::sleep(attempt * LOCK_PAUSE);
            matches!(
                lock.as_ref().map(File::try_lock),
                Some(Err(fs::TryLockError::WouldBlock))
            )
        };
        if (0..LOCK_ATTEMPTS).all(is_taken) {
            return Err(Error::at(
                path,
                "another run is writing here; wait for it, or choose another --out",
            ));
        }
        Ok(Self { path, _lock: lock })
    }

    /// Refuses to replace a committed baseline, or files that no run wrote.
    pub fn check_replaceable(&self) -> Result<(), Error> {
        let Some(existing) = CONTENTS
            .iter()
            .rev()
            .map(|name| self.path.join(name))
            .find(|path| path.exists())
        else {
            return Ok(());
        };
        let mut git = Command::new("git");
        git.arg("-C")
            .arg(self.path)
            .args(["ls-files", "--error-unmatch", "--", FILE]);
        let is_tracked = git
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|status| status.success());
        if is_tracked {
            Err(Error::at(
                &self.path.join(FILE),
                "this baseline is tracked by git; choose another --out, or replace it with --force",
            ))
        } else if !matches!(Manifest::read(self.path), Ok(Some(_))) {
            Err(Error::at(
                &existing,
                "this is not part of a run that can be replaced; choose another --out, or give --force",
            ))
        } else {
            Ok(())
        }
    }

    fn rename_all(&self, from: &str, to: &str) -> Result<(), Error> {
        for path in CONTENTS.map(|name| self.path.join(name)) {
            let (from, to) = (with_suffix(&path, from), with_suffix(&path, to));
            remove(&to)
                .and_then(|()| {
                    if from.exists() {
                        fs::rename(&from, &to)
                    } else {
                        Ok(())
                    }
                })
                .map_err(Error::writing(&to))?;
        }
        Ok(())
    }

    fn has_previous(&self) -> bool {
        with_suffix(&self.path.join(FILE), PREVIOUS).exists()
    }

    /// Moves what is there out of the way. A killed run does not displace the complete one before it.
    pub fn set_aside(&self) -> Result<(), Error> {
        let is_complete =
            matches!(Manifest::read(self.path), Ok(Some(manifest)) if manifest.complete);
        self.rename_all(
            "",
            if self.has_previous() && !is_complete {
                UNFINISHED
            } else {
                PREVIOUS
            },
        )
    }

    /// Starts `results.csv` with its header.
    pub fn begin(&self, manifest: &Manifest, columns: &[&str]) -> Result<(), Error> {
        manifest.write(self.path)?;
        write_atomically(&self.path.join(FILE), |out| {
            out.write_all(&encode(columns.iter().copied()))
        })
    }

    pub fn journal(&self) -> Result<Journal, Error> {
        let path = self.path.join(FILE);
        Ok(Journal {
            file: File::options()
                .append(true)
                .open(&path)
                .map_err(Error::writing(&path))?,
            path,
        })
    }

    /// Saves the rows in order, marks the run complete, and lets the earlier one go.
    pub fn complete(&self, mut results: Results, mut manifest: Manifest) -> Result<Results, Error> {
        results.save_sorted(self.path)?;
        manifest.complete = true;
        manifest.write(self.path)?;
        results.manifest = Some(manifest);
        for path in CONTENTS.iter().flat_map(|name| {
            [PREVIOUS, UNFINISHED].map(|suffix| with_suffix(&self.path.join(name), suffix))
        }) {
            remove(&path).map_err(Error::writing(&path))?;
        }
        Ok(results)
    }

    /// After `error`: puts an earlier run back, and says where everything is.
    pub fn recover(&self, error: Error) -> Error {
        if self.has_previous()
            && self
                .rename_all("", UNFINISHED)
                .and_then(|()| self.rename_all(PREVIOUS, ""))
                .is_ok()
        {
            return Error::of_kind(
                error.kind(),
                format!(
                    "{}; the earlier results are back in place, and any new rows are in {FILE}{UNFINISHED}",
                    error.for_commands
                ),
            );
        }
        error
    }
}

/// One line of CSV.
pub(crate) fn encode(cells: impl Iterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(1024)
        .from_writer(Vec::new());
    for cell in cells {
        writer
            .write_field(guard(cell.as_ref()).as_bytes())
            .expect("memory takes every write");
    }
    writer
        .write_record(None::<&[u8]>)
        .expect("memory takes every write");
    writer.into_inner().expect("memory takes every write")
}

/// `results.csv`, open for rows as they finish.
pub(crate) struct Journal {
    file: File,
    path: std::path::PathBuf,
}

impl Journal {
    pub fn append(&mut self, line: &[u8]) -> Result<(), Error> {
        self.file
            .write_all(line)
            .map_err(Error::writing(&self.path))
    }
}

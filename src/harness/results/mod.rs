//! Results: a row, the folder that holds a run, and what is done with several runs. This file reads and
//! writes `results.csv`.

mod cells;
pub(crate) mod compare;
pub(crate) mod folder;
pub(crate) mod manifest;
pub(crate) mod merge;
pub(crate) mod mesh_file;
mod record;
pub(crate) mod reply;
mod value;

use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use csv::StringRecord;

use crate::Rectangle;
use crate::harness::Error;
use crate::harness::files::write_atomically;
pub(crate) use cells::{Kind, Ratio, SingularMethod, Status, UpperBound, guard, spaced};
use cells::{finite, unguard};
use manifest::Manifest;
pub(crate) use record::{Column, Record, Scope, Watch};
pub use value::Value;

pub(crate) const FILE: &str = "results.csv";
/// The columns that a corpus may carry through, and that reports understand.
pub(crate) const FAMILY: &str = "family";
pub(crate) const PARAMETER: &str = "parameter";

/// The rows of one run.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) path: PathBuf,
    pub(crate) manifest: Option<Manifest>,
    pub(crate) header: StringRecord,
    positions: HashMap<String, usize>,
    pub(crate) records: Vec<StringRecord>,
}

/// One curve with one method.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(crate) results: &'a Results,
    record: &'a StringRecord,
}

impl<'a> Row<'a> {
    /// The text of a cell. It is empty if the column does not apply or is not there.
    pub fn get(&self, column: &str) -> &'a str {
        self.results
            .positions
            .get(column)
            .map_or("", |&at| unguard(&self.record[at]))
    }

    /// As it was written, for showing it. Each column also has a method that reads its value.
    pub(crate) fn cell(&self, column: Column) -> &'a str {
        self.get(column.name())
    }

    /// For work that is the same for several numeric columns.
    pub(crate) fn number(&self, column: Column) -> Option<f64> {
        finite(self.cell(column))
    }

    /// In a column that the user has named, or that the corpus carries through.
    pub(crate) fn number_in(&self, column: &str) -> Option<f64> {
        finite(self.get(column))
    }

    /// The corpus's word for the curves that belong together, or nothing.
    pub(crate) fn family(&self) -> &'a str {
        self.get(FAMILY)
    }

    /// The value that a generated family sweeps.
    pub(crate) fn parameter(&self) -> Option<f64> {
        self.number_in(PARAMETER)
    }

    /// The status. One that this release does not know counts as an error.
    pub(crate) fn ending(&self) -> Status {
        self.status().unwrap_or(Status::Error)
    }

    /// The box that was meshed.
    pub(crate) fn rectangle(&self) -> Option<Rectangle> {
        Rectangle::new(self.xmin()?, self.xmax()?, self.ymin()?, self.ymax()?).ok()
    }

    pub(crate) fn is_ok(&self) -> bool {
        self.ending() == Status::Ok
    }

    /// Such as `pv/bernstein/exact`, or just the name of an outside mesher.
    pub(crate) fn method_name(&self) -> String {
        self.method()
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("/")
    }

    /// The file of its mesh, if it has one.
    pub(crate) fn mesh_path(&self) -> Result<Option<PathBuf>, Error> {
        let (file, results) = (Path::new(self.cell(Column::Mesh)), &self.results.path);
        let is_plain = file
            .components()
            .all(|part| matches!(part, std::path::Component::Normal(_)));
        if file.as_os_str().is_empty() {
            Ok(None)
        } else if file.starts_with(folder::MESHES) && is_plain {
            Ok(Some(results.with_file_name(file)))
        } else {
            Err(Error::at(
                results,
                format!("the mesh {} is not in the run's folder", file.display()),
            ))
        }
    }

    /// The algorithm, the enclosure and the boundary.
    pub(crate) fn method(&self) -> [&'a str; 3] {
        [Column::Algorithm, Column::Enclosure, Column::Boundary].map(|column| self.cell(column))
    }
}

impl Results {
    /// Reads a run's folder, or its `results.csv`.
    ///
    /// # Errors
    /// If that cannot be read, or is not a table of results.
    pub fn read(source: &Path) -> Result<Self, Error> {
        let path = if source.is_dir() {
            source.join(FILE)
        } else {
            source.to_owned()
        };
        let mut file = std::fs::File::open(&path).map_err(Error::reading(&path))?;
        let manifest = if path.ends_with(FILE) {
            Manifest::read(&path.with_file_name(""))?
        } else {
            None
        };
        // A run that was killed may have written only a part of its last row.
        let was_killed = manifest.as_ref().is_some_and(|manifest| !manifest.complete);
        let mut last_byte = [b'\n'];
        if was_killed && file.seek(SeekFrom::End(-1)).is_ok() {
            file.read_exact(&mut last_byte)
                .and_then(|()| file.rewind())
                .map_err(Error::reading(&path))?;
        }

        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(file);
        let header = reader.headers().map_err(Error::reading(&path))?.clone();
        let positions: HashMap<_, _> = header
            .iter()
            .enumerate()
            .map(|(at, column)| (unguard(column).to_owned(), at))
            .collect();
        if let Some(missing) = [Column::Name, Column::Algorithm, Column::Status]
            .map(Column::name)
            .into_iter()
            .find(|name| !positions.contains_key(*name))
        {
            return Err(Error::at(
                &path,
                format!(
                    "there is no `{missing}` column, so these are not results of `curvebench run`"
                ),
            ));
        }
        let mut results = Self {
            path,
            manifest,
            header,
            positions,
            records: Vec::new(),
        };
        let mut rows = reader.into_records().peekable();
        while let Some(row) = rows.next() {
            let is_whole = row
                .as_ref()
                .is_ok_and(|row| row.len() == results.header.len());
            if was_killed && rows.peek().is_none() && (!is_whole || last_byte != *b"\n") {
                break;
            }
            let row = row.map_err(Error::reading(&results.path))?;
            results.push(&row)?;
        }
        Ok(results)
    }

    fn push(&mut self, row: &StringRecord) -> Result<(), Error> {
        let (cells, columns) = (row.len(), self.header.len());
        if cells != columns {
            let (path, line) = (
                self.path.display(),
                row.position().map_or(0, csv::Position::line),
            );
            return Err(Error::new(format!(
                "{path}:{line}: {cells} cells, but the header has {columns}"
            )));
        }
        // The reader's buffers have room to spare, which adds up over a large run.
        let mut tight = StringRecord::with_capacity(row.as_slice().len(), cells);
        tight.extend(row);
        self.records.push(tight);
        Ok(())
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.header.iter().map(unguard)
    }

    pub(crate) fn has(&self, column: Column) -> bool {
        self.positions.contains_key(column.name())
    }

    /// The rows, in the order of the file.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.records.iter().map(|record| Row {
            results: self,
            record,
        })
    }

    /// A warning if rows may be missing.
    pub(crate) fn incompleteness(&self) -> Option<String> {
        let unfinished = self
            .manifest
            .as_ref()
            .is_some_and(|manifest| !manifest.complete);
        unfinished.then(|| {
            format!(
                "{}: the run did not finish; continue it with --resume",
                self.path.display()
            )
        })
    }

    /// Each row's place in the whole run, from 1.
    pub(crate) fn row_numbers(&self) -> impl Iterator<Item = usize> {
        self.rows().map(|row| row.row().unwrap_or(0))
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&Row) -> bool) {
        let kept = self.rows().filter(is_kept);
        self.records = kept.map(|row| row.record.clone()).collect();
    }

    /// Sorts the rows into corpus order and writes them into `folder`.
    pub(crate) fn save_sorted(&mut self, folder: &Path) -> Result<(), Error> {
        if let Some(&at) = self.positions.get(Column::Row.name()) {
            self.records
                .sort_by_cached_key(|record| record[at].parse::<usize>().unwrap_or(0));
        }
        self.path = folder.join(FILE);
        write_atomically(&self.path, |out| {
            let mut writer = csv::Writer::from_writer(out);
            [&self.header]
                .into_iter()
                .chain(&self.records)
                .try_for_each(|record| writer.write_record(record))?;
            writer.flush()
        })
    }
}

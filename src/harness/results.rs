//! Reads and writes `results.csv`.

use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::Error;
use super::files::write_atomically;
use super::manifest::Manifest;
use super::record::unguard;

pub(super) const FILE: &str = "results.csv";

/// The rows of one run.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) path: PathBuf,
    pub(crate) manifest: Option<Manifest>,
    pub(super) header: StringRecord,
    positions: HashMap<String, usize>,
    pub(super) records: Vec<StringRecord>,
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
        self.results.positions.get(column).map_or("", |&at| unguard(&self.record[at]))
    }

    pub(crate) fn number(&self, column: &str) -> Option<f64> {
        self.get(column).parse().ok().filter(|value: &f64| value.is_finite())
    }

    pub(crate) fn numbers(&self, column: &str) -> Vec<f64> {
        self.get(column)
            .split_whitespace()
            .filter_map(|part| part.parse().ok())
            .filter(|value: &f64| value.is_finite())
            .collect()
    }

    pub(crate) fn is_ok(&self) -> bool {
        self.get("status") == "ok"
    }

    /// The algorithm, the enclosure and the boundary.
    pub(crate) fn method(&self) -> [&'a str; 3] {
        ["algorithm", "enclosure", "boundary"].map(|column| self.get(column))
    }
}

impl Results {
    /// Reads a run's folder, or its `results.csv`.
    ///
    /// # Errors
    /// If that cannot be read, or is not a table of results.
    pub fn read(source: &Path) -> Result<Self, Error> {
        let path = if source.is_dir() { source.join(FILE) } else { source.to_owned() };
        let mut file = std::fs::File::open(&path).map_err(Error::reading(&path))?;
        let manifest = if path.ends_with(FILE) { Manifest::read(&path.with_file_name(""))? } else { None };
        // A run that was killed may have written only a part of its last row.
        let was_killed = manifest.as_ref().is_some_and(|manifest| !manifest.complete);
        let mut last_byte = [b'\n'];
        if was_killed && file.seek(SeekFrom::End(-1)).is_ok() {
            file.read_exact(&mut last_byte).and_then(|()| file.rewind()).map_err(Error::reading(&path))?;
        }

        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(file);
        let header = reader.headers().map_err(Error::reading(&path))?.clone();
        let positions: HashMap<_, _> =
            header.iter().enumerate().map(|(at, column)| (unguard(column).to_owned(), at)).collect();
        if let Some(missing) =
            ["name", "algorithm", "status"].iter().find(|column| !positions.contains_key(**column))
        {
            return Err(Error::at(
                &path,
                format!("there is no `{missing}` column, so these are not results of `curvebench run`"),
            ));
        }
        let mut records = Vec::new();
        let mut rows = reader.into_records().peekable();
        while let Some(row) = rows.next() {
            let is_whole = row.as_ref().is_ok_and(|row| row.len() == header.len());
            if was_killed && rows.peek().is_none() && (!is_whole || last_byte != *b"\n") {
                break;
            }
            let row = row.map_err(Error::reading(&path))?;
            if !is_whole {
                let line = row.position().map_or(0, csv::Position::line);
                return Err(Error(format!(
                    "{}:{line}: {} cells, but the header has {}",
                    path.display(),
                    row.len(),
                    header.len()
                )));
            }
            // The reader's buffers have room to spare, which adds up over a large run.
            let mut tight = StringRecord::with_capacity(row.as_slice().len(), row.len());
            tight.extend(&row);
            records.push(tight);
        }
        Ok(Self { path, manifest, header, positions, records })
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.header.iter().map(unguard)
    }

    /// The rows, in the order of the file.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.records.iter().map(|record| Row { results: self, record })
    }

    /// A warning if rows may be missing.
    pub(crate) fn incompleteness(&self) -> Option<String> {
        let unfinished = self.manifest.as_ref().is_some_and(|manifest| !manifest.complete);
        unfinished
            .then(|| format!("{}: the run did not finish; continue it with --resume", self.path.display()))
    }

    /// Each row's place in the whole run, from 1.
    pub(super) fn row_numbers(&self) -> impl Iterator<Item = usize> {
        self.rows().map(|row| row.get("row").parse().unwrap_or(0))
    }

    /// Sorts the rows into corpus order and writes them into `folder`.
    pub(super) fn save_sorted(&mut self, folder: &Path) -> Result<(), Error> {
        if let Some(&at) = self.positions.get("row") {
            self.records.sort_by_cached_key(|record| record[at].parse::<usize>().unwrap_or(0));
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

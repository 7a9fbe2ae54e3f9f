//! Corpora: named curves with their boxes, from files as people save them.

mod decimals;
mod decode;
mod delimited;
mod expected;
pub(crate) mod generate;
mod plain;

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) use expected::Expected;

use super::{Error, ErrorKind};
use crate::digest::sha256_hex;
use crate::input::{Names, Symbols};
use crate::mesh::Domain;
use crate::number::Rectangle;
use crate::wording::in_settings;

pub(crate) const MAX_FILE_BYTES: u64 = 128 << 20;
const MAX_CURVES: usize = 2_000_000;

pub(crate) const BUNDLED: [(&str, &str); 11] = [
    ("classic", include_str!("../../../corpora/classic.csv")),
    ("singular", include_str!("../../../corpora/singular.csv")),
    ("random", include_str!("../../../corpora/random.csv")),
    ("field", include_str!("../../../corpora/field.csv")),
    ("boundary", include_str!("../../../corpora/boundary.csv")),
    ("hard", include_str!("../../../corpora/hard.csv")),
    ("frontier", include_str!("../../../corpora/frontier.csv")),
    ("whole", include_str!("../../../corpora/whole.csv")),
    ("parts", include_str!("../../../corpora/parts.csv")),
    ("formulas", include_str!("../../../corpora/formulas.csv")),
    ("published", include_str!("../../../corpora/published.csv")),
];

/// How to fill in what a file does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The box of a curve that has none. Without it that is [-2, 2]², with a warning.
    pub rectangle: Option<Rectangle>,
    /// In place of `rectangle`. The whole plane or the projective plane also replaces the boxes that curves
    /// have, and with them what is expected in those boxes.
    pub domain: Option<Domain>,
    /// The encoding of a file without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
    /// With which every formula is read.
    pub names: Names,
}

/// One row of a corpus.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub name: String,
    /// `FILE:LINE`
    pub place: String,
    /// Parsed only when the curve is run, so that a corpus takes about as much memory as its text.
    pub polynomial: String,
    /// `Err` says what is wrong with the row.
    pub setting: Result<(Domain, Expected), String>,
    /// Cells of the [`Corpus::carried`] columns, by index.
    pub carried: Vec<(usize, String)>,
}

impl Entry {
    /// The bundled corpus that it is from.
    fn bundle(&self) -> Option<&str> {
        let (source, _) = self.place.rsplit_once(':')?;
        bundled_text(source).map(|_| source)
    }
}

/// A list of curves. A bad row is kept, and becomes an `invalid` result.
#[derive(Clone, Debug, Default)]
pub struct Corpus {
    pub(crate) entries: Vec<Entry>,
    /// The columns that go through to the results, under the names that they have there.
    pub(crate) carried: Vec<String>,
    /// With which every polynomial is read.
    pub(crate) symbols: Symbols,
    /// With options in place of settings.
    pub(crate) warnings_for_commands: Vec<String>,
    warnings: Vec<String>,
    without_box: usize,
    replaced_boxes: usize,
}

impl Corpus {
    /// One of the corpora built into the crate: `classic`, `singular`, `random`, `field`, `boundary`,
    /// `hard`, `frontier`, `whole`, `parts` or `formulas`.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn bundled(name: &str) -> Result<Self, Error> {
        let text = bundled_text(name).ok_or_else(|| {
            Error::new(format!(
                "there is no bundled corpus `{name}`{}",
                suggestion(Path::new(name))
            ))
        })?;
        Self::from_bytes(name, text.as_bytes(), &ReadOptions::default())
    }

    /// Reads files, folders of files, `-` for standard input, and bundled corpora by name.
    ///
    /// # Errors
    /// If a source cannot be read as a corpus, or if there is no curve at all.
    pub fn read(sources: &[PathBuf], options: &ReadOptions) -> Result<Self, Error> {
        let mut corpus = Self::default();
        for source in sources {
            let bundled = source
                .to_str()
                .and_then(bundled_text)
                .filter(|_| !source.exists() || source.join("run.json").exists());
            if let Some(text) = bundled {
                corpus.add(&source.to_string_lossy(), text.as_bytes(), options)?;
            } else if source == Path::new("-") {
                corpus.add(
                    "standard input",
                    &read_limited(std::io::stdin(), source)?,
                    options,
                )?;
            } else {
                for path in corpus.files_in(source)? {
                    let file = std::fs::File::open(&path).map_err(|cause| {
                        Error::of_kind(
                            ErrorKind::Read,
                            format!("{}{}", Error::reading(&path)(cause), suggestion(&path)),
                        )
                    })?;
                    if file
                        .metadata()
                        .is_ok_and(|data| data.len() > MAX_FILE_BYTES)
                    {
                        return Err(too_large(&path));
                    }
                    corpus.add(
                        &path.to_string_lossy(),
                        &read_limited(file, &path)?,
                        options,
                    )?;
                }
            }
        }
        corpus.finish(
            &sources
                .iter()
                .map(|source| source.to_string_lossy())
                .collect::<Vec<_>>()
                .join(", "),
        )
    }

    /// Reads the contents of one file, which messages call `label`.
    ///
    /// # Errors
    /// As [`Self::read`].
    pub fn from_bytes(label: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        let mut corpus = Self::default();
        corpus.add(label, bytes, options)?;
        corpus.finish(label)
    }

    /// What was assumed or passed over while reading. Show these to the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn hash(&self) -> String {
        let of_entry = |entry: &Entry| {
            let setting = entry
                .setting
                .as_ref()
                .ok()
                .map(|(rectangle, expected)| (rectangle.to_string(), expected.to_string()));
            sha256_hex(
                serde_json::json!([entry.name, entry.polynomial, setting, entry.carried])
                    .to_string(),
            )
        };
        sha256_hex(
            self.entries
                .iter()
                .map(of_entry)
                .chain(self.carried.iter().map(sha256_hex))
                .chain([self.symbols.to_string()])
                .collect::<String>(),
        )
    }

    /// `source` itself, or the corpora in it by name.
    fn files_in(&mut self, source: &Path) -> Result<Vec<PathBuf>, Error> {
        if !source.is_dir() {
            return Ok(vec![source.to_owned()]);
        }
        let listing = std::fs::read_dir(source)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = listing.map_err(Error::reading(source))?;
        paths.sort();
        paths.retain(|path| {
            let name = path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase();
            let is_corpus = path.is_file()
                && [".csv", ".tsv", ".txt"]
                    .iter()
                    .any(|suffix| name.ends_with(suffix));
            let is_hidden = name.starts_with(['.', '~']);
            if !is_corpus && !is_hidden && !name.ends_with(".md") {
                self.warnings_for_commands.push(format!(
                    "{}: passed over, since it is not a .csv, .tsv or .txt file",
                    path.display()
                ));
            }
            is_corpus && !is_hidden
        });
        Ok(paths)
    }

    fn add(&mut self, label: &str, bytes: &[u8], options: &ReadOptions) -> Result<(), Error> {
        let text = decode::decode(bytes, options.encoding.as_deref(), |warning| {
            self.warnings_for_commands
                .push(format!("{label}: {warning}"))
        });
        let text = text.map_err(|cause| Error::new(format!("{label}: {cause}")))?;
        self.symbols = Symbols::of(&options.names).map_err(Error::new)?;
        if delimited::read(self, label, &text, options)? {
            return Ok(());
        }
        for (line, polynomial) in plain::curves(&text, |line, warning| {
            self.warnings_for_commands
                .push(format!("{label}:{line}: {warning}"))
        }) {
            let setting = Ok(self.setting(None, Expected::default(), options));
            self.push(Entry {
                name: String::new(),
                place: format!("{label}:{line}"),
                polynomial,
                setting,
                carried: Vec::new(),
            })?;
        }
        Ok(())
    }

    fn push(&mut self, entry: Entry) -> Result<(), Error> {
        if self.entries.len() == MAX_CURVES {
            return Err(Error::new(format!(
                "{}: more curves than the limit of {MAX_CURVES}; split the corpus",
                entry.place
            )));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Where a row is meshed and what is expected there, given what the row itself says.
    fn setting(
        &mut self,
        own: Option<Domain>,
        expected: Expected,
        options: &ReadOptions,
    ) -> (Domain, Expected) {
        let given = options
            .domain
            .clone()
            .or_else(|| options.rectangle.clone().map(Domain::Box));
        let own = own.or_else(|| given.clone()).unwrap_or_else(|| {
            let is_projective = expected.is_projective();
            self.without_box += usize::from(!is_projective);
            if is_projective {
                Domain::Plane
            } else {
                Domain::default()
            }
        });
        let actual = match given.filter(|given| given.rectangle().is_none()) {
            Some(whole) => whole,
            None if own == Domain::Plane && expected.is_projective() => Domain::Projective,
            None => own.clone(),
        };
        self.replaced_boxes += usize::from(own.rectangle() != actual.rectangle());
        let expected = expected.in_domain(&own, &actual);
        (actual, expected)
    }

    /// Whether every curve is to be meshed whole. [`Algorithm::Auto`](crate::Algorithm::Auto) suits such a corpus best.
    pub fn is_whole(&self) -> bool {
        let mut domains = self
            .entries
            .iter()
            .filter_map(|entry| entry.setting.as_ref().ok())
            .peekable();
        domains.peek().is_some() && domains.all(|(domain, _)| domain.rectangle().is_none())
    }

    /// Gives every row a name of its own.
    fn finish(mut self, label: &str) -> Result<Self, Error> {
        if self.entries.is_empty() {
            return Err(Error::new(format!("{label}: there is no curve in it")));
        }
        if let count @ 1.. = self.without_box {
            let rectangle = Rectangle::default();
            self.warnings_for_commands.push(format!(
                "no box is given for {count} of the curves, so it is {rectangle}; set it with --box, or mesh whole curves with --box plane"
            ));
        }
        if let count @ 1.. = self.replaced_boxes {
            self.warnings_for_commands.push(format!("the boxes of {count} of the curves are set aside, and what is expected in them is not checked"));
        }
        self.warnings = self
            .warnings_for_commands
            .iter()
            .map(|warning| in_settings(warning))
            .collect();
        let mut first_use: HashMap<String, usize> = HashMap::new();
        for (index, entry) in self
            .entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.name.is_empty())
        {
            first_use.entry(entry.name.clone()).or_insert(index);
        }
        for index in 0..self.entries.len() {
            let given = &self.entries[index].name;
            let mut name = match first_use.get(given) {
                Some(&first) if first == index => continue,
                // Users cannot rename the curves of two bundled corpora.
                Some(&first)
                    if self.entries[index].bundle().is_some_and(|own| {
                        self.entries[first]
                            .bundle()
                            .is_some_and(|other| other != own)
                    }) =>
                {
                    format!(
                        "{given} ({})",
                        self.entries[index].bundle().unwrap_or_default()
                    )
                }
                Some(&first) => {
                    let name = format!("{given} (curve {})", index + 1);
                    self.entries[index].setting = Err(format!(
                        "the name `{given}` is already used at {}; rename one",
                        self.entries[first].place
                    ));
                    name
                }
                None => format!("curve-{}", index + 1),
            };
            while first_use.contains_key(&name) {
                name.push('_');
            }
            first_use.insert(name.clone(), index);
            self.entries[index].name = name;
        }
        Ok(self)
    }
}

fn bundled_text(name: &str) -> Option<&'static str> {
    BUNDLED
        .iter()
        .find(|(bundled, _)| *bundled == name)
        .map(|(_, text)| *text)
}

/// For a source that is not there: the bundled corpus, or the file beside it, that has nearly its name.
fn suggestion(missing: &Path) -> String {
    let folder = missing
        .parent()
        .filter(|folder| *folder != Path::new(""))
        .unwrap_or(Path::new("."));
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = files
        .map(|file| {
            missing
                .with_file_name(file.file_name())
                .display()
                .to_string()
        })
        .collect();
    names.sort();
    let known = BUNDLED
        .iter()
        .map(|(name, _)| *name)
        .chain(names.iter().map(String::as_str));
    let meant =
        crate::spelling::nearest(&missing.to_string_lossy(), known).filter(|_| !missing.exists());
    meant
        .map(|name| format!("; did you mean `{name}`?"))
        .unwrap_or_default()
}

fn too_large(path: &Path) -> Error {
    Error::at(
        path,
        format!(
            "larger than the limit of {} MiB for one file; split it",
            MAX_FILE_BYTES >> 20
        ),
    )
}

fn read_limited(source: impl Read, path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::reading(path))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        Err(too_large(path))
    } else {
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests;

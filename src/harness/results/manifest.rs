//! `run.json`: what was run, on what, by which build and where.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::harness::Error;
use crate::harness::files::write_atomically;

const FORMAT: u64 = 1;
pub(crate) const FILE: &str = "run.json";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u64,
    pub version: String,
    pub commit: String,
    /// Every option that can change a row.
    pub options: Map<String, Value>,
    pub corpus_hash: String,
    /// The rows of the whole run, in all shards together.
    pub rows: usize,
    pub shard: Option<(usize, usize)>,
    /// Whether every row is there, in order.
    pub complete: bool,
    pub threads: usize,
    pub machine: Machine,
    /// The hashes of the files that the commands of outside meshers name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub mesher_files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub processor: String,
    pub cores: usize,
    pub architecture: String,
    pub system: String,
}

impl Machine {
    fn current() -> Self {
        let mut system = sysinfo::System::new();
        system.refresh_cpu_list(sysinfo::CpuRefreshKind::nothing());
        Self {
            processor: system
                .cpus()
                .first()
                .map_or("unknown", |cpu| cpu.brand().trim())
                .into(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            architecture: std::env::consts::ARCH.into(),
            system: std::env::consts::OS.into(),
        }
    }
}

impl std::fmt::Display for Machine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} ({} cores, {} {})",
            self.processor, self.cores, self.architecture, self.system
        )
    }
}

impl Manifest {
    pub fn new(
        options: Map<String, Value>,
        corpus_hash: String,
        rows: usize,
        shard: Option<(usize, usize)>,
        threads: usize,
    ) -> Self {
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            commit: env!("CURVEBENCH_COMMIT").into(),
            options,
            corpus_hash,
            rows,
            shard,
            complete: false,
            threads,
            machine: Machine::current(),
            mesher_files: BTreeMap::new(),
        }
    }

    /// `None` if the folder has none.
    pub fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(None);
        }
        let value: Value =
            serde_json::from_slice(&std::fs::read(&path).map_err(Error::reading(&path))?)
                .map_err(Error::reading(&path))?;
        if value["format"]
            .as_u64()
            .is_some_and(|format| format > FORMAT)
        {
            return Err(Error::at(
                &path,
                format!(
                    "format {} is from a later curvebench; upgrade to read it",
                    value["format"]
                ),
            ));
        }
        serde_json::from_value(value)
            .map(Some)
            .map_err(Error::reading(&path))
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<(), Error> {
        write_atomically(&folder.join(FILE), |out| {
            serde_json::to_writer_pretty(&mut *out, self)?;
            out.write_all(b"\n")
        })
    }

    /// How the work differs from that of `other`: in its options and its corpus.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let changed = self.options.iter().filter_map(|(name, own)| {
            let theirs = other.options.get(name).filter(|theirs| *theirs != own)?;
            Some(format!(
                "the option {name} differs ({own} against {theirs})"
            ))
        });
        changed
            .chain((self.corpus_hash != other.corpus_hash).then(|| "the corpus differs".into()))
            .collect()
    }

    /// Which of its meshers' files are not the same in `other`.
    pub fn changed_files(&self, other: &Self) -> impl Iterator<Item = String> {
        let changed = self
            .mesher_files
            .iter()
            .filter(|(word, hash)| other.mesher_files.get(*word) != Some(hash));
        changed.map(|(word, _)| format!("the mesher's file {word} has changed"))
    }

    /// As [`Self::differences`], for rows that are to share one file.
    pub(crate) fn incompatibilities(&self, other: &Self) -> Vec<String> {
        let [own, theirs] =
            [self, other].map(|manifest| format!("{} at {}", manifest.version, manifest.commit));
        let build = (own != theirs).then(|| format!("the build differs ({own} against {theirs})"));
        self.differences(other).into_iter().chain(build).collect()
    }
}

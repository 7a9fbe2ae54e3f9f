//! What a run does.

use super::Error;
use crate::enclosure::Enclosure;
use crate::mesh::{Algorithm, Settings};

/// What a run does. Start from [`Options::default`] and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The settings for every curve.
    pub settings: Settings,
    /// Algorithms to run in place of the one in `settings`.
    pub algorithms: Vec<Algorithm>,
    /// Enclosures to run in place of the one in `settings`, each with every algorithm.
    pub enclosures: Vec<Enclosure>,
    /// A regular expression that a curve's name must contain a match of.
    pub filter: Option<String>,
    /// Whether to write the meshes.
    pub meshes: bool,
    /// Whether to check each mesh against a second algorithm.
    pub verify: bool,
    /// Whether to compute the true EV(f), EV(F), δ3 and δ4.
    pub true_values: bool,
    /// Timed rounds after a warm-up. With 0 each curve is meshed once.
    pub repeat: usize,
    /// Worker threads, or 0 for one for each processor.
    pub threads: usize,
    /// (I, N), to run every Nth curve starting with the Ith. I counts from 1.
    pub shard: Option<(usize, usize)>,
    /// Whether to keep the finished rows of the same run in the folder.
    pub resume: bool,
    /// Whether to replace results that git tracks, or files that no run wrote.
    pub force: bool,
}

impl Options {
    /// The settings of each combination, in the order of the rows.
    pub(crate) fn methods(&self) -> Result<Vec<Settings>, Error> {
        fn or_one<'a, T>(list: &'a [T], one: &'a T) -> &'a [T] {
            if list.is_empty() { std::slice::from_ref(one) } else { list }
        }
        let mut methods: Vec<Settings> = Vec::new();
        for &algorithm in or_one(&self.algorithms, &self.settings.algorithm) {
            for enclosure in or_one(&self.enclosures, &self.settings.enclosure) {
                let method = Settings { algorithm, enclosure: enclosure.clone(), ..self.settings.clone() };
                method.check().map_err(|cause| Error(cause.into()))?;
                if methods.iter().any(|known| label(known).eq_ignore_ascii_case(&label(&method))) {
                    return Err(Error(format!("the combination {} is listed twice", label(&method))));
                }
                methods.push(method);
            }
        }
        if !self.settings.region.is_whole() {
            return Err(Error("a run meshes whole boxes; call `mesh` for a region".into()));
        } else if self.settings.assume_bits.is_some()
            && methods.iter().all(|method| method.algorithm != Algorithm::Paper)
        {
            return Err(Error("--assume-bits applies only to --algorithm paper".into()));
        }
        Ok(methods)
    }
}

pub(super) fn label(method: &Settings) -> String {
    format!("{}-{}", method.algorithm.name(), method.enclosure.name())
}

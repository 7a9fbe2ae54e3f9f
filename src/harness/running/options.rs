//! What a run does.

use serde_json::{Map, Value, json};

use super::builtin::Builtin;
use super::mesher::Mesher;
use super::program::Program;
use crate::enclosure::Enclosure;
use crate::harness::Error;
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
    /// Outside meshers. With any, ours run only if `algorithms` or `enclosures` names them.
    pub programs: Vec<Program>,
    /// A regular expression that a curve's name must contain a match of.
    pub filter: Option<String>,
    /// Whether to write the meshes.
    pub meshes: bool,
    /// Whether to check each mesh against a second algorithm.
    pub verify: bool,
    /// Whether to compute the true EV(f), EV(F), δ3 and δ4.
    pub true_values: bool,
    /// Whether to compute the lower bound, the local upper bound and the mean of κ².
    pub local_bounds: bool,
    /// Whether to measure how far the replies of outside meshers are from their curves.
    pub distance: bool,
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
            if list.is_empty() {
                std::slice::from_ref(one)
            } else {
                list
            }
        }
        let mut methods: Vec<Settings> = Vec::new();
        for &algorithm in or_one(&self.algorithms, &self.settings.algorithm) {
            for enclosure in or_one(&self.enclosures, &self.settings.enclosure) {
                let method = Settings {
                    algorithm,
                    enclosure: enclosure.clone(),
                    ..self.settings.clone()
                };
                method.check().map_err(|cause| Error::new(cause.into()))?;
                methods.push(method);
            }
        }
        if !self.settings.region.is_whole() {
            return Err(Error::new(
                "a run meshes whole boxes; call `mesh` for a region".into(),
            ));
        } else if self.settings.assume_bits.is_some()
            && methods.iter().all(|method| method.assumed_bits().is_none())
        {
            return Err(Error::new(
                "--assume-bits applies only to --algorithm paper".into(),
            ));
        }
        Ok(methods)
    }

    /// In the order of the rows.
    pub(super) fn meshers(&self) -> Result<Vec<Box<dyn Mesher>>, Error> {
        let mut meshers: Vec<Box<dyn Mesher>> = Vec::new();
        let methods = self.methods()?;
        if self.distance && self.programs.is_empty() {
            return Err(Error::new(
                "a distance is measured only for an outside mesher".into(),
            ));
        }
        if self.programs.is_empty() || !(self.algorithms.is_empty() && self.enclosures.is_empty()) {
            meshers.extend(
                methods
                    .into_iter()
                    .map(|settings| Box::new(Builtin(settings)) as _),
            );
        }
        meshers.extend(
            self.programs
                .iter()
                .map(|program| Box::new(program.clone()) as _),
        );
        for (index, label) in meshers.iter().map(|mesher| mesher.label()).enumerate() {
            if meshers[..index]
                .iter()
                .any(|earlier| earlier.label().eq_ignore_ascii_case(&label))
            {
                return Err(Error::new(format!("the method {label} is listed twice")));
            }
        }
        Ok(meshers)
    }

    /// For `run.json`: every option that can change a row.
    pub(super) fn recorded(&self, meshers: &[Box<dyn Mesher>]) -> Map<String, Value> {
        let settings = &self.settings;
        let recorded = [
            (
                "methods",
                json!(
                    meshers
                        .iter()
                        .map(|mesher| mesher.label())
                        .collect::<Vec<_>>()
                ),
            ),
            ("boundary", json!(settings.boundary.name())),
            (
                "epsilon",
                json!(settings.epsilon.as_ref().map(ToString::to_string)),
            ),
            ("assume_bits", json!(settings.assume_bits)),
            ("max_boxes", json!(settings.budget.max_boxes)),
            ("max_depth", json!(settings.budget.max_depth)),
            (
                "timeout",
                json!(settings.budget.timeout.map(|limit| limit.as_secs_f64())),
            ),
            ("max_memory", json!(settings.budget.max_memory)),
            ("exact_only", json!(!settings.filter)),
            ("filter", json!(self.filter)),
            ("meshes", json!(self.meshes)),
            ("verify", json!(self.verify)),
            ("true_values", json!(self.true_values)),
            ("local_bounds", json!(self.local_bounds)),
            (
                "commands",
                json!(
                    self.programs
                        .iter()
                        .map(Program::command)
                        .collect::<Vec<_>>()
                ),
            ),
            ("distance", json!(self.distance)),
            ("repeat", json!(self.repeat)),
        ];
        recorded
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value))
            .collect()
    }
}

//! Seeded families of curves. Each curve depends only on the seed, its family, its parameters and its
//! number, and is the same on every platform and in every release.

mod families;
mod random;
pub(crate) mod template;

use std::io::{self, Write};

use crate::input::Polynomial;
use crate::mesh::Domain;
pub(crate) use families::CurveFamily;
use random::Random;

/// The four cells of a corpus.
fn bounds(domain: &Domain) -> String {
    domain
        .rectangle()
        .map_or("-inf,inf,-inf,inf".into(), ToString::to_string)
}

/// In brackets a spreadsheet does not take a polynomial for a formula.
fn as_cell(curve: String) -> String {
    if curve.starts_with('-') {
        format!("({curve})")
    } else {
        curve
    }
}

/// Which sweep the column `parameter` repeats: the first that takes several values.
fn first_swept<T>(sweeps: &[Vec<T>]) -> usize {
    sweeps.iter().position(|sweep| sweep.len() > 1).unwrap_or(0)
}

/// Every choice of one value from each sweep. The last sweep varies fastest.
fn combinations<T: Clone>(sweeps: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    let count = sweeps
        .iter()
        .fold(1usize, |count, sweep| count.saturating_mul(sweep.len()));
    (0..count).map(move |mut rest| {
        let mut values = Vec::new();
        for sweep in sweeps.iter().rev() {
            values.insert(0, sweep[rest % sweep.len()].clone());
            rest /= sweep.len();
        }
        values
    })
}

pub(crate) struct Request {
    pub family: CurveFamily,
    /// The values of each of the family's parameters.
    pub sweeps: Vec<Vec<usize>>,
    /// Curves for each combination of values.
    pub count: usize,
    pub seed: u64,
    pub base: Polynomial,
    /// Without it, the family's own.
    pub domain: Option<Domain>,
}

impl Request {
    /// Writes the corpus. Its `parameter` column is the first parameter that takes several values.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (family, names) = (
            self.family.name(),
            self.family.parameters().iter().map(|parameter| parameter.0),
        );
        let settings: String = names
            .clone()
            .map(|name| format!(",family_{name}"))
            .collect();
        let is_harnack = self.family == CurveFamily::Harnack;
        let domain = self.domain.clone().unwrap_or_else(|| {
            if is_harnack {
                Domain::Plane
            } else {
                Domain::default()
            }
        });
        let expects = is_harnack && domain.rectangle().is_none();
        let expectations = if expects {
            ",projective_components,scheme"
        } else {
            ""
        };
        writeln!(
            out,
            "name,polynomial,xmin,xmax,ymin,ymax,family,parameter{settings}{expectations}"
        )?;
        let swept = first_swept(&self.sweeps);
        for values in combinations(&self.sweeps) {
            let stem: String = names
                .clone()
                .zip(&values)
                .map(|(name, value)| format!("-{}{value}", &name[..1]))
                .collect();
            let mut settings: String = values.iter().map(|value| format!(",{value}")).collect();
            if expects {
                let (components, scheme) = families::harnack_topology(values[0]);
                settings += &format!(",{components},{scheme}");
            }
            for number in 1..=self.count {
                let name = if self.family.is_random() {
                    format!("{family}{stem}-s{}-{number}", self.seed)
                } else {
                    format!("{family}{stem}")
                };
                let mut random = Random::for_name(&name);
                let curve = as_cell(self.family.curve(&values, &self.base, &mut random));
                writeln!(
                    out,
                    "{name},{curve},{},{family},{}{settings}",
                    bounds(&domain),
                    values[swept]
                )?;
            }
        }
        Ok(())
    }
}

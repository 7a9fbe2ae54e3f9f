//! `curvebench generate`

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::polynomial::text_of;
use super::values::{Sweep, swept_parameter};
use super::{Exit, print, warn};
use crate::harness::Error;
use crate::harness::corpus::generate::template::Template;
use crate::harness::corpus::generate::{Family, Request};
use crate::poly::Name;
use crate::{Domain, Polynomial, Rational};

/// A built-in family, or `None` for a template.
#[derive(Clone, Copy)]
struct Choice(Option<Family>);

impl ValueEnum for Choice {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: std::sync::LazyLock<Vec<Choice>> = std::sync::LazyLock::new(|| {
            let families = Family::value_variants().iter().copied().map(Some);
            families.chain([None]).map(Choice).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let template = || {
            Some(
                PossibleValue::new("template")
                    .help("POLYNOMIAL, for all values of its parameters (--let, --vars)"),
            )
        };
        self.0
            .map_or_else(template, |family| family.to_possible_value())
    }
}

/// Print a corpus from a seeded family, or from your own
#[derive(Args)]
#[command(after_help = "\
A SWEEP is a comma list of numbers and ranges, such as 5 or 2..8 or 10..50:10,100. With --let the numbers may be
negative or fractions, as in -1..1:0.25.

Examples:
  curvebench generate kostlan --degree 5..30:5 --count 10 --seed 7 > kostlan.csv
  curvebench generate perturbed --base 'y^2 - x^3' --k 4..40:4 | curvebench run -
  curvebench generate template 'y^2 = x^3 + a*x + b' --let a=-3..3 --let b=0,1")]
pub(super) struct Generate {
    family: Choice,
    /// For template: a polynomial with parameters, or `-` for standard input
    #[arg(allow_hyphen_values = true, required_if_eq("family", "template"))]
    polynomial: Option<String>,
    /// Degrees
    #[arg(long, value_name = "SWEEP")]
    degree: Option<Sweep>,
    /// Bit sizes of the random coefficients
    #[arg(long, value_name = "SWEEP")]
    bits: Option<Sweep>,
    /// Values of the family's k
    #[arg(long, short, value_name = "SWEEP")]
    k: Option<Sweep>,
    /// Numbers of terms, for sparse
    #[arg(long, value_name = "SWEEP")]
    terms: Option<Sweep>,
    /// The singular curve, for perturbed [default: x^3+x^2-y^2]
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    base: Option<Polynomial>,
    /// Values of a template's parameter; may be repeated
    #[arg(long = "let", value_name = "NAME=SWEEP", value_parser = swept_parameter)]
    parameters: Vec<(Name, Vec<Rational>)>,
    /// A template's variables, the horizontal one first
    #[arg(long, value_name = "U,V", value_delimiter = ',')]
    vars: Vec<Name>,
    /// Random curves for each combination of parameters
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The same seed gives the same curves everywhere
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// XMIN,XMAX,YMIN,YMAX or `plane`, for every curve [default: -2,2,-2,2; for harnack the plane]
    #[arg(long = "box", value_name = "BOX", allow_hyphen_values = true)]
    domain: Option<Domain>,
}

impl Generate {
    fn sweeps(&self) -> [(&'static str, &Option<Sweep>); 4] {
        [
            ("degree", &self.degree),
            ("bits", &self.bits),
            ("k", &self.k),
            ("terms", &self.terms),
        ]
    }

    /// Refuses an option that the family would ignore.
    fn check_options(&self) -> Result<(), Error> {
        let family = self.family.0;
        let own: Vec<&str> = family.map_or(vec!["let", "vars"], |family| {
            family
                .parameters()
                .iter()
                .map(|parameter| parameter.0)
                .collect()
        });
        let others = [
            (
                "base",
                self.base.is_some() && family != Some(Family::Perturbed),
            ),
            (
                "count",
                self.count > 1 && !family.is_some_and(Family::is_random),
            ),
            ("let", !self.parameters.is_empty()),
            ("vars", !self.vars.is_empty()),
        ];
        let mut given = self
            .sweeps()
            .map(|(flag, sweep)| (flag, sweep.is_some()))
            .into_iter()
            .chain(others);
        let name = family.map_or("template".into(), |family| family.name());
        let takes = format!("the family {name}, which takes --{}", own.join(" and --"));
        match (
            given.find(|(flag, is_given)| *is_given && !own.contains(flag)),
            &self.polynomial,
        ) {
            (Some((flag, _)), _) => Err(Error(format!("--{flag} does not apply to {takes}"))),
            (None, Some(text)) if family.is_some() => {
                Err(Error(format!("`{text}` does not apply to {takes}")))
            }
            _ => Ok(()),
        }
    }

    /// The values of each of the family's parameters.
    fn values(&self, family: Family) -> Result<Vec<Vec<usize>>, Error> {
        let mut all = Vec::new();
        for &(flag, default, least, most) in family.parameters() {
            let given = self
                .sweeps()
                .into_iter()
                .find(|(own, _)| *own == flag)
                .and_then(|(_, sweep)| sweep.clone());
            let values = given.map_or(default.to_vec(), |sweep| sweep.0);
            if let Some(value) = values.iter().find(|value| !(least..=most).contains(value)) {
                let name = family.name();
                return Err(Error(format!(
                    "--{flag} {value} is out of range: for {name} it runs from {least} to {most}"
                )));
            }
            all.push(values);
        }
        Ok(all)
    }
}

pub(super) fn generate(arguments: Generate) -> Result<Exit, Error> {
    arguments.check_options()?;
    let Choice(Some(family)) = arguments.family else {
        let text = text_of(&arguments.polynomial.unwrap_or_default())?;
        let template = Template::new(text, arguments.vars, arguments.parameters)?;
        return print(|out| template.write(&arguments.domain.unwrap_or_default(), out, warn))
            .map(|()| Exit::Done);
    };
    let request = Request {
        family,
        sweeps: arguments.values(family)?,
        count: arguments.count as usize,
        seed: arguments.seed,
        base: arguments
            .base
            .unwrap_or_else(|| "x^3+x^2-y^2".parse().expect("this is a polynomial")),
        domain: arguments.domain,
    };
    print(|out| request.write(out)).map(|()| Exit::Done)
}

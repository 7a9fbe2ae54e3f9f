//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::generate::Generate;
use super::papers;
use super::polynomial::Names;
use super::values::{percent, positive_number, seconds, shard, size};

use crate::report::verdict;
use crate::{Algorithm, Boundary, Budget, Domain, Enclosure, Rational, Settings};

/// Certified meshing of real algebraic plane curves, measured.
#[derive(Parser)]
#[command(
    name = "curvebench",
    version,
    after_help = "\
Examples:
  curvebench run                              mesh the bundled corpus `classic`
  curvebench mesh 'y^2 = x^3' --out cusp.svg  draw one curve
  curvebench compare baseline curvebench-out  fail on a regression
  curvebench table curvebench-out --format latex

Exit codes: 0 done (running out of a budget is a measurement), 1 a check failed, 2 bad usage or input."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    Run(Run),
    Mesh(Mesh),
    Check(Check),
    Compare(Compare),
    Table(papers::Table),
    Plot(papers::Plot),
    Report(papers::Report),
    Generate(Generate),
    Merge(Merge),
    /// List the columns of results.csv, with their types, units and meanings
    Columns,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  curvebench completions bash > ~/.local/share/bash-completion/completions/curvebench"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// A parser for one of `all`, by name.
fn one_of<T: Clone + Send + Sync + 'static, const N: usize>(
    all: [T; N],
    name: fn(&T) -> &str,
) -> impl TypedValueParser<Value = T> {
    let names = all.each_ref().map(|value| name(value).to_owned());
    PossibleValuesParser::new(names).map(move |chosen| {
        all.iter()
            .find(|value| name(value) == chosen)
            .expect("clap checked the name")
            .clone()
    })
}

#[derive(Args)]
#[command(next_help_heading = "Method")]
pub(super) struct Method {
    /// How the box is subdivided; `run` takes a comma list [default: pv; for `mesh` and whole curves auto, unless
    /// --enclosure or --boundary is given]
    #[arg(long, value_delimiter = ',', value_parser = one_of(Algorithm::ALL, |a| a.name()))]
    pub algorithm: Vec<Algorithm>,
    /// How ranges on a cell are bounded; `run` takes a comma list [default: bernstein]
    #[arg(long, value_delimiter = ',', value_parser = one_of(Enclosure::BUILT_IN, Enclosure::name))]
    pub enclosure: Vec<Enclosure>,
    /// The rule at the box's boundary; `paper` always uses collar, and `hybrid` and `auto` exact [default: exact]
    #[arg(long, value_parser = one_of(Boundary::ALL, |b| b.name()))]
    pub boundary: Option<Boundary>,
    /// Keep a certified mesh and the curve in the meshed box within E of each other; an outside mesh that is farther is
    /// a mismatch
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = positive_number)]
    pub epsilon: Option<Rational>,
    /// Put 2^-N in place of the a-priori bounds of `paper`; the mesh is then not certified
    #[arg(long, value_name = "N")]
    pub assume_bits: Option<u32>,
    /// Check each mesh as a plane graph, and against a second algorithm
    #[arg(long)]
    pub verify: bool,
    /// Compute the true EV(f), EV(F), δ3 and δ4
    #[arg(long)]
    pub true_values: bool,
    /// Bound the depth and the boxes of pv and cxy from below and from above, and estimate the mean of κ²
    #[arg(long)]
    pub local_bounds: bool,
    /// Switch the floating-point filter off: the same meshes, more slowly
    #[arg(long)]
    pub exact_only: bool,
    /// Worker threads [default: one for each processor]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// The most boxes in one tree
    #[arg(long, value_name = "N", help_heading = "Budgets", default_value_t = Budget::default().max_boxes, value_parser = clap::value_parser!(u64).range(1..))]
    pub max_boxes: u64,
    /// The greatest depth of a box
    #[arg(long, value_name = "N", help_heading = "Budgets", default_value_t = Budget::default().max_depth)]
    pub max_depth: u32,
    /// The time allowed for one curve: seconds, or such as 500ms, 90s or 5m
    #[arg(long, value_name = "TIME", help_heading = "Budgets", default_value = "60", allow_hyphen_values = true, value_parser = seconds)]
    pub timeout: Duration,
    /// The heap allowed for one curve, such as 500MB or 2GiB [default: a thread's share of half the memory]
    #[arg(long, value_name = "SIZE", help_heading = "Budgets", value_parser = size)]
    pub max_memory: Option<u64>,
}

impl Method {
    /// Whether nothing is asked for that belongs to a plain quadtree.
    pub fn allows_auto(&self) -> bool {
        self.enclosure.is_empty() && self.boundary.is_none()
    }
    pub fn options(&self) -> crate::harness::Options {
        let settings = Settings {
            boundary: self.boundary.unwrap_or_default(),
            epsilon: self.epsilon.clone(),
            assume_bits: self.assume_bits,
            budget: Budget {
                max_boxes: self.max_boxes,
                max_depth: self.max_depth,
                timeout: Some(self.timeout),
                max_memory: self.max_memory,
            },
            filter: !self.exact_only,
            ..Settings::default()
        };
        crate::harness::Options {
            settings,
            algorithms: self.algorithm.clone(),
            enclosures: self.enclosure.clone(),
            verify: self.verify,
            true_values: self.true_values,
            local_bounds: self.local_bounds,
            threads: self.threads.map_or(0, usize::from),
            ..Default::default()
        }
    }
}

/// Mesh a corpus and record the work
#[derive(Args)]
#[command(after_help = "\
Examples:
  curvebench run singular random --repeat 5
  curvebench run mine.csv --algorithm pv,cxy,hybrid --meshes --out runs/mine
  echo 'x^2 + y^2 = 1' | curvebench run - --box -2,2,-2,2")]
pub(super) struct Run {
    /// Files, folders, `-` for standard input, or the bundled classic, singular, random, field,
    /// boundary, hard, frontier, whole, parts, formulas and published
    #[arg(default_value = "classic")]
    pub corpus: Vec<PathBuf>,
    /// The folder for results.csv, run.json and meshes
    #[arg(long, value_name = "DIR", default_value = "curvebench-out")]
    pub out: PathBuf,
    /// Run an outside program on each curve, and judge its mesh; ours then run only with --algorithm
    #[arg(long, value_name = "NAME=COMMAND")]
    pub mesher: Vec<crate::harness::Program>,
    /// Measure how far each outside mesh is from its curve, with a proved error
    #[arg(long, requires = "mesher")]
    pub distance: bool,
    /// Write each mesh as JSON
    #[arg(long)]
    pub meshes: bool,
    /// Run only the curves whose names match
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub filter: Option<String>,
    /// XMIN,XMAX,YMIN,YMAX for curves that have no box [default: -2,2,-2,2]; or `plane` or `projective`, to
    /// mesh every curve whole
    #[arg(long = "box", value_name = "BOX", allow_hyphen_values = true)]
    pub domain: Option<Domain>,
    /// The encoding of files that are not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// After a warm-up, time N interleaved rounds and record the median and the samples
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub repeat: Option<u32>,
    /// Keep the finished rows of the same run in the folder
    #[arg(long)]
    pub resume: bool,
    /// Run every Nth curve, starting with the Ith; I counts from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Replace results that git tracks
    #[arg(long)]
    pub force: bool,
    /// Print only warnings and errors
    #[arg(long, short)]
    pub quiet: bool,
    #[command(flatten)]
    pub names: Names,
    #[command(flatten)]
    pub method: Method,
}

/// Mesh one curve: a summary, JSON or a picture
#[derive(Args)]
#[command(after_help = "\
Examples:
  curvebench mesh 'y^2 = x^2 + x^3' --true-values
  curvebench mesh 'x^2 + y^2 = 1' 'y = x^2' --out crossing.pdf
  curvebench mesh 'x^2 + y^2 < 1 and y >= |x|' --out sector.tex
  curvebench mesh '(x^2+y^2-1)^3 = x^2 y^3' --box -1.5,1.5,-1.5,1.5 --quadtree --out heart.svg")]
pub(super) struct Mesh {
    /// A polynomial, an equation, an inequality or a list, in two variables; or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    pub formula: String,
    /// Further items of a list
    #[arg(value_name = "FORMULA")]
    pub more: Vec<String>,
    /// XMIN,XMAX,YMIN,YMAX, or `plane` or `projective` for the whole curve [default: -2,2,-2,2]
    #[arg(long = "box", value_name = "BOX", allow_hyphen_values = true)]
    pub domain: Option<Domain>,
    /// FILE.svg, .pdf or .tex for a picture, FILE.json for the exact mesh, or `-` for JSON on standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Draw the leaves of the tree in the picture
    #[arg(long, requires = "out")]
    pub quadtree: bool,
    #[command(flatten)]
    pub names: Names,
    #[command(flatten)]
    pub method: Method,
}

/// Judge one mesh of a curve against the certified one
#[derive(Args)]
#[command(
    after_help = "Example:\n  curvebench check 'x^2 + y^2 = 1' mine.json --box -2,2,-2,2 --epsilon 0.01 --out where.svg"
)]
pub(super) struct Check {
    /// A polynomial or an equation, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    pub polynomial: String,
    /// JSON with `vertices` and `edges`, or with `polylines`; or `-` for standard input
    pub mesh: PathBuf,
    /// The box [default: the mesh's own, or else -2,2,-2,2]
    #[arg(
        long = "box",
        value_name = "XMIN,XMAX,YMIN,YMAX",
        allow_hyphen_values = true
    )]
    pub rectangle: Option<crate::Rectangle>,
    /// Draw the mesh over the curve, and a mismatch closer, as FILE.svg, .pdf or .tex
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Measure how far the mesh is from the curve, with a proved error
    #[arg(long)]
    pub distance: bool,
    /// Call a mesh that is provably farther than E from the curve a mismatch
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = positive_number)]
    pub epsilon: Option<Rational>,
    /// More time for a hard curve
    #[arg(long, value_name = "TIME", default_value = "60", allow_hyphen_values = true, value_parser = seconds)]
    pub timeout: Duration,
    #[command(flatten)]
    pub names: Names,
}

/// Fail if a run is worse than a baseline
#[derive(Args)]
#[command(after_help = "\
Examples:
  curvebench compare baseline curvebench-out
  curvebench compare baseline curvebench-out --format markdown >> \"$GITHUB_STEP_SUMMARY\"")]
pub(super) struct Compare {
    /// A run's folder or its results.csv
    pub baseline: PathBuf,
    /// Likewise
    pub current: PathBuf,
    /// How much a count or a distance may grow, in percent
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percent)]
    pub tolerance: f64,
    /// Let the counts of boxes, vertices and the like change freely
    #[arg(long)]
    pub ignore_counts: bool,
    /// Fail if the repeated samples show a curve to be this much slower, in percent
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub time_threshold: Option<f64>,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    pub format: verdict::Format,
}

/// Join the shards of one run
#[derive(Args)]
#[command(after_help = "Example:\n  curvebench merge shards/* --out merged")]
pub(super) struct Merge {
    /// Every shard's folder
    #[arg(required = true)]
    pub results: Vec<PathBuf>,
    /// The folder for the joined run
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Replace results that git tracks
    #[arg(long)]
    pub force: bool,
}

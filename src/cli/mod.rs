//! Arguments, progress and exit codes. This module is the binary's, and not part of the library's API.

mod arguments;
mod check;
mod generate;
mod mesh;
mod papers;
mod polynomial;
mod run;
mod signals;
mod values;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::harness::results::Status;
use crate::harness::results::compare::Tolerances;
use crate::harness::{self, Error, Results};
use crate::report::{summary, verdict};
use crate::text;
use arguments::{Arguments, Command};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done,
    BadInput,
    /// It outranks bad input, so that a bad row never hides a wrong answer.
    CheckFailed,
}

impl Exit {
    fn for_status(status: Status) -> Self {
        match status {
            Status::Wrong | Status::Error => Self::CheckFailed,
            Status::Invalid => Self::BadInput,
            _ => Self::Done,
        }
    }

    fn for_results(results: &Results) -> Self {
        results
            .rows()
            .map(|row| Self::for_status(row.ending()))
            .max()
            .unwrap_or(Self::Done)
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run_command(std::env::args_os().collect()).into()
}

/// Runs a command line that starts with the program's name, and returns its exit code. It may be called only once.
pub fn run_command(arguments: Vec<std::ffi::OsString>) -> u8 {
    let arguments = polynomial::with_formulas_marked(arguments, &Arguments::command());
    let outcome = match Arguments::parse_from(arguments).command {
        Command::Run(arguments) => run::run(arguments),
        Command::Mesh(arguments) => mesh::mesh(arguments),
        Command::Check(arguments) => check::check(arguments),
        Command::Compare(arguments) => compare(&arguments),
        Command::Table(arguments) => papers::table(arguments),
        Command::Plot(arguments) => papers::plot(arguments),
        Command::Report(arguments) => papers::report(&arguments),
        Command::Generate(arguments) => generate::generate(arguments),
        Command::Merge(arguments) => merge(&arguments),
        Command::Columns => print(summary::of_columns).map(|()| Exit::Done),
        Command::Completions { shell } => completions(shell),
    };
    match outcome
        .inspect_err(|error| tell(format_args!("error: {}", error.for_commands)))
        .unwrap_or(Exit::BadInput)
    {
        Exit::Done => 0,
        Exit::CheckFailed => 1,
        Exit::BadInput => 2,
    }
}

/// Writes a message to standard error, if anyone is listening.
fn tell(message: impl Display) {
    let lines: String = message
        .to_string()
        .split('\n')
        .map(|line| text::printable(line) + "\n")
        .collect();
    let _ = io::stderr().write_all(lines.as_bytes());
}

fn warn(message: impl Display) {
    tell(format_args!("warning: {message}"));
}

/// Writes data to standard output. A reader that has left is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::new(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(()),
    }
}

fn compare(arguments: &arguments::Compare) -> Result<Exit, Error> {
    let (baseline, current) = (
        Results::read(&arguments.baseline)?,
        Results::read(&arguments.current)?,
    );
    let comparison = harness::results::compare::compare(
        &baseline,
        &current,
        Tolerances {
            counts: arguments.tolerance,
            time: arguments.time_threshold,
            ignore_counts: arguments.ignore_counts,
        },
    )?;
    comparison.warnings_for_commands.iter().for_each(warn);
    print(|out| verdict::write(&comparison, &current, arguments.format, out))?;
    if arguments.format != verdict::Format::Text {
        let regressed = comparison
            .cases
            .iter()
            .filter(|case| !case.regressions.is_empty());
        regressed.for_each(|case| {
            tell(format_args!(
                "{} ({}): {}",
                case.name,
                case.method,
                case.failure()
            ))
        });
        tell(verdict::headline(&comparison));
    }
    Ok(if comparison.passed() {
        Exit::Done
    } else {
        Exit::CheckFailed
    })
}

fn merge(arguments: &arguments::Merge) -> Result<Exit, Error> {
    let results =
        harness::results::merge::merge(&arguments.results, &arguments.out, arguments.force, warn)?;
    print(|out| summary::of_run(&results, out))?;
    tell(format_args!("wrote {}", results.path.display()));
    Ok(Exit::for_results(&results))
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, Error> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "curvebench", &mut script);
    print(|out| out.write_all(&script)).map(|()| Exit::Done)
}

//! `curvebench run`

use std::io::IsTerminal;

use indicatif::{ProgressBar, ProgressStyle};

use super::{Exit, arguments, print, signals, tell, warn};
use crate::harness::results::{Column, Status};
use crate::harness::{self, Corpus, Error, Options, Progress, ReadOptions, Row};
use crate::report::summary;
use crate::text::{counted, printable, shortened};

/// Without a terminal, a long run reports about so many of its rows.
const PLAIN_LINES: usize = 200;

pub(super) fn run(arguments: arguments::Run) -> Result<Exit, Error> {
    let arguments::Run {
        corpus,
        out,
        mesher,
        distance,
        meshes,
        filter,
        domain,
        encoding,
        repeat,
        resume,
        shard,
        force,
        quiet,
        names,
        method,
    } = arguments;
    let mut options = Options {
        programs: mesher,
        distance,
        meshes,
        filter,
        repeat: repeat.unwrap_or(0) as usize,
        resume,
        shard,
        force,
        ..method.options()
    };
    let corpus = Corpus::read(
        &corpus,
        &ReadOptions {
            domain,
            encoding,
            names: names.for_library(),
            ..ReadOptions::default()
        },
    )?;
    corpus.warnings_for_commands.iter().for_each(warn);
    if corpus.is_whole() && method.allows_auto() {
        options.settings.algorithm = crate::Algorithm::Auto;
    }

    signals::end_cleanly(out.clone())?;
    let bar = (!quiet
        && std::io::stderr().is_terminal()
        && std::env::var_os("TERM").is_some_and(|term| term != "dumb"))
    .then(bar);
    let results = harness::run(&corpus, &options, &out, |progress| {
        show(progress, bar.as_ref(), quiet)
    });
    bar.iter().for_each(ProgressBar::finish_and_clear);
    let results = results?;
    if !quiet {
        print(|out| summary::of_run(&results, out))?;
        tell(format_args!("wrote {}", results.path.display()));
    }
    let crashed: Vec<Row> = results
        .rows()
        .filter(|row| row.ending() == Status::Crashed)
        .collect();
    if let Some(first) = crashed.first() {
        let (rows, name) = (
            counted(results.rows().len(), "row"),
            first.cell(Column::Name),
        );
        warn(format_args!(
            "{} of {rows} crashed, first {name}: {}",
            crashed.len(),
            first.cell(Column::Message)
        ));
    }
    Ok(Exit::for_results(&results))
}

fn bar() -> ProgressBar {
    let colour = if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
        ""
    } else {
        ".cyan"
    };
    let style = ProgressStyle::with_template(&format!(
        "{{bar:32{colour}}} {{pos}}/{{len}} {{elapsed}} {{wide_msg}}"
    ));
    let bar = ProgressBar::no_length().with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(std::time::Duration::from_millis(200));
    bar
}

fn show(
    Progress {
        done,
        total,
        name,
        status,
        message,
    }: Progress,
    bar: Option<&ProgressBar>,
    quiet: bool,
) {
    let name = || shortened(&printable(name), 80);
    let line = match Status::named(status).map_or(Exit::CheckFailed, Exit::for_status) {
        Exit::BadInput => Some(format!("error: {message}")),
        Exit::CheckFailed => Some(format!("error: {}: {status}: {message}", name())),
        Exit::Done if quiet => None,
        Exit::Done if !message.is_empty() => {
            Some(format!("[{done}/{total}] {}: {status}: {message}", name()))
        }
        Exit::Done => (bar.is_none() && (done % total.div_ceil(PLAIN_LINES) == 0 || done == total))
            .then(|| format!("[{done}/{total}] {}: {status}", name())),
    };
    let Some(bar) = bar else {
        return line.into_iter().for_each(tell);
    };
    line.into_iter().for_each(|line| bar.suspend(|| tell(line)));
    bar.set_length(total as u64);
    bar.set_position(done as u64);
    bar.set_message(name());
}

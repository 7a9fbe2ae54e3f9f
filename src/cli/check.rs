//! `curvebench check`

use std::path::Path;

use super::{Exit, arguments, print, tell, warn};
use crate::budget::Heartbeat;
use crate::harness::Error;
use crate::harness::results::reply::Reply;
use crate::{Budget, Rectangle, judge};

pub(super) fn check(arguments: arguments::Check) -> Result<Exit, Error> {
    let _heartbeat = Heartbeat::start();
    if arguments.polynomial == "-" && arguments.mesh == Path::new("-") {
        return Err(Error::new(
            "only one of the polynomial and the mesh can come from standard input".into(),
        ));
    }
    let formula = arguments.names.read(&arguments.polynomial, &[])?;
    if let Some(renaming) = formula.renaming() {
        tell(format_args!("reading {renaming}"));
    }
    let sketch = Reply::from_file(&arguments.mesh)?.sketch;
    let rectangle = arguments
        .rectangle
        .or(sketch.rectangle.clone())
        .unwrap_or_else(|| {
            warn(format_args!(
                "the mesh has no box, so it is {}; set it with --box",
                Rectangle::default()
            ));
            Rectangle::default()
        });
    let budget = Budget {
        timeout: Some(arguments.timeout),
        ..Budget::default()
    };
    let verdict = judge(&formula, &rectangle, &sketch, budget)
        .map_err(|failure| Error::new(failure.for_commands))?;
    let (word, exit) = if verdict.is_ok {
        ("ok", Exit::Done)
    } else {
        ("mismatch", Exit::CheckFailed)
    };
    print(|out| writeln!(out, "{word}: {}", verdict.message))?;
    Ok(exit)
}

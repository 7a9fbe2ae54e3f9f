//! `curvebench check`

use std::path::Path;

use super::{Exit, arguments, print, tell, warn};
use crate::budget::Heartbeat;
use crate::harness::Error;
use crate::harness::files::write_atomically;
use crate::harness::results::reply::Reply;
use crate::harness::running::check::judged;
use crate::report::picture::compared;
use crate::{Budget, JudgeOptions, PictureFormat, Rectangle};

pub(super) fn check(arguments: arguments::Check) -> Result<Exit, Error> {
    let _heartbeat = Heartbeat::start();
    if arguments.polynomial == "-" && arguments.mesh == Path::new("-") {
        return Err(Error::new(
            "only one of the polynomial and the mesh can come from standard input".into(),
        ));
    }
    let format = |path| {
        PictureFormat::of(path)
            .ok_or_else(|| Error::at(path, "--out must end in .svg, .pdf or .tex"))
    };
    let format = arguments.out.as_deref().map(format).transpose()?;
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
    let options = JudgeOptions {
        budget,
        distance: arguments.distance,
        epsilon: arguments.epsilon,
    };
    let (verdict, certified) = judged(&formula, &rectangle, &sketch, &options)
        .map_err(|failure| Error::new(failure.for_commands))?;
    let (word, exit) = if verdict.is_ok {
        ("ok", Exit::Done)
    } else {
        ("mismatch", Exit::CheckFailed)
    };
    print(|out| writeln!(out, "{word}: {}", verdict.message))?;
    if let Some(distance) = verdict.distance {
        print(|out| writeln!(out, "distance: {} ± {}", distance.value, distance.error))?;
    }
    if let Some((path, format)) = arguments.out.zip(format) {
        let picture = compared(
            &formula.to_string(),
            &certified,
            &sketch,
            verdict.mismatch_box.as_ref(),
            format,
        );
        write_atomically(&path, |out| out.write_all(&picture))?;
    }
    Ok(exit)
}

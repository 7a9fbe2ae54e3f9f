//! Records the commit that is being built, for `run.json`.

use std::path::Path;
use std::process::Command;

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git")
        .args(arguments)
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let commit = if Path::new(".git").exists() {
        if let Some(log) =
            git(&["rev-parse", "--git-path", "logs/HEAD"]).filter(|log| Path::new(log).exists())
        {
            println!("cargo::rerun-if-changed={log}");
        }
        git(&["rev-parse", "HEAD"])
    } else {
        // `cargo package` leaves {"git": {"sha1": "..."}} here.
        let info = std::fs::read_to_string(".cargo_vcs_info.json").unwrap_or_default();
        info.split('"')
            .skip_while(|part| *part != "sha1")
            .nth(2)
            .map(str::to_owned)
    };
    println!(
        "cargo::rustc-env=CURVEBENCH_COMMIT={}",
        commit.as_deref().unwrap_or("unknown")
    );
}

//! Writing files without damage, under names that stay in their folder.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Error;
use crate::digest::sha256_hex;

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Replaces the file at `path` only once all of its successor has been written.
pub(crate) fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    // A device or a pipe is written to, not replaced.
    let is_special = path.metadata().is_ok_and(|data| !data.is_file());
    let temporary = if is_special {
        path.to_owned()
    } else {
        with_suffix(path, ".part")
    };
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut out = BufWriter::new(File::create(&temporary)?);
        write(&mut out)?;
        out.flush()?;
        if is_special {
            Ok(())
        } else {
            fs::rename(&temporary, path)
        }
    };
    attempt().map_err(Error::writing(path)).inspect_err(|_| {
        if !is_special {
            // The first error is the one to report.
            let _ = fs::remove_file(&temporary);
        }
    })
}

/// A distinct file stem for each name, also where letter case is ignored. An ordinary name is its
/// own stem.
pub(crate) fn stems<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    const MAX_BYTES: usize = 120;
    let mut taken = HashSet::new();
    let stem = |name: &str| {
        let mut stem = String::new();
        for (at, c) in name.char_indices() {
            let is_unsafe = c.is_control()
                || "/\\:*?\"<>|%~".contains(c)
                || ('\u{300}'..='\u{36F}').contains(&c);
            if stem.len() > MAX_BYTES {
                stem.push('~');
                break;
            } else if is_unsafe || (at == 0 && (c == '.' || is_device(name))) {
                stem.extend(
                    c.encode_utf8(&mut [0; 4])
                        .bytes()
                        .map(|byte| format!("%{byte:02X}")),
                );
            } else {
                stem.push(c);
            }
        }
        if stem.ends_with('~') || !taken.insert(stem.to_uppercase().to_lowercase()) {
            stem = format!("{}~{}", stem.trim_end_matches('~'), &sha256_hex(name)[..16]);
        }
        stem
    };
    names.map(stem).collect()
}

/// Whether Windows reserves the name.
fn is_device(name: &str) -> bool {
    let base = name.split('.').next().unwrap_or("").to_uppercase();
    let is_port = base.len() == 4
        && (base.starts_with("COM") || base.starts_with("LPT"))
        && base.ends_with(|c: char| c.is_ascii_digit());
    is_port || ["CON", "PRN", "AUX", "NUL"].contains(&base.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stems_are_safe_and_distinct() {
        let long = "é".repeat(300);
        let found = stems(
            [
                "circle",
                "../x",
                "a/b",
                "a%2Fb",
                "nul",
                "Circle",
                &long,
                &(long.clone() + "x"),
            ]
            .into_iter(),
        );
        assert_eq!(
            found[..5],
            ["circle", "%2E.%2Fx", "a%2Fb", "a%252Fb", "%6Eul"]
        );
        assert!(found[5].starts_with("Circle~") && found[6] != found[7] && found[6].len() < 200);
    }

    #[test]
    fn a_failed_write_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        fs::write(&path, "old").unwrap();
        let error = write_atomically(&path, |out| {
            out.write_all(b"new")
                .and(Err(io::ErrorKind::StorageFull.into()))
        })
        .unwrap_err();
        assert!(error.to_string().starts_with("cannot write"));
        assert_eq!(
            (
                fs::read_to_string(&path).unwrap().as_str(),
                fs::read_dir(folder.path()).unwrap().count()
            ),
            ("old", 1)
        );
    }
}

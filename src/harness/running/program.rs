//! The command of an outside mesher, and the files that it names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::digest::sha256_hex;
use crate::harness::Error;
use crate::mesh::Algorithm;

/// A larger file is data and not an adapter, and would take seconds to hash.
const MOST_HASHED_BYTES: u64 = 512 << 20;

/// A program that meshes a curve, to be judged against the certified mesh.
///
/// It parses from `NAME=COMMAND`. The command is split into words as a shell would, but no shell runs it. On Windows a
/// backslash is an ordinary character.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) name: String,
    pub(super) words: Vec<String>,
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let usage = || Error::new("expected NAME=COMMAND, such as mine='python3 mine.py'".into());
        let (name, command) = text.split_once('=').ok_or_else(usage)?;
        let words = split(command, cfg!(windows))
            .map_err(|cause| Error::new(format!("in the command: {cause}")))?;
        if name.trim().is_empty() || words.is_empty() {
            return Err(usage());
        } else if Algorithm::ALL
            .iter()
            .any(|own| own.name().eq_ignore_ascii_case(name.trim()))
        {
            return Err(Error::new(format!(
                "`{name}` is one of our algorithms; choose another name"
            )));
        }
        Ok(Self {
            name: name.trim().into(),
            words,
        })
    }
}

fn split(command: &str, keeps_backslashes: bool) -> Result<Vec<String>, shell_words::ParseError> {
    /// No command line can hold this character, and it means nothing to a shell.
    const STAND_IN: &str = "\0";
    if !keeps_backslashes {
        return shell_words::split(command);
    }
    let words = shell_words::split(&command.replace('\\', STAND_IN))?;
    Ok(words
        .iter()
        .map(|word| word.replace(STAND_IN, "\\"))
        .collect())
}

impl Program {
    pub(super) fn command(&self) -> String {
        shell_words::join(&self.words)
    }

    /// That is bad usage, and no property of a curve.
    pub(super) fn cannot_start(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(format!(
            "the mesher `{}` cannot be started: {}: {cause}",
            self.name, self.words[0]
        ))
    }

    /// A hash of the executable and of each file that an argument names, by the word for it.
    pub(super) fn file_hashes(&self) -> Result<BTreeMap<String, String>, Error> {
        let executable = which::which(&self.words[0])
            .map_err(|_| self.cannot_start("there is no such program, or it is not executable"))?;
        let arguments = self.words[1..].iter().map(|word| {
            let after_option = word.split_once('=').filter(|_| !Path::new(word).is_file());
            (
                word,
                PathBuf::from(after_option.map_or(word.as_str(), |(_, value)| value)),
            )
        });
        let files = [(&self.words[0], executable)].into_iter().chain(arguments);
        Ok(files
            .filter(|(_, path)| {
                path.metadata()
                    .is_ok_and(|file| file.is_file() && file.len() <= MOST_HASHED_BYTES)
            })
            .filter_map(|(word, path)| Some((word.clone(), sha256_hex(std::fs::read(path).ok()?))))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let command = r#"C:\py\python.exe "D:\my work\a.py" 'E:\b\' \\host\c"#;
        assert_eq!(
            split(command, true).unwrap(),
            [
                r"C:\py\python.exe",
                r"D:\my work\a.py",
                r"E:\b\",
                r"\\host\c"
            ]
        );
        assert_eq!(split(r"a\ b", false).unwrap(), ["a b"]);
    }
}

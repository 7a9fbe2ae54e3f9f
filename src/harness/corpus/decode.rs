//! From bytes to text whose lines end in `\n`.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&str>,
    warn: impl FnOnce(String),
) -> Result<Cow<'a, str>, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook or an archive; save it as CSV".into());
    }
    let (encoding, mark) = match (Encoding::for_bom(bytes), named) {
        (Some(marked), _) => marked,
        (None, Some(label)) => (
            Encoding::for_label(label.as_bytes()).ok_or(format!(
                "unknown encoding `{label}`; try windows-1252 or utf-16"
            ))?,
            0,
        ),
        (None, None) => (unmarked_encoding(bytes, warn), 0),
    };
    let (mut text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains(['\r', '\u{FEFF}', '\u{1A}', '\u{85}', '\u{2028}']) {
        let lines = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace(['\r', '\u{85}', '\u{2028}'], "\n");
        // Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        text = lines
            .trim_end_matches('\u{1A}')
            .replace('\u{FEFF}', "")
            .into();
    }
    match text.find(|c| c == '\0' || (malformed && c == '\u{FFFD}')) {
        Some(at) => Err(format!(
            "line {} is not text in {}; save the file as UTF-8, or give --encoding",
            text[..at].matches('\n').count() + 1,
            encoding.name()
        )),
        None => Ok(text),
    }
}

fn unmarked_encoding(bytes: &[u8], warn: impl FnOnce(String)) -> &'static Encoding {
    // Polynomials are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |offset: usize| {
        start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if 4 * zeros(0).max(zeros(1)) > start.len() {
        return if zeros(1) >= zeros(0) {
            UTF_16LE
        } else {
            UTF_16BE
        };
    }
    let Err(error) = std::str::from_utf8(bytes) else {
        return UTF_8;
    };
    let balance = |chunk: std::str::Utf8Chunk| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64
            - 2 * chunk.invalid().len() as i64
    };
    if bytes.utf8_chunks().map(balance).sum::<i64>() > 0 {
        // UTF-8 with a damaged byte, which is reported. No code page would give the right text.
        return UTF_8;
    }
    // Lone signs such as ² and × mislead the detector, so it is asked only about whole words.
    let mut encoding = WINDOWS_1252;
    if bytes
        .windows(3)
        .any(|run| run.iter().all(|byte| !byte.is_ascii() && *byte != 0xA0))
    {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let sample = &bytes[error.valid_up_to().saturating_sub(64)..];
        detector.feed(
            &sample[..sample.len().min(1 << 20)],
            sample.len() <= 1 << 20,
        );
        encoding = detector.guess(None, Utf8Detection::Deny);
    }
    let line = bytes[..error.valid_up_to()]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count()
        + 1;
    warn(format!(
        "line {line} is not UTF-8, so the file is read as {}; if names look wrong, give --encoding",
        encoding.name()
    ));
    encoding
}

//! Parsers for the values of options.

use std::str::FromStr;
use std::time::Duration;

use crate::number::Rational;
use crate::poly::parse_number;

pub(super) fn positive_number(text: &str) -> Result<Rational, String> {
    let value = parse_number(text).map_err(|error| error.message().to_owned())?;
    if value > Rational::ZERO {
        Ok(value)
    } else {
        Err("it must be positive".into())
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let time = text
        .parse()
        .ok()
        .and_then(|value| Duration::try_from_secs_f64(value).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".into())
}

pub(super) fn size(text: &str) -> Result<u64, String> {
    let bytes = text
        .parse::<bytesize::ByteSize>()
        .ok()
        .map(|size| size.as_u64());
    bytes
        .filter(|&bytes| bytes > 0)
        .ok_or_else(|| "expected a positive size such as 500MB or 2GiB".into())
}

pub(super) fn percent(text: &str) -> Result<f64, String> {
    let value = text.trim_end_matches('%').parse().ok();
    value
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or_else(|| "expected a percentage such as 5".into())
}

/// A label is the one text that LaTeX must get unescaped.
pub(super) fn latex_label(text: &str) -> Result<String, String> {
    let is_safe = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || ":._-".contains(c));
    is_safe
        .then(|| text.into())
        .ok_or_else(|| "expected letters, digits and : . _ - as in tab:bounds".into())
}

pub(super) fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers
        .filter(|(index, count)| (1..=*count).contains(index))
        .ok_or_else(|| "expected I/N with 1 ≤ I ≤ N, such as 2/8".into())
}

/// Distinct numbers, from a comma list of `N`, `FROM..TO` and `FROM..TO:STEP`. Both ends count.
#[derive(Clone, Debug)]
pub(super) struct Sweep(pub Vec<usize>);

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut values = std::collections::BTreeSet::new();
        for part in text.split(',') {
            let (range, step) = part.split_once(':').unwrap_or((part, "1"));
            let (from, to) = range.split_once("..").unwrap_or((range, range));
            match [from, to.trim_start_matches('='), step]
                .map(|number| number.trim().parse::<usize>())
            {
                [Ok(from), Ok(to), Ok(step)] if from <= to && to <= 1_000_000 && step > 0 => {
                    values.extend((from..=to).step_by(step))
                }
                _ => {
                    return Err(format!(
                        "`{part}` is not a number up to a million, or a rising range such as 2..8 or 10..50:10"
                    ));
                }
            }
        }
        Ok(Self(values.into_iter().collect()))
    }
}

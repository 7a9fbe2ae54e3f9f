//! Parsers for the values of options.

use std::str::FromStr;
use std::time::Duration;

use crate::input::{Name, parse_number};
use crate::number::Rational;

/// The most values in one sweep.
const LONGEST_SWEEP: usize = 1_000_000;

fn number(text: &str) -> Result<Rational, String> {
    parse_number(text).map_err(|error| format!("`{text}`: {}", error.message()))
}

fn named(text: &str) -> Result<(Name, &str), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("expected a name and its value, such as a=2")?;
    Ok((name.parse()?, value))
}

pub(super) fn parameter(text: &str) -> Result<(Name, Rational), String> {
    match named(text)? {
        (_, value) if value.contains("..") || value.contains(',') => {
            Err("expected one number; `generate template` sweeps over several".into())
        }
        (name, value) => Ok((name, number(value)?)),
    }
}

/// The start, the end and the step of each of `N`, `FROM..TO` and `FROM..TO:STEP` in a comma list.
fn ranges(text: &str) -> impl Iterator<Item = (&str, [&str; 3])> {
    text.split(',').map(|part| {
        let (range, step) = part.split_once(':').unwrap_or((part, "1"));
        let (from, to) = range.split_once("..").unwrap_or((range, range));
        (part, [from, to.trim_start_matches('='), step])
    })
}

/// A name and its distinct values, rising.
pub(super) fn swept_parameter(text: &str) -> Result<(Name, Vec<Rational>), String> {
    let (name, sweep) = named(text)?;
    let mut values = Vec::new();
    for (part, ends) in ranges(sweep) {
        let [from, to, step] = ends.map(number);
        let (mut value, to, step) = (from?, to?, step?);
        if value > to || step <= Rational::ZERO {
            return Err(format!(
                "`{part}` is not a rising range such as -3..3 or 0..1:0.25"
            ));
        } else if (&to - &value) / &step >= Rational::from(LONGEST_SWEEP - values.len()) {
            return Err(format!("a sweep may have at most {LONGEST_SWEEP} values"));
        }
        while value <= to {
            values.push(value.clone());
            value += &step;
        }
    }
    values.sort();
    values.dedup();
    Ok((name, values))
}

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
        .and_then(|value| Duration::try_from_secs_f64(value).ok())
        .or_else(|| humantime::parse_duration(text).ok());
    time.filter(|time| !time.is_zero()).ok_or_else(|| {
        "expected a positive number of seconds, or a time such as 90s, 5m or 1h30m".into()
    })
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
        for (part, ends) in ranges(text) {
            match ends.map(|number| number.trim().parse::<usize>()) {
                [Ok(from), Ok(to), Ok(step)] if from <= to && to <= LONGEST_SWEEP && step > 0 => {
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

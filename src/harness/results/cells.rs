//! The types of the cells of `results.csv`, and how each is written and read.

use std::borrow::Cow;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use crate::input::parse_number;
use crate::mesh::{Algorithm, Boundary};
use crate::number::Rational;

/// What a column holds, for those who read it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Flag,
    Integer,
    Real,
    Fraction,
    /// In seconds.
    Time,
    /// Numbers with spaces between them.
    List,
}

impl Kind {
    pub fn is_number(self) -> bool {
        matches!(
            self,
            Self::Integer | Self::Real | Self::Fraction | Self::Time
        )
    }
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Flag => "true or false",
            Self::Integer => "integer",
            Self::Real | Self::Time => "real",
            Self::Fraction => "fraction",
            Self::List => "list",
        }
    }
}

pub(crate) trait CellValue {
    const KIND: Kind;
    /// What a cell is read back as.
    type Read<'a>;

    fn text(&self) -> String;

    /// `None` if the text is not of this type.
    fn read(text: &str) -> Option<Self::Read<'_>>;
}

/// Each line has a type and its [`Kind`], how a value is written, and what a text is read as and how.
macro_rules! cell_values {
    ($($type:ty: $kind:ident, $value:ident => $text:expr, $read:ty = $reader:expr;)*) => {$(
        impl CellValue for $type {
            const KIND: Kind = Kind::$kind;
            type Read<'a> = $read;

            fn text(&self) -> String {
                let $value = self;
                $text.to_string()
            }

            fn read(text: &str) -> Option<Self::Read<'_>> {
                $reader(text)
            }
        }
    )*};
}

cell_values! {
    String: Text, text => text, &'a str = Some;
    bool: Flag, flag => flag, bool = parsed;
    u32: Integer, count => count, u32 = parsed;
    u64: Integer, count => count, u64 = parsed;
    usize: Integer, count => count, usize = parsed;
    f64: Real, value => if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") }, f64 = finite;
    Rational: Fraction, value => value, Rational = |text| parse_number(text).ok();
    Duration: Time, time => format_args!("{}.{:09}", time.as_secs(), time.subsec_nanos()), f64 = finite;
    Ratio: Real, ratio => format_args!("{:.3}", ratio.0), f64 = finite;
    UpperBound: Real, bound => bound.rounded_up(), f64 = finite;
    Algorithm: Text, algorithm => algorithm.name(), Algorithm = parsed;
    Boundary: Text, boundary => boundary.name(), Boundary = parsed;
    Status: Text, status => status.name(), Status = Status::named;
    SingularMethod: Text, method => method.name(), SingularMethod = SingularMethod::named;
}

fn parsed<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}

pub(super) fn finite(text: &str) -> Option<f64> {
    parsed(text).filter(|value: &f64| value.is_finite())
}

impl<T: CellValue> CellValue for Vec<T> {
    const KIND: Kind = Kind::List;
    type Read<'a> = Vec<T::Read<'a>>;

    fn text(&self) -> String {
        spaced(self.iter().map(T::text))
    }

    fn read(text: &str) -> Option<Self::Read<'_>> {
        text.split_whitespace().map(T::read).collect()
    }
}

pub(crate) fn spaced(values: impl IntoIterator<Item = impl Display>) -> String {
    values
        .into_iter()
        .map(|value| value.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Written with three decimals.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio(pub f64);

/// A count that may be beyond the range of `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UpperBound {
    pub lg: f64,
}

impl UpperBound {
    /// As an integer, or with three digits and a decimal exponent.
    fn rounded_up(self) -> String {
        if self.lg < 30.0 {
            return libm::exp2(self.lg).ceil().to_string();
        }
        let digits = self.lg * std::f64::consts::LOG10_2;
        format!(
            "{:.2}e{}",
            (100.0 * libm::exp10(digits.fract())).ceil() / 100.0,
            digits.floor()
        )
    }
}

/// How a row ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Status {
    Ok,
    Budget,
    Timeout,
    Invalid,
    Wrong,
    Error,
    /// Of an outside mesher.
    Mismatch,
    Crashed,
}

impl Status {
    const ALL: [Self; 8] = [
        Self::Mismatch,
        Self::Crashed,
        Self::Ok,
        Self::Budget,
        Self::Timeout,
        Self::Invalid,
        Self::Wrong,
        Self::Error,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Budget => "budget",
            Self::Timeout => "timeout",
            Self::Invalid => "invalid",
            Self::Wrong => "wrong",
            Self::Error => "error",
            Self::Mismatch => "mismatch",
            Self::Crashed => "crashed",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Ok => "finished",
            Self::Budget => "ran out of boxes, depth or memory",
            Self::Timeout => "ran out of time",
            Self::Invalid => "the input was refused",
            Self::Wrong => "the mesh failed a check",
            Self::Error => "no result",
            Self::Mismatch => {
                "the mesh is not isotopic to the curve, or is farther from it than epsilon"
            }
            Self::Crashed => "the mesher failed",
        }
    }

    /// Whether something is wrong with the corpus, with this crate or with an adapter. Every other status is a measurement.
    pub fn is_fault(self) -> bool {
        matches!(
            self,
            Self::Invalid | Self::Wrong | Self::Error | Self::Crashed
        )
    }

    /// Whether the work was cut short, so that its counts are lower bounds.
    pub fn is_cut_short(self) -> bool {
        matches!(self, Self::Budget | Self::Timeout)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SingularMethod {
    Numeric,
    Algebraic,
}

impl SingularMethod {
    fn named(name: &str) -> Option<Self> {
        [Self::Numeric, Self::Algebraic]
            .into_iter()
            .find(|method| method.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Numeric => "numeric",
            Self::Algebraic => "algebraic",
        }
    }
}

/// Whether a spreadsheet could take the text, less any leading apostrophes, for a formula. A negative
/// number or fraction is no danger, and programs expect it bare.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_number = |rest: &str| {
        rest.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && (rest.parse::<f64>().is_ok()
                || rest
                    .bytes()
                    .all(|byte| byte.is_ascii_digit() || byte == b'/'))
    };
    text.starts_with(['=', '+', '@', '\t', '\r'])
        || text.strip_prefix('-').is_some_and(|rest| !is_number(rest))
}

/// The cell as it is written: with an apostrophe before what could be a formula.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if is_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Undoes [`guard`].
pub(crate) fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| is_formula(rest))
        .unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back() {
        for (text, written) in [
            ("=SUM(A1)", "'=SUM(A1)"),
            ("'=1", "''=1"),
            ("-x", "'-x"),
            ("-3/2", "-3/2"),
            ("'a", "'a"),
            ("@a", "'@a"),
        ] {
            assert_eq!(guard(text), written);
            assert_eq!(unguard(written), text);
        }
    }
}

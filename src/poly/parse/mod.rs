//! Reads polynomials as algebra systems, LaTeX and people write them.
//!
//! The text is read twice by one grammar: first to bound the size of the result, which is cheap, and
//! only then to expand it.

mod cost;
mod expand;
mod grammar;
mod lexer;
mod size;

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::Poly;
use crate::number::{Integer, Rational, Rectangle, RectangleError, ratio};
pub(crate) use cost::MAX_TEXT_BYTES;
use lexer::{Lexer, Token};

/// A message about the token at a byte offset.
struct Fault(usize, String);

/// Why a text is not a polynomial. It prints as the cause, the advice, and the line with a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    offset: usize,
    excerpt: String,
    caret: usize,
}

impl ParseError {
    fn new(text: &str, Fault(offset, message): Fault) -> Self {
        const CONTEXT: usize = 36;
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let clip = |chars: &mut dyn Iterator<Item = char>| {
            let mut line = chars.take_while(|c| !matches!(c, '\n' | '\r')).map(shown);
            let mut kept: Vec<char> = line.by_ref().take(CONTEXT).collect();
            kept.extend(line.next().map(|_| '…'));
            kept
        };
        let before: String = clip(&mut text[..offset].chars().rev())
            .into_iter()
            .rev()
            .collect();
        let after: String = clip(&mut text[offset..].chars()).into_iter().collect();
        Self {
            message,
            offset,
            caret: before.width(),
            excerpt: before + &after,
        }
    }

    /// The cause and the advice, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The byte offset of the fault in the text.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\n    {}\n    {}^",
            self.message,
            self.excerpt,
            " ".repeat(self.caret)
        )
    }
}

impl std::error::Error for ParseError {}

/// An integer polynomial and its denominator.
fn expand(text: &str) -> Result<(Poly, Integer), Fault> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(Fault(
            0,
            format!(
                "the text is longer than the limit of {} MiB",
                MAX_TEXT_BYTES >> 20
            ),
        ));
    }
    grammar::read(text, &mut size::Sizes::new(text.len()))?;
    let mut expansion = expand::Expansion::new(text.len());
    let terms = grammar::read(text, &mut expansion)?;
    expansion
        .cleared(&terms)
        .map_err(|message| Fault(0, message))
}

pub(super) fn parse_polynomial(text: &str) -> Result<Poly, ParseError> {
    let poly = expand(text).and_then(|(poly, _)| {
        if poly.is_zero() {
            return Err(Fault(0, "this is the zero polynomial, which vanishes everywhere and is not a curve; check for terms that cancel".into()));
        }
        Ok(poly)
    });
    poly.map_err(|fault| ParseError::new(text, fault))
}

/// A decimal, a power, or one quotient of such. Sums and a second `/` are refused, because that is
/// what a fraction looks like after a spreadsheet has taken it for a date.
pub(crate) fn parse_number(text: &str) -> Result<Rational, ParseError> {
    let read = || {
        let (mut lexer, mut after_value, mut quotients) = (Lexer::new(text), false, 0);
        let not_a_number = |at| Fault(at, "expected a number such as -2, 0.25, 1/3 or 1e-6".into());
        if text
            .trim()
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .is_some_and(|inner| inner.bytes().all(|byte| b"0123456789. ".contains(&byte)))
        {
            return Err(Fault(
                0,
                "in accounts brackets mean a negative number; write it with or without a minus sign".into(),
            ));
        }
        loop {
            let (token, at) = lexer.next().map_err(|Fault(at, _)| not_a_number(at))?;
            quotients += usize::from(token == Token::Slash);
            match token {
                Token::End => {
                    return expand(text)
                        .map(|(poly, divisor)| ratio(poly[(0, 0)].clone(), divisor));
                }
                Token::Variable(_) | Token::Equals => return Err(not_a_number(at)),
                Token::Plus | Token::Minus | Token::Open(_) if after_value => {
                    return Err(not_a_number(at));
                }
                Token::Slash if quotients > 1 => return Err(not_a_number(at)),
                _ => after_value = matches!(token, Token::Number(_) | Token::Close(')' | ']')),
            }
        }
    };
    read().map_err(|fault| ParseError::new(text, fault))
}

/// `XMIN,XMAX,YMIN,YMAX`, with exact numbers such as `-2`, `0.25` or `1/3`.
impl std::str::FromStr for Rectangle {
    type Err = RectangleError;

    fn from_str(text: &str) -> Result<Self, RectangleError> {
        let number = |part: &str| {
            parse_number(part).map_err(|e| RectangleError(format!("`{part}`: {}", e.message)))
        };
        match text.split(',').collect::<Vec<_>>()[..] {
            [xmin, xmax, ymin, ymax] => {
                Self::new(number(xmin)?, number(xmax)?, number(ymin)?, number(ymax)?)
            }
            _ => Err(RectangleError(
                "a box is four numbers: XMIN,XMAX,YMIN,YMAX".into(),
            )),
        }
    }
}

#[cfg(test)]
mod tests;

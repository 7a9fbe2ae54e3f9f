//! Turns the many spellings of each symbol into one token.

use super::Fault;
use crate::number::Axis;

/// The number `whole`.`fraction` × 10^`exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decimal<'a> {
    pub whole: &'a str,
    pub fraction: &'a str,
    pub exponent: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Number(Decimal<'a>),
    Variable(Axis),
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    Superscript(i64),
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    /// LaTeX's `\frac`.
    Fraction,
    Equals,
    End,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const INEQUALITY: &str = "an inequality describes a region; write its boundary curve with `=`";
const ROOT: &str = "a root is not a polynomial; square the equation, as in y^2 = 9 - x^2";

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}' | '\u{2062}' | '$')
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    /// The end of a run of letters that are known to be all variables.
    variables_until: usize,
    spellings: [Option<char>; 2],
    /// Whether a line ended just before the last token.
    pub after_line_break: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            variables_until: 0,
            spellings: [None; 2],
            after_line_break: false,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.position += len;
        &rest[..len]
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// The next token and its byte offset.
    pub fn next(&mut self) -> Result<(Token<'a>, usize), Fault> {
        self.after_line_break = false;
        loop {
            self.after_line_break |= self.take_while(is_blank).contains(['\n', '\r']);
            let start = self.position;
            if let Some(token) = self.token().map_err(|message| Fault(start, message))? {
                return Ok((token, start));
            }
        }
    }

    /// `None` for LaTeX that only makes space.
    fn token(&mut self) -> Result<Option<Token<'a>>, String> {
        let Some(c) = self.rest().chars().next() else {
            return Ok(Some(Token::End));
        };
        if c.is_ascii_digit() || c == '.' {
            return self.number().map(Some);
        } else if c.is_alphabetic() {
            return self.variable(c).map(Some);
        } else if SUPERSCRIPTS.contains(&c) || c == '⁻' {
            return self.superscript().map(Some);
        }
        self.position += c.len_utf8();
        Ok(Some(match c {
            '+' => Token::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Token::Minus,
            '*' if self.take("*") => Token::Caret,
            '*' | '×' | '·' | '⋅' | '∗' | '∙' => Token::Star,
            '/' | '÷' | '∕' | '⁄' => Token::Slash,
            '^' => Token::Caret,
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(c),
            '=' if self.rest().starts_with(['<', '>']) => return Err(INEQUALITY.into()),
            '=' => {
                self.take("=");
                Token::Equals
            }
            ';' if self.rest().chars().all(|c| is_blank(c) || c == ';') => {
                self.position = self.text.len();
                Token::End
            }
            '\\' => return self.command(),
            ';' => return Err("`;` may only end the polynomial; give one curve at a time".into()),
            '<' | '>' | '≤' | '≥' | '≠' => return Err(INEQUALITY.into()),
            '!' if self.take("=") => return Err(INEQUALITY.into()),
            '√' => return Err(ROOT.into()),
            ',' => {
                return Err(
                    "unexpected `,`; write decimals with a point and no thousands separator, as in 1234.5"
                        .into(),
                );
            }
            _ => {
                return Err(format!(
                    "unexpected character `{}`; use numbers, x, y, + - * / ^ and brackets",
                    c.escape_debug()
                ));
            }
        }))
    }

    fn number(&mut self) -> Result<Token<'a>, String> {
        let whole = self.take_while(|c| c.is_ascii_digit());
        let fraction = if self.take(".") {
            self.take_while(|c| c.is_ascii_digit())
        } else {
            ""
        };
        if whole.is_empty() && fraction.is_empty() {
            return Err("a `.` needs digits beside it; write products with `*`".into());
        }
        let (before, mut exponent) = (self.position, 0);
        if self.take("e") || self.take("E") || self.take("*^") {
            let negative = !self.take("+") && (self.take("-") || self.take("−"));
            match self.take_while(|c| c.is_ascii_digit()) {
                "" => self.position = before,
                digits => exponent = digits.parse::<i32>().map_or(i64::from(i32::MAX), i64::from),
            }
            exponent *= if negative { -1 } else { 1 };
        }
        Ok(Token::Number(Decimal {
            whole,
            fraction,
            exponent,
        }))
    }

    fn variable(&mut self, letter: char) -> Result<Token<'a>, String> {
        if self.position >= self.variables_until {
            let start = self.position;
            let word = self.take_while(char::is_alphabetic);
            if !word.chars().all(|c| "xyXY".contains(c)) {
                return Err(unknown_name(
                    word,
                    self.rest().trim_start().starts_with(['(', '[']),
                ));
            }
            (self.variables_until, self.position) = (self.position, start);
        }
        self.position += 1;
        let axis = if letter.eq_ignore_ascii_case(&'x') {
            Axis::X
        } else {
            Axis::Y
        };
        if *self.spellings[axis as usize].get_or_insert(letter) != letter {
            return Err(format!(
                "`{letter}` is written in both upper and lower case, which may be two variables; use one"
            ));
        }
        Ok(Token::Variable(axis))
    }

    fn superscript(&mut self) -> Result<Token<'a>, String> {
        let sign = if self.take("⁻") { -1 } else { 1 };
        let digits = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        let values = digits
            .chars()
            .filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c))
            .map(|v| v as i64);
        let value = values.reduce(|value, digit| value.saturating_mul(10).saturating_add(digit));
        value
            .map(|v| Token::Superscript(sign * v))
            .ok_or_else(|| "a raised minus needs raised digits after it".into())
    }

    fn command(&mut self) -> Result<Option<Token<'a>>, String> {
        Ok(Some(match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" | "ast" => Token::Star,
            "div" => Token::Slash,
            "frac" | "dfrac" | "tfrac" => Token::Fraction,
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "quad"
            | "displaystyle" => return Ok(None),
            "le" | "ge" | "leq" | "geq" | "lt" | "gt" | "ne" | "neq" => {
                return Err(INEQUALITY.into());
            }
            "" if self.take("{") => Token::Open('}'),
            "" if self.take("}") => Token::Close('}'),
            "" if [",", ";", ":", "!", " ", "(", ")", "[", "]"]
                .iter()
                .any(|space| self.take(space)) =>
            {
                return Ok(None);
            }
            "" => return Err("a `\\` must start a LaTeX command such as \\frac or \\cdot".into()),
            name => return Err(unknown_name(name, name != "pi")),
        }))
    }
}

fn unknown_name(word: &str, is_call: bool) -> String {
    let word: String = word.chars().take(24).collect();
    match word.to_lowercase().as_str() {
        "sqrt" | "cbrt" | "root" => ROOT.into(),
        "pi" | "π" | "e" => format!("`{word}` is not rational; write a decimal or a fraction"),
        _ if is_call => {
            format!(
                "`{word}` is a function; write only a polynomial in x and y, or an equation of two"
            )
        }
        _ => format!(
            "unknown name `{word}`; the only variables are x and y, so give any other a value"
        ),
    }
}

//! The grammar, and every rule about what is ambiguous.
//!
//! ```text
//! equation = sum ["=" sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {"*" signed | "/" signed | power}
//! signed   = {"+" | "-"} power
//! power    = atom ["^" signed | superscript]
//! atom     = number | variable | "(" sum ")" | "\frac" "{" sum "}" "{" sum "}"
//! ```

use super::Fault;
use super::cost::MAX_NESTING;
use super::lexer::{Decimal, Lexer, Token};
use crate::number::{Axis, Rational, bits};

/// What the grammar computes with. An `Err` is a message about the operator in hand.
pub(super) trait Algebra {
    type Value;
    fn number(&mut self, number: Decimal) -> Result<Self::Value, String>;
    fn variable(&mut self, axis: Axis) -> Self::Value;
    fn negate(&mut self, value: Self::Value) -> Self::Value;
    /// The sum may be left untidy until [`Algebra::close_sum`].
    fn add(&mut self, sum: Self::Value, term: Self::Value) -> Result<Self::Value, String>;
    fn close_sum(&mut self, sum: Self::Value) -> Result<Self::Value, String>;
    fn multiply(&mut self, a: Self::Value, b: Self::Value) -> Result<Self::Value, String>;
    /// A negative exponent comes only with a constant base.
    fn power(&mut self, base: Self::Value, exponent: i64) -> Result<Self::Value, String>;
    fn is_constant(&self, value: &Self::Value) -> bool;
    /// The value of a constant, unless it is huge.
    fn small_constant(&self, value: &Self::Value) -> Option<Rational>;
}

pub(super) fn read<A: Algebra>(text: &str, algebra: &mut A) -> Result<A::Value, Fault> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        token: Token::End,
        at: 0,
        nesting: 0,
        algebra,
    };
    parser.advance()?;
    parser.equation()
}

struct Parser<'a, A> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    at: usize,
    nesting: usize,
    algebra: &'a mut A,
}

fn fault<T>(at: usize, message: &str) -> Result<T, Fault> {
    Err(Fault(at, message.into()))
}

fn placed<T>(at: usize, result: Result<T, String>) -> Result<T, Fault> {
    result.map_err(|message| Fault(at, message))
}

impl<'a, A: Algebra> Parser<'a, A> {
    fn advance(&mut self) -> Result<(), Fault> {
        (self.token, self.at) = self.lexer.next()?;
        Ok(())
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.nesting == MAX_NESTING {
            return fault(
                self.at,
                &format!("brackets and powers are nested deeper than the limit of {MAX_NESTING}"),
            );
        }
        self.nesting += 1;
        self.advance()?;
        let result = inner(self);
        self.nesting -= 1;
        result
    }

    fn equation(&mut self) -> Result<A::Value, Fault> {
        let mut value = self.sum()?;
        if self.token == Token::Equals {
            let at = self.at;
            self.advance()?;
            let right = self.sum()?;
            let right = self.algebra.negate(right);
            value = placed(
                at,
                self.algebra
                    .add(value, right)
                    .and_then(|sum| self.algebra.close_sum(sum)),
            )?;
        }
        match self.token {
            Token::End => Ok(value),
            Token::Equals => fault(self.at, "a second `=`; give one equation"),
            Token::Close(_) => fault(
                self.at,
                "this bracket closes nothing; remove it or add the opening one",
            ),
            _ => fault(
                self.at,
                "expected + - * / or the end; put brackets round a power of a power",
            ),
        }
    }

    fn sum(&mut self) -> Result<A::Value, Fault> {
        let (start, mut sum) = (self.at, self.product()?);
        while let Token::Plus | Token::Minus = self.token {
            let (at, term) = (self.at, self.product()?);
            sum = placed(at, self.algebra.add(sum, term))?;
        }
        placed(start, self.algebra.close_sum(sum))
    }

    fn product(&mut self) -> Result<A::Value, Fault> {
        let mut last = self.token;
        let (mut product, mut after_division) = (self.signed(&mut last)?, false);
        loop {
            let (operator, at) = (self.token, self.at);
            match operator {
                Token::Star | Token::Slash => self.advance()?,
                Token::Number(_) | Token::Variable(_) | Token::Open(_) | Token::Fraction => {
                    self.check_implicit(last, after_division)?;
                }
                _ => return Ok(product),
            }
            let (start, before) = (self.at, last);
            let mut factor = self.signed(&mut last)?;
            let is_constant = self.algebra.is_constant(&factor);
            match (before, operator) {
                (Token::Variable(_), Token::Open(']')) if is_constant => {
                    return fault(
                        at,
                        "this looks like an index; the only variables are x and y",
                    );
                }
                (Token::Number(_), Token::Fraction) if is_constant => {
                    return fault(
                        at,
                        "a number before a fraction is ambiguous; put `+` or `\\cdot` between them",
                    );
                }
                _ => after_division = operator == Token::Slash,
            }
            if after_division {
                factor = self.reciprocal(factor, start)?;
            }
            product = placed(at, self.algebra.multiply(product, factor))?;
        }
    }

    /// Refuses a product without `*` wherever it has a second reading.
    fn check_implicit(&self, last: Token, after_division: bool) -> Result<(), Fault> {
        let message = match (last, self.token) {
            (Token::Number(_), Token::Number(_)) => {
                "two numbers in a row; remove the separator or add an operator"
            }
            (_, Token::Number(_)) => {
                "a number after a factor is ambiguous; write x^2 for a power or 2*x for a product"
            }
            _ if after_division => "a product after `/` is ambiguous; write (1/2)*x or x/2",
            _ if self.lexer.after_line_break => {
                "a new line without an operator is ambiguous; add `*`, or give one curve at a time"
            }
            _ => return Ok(()),
        };
        fault(self.at, message)
    }

    fn reciprocal(&mut self, divisor: A::Value, at: usize) -> Result<A::Value, Fault> {
        if !self.algebra.is_constant(&divisor) {
            return fault(
                at,
                "dividing by x or y does not give a polynomial; multiply the equation through, as in x*y = 1",
            );
        }
        placed(at, self.algebra.power(divisor, -1))
    }

    /// Sets `last` to the token that starts the atom, or to `^` if the atom has an exponent.
    fn signed(&mut self, last: &mut Token<'a>) -> Result<A::Value, Fault> {
        let mut negative = false;
        while let Token::Plus | Token::Minus = self.token {
            negative ^= self.token == Token::Minus;
            self.advance()?;
        }
        *last = self.token;
        let mut value = self.atom()?;
        if let Token::Caret | Token::Superscript(_) = self.token {
            *last = Token::Caret;
            value = self.raise(value)?;
        }
        Ok(if negative {
            self.algebra.negate(value)
        } else {
            value
        })
    }

    fn raise(&mut self, base: A::Value) -> Result<A::Value, Fault> {
        let mut at = self.at;
        let exponent;
        if let Token::Superscript(raised) = self.token {
            self.advance()?;
            exponent = raised;
        } else {
            let value = self.nested(|parser| {
                at = parser.at;
                parser.signed(&mut Token::End)
            })?;
            exponent = match self.algebra.small_constant(&value) {
                _ if !self.algebra.is_constant(&value) => {
                    return fault(at, "an exponent must be a whole number, without x or y");
                }
                Some(n) if !n.is_int() => {
                    return fault(
                        at,
                        "an exponent must be a whole number; raise the equation to a power to clear roots",
                    );
                }
                Some(n) if bits(n.numerator()) < 60 => {
                    i64::try_from(n.numerator()).expect("60 bits fit")
                }
                _ => {
                    return fault(
                        at,
                        "this exponent is far beyond the limits on degree and coefficient size",
                    );
                }
            };
        }
        if exponent < 0 && !self.algebra.is_constant(&base) {
            return fault(
                at,
                "a negative power of x or y is not a polynomial; multiply the equation through",
            );
        }
        placed(at, self.algebra.power(base, exponent))
    }

    fn atom(&mut self) -> Result<A::Value, Fault> {
        let at = self.at;
        let value = match self.token {
            Token::Number(number) => placed(at, self.algebra.number(number))?,
            Token::Variable(axis) => self.algebra.variable(axis),
            Token::Fraction => return self.nested(Self::fraction),
            Token::Open(closer) => {
                let value = self.nested(Self::sum)?;
                match self.token {
                    Token::Close(found) if found == closer => value,
                    Token::End => {
                        return fault(at, &format!("this bracket is never closed; add `{closer}`"));
                    }
                    _ => {
                        return fault(
                            self.at,
                            &format!("expected `{closer}` to close the bracket"),
                        );
                    }
                }
            }
            Token::End => {
                return fault(
                    at,
                    "the text ends too early; expected a number, x, y or a bracket",
                );
            }
            _ => return fault(at, "expected a number, x, y or an opening bracket"),
        };
        self.advance()?;
        Ok(value)
    }

    fn fraction(&mut self) -> Result<A::Value, Fault> {
        let mut part = || match self.token {
            Token::Open('}') => Ok((self.at, self.atom()?)),
            _ => fault(
                self.at,
                "write both parts of a fraction in braces, as in \\frac{1}{2}",
            ),
        };
        let ((_, numerator), (at, divisor)) = (part()?, part()?);
        let factor = self.reciprocal(divisor, at)?;
        placed(at, self.algebra.multiply(numerator, factor))
    }
}

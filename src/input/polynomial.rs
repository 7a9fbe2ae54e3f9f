//! The public polynomial type.

use std::fmt;
use std::str::FromStr;

use super::{ParseError, Reading, Symbols};
use crate::algebra::Poly;
use crate::number::{Integer, abs, sign};

/// A nonzero polynomial in x and y, which stands for the curve on which it vanishes.
///
/// It is kept as its multiple with coprime integer coefficients and a positive leading term.
///
/// ```
/// let f: curvebench::Polynomial = "y^2 = x^3 - 0.5x".parse()?;
/// assert_eq!(f.to_string(), "2*x^3-2*y^2-x");
/// # Ok::<(), curvebench::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub(crate) poly: Poly,
    /// What was multiplied, if it was typed as a product. No result depends on these, only the time.
    pub(crate) typed_factors: Vec<Poly>,
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.poly == other.poly
    }
}

impl Eq for Polynomial {}

impl Polynomial {
    /// With these very coefficients.
    pub(crate) fn of(poly: Poly) -> Self {
        Self {
            poly,
            typed_factors: Vec::new(),
        }
    }

    /// The multiple of `p` that is kept. It prints without a leading minus, which a spreadsheet would
    /// take for the start of a formula.
    pub(super) fn new(p: Poly) -> Self {
        let p = p.primitive();
        let is_negative = p
            .terms()
            .max_by_key(|&(i, j, _)| (i + j, i))
            .is_some_and(|(_, _, c)| sign(c) < 0);
        Self::of(if is_negative {
            Poly::constant(0).plus(&Integer::NEG_ONE, &p)
        } else {
            p
        })
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.poly.degree()
    }

    /// The nonzero terms c·x^i·y^j, as (i, j, c).
    pub fn terms(&self) -> impl Iterator<Item = (usize, usize, &Integer)> {
        self.poly.terms()
    }
}

impl FromStr for Polynomial {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Reading::new(text, &Symbols::default()).map(|reading| reading.polynomial)
    }
}

/// The expanded form by falling degree, which parses back.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|&(i, j, _)| std::cmp::Reverse((i + j, i)));
        for (k, (i, j, c)) in terms.into_iter().enumerate() {
            f.write_str(if sign(c) < 0 {
                "-"
            } else if k > 0 {
                "+"
            } else {
                ""
            })?;
            let mut separator = "";
            if i + j == 0 || !abs(c).is_one() {
                write!(f, "{}", abs(c))?;
                separator = "*";
            }
            for (variable, power) in [('x', i), ('y', j)]
                .into_iter()
                .filter(|(_, power)| *power > 0)
            {
                write!(f, "{}{variable}", std::mem::replace(&mut separator, "*"))?;
                if power > 1 {
                    write!(f, "^{power}")?;
                }
            }
        }
        Ok(())
    }
}

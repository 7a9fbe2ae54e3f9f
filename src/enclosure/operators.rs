//! The constant matrices of each degree: halving in both bases, and the change between them.

use std::sync::OnceLock;

use fearless_simd::Level;

use super::kernel::{Band, Matrix, multiply};
use crate::algebra::bernstein_weights;
use crate::number::{Integer, bits, quotient_float};

/// A linear map on the coefficients in one variable. Each entry has a relative error of at most 5u.
pub(super) struct Operator {
    matrix: Matrix,
    transposed: Matrix,
    bands: [Band; 2],
}

const FULL: [Band; 2] = [Band::All; 2];
const LOWER: [Band; 2] = [Band::UpToRow, Band::UpToColumn];
const UPPER: [Band; 2] = [Band::FromRow, Band::FromColumn];

impl Operator {
    fn new(degree: usize, bands: [Band; 2], entry: impl Fn(usize, usize) -> f64) -> Self {
        let matrix = Matrix::from_fn(degree + 1, degree + 1, entry);
        Self {
            transposed: Matrix::from_fn(degree + 1, degree + 1, |i, j| matrix.at(j, i)),
            matrix,
            bands,
        }
    }

    pub fn along_x(&self, level: Level, coefficients: &Matrix, out: &mut Matrix) {
        multiply(level, &self.matrix, coefficients, self.bands[0], out);
    }

    pub fn along_y(&self, level: Level, coefficients: &Matrix, out: &mut Matrix) {
        multiply(level, coefficients, &self.transposed, self.bands[1], out);
    }
}

pub(super) struct Operators {
    /// Onto the lower and upper half. Rows are convex weights, so the largest entry cannot grow.
    pub bernstein_halves: [Operator; 2],
    /// Likewise. Each column's absolute values sum to 1, so the 1-norm cannot grow.
    pub taylor_halves: [Operator; 2],
    /// From powers on [-1, 1] to Bernstein coefficients. No entry exceeds 1 in absolute value.
    pub taylor_to_bernstein: Operator,
    /// More than lg of the common denominator of an integer polynomial's Bernstein coefficients.
    pub weight_bits: i64,
}

impl Operators {
    /// For degrees up to twice the parser's limit, which F = f² + f_x² + f_y² can reach.
    pub fn of_degree(n: usize) -> &'static Self {
        static ALL: [OnceLock<Box<Operators>>; 401] = [const { OnceLock::new() }; 401];
        ALL[n].get_or_init(|| Box::new(Self::new(n)))
    }

    fn new(n: usize) -> Self {
        let mut pascal = vec![vec![Integer::ONE]];
        for i in 0..n {
            let entry = |k: usize| pascal[i][k.saturating_sub(1)..=k.min(i)].iter().sum();
            pascal.push((0..=i + 1).map(entry).collect());
        }
        // C(i, k) / 2^i
        let weight = |i: usize, k: usize| {
            pascal[i]
                .get(k)
                .map_or(0.0, |c| quotient_float(c, &Integer::ONE, -(i as i64)))
        };
        // Row k holds the coefficients of (1 - z)^(n - k)·(1 + z)^k.
        let mut blossoms = vec![Vec::from_iter(
            pascal[n]
                .iter()
                .enumerate()
                .map(|(j, c)| if j % 2 == 0 { c.clone() } else { -c }),
        )];
        for k in 0..n {
            let mut row = vec![Integer::ONE];
            for j in 1..=n {
                row.push(&blossoms[k][j] + &blossoms[k][j - 1] + &row[j - 1]);
            }
            blossoms.push(row);
        }
        Self {
            bernstein_halves: [
                Operator::new(n, LOWER, weight),
                Operator::new(n, UPPER, |i, k| weight(n - i, n - k)),
            ],
            taylor_halves: [
                Operator::new(n, UPPER, |j, i| {
                    if (i + j) % 2 == 0 {
                        weight(i, j)
                    } else {
                        -weight(i, j)
                    }
                }),
                Operator::new(n, UPPER, |j, i| weight(i, j)),
            ],
            taylor_to_bernstein: Operator::new(n, FULL, |k, j| {
                quotient_float(&blossoms[k][j], &pascal[n][j], 0)
            }),
            weight_bits: bits(&bernstein_weights(n)[0]) as i64,
        }
    }
}

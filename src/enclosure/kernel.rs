//! The vector kernels: one matrix product, and one scan for extremes.
//!
//! **Error bound.** An entry of a product is a sum of k terms, added in order by fused
//! multiply-adds. It is off by at most `after_roundings` of k and the sum of their absolute values, plus
//! k·2^-1074 for underflow. The order does not depend on the vector width, so neither does the result.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::number::fused;

const LANES: usize = 8;
/// Rows of a product that are computed together, to keep the multipliers busy.
const TILE: usize = 4;

type Lanes = [f64; LANES];

/// Row-major, with rows padded to whole vectors and their number to whole tiles. Rows beyond the
/// last, and the lane after them, may hold anything from an earlier shape. No entry proper depends on them.
#[derive(Default)]
pub(super) struct Matrix {
    rows: usize,
    columns: usize,
    /// Blocks in a row.
    width: usize,
    /// The entries start at `start`, on a cache line. That is cheaper than an aligned allocation.
    storage: Vec<f64>,
    start: usize,
}

impl Matrix {
    /// Sets the shape. The entries are then arbitrary.
    #[inline]
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        if (rows, columns) != (self.rows, self.columns) {
            self.reallocate(rows, columns);
        }
    }

    #[inline(never)]
    fn reallocate(&mut self, rows: usize, columns: usize) {
        (self.rows, self.columns, self.width) = (rows, columns, columns.div_ceil(LANES));
        // One spare block is for the alignment, and lets a scan read one lane past the last row.
        self.storage
            .resize((rows.next_multiple_of(TILE) * self.width + 1) * LANES, 0.0);
        self.start = self.storage.as_ptr().align_offset(size_of::<Lanes>()) % LANES;
    }

    /// The padding repeats each row's last entry, and so then does that of a product with this
    /// matrix on the right. [`survey`] relies on it.
    pub fn fill(
        &mut self,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) {
        self.reshape(rows, columns);
        for (i, row) in self.padded_rows_mut().enumerate() {
            row[..columns]
                .iter_mut()
                .enumerate()
                .for_each(|(j, slot)| *slot = entry(i, j));
            let last = row[columns - 1];
            row[columns..].fill(last);
        }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut matrix = Self::default();
        matrix.fill(rows, columns, entry);
        matrix
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    #[inline]
    fn flat(&self) -> &[f64] {
        &self.storage[self.start..]
    }

    #[inline]
    fn blocks(&self) -> &[Lanes] {
        self.flat().as_chunks().0
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.flat()[i * self.width * LANES..][..self.columns]
    }

    #[inline]
    pub fn padded_rows_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.storage[self.start..]
            .chunks_exact_mut(self.width * LANES)
            .take(self.rows)
    }

    #[inline]
    pub fn at(&self, i: usize, j: usize) -> f64 {
        self.flat()[i * self.width * LANES + j]
    }
}

/// The terms a(i, k)·b(k, j) of a product that can be nonzero.
#[derive(Clone, Copy)]
pub(super) enum Band {
    All,
    UpToRow,
    FromRow,
    UpToColumn,
    FromColumn,
}

#[inline]
pub(super) fn multiply(level: Level, a: &Matrix, b: &Matrix, band: Band, out: &mut Matrix) {
    debug_assert_eq!(a.columns, b.rows);
    out.reshape(a.rows, b.columns);
    dispatch!(level, simd => multiply_with(simd, a, b, band, out));
}

#[inline(always)]
fn multiply_with<S: Simd>(simd: S, a: &Matrix, b: &Matrix, band: Band, out: &mut Matrix) {
    let (stride, width, inner) = (a.width * LANES, b.width, a.columns);
    let (vectors, targets) = (b.blocks(), out.storage[out.start..].as_chunks_mut().0);
    let mut top = 0;
    while top < a.rows {
        let tile = &a.flat()[top * stride..][..TILE * stride];
        let row = |r: usize| &tile[r * stride..][..inner];
        let factors = [row(0), row(1), row(2), row(3)];
        for block in 0..width {
            let (start, end) = match band {
                Band::All => (0, inner),
                Band::UpToRow => (0, top + TILE),
                Band::FromRow => (top, inner),
                Band::UpToColumn => (0, (block + 1) * LANES),
                Band::FromColumn => (block * LANES, inner),
            };
            let mut sums = [f64x8::splat(simd, 0.0); TILE];
            for k in start..end.min(inner) {
                let vector = f64x8::load_array_ref(simd, &vectors[k * width + block]);
                for r in 0..TILE {
                    sums[r] = fused(vector, f64x8::splat(simd, factors[r][k]), sums[r]);
                }
            }
            for r in 0..TILE {
                sums[r].store_array(&mut targets[(top + r) * width + block]);
            }
        }
        top += TILE;
    }
}

/// The least and greatest values seen in each lane.
#[derive(Clone, Copy)]
struct Extremes<S: Simd>(f64x8<S>, f64x8<S>);

impl<S: Simd> Extremes<S> {
    #[inline(always)]
    fn none(simd: S) -> Self {
        Self(
            f64x8::splat(simd, f64::INFINITY),
            f64x8::splat(simd, f64::NEG_INFINITY),
        )
    }

    #[inline(always)]
    fn include(&mut self, values: f64x8<S>) {
        *self = Self(self.0.min(values), self.1.max(values));
    }

    #[inline(always)]
    fn overall(self) -> [f64; 2] {
        [self.0.reduce_min(), self.1.reduce_max()]
    }
}

/// The extremes of a matrix of Bernstein coefficients, each as [least, greatest].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Survey {
    pub hull: [f64; 2],
    /// Of the differences between neighbouring rows, and between neighbouring columns. They are
    /// infinite if there is only one row or column.
    pub differences: Option<[[f64; 2]; 2]>,
    /// The entries at the corners.
    pub corners: [f64; 4],
}

/// For a matrix whose padding repeats the last column. The differences are left out if all entries
/// are `clearance` away from 0 on one side, because then they are seldom asked for.
#[inline]
pub(super) fn survey(level: Level, matrix: &Matrix, clearance: f64) -> Survey {
    dispatch!(level, simd => survey_with(simd, matrix, clearance))
}

#[inline(always)]
fn survey_with<S: Simd>(simd: S, matrix: &Matrix, clearance: f64) -> Survey {
    let hull = hull_with(simd, matrix);
    let differences = if hull[0] > clearance || hull[1] < -clearance {
        None
    } else {
        Some(difference_hulls_with(simd, matrix))
    };
    let (m, n) = (matrix.rows - 1, matrix.columns - 1);
    Survey {
        hull,
        differences,
        corners: [
            matrix.at(0, 0),
            matrix.at(m, 0),
            matrix.at(0, n),
            matrix.at(m, n),
        ],
    }
}

#[inline(always)]
fn hull_with<S: Simd>(simd: S, matrix: &Matrix) -> [f64; 2] {
    // Two chains hide the latency of min and max.
    let [mut even, mut odd] = [Extremes::none(simd); 2];
    for pair in matrix.blocks()[..matrix.rows * matrix.width].chunks(2) {
        even.include(f64x8::load_array_ref(simd, &pair[0]));
        odd.include(f64x8::load_array_ref(simd, &pair[pair.len() - 1]));
    }
    Extremes(even.0.min(odd.0), even.1.max(odd.1)).overall()
}

#[inline(always)]
fn difference_hulls_with<S: Simd>(simd: S, matrix: &Matrix) -> [[f64; 2]; 2] {
    let lane_numbers = f64x8::load_array(simd, std::array::from_fn(|lane| lane as f64));
    let (entries, stride) = (matrix.flat(), matrix.width * LANES);
    let [mut down, mut across] = [Extremes::none(simd); 2];
    for left in (0..matrix.width).map(|block| block * LANES) {
        let mut strip = Extremes::none(simd);
        let mut above = f64x8::splat(simd, 0.0);
        for i in 0..matrix.rows {
            let window = &entries[i * stride + left..][..=LANES];
            let here = f64x8::from_slice(simd, &window[..LANES]);
            strip.include(f64x8::from_slice(simd, &window[1..]) - here);
            if i > 0 {
                down.include(here - above);
            }
            above = here;
        }
        // A lane from the last column on has read padding, the next row, or what lies after the matrix.
        // Lanes do not mix, so selecting drops it whatever it held, an infinity or a NaN included.
        let is_proper =
            lane_numbers.simd_lt(f64x8::splat(simd, (matrix.columns - 1 - left) as f64));
        across = Extremes(
            is_proper.select(across.0.min(strip.0), across.0),
            is_proper.select(across.1.max(strip.1), across.1),
        );
    }
    [down.overall(), across.overall()]
}

//! Points, rectangles and quadtree cells, in the coordinates in which the box is the unit square.

use super::{Dyadic, Integer, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    X,
    Y,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];

    pub fn other(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }
}

/// The sides of a rectangle, counterclockwise.
///
/// Corners and quadrants are numbered 0 to 3: bit 0 is set in the east and bit 1 in the north.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    South,
    East,
    North,
    West,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::South, Self::East, Self::North, Self::West];

    /// The side that is crossed by leaving along `axis`, upwards if `high`.
    pub fn facing(axis: Axis, high: bool) -> Self {
        [[Self::West, Self::East], [Self::South, Self::North]][axis as usize][usize::from(high)]
    }

    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 2]
    }

    /// The direction in which the side runs.
    pub fn along(self) -> Axis {
        Axis::BOTH[self as usize & 1]
    }

    pub fn is_high(self) -> bool {
        matches!(self, Self::East | Self::North)
    }

    /// Whether the counterclockwise loop runs through the side by rising coordinate.
    pub fn is_forward(self) -> bool {
        matches!(self, Self::South | Self::East)
    }

    /// The side's corners, or the quadrants along it, by rising coordinate.
    pub fn corners(self) -> [usize; 2] {
        [[0, 1], [1, 3], [2, 3], [0, 2]][self as usize]
    }

    /// The bit in which a quadrant differs from its neighbour across this side.
    pub fn flip(self) -> usize {
        2 >> (self as usize & 1)
    }

    pub fn touches(self, quadrant: usize) -> bool {
        (quadrant & self.flip() != 0) == self.is_high()
    }

    /// The step to the neighbour across this side.
    pub fn offset(self) -> [i32; 2] {
        [[0, -1], [1, 0], [0, 1], [-1, 0]][self as usize]
    }

    /// The point of a side at this `level`, and so far `along` it.
    pub fn point(self, level: Dyadic, along: Dyadic) -> Point {
        match self.along() {
            Axis::X => [along, level],
            Axis::Y => [level, along],
        }
    }

    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// A point as [x, y], which compares lexicographically.
pub(crate) type Point = [Dyadic; 2];

/// Whether `c` is left of the line from `a` to `b` (1), on it (0) or right of it (-1).
pub(crate) fn orientation(a: &Point, b: &Point, c: &Point) -> i8 {
    (&(&b[0] - &a[0]) * &(&c[1] - &a[1])).cmp(&(&(&b[1] - &a[1]) * &(&c[0] - &a[0]))) as i8
}

/// A closed rectangle with dyadic corners.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rect(pub [Span; 2]);

impl Rect {
    pub const UNIT: Self = Self([Span::UNIT, Span::UNIT]);

    pub fn around(centre: &Point, radius: &Dyadic) -> Self {
        Self(centre.each_ref().map(|c| Span::around(c, radius)))
    }

    pub fn at(point: &Point) -> Self {
        Self::around(point, &Dyadic::ZERO)
    }

    pub fn span(&self, axis: Axis) -> &Span {
        &self.0[axis as usize]
    }

    /// The coordinate that is constant on a side.
    pub fn level(&self, side: Side) -> &Dyadic {
        let span = self.span(side.along().other());
        if side.is_high() { &span.hi } else { &span.lo }
    }

    pub fn centre(&self) -> Point {
        self.0.each_ref().map(Span::middle)
    }

    /// The length of the longer side.
    pub fn size(&self) -> Dyadic {
        self.0[0].width().max(self.0[1].width())
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.0[0].contains(&other.0[0]) && self.0[1].contains(&other.0[1])
    }

    /// Whether `other` lies in the interior.
    pub fn surrounds(&self, other: &Self) -> bool {
        self.0[0].surrounds(&other.0[0]) && self.0[1].surrounds(&other.0[1])
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0[0].meets(&other.0[0]) && self.0[1].meets(&other.0[1])
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self([0, 1].map(|k| self.0[k].hull(&other.0[k])))
    }

    /// The common part of two rectangles that meet.
    pub fn clipped(&self, other: &Self) -> Self {
        Self([0, 1].map(|k| self.0[k].clipped(&other.0[k])))
    }
}

/// The square from `index` to `index` + 1 over 2^`depth`. Indices allocate only beyond depth 128,
/// and leave the range from 0 to 2^`depth` for the cells of a collar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub depth: u32,
    pub index: [Integer; 2],
}

impl Cell {
    pub const ROOT: Self = Self {
        depth: 0,
        index: [Integer::ZERO, Integer::ZERO],
    };

    #[inline]
    pub fn child(&self, quadrant: usize) -> Self {
        let half = |index: &Integer, upper: usize| match i64::try_from(index) {
            Ok(short) => Integer::from(2 * i128::from(short) + upper as i128),
            Err(_) => (index << 1) + upper,
        };
        Self {
            depth: self.depth + 1,
            index: [
                half(&self.index[0], quadrant & 1),
                half(&self.index[1], quadrant >> 1),
            ],
        }
    }

    pub fn shifted(&self, offset: [i32; 2]) -> Self {
        Self {
            depth: self.depth,
            index: [0, 1].map(|k| &self.index[k] + offset[k]),
        }
    }

    /// Whether this side of a cell of the unit square lies on the same side of the square.
    pub fn is_on_boundary(&self, side: Side) -> bool {
        let index = &self.index[side.along().other() as usize];
        if side.is_high() {
            index.trailing_ones() == Some(self.depth as usize)
        } else {
            index.is_zero()
        }
    }

    /// The quadrants that lead from the root to this cell of the unit square.
    pub fn path(&self) -> impl Iterator<Item = usize> {
        use dashu_base::BitTest;
        let bit = |k: usize, level: usize| usize::from(self.index[k].bit(level)) << k;
        (0..self.depth as usize)
            .rev()
            .map(move |level| bit(0, level) | bit(1, level))
    }

    pub fn rect(&self) -> Rect {
        Rect(
            self.index
                .each_ref()
                .map(|index| Span::step(index, self.depth as usize)),
        )
    }

    /// The point at `place` / 2^`exponent` in the cell's own coordinates.
    pub fn point(&self, place: [u8; 2], exponent: usize) -> Point {
        [0, 1].map(|k| {
            Dyadic::new(
                (&self.index[k] << exponent) + place[k],
                self.depth as usize + exponent,
            )
        })
    }
}

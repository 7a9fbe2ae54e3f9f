//! Unions of cells, and what lies round a cell of the tree that is being grown.

use crate::number::{Cell, Integer, Side};
use crate::singular::Block;

/// A union of quadtree cells of the box. It may have holes and concave corners.
///
/// ```
/// // A frame: the box without its middle quarter.
/// let mut region = curvebench::Region::whole();
/// for (i, j) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
///     region.remove(2, i, j)?;
/// }
/// # Ok::<(), curvebench::RegionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    /// A small quadtree. The first entries are [`INSIDE`], [`EXTERIOR`] and the root.
    areas: Vec<Area>,
}

/// A cell that is not in the box.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no cell ({column}, {row}) at depth {depth}: both must be below 2^{depth}")]
pub struct RegionError {
    depth: u32,
    column: u64,
    row: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Area {
    Inside,
    Exterior,
    /// A cell, of this depth, that is not in the region.
    Hole(u32),
    /// A cell of the block round a singular point.
    Block,
    Mixed {
        /// The first of four.
        children: u32,
        /// A bit for each side along which something is not inside.
        open_sides: u8,
    },
}

const INSIDE: u32 = 0;
const EXTERIOR: u32 = 1;
const ROOT: usize = 2;

/// The areas of a cell and of its eight neighbours, row by row from the south-west.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings([u32; 9]);

impl Surroundings {
    #[inline]
    pub fn are_all_inside(&self) -> bool {
        self.0 == [INSIDE; 9]
    }
}

impl Region {
    /// The whole box.
    pub fn whole() -> Self {
        Self {
            areas: vec![Area::Inside, Area::Exterior, Area::Inside],
        }
    }

    /// No cell at all.
    pub fn empty() -> Self {
        Self {
            areas: vec![Area::Inside, Area::Exterior, Area::Hole(0)],
        }
    }

    /// Adds a cell of the 2^`depth` × 2^`depth` grid, counted from the corner (xmin, ymin).
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn add(&mut self, depth: u32, column: u64, row: u64) -> Result<(), RegionError> {
        grid_cell(depth, column, row).map(|cell| self.paint(&cell, Area::Inside))
    }

    /// Removes a cell, as in [`Self::add`].
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn remove(&mut self, depth: u32, column: u64, row: u64) -> Result<(), RegionError> {
        grid_cell(depth, column, row).map(|cell| self.paint(&cell, Area::Hole(depth)))
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.areas[ROOT] == Area::Inside
    }

    pub(crate) fn without(mut self, blocks: &[Block]) -> Self {
        for cell in blocks.iter().flat_map(|block| block.cells_within(1)) {
            self.paint(&cell, Area::Block);
        }
        self
    }

    pub(crate) fn paint(&mut self, cell: &Cell, area: Area) {
        let (mut at, mut above) = (ROOT, Vec::with_capacity(cell.depth as usize));
        for (depth, quadrant) in cell.path().enumerate() {
            let children = match self.areas[at] {
                Area::Mixed { children, .. } => children as usize,
                uniform => {
                    self.areas.extend(
                        [if let Area::Hole(_) = uniform {
                            Area::Hole(depth as u32 + 1)
                        } else {
                            uniform
                        }; 4],
                    );
                    self.areas.len() - 4
                }
            };
            above.push((at, children));
            at = children + quadrant;
        }
        self.areas[at] = area;
        for (depth, (at, first)) in above.into_iter().enumerate().rev() {
            let children = &self.areas[first..first + 4];
            let is_open = |side: &Side| {
                side.corners()
                    .iter()
                    .any(|&quadrant| children[quadrant].is_open(*side))
            };
            self.areas[at] = match children[0] {
                Area::Inside if children == [Area::Inside; 4] => Area::Inside,
                hole @ Area::Hole(_) if children == [hole; 4] => Area::Hole(depth as u32),
                _ => Area::Mixed {
                    children: first as u32,
                    open_sides: Side::ALL.into_iter().filter(is_open).map(Side::bit).sum(),
                },
            };
        }
    }

    pub(crate) fn area_of(&self, cell: &Cell) -> Area {
        if cell
            .index
            .iter()
            .any(|index| !(index >> cell.depth as usize).is_zero())
        {
            return Area::Exterior;
        }
        self.areas[cell
            .path()
            .fold(ROOT as u32, |at, quadrant| self.child(at, quadrant)) as usize]
    }

    #[inline]
    fn child(&self, at: u32, quadrant: usize) -> u32 {
        match self.areas[at as usize] {
            Area::Mixed { children, .. } => self.shared(children + quadrant as u32),
            _ => at,
        }
    }

    /// One number for everything inside, so that the common case is one comparison.
    #[inline]
    fn shared(&self, at: u32) -> u32 {
        if self.areas[at as usize] == Area::Inside {
            INSIDE
        } else {
            at
        }
    }

    /// The surroundings of the root, or of a child given its parent's.
    #[inline]
    pub(crate) fn surroundings(&self, origin: Option<(&Surroundings, usize)>) -> Surroundings {
        match origin {
            None => Surroundings(std::array::from_fn(|k| {
                if k == 4 {
                    self.shared(ROOT as u32)
                } else {
                    EXTERIOR
                }
            })),
            Some((parent, _)) if parent.are_all_inside() => *parent,
            Some((parent, quadrant)) => Surroundings(std::array::from_fn(|k| {
                // In the 6 × 6 grid of the children of the parent's nine.
                let (column, row) = (k % 3 + 1 + (quadrant & 1), k / 3 + 1 + (quadrant >> 1));
                self.child(
                    parent.0[column / 2 + 3 * (row / 2)],
                    column % 2 + 2 * (row % 2),
                )
            })),
        }
    }

    #[inline]
    pub(crate) fn area_at(&self, surroundings: &Surroundings, [east, north]: [i32; 2]) -> Area {
        self.areas[surroundings.0[(4 + east + 3 * north) as usize] as usize]
    }
}

impl Area {
    /// Whether something along this side of the area is not inside.
    pub fn is_open(self, side: Side) -> bool {
        match self {
            Self::Mixed { open_sides, .. } => open_sides & side.bit() != 0,
            uniform => uniform != Self::Inside,
        }
    }
}

fn grid_cell(depth: u32, column: u64, row: u64) -> Result<Cell, RegionError> {
    if column.max(row).checked_shr(depth).unwrap_or(0) != 0 {
        return Err(RegionError { depth, column, row });
    }
    Ok(Cell {
        depth,
        index: [column, row].map(Integer::from),
    })
}

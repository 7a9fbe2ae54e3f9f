//! The common real zeros of two polynomials in a box, from the grid of the roots of their resultants.

use super::zero_filter::{RoundedRoot, ZeroFilter};
use super::{AlgebraicPoint, System};
use crate::algebra::dense::Poly;
use crate::algebra::roots::Root;
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Dyadic, Rect};

/// A point of the grid, by the numbers of its roots.
pub(crate) type Candidate = [usize; 2];

/// Points among which are all solutions of a system in the box.
pub(crate) struct Candidates<'a> {
    system: &'a System,
    grid: [Vec<Root>; 2],
    coordinates: [Vec<RoundedRoot>; 2],
    /// Sorted.
    points: Vec<Candidate>,
}

impl<'a> Candidates<'a> {
    pub fn new(system: &'a System, meter: &Meter) -> Outcome<Self> {
        let mut grid = [
            system.projection(Axis::X, meter)?.roots(meter)?.to_vec(),
            Vec::new(),
        ];
        if !grid[0].is_empty() {
            grid[1] = system.projection(Axis::Y, meter)?.roots(meter)?.to_vec();
        }
        let coordinates = |roots: &mut Vec<Root>| {
            roots
                .iter_mut()
                .map(|root| RoundedRoot::of(root, meter))
                .collect::<Outcome<_>>()
        };
        let coordinates = [coordinates(&mut grid[0])?, coordinates(&mut grid[1])?];
        let mut this = Self {
            system,
            grid,
            coordinates,
            points: Vec::new(),
        };
        let [xs, ys] = [0, 1].map(|k| this.grid[k].len());
        meter.allow_bytes(xs * ys * size_of::<Candidate>())?;
        this.points = (0..xs).flat_map(|x| (0..ys).map(move |y| [x, y])).collect();
        for p in &system.pair {
            this.points = this.where_may_vanish(p, meter)?;
        }
        Ok(this)
    }

    pub fn all(&self) -> Vec<Candidate> {
        self.points.clone()
    }

    /// The candidates without some at which `p`, in the user's coordinates, is not 0.
    pub fn where_may_vanish(&self, p: &Poly, meter: &Meter) -> Outcome<Vec<Candidate>> {
        let (filter, [xs, ys]) = (ZeroFilter::new(p), &self.coordinates);
        let mut kept = Vec::new();
        for line in self.points.chunk_by(|a, b| a[0] == b[0]) {
            meter.poll(10 * (p.coefficients().len() + line.len() * p.degree()))?;
            let may_vanish = filter.on_line(&xs[line[0][0]]);
            kept.extend(line.iter().filter(|[_, y]| may_vanish(&ys[*y])));
        }
        Ok(kept)
    }

    /// Works on a candidate. What that finds out about its two roots is kept for the others.
    pub fn with<T>(
        &mut self,
        [x, y]: Candidate,
        work: impl FnOnce(&mut AlgebraicPoint) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut point = AlgebraicPoint([self.grid[0][x].clone(), self.grid[1][y].clone()]);
        let result = work(&mut point);
        [self.grid[0][x], self.grid[1][y]] = point.0;
        result
    }

    /// Whether a sharper look than the filter's leaves the candidate in.
    fn is_plausible(&mut self, candidate: Candidate, meter: &Meter) -> Outcome<bool> {
        const BITS: usize = 24;
        let [a, b] = self.system.on_unit(meter)?;
        self.with(candidate, |point| {
            Ok(point.value(a, BITS, meter)?.contains_zero()
                && point.value(b, BITS, meter)?.contains_zero())
        })
    }

    /// The candidate, if it is a solution.
    pub fn solution(
        &mut self,
        candidate: Candidate,
        meter: &Meter,
    ) -> Outcome<Option<AlgebraicPoint>> {
        let system = self.system;
        self.with(candidate, |point| {
            point
                .0
                .iter_mut()
                .try_for_each(|root| root.simplify(meter))?;
            Ok(system.is_solved_by(point, meter)?.then(|| point.clone()))
        })
    }

    /// The solutions.
    pub fn solutions(&mut self, meter: &Meter) -> Outcome<Vec<AlgebraicPoint>> {
        self.all()
            .into_iter()
            .filter_map(|candidate| self.solution(candidate, meter).transpose())
            .collect()
    }

    /// A lower bound, at most 1, on the distance from a candidate to every other solution.
    pub fn room(&mut self, own: Candidate, meter: &Meter) -> Outcome<Dyadic> {
        /// A candidate that passes for a solution only makes the bound smaller, so a sharper look is
        /// worth its price only where the bound would be below 2^-`CLOSE`.
        const CLOSE: usize = 6;
        loop {
            meter.poll(100 * self.points.len())?;
            let gap = |k: usize, other: &Candidate| {
                self.grid[k][own[k]]
                    .span()
                    .gap(self.grid[k][other[k]].span())
            };
            let others = self
                .points
                .iter()
                .enumerate()
                .filter(|(_, other)| **other != own);
            let nearest = others
                .map(|(at, other)| (gap(0, other).max(gap(1, other)), at))
                .min();
            match nearest {
                None => return Ok(Dyadic::ONE),
                Some((room, at))
                    if room.leading_place() <= CLOSE
                        || self.is_plausible(self.points[at], meter)? =>
                {
                    return Ok(room);
                }
                Some((_, at)) => drop(self.points.remove(at)),
            }
        }
    }
}

impl AlgebraicPoint {
    /// A square with the point near its middle, all of it nearer than `room`, cut to the unit square.
    pub fn zone(&mut self, room: &Dyadic, meter: &Meter) -> Outcome<Rect> {
        let place = room.leading_place() + 4;
        let centre = self
            .enclosure(place, meter)?
            .centre()
            .map(|c| Dyadic::new(c.round_at(place), place));
        // The centre is within one unit of the point.
        Ok(
            Rect::around(&centre, &Dyadic::new(room.floor_at(place) - 2, place))
                .clipped(&Rect::UNIT),
        )
    }
}

impl System {
    /// At least one point on each connected component, in the box, of the zeros of the gcd. A
    /// component either reaches a side or has a leftmost point.
    pub fn samples_of_common(&self, meter: &Meter) -> Outcome<Vec<AlgebraicPoint>> {
        let mut found = Vec::new();
        if self.common.degree() > 0 {
            let (curve, rectangle) = (self.common.square_free(meter)?, self.frame.rectangle());
            let sides = rectangle
                .bounds()
                .iter()
                .enumerate()
                .map(|(k, bound)| Poly::line(Axis::BOTH[k / 2], bound));
            for other in sides.chain([curve.derivative(Axis::Y)]) {
                found.extend(
                    Candidates::new(&Self::new(&curve, &other, &self.frame, meter)?, meter)?
                        .solutions(meter)?,
                );
            }
        }
        Ok(found)
    }
}

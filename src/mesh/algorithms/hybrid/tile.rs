//! A rectangle with the roots of f on its sides, and how it is cut in two.

use crate::algebra::Root;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Rect, Side, Span};
use crate::singular::Site;

/// A root of f on a line. The tiles on the two sides of the line each refine a copy of their own.
#[derive(Clone)]
pub(super) struct Crossing {
    /// Its number in the graph.
    pub vertex: u32,
    pub root: Root,
}

/// A rectangle on whose sides f has only simple roots, and none at a corner.
pub(super) struct Tile {
    pub rect: Rect,
    /// For each side, its roots by rising coordinate.
    pub crossings: [Vec<Crossing>; 4],
    pub sites: Vec<Site>,
    /// Once they are known: for each axis, the turning coordinates strictly inside the span, rising.
    pub turning: Option<[Vec<Root>; 2]>,
    pub depth: u32,
    /// The cuts that have closed in on one pair of turning coordinates.
    pub zooms: u32,
}

/// Where a tile is to be cut: across `axis`, at the simplest point of `range` that will do.
pub(super) struct Aim {
    pub axis: Axis,
    pub range: Span,
}

/// The roots of f on a segment, numbered from 0. `None` if one is multiple or at an end.
fn crossings_on(
    curve: &Curve,
    along: Axis,
    level: &Dyadic,
    span: &Span,
    meter: &Meter,
) -> Outcome<Option<Vec<Crossing>>> {
    let roots = curve
        .poly
        .on_line(&curve.frame, along, level, meter)?
        .simple_roots(span, meter)?;
    let is_inside = |root: &Root| !root.is_exact() || span.surrounds(root.span());
    let numbered = |roots: Vec<Root>| {
        (0..)
            .zip(roots)
            .map(|(vertex, root)| Crossing { vertex, root })
            .collect()
    };
    Ok(roots
        .filter(|roots| roots.iter().all(is_inside))
        .map(numbered))
}

impl Tile {
    /// Its crossings are numbered from 0.
    pub fn whole_box(curve: &Curve, sites: Vec<Site>, meter: &Meter) -> Outcome<Self> {
        let mut root = Self {
            rect: Rect::UNIT,
            crossings: Default::default(),
            sites,
            turning: None,
            depth: 0,
            zooms: 0,
        };
        for side in Side::ALL {
            let found = crossings_on(
                curve,
                side.along(),
                Rect::UNIT.level(side),
                &Span::UNIT,
                meter,
            )?;
            let mut found =
                found.ok_or(Stop::Broken("the curve meets the boundary badly after all"))?;
            let before = root.count() as u32;
            found
                .iter_mut()
                .for_each(|crossing| crossing.vertex += before);
            root.crossings[side as usize] = found;
        }
        Ok(root)
    }
    pub fn count(&self) -> usize {
        self.crossings.iter().map(Vec::len).sum()
    }

    /// Near the middle, across the axis whose turn it is.
    pub fn aim_at_middle(&self, axis: Axis) -> Aim {
        let span = self.rect.span(axis);
        Aim {
            axis,
            range: Span::around(&span.middle(), &span.width().halved(4)),
        }
    }

    /// For a tile that has turning coordinates on both axes.
    ///
    /// A cut between the middle two of an axis halves their number, at whatever scale they lie. Once
    /// one is left on each, all that can happen does so at their point. A cut beside that takes off a
    /// tile that is finished at once, and each round of four cuts is twice as bold as the last. So the
    /// depth grows only as the logarithm of a feature's bit size.
    pub fn aim_at_turning(&mut self, curve: &Curve, meter: &Meter) -> Outcome<Option<Aim>> {
        let Some(turning) = &mut self.turning else {
            return Ok(None);
        };
        let crowded = Axis::BOTH
            .into_iter()
            .filter(|&axis| turning[axis as usize].len() > 1);
        // Strips are cut first, along the axis that has fewer of them or lines of lower degree.
        let cost =
            |axis: Axis| turning[axis as usize].len() * curve.poly.degrees()[axis.other() as usize];
        if let Some(axis) = crowded.min_by_key(|&axis| cost(axis)) {
            let roots = &turning[axis as usize];
            let gap = Span {
                lo: roots[roots.len() / 2 - 1].span().hi.clone(),
                hi: roots[roots.len() / 2].span().lo.clone(),
            };
            return Ok(Some(Aim {
                axis,
                range: Span::around(&gap.middle(), &gap.width().halved(2)),
            }));
        }
        let axis = Axis::BOTH[self.zooms as usize % 2];
        let (span, root) = (self.rect.span(axis), &mut turning[axis as usize][0]);
        let place = span.width().leading_place()
            + (FIRST_ZOOM_BITS << (self.zooms / 4).min(MOST_DOUBLINGS));
        meter.allow_integers(64, place)?;
        root.refine(place + 1, meter)?;
        let (root, step) = (root.span(), Dyadic::new(1, place));
        self.zooms += 1;
        // The side with more room has nearly half of the span, which is more than two steps.
        let centre = if root.lo > span.middle() {
            &root.lo - &step
        } else {
            &root.hi + &step
        };
        Ok(Some(Aim {
            axis,
            range: Span::around(&centre, &step.halved(1)),
        }))
    }

    /// The lower and the upper half. The crossings on the cut are numbered from 0.
    pub fn cut(
        self,
        Aim { axis, mut range }: Aim,
        curve: &Curve,
        meter: &Meter,
    ) -> Outcome<[Self; 2]> {
        let Self {
            rect,
            mut crossings,
            sites,
            mut turning,
            depth,
            zooms,
        } = self;
        // Only finitely many lines fail.
        let (level, on_cut) = loop {
            let level = range.simplest();
            match crossings_on(curve, axis.other(), &level, rect.span(axis.other()), meter)? {
                Some(found) => break (level, found),
                None => range.hi = level,
            }
        };
        let mut low = Self {
            rect: rect.clone(),
            crossings: Default::default(),
            sites: Vec::new(),
            turning: None,
            depth: depth + 1,
            zooms,
        };
        low.rect.0[axis as usize].hi = level.clone();
        let [below, above] = [false, true].map(|high| Side::facing(axis, high) as usize);
        low.crossings[above] = on_cut.clone();
        low.crossings[below] = std::mem::replace(&mut crossings[below], on_cut);
        for side in [false, true].map(|high| Side::facing(axis.other(), high) as usize) {
            low.crossings[side] = take_below(
                &mut crossings[side],
                |crossing| &mut crossing.root,
                &level,
                meter,
            )?;
        }
        if let Some(turning) = &mut turning {
            let mut lower = [
                take_below(&mut turning[axis as usize], |root| root, &level, meter)?,
                turning[axis.other() as usize].clone(),
            ];
            lower.rotate_left(axis as usize);
            low.turning = Some(lower);
        }
        let mut high = Self {
            rect,
            crossings,
            sites: Vec::new(),
            turning,
            depth: depth + 1,
            zooms,
        };
        high.rect.0[axis as usize].lo = level;
        for mut site in sites {
            let is_low = site.location.is_inside(&low.rect, curve, meter)?;
            if is_low { &mut low } else { &mut high }.sites.push(site);
        }
        Ok([low, high])
    }
}

/// The first cuts beside a pair of turning coordinates are at most 2^-this of the span from it.
/// Less than 3 would not leave two steps in the larger half. More gains little, since they double at once.
const FIRST_ZOOM_BITS: usize = 4;
/// Far beyond any memory, and only there to keep the shift in range.
const MOST_DOUBLINGS: u32 = 28;

/// Removes the rising roots up to `level`, and returns those below it. One that equals it is dropped:
/// that is never a crossing, and a turning coordinate on a line with simple roots stands for no real point.
fn take_below<T>(
    all: &mut Vec<T>,
    root: impl Fn(&mut T) -> &mut Root,
    level: &Dyadic,
    meter: &Meter,
) -> Outcome<Vec<T>> {
    let mut count = 0;
    while let Some(item) = all.get_mut(count) {
        match root(item).compare(level, meter)? {
            std::cmp::Ordering::Less => count += 1,
            std::cmp::Ordering::Equal => drop(all.remove(count)),
            std::cmp::Ordering::Greater => break,
        }
    }
    Ok(all.drain(..count).collect())
}

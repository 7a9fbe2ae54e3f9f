//! A rectangle with the roots of all parts on its sides, and how it is cut in two.

use std::borrow::{Borrow, BorrowMut};
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::aim::Aim;
use super::presence::Presence;
use crate::algebra::{Root, sort_distinct};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Rect, Side, Span};
use crate::singular::Junctions;

/// A root of one part on a line. The tiles on the two sides of the line each refine a copy of their own.
#[derive(Clone)]
pub(super) struct Crossing {
    /// Its number in the graph.
    pub vertex: u32,
    pub part: u32,
    pub root: Root,
}

impl Borrow<Root> for Crossing {
    fn borrow(&self) -> &Root {
        &self.root
    }
}

impl BorrowMut<Root> for Crossing {
    fn borrow_mut(&mut self) -> &mut Root {
        &mut self.root
    }
}

/// A rectangle on whose sides the parts have only simple roots, none at a corner, and none in common.
pub(super) struct Tile {
    pub rect: Rect,
    /// For each side, its roots by rising coordinate. No span reaches into another.
    pub crossings: [Vec<Crossing>; 4],
    /// By rising number. No other part meets the rectangle.
    pub parts: Vec<Presence>,
    /// All that are in it.
    pub junctions: Junctions,
    pub depth: u32,
    /// The cuts that have closed in on one point.
    pub zooms: u32,
}

/// The roots of some parts on a segment, numbered from 0. `None` if one is multiple, at an end, or common to two.
fn crossings_on(
    parts: &[Curve],
    chosen: impl Iterator<Item = u32>,
    (along, level, span): (Axis, &Dyadic, &Span),
    meter: &Meter,
) -> Outcome<Option<Vec<Crossing>>> {
    let mut all = Vec::new();
    for part in chosen {
        let curve = &parts[part as usize];
        let line = curve.poly.on_line(&curve.frame, along, level, meter)?;
        let Some(roots) = line.inner_roots(span, meter)? else {
            return Ok(None);
        };
        all.extend(roots.into_iter().map(|root| Crossing {
            vertex: 0,
            part,
            root,
        }));
    }
    if !sort_distinct(&mut all, meter)? {
        return Ok(None);
    }
    (0..)
        .zip(&mut all)
        .for_each(|(vertex, crossing)| crossing.vertex = vertex);
    Ok(Some(all))
}

/// A line across a tile that is fit to cut it.
struct Cut {
    level: Dyadic,
    crossings: Vec<Crossing>,
    /// How many crossings are below it, on each of the two sides that it cuts.
    below: [usize; 2],
    /// For each of the tile's parts, whether it may meet the lower half and the upper.
    meets: SmallVec<[[bool; 2]; 16]>,
}

impl Tile {
    /// Its crossings are numbered from 0.
    pub fn whole_box(parts: &[Curve], junctions: Junctions, meter: &Meter) -> Outcome<Self> {
        let presence = |(part, curve)| Presence::in_whole_box(part, curve);
        let mut root = Self {
            rect: Rect::UNIT,
            crossings: Default::default(),
            parts: (0..).zip(parts).map(presence).collect(),
            junctions,
            depth: 0,
            zooms: 0,
        };
        for side in Side::ALL {
            let segment = (
                side.along(),
                root.rect.level(side),
                root.rect.span(side.along()),
            );
            let mut found = crossings_on(parts, 0..parts.len() as u32, segment, meter)?
                .ok_or(Stop::Broken("the curve meets the boundary badly after all"))?;
            let before = root.all_crossings().count() as u32;
            found
                .iter_mut()
                .for_each(|crossing| crossing.vertex += before);
            root.crossings[side as usize] = found;
        }
        Ok(root)
    }

    pub fn all_crossings(&self) -> impl Iterator<Item = &Crossing> {
        self.crossings.iter().flatten()
    }

    /// Where a part that meets the tile stands in its list.
    pub fn index_of(&self, part: u32) -> usize {
        self.parts.partition_point(|presence| presence.part < part)
    }

    /// The lower and the upper half. The crossings on the cut are numbered from 0.
    pub fn cut(
        mut self,
        Aim { axis, mut range }: Aim,
        parts: &[Curve],
        meter: &Meter,
    ) -> Outcome<[Self; 2]> {
        // Only finitely many lines fail.
        let cut = loop {
            let level = range.simplest();
            match self.try_cut(axis, &level, parts, meter)? {
                Some(cut) => break cut,
                None => range.hi = level,
            }
        };
        let mut halves = [(); 2].map(|()| Self {
            rect: self.rect.clone(),
            crossings: Default::default(),
            parts: Vec::with_capacity(self.parts.len()),
            junctions: Vec::with_capacity(self.junctions.len().div_ceil(2)),
            depth: self.depth + 1,
            zooms: self.zooms,
        });
        let [low, high] = &mut halves;
        low.rect.0[axis as usize].hi = cut.level.clone();
        high.rect.0[axis as usize].lo = cut.level.clone();

        let [below, above] = sides_facing(axis);
        low.crossings[below] = std::mem::take(&mut self.crossings[below]);
        high.crossings[above] = std::mem::take(&mut self.crossings[above]);
        low.crossings[above] = cut.crossings.clone();
        high.crossings[below] = cut.crossings;
        for (side, count) in sides_facing(axis.other()).into_iter().zip(cut.below) {
            high.crossings[side] = self.crossings[side].split_off(count);
            low.crossings[side] = std::mem::take(&mut self.crossings[side]);
        }

        for (mut upper, [meets_low, meets_high]) in self.parts.into_iter().zip(cut.meets) {
            let turning = upper.turning[axis as usize].take();
            let shares = turning
                .map(|roots| split_at(roots, &cut.level, meter))
                .transpose()?;
            let shares = shares.map_or([None, None], |both| both.map(Some));
            let copies = [
                meets_low.then(|| upper.clone()),
                meets_high.then_some(upper),
            ];
            for ((half, copy), share) in halves.iter_mut().zip(copies).zip(shares) {
                let Some(mut presence) = copy else { continue };
                if let Some(share) = share {
                    presence.set_turning(axis, share);
                }
                half.parts.push(presence);
            }
        }
        // No junction is on the cut, where it would be a multiple or a common root.
        for mut junction in self.junctions {
            let is_below = junction.is_below(axis, &cut.level, parts, meter)?;
            halves[usize::from(!is_below)].junctions.push(junction);
        }
        Ok(halves)
    }

    /// `None` if the halves would not be tiles.
    fn try_cut(
        &mut self,
        axis: Axis,
        level: &Dyadic,
        parts: &[Curve],
        meter: &Meter,
    ) -> Outcome<Option<Cut>> {
        let mut below = [0; 2];
        for (side, count) in sides_facing(axis.other()).into_iter().zip(&mut below) {
            for crossing in &mut self.crossings[side] {
                match crossing.root.compare(level, meter)? {
                    Ordering::Less => *count += 1,
                    Ordering::Equal => return Ok(None),
                    Ordering::Greater => break,
                }
            }
        }
        // Without a loop, a part meets a half only if it crosses that half's sides.
        let mut meets: SmallVec<[[bool; 2]; 16]> = self
            .parts
            .iter()
            .map(|presence| [!presence.has_only_arcs; 2])
            .collect();
        let mut note = |crossings: &[Crossing], half: usize| {
            crossings
                .iter()
                .for_each(|crossing| meets[self.index_of(crossing.part)][half] = true);
        };
        for (half, side) in sides_facing(axis).into_iter().enumerate() {
            note(&self.crossings[side], half);
        }
        for (side, count) in sides_facing(axis.other()).into_iter().zip(below) {
            note(&self.crossings[side][..count], 0);
            note(&self.crossings[side][count..], 1);
        }
        // A graph over the axis stays between its ends. So it reaches the cut only if those are on both sides of it.
        let may_cross = |(presence, meets): (&Presence, &[bool; 2])| {
            (presence.graphs[axis as usize].is_none() || *meets == [true; 2])
                .then_some(presence.part)
        };
        let chosen = self.parts.iter().zip(&meets).filter_map(may_cross);
        let segment = (axis.other(), level, self.rect.span(axis.other()));
        let Some(crossings) = crossings_on(parts, chosen, segment, meter)? else {
            return Ok(None);
        };
        for crossing in &crossings {
            meets[self.index_of(crossing.part)] = [true; 2];
        }
        Ok(Some(Cut {
            level: level.clone(),
            crossings,
            below,
            meets,
        }))
    }
}

/// The numbers of the lower and the upper side across `axis`.
fn sides_facing(axis: Axis) -> [usize; 2] {
    [false, true].map(|is_high| Side::facing(axis, is_high) as usize)
}

/// The rising turning coordinates below `level`, and those above it. One that equals it is dropped: the part has only
/// simple roots on the cut, so that one stands for no point of the tile.
fn split_at(mut roots: Vec<Root>, level: &Dyadic, meter: &Meter) -> Outcome<[Vec<Root>; 2]> {
    let mut count = 0;
    while let Some(root) = roots.get_mut(count) {
        match root.compare(level, meter)? {
            Ordering::Less => count += 1,
            Ordering::Equal => drop(roots.remove(count)),
            Ordering::Greater => break,
        }
    }
    let above = roots.split_off(count);
    Ok([roots, above])
}

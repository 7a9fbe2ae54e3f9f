//! Grows a quadtree by a rule, depth first and in parallel.
//!
//! A job makes a fixed number of splits and then hands its unfinished cells to two new jobs. Where
//! jobs end does not depend on the threads, so the tree and even its numbering do not either.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use rayon::prelude::*;

use super::tree::{Family, Node, NodeKind, State, Tree};
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Evaluator, Patch, Place, Probe, Tally, Workspace};
use crate::mesh::counts::add_at_depth;
use crate::number::Cell;

/// About half the levels for which a fresh patch keeps its digits near close branches.
/// Measured on `classic singular random field` with `pv`.
const RENEWED_LEVELS: u32 = 10;

pub(crate) enum Decision<C> {
    Leaf(State),
    Split(C),
    /// Split before its siblings, and counted, because it may hold a singular point.
    Suspect(C),
}

pub(crate) trait Rule: Sync {
    /// What a split cell passes on to its children.
    type Context: Send;

    /// `origin` is the parent's context and the cell's quadrant, except for the root.
    fn judge(
        &self,
        probe: &mut Probe,
        depth: u32,
        origin: Option<(&Self::Context, usize)>,
    ) -> Outcome<Decision<Self::Context>>;
}

/// Limits on one attempt, below those of the budget.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub boxes: u64,
    pub depth: u32,
}

impl Limit {
    pub const NONE: Self = Self {
        boxes: u64::MAX,
        depth: u32::MAX,
    };

    /// Checks the budget first, and then this limit.
    #[inline]
    fn allow(self, boxes: u64, depth: u32, meter: &Meter) -> Outcome<()> {
        meter.allow_boxes(boxes)?;
        meter.allow_depth(depth)?;
        if boxes > self.boxes {
            Err(Stop::Boxes(self.boxes))
        } else if depth > self.depth {
            Err(Stop::Depth(self.depth))
        } else {
            Ok(())
        }
    }
}

/// What a subdivision did, whether or not it finished.
#[derive(Default)]
pub(crate) struct Census {
    pub boxes_by_depth: Vec<u64>,
    pub kept: u64,
    pub suspects: u64,
    /// The depth of the children of the deepest suspect.
    pub suspect_depth: u32,
    pub tally: Tally,
}

impl Census {
    fn include(&mut self, other: &Self) {
        for (depth, &boxes) in other.boxes_by_depth.iter().enumerate() {
            add_at_depth(&mut self.boxes_by_depth, depth, boxes);
        }
        self.kept += other.kept;
        self.suspects += other.suspects;
        self.suspect_depth = self.suspect_depth.max(other.suspect_depth);
        self.tally += other.tally;
    }

    /// The state of a cell with this decision, and its context if it is split.
    #[inline]
    fn note<C>(&mut self, decision: Decision<C>, depth: u32, patch: &Patch) -> (State, Option<C>) {
        if let Decision::Suspect(_) = decision {
            (self.suspects, self.suspect_depth) =
                (self.suspects + 1, self.suspect_depth.max(depth + 1));
        }
        match decision {
            Decision::Leaf(state) => {
                self.kept += u64::from(state.kind == NodeKind::Kept);
                (
                    State {
                        known: patch.known(),
                        ..state
                    },
                    None,
                )
            }
            Decision::Split(context) | Decision::Suspect(context) => {
                (State::of(NodeKind::Split), Some(context))
            }
        }
    }
}

/// A cell that is yet to be split.
struct PendingCell<C> {
    cell: Cell,
    patch: Patch,
    context: C,
    /// The job that made it, and its node there.
    job: usize,
    node: Node,
    /// Whether a cell a little deeper has run out of digits, as this one's descendants then will.
    is_worn: bool,
}

/// The families that one job made, numbered from 0.
#[derive(Default)]
struct Fragment {
    families: Vec<Family>,
    /// Families whose parent is in another fragment, with that fragment's job.
    roots: Vec<(usize, usize)>,
    /// The first of the two jobs that took over.
    successors: Option<usize>,
}

impl Fragment {
    /// `other_job` is the job that made the family's parent, unless that is this one.
    #[inline]
    fn add(&mut self, family: Family, other_job: Option<usize>) {
        let (index, parent) = (self.families.len(), family.parent);
        self.families.push(family);
        match other_job {
            None => self.families[parent.family()].children[parent.quadrant()] = index as u32,
            Some(job) => self.roots.push((index, job)),
        }
    }
}

struct Shared<'a, R> {
    evaluator: Evaluator<'a>,
    rule: &'a R,
    limit: Limit,
    boxes: AtomicU64,
    jobs: AtomicUsize,
    stop: OnceLock<Stop>,
    done: Mutex<(Vec<(usize, Fragment)>, Census)>,
}

/// The tree, unless it breaks the limit or the budget.
pub(crate) fn subdivide<R: Rule>(
    evaluator: Evaluator,
    rule: &R,
    limit: Limit,
) -> (Outcome<Tree>, Census) {
    let (mut patch, mut space) = (Patch::default(), Workspace::default());
    let mut census = Census {
        boxes_by_depth: vec![1],
        ..Census::default()
    };
    let decision = rule.judge(
        &mut evaluator.probe(Place::Cell(&Cell::ROOT), &mut patch, &mut space),
        0,
        None,
    );
    let (state, context) = match decision {
        Ok(decision) => census.note(decision, 0, &patch),
        Err(stop) => return (Err(stop), census),
    };
    let mut tasks = Vec::from_iter(context.map(|context| PendingCell {
        cell: Cell::ROOT,
        patch,
        context,
        job: 0,
        node: Node::ROOT,
        is_worn: false,
    }));
    let (boxes, jobs) = (AtomicU64::new(1), AtomicUsize::new(1));
    let shared = Shared {
        evaluator,
        rule,
        limit,
        boxes,
        jobs,
        stop: OnceLock::new(),
        done: Mutex::new((Vec::new(), census)),
    };
    let mut first = Fragment::default();
    first.families.reserve(64);
    first.families.push(Family::of_root(state));
    // A small tree ends in the first job, and never wakes another thread.
    if let Some(successors) = shared.work(0, first, &mut tasks, space) {
        rayon::in_place_scope(|scope| shared.hand_over(scope, successors, tasks));
    }
    let (fragments, census) = shared
        .done
        .into_inner()
        .expect("no job panics with the lock held");
    let within = evaluator.meter.allow_boxes(shared.boxes.into_inner());
    let tree = match (shared.stop.into_inner(), within) {
        (Some(stop), _) | (None, Err(stop)) => Err(stop),
        _ if census.boxes_by_depth.iter().sum::<u64>() > limit.boxes => {
            Err(Stop::Boxes(limit.boxes))
        }
        _ => graft(fragments, evaluator.meter),
    };
    (tree, census)
}

impl<R: Rule> Shared<'_, R> {
    fn hand_over<'s>(
        &'s self,
        scope: &rayon::Scope<'s>,
        first_job: usize,
        mut shallow: Vec<PendingCell<R::Context>>,
    ) {
        // Shallow cells have the large subtrees, so most of the cells go to the second job.
        let deep = shallow.split_off(shallow.len() / 4 + 1);
        for (job, mut tasks) in [(first_job, shallow), (first_job + 1, deep)] {
            scope.spawn(move |scope| {
                let work = || self.work(job, Fragment::default(), &mut tasks, Workspace::default());
                if let Some(successors) = self.evaluator.meter.charge(work) {
                    self.hand_over(scope, successors, tasks);
                }
            });
        }
    }

    /// Runs one job. If it leaves `tasks`, returns the number of the first job that is to take over.
    fn work(
        &self,
        job: usize,
        mut fragment: Fragment,
        tasks: &mut Vec<PendingCell<R::Context>>,
        mut space: Workspace,
    ) -> Option<usize> {
        let mut census = Census::default();
        if self.stop.get().is_none()
            && let Err(stop) = self.split_some(job, &mut fragment, tasks, &mut census, &mut space)
        {
            self.stop.get_or_init(|| stop);
        }
        self.boxes
            .fetch_add(census.boxes_by_depth.iter().sum(), Relaxed);
        let successors = (!tasks.is_empty() && self.stop.get().is_none())
            .then(|| self.jobs.fetch_add(2, Relaxed));
        (census.tally, fragment.successors) = (space.tally, successors);
        if job > 0 {
            fragment.families.shrink_to_fit();
        }
        let mut done = self.done.lock().expect("no job panics with the lock held");
        done.0.push((job, fragment));
        done.1.include(&census);
        successors
    }

    fn split_some(
        &self,
        job: usize,
        fragment: &mut Fragment,
        tasks: &mut Vec<PendingCell<R::Context>>,
        census: &mut Census,
        space: &mut Workspace,
    ) -> Outcome<()> {
        let Self {
            evaluator, rule, ..
        } = *self;
        let (mut children, mut spare) = (<[Patch; 4]>::default(), Vec::new());
        let mut boxes = self.boxes.load(Relaxed);
        for _ in 0..evaluator.splits_per_job() {
            let Some(mut task) = tasks.pop() else { break };
            let (index, depth) = (fragment.families.len(), task.cell.depth + 1);
            boxes += 4;
            self.limit.allow(boxes, depth, evaluator.meter)?;
            add_at_depth(&mut census.boxes_by_depth, depth as usize, 4);
            if task.is_worn {
                evaluator.renew(Place::Cell(&task.cell), &mut task.patch, space)?;
            }
            let fallbacks = space.tally.exact_fallbacks;
            evaluator.split(&task.patch, &mut children, space)?;
            spare.push(task.patch);

            let (mut states, mut ordinary) = ([State::default(); 4], tasks.len());
            for (quadrant, patch) in children.iter_mut().enumerate() {
                let place = Place::Child(&task.cell, quadrant);
                let decision = rule.judge(
                    &mut evaluator.probe(place, patch, space),
                    depth,
                    Some((&task.context, quadrant)),
                )?;
                let is_suspect = matches!(decision, Decision::Suspect(_));
                let context;
                (states[quadrant], context) = census.note(decision, depth, patch);
                if let Some(context) = context {
                    let patch = std::mem::replace(patch, spare.pop().unwrap_or_default());
                    let child = PendingCell {
                        cell: task.cell.child(quadrant),
                        patch,
                        context,
                        job,
                        node: Node::new(index, quadrant),
                        is_worn: false,
                    };
                    tasks.push(child);
                    if !is_suspect && ordinary + 1 < tasks.len() {
                        tasks[ordinary..].rotate_right(1);
                    }
                    ordinary += usize::from(!is_suspect);
                }
            }
            // One exact cell some levels up spares the thousands below it.
            if space.tally.exact_fallbacks > fallbacks {
                let cousins = tasks
                    .iter_mut()
                    .rev()
                    .take_while(|other| other.cell.depth + RENEWED_LEVELS > depth);
                cousins.for_each(|cousin| cousin.is_worn = true);
            }
            fragment.add(
                Family::new(task.node, depth, states),
                Some(task.job).filter(|&maker| maker != job),
            );
        }
        Ok(())
    }
}

/// Joins the fragments, each before those that took over from it.
fn graft(mut fragments: Vec<(usize, Fragment)>, meter: &Meter) -> Outcome<Tree> {
    let mut tree = Tree::default();
    if let [(_, only)] = &mut fragments[..] {
        tree.families = std::mem::take(&mut only.families);
    } else {
        fragments.sort_unstable_by_key(|(job, _)| *job);
        let (mut offsets, mut order, mut pending, mut total) =
            (vec![0; fragments.len()], Vec::new(), vec![0], 0);
        while let Some(job) = pending.pop() {
            let fragment = &mut fragments[job].1;
            offsets[job] = total;
            total += fragment.families.len();
            pending.extend(
                fragment
                    .successors
                    .into_iter()
                    .flat_map(|first| [first, first + 1]),
            );
            order.push((job, std::mem::take(&mut fragment.families)));
        }
        meter.allow_bytes(total * size_of::<Family>())?;
        // Zeroed pages are first touched by the copies, in parallel.
        tree.families = bytemuck::zeroed_vec(total);
        let mut rest = &mut tree.families[..];
        let targets: Vec<_> = order
            .iter()
            .map(|(_, source)| {
                rest.split_off_mut(..source.len())
                    .expect("the sizes add up")
            })
            .collect();
        order
            .into_par_iter()
            .zip(targets)
            .for_each(|((job, source), target)| {
                meter.charge(|| {
                    let offset = offsets[job] as u32;
                    for (to, from) in target.iter_mut().zip(source) {
                        *to = Family {
                            parent: Node(from.parent.0 + 4 * offset),
                            children: from.children.map(|c| c + offset),
                            ..from
                        };
                    }
                });
            });
        for (job, fragment) in &fragments {
            for &(root, owner) in &fragment.roots {
                let family = offsets[*job] + root;
                let parent = Node(
                    tree.families[family].parent.0 - 4 * (offsets[*job] - offsets[owner]) as u32,
                );
                tree.families[family].parent = parent;
                tree.families[parent.family()].children[parent.quadrant()] = family as u32;
            }
        }
    }
    tree.link_all(meter)?;
    Ok(tree)
}

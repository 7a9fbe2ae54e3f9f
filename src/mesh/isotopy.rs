//! The isotopy type of a plane graph in a box, as a hash of a canonical form.
//!
//! The form is that of `scripts/oracle/topology.py`, byte for byte, so the two hashes can be compared.
//! The graph together with the box's frame is a map: each arc k is the darts 2k and 2k + 1, in a
//! cyclic order round each node. A connected piece is coded by a traversal of its darts, each
//! labelled with the pieces in the face on its left.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::graph::Graph;
use super::topology::{Partition, Role, Skeleton};
use crate::digest::sha256_hex;
use crate::number::{Dyadic, Point, orientation};

struct Map {
    roles: Vec<Role>,
    /// By dart: its node, the next dart counterclockwise, and a number for the walk round the face
    /// on its left.
    origin: Vec<usize>,
    next: Vec<usize>,
    walk: Vec<usize>,
    /// By node: a number for its connected piece.
    piece: Vec<usize>,
    /// By node: the last of its darts, counterclockwise from straight down.
    last_dart: Vec<Option<usize>>,
    /// The frame's arcs, which follow the graph's, counterclockwise from the south-west corner.
    frame: Vec<[Point; 2]>,
}

impl Map {
    fn new(graph: &Graph, skeleton: &Skeleton) -> Self {
        let mut roles: Vec<Role> = skeleton.nodes.iter().map(|node| node.1).collect();
        let mut places: Vec<Point> = skeleton.nodes.iter().map(|node| graph.point(node.0)).collect();
        for corner in [[0, 0], [1, 0], [1, 1], [0, 1]] {
            roles.push(Role::Corner);
            places.push(corner.map(|c| Dyadic::new(c, 0)));
        }
        let mut ring: Vec<usize> =
            (0..roles.len()).filter(|&n| matches!(roles[n], Role::Crossing | Role::Corner)).collect();
        ring.sort_by_cached_key(|&node| {
            let [x, y] = &places[node];
            if y.sign() == 0 || *x == Dyadic::ONE { x + y } else { &Dyadic::new(4, 0) - &(x + y) }
        });

        // Each dart's node, and the point that it first heads for.
        let mut darts: Vec<(usize, Point)> = Vec::new();
        for arc in &skeleton.arcs {
            darts.extend(
                skeleton.ends(arc).into_iter().zip([arc[1], arc[arc.len() - 2]].map(|v| graph.point(v))),
            );
        }
        let mut frame = Vec::new();
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            darts.extend([(a, places[b].clone()), (b, places[a].clone())]);
            frame.push([a, b].map(|node| places[node].clone()));
        }

        let mut order: Vec<usize> = (0..darts.len()).collect();
        order.sort_by(|&a, &b| {
            darts[a].0.cmp(&darts[b].0).then_with(|| by_angle(&places[darts[a].0], &darts[a].1, &darts[b].1))
        });
        let (mut next, mut last_dart) = (vec![0; darts.len()], vec![None; roles.len()]);
        for fan in order.chunk_by(|&a, &b| darts[a].0 == darts[b].0) {
            fan.iter().zip(fan.iter().cycle().skip(1)).for_each(|(&dart, &after)| next[dart] = after);
            last_dart[darts[fan[0]].0] = fan.last().copied();
        }
        let origin: Vec<usize> = darts.iter().map(|dart| dart.0).collect();
        let (mut walks, mut pieces) = (Partition::new(darts.len()), Partition::new(roles.len()));
        for dart in 0..darts.len() {
            walks.join(dart, next[dart] ^ 1);
            pieces.join(origin[dart], origin[dart ^ 1]);
        }
        let walk = (0..darts.len()).map(|dart| walks.find(dart)).collect();
        let piece = (0..roles.len()).map(|node| pieces.find(node)).collect();
        Self { roles, origin, next, walk, piece, last_dart, frame }
    }

    /// The traversal from `root`, hashed.
    fn code(&self, root: usize, label: &mut impl FnMut(usize) -> String) -> String {
        let (mut queue, mut numbers) = (vec![root], BTreeMap::from([(root, 0)]));
        let mut entries = Vec::new();
        while let Some(&dart) = queue.get(entries.len()) {
            let [next, far] = [self.next[dart], dart ^ 1].map(|other| {
                *numbers.entry(other).or_insert_with(|| {
                    queue.push(other);
                    queue.len() - 1
                })
            });
            let role = ["singular", "crossing", "oval", "corner"][self.roles[self.origin[dart]] as usize];
            entries.push(format!("('{role}', '{}', {next}, {far})", label(self.walk[dart])));
        }
        digest_list(&entries)
    }
}

fn digest_list(entries: &[String]) -> String {
    sha256_hex(format!("[{}]", entries.join(", ")))
}

/// Counterclockwise round `centre`, from straight down.
fn by_angle(centre: &Point, a: &Point, b: &Point) -> Ordering {
    (a < centre).cmp(&(b < centre)).then_with(|| 0.cmp(&orientation(centre, a, b)))
}

/// A piece that does not touch the frame.
struct Island {
    piece: usize,
    /// Its least vertex, comparing x and then y.
    least: Point,
    /// The walk round its outside, unless it is a point.
    outside: Option<usize>,
}

/// Sorted by their least vertices, so that each comes after every piece that encloses it.
fn islands(graph: &Graph, skeleton: &Skeleton, map: &Map) -> Vec<Island> {
    let frame = map.piece[map.roles.len() - 1];
    let mut islands: BTreeMap<usize, Island> = BTreeMap::new();
    let mut offer = |piece: usize, least: Point, outward: Option<usize>| {
        if islands.get(&piece).is_none_or(|known| least < known.least) {
            islands.insert(piece, Island { piece, least, outside: outward.map(|dart| map.walk[dart]) });
        }
    };
    // At the least vertex all edges go right, and the outside is left of the highest.
    for (node, (vertex, _)) in skeleton.nodes.iter().enumerate().filter(|(node, _)| map.piece[*node] != frame)
    {
        offer(map.piece[node], graph.point(*vertex), map.last_dart[node]);
    }
    for (k, arc) in skeleton.arcs.iter().enumerate().filter(|(k, _)| map.piece[map.origin[2 * k]] != frame) {
        if let Some((least, at)) = (1..arc.len() - 1).map(|at| (graph.point(arc[at]), at)).min() {
            let backwards = orientation(&least, &graph.point(arc[at + 1]), &graph.point(arc[at - 1])) > 0;
            offer(map.piece[map.origin[2 * k]], least, Some(2 * k + usize::from(backwards)));
        }
    }
    let mut islands: Vec<Island> = islands.into_values().collect();
    islands.sort_by(|a, b| a.least.cmp(&b.least));
    islands
}

/// For each island, the dart that a ray down from its least vertex meets first, running left to
/// right. Comparing y after x tilts the ray so that it meets no vertex.
fn floors(graph: &Graph, skeleton: &Skeleton, map: &Map, islands: &[Island]) -> Vec<usize> {
    let mut best: Vec<Option<(Point, Point, usize)>> = vec![None; islands.len()];
    let mut offer = |from: &Point, to: &Point, dart: usize| {
        let (left, right, dart) = if from < to { (from, to, dart) } else { (to, from, dart ^ 1) };
        let first = islands.partition_point(|island| island.least <= *left);
        for (island, best) in
            islands[first..].iter().zip(&mut best[first..]).take_while(|(island, _)| island.least < *right)
        {
            if orientation(left, right, &island.least) > 0
                && best.as_ref().is_none_or(|(a, b, _)| is_above([left, right], [a, b]))
            {
                *best = Some((left.clone(), right.clone(), dart));
            }
        }
    };
    for (k, arc) in skeleton.arcs.iter().enumerate().filter(|_| !islands.is_empty()) {
        let mut from = graph.point(arc[0]);
        for to in arc[1..].iter().map(|&vertex| graph.point(vertex)) {
            offer(&from, &to, 2 * k);
            from = to;
        }
    }
    map.frame.iter().enumerate().for_each(|(k, [from, to])| offer(from, to, 2 * (skeleton.arcs.len() + k)));
    best.into_iter().map(|floor| floor.expect("the frame is below everything").2).collect()
}

/// For two edges, left end first, that overlap in x and do not cross.
fn is_above(a: [&Point; 2], b: [&Point; 2]) -> bool {
    match a[0].cmp(b[0]) {
        Ordering::Greater => orientation(b[0], b[1], a[0]) > 0,
        Ordering::Less => orientation(a[0], a[1], b[0]) < 0,
        Ordering::Equal => orientation(b[0], b[1], a[1]) > 0,
    }
}

pub(super) fn isotopy_type(graph: &Graph, skeleton: &Skeleton) -> String {
    let map = Map::new(graph, skeleton);
    let islands = islands(graph, skeleton, &map);
    // The face that holds each island. Above the outside of another island, it is that one's face.
    let mut face_outside: BTreeMap<usize, usize> = BTreeMap::new();
    let mut faces = Vec::with_capacity(islands.len());
    for (island, floor) in islands.iter().zip(floors(graph, skeleton, &map, &islands)) {
        let face = face_outside.get(&map.walk[floor]).copied().unwrap_or(map.walk[floor]);
        face_outside.extend(island.outside.map(|walk| (walk, face)));
        faces.push(face);
    }

    let mut contents: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    let least_code = |roots: &mut dyn Iterator<Item = usize>,
                      outside: usize,
                      contents: &mut BTreeMap<usize, Vec<String>>| {
        let mut labels = BTreeMap::from([(outside, "outer".to_owned())]);
        let mut label = |walk: usize| {
            let digest = || {
                let mut inside = contents.remove(&walk).unwrap_or_default();
                inside.sort();
                digest_list(&inside)
            };
            labels.entry(walk).or_insert_with(digest).clone()
        };
        roots.map(|root| map.code(root, &mut label)).min().expect("a walk has a dart")
    };
    for (island, face) in islands.iter().zip(faces).rev() {
        let code = island.outside.map_or("point".to_owned(), |outside| {
            let mut roots = (0..map.origin.len())
                .filter(|&dart| map.walk[dart] == outside && map.piece[map.origin[dart]] == island.piece);
            least_code(&mut roots, outside, &mut contents)
        });
        contents.entry(face).or_default().push(format!("'{code}'"));
    }
    // From the south-west corner up the western side, with the outside of the box on its left.
    let root = map.origin.len() - 1;
    least_code(&mut std::iter::once(root), map.walk[root], &mut contents)[..16].to_owned()
}

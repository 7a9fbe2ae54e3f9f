//! The isotopy type of a plane graph in a box, as a hash of a canonical form.
//!
//! The form is that of `scripts/oracle/topology.py`, byte for byte, so the two hashes can be compared.
//! A connected piece is coded by a traversal of its darts, each labelled with the pieces in the face on
//! its left.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::LazyLock;

use super::map::Map;
use crate::digest::sha256_hex;

/// For the walk round each face, the codes of the islands in it that are known so far.
type IslandCodes = BTreeMap<usize, Vec<String>>;

pub(super) fn isotopy_type(map: &Map) -> String {
    let mut contents = IslandCodes::new();
    for island in map.islands.iter().rev() {
        let code = island.outside.map_or("point".to_owned(), |outside| {
            let is_root = |&dart: &usize| map.walk[dart] == outside;
            least_code(
                map,
                (0..map.origin.len()).filter(is_root),
                outside,
                &mut contents,
            )
        });
        contents
            .entry(island.face)
            .or_default()
            .push(format!("'{code}'"));
    }
    // From the south-west corner up the western side, with the outside of the box on its left.
    let root = map.origin.len() - 1;
    least_code(map, [root].into_iter(), map.walk[root], &mut contents)[..16].to_owned()
}

/// The least code of a piece over the darts `roots` of the walk round its `outside`.
fn least_code(
    map: &Map,
    roots: impl Iterator<Item = usize>,
    outside: usize,
    contents: &mut IslandCodes,
) -> String {
    let mut labels = BTreeMap::from([(outside, "outer".to_owned())]);
    let mut codes = Vec::new();
    for root in roots {
        let mut text = String::from("[");
        for (dart, [next, far]) in traversal(map, root) {
            let label = labels.entry(map.walk[dart]).or_insert_with_key(|walk| {
                static OF_EMPTY_FACE: LazyLock<String> = LazyLock::new(|| sha256_hex("[]"));
                let Some(mut inside) = contents.remove(walk) else {
                    return OF_EMPTY_FACE.clone();
                };
                inside.sort();
                sha256_hex(format!("[{}]", inside.join(", ")))
            });
            let role =
                ["singular", "crossing", "oval", "corner"][map.roles[map.origin[dart]] as usize];
            let separator = if dart == root { "" } else { ", " };
            let _ = write!(text, "{separator}('{role}', '{label}', {next}, {far})");
        }
        codes.push(sha256_hex(text + "]"));
    }
    codes.into_iter().min().expect("a walk has a dart")
}

/// The darts of a piece breadth first, each with the places of the next dart and of the opposite one.
fn traversal(map: &Map, root: usize) -> Vec<(usize, [usize; 2])> {
    let (mut queue, mut places) = (vec![root], BTreeMap::from([(root, 0)]));
    let mut visited = Vec::new();
    while let Some(&dart) = queue.get(visited.len()) {
        let neighbours = [map.next[dart], dart ^ 1].map(|other| {
            *places.entry(other).or_insert_with(|| {
                queue.push(other);
                queue.len() - 1
            })
        });
        visited.push((dart, neighbours));
    }
    visited
}

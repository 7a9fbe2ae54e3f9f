//! Says in a user's words how a drawing differs from the curve.

use crate::mesh::Topology;
use crate::mesh::judge::{Flaw, Shape, Verdict};
use crate::text::{counted, rounded};

/// Singular points that are named before the rest are only counted.
const NAMED_POINTS: usize = 3;

/// `None` if it agrees.
pub(crate) fn describe(verdict: &Verdict) -> Option<String> {
    Some(match verdict {
        Verdict::Agrees => return None,
        Verdict::Flawed(flaw, place, count) => {
            let what = match flaw {
                Flaw::LooseEnd => "has a loose end",
                Flaw::TouchesBoundary => "touches the boundary without crossing it",
                Flaw::ReachesCorner => "reaches the corner",
            };
            let more = (*count > 1).then(|| {
                format!(
                    ", and has {} of this kind",
                    counted(count - 1, "more fault")
                )
            });
            format!(
                "the mesh {what} at {}{}",
                point(*place),
                more.unwrap_or_default()
            )
        }
        Verdict::Differs { found, expected } => {
            let mut parts = counts(&found.topology, &expected.topology);
            parts.extend(singular_points(found, expected));
            if parts.is_empty() {
                arrangement(&found.topology, &expected.topology)
            } else {
                parts.join("; ")
            }
        }
    })
}

fn point([x, y]: [f64; 2]) -> String {
    format!("({}, {})", rounded(x), rounded(y))
}

fn counts(found: &Topology, expected: &Topology) -> Vec<String> {
    let mut counts = vec![
        ("oval", [found.ovals, expected.ovals]),
        (
            "boundary crossing",
            [found.boundary_crossings, expected.boundary_crossings],
        ),
    ];
    // Ovals are components too, and need not be told twice.
    if found.components - found.ovals != expected.components - expected.ovals {
        counts.push(("component", [found.components, expected.components]));
    }
    let differing = counts
        .into_iter()
        .filter(|(_, [has, should])| has != should);
    differing
        .map(|(noun, [has, should])| {
            format!(
                "{} where there {} {should}",
                counted(has, noun),
                if should == 1 { "is" } else { "are" }
            )
        })
        .collect()
}

/// Each true singular point is matched with a drawn one of its kind, nearest pairs first.
fn singular_points(found: &Shape, expected: &Shape) -> Vec<String> {
    let (mut missing, mut extra) = (expected.singular.clone(), found.singular.clone());
    // A scribble has too many crossings to match, and is told by their number.
    while missing.len() * extra.len() < 100_000 {
        let pairs = (0..missing.len()).flat_map(|a| (0..extra.len()).map(move |b| (a, b)));
        let distance = |(a, b): (usize, usize)| {
            (missing[a].0[0] - extra[b].0[0]).hypot(missing[a].0[1] - extra[b].0[1])
        };
        let alike = pairs.filter(|&(a, b)| missing[a].1 == extra[b].1);
        let Some((a, b)) = alike.min_by(|&p, &q| distance(p).total_cmp(&distance(q))) else {
            break;
        };
        missing.remove(a);
        extra.remove(b);
    }
    let mut parts = Vec::new();
    for (points, verdict) in [(missing, "is missing"), (extra, "is not on the curve")] {
        for &(place, branches) in points.iter().take(NAMED_POINTS) {
            let kind = match branches {
                0 => "isolated point".into(),
                2 => "cusp".into(),
                4 => "node".into(),
                _ => format!("point with {branches} half-branches"),
            };
            parts.push(format!("the {kind} at {} {verdict}", point(place)));
        }
        parts.extend((points.len() > NAMED_POINTS).then(|| {
            format!(
                "likewise {}",
                counted(points.len() - NAMED_POINTS, "more singular point")
            )
        }));
    }
    parts
}

/// For drawings whose counts all agree.
fn arrangement(found: &Topology, expected: &Topology) -> String {
    match (&found.scheme, &expected.scheme) {
        (Some(has), Some(should)) => {
            format!("the ovals nest as {has} where they should as {should}")
        }
        _ => {
            "the counts agree, but the pieces are nested, joined or led to the boundary differently"
                .into()
        }
    }
}

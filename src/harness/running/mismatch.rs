//! Says in a user's words how a drawing differs from the curve.

use crate::mesh::Topology;
use crate::mesh::judge::{Difference, Farthest, Flaw, Spot, Surplus, Verdict};
use crate::number::Rational;
use crate::text::{brief_number, counted, rounded};

/// With the place that it names first. `None` if it agrees.
pub(super) fn describe(verdict: &Verdict) -> Option<(String, &Spot)> {
    match verdict {
        Verdict::Agrees => None,
        Verdict::Flawed(flaw, spot, count) => {
            let what = match flaw {
                Flaw::LooseEnd => "has a loose end",
                Flaw::TouchesBoundary => "touches the boundary without crossing it",
                Flaw::ReachesCorner => "reaches the corner",
                Flaw::Scribble => "crosses itself more than half a million times, once",
            };
            let more = (*count > 1).then(|| {
                format!(
                    ", and has {} of this kind",
                    counted(count - 1, "more fault")
                )
            });
            Some((
                format!("the mesh {what} at {spot}{}", more.unwrap_or_default()),
                spot,
            ))
        }
        Verdict::Differs(difference) => {
            let Difference {
                found,
                expected,
                missing,
                extra,
                spot,
            } = &**difference;
            let mut parts = counts(found, expected);
            parts.extend(singular_points(missing, ["the", " is missing"]));
            parts.extend(singular_points(extra, ["the mesh has an extra", ""]));
            if parts.is_empty() {
                parts.push(arrangement(found, expected));
            }
            parts.extend((missing.count + extra.count == 0).then(|| format!("look at {spot}")));
            Some((parts.join("; "), spot))
        }
    }
}

/// For a drawing that is farther from its curve than `epsilon`.
pub(super) fn too_far(
    Farthest {
        distance,
        spot,
        is_drawn,
    }: &Farthest,
    epsilon: &Rational,
) -> String {
    let [from, to] = if *is_drawn {
        ["mesh", "curve"]
    } else {
        ["curve", "mesh"]
    };
    let (distance, epsilon) = (rounded(distance.value), brief_number(&epsilon.to_string()));
    format!(
        "at {spot} the {from} is about {distance} from the {to}, which is more than ε = {epsilon}"
    )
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

/// Half-branches alone do not tell a node from a tacnode, or a cusp from a corner. So they are all that is said.
fn singular_points(points: &Surplus, [before, after]: [&str; 2]) -> Vec<String> {
    let sentence = |(spot, branches): &(Spot, usize)| match branches {
        0 => format!("{before} isolated point at {spot}{after}"),
        _ => format!(
            "{before} singular point with {} at {spot}{after}",
            counted(*branches, "half-branch")
        ),
    };
    let more = points.count - points.named.len();
    let rest = (more > 0).then(|| format!("likewise {}", counted(more, "more singular point")));
    points.named.iter().map(sentence).chain(rest).collect()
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

//! Checks in exact arithmetic that a graph is a valid drawing in the unit square.

use super::{Drawing, Graph};
use crate::number::{Dyadic, Point, Rect, Side, orientation};

/// The first fault found, if any.
pub(crate) fn fault(graph: &Graph) -> Option<String> {
    let points: Vec<Point> = (0..graph.vertex_count())
        .map(|vertex| graph.point(vertex))
        .collect();
    vertex_fault(graph, &points).or_else(|| contact_fault(graph, &points))
}

fn vertex_fault(graph: &Graph, points: &[Point]) -> Option<String> {
    let mut wanted: Vec<usize> = points
        .iter()
        .map(|p| {
            if Rect::UNIT.surrounds(&Rect::at(p)) {
                2
            } else {
                1
            }
        })
        .collect();
    if let Some(vertex) = points
        .iter()
        .position(|p| !Rect::UNIT.contains(&Rect::at(p)))
    {
        return Some(format!("vertex {vertex} is outside the box"));
    }
    for &(vertex, branches) in &graph.singular {
        if std::mem::replace(&mut wanted[vertex as usize], branches) == 1 {
            return Some(format!("singular vertex {vertex} is on the boundary"));
        }
    }
    let mut degrees = vec![0; points.len()];
    for (index, edge) in graph.edges.iter().enumerate() {
        let lies_on = |side: Side| {
            let level = Dyadic::new(u8::from(side.is_high()), 0);
            edge.iter()
                .all(|&end| points[end as usize][side.along().other() as usize] == level)
        };
        if edge[0] == edge[1] || Side::ALL.into_iter().any(lies_on) {
            return Some(format!("edge {index} is a loop or runs along the boundary"));
        }
        edge.iter().for_each(|&end| degrees[end as usize] += 1);
    }
    let vertex = (0..points.len()).find(|&vertex| degrees[vertex] != wanted[vertex])?;
    Some(format!(
        "vertex {vertex} has degree {}, not {}",
        degrees[vertex], wanted[vertex]
    ))
}

/// Shamos and Hoey's sweep: if edges touch improperly, two that are next to each other on the sweep
/// line do so before the sweep passes the place.
fn contact_fault(graph: &Graph, points: &[Point]) -> Option<String> {
    let at = |vertex: u32| &points[vertex as usize];
    let mut order: Vec<u32> = (0..graph.vertex_count()).collect();
    order.sort_by_key(|&vertex| at(vertex));
    if let Some(pair) = order.windows(2).find(|pair| at(pair[0]) == at(pair[1])) {
        return Some(format!("vertices {} and {} coincide", pair[0], pair[1]));
    }
    let mut edges: Vec<[u32; 2]> = graph
        .edges
        .iter()
        .map(|&[a, b]| if at(a) < at(b) { [a, b] } else { [b, a] })
        .collect();
    edges.sort_unstable();
    let side = |[left, right]: [u32; 2], vertex: u32| orientation(at(left), at(right), at(vertex));
    let separates = |a: [u32; 2], b: [u32; 2]| side(a, b[0]) * side(a, b[1]) < 0;

    // The edges on the sweep line, from the bottom up.
    let mut active: Vec<[u32; 2]> = Vec::new();
    for vertex in order {
        let low = active.partition_point(|&edge| side(edge, vertex) > 0);
        let through = active[low..]
            .iter()
            .take_while(|&&edge| side(edge, vertex) == 0)
            .count();
        if let Some(edge) = active[low..low + through]
            .iter()
            .find(|edge| edge[1] != vertex)
        {
            return Some(format!("vertex {vertex} lies inside the edge {edge:?}"));
        }
        let first = edges.partition_point(|edge| edge[0] < vertex);
        let mut starting: Vec<[u32; 2]> = edges[first..]
            .iter()
            .copied()
            .take_while(|edge| edge[0] == vertex)
            .collect();
        starting.sort_by(|&a, &b| side(b, a[1]).cmp(&0));
        if let Some(pair) = starting
            .windows(2)
            .find(|pair| side(pair[0], pair[1][1]) == 0)
        {
            return Some(format!("the edges {:?} and {:?} overlap", pair[0], pair[1]));
        }
        let high = low + starting.len();
        active.splice(low..low + through, starting);
        for seam in [low, high]
            .into_iter()
            .filter(|&seam| 0 < seam && seam < active.len())
        {
            let (a, b) = (active[seam - 1], active[seam]);
            if separates(a, b) && separates(b, a) {
                return Some(format!("the edges {a:?} and {b:?} cross"));
            }
        }
    }
    None
}

//! Makes polylines smooth and short. It moves no point by as much as a pixel.

/// A moving average that keeps the ends. It moves a point by about a cell, which is below a pixel.
pub(super) fn evened(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let average = |at: usize| {
        let reach = at.min(points.len() - 1 - at).min(3);
        [0, 1].map(|k| {
            points[at - reach..=at + reach]
                .iter()
                .map(|point| point[k])
                .sum::<f64>()
                / (2 * reach + 1) as f64
        })
    };
    (0..points.len()).map(average).collect()
}

/// Drops points that are within `tolerance` of the chord between those kept (Douglas and Peucker).
pub(super) fn thinned(points: &[[f64; 2]], tolerance: f64) -> Vec<[f64; 2]> {
    let (mut kept, mut pending) = (vec![points[0]], vec![(0, points.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        let ([ax, ay], [bx, by]) = (points[first], points[last]);
        let (dx, dy) = (bx - ax, by - ay);
        let distance = |at: usize| {
            let (x, y) = (points[at][0] - ax, points[at][1] - ay);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy + 1e-300)).clamp(0.0, 1.0);
            (x - along * dx).hypot(y - along * dy)
        };
        match (first + 1..last)
            .map(|at| (distance(at), at))
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((farthest, at)) if farthest > tolerance => {
                pending.extend([(at, last), (first, at)])
            }
            _ => kept.push(points[last]),
        }
    }
    kept
}

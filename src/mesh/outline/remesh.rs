//! Meshes the parts of a mesh again, more finely or in another box.

use crate::algebra::{Pair, Poly};
use crate::budget::{Budget, Meter, Outcome, Stop};
use crate::enclosure::{Curve, Workspace};
use crate::input::{Formula, Polynomial};
use crate::mesh::algorithms::{Fineness, mesh_finely};
use crate::mesh::sets::Set;
use crate::mesh::{
    Algorithm, Boundary, BoundaryOutcome, Counts, Domain, Mesh, Run, Settings, mesh_formula,
};
use crate::number::{Rational, Rectangle};
use crate::singular::{Junctions, transversal_box};

/// The vertices of rectangles lie on the curve, and those of squares only near it. So rectangles can be so many halvings coarser.
const SPARED_HALVINGS: usize = 2;
/// But they are no coarser than this, at which a straight edge is a fraction of a point on paper.
const LEAST_DEPTH: usize = 8;

/// All meshes for one picture share one budget.
pub(super) struct Remesher<'a> {
    /// In the chart that is shown.
    pub shown: &'a Mesh,
    set: Option<&'a Set>,
    parts: &'a [Poly],
    /// If squares have meshed the one part, they are likely to be the cheaper way again. This is their rule at the boundary.
    squares: Option<Boundary>,
    pub budget: Budget,
    pub meter: Meter,
}

/// The parts in one box, with their singular points.
pub(super) struct Placed {
    pub curves: Vec<Curve>,
    junctions: Junctions,
}

impl<'a> Remesher<'a> {
    pub fn new(found: &'a Mesh) -> Self {
        let settings = found.settings();
        let budget = Budget {
            timeout: settings.budget.timeout,
            max_memory: settings.budget.max_memory,
            ..Budget::default()
        };
        let shown = found.chart();
        let is_own_chart = found.chart.is_none();
        // Another chart has the same parts in the same order, unless their product was meshed.
        let set = found
            .set
            .as_deref()
            .filter(|set| is_own_chart || set.parts().parts.len() == shown.parts.len());
        let parts = set
            .filter(|_| is_own_chart)
            .map_or(&shown.parts, |set| &set.parts().parts);
        let has_quadtree = parts.len() == 1 && shown.algorithm().profile().test.is_some();
        let boundary = match settings.effective_boundary() {
            Boundary::Exact => Boundary::Exact,
            _ => Boundary::None,
        };
        Self {
            shown,
            set,
            parts,
            squares: has_quadtree.then_some(boundary),
            budget,
            meter: Meter::new(budget),
        }
    }

    /// In a box that may grow a little.
    pub fn place(&self, rectangle: &Rectangle) -> Outcome<Placed> {
        let (meter, parts) = (&self.meter, self.parts.to_vec());
        let curves = if *rectangle == self.shown.rectangle() {
            self.shown.curves(parts)
        } else {
            Curve::all(parts, rectangle, true)
        };
        let (curves, _) = transversal_box(curves, &mut Workspace::default(), meter)?;
        let pairs = Pair::all(self.parts, meter)?;
        let junctions = Run::new(&Settings::default(), meter).junctions(&curves, &pairs)?;
        Ok(Placed { curves, junctions })
    }

    pub fn with_rectangles(&self, placed: &Placed, fineness: Fineness) -> Outcome<Mesh> {
        let settings = Settings::default();
        let mut run = Run::new(&settings, &self.meter);
        let frame = placed.curves[0].frame.clone();
        let mut fine = Mesh {
            graph: mesh_finely(&mut run, &placed.curves, placed.junctions.clone(), fineness)?,
            formula: None,
            settings: std::panic::AssertUnwindSafe(settings.clone()),
            set: None,
            parts: self.parts.to_vec(),
            domain: Domain::Box(frame.rectangle()),
            frame,
            chart: None,
            boundary: BoundaryOutcome::Exact,
            certified: true,
            whole: true,
            counts: Counts::default(),
        };
        if let Some(set) = self.set {
            let mut common = set.parts().clone();
            common.parts = self.parts.to_vec();
            fine.find_set(set.formula(), common, &self.meter)?;
        }
        Ok(fine)
    }

    /// With cells of about 2^-`depth` of the box.
    pub fn evenly(&self, rectangle: &Rectangle, depth: usize) -> Outcome<Mesh> {
        if let Some(fine) = self
            .squares
            .and_then(|boundary| self.with_squares(rectangle, depth, boundary))
        {
            return Ok(fine);
        } else if self.squares == Some(Boundary::None) {
            return Err(Stop::Refused("rectangles would need another box"));
        }
        let halvings = (depth - SPARED_HALVINGS).max(LEAST_DEPTH) as u32;
        self.with_rectangles(&self.place(rectangle)?, Fineness::Halvings([halvings; 2]))
    }

    fn with_squares(
        &self,
        rectangle: &Rectangle,
        depth: usize,
        boundary: Boundary,
    ) -> Option<Mesh> {
        let timeout = self
            .budget
            .timeout
            .map(|limit| limit.saturating_sub(self.meter.elapsed()));
        let settings = Settings {
            algorithm: Algorithm::Pv,
            boundary,
            // A cell is a quarter of ε wide.
            epsilon: Some(rectangle.longer_side() / Rational::from(1u32 << (depth - 2))),
            budget: Budget {
                timeout,
                ..self.budget
            },
            ..Settings::default()
        };
        let formula = self.shown.formula.clone().filter(|_| self.set.is_some());
        let formula =
            formula.unwrap_or_else(|| Formula::from(Polynomial::of(self.parts[0].clone())));
        mesh_formula(&formula, &Domain::Box(rectangle.clone()), &settings).ok()
    }
}

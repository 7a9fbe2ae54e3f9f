//! One row of `results.csv`, and the table of its columns.
//!
//! A new column is one entry at the end of the table. CSV, `compare`, `table`, the page and the list in
//! `docs/results.md` all follow from it.

use std::time::Duration;

use super::Row;
use super::cells::{CellValue, Kind, Ratio, SingularMethod, Status, UpperBound};
use crate::mesh::{Algorithm, Boundary, Topology};
use crate::number::Rational;

/// What a column describes, and so what it means in a row that did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The curve, whatever was run on it.
    Curve,
    /// The attempt, however it ended.
    Attempt,
    /// Its work. Where that was cut short, the cell is a lower bound.
    Work,
    /// The finished mesh.
    Mesh,
}

/// What `compare` makes of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Watch {
    Never,
    /// Any change is a regression.
    Topology,
    /// Growth is a regression.
    Growth,
    /// A change is worth a remark.
    Remark,
}

pub(crate) struct About {
    pub name: &'static str,
    pub kind: Kind,
    pub scope: Scope,
    pub watch: Watch,
    /// Empty for a pure number, and for text.
    pub unit: &'static str,
    /// In Markdown.
    pub meaning: &'static str,
}

macro_rules! columns {
    ($($column:ident $field:ident: $type:ty, $scope:ident, $watch:ident, $unit:literal, $meaning:literal;)*) => {
        /// `None` is an empty cell, which means that the column does not apply.
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Record {
            $(#[doc = $meaning] pub $field: Option<$type>,)*
            /// The cells that the corpus carries through. They come after all others.
            pub carried: Vec<String>,
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Column {
            $($column,)*
        }

        impl Column {
            /// In the order of the file.
            pub const ALL: &[Self] = &[$(Self::$column,)*];

            pub fn about(self) -> &'static About {
                const TABLE: &[About] = &[$(About {
                    name: stringify!($field),
                    kind: <$type>::KIND,
                    scope: Scope::$scope,
                    watch: Watch::$watch,
                    unit: $unit,
                    meaning: $meaning,
                },)*];
                &TABLE[self as usize]
            }
        }

        /// A method for each column. `None` is a cell that is empty, absent or not of the column's type. Times are
        /// in seconds.
        #[allow(dead_code, reason = "every column can be read, though not every one is")]
        impl<'a> Row<'a> {
            $(
                #[doc = $meaning]
                pub(crate) fn $field(&self) -> Option<<$type as CellValue>::Read<'a>> {
                    Some(self.cell(Column::$column)).filter(|text| !text.is_empty()).and_then(<$type>::read)
                }
            )*
        }

        impl Record {
            pub fn cell(&self, column: Column) -> String {
                match column {
                    $(Column::$column => self.$field.as_ref().map(CellValue::text),)*
                }
                .unwrap_or_default()
            }
        }
    };
}

// Released columns keep their names, their meanings and their order.
columns! {
    Name name: String, Curve, Never, "",
        "The curve's name.";
    Algorithm algorithm: String, Attempt, Never, "",
        "The algorithm that was run, or the name of an outside mesher.";
    Enclosure enclosure: String, Attempt, Never, "",
        "Its enclosure.";
    Boundary boundary: Boundary, Attempt, Never, "",
        "Its rule at the boundary.";
    Status status: Status, Attempt, Never, "",
        "How the row ended.";
    Message message: String, Attempt, Never, "",
        "Why, unless all went well.";
    Certified certified: bool, Attempt, Never, "",
        "Whether the mesh is proved isotopic to the curve.";
    Verified verified: bool, Mesh, Never, "",
        "With `--verify`: whether a second algorithm confirmed it. For an outside mesher: whether the certified mesh did.";
    Xmin xmin: Rational, Attempt, Remark, "",
        "The left side of the box that was meshed.";
    Xmax xmax: Rational, Attempt, Remark, "",
        "Its right side.";
    Ymin ymin: Rational, Attempt, Remark, "",
        "Its lower side.";
    Ymax ymax: Rational, Attempt, Remark, "",
        "Its upper side.";
    Grown grown: bool, Mesh, Never, "",
        "Whether that box is larger than the one asked for.";
    Degree degree: usize, Curve, Never, "",
        "d: the degree of the square-free part, but at least 2.";
    Bits bits: usize, Curve, Never, "bits",
        "L: the length of its largest coefficient.";
    Boxes boxes: u64, Work, Growth, "",
        "Boxes in the tree when subdivision ends, root included. For `hybrid` they are rectangles.";
    Depth depth: u32, Work, Growth, "",
        "The depth of that tree. The root has depth 0.";
    Kept kept: u64, Work, Growth, "",
        "Its leaves that go on to balancing.";
    BalanceBoxes balance_boxes: u64, Work, Growth, "",
        "Boxes that balancing adds: four for each split.";
    AmbiguityBoxes ambiguity_boxes: u64, Work, Growth, "",
        "Boxes added after that for the ambiguous cells of `cxy`, or for concave corners.";
    Leaves leaves: u64, Mesh, Growth, "",
        "Leaves of the final tree, discarded ones included.";
    LocateBoxes locate_boxes: u64, Work, Growth, "",
        "Boxes in the search for singular points.";
    LocateDepth locate_depth: u32, Work, Growth, "",
        "The depth of that search.";
    ConeDepth cone_depth: u32, Mesh, Growth, "",
        "The deepest cell of a block round a singular point.";
    SingularMethod singular_method: SingularMethod, Mesh, Remark, "",
        "`numeric` if no resultant was computed, else `algebraic`.";
    Vertices vertices: usize, Mesh, Growth, "",
        "Vertices of the mesh.";
    Edges edges: usize, Mesh, Growth, "",
        "Edges of the mesh.";
    Components components: usize, Mesh, Topology, "",
        "Connected components, isolated points included.";
    Ovals ovals: usize, Mesh, Topology, "",
        "Closed components without a singular point.";
    BoundaryCrossings boundary_crossings: usize, Mesh, Topology, "",
        "Vertices on the boundary. For a whole curve, its ends at infinity.";
    Branches branches: Vec<usize>, Mesh, Topology, "",
        "The numbers of half-branches at the singular points, sorted.";
    Isotopy isotopy: String, Mesh, Topology, "",
        "A hash of the nesting, the cyclic orders at singular points and the pairing of boundary crossings.";
    Seconds seconds: Duration, Work, Never, "s",
        "From the parsed polynomial to the finished graph, without topology columns, bounds, verification or output.";
    EvBits ev_bits: u64, Curve, Never, "bits",
        "The bound on EV(f) as the paper prints it. It is false from degree 7.";
    EvAuxBits ev_aux_bits: u64, Curve, Never, "bits",
        "The same formula for F.";
    Delta3Bits delta3_bits: u64, Curve, Never, "bits",
        "The bound on δ3 as the paper prints it. It is false at high degree.";
    Delta4Bits delta4_bits: u64, Curve, Never, "bits",
        "The paper's bound on δ4, which holds.";
    EvDepth ev_depth: u64, Curve, Never, "",
        "The depth that `ev_aux_bits` asks for.";
    DeltaDepth delta_depth: u64, Curve, Never, "",
        "The depth that the bounds on δ3 and δ4 ask for.";
    BoundDepth bound_depth: u64, Curve, Never, "",
        "The depth that the printed bounds ask for.";
    Gap gap: Ratio, Mesh, Never, "",
        "`bound_depth` over `depth`.";
    EvTrueBits ev_true_bits: f64, Curve, Never, "bits",
        "With `--true-values`: the true EV(f).";
    EvAuxTrueBits ev_aux_true_bits: f64, Curve, Never, "bits",
        "The true EV(F).";
    Delta3TrueBits delta3_true_bits: f64, Curve, Never, "bits",
        "The true δ3.";
    Delta4TrueBits delta4_true_bits: f64, Curve, Never, "bits",
        "The true δ4.";
    TrueValuesNote true_values_note: String, Curve, Never, "",
        "Which true values do not exist, or were not proved.";
    AdaptiveDepth adaptive_depth: u64, Mesh, Never, "",
        "A proved bound on `depth` from global norms.";
    AdaptiveBoxes adaptive_boxes: UpperBound, Mesh, Never, "",
        "A proved bound on `boxes` from global norms.";
    Step0Boxes step0_boxes: u64, Attempt, Never, "",
        "Boxes in Step 0 of `paper`, as far as it got.";
    Step0Depth step0_depth: u32, Attempt, Never, "",
        "The depth of Step 0.";
    Step1Boxes step1_boxes: u64, Attempt, Never, "",
        "Boxes in Step 1.";
    Step1Depth step1_depth: u32, Attempt, Never, "",
        "The depth of Step 1.";
    Step2Boxes step2_boxes: u64, Attempt, Never, "",
        "Boxes in Step 2.";
    Step2Depth step2_depth: u32, Attempt, Never, "",
        "The depth of Step 2.";
    ExclusionTests exclusion_tests: u64, Work, Never, "",
        "Evaluations of C0.";
    GradientTests gradient_tests: u64, Work, Never, "",
        "Evaluations of C1 or Cxy.";
    ExactFallbacks exact_fallbacks: u64, Work, Never, "",
        "Cells that had to be recomputed in exact arithmetic.";
    BoxesByDepth boxes_by_depth: Vec<u64>, Work, Never, "",
        "`boxes` at each depth.";
    SetupSeconds setup_seconds: Duration, Mesh, Never, "s",
        "The part of `seconds` for the square-free part and the box.";
    LocateSeconds locate_seconds: Duration, Mesh, Never, "s",
        "The part for singular points. On a small smooth curve their search is part of subdivision.";
    SubdivideSeconds subdivide_seconds: Duration, Mesh, Never, "s",
        "The part for subdivision.";
    BalanceSeconds balance_seconds: Duration, Mesh, Never, "s",
        "The part for balancing.";
    GraphSeconds graph_seconds: Duration, Mesh, Never, "s",
        "The part for building the graph.";
    SecondsMin seconds_min: Duration, Mesh, Never, "s",
        "With `--repeat`: the least sample. The other times are then medians.";
    SecondsMax seconds_max: Duration, Mesh, Never, "s",
        "The greatest sample.";
    SecondsMad seconds_mad: Duration, Mesh, Never, "s",
        "The median absolute deviation of the samples.";
    SecondsSamples seconds_samples: Vec<Duration>, Mesh, Never, "s",
        "The samples.";
    PeakBytes peak_bytes: u64, Work, Never, "bytes",
        "The most heap held at once for this curve; approximate when several threads work on it.";
    Epsilon epsilon: Rational, Mesh, Never, "",
        "The value of `--epsilon`.";
    AssumeBits assume_bits: u32, Mesh, Never, "bits",
        "The value of `--assume-bits`.";
    Row row: usize, Attempt, Never, "",
        "The row's place in the whole run, from 1.";
    Mesh mesh: String, Mesh, Never, "",
        "The path of its mesh in the folder.";
    CurveHash curve_hash: String, Curve, Never, "",
        "A hash of the polynomial and the box asked for.";
    Polynomial polynomial: String, Curve, Never, "",
        "The polynomial expanded, with coprime coefficients; or the formula, with its polynomials expanded.";
    FinishedBy finished_by: Algorithm, Attempt, Remark, "",
        "Under `auto`, the algorithm that made the mesh. The counts of boxes are its own.";
    EvProvedBits ev_proved_bits: u64, Curve, Never, "bits",
        "A bound on EV(f) that holds.";
    EvAuxProvedBits ev_aux_proved_bits: u64, Curve, Never, "bits",
        "A bound on EV(F) that holds.";
    Delta3ProvedBits delta3_proved_bits: u64, Curve, Never, "bits",
        "A bound on δ3 that holds.";
    ProvedDepth proved_depth: u64, Curve, Never, "",
        "The depth that the proved bounds ask for.";
    ProvedGap proved_gap: Ratio, Mesh, Never, "",
        "`proved_depth` over `depth`.";
    BoundsBroken bounds_broken: String, Curve, Never, "",
        "With `--true-values`: the printed bounds that this curve breaks, such as `ev`.";
    LocalDepth local_depth: u32, Mesh, Never, "",
        "With `--local-bounds`: a proved upper bound on `depth`, from the curve's local size.";
    LocalBoxes local_boxes: u64, Mesh, Never, "",
        "The same for `boxes`.";
    ConditionMean condition_mean: f64, Curve, Never, "",
        "With `--local-bounds`: an estimate of the mean of κ² over the box. Empty where it is infinite.";
    ConditionError condition_error: f64, Curve, Never, "",
        "The standard error of that estimate.";
    Domain domain: String, Attempt, Never, "",
        "`box`, or `plane` or `projective` if the box was chosen to hold the whole curve.";
    Regions regions: usize, Mesh, Topology, "",
        "Connected components of the box less the curve.";
    Scheme scheme: String, Mesh, Topology, "",
        "The nesting of a smooth curve that misses the boundary, or of a smooth projective one, such as `<9 + 1<1>>`.";
    ProjectiveComponents projective_components: usize, Mesh, Topology, "",
        "With `--box projective`: components of the projective curve.";
    ProjectiveRegions projective_regions: usize, Mesh, Topology, "",
        "Components of the projective plane less the curve.";
    ProcessSeconds process_seconds: Duration, Mesh, Never, "s",
        "For an outside mesher: from its start to its end. That is also its `seconds`, unless it reports those.";
    YardstickSamples yardstick_samples: Vec<Duration>, Mesh, Never, "s",
        "With `--repeat`: the time of a fixed piece of work beside each sample, which shows how fast the machine was.";
    Variables variables: String, Curve, Never, "",
        "What stood for x and y in the input, such as `u,v`. A third was set to 1.";
    Parts parts: usize, Attempt, Remark, "",
        "The factors that were meshed apart. `auto` takes every curve apart, and `hybrid` a formula.";
    Intersections intersections: usize, Mesh, Topology, "",
        "For several equations: the points of the set that are an isolated common point of two of them.";
    SetComponents set_components: usize, Mesh, Topology, "",
        "Connected components of the set in the closed box.";
    LeastDepth least_depth: u32, Mesh, Never, "",
        "With `--local-bounds`: a proved lower bound on `depth`, for every enclosure.";
    LeastBoxes least_boxes: u64, Mesh, Never, "",
        "The same for `boxes`.";
    Excess excess: Ratio, Mesh, Never, "",
        "`boxes` over `least_boxes`.";
    Distance distance: f64, Attempt, Never, "",
        "With `--distance` or `--epsilon`: the Hausdorff distance of an outside mesher's reply from the curve in the box.";
    DistanceError distance_error: f64, Attempt, Never, "",
        "A proved bound on the error of that.";
    MismatchBox mismatch_box: String, Attempt, Never, "",
        "For a mismatch: a small box round the first place that `message` names, as `--box` takes it.";
}

impl Column {
    pub fn name(self) -> &'static str {
        self.about().name
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|column| column.name() == name)
    }

    pub fn watched_for(watch: Watch) -> impl Iterator<Item = Self> {
        Self::ALL
            .iter()
            .copied()
            .filter(move |column| column.about().watch == watch)
    }
}

impl Record {
    pub fn cells(&self) -> impl Iterator<Item = String> {
        Column::ALL
            .iter()
            .map(|&column| self.cell(column))
            .chain(self.carried.iter().cloned())
    }

    pub fn is(&self, status: Status) -> bool {
        self.status == Some(status)
    }

    /// Adds to the message.
    pub fn remark(&mut self, message: &str) {
        let earlier = self.message.take().map(|earlier| earlier + "; ");
        self.message = Some(earlier.unwrap_or_default() + message);
    }

    /// Sets the status, and adds to the message.
    pub fn fail(&mut self, status: Status, message: &str) {
        self.remark(message);
        (self.status, self.certified) = (Some(status), Some(false));
    }

    pub fn rectangle(&self) -> Option<crate::Rectangle> {
        let [xmin, xmax, ymin, ymax] =
            [&self.xmin, &self.xmax, &self.ymin, &self.ymax].map(Clone::clone);
        crate::Rectangle::new(xmin?, xmax?, ymin?, ymax?).ok()
    }

    pub fn set_box(&mut self, rectangle: &crate::Rectangle) {
        [self.xmin, self.xmax, self.ymin, self.ymax] = rectangle.bounds().clone().map(Some);
    }

    pub fn set_topology(&mut self, topology: &Topology) {
        self.components = Some(topology.components);
        self.ovals = Some(topology.ovals);
        self.boundary_crossings = Some(topology.boundary_crossings);
        self.branches = Some(topology.branches.clone());
        self.isotopy.clone_from(&topology.isotopy);
        self.regions = topology.regions;
        self.scheme.clone_from(&topology.scheme);
        self.projective_components = topology.projective_components;
        self.projective_regions = topology.projective_regions;
        self.intersections = topology.intersections;
        self.set_components = Some(topology.set_components);
    }
}

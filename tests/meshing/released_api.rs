//! A program that uses the whole of the released API. It is only ever added to.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use curvebench::harness::{self, Corpus, Options, Progress, ReadOptions, Results, Row};
use curvebench::{
    Algorithm, Boundary, Budget, CountingAllocator, Counts, Enclosure, Failure, FailureKind,
    Integer, Mesh, ParseError, Polynomial, RangeFunction, Rational, Rectangle, RectangleError,
    Region, RegionError, Settings, Topology, mesh,
};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The exact range of a linear polynomial.
struct Corners;

impl RangeFunction for Corners {
    fn name(&self) -> &str {
        "corners"
    }

    fn range(
        &self,
        terms: &[(usize, usize, Integer)],
        x: &[Rational; 2],
        y: &[Rational; 2],
    ) -> [Rational; 2] {
        let mut values = [0, 1, 2, 3].map(|corner| {
            let term = |(i, j, c): &(usize, usize, Integer)| {
                x[corner % 2].pow(*i as isize) * y[corner / 2].pow(*j as isize) * c
            };
            terms
                .iter()
                .map(term)
                .fold(Rational::ZERO, |sum, value| sum + value)
        });
        values.sort();
        [values[0].clone(), values[3].clone()]
    }

    fn is_proved(&self) -> bool {
        true
    }
}

fn is_shareable<T: Send + Sync + std::fmt::Debug>(_: &T) {}

#[test]
fn polynomials_and_boxes() -> Result<(), Box<dyn Error>> {
    let f: Polynomial = "y = x^2".parse()?;
    let terms: Vec<(usize, usize, &Integer)> = f.terms().collect();
    assert_eq!(
        (f.degree(), terms.len(), f.to_string()),
        (2, 2, "x^2-y".into())
    );
    let error: ParseError = "x+".parse::<Polynomial>().unwrap_err();
    assert!(error.offset() == 2 && error.to_string().starts_with(error.message()));

    let [lo, hi] = [-2, 2].map(Rational::from);
    let rectangle = Rectangle::new(lo.clone(), hi.clone(), lo, hi)?;
    assert_eq!(rectangle.bounds(), Rectangle::default().bounds());
    assert_eq!(rectangle.to_string().parse::<Rectangle>()?, rectangle);
    let _: RectangleError = "1,0,0,1".parse::<Rectangle>().unwrap_err();

    let mut region = Region::empty();
    region.add(1, 0, 0)?;
    let _: RegionError = region.remove(1, 2, 0).unwrap_err();
    Ok(())
}

#[test]
fn meshing() -> Result<(), Box<dyn Error>> {
    let algorithms = [
        Algorithm::default(),
        Algorithm::Pv,
        Algorithm::Cxy,
        Algorithm::Paper,
        Algorithm::Hybrid,
    ];
    assert_eq!(
        algorithms.map(|algorithm| algorithm.name()),
        ["pv", "pv", "cxy", "paper", "hybrid"]
    );
    let boundaries = [
        Boundary::default(),
        Boundary::Exact,
        Boundary::Collar,
        Boundary::None,
    ];
    assert_eq!(
        boundaries.map(|boundary| boundary.name()),
        ["exact", "exact", "collar", "none"]
    );
    let enclosures = [
        Enclosure::default(),
        Enclosure::Bernstein,
        Enclosure::Taylor,
        Enclosure::Natural,
    ];
    assert_eq!(
        enclosures.each_ref().map(Enclosure::name),
        ["bernstein", "bernstein", "taylor", "natural"]
    );

    let (mut budget, mut settings) = (Budget::default(), Settings::default());
    (budget.max_boxes, budget.max_depth, budget.timeout) = (1000u64, 50u32, None::<Duration>);
    (settings.algorithm, settings.boundary, settings.budget) =
        (Algorithm::Pv, Boundary::Exact, budget);
    (settings.epsilon, settings.assume_bits) = (None::<Rational>, None::<u32>);
    (settings.region, settings.filter) = (Region::whole(), true);

    let found: Mesh = mesh(&"xy".parse()?, &Rectangle::default(), &settings)?;
    is_shareable(&found);
    assert!(found.is_certified() && !found.is_grown() && found.rectangle() == Rectangle::default());
    let (vertices, edges): (Vec<[Rational; 2]>, Vec<[usize; 2]>) =
        (found.vertices().collect(), found.edges().collect());
    let (vertex, branches): (usize, usize) =
        found.singular_points().next().ok_or("no singular point")?;
    assert!(
        found.vertex(vertex) == [Rational::ZERO; 2]
            && branches == 4
            && vertices.len() == edges.len() + 1
    );
    let Topology {
        components,
        ovals,
        boundary_crossings,
        branches,
        isotopy,
        ..
    } = found.topology();
    assert_eq!(
        ([components, ovals, boundary_crossings], branches),
        ([1usize, 0, 4], vec![4usize])
    );
    assert_eq!(isotopy.map(|hash: String| hash.len()), Some(16));
    check_counts(found.counts());

    settings.enclosure = Enclosure::Custom(Arc::new(Corners));
    assert!(mesh(&"3x+y-1".parse()?, &Rectangle::default(), &settings)?.is_certified());
    (settings.enclosure, settings.budget.max_depth) = (Enclosure::Bernstein, 0);
    let Failure {
        kind,
        message,
        counts,
        ..
    } = mesh(&"x^2+y^2-1".parse()?, &Rectangle::default(), &settings).unwrap_err();
    let kinds = [
        FailureKind::Budget,
        FailureKind::Timeout,
        FailureKind::Unsupported,
        FailureKind::Internal,
    ];
    let _: (String, Box<Counts>) = (message, counts);
    assert_eq!(kind, kinds[0]);
    Ok(())
}

fn check_counts(c: &Counts) {
    let _: [u64; 3] = [c.exclusion_tests, c.gradient_tests, c.exact_fallbacks];
    let _: (u64, u64, u32, bool, &Vec<(u64, u32)>) = (
        c.kept,
        c.locate_boxes,
        c.locate_depth,
        c.used_resultants,
        &c.paper_steps,
    );
    assert_eq!(
        (
            c.boxes_by_depth.iter().sum::<u64>(),
            c.boxes_by_depth.len() as u32 - 1
        ),
        (c.boxes, c.depth)
    );
    assert_eq!(
        4 * c.leaves,
        3 * (c.boxes + c.balance_boxes + c.ambiguity_boxes) + 1
    );
    let phases: [Duration; 5] = [
        c.setup_time,
        c.locate_time,
        c.subdivide_time,
        c.balance_time,
        c.graph_time,
    ];
    assert!(
        phases.iter().sum::<Duration>() <= c.time
            && c.peak_bytes > 0u64
            && c.cone_depth <= Some(c.depth)
    );
    assert_ne!(c.clone(), Counts::default());
}

#[test]
fn running_a_corpus() -> Result<(), Box<dyn Error>> {
    let mut reading = ReadOptions::default();
    (reading.rectangle, reading.encoding) =
        (Some(Rectangle::default()), Some(String::from("utf-8")));
    let corpus = Corpus::from_bytes("mine", b"x^2+y^2-1", &reading)?;
    let warnings: &[String] = corpus.warnings();
    assert!(warnings.is_empty() && Corpus::read(&[PathBuf::from("classic")], &reading).is_ok());
    let _: harness::Error = Corpus::bundled("nothing").unwrap_err();

    let mut options = Options::default();
    (options.settings, options.filter) = (Settings::default(), Some(String::from("curve")));
    (options.algorithms, options.enclosures) = (vec![Algorithm::Cxy], vec![Enclosure::Taylor]);
    [
        options.meshes,
        options.verify,
        options.true_values,
        options.resume,
        options.force,
    ] = [true; 5];
    (options.repeat, options.threads, options.shard) = (1usize, 1usize, Some((1usize, 1usize)));
    is_shareable(&(&options, &corpus));

    let folder = tempfile::tempdir()?;
    let out: &Path = folder.path();
    harness::run(
        &corpus,
        &options,
        out,
        |Progress {
             done,
             total,
             name,
             status,
             message,
             ..
         }| {
            assert_eq!(
                (done, total, name, status, message),
                (1, 1, "curve-1", "ok", "")
            );
        },
    )?;
    let results = Results::read(out)?;
    let row: Row = results.rows().next().ok_or("no row")?;
    assert_eq!(
        (
            results.rows().len(),
            results.columns().next(),
            row.get("ovals")
        ),
        (1, Some("name"), "1")
    );
    Ok(())
}

//! Checks a mesh against a second algorithm.

use super::graph::planarity;
use super::{Algorithm, FailureKind, Mesh, Settings, Topology, mesh};
use crate::input::Polynomial;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verification {
    /// This algorithm found the same isotopy type.
    Agrees(Algorithm),
    /// The mesh is a valid drawing, but there is nothing to compare it with.
    Unverified(String),
    Wrong(String),
}

/// Checks `found`, which `settings` gave for `f`.
pub(crate) fn verify(f: &Polynomial, found: &Mesh, settings: &Settings) -> Verification {
    if !found.whole {
        return Verification::Unverified("no second algorithm meshes a region".into());
    } else if let Some(fault) = planarity::fault(&found.graph) {
        return Verification::Wrong(format!("the mesh is not a valid plane graph: {fault}"));
    }
    let own = found.topology_in_box();
    if !found.is_of_box(&own) {
        return Verification::Unverified(
            "the curve reaches the collar, so the mesh is of a slightly larger region".into(),
        );
    }
    let algorithm = found.algorithm(settings).profile().checked_by;
    let second = Settings {
        algorithm,
        budget: settings.budget,
        ..Settings::default()
    };
    let name = algorithm.name();
    match mesh(f, &found.rectangle(), &second) {
        Err(failure) if failure.kind == FailureKind::Internal => {
            Verification::Wrong(format!("{name}: {failure}"))
        }
        Err(failure) => Verification::Unverified(format!(
            "{name} did not finish: {}",
            failure.message.split(';').next().unwrap_or("")
        )),
        Ok(other) => match other.topology() {
            theirs if theirs == own => Verification::Agrees(algorithm),
            _ if other.is_grown() => {
                Verification::Unverified(format!("{name} had to grow the box"))
            }
            theirs => Verification::Wrong(format!(
                "the mesh has {}, but {name} finds {}",
                describe(&own),
                describe(&theirs)
            )),
        },
    }
}

fn describe(topology: &Topology) -> String {
    let Topology {
        components,
        ovals,
        boundary_crossings,
        branches,
        isotopy,
        ..
    } = topology;
    let isotopy = isotopy.as_deref().unwrap_or("unknown");
    format!(
        "{components} components, {ovals} ovals, {boundary_crossings} crossings, branches {branches:?} and isotopy type {isotopy}"
    )
}

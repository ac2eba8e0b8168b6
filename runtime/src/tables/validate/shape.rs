//! The stages of a rule read only boundaries that are bound by then.

use super::{Checked, MOST_SYMBOLS, ensure};
use crate::tables::shape::{Boundary, Check, Equation, Link, LinkSource, Shape};

/// With factors of no more weight than this, no sum of positions overflows.
const HEAVIEST_EQUATION: u64 = 1 << 33;
/// Replacing `&Cut` can make a rule larger than its clause.
pub const MOST_BOUNDARIES: usize = 16 * MOST_SYMBOLS;

/// Returns each condition that the shape mentions, with how many boundaries are bound there.
pub fn check(shape: &Shape) -> Checked<Vec<(usize, usize)>> {
    ensure(
        usize::from(shape.last_visible_stage) < shape.stages.len()
            && shape.boundary_count() + shape.parts.len() <= MOST_BOUNDARIES,
        "a rule has no stages, or too many",
    )?;
    let mut conditions = Vec::new();
    let mut is_checked = vec![false; shape.parts.len()];
    for (stage, bound) in shape.stages.iter().zip(usize::from(shape.head_boundaries)..) {
        let is_bound = |boundary: &Boundary| usize::from(*boundary) < bound;
        let is_solvable = |equation: &Equation| {
            let factors = equation.terms.iter().map(|(_, factor)| factor.unsigned_abs());
            equation.terms.iter().all(|(boundary, factor)| is_bound(boundary) && *factor != 0)
                && factors.map(u64::from).sum::<u64>() <= HEAVIEST_EQUATION
        };
        let earlier = (bound.saturating_sub(1)).max(shape.head_boundaries.into());
        let is_linked = |link: &Link| {
            is_bound(&link.boundary) && link.other.is_none_or(|at| usize::from(at) < earlier)
        };
        let mut gaps = stage.gaps.iter().chain(&stage.measured_gaps);
        ensure(
            gaps.all(|gap| is_bound(&gap.from) && is_bound(&gap.to))
                && stage.equations.iter().all(is_solvable)
                && stage.links.iter().all(is_linked),
            "a rule reads a boundary too early",
        )?;
        for link in &stage.links {
            match link.source {
                LinkSource::Condition(index) => conditions.push((index.into(), usize::MAX)),
                LinkSource::Part { part, argument } => {
                    let arity = shape.parts.get(usize::from(part)).map_or(0, |all| all.len() / 2);
                    ensure(usize::from(argument) < arity, "a rule lacks a part")?;
                }
            }
        }
        for &check in &stage.checks {
            match check {
                Check::Condition(index) => conditions.push((index.into(), bound)),
                Check::Part(part) => {
                    let part = usize::from(part);
                    let is_ready =
                        shape.parts.get(part).is_some_and(|all| all.iter().all(is_bound));
                    ensure(
                        is_ready && !is_checked[part],
                        "a rule checks a part too early, or twice",
                    )?;
                    is_checked[part] = true;
                }
            }
        }
    }
    ensure(!is_checked.contains(&false), "a rule leaves a part unchecked")?;
    Ok(conditions)
}

/// Whether the ranges of the parts, end to end, make up the arguments of the head. The shape has
/// been checked.
pub fn is_simple(shape: &Shape) -> bool {
    let mut ends = vec![None; shape.boundary_count()];
    for &[from, to] in shape.parts.iter().flat_map(|boundaries| boundaries.as_chunks().0) {
        if ends[usize::from(from)].replace(to).is_some() {
            return false;
        }
    }
    for start in (0..shape.head_boundaries).step_by(2) {
        let mut at = start;
        while let Some(end) = ends[usize::from(at)].take() {
            at = end;
            if at < shape.head_boundaries {
                break;
            }
        }
        if at != start + 1 && (at != start || !is_empty(shape, start)) {
            return false;
        }
    }
    ends.iter().all(Option::is_none)
}

fn is_empty(shape: &Shape, start: Boundary) -> bool {
    !shape.parts.iter().flatten().any(|&boundary| boundary == start)
}

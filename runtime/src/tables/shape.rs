//! A rule as a constraint problem over its boundaries (Parmentier and Maier 2008), with the order
//! in which to solve it.

use serde::{Deserialize, Serialize};

/// The boundaries of the head come first, two for each argument. Each later stage binds the next.
pub type Boundary = u16;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Shape {
    pub head_boundaries: Boundary,
    /// The boundaries of each part, two for each of its arguments.
    pub parts: Vec<Vec<Boundary>>,
    /// Stage 0 binds nothing: it checks the boundaries of the head.
    pub stages: Vec<Stage>,
    /// Later stages bind boundaries that no step shows, so one solution of them is enough.
    pub last_visible_stage: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stage {
    /// Gaps that hold in any lattice.
    pub gaps: Vec<Gap>,
    /// The gaps to use instead where every token spans one position, so that lengths are distances.
    pub measured_gaps: Vec<Gap>,
    /// Equations between lengths. After stage 0, each ends in the boundary that it solves for.
    pub equations: Vec<Equation>,
    pub links: Vec<Link>,
    /// What can be decided once this stage has bound its boundary, in order.
    pub checks: Vec<Check>,
    /// Whether lengths leave the boundary more than one value.
    pub searches: bool,
}

/// `to - from >= least`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Gap {
    pub from: Boundary,
    pub to: Boundary,
    pub least: i32,
}

/// The boundaries times their factors, and the constant, add up to zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Equation {
    pub terms: Vec<(Boundary, i32)>,
    pub constant: i32,
}

/// A row of bits that narrows the domain of `boundary`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Link {
    pub boundary: Boundary,
    pub source: LinkSource,
    /// Which end of the source's range the boundary is.
    pub side: Side,
    /// The other end, if it is bound by now.
    pub other: Option<Boundary>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum LinkSource {
    Part {
        part: u16,
        argument: u16,
    },
    /// The token set of a `&First` or `&Last`.
    Condition(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Side {
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Check {
    Part(u16),
    Condition(u16),
}

impl Shape {
    pub fn boundary_count(&self) -> usize {
        usize::from(self.head_boundaries) + self.stages.len() - 1
    }
}

/// The measures of one grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// How many predicates it has.
    pub predicates: usize,
    /// How many terminals it has.
    pub terminals: usize,
    /// How many clauses it has.
    pub clauses: usize,
    /// The arguments of all its heads and calls.
    pub size: usize,
    /// The most free boundaries in one clause.
    pub degree: usize,
}

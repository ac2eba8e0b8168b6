//! What a grammar that was read off a treebank has besides its clauses.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Treebank {
    /// Whether its trees stand for dependencies, and not for phrases.
    pub has_dependencies: bool,
}

//! A TAG with its features, as each version stores it.

pub mod v1 {
    use smallvec::SmallVec;

    use crate::base::ids::{ClassId, PredicateId, TreeId};
    use crate::base::jagged::Jagged;
    use crate::model::features;
    use crate::model::tag;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Tag {
            labels: Vec<String>,
            trees: Vec<ElementaryTree>,
            groups: Vec<(String, Vec<TreeId>)>,
            clauses: Vec<Option<TreeClause>>,
            features: Features,
        }
        struct ElementaryTree {
            name: String,
            nodes: Vec<TreeNode>,
            class: Option<ClassId>,
            semantics: String,
        }
        struct TreeNode as tag::TreeNode { label: u32, name: u32, kind: NodeKind, parent: u16 }
        enum NodeKind as tag::NodeKind { Inner, Anchor, Substitution, Foot, Word, Empty }
        struct TreeClause as tag::TreeClause { tree: TreeId, sites: Vec<SmallVec<[u16; 4]>> }
        struct Features as features::Features {
            names: Vec<String>,
            atoms: Vec<String>,
            atom_sets: Jagged<u32>,
            trees: Jagged<u32>,
            constraints: Vec<Constraint>,
            inflections: Jagged<u32>,
            start: Option<(PredicateId, Vec<u32>)>,
        }
        struct Constraint as features::Constraint {
            targets: Vec<Target>,
            structures: Vec<u32>,
            semantics: String,
        }
        enum Target as features::Target { Top(value: u32), Bottom(value: u32), Interface }
    }
}

/// Adds the weight of each tree, and the constraints of one whose anchors are empty.
pub mod v3 {
    use super::v1::{self, Features, TreeClause, TreeNode};
    use crate::base::ids::{ClassId, TreeId};
    use crate::model::tag;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Tag as tag::Tag {
            labels: Vec<String>,
            trees: Vec<ElementaryTree>,
            groups: Vec<(String, Vec<TreeId>)>,
            clauses: Vec<Option<TreeClause>>,
            features: Features,
        }
        struct ElementaryTree as tag::ElementaryTree {
            name: String,
            nodes: Vec<TreeNode>,
            class: Option<ClassId>,
            semantics: String,
            weight: f64,
            constraints: Vec<u32>,
        }
    }

    impl From<v1::Tag> for Tag {
        fn from(v1::Tag { labels, trees, groups, clauses, features }: v1::Tag) -> Self {
            let tree = |v1::ElementaryTree { name, nodes, class, semantics }| ElementaryTree {
                name,
                nodes,
                class,
                semantics,
                weight: 0.0,
                constraints: Vec::new(),
            };
            Self { labels, trees: trees.into_iter().map(tree).collect(), groups, clauses, features }
        }
    }
}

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
        struct TreeNode { label: u32, name: u32, kind: NodeKind, parent: u16 }
        enum NodeKind { Inner, Anchor, Substitution, Foot, Word, Empty }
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

/// Adds the weight of each tree, the constraints of one whose anchors are empty, sister adjunction
/// and frames.
pub mod v3 {
    use super::v1::{self, Features, TreeClause};
    use crate::base::ids::{ClassId, TreeId};
    use crate::model::{frames, tag};
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Tag as tag::Tag {
            labels: Vec<String>,
            trees: Vec<ElementaryTree>,
            groups: Vec<(String, Vec<TreeId>)>,
            clauses: Vec<Option<TreeClause>>,
            features: Features,
            frames: Frames,
        }
        struct ElementaryTree as tag::ElementaryTree {
            name: String,
            nodes: Vec<TreeNode>,
            class: Option<ClassId>,
            semantics: String,
            weight: f64,
            constraints: Vec<u32>,
        }
        struct TreeNode as tag::TreeNode { label: u32, name: u32, kind: NodeKind, parent: u16 }
        enum NodeKind as tag::NodeKind { Inner, Anchor, Substitution, Foot, Word, Empty, Sisters }
        struct Frames as frames::Frames {
            trees: Vec<Frame>,
            entries: Vec<Frame>,
            rules: Vec<Rule>,
            combinations: Vec<Vec<String>>,
        }
        struct Frame as frames::Frame {
            variables: u32,
            roots: Vec<u32>,
            types: Vec<(u32, String)>,
            atoms: Vec<(u32, String)>,
            attributes: Vec<Attribute>,
            literals: Vec<Literal>,
            links: Vec<(String, u32)>,
        }
        struct Attribute as frames::Attribute { from: u32, name: String, to: u32 }
        struct Literal as frames::Literal {
            predicate: u32,
            label: Option<u32>,
            arguments: Vec<u32>,
            is_negated: bool,
        }
        struct Rule as frames::Rule { conditions: Vec<Condition>, consequences: Vec<Condition> }
        enum Condition as frames::Condition {
            Type { path: Vec<String>, name: String },
            Atom { path: Vec<String>, name: String },
            Same { path: Vec<String>, other: Vec<String> },
        }
    }

    fn node(v1::TreeNode { label, name, kind, parent }: v1::TreeNode) -> TreeNode {
        let kind = match kind {
            v1::NodeKind::Inner => NodeKind::Inner,
            v1::NodeKind::Anchor => NodeKind::Anchor,
            v1::NodeKind::Substitution => NodeKind::Substitution,
            v1::NodeKind::Foot => NodeKind::Foot,
            v1::NodeKind::Word => NodeKind::Word,
            v1::NodeKind::Empty => NodeKind::Empty,
        };
        TreeNode { label, name, kind, parent }
    }

    impl From<v1::Tag> for Tag {
        fn from(v1::Tag { labels, trees, groups, clauses, features }: v1::Tag) -> Self {
            let tree = |v1::ElementaryTree { name, nodes, class, semantics }| ElementaryTree {
                name,
                nodes: nodes.into_iter().map(node).collect(),
                class,
                semantics,
                weight: 0.0,
                constraints: Vec::new(),
            };
            let trees = trees.into_iter().map(tree).collect();
            let frames = Frames {
                trees: Vec::new(),
                entries: Vec::new(),
                rules: Vec::new(),
                combinations: Vec::new(),
            };
            Self { labels, trees, groups, clauses, features, frames }
        }
    }
}

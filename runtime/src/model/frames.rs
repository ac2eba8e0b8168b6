//! Frame semantics (Kallmeyer and Osswald 2013) and flat semantics, as XMG's grammars have them.

/// All is empty in a grammar without semantics.
#[derive(Clone, Debug, Default)]
pub struct Frames {
    /// Those of the first trees, and of the first [constraints](super::features::Features::constraints).
    /// The others have none.
    pub trees: Vec<Frame>,
    pub entries: Vec<Frame>,
    pub rules: Vec<Rule>,
    /// The sets of types that a node may have, the smallest first. With none, any set is allowed.
    pub combinations: Vec<Vec<String>>,
}

/// What one tree or entry says about some variables, which are numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub variables: u32,
    pub roots: Vec<u32>,
    pub types: Vec<(u32, String)>,
    pub atoms: Vec<(u32, String)>,
    pub attributes: Vec<Attribute>,
    pub literals: Vec<Literal>,
    /// The features of the tree's interface whose values are variables of the frame.
    pub links: Vec<(String, u32)>,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub from: u32,
    pub name: String,
    pub to: u32,
}

/// A relation between nodes of a frame, or a literal of flat semantics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    pub predicate: u32,
    pub label: Option<u32>,
    pub arguments: Vec<u32>,
    pub is_negated: bool,
}

/// A node that meets all the conditions has all the consequences.
#[derive(Clone, Debug)]
pub struct Rule {
    pub conditions: Vec<Condition>,
    pub consequences: Vec<Condition>,
}

/// Paths lead from one node along attributes.
#[derive(Clone, Debug)]
pub enum Condition {
    /// No node has the type [`FALSE`].
    Type {
        path: Vec<String>,
        name: String,
    },
    Atom {
        path: Vec<String>,
        name: String,
    },
    /// Both paths exist, and lead to one node.
    Same {
        path: Vec<String>,
        other: Vec<String>,
    },
}

pub const FALSE: &str = "false";

impl Frames {
    pub fn is_empty(&self) -> bool {
        self.trees.is_empty() && self.entries.is_empty()
    }

    /// Whether the frames can rule a derivation out. Flat semantics only bind variables.
    pub fn can_clash(&self) -> bool {
        let mut all = self.trees.iter().chain(&self.entries);
        all.any(|frame| !frame.types.is_empty() || !frame.attributes.is_empty())
    }

    pub fn set_of_tree(&mut self, tree: usize, frame: Frame) {
        set(&mut self.trees, tree, frame);
    }

    pub fn set_of_entry(&mut self, constraint: u32, frame: Frame) {
        set(&mut self.entries, constraint as usize, frame);
    }

    /// Whether each frame has the variables that it uses, and no more than it could use.
    pub fn is_valid(&self) -> bool {
        self.trees.iter().chain(&self.entries).all(|frame| {
            let named = frame.types.iter().chain(&frame.atoms).map(|&(variable, _)| variable);
            let linked = frame.links.iter().map(|&(_, variable)| variable);
            let related = frame.attributes.iter().flat_map(|it| [it.from, it.to]);
            let in_literals = frame.literals.iter().flat_map(Literal::variables);
            let mut used = named
                .chain(linked)
                .chain(related)
                .chain(in_literals)
                .chain(frame.roots.iter().copied());
            frame.variables as usize <= used.clone().count() && used.all(|it| it < frame.variables)
        })
    }
}

fn set(frames: &mut Vec<Frame>, index: usize, frame: Frame) {
    if frame.variables > 0 {
        frames.resize_with(frames.len().max(index + 1), Frame::default);
        frames[index] = frame;
    }
}

impl Literal {
    pub fn variables(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        self.label.into_iter().chain([self.predicate]).chain(self.arguments.iter().copied())
    }

    pub fn map(&self, mut new: impl FnMut(u32) -> u32) -> Self {
        Self {
            label: self.label.map(&mut new),
            predicate: new(self.predicate),
            arguments: self.arguments.iter().copied().map(new).collect(),
            is_negated: self.is_negated,
        }
    }
}

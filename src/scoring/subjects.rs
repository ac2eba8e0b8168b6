//! The things that a weight can stand on, and their names in one grammar.

use rangeguide_runtime::base::ids::{ClauseId, TreeId};
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;
use rangeguide_runtime::model::tag::{ElementaryTree, NodeKind, Tag};
use rangeguide_runtime::model::{Kind, Model};
use rustc_hash::FxHashMap;

/// A grammar as far as its weights are concerned, which is the same in all its languages.
#[derive(Clone, Copy)]
pub enum Rules<'a> {
    Clauses(&'a Model),
    Functions(&'a Pmcfg),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    /// A clause or a function. The trees of one name have the first of their clauses.
    Rule(u32),
    /// An index into the groups of a TAG.
    Family(u32),
    /// The label of an anchor, or the pre-terminal of a treebank's tag.
    Category(u32),
    /// An anchor with this label that has the default trees of its category.
    Default(u32),
    /// An anchor with this label on a word that the lexicon lacks.
    Guessed(u32),
    EmptyLeaf,
    Compound,
}

/// What the scores need to know of an elementary tree.
#[derive(Clone, Copy, Default)]
pub struct TreeFacts {
    /// The number of its [`Subject::Rule`].
    pub rule: u32,
    pub family: Option<u32>,
    pub empty_leaves: u32,
    /// Whether it adjoins a word to a node of that word's own category, as in "dog house".
    pub is_compound: bool,
}

/// One for each tree.
pub fn tree_facts(tag: &Tag) -> Vec<TreeFacts> {
    let facts_of = |tree: &ElementaryTree| TreeFacts {
        empty_leaves: tree.nodes_of_kind(NodeKind::Empty).count() as u32,
        is_compound: is_compound(tree),
        ..TreeFacts::default()
    };
    let mut facts: Vec<TreeFacts> = tag.trees.iter().map(facts_of).collect();
    let mut first_clauses = FxHashMap::default();
    for (clause, number) in tag.clauses.iter().zip(0..) {
        if let Some(TreeId(tree)) = clause.as_ref().map(|clause| clause.tree) {
            let name = &tag.trees[tree as usize].name;
            facts[tree as usize].rule = *first_clauses.entry(name).or_insert(number);
        }
    }
    for ((name, trees), group) in tag.groups.iter().zip(0..) {
        for &tree in trees.iter().filter(|&&tree| tag.tree(tree).name != *name) {
            facts[tree.index()].family.get_or_insert(group);
        }
    }
    facts
}

fn is_compound(tree: &ElementaryTree) -> bool {
    let label_of = |kind| tree.nodes_of_kind(kind).next().map(|node| tree.nodes[node].label);
    let foot = label_of(NodeKind::Foot);
    tree.nodes.len() == 3 && foot.is_some() && foot == label_of(NodeKind::Anchor)
}

impl<'a> Rules<'a> {
    /// What the grammar's text gives each rule. `None` if it has no weights.
    pub fn written(self) -> Option<Vec<f64>> {
        match self {
            Self::Functions(pmcfg) => pmcfg.logprobs.clone(),
            Self::Clauses(Model { kind: Kind::Tag(tag, lexicon), .. }) => {
                let of_trees = tag.trees.iter().map(|tree| &tree.weight);
                let has_weights = of_trees.chain(&lexicon.weights).any(|&weight| weight != 0.0);
                let clauses = tag.clauses.iter().map(Option::as_ref);
                let weights =
                    clauses.map(|clause| clause.map_or(0.0, |it| tag.tree(it.tree).weight));
                has_weights.then(|| weights.collect())
            }
            Self::Clauses(model) => {
                Some(model.probabilities.as_ref()?.iter().map(|weight| weight.ln()).collect())
            }
        }
    }

    pub fn count(self) -> usize {
        match self {
            Self::Clauses(model) => model.grammar.clauses.len(),
            Self::Functions(pmcfg) => pmcfg.functions.len(),
        }
    }

    /// The predicate or category among whose rules this one is a choice.
    pub fn head(self, rule: u32) -> u32 {
        match self {
            Self::Clauses(model) => model.grammar.clauses[rule as usize].head.predicate.0,
            Self::Functions(pmcfg) => pmcfg.signatures[rule as usize].category,
        }
    }

    pub fn tag(self) -> Option<&'a Tag> {
        match self {
            Self::Clauses(model) => model.tag(),
            Self::Functions(_) => None,
        }
    }

    /// The tree of a rule, if it is one of a TAG and not the case of no adjunction.
    pub fn tree(self, rule: u32) -> Option<&'a ElementaryTree> {
        Some(self.tag()?.tree(self.tag()?.clause(ClauseId(rule))?.tree))
    }

    /// The first two fields of its key in [`Weights`](crate::Weights).
    pub fn name(self, subject: Subject) -> [String; 2] {
        let (kind, name) = match subject {
            Subject::Rule(rule) => match (self, self.tree(rule)) {
                (Self::Functions(pmcfg), _) => ("function", pmcfg.functions[rule as usize].clone()),
                (Self::Clauses(_), Some(tree)) => ("tree", tree.name.clone()),
                (Self::Clauses(_), None) => ("clause", (rule + 1).to_string()),
            },
            Subject::Family(group) => (
                "family",
                self.tag().map(|tag| tag.groups[group as usize].0.clone()).unwrap_or_default(),
            ),
            Subject::Category(category) => ("category", self.category_name(category)),
            Subject::Default(category) => ("default", self.category_name(category)),
            Subject::Guessed(category) => ("guessed", self.category_name(category)),
            Subject::EmptyLeaf => ("every", "empty-leaf".into()),
            Subject::Compound => ("every", "compound".into()),
        };
        [kind.into(), name]
    }

    fn category_name(self, category: u32) -> String {
        let name = match self {
            Self::Clauses(Model { kind: Kind::Tag(tag, _), .. }) => {
                tag.labels.get(category as usize)
            }
            Self::Clauses(Model { kind: Kind::Treebank(treebank), .. }) => {
                let mut lexical = treebank.lexical_predicates.iter();
                lexical.find(|it| it.preterminal.0 == category).map(|lexical| &lexical.name)
            }
            Self::Clauses(Model { kind: Kind::Rcg | Kind::Fcfg(_), .. }) | Self::Functions(_) => {
                None
            }
        };
        name.cloned().unwrap_or_default()
    }

    /// All that the grammar has.
    pub fn by_name(self) -> FxHashMap<[String; 2], Subject> {
        let mut all: Vec<Subject> = (0..self.count() as u32).map(Subject::Rule).collect();
        match self {
            Self::Clauses(Model { kind: Kind::Tag(tag, _), .. }) => {
                all.extend(tree_facts(tag).iter().filter_map(|it| it.family).map(Subject::Family));
                for kind in [Subject::Category, Subject::Default, Subject::Guessed] {
                    all.extend((0..tag.labels.len() as u32).map(kind));
                }
                all.extend([Subject::EmptyLeaf, Subject::Compound]);
            }
            Self::Clauses(Model { kind: Kind::Treebank(treebank), .. }) => {
                let lexical = treebank.lexical_predicates.iter();
                all.extend(lexical.map(|lexical| Subject::Category(lexical.preterminal.0)));
            }
            Self::Clauses(Model { kind: Kind::Rcg | Kind::Fcfg(_), .. }) | Self::Functions(_) => {}
        }
        // Of two with the same name, the first is put in last, and stays.
        all.into_iter().rev().map(|subject| (self.name(subject), subject)).collect()
    }
}

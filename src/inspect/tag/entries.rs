//! The entries of a word, with the trees that they select and the features that they bring.

use rangeguide_runtime::base::ids::TreeId;
use rangeguide_runtime::input::lattice::Token;
use rangeguide_runtime::model::features::Target;
use rangeguide_runtime::model::lexicon::{Origin, Reading};
use rangeguide_runtime::model::tag::{NodeKind, TreeNode};

use super::{EMPTY, Viewer};

/// What an entry asks of its trees: places such as `S1.top`, each with a structure. `None` if its
/// equations contradict each other.
pub type Asked = Option<Vec<(String, String)>>;

pub struct ShownEntry<'a> {
    /// The labels of the nodes that the word anchors, or stands under.
    pub categories: Vec<&'a str>,
    /// `listed`, `default` or `guessed`; or `literal`, for a word that is written into its trees.
    pub origin: &'static str,
    /// For each other anchor, the words that can fill it.
    pub co_anchors: Vec<Vec<&'a str>>,
    pub trees: Vec<TreeId>,
    /// The same trees by their names, with a whole family as `<name>`.
    pub names: Vec<String>,
    pub asked: Asked,
    /// The features of the word itself, for each of its analyses.
    pub forms: Vec<String>,
    /// A natural logarithm.
    pub weight: f64,
}

impl<'a> Viewer<'a> {
    /// Those that the word has inside a sentence. The ones that it calls up come first.
    pub fn entries(&mut self, word: &str) -> Vec<ShownEntry<'a>> {
        let token = Token { from: 1, to: 2, word: word.into(), ..Token::default() };
        let mut readings: Vec<&Reading> = self.lexicon.readings_for(&token).collect();
        let key = |reading: &&Reading| (reading.origin, reading.entry, reading.anchor);
        readings.sort_by_key(key);
        let partners: Vec<_> = self.lexicon.partners(&readings).collect();
        let mut groups: Vec<_> = readings.chunk_by(|one, next| key(one) == key(next)).collect();
        groups.sort_by_key(|group| group.iter().all(|reading| !reading.leads));
        let literal = self.literal_entry(word);
        let listed = groups.into_iter().map(|group| self.entry(group, &partners));
        literal.into_iter().chain(listed).collect()
    }

    /// The readings are of one anchor of one entry.
    fn entry(&mut self, readings: &[&Reading], partners: &[(&Reading, &'a str)]) -> ShownEntry<'a> {
        let (tag, lexicon, reading) = (self.tag, self.lexicon, readings[0]);
        let selected = &lexicon.entries[reading.entry.index()];
        let is_selected =
            |id: &TreeId| selected.iter().any(|it| Some(it.class) == tag.tree(*id).class);
        let trees: Vec<TreeId> =
            (0..tag.trees.len()).map(TreeId::new).filter(is_selected).collect();
        let labels = lexicon.preterminals(reading, None).filter_map(|it| lexicon.category(it));
        let words_of = |anchor: u8| {
            let fills = |other: &Reading| (other.entry, other.anchor) == (reading.entry, anchor);
            distinct(partners.iter().filter(|(other, _)| fills(other)).map(|&(_, word)| word))
        };
        let anchors = 0..selected.first().map_or(0, |first| first.anchors.len() as u8);
        let mut form = |reading: &&Reading| {
            let structures =
                self.speller.spell(&tag.features.inflections[reading.inflection as usize]);
            structures.map_or(Some("contradictory".into()), |mut all| all.pop())
        };
        let forms = distinct(readings.iter().filter_map(&mut form).filter(|it| it != EMPTY));
        ShownEntry {
            categories: distinct(labels.map(|label| tag.labels[label as usize].as_str())),
            origin: match reading.origin {
                Origin::Listed => "listed",
                Origin::Default => "default",
                Origin::Guessed => "guessed",
            },
            co_anchors: anchors.filter(|&anchor| anchor != reading.anchor).map(words_of).collect(),
            names: self.names_of(&trees),
            trees,
            asked: self.asked_by(lexicon.constraints[reading.entry.index()]),
            forms,
            weight: lexicon.weights[reading.entry.index()],
        }
    }

    fn literal_entry(&self, word: &str) -> Option<ShownEntry<'a>> {
        let tag = self.tag;
        let is_it = |node: &&TreeNode| node.kind == NodeKind::Word && tag.label(node) == word;
        let (mut trees, mut labels) = (Vec::new(), Vec::new());
        for (index, tree) in tag.trees.iter().enumerate() {
            for leaf in tree.nodes.iter().filter(is_it) {
                trees.push(TreeId::new(index));
                labels.push(tag.label(&tree.nodes[usize::from(leaf.parent)]));
            }
        }
        trees.dedup();
        (!trees.is_empty()).then(|| ShownEntry {
            categories: distinct(labels.into_iter()),
            origin: "literal",
            co_anchors: Vec::new(),
            names: self.names_of(&trees),
            trees,
            asked: Some(Vec::new()),
            forms: Vec::new(),
            weight: 0.0,
        })
    }

    pub(super) fn asked_by(&mut self, constraint: u32) -> Asked {
        let constraint = &self.tag.features.constraints[constraint as usize];
        let place = |target: &Target| match *target {
            Target::Top(node) => format!("{}.top", self.tag.labels[node as usize]),
            Target::Bottom(node) => format!("{}.bottom", self.tag.labels[node as usize]),
            Target::Interface => "interface".into(),
        };
        let structures = self.speller.spell(&constraint.structures)?;
        let all = constraint.targets.iter().map(place).zip(structures);
        Some(all.filter(|(_, structure)| structure != EMPTY).collect())
    }

    /// The trees are sorted.
    fn names_of(&self, trees: &[TreeId]) -> Vec<String> {
        let (mut names, mut covered) = (Vec::new(), Vec::new());
        for (name, members) in self.families() {
            if members.iter().all(|member| trees.binary_search(member).is_ok()) {
                names.push(format!("<{name}>"));
                covered.extend_from_slice(members);
            }
        }
        let others = trees.iter().filter(|tree| !covered.contains(tree));
        names.extend(others.map(|&tree| self.tag.tree(tree).name.clone()));
        names
    }

    pub fn name_of(&self, tree: TreeId) -> &'a str {
        &self.tag.tree(tree).name
    }
}

fn distinct<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    values.collect::<std::collections::BTreeSet<T>>().into_iter().collect()
}

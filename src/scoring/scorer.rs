//! The score of each use in one sentence, and how simple it is.

use rangeguide_runtime::base::ids::{ClassId, ClauseId, TerminalId, TokenId};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer::Tuple;
use rangeguide_runtime::input::scores::{self, AnchorScores, Readings};
use rangeguide_runtime::model::Kind;
use rangeguide_runtime::model::lexicon::{Lexicon, Origin, Reading};
use rangeguide_runtime::model::tag::Tag;
use rangeguide_runtime::tables::Tables;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clues::Clue;
use super::subjects::{Rules, Subject};
use super::table::{Conditional, Table};
use super::uses::Use;

/// One oddity of a TAG's derivation counts for more than any number of trees.
const ODDITY: u64 = 1 << 44;
/// One tree counts for more than the places of all punctuation marks.
const TREE: u64 = 1 << 22;

/// What a use amounts to, before any weight of the grammar is looked up.
#[derive(Default)]
pub struct Parts {
    /// The scores that training leaves alone: those of the input, and of the lexicon's entries.
    pub given: f64,
    /// Decides between equal scores: the lower comes first.
    pub complexity: u64,
    /// Each counts with its plain weight.
    pub subjects: SmallVec<[Subject; 6]>,
    /// Each counts with the weights that the clues of this token call for.
    pub on_tokens: SmallVec<[(Subject, TokenId); 4]>,
}

impl Parts {
    pub fn add_anchor(&mut self, token: TokenId, category: u32, origin: Origin) {
        self.subjects.push(Subject::Category(category));
        self.subjects.extend(match origin {
            Origin::Listed => None,
            Origin::Default => Some(Subject::Default(category)),
            Origin::Guessed => Some(Subject::Guessed(category)),
        });
        self.on_tokens.push((Subject::Category(category), token));
    }
}

pub struct Scorer<'a> {
    rules: Rules<'a>,
    /// `None` for a PMCFG.
    tables: Option<&'a Tables>,
    table: &'a Table,
    lattice: &'a Lattice,
    /// Whether the weights of edges count token by token, and not path by path.
    weighs_tokens: bool,
    terminals: FxHashMap<TokenId, Readings>,
    words: FxHashMap<TokenId, Word<'a>>,
    anchorings: FxHashMap<(ClassId, Tuple), Anchoring>,
    conditionals: FxHashMap<TokenId, [Option<&'a Conditional>; Clue::ALL.len()]>,
}

/// A token of a TAG.
struct Word<'a> {
    readings: Vec<&'a Reading>,
    scores: Option<AnchorScores>,
}

/// The best that the lexicon says of some tokens as the anchors of a class of trees. A derivation
/// does not tell by which entry it came.
#[derive(Clone, Copy)]
struct Anchoring {
    origin: Origin,
    weight: f64,
}

impl<'a> Scorer<'a> {
    /// The names in the scores of the lattice have been checked.
    pub fn new(
        (rules, tables, table): (Rules<'a>, Option<&'a Tables>, &'a Table),
        lattice: &'a Lattice,
        weighs_tokens: bool,
    ) -> Self {
        let (terminals, words, anchorings, conditionals) = Default::default();
        Self {
            rules,
            tables,
            table,
            lattice,
            weighs_tokens,
            terminals,
            words,
            anchorings,
            conditionals,
        }
    }

    pub fn parts(&mut self, used: &Use) -> Parts {
        let mut parts = Parts::default();
        match (used, self.tables.map(|tables| &tables.model.kind)) {
            (Use::Nothing, _) => {}
            (Use::Leaf, _) => parts.complexity = 1,
            (Use::Path(score), _) => parts.given = *score,
            (Use::Rule(clause, anchors), Some(Kind::Tag(tag, lexicon))) => {
                self.add_tree(tag, lexicon, ClauseId(*clause), anchors, &mut parts);
            }
            (Use::Rule(rule, _), _) => {
                parts.complexity = 1;
                parts.subjects.push(Subject::Rule(*rule));
            }
            (&Use::Token(terminal, token), _) => {
                parts = self.of_terminal(terminal, token);
                parts.given = self.given_to(terminal, token);
            }
        }
        parts
    }

    /// With the grammar's weights.
    pub fn score(&mut self, parts: &Parts) -> f64 {
        let (table, lattice, model) = (self.table, self.lattice, self.tables.map(|it| &it.model));
        if table.rules.is_none() {
            return parts.given;
        }
        let mut score = parts.subjects.iter().fold(parts.given, |sum, &it| sum + table.of(it));
        for &(subject, token) in parts.on_tokens.iter().filter(|_| !table.learnt.is_empty()) {
            let look_up = |clue: Clue| {
                let value = table.has_clue(clue).then(|| clue.value(model, lattice, token))??;
                table.conditional(clue, &value)
            };
            let by_clue = self.conditionals.entry(token).or_insert_with(|| Clue::ALL.map(look_up));
            let clues = subject.clues(self.rules).iter();
            score += clues.filter_map(|&clue| by_clue[clue as usize]?.get(&subject)).sum::<f64>();
        }
        score
    }

    /// What learnt weights can say of a token as a terminal. In a TAG they speak at its tree.
    pub fn of_terminal(&self, terminal: TerminalId, token: TokenId) -> Parts {
        let mut parts = Parts::default();
        if self.tables.is_some_and(|tables| tables.model.treebank().is_some()) {
            parts.subjects.push(Subject::Category(terminal.0));
            parts.on_tokens.push((Subject::Category(terminal.0), token));
        }
        parts
    }

    fn given_to(&mut self, terminal: TerminalId, id: TokenId) -> f64 {
        let token = self.lattice.token(id);
        let of_edge = if self.weighs_tokens { token.log_weight() } else { 0.0 };
        let has_scores =
            |tables: &&Tables| token.scores.is_some() || tables.model.treebank().is_some();
        let Some(tables) = self.tables.filter(|it| it.model.tag().is_none()).filter(has_scores)
        else {
            return of_edge;
        };
        let read = || scores::readings(tables, token).unwrap_or_default();
        let readings = self.terminals.entry(id).or_insert_with(read).iter();
        let scores = readings.filter(|reading| reading.0 == terminal).map(|reading| reading.1);
        of_edge + scores.reduce(f64::max).unwrap_or(0.0)
    }

    fn add_tree(
        &mut self,
        tag: &'a Tag,
        lexicon: &'a Lexicon,
        clause: ClauseId,
        anchors: &Tuple,
        parts: &mut Parts,
    ) {
        let Some(tree) = tag.clause(clause).map(|clause| clause.tree) else {
            return parts.subjects.push(Subject::Rule(clause.0));
        };
        let facts = self.table.trees[tree.index()];
        let of_tree = [Some(Subject::Rule(facts.rule)), facts.family.map(Subject::Family)];
        parts.subjects.extend(of_tree.into_iter().flatten());
        parts.subjects.extend((0..facts.empty_leaves).map(|_| Subject::EmptyLeaf));
        parts.subjects.extend(facts.is_compound.then_some(Subject::Compound));
        let mut oddities = u64::from(facts.empty_leaves) + u64::from(facts.is_compound);
        if let Some(class) = tag.tree(tree).class.filter(|_| !anchors.is_empty()) {
            let Anchoring { origin, weight } = self.anchoring(tag, lexicon, class, anchors);
            parts.given += weight;
            oddities += u64::from(origin != Origin::Listed);
            for (&token, &preterminal) in anchors.iter().zip(&lexicon.classes[class.index()]) {
                let category = lexicon.category(preterminal);
                let scores = self.words[&token].scores.as_ref();
                parts.given += scores.and_then(|it| it.get(tree, category)).unwrap_or(0.0);
                let Some(category) = category else { continue };
                parts
                    .on_tokens
                    .extend(of_tree.into_iter().flatten().map(|subject| (subject, token)));
                parts.add_anchor(token, category, origin);
            }
        }
        parts.complexity = oddities * ODDITY + TREE;
    }

    fn anchoring(
        &mut self,
        tag: &'a Tag,
        lexicon: &'a Lexicon,
        class: ClassId,
        anchors: &Tuple,
    ) -> Anchoring {
        let Self { words, anchorings, lattice, .. } = self;
        *anchorings.entry((class, anchors.clone())).or_insert_with(|| {
            for (&id, token) in anchors.iter().map(|id| (id, lattice.token(*id))) {
                words.entry(id).or_insert_with(|| Word {
                    readings: lexicon.readings_for(token).collect(),
                    scores: AnchorScores::of(tag, lexicon, token).ok().flatten(),
                });
            }
            let fits = |first: &&&Reading| {
                let mut selected = lexicon.entries[first.entry.index()].iter();
                selected.find(|selected| selected.class == class).is_some_and(|selected| {
                    anchors.iter().zip(&selected.anchors).all(|(token, &anchor)| {
                        let mut readings = words[token].readings.iter();
                        readings
                            .any(|reading| (reading.entry, reading.anchor) == (first.entry, anchor))
                    })
                })
            };
            let fitting = || words[&anchors[0]].readings.iter().filter(fits);
            let weights = fitting().map(|reading| lexicon.weights[reading.entry.index()]);
            Anchoring {
                // Without a reading, the input has given the token its pre-terminal or its tag.
                origin: fitting().map(|reading| reading.origin).min().unwrap_or(Origin::Guessed),
                weight: weights.reduce(f64::max).unwrap_or(0.0),
            }
        })
    }
}

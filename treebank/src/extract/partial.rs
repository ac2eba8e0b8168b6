//! Widens a treebank's grammar so that it takes any sequence of its phrases and words. The best
//! derivation of a sentence without a parse is then its best sequence of partial parses.

use rangeguide_runtime::base::ids::{PredicateId, VariableId};
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::grammar::{Call, Clause, Predicate, Symbol};
use smallvec::smallvec;

use crate::transform::dependencies::UNSPECIFIED;
use crate::transform::labels::{self, PIECE, SUPERTAG};
use crate::{FALLBACK, ROOT};

/// What each piece costs beside the rarity of its predicate, so that few large pieces win.
const WEIGHT_OF_PIECE: f64 = 0.01;
/// Frequencies are summed over so many levels of the trees.
const LEVELS: usize = 50;
/// For a predicate that is never reached within them.
const LEAST_SHARE: f64 = 1e-9;

/// The clauses of the model keep their numbers. Nothing, unless it is a treebank's.
pub fn with_partial_parses(model: &Model) -> Option<Model> {
    let (treebank, grammar) = (model.treebank()?, &model.grammar);
    let has_supertags = treebank.lexical_predicates.iter().all(|it| it.name.contains(SUPERTAG));
    let mut wider = Wider(model.clone());
    let [start, mark, pieces, piece] =
        [&labels::name(ROOT), FALLBACK, &labels::part(FALLBACK, ""), PIECE]
            .map(|name| wider.predicate(name));
    wider.clause(start, &[mark], 1.0);
    wider.clause(mark, &[pieces], 1.0);
    wider.clause(pieces, &[piece], WEIGHT_OF_PIECE);
    wider.clause(pieces, &[pieces, piece], WEIGHT_OF_PIECE);
    wider.0.grammar.start = start;

    let is_tag = |name: &str| treebank.lexical_predicates.iter().any(|it| it.name == name);
    let continuous = (0..grammar.predicates.len())
        .map(PredicateId::new)
        .filter(|&id| id != grammar.start && grammar.predicate(id).arity == 1);
    if has_supertags {
        // Each predicate lacks its first word, for which any word will do.
        let word = wider.predicate(&labels::part(FALLBACK, "word"));
        wider.clause(piece, &[word], 1.0);
        for id in continuous {
            if grammar.predicate(id).name.contains(SUPERTAG) {
                wider.clause(word, &[id], 1.0);
            } else {
                wider.clause(piece, &[word, id], 1.0);
            }
        }
        return Some(wider.0);
    }
    let (shares, dependent) = (shares(model)?, wider.predicate(UNSPECIFIED));
    wider.clause(piece, &[dependent], 1.0);
    for id in continuous {
        // Among dependencies, a word and its dependents hold together only in a phrase.
        let name = &grammar.predicate(id).name;
        let needs_phrase = treebank.has_dependencies && (labels::is_part(name) || is_tag(name));
        wider.clause(if needs_phrase { dependent } else { piece }, &[id], shares[id.index()]);
    }
    Some(wider.0)
}

/// How many of the nodes of the grammar's trees each predicate is expected to label.
fn shares(model: &Model) -> Option<Vec<f64>> {
    let (grammar, probabilities) = (&model.grammar, model.probabilities.as_ref()?);
    let (mut sums, mut level) =
        (vec![0.0; grammar.predicates.len()], vec![0.0; grammar.predicates.len()]);
    level[grammar.start.index()] = 1.0;
    for _ in 0..LEVELS {
        let above = std::mem::replace(&mut level, vec![0.0; sums.len()]);
        for (clause, probability) in grammar.clauses.iter().zip(probabilities) {
            let expected = above[clause.head.predicate.index()] * probability;
            clause.calls.iter().for_each(|call| level[call.predicate.index()] += expected);
        }
        sums.iter_mut().zip(&level).for_each(|(sum, expected)| *sum += expected);
    }
    let total: f64 = sums.iter().sum();
    Some(sums.iter().map(|sum| (sum / total).max(LEAST_SHARE)).collect())
}

struct Wider(Model);

impl Wider {
    /// The note keeps it apart from a predicate that the treebank has given the same name.
    fn predicate(&mut self, name: &str) -> PredicateId {
        let name = format!("{name}{}", labels::context_note(FALLBACK));
        self.0.grammar.predicates.push(Predicate { name, arity: 1 });
        PredicateId::new(self.0.grammar.predicates.len() - 1)
    }

    /// The calls follow each other.
    fn clause(&mut self, head: PredicateId, calls: &[PredicateId], weight: f64) {
        let variable = |index| Symbol::Variable(VariableId::new(index));
        let call = |(index, &predicate)| Call {
            predicate,
            arguments: smallvec![smallvec![variable(index)]],
        };
        self.0.grammar.clauses.push(Clause {
            head: Call {
                predicate: head,
                arguments: smallvec![(0..calls.len()).map(variable).collect()],
            },
            calls: calls.iter().enumerate().map(call).collect(),
            ..Clause::default()
        });
        self.0.probabilities.iter_mut().for_each(|weights| weights.push(weight));
    }
}

//! The whole cubic form, for telling how far a rejected input can be read.

use rangeguide_runtime::base::ids::{CubicId, RuleId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::input::lexer::Input;
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::cubic::{Body, Cubic};

use crate::narrowed::{Narrowed, Scans};

/// A prefix can use rules that the rest of the input rules out, so no word filter applies. This is
/// laid out once for a grammar. Clauses for single words stay out of it, and so get no rows.
pub struct WholeGrammar {
    pub(crate) phrasal: Narrowed,
    /// For each terminal of the cubic form, the heads of the clauses that have nothing else.
    lexical: Jagged<CubicId>,
}

impl WholeGrammar {
    pub fn new(tables: &Tables) -> Self {
        let (cubic, grammar) = (&tables.derived.cubic, &tables.model.grammar);
        let [first, beyond] =
            [0, grammar.terminals.len()].map(|terminal| Cubic::terminal(TerminalId::new(terminal)));
        let (mut phrasal, mut lexical) = (Narrowed::default(), Vec::new());
        phrasal.begin(cubic, grammar.start);
        for (clauses, rule) in cubic.clauses.iter().zip((0..).map(RuleId)) {
            for clause in clauses {
                match clause.body {
                    Body::One(only) if (first..beyond).contains(&only) => {
                        lexical.push((only.0, phrasal.number(clause.head)));
                    }
                    _ => phrasal.add(cubic, rule, clause),
                }
            }
        }
        phrasal.finish();
        Self { phrasal, lexical: Jagged::grouped(beyond.index(), &lexical) }
    }

    pub(crate) fn scans(&self, input: &Input<'_>) -> Scans {
        self.phrasal.scans(input, |terminal| &self.lexical[terminal.index()])
    }
}

//! The plan of a simple RCG as a PMCFG, in which rules are productions and terminals are categories.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClassId, ClauseId, PredicateId, RuleId};
use crate::model::pmcfg::syntax::{Concrete, Label, Production, Symbol};
use crate::tables::Tables;
use crate::tables::plan::{Kind, Part, Plan, Rule};

/// The arguments of a predicate, in the order of its constituents.
type Order = SmallVec<[u16; 4]>;

/// What a category stands for. A terminal has one token, with the number of its category.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Meaning {
    pub part: Part,
    /// One way to fill the anchors of a class, which the pieces of its trees must keep to.
    pub pin: Option<(ClassId, u32)>,
    /// For an anchor, the clause that it completes, if that matters.
    pub clause: Option<ClauseId>,
    pub order: Order,
}

pub struct Translation<'a> {
    pub tables: &'a Tables,
    /// Those that are to be translated.
    pub rules_of: &'a dyn Fn(PredicateId) -> Vec<RuleId>,
    /// In how many ways the anchors of a class can be filled.
    pub fillings: &'a dyn Fn(ClassId) -> usize,
    /// Whether constituents are to be in the order of the text. A predicate then has one category
    /// for each order that it is called in.
    pub is_ordered: bool,
    pub tells_clauses: bool,
}

#[derive(Default)]
struct Categories {
    meanings: Vec<Meaning>,
    numbers: FxHashMap<Meaning, u32>,
}

impl Translation<'_> {
    /// The root is category 0.
    pub fn from(
        &self,
        start: PredicateId,
        budget: &Budget,
    ) -> Result<(Concrete, Vec<Meaning>), Limit> {
        let plan = &self.tables.derived.plan;
        let (mut concrete, mut categories) = (Concrete::default(), Categories::default());
        categories.number(self.meaning(Part::Call(start), None, None, smallvec::smallvec![0]));
        while let Some(meaning) = categories.meanings.get(concrete.productions.len()).cloned() {
            let Part::Call(predicate) = meaning.part else {
                let token = [Symbol::Token(concrete.productions.len() as u32)];
                let only = production(&mut concrete, 0, [token]);
                concrete.productions.push([only]);
                continue;
            };
            let mut productions = Vec::new();
            for id in (self.rules_of)(predicate) {
                let rule = plan.rule(id);
                let (sequences, orders) = self.sequences(rule, &meaning.order);
                let pins: Vec<_> = match rule.tie {
                    Some(class) => {
                        (0..(self.fillings)(class) as u32).map(|way| Some((class, way))).collect()
                    }
                    None => vec![meaning.pin],
                };
                let first = production(&mut concrete, id.0, sequences);
                for pin in pins {
                    let arguments = rule.parts.iter().zip(&orders).map(|(&part, order)| {
                        categories.number(self.meaning(part, pin, rule.clause(), order.clone()))
                    });
                    productions.push(Production { arguments: arguments.collect(), ..first });
                }
            }
            concrete.productions.push(productions);
            if concrete.productions.len() % 64 == 0 {
                budget.check(
                    128 * (concrete.productions.items().len() + categories.meanings.len()),
                )?;
            }
        }
        concrete.origins = vec![None; categories.meanings.len()];
        Ok((concrete, categories.meanings))
    }

    /// Leaves out what the part does not depend on, so that it is shared.
    fn meaning(
        &self,
        part: Part,
        pin: Option<(ClassId, u32)>,
        clause: Option<ClauseId>,
        order: Order,
    ) -> Meaning {
        let lexicon = self.tables.model.lexicon();
        let (is_anchor, is_tied) = match (part, lexicon) {
            (Part::Terminal(terminal), Some(lexicon)) => (
                lexicon.anchors[terminal.index()].is_some(),
                lexicon.tied_anchor(terminal).is_some(),
            ),
            (Part::Terminal(_), None) => (false, false),
            (Part::Call(id), _) => {
                (false, self.tables.derived.plan.predicate(id).kind == Kind::TiedPiece)
            }
        };
        let clause = clause.filter(|_| is_anchor && self.tells_clauses);
        Meaning { part, pin: pin.filter(|_| is_tied), clause, order }
    }

    /// The constituents of a rule's head, and the order of each of its parts.
    fn sequences(&self, rule: &Rule, order: &[u16]) -> (Vec<Vec<Symbol>>, Vec<Order>) {
        let plan = &self.tables.derived.plan;
        let as_written = |boundaries: &Vec<u16>| match self.is_ordered {
            true => Order::new(),
            false => (0..boundaries.len() as u16 / 2).collect(),
        };
        let mut orders: Vec<Order> = plan.shape(rule).parts.iter().map(as_written).collect();
        let mut symbol = |(part, argument): (u16, u16)| {
            let order = &mut orders[usize::from(part)];
            let mut constituent = argument.into();
            if self.is_ordered {
                constituent = order.len() as u32;
                order.push(argument);
            }
            Symbol::Argument { argument: part, constituent }
        };
        let sequence = |&argument: &u16| contents(plan, rule, argument).map(&mut symbol).collect();
        (order.iter().map(sequence).collect(), orders)
    }
}

/// The parts and their arguments that make up an argument of the head, from left to right.
fn contents<'a>(
    plan: &'a Plan,
    rule: &Rule,
    argument: u16,
) -> impl Iterator<Item = (u16, u16)> + 'a {
    let parts = &plan.shape(rule).parts;
    let ranges = move || {
        parts.iter().zip(0..).flat_map(|(boundaries, part)| {
            boundaries.chunks(2).zip(0..).map(move |(range, at)| (range[0], range[1], (part, at)))
        })
    };
    let starting_at = move |boundary: u16| ranges().find(|&(from, ..)| from == boundary);
    let chain =
        std::iter::successors(starting_at(2 * argument), move |&(_, to, _)| starting_at(to));
    chain.take(ranges().count()).map(|(.., place)| place)
}

fn production<Sequence: IntoIterator<Item = Symbol>>(
    concrete: &mut Concrete,
    rule: u32,
    sequences: impl IntoIterator<Item = Sequence>,
) -> Production {
    let first = concrete.sequences.len() as u32;
    sequences.into_iter().for_each(|sequence| concrete.sequences.push(sequence));
    concrete.linearizations.push(first..concrete.sequences.len() as u32);
    let linearization = Some(concrete.linearizations.len() as u32 - 1);
    Production { label: Label::Function(rule), linearization, arguments: SmallVec::new() }
}

impl Categories {
    fn number(&mut self, meaning: Meaning) -> u32 {
        *self.numbers.entry(meaning).or_insert_with_key(|meaning| {
            self.meanings.push(meaning.clone());
            self.meanings.len() as u32 - 1
        })
    }
}

//! The features on the nodes of a tree of a context-free grammar.

use rangeguide_runtime::features::fcfg::{Labels, Moment, labels};
use rangeguide_runtime::model::fcfg::logic::{Logic, Operator};
use rangeguide_runtime::model::fcfg::production::Names;
use rangeguide_runtime::model::fcfg::spelling::{Scope, Spelled};
use rangeguide_runtime::model::fcfg::value::{Collection, Value};
use serde_json::json;

use super::Tree;
use crate::Error;

impl Tree {
    #[cfg(feature = "cli")]
    pub(crate) fn is_of_fcfg(&self) -> bool {
        self.grammar.is_fcfg()
    }

    fn labels(&self, moment: Moment) -> Result<Option<Labels>, Error> {
        let Some((model, fcfg)) = self.grammar.model().and_then(|it| Some((it, it.fcfg()?))) else {
            return Ok(None);
        };
        let budget = self.budget.resumed(std::time::Duration::ZERO);
        labels(fcfg, model.grammar.start, &self.steps, moment, &budget)
            .map_err(Error::from_features)
    }

    /// The final features of each step, if they are to be shown and it has some.
    pub(super) fn spelled_features(&self) -> Vec<Option<String>> {
        match self.shows_features.then(|| self.labels(Moment::Final)) {
            Some(Ok(Some(Labels { names, of_steps }))) => {
                let spell =
                    |label| Some(Spelled(label, &names).to_string()).filter(|it| it != "[]");
                of_steps.iter().map(spell).collect()
            }
            Some(Err(error)) => {
                let mut features = vec![None; self.steps.steps.len()];
                features[self.steps.root()] = Some(format!("[not shown: {error}]"));
                features
            }
            Some(Ok(None)) | None => Vec::new(),
        }
    }

    /// For `rangeguide.nltk`: a list in JSON with the label that NLTK gives each phrase, from the top
    /// down and from left to right. `None` if there are no features, or if they do not unify.
    #[doc(hidden)]
    pub fn labels_for_nltk(&self) -> Result<Option<String>, Error> {
        Ok(self.labels(Moment::Built)?.map(|Labels { names, of_steps }| {
            let (mut in_order, mut open) = (Vec::new(), vec![self.steps.root()]);
            while let Some(step) = open.pop() {
                in_order.push(value_in_json(&of_steps[step], &names));
                open.extend(self.steps.steps[step].children.iter().rev().map(|&it| it as usize));
            }
            serde_json::Value::from(in_order).to_string()
        }))
    }
}

/// An atom is itself. All else is a list that begins with its kind.
fn value_in_json(value: &Value, names: &Names) -> serde_json::Value {
    match value {
        Value::Text(text) => json!(**text),
        Value::Integer(number) => json!(number),
        Value::Truth(truth) => json!(truth),
        Value::None => json!(null),
        Value::Variable(variable) => json!(["variable", *names.variables[*variable as usize]]),
        Value::Structure(arcs) => {
            let pairs = arcs.iter().map(|(feature, value)| {
                (&*names.features[feature.index()], value_in_json(value, names))
            });
            listed("structure", [pairs.collect()])
        }
        Value::Tagged(tag, inner) => listed("tagged", [json!(tag), value_in_json(inner, names)]),
        Value::Reference(tag) => json!(["reference", tag]),
        Value::Logic(logic) => {
            listed("logic", [logic_in_json(logic, &mut Scope::of(logic, names))])
        }
        Value::Collection(kind, elements) => {
            let kind = match kind {
                Collection::Tuple => "tuple",
                Collection::Set => "set",
                Collection::Concatenation => "concatenation",
                Collection::Union => "union",
            };
            listed(kind, elements.iter().map(|element| value_in_json(element, names)))
        }
    }
}

fn logic_in_json(logic: &Logic, scope: &mut Scope<'_>) -> serde_json::Value {
    match logic {
        Logic::Not(inner) => listed("-", [logic_in_json(inner, scope)]),
        Logic::Pair(operator, pair) => {
            let kind = if *operator == Operator::Apply { "apply" } else { operator.symbol() };
            listed(kind, pair.iter().map(|part| logic_in_json(part, scope)))
        }
        Logic::Binds(binder, hint, body) => {
            let parts = [json!(*scope.enter(&hint.0)), logic_in_json(body, scope)];
            scope.leave();
            listed(binder.symbol().trim_end(), parts)
        }
        leaf => json!(scope.name(leaf)),
    }
}

fn listed(kind: &str, parts: impl IntoIterator<Item = serde_json::Value>) -> serde_json::Value {
    [json!(kind)].into_iter().chain(parts).collect()
}

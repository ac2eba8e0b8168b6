//! The analyses of word forms.

use rangeguide_runtime::model::pmcfg::morphology::Form;
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Pmcfg};
use rangeguide_runtime::model::pmcfg::term::Head;

use super::brackets::field_name;
use super::functions::Function;
use crate::{Error, Grammar};

/// A word form, as one field of a function without arguments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// As the grammar spells it. It may have several words.
    pub form: String,
    /// The lemma.
    pub function: Function,
    /// The name of the field, such as `s Pl Nom`.
    pub field: String,
}

impl Analysis {
    fn of(form: &Form, pmcfg: &Pmcfg, concrete: &Concrete) -> Self {
        Self {
            form: form.text().into(),
            function: Function::of(pmcfg, form.function as usize),
            field: field_name(pmcfg, concrete, &Head::Function(form.function), form.constituent),
        }
    }
}

impl Grammar {
    /// The analyses of a word form in the grammar's language.
    ///
    /// ```
    /// let english = rangeguide::Grammar::load("reduplication")?.in_language("English")?;
    /// assert_eq!(english.analyses("children")?[0].function.name, "child");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn analyses(&self, form: &str) -> Result<Vec<Analysis>, Error> {
        let chosen = self.with_abstract_syntax()?;
        let (concrete, forms) = (chosen.concrete()?, chosen.morphology()?.analyses(form));
        Ok(forms.iter().map(|form| Analysis::of(form, chosen.pmcfg, concrete)).collect())
    }

    /// Those of all its word forms, sorted by form.
    pub fn word_forms(&self) -> Result<impl Iterator<Item = Analysis> + '_, Error> {
        let chosen = self.with_abstract_syntax()?;
        let (concrete, forms) = (chosen.concrete()?, chosen.morphology()?.forms());
        Ok(forms.iter().map(move |form| Analysis::of(form, chosen.pmcfg, concrete)))
    }
}

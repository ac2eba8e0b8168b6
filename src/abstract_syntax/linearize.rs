//! Writes an abstract tree in a language.

use std::time::Duration;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::model::pmcfg::linearize::{Linearizer, Matched, Variants};
use rangeguide_runtime::model::pmcfg::notation::label;
use rangeguide_runtime::model::pmcfg::spell::{Leaf, Words};
use rangeguide_runtime::model::pmcfg::syntax::Concrete;
use rangeguide_runtime::model::pmcfg::term::Head;
use rustc_hash::FxHashSet;

use super::brackets::{self, Bracketed};
use super::tree::AbstractTree;
use crate::Error;

/// Many choices of productions can give the same words. The search for more variants gives up after
/// so many in a row with nothing new.
const MOST_REPEATS: usize = 1_000_000;

/// One tree in one language.
struct Job<'a> {
    tree: &'a AbstractTree,
    concrete: &'a Concrete,
    linearizer: &'a Linearizer,
    matched: Matched<'a>,
    budget: Budget,
}

impl AbstractTree {
    /// Its sentence in one of the grammar's languages. Of several variants it is the first.
    ///
    /// If the sentence needs a function or a form that the language lacks, that is an
    /// [`Error::Input`] which names the function.
    pub fn linearize(&self, language: &str) -> Result<String, Error> {
        let job = Job::new(self, language)?;
        Ok(text(&job.first(&mut job.matched.sentences())?))
    }

    /// Its distinct sentences by free variation, up to `most` of them.
    pub fn variants(&self, language: &str, most: usize) -> Result<Vec<String>, Error> {
        let job = Job::new(self, language)?;
        let mut variants = job.matched.sentences();
        let mut next = Some(job.first(&mut variants)?);
        let (mut texts, mut seen) = (Vec::new(), FxHashSet::default());
        let (mut bytes, mut repeats) = (0, 0);
        while let Some(text) = next.filter(|_| texts.len() < most).as_deref().map(text) {
            repeats += 1;
            if seen.insert(text.clone()) {
                (bytes, repeats) = (bytes + 4 * (text.len() + size_of::<String>()), 0);
                texts.push(text);
            } else if repeats > MOST_REPEATS {
                let cause =
                    format!("the last {MOST_REPEATS} choices of variants gave no new sentence");
                return Err(Error::Limit(cause));
            }
            job.budget.check(bytes).map_err(Error::from_limit)?;
            next = variants.next(&job.budget).map_err(Error::from_limit)?;
        }
        Ok(texts)
    }

    /// Its inflection table: the name of each field with its text, or with `None` where the form
    /// does not exist. Fields without names in the grammar are numbered from 1.
    ///
    /// ```
    /// let tree = rangeguide::Grammar::load("reduplication")?.read_tree("Such old child")?;
    /// assert_eq!(tree.table("English")?[1], ("2".into(), Some("old children".into())));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn table(&self, language: &str) -> Result<Vec<(String, Option<String>)>, Error> {
        let job = Job::new(self, language)?;
        let (mut rows, mut bytes) = (Vec::new(), 0);
        for field in 0..job.matched.field_count() {
            let mut variants = job.matched.field(field);
            let leaves = variants.next(&job.budget).map_err(Error::from_limit)?;
            if leaves.is_none() && !job.has_function(variants.lacking.unwrap_or(0)) {
                return Err(job.lacks(&variants));
            }
            let form = leaves.as_deref().map(text);
            bytes += form.as_ref().map_or(0, String::len);
            job.budget.check(bytes).map_err(Error::from_limit)?;
            let name = brackets::field_name(self.pmcfg(), job.concrete, self.term.head(0), field);
            rows.push((name, form));
        }
        Ok(rows)
    }

    /// Its sentence, with the phrase that each node has written.
    ///
    /// ```
    /// let tree = rangeguide::Grammar::load("reduplication")?.read_tree("One (Such old egg)")?;
    /// let bracketed = tree.bracketed("English")?;
    /// assert_eq!(bracketed.to_string(), "(NP:0 an (CN:1 (A:2 old) (CN:3 egg)))");
    /// assert_eq!(bracketed.alignment, [[0], [2], [3]]);
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn bracketed(&self, language: &str) -> Result<Bracketed, Error> {
        let job = Job::new(self, language)?;
        let leaves = job.first(&mut job.matched.sentences())?;
        Ok(brackets::of(&leaves, &self.term, self.pmcfg(), job.concrete))
    }
}

impl<'a> Job<'a> {
    fn new(tree: &'a AbstractTree, language: &str) -> Result<Self, Error> {
        let target = tree.grammar.with_abstract_syntax()?.sibling(language)?;
        let (concrete, linearizer) = (target.concrete()?, target.linearizer()?);
        let budget = tree.budget.resumed(Duration::ZERO);
        let matched = linearizer.matched((target.pmcfg, concrete), &tree.term, &budget);
        Ok(Self {
            tree,
            concrete,
            linearizer,
            matched: matched.map_err(Error::from_limit)?,
            budget,
        })
    }

    fn first<'b>(&self, variants: &mut Variants<'b>) -> Result<Vec<Leaf<'b>>, Error> {
        variants.next(&self.budget).map_err(Error::from_limit)?.ok_or_else(|| self.lacks(variants))
    }

    fn has_function(&self, node: usize) -> bool {
        match self.tree.term.head(node) {
            Head::Function(function) => self.linearizer.has_function(*function),
            Head::Literal(..) | Head::Meta => true,
        }
    }

    fn lacks(&self, variants: &Variants<'_>) -> Error {
        let (node, language) = (variants.lacking.unwrap_or(0), &self.concrete.name);
        let function = label(self.tree.term.head(node), self.tree.pmcfg());
        Error::Input(match (self.has_function(node), self.matched.has_production(node)) {
            (false, _) => format!("{language} has no linearization of `{function}`"),
            (true, false) => {
                format!("{language} has no linearization of `{function}` with these arguments")
            }
            (true, true) => {
                format!("{language} lacks the form of `{function}` that this tree needs")
            }
        })
    }
}

fn text(leaves: &[Leaf<'_>]) -> String {
    Words::of(leaves).join(" ")
}

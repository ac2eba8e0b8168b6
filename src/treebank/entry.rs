use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use rangeguide_treebank::formats::{self, Located};
use rangeguide_treebank::{Kind, Tree};

use super::Treebank;
use crate::names::named;
use crate::tree::Diagram;
use crate::{Error, Node, Sentence};

/// A way in which treebanks are stored. Malt-TAB and the two in XML are only read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// NeGra export, version 4
    Export,
    /// NeGra export, version 3, which has no lemmas
    Export3,
    /// Brackets with the position of each word
    Discbracket,
    /// Penn brackets
    Penn,
    /// TIGER-XML
    Tiger,
    /// Alpino's XML
    Alpino,
    /// CoNLL-U
    Conllu,
    /// Malt-TAB: a line for each word, with its tag, its head and perhaps its relation
    Malt,
}

named!(Format, "format":
    Export = "export",
    Export3 = "export3",
    Discbracket = "discbracket",
    Penn = "penn",
    Tiger = "tiger",
    Alpino = "alpino",
    Conllu = "conllu",
    Malt = "malt",
);

impl Format {
    pub(crate) fn inner(self) -> formats::Format {
        match self {
            Self::Export => formats::Format::Export,
            Self::Export3 => formats::Format::Export3,
            Self::Discbracket => formats::Format::Discbracket,
            Self::Penn => formats::Format::Penn,
            Self::Tiger => formats::Format::Tiger,
            Self::Alpino => formats::Format::Alpino,
            Self::Conllu => formats::Format::Conllu,
            Self::Malt => formats::Format::Malt,
        }
    }
}

/// One sentence of a treebank, with its phrases or dependencies. It prints in discbracket.
///
/// ```
/// use rangeguide::treebank::{Entry, Format};
///
/// let entry: Entry = "(S (VP (V 0=is) (A 2=rich)) (N 1=John))".parse()?;
/// assert_eq!(entry.words().map(|word| word.tag).collect::<Vec<_>>(), ["V", "N", "A"]);
/// assert_eq!(entry.write(Format::Penn)?, "(S (VP* (V is)) (N John) (VP* (A rich)))\n");
/// # Ok::<(), rangeguide::Error>(())
/// ```
pub struct Entry {
    pub(super) located: Located,
    diagram: OnceLock<Diagram>,
}

/// A word of an [`Entry`]. What the treebank leaves out is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word<'a> {
    /// As it stands in the sentence.
    pub form: &'a str,
    /// Its dictionary form.
    pub lemma: &'a str,
    /// Its part of speech.
    pub tag: &'a str,
    /// Its morphological features.
    pub morphology: &'a str,
    /// Its dependency relation, or the label of the edge above it.
    pub relation: &'a str,
    /// Among dependencies, the number of its head from 1, or 0 if it is the root.
    pub head: Option<usize>,
}

impl Entry {
    pub(crate) fn new(tree: Tree) -> Self {
        Self::at(Located { tree, file: "the parses".into(), line: 1 })
    }

    pub(crate) fn at(located: Located) -> Self {
        Self { located, diagram: OnceLock::new() }
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.located.tree
    }

    #[cfg(feature = "cli")]
    pub(crate) fn into_tree(self) -> Tree {
        self.located.tree
    }

    /// What the file calls it, if anything.
    pub fn id(&self) -> Option<&str> {
        Some(&self.tree().id[..]).filter(|id| !id.is_empty())
    }

    /// In the order of the sentence.
    pub fn words(&self) -> impl Iterator<Item = Word<'_>> {
        let tree = self.tree();
        let number = |head: usize| if tree.is_word(head) { head + 1 } else { 0 };
        tree.words.iter().zip(&tree.nodes).map(move |(word, node)| Word {
            form: &word.form,
            lemma: &word.lemma,
            tag: &node.label,
            morphology: &node.morphology,
            relation: &node.edge,
            head: node.parent.filter(|_| self.has_dependencies()).map(number),
        })
    }

    /// Its words with their tags, ready to be parsed. Empty elements are left out.
    pub fn sentence(&self) -> Sentence {
        let tagged = || self.tree().tagged_words();
        let words = Sentence::from_tokens(tagged().map(|(word, _)| &word.form));
        let tags = tagged().map(|(_, node)| Some(node.label.clone()).filter(|tag| !tag.is_empty()));
        words.clone().with_tags(tags.collect()).unwrap_or(words)
    }

    /// Whether its words depend on each other, and are not grouped in phrases.
    pub fn has_dependencies(&self) -> bool {
        self.tree().kind == Kind::Dependencies
    }

    /// Whether it only stands in for a parse that was not found.
    pub fn is_fallback(&self) -> bool {
        self.tree().is_fallback()
    }

    /// The root of its tree. Each dependent heads a phrase that is named for its relation.
    pub fn root(&self) -> Node<'_> {
        self.diagram().root()
    }

    /// A picture for a terminal of so many columns.
    pub fn draw(&self, columns: usize) -> String {
        self.diagram().draw(columns)
    }

    /// Its lines in a file of that format.
    pub fn write(&self, format: Format) -> Result<String, Error> {
        format.inner().write(self.tree()).map_err(|cause| Error::Usage(cause.into()))
    }

    fn diagram(&self) -> &Diagram {
        self.diagram.get_or_init(|| Diagram::of_treebank(self.tree()))
    }
}

impl Clone for Entry {
    fn clone(&self) -> Self {
        Self::at(self.located.clone())
    }
}

/// The first tree of a text in any format.
impl FromStr for Entry {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Treebank::from_text(text)?
            .next()
            .unwrap_or(Err(Error::Input("the text has no tree".into())))
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.write(Format::Discbracket).map_err(|_| fmt::Error)?.trim_end())
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Entry({self})")
    }
}

//! The formats of the output, and what each can hold.

use clap::ValueEnum;

use crate::Grammar;
use crate::treebank::{Format, Kind};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    /// Drawn trees, for people
    Text,
    /// One object for each input
    Json,
    /// One tree a line, in Penn brackets
    #[value(alias = "brackets")]
    Penn,
    /// One tree a line, in brackets with the position of each word
    Discbracket,
    /// NeGra export, version 4
    Export,
    /// NeGra export, version 3, which has no lemmas
    Export3,
    /// The dependencies of a treebank's grammar, or of a TAG derivation
    Conllu,
    /// One picture for each tree
    Svg,
    /// For the LaTeX package `forest`
    Latex,
}

impl OutputFormat {
    pub fn of_treebank(self) -> Option<Format> {
        match self {
            Self::Penn => Some(Format::Penn),
            Self::Discbracket => Some(Format::Discbracket),
            Self::Export => Some(Format::Export),
            Self::Export3 => Some(Format::Export3),
            Self::Conllu => Some(Format::Conllu),
            Self::Text | Self::Json | Self::Svg | Self::Latex => None,
        }
    }

    /// Whether it has no place for a status, a forest, marginals or translations.
    pub fn holds_trees_alone(self) -> bool {
        match self {
            Self::Text | Self::Json => false,
            Self::Penn | Self::Discbracket | Self::Export | Self::Export3 | Self::Conllu => true,
            Self::Svg | Self::Latex => true,
        }
    }

    /// Whether `--tree` chooses what it shows.
    pub fn has_choice_of_tree(self) -> bool {
        match self {
            Self::Penn | Self::Svg | Self::Latex => true,
            Self::Text | Self::Json => false,
            Self::Discbracket | Self::Export | Self::Export3 | Self::Conllu => false,
        }
    }

    /// Why the trees of this grammar cannot be written in it.
    pub fn refusal(self, grammar: &Grammar) -> Option<&'static str> {
        let has_dependencies = grammar.is_tag()
            || grammar.is_from_treebank() && grammar.kind_of_trees() == Kind::Dependencies;
        match self {
            Self::Conllu => (!has_dependencies).then_some(
                "--format conllu needs a TAG, or a grammar that was read off a dependency treebank",
            ),
            Self::Export | Self::Export3 | Self::Discbracket => (!grammar.has_phrases()).then_some(
                "this format needs each word once in a tree, as a TAG or a simple RCG has it",
            ),
            Self::Text | Self::Json | Self::Penn | Self::Svg | Self::Latex => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum WhichTree {
    /// The derived tree of a TAG, the tree of a treebank, or the predicates of an RCG
    Derived,
    /// Elementary trees with Gorn addresses, or clauses with their ranges
    Derivation,
    /// The unified frame of a grammar from XMG
    Frame,
}

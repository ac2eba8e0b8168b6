//! The guide alone, without the lexer before it and the engine after it.

use std::hint::black_box;

use rangeguide_guide::{GuidingParser, Level, Task, Vectors};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::{self, Descent};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::{Tables, file};

use super::loading::Stored;
use super::race::race;
use super::xtag;

/// Each divides into whole clauses of [`XTAG_CLAUSE`].
pub const LENGTHS: [usize; 5] = [10, 20, 40, 70, 100];

/// Ten words. Copies of it stay a sentence and select the same trees, so only the length varies.
const XTAG_CLAUSE: &str = "the old man in the park said that John thinks";
const DENSE_CATEGORIES: usize = 6;

pub struct Guided {
    pub name: &'static str,
    tables: Tables,
    /// Repeated to the length that is asked for.
    words: &'static str,
}

/// Every category divides into every pair of categories, so that all rows are full.
fn dense_cfg() -> String {
    let categories = || 0..DENSE_CATEGORIES;
    let pairs =
        categories().flat_map(|left| categories().map(move |right| format!(" | C{left} C{right}")));
    let alternatives: String = pairs.collect();
    categories().map(|head| format!("C{head} -> 'a'{alternatives}\n")).collect()
}

impl Guided {
    pub fn all() -> Vec<Self> {
        let dense = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&dense, dense_cfg()).unwrap();
        let xtag =
            xtag::release().map(|folder| Self::new(Stored::new("xtag", folder), XTAG_CLAUSE));
        std::iter::once(Self::new(Stored::new("dense-cfg", dense.path().into()), "a"))
            .chain(xtag)
            .collect()
    }

    fn new(stored: Stored, words: &'static str) -> Self {
        let Ok(file::Stored::Tables(tables)) =
            file::decode(&std::fs::read(&stored.tables).unwrap())
        else {
            panic!("the tables were written by this version")
        };
        Self { name: stored.name, tables: *tables, words }
    }

    /// Lends `work` the guide's task for an input of so many tokens.
    fn with_task<T>(&self, tokens: usize, work: impl FnOnce(Task<'_>) -> T) -> T {
        let words: Vec<_> = self.words.split(' ').cycle().take(tokens).collect();
        let lattice = Lattice::from_notation(&words.join(" ")).unwrap();
        let (tables, start, budget) =
            (&self.tables, self.tables.model.grammar.start, Budget::unlimited());
        let input = &lexer::lex(tables, &lattice, &budget).unwrap();
        let selection = &Selection::by_words(&tables.derived.plan, input, start);
        work(Task { tables, input, selection, start, budget })
    }

    /// The seconds that the general and the direct search take to fill the forest under one guide.
    pub fn race_searches(&self, tokens: usize) -> [f64; 2] {
        self.with_task(tokens, |guiding| {
            let mut parser = GuidingParser::default();
            let guide = &parser.parse(guiding, Level::Forest).unwrap();
            let Task { tables, input, selection, start, budget } = guiding;
            let task = descent::Task {
                tables,
                externals: &[],
                input,
                selection,
                start,
                stops_at_first: false,
                budget,
            };
            race([(Descent::general_only(), false), (Descent::default(), true)].map(
                |(mut engine, is_direct)| {
                    move || {
                        assert!(
                            !engine.parse(task, guide).unwrap().is_empty()
                                && engine.was_direct() == is_direct
                        )
                    }
                },
            ))
        })
    }

    /// Prepares an input of so many tokens, and lends `measure` a function that guides it once.
    pub fn with_input<T>(
        &self,
        tokens: usize,
        vectors: Vectors,
        measure: impl FnOnce(&mut dyn FnMut()) -> T,
    ) -> T {
        self.with_task(tokens, |task| {
            let mut guide = GuidingParser::new(vectors);
            // A rejected input would leave out the top-down pass.
            measure(&mut || assert!(black_box(guide.parse(task, Level::Forest).unwrap()).accepts()))
        })
    }
}

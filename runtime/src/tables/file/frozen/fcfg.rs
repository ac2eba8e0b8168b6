//! The features of a context-free grammar, as each version stores them.

pub mod v4 {
    use crate::base::ids::PredicateId;
    use crate::model::fcfg::{CategoryReader, production};
    use crate::tables::file::convert::frozen;
    use crate::tables::validate::Checked;

    frozen! {
        struct Fcfg { productions: Vec<Vec<String>>, start: Option<(PredicateId, String)> }
    }

    impl Fcfg {
        /// Each category is stored in NLTK's notation.
        pub fn new(live: &production::Fcfg) -> Self {
            let text = |category: &production::Category| category.text.to_string();
            Self {
                productions: live
                    .productions
                    .iter()
                    .map(|it| it.iter().map(text).collect())
                    .collect(),
                start: live
                    .start
                    .as_ref()
                    .map(|(predicate, category)| (*predicate, text(category))),
            }
        }

        pub fn thaw(self) -> Checked<production::Fcfg> {
            let mut reader = CategoryReader::default();
            let mut read = |(place, text): (usize, &String)| {
                reader.read(text, place).map_err(|_| "a category is malformed")
            };
            let mut productions = Vec::new();
            for texts in &self.productions {
                productions.push(texts.iter().enumerate().map(&mut read).collect::<Checked<_>>()?);
            }
            let start =
                self.start.map(|(predicate, text)| read((0, &text)).map(|it| (predicate, it)));
            Ok(production::Fcfg { start: start.transpose()?, productions, names: reader.names })
        }
    }
}

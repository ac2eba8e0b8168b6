//! The model in the body of a file, version by version.

use super::convert::{Frozen, frozen};
use super::frozen::{fcfg, grammar, lexicon, pmcfg, tag, treebank};
use crate::model::{Formalism, Kind, Model};
use crate::tables::validate::Checked;

/// The weights that a grammar has been given, each under the key that names what it stands on.
pub type Learnt<'a> = Box<dyn Iterator<Item = (&'a [String], f64)> + 'a>;

const MIXED_KINDS: &str = "their parts belong to different kinds of grammar";

frozen! {
    struct V1 {
        grammar: grammar::v1::Grammar,
        probabilities: Option<Vec<f64>>,
        lexicon: Option<lexicon::v1::Lexicon>,
        tag: Option<tag::v1::Tag>,
    }
    struct V2 {
        v1: V1,
        treebank: Option<treebank::v2::Treebank>,
        pmcfg: Option<pmcfg::v2::Pmcfg>,
    }
    enum V3 {
        Clauses { grammar: grammar::v3::Grammar, probabilities: Option<Vec<f64>>, kind: KindV3 },
        Pmcfg(pmcfg: pmcfg::v3::Pmcfg),
    }
    struct LearntV3 { weights: Vec<WeightV3> }
    struct WeightV3 { key: Vec<String>, value: f64 }
    enum KindV3 {
        Rcg,
        Tag { tag: Box<tag::v3::Tag>, lexicon: Box<lexicon::v3::Lexicon> },
        Treebank(treebank: treebank::v3::Treebank),
    }
}

pub mod v4 {
    use super::{V3, fcfg, frozen};

    frozen! {
        struct V4 { v3: V3, fcfg: Option<fcfg::v4::Fcfg> }
    }
}

impl LearntV3 {
    pub fn new(weights: Learnt<'_>) -> Self {
        Self { weights: weights.map(|(key, value)| WeightV3 { key: key.into(), value }).collect() }
    }

    pub fn thaw(self) -> Vec<(Vec<String>, f64)> {
        self.weights.into_iter().map(|weight| (weight.key, weight.value)).collect()
    }
}

impl V1 {
    pub fn upgraded(self) -> V2 {
        V2 { v1: self, treebank: None, pmcfg: None }
    }
}

impl V2 {
    #[allow(clippy::useless_conversion, reason = "a part that has not changed migrates to itself")]
    pub fn upgraded(self) -> Checked<V3> {
        let Self { v1: V1 { grammar, probabilities, lexicon, tag }, treebank, pmcfg } = self;
        let kind = match (tag, lexicon, treebank, pmcfg) {
            (None, None, None, None) => KindV3::Rcg,
            (Some(tag), Some(lexicon), None, None) => {
                KindV3::Tag { tag: Box::new(tag.into()), lexicon: Box::new(lexicon.into()) }
            }
            (None, None, Some(treebank), None) => KindV3::Treebank(treebank.into()),
            // The clauses beside a PMCFG are only a stand-in.
            (None, None, None, Some(pmcfg)) => return pmcfg.try_into().map(V3::Pmcfg),
            _ => return Err(MIXED_KINDS),
        };
        Ok(V3::Clauses { grammar: grammar.into(), probabilities, kind })
    }
}

impl v4::V4 {
    pub fn of_clauses(model: &Model) -> Self {
        Self { v3: V3::of_clauses(model), fcfg: model.fcfg().map(fcfg::v4::Fcfg::new) }
    }

    pub fn thaw(self) -> Checked<Formalism<Model>> {
        match (self.v3.thaw(), self.fcfg) {
            (grammar, None) => Ok(grammar),
            (Formalism::Clauses(model @ Model { kind: Kind::Rcg, .. }), Some(fcfg)) => {
                Ok(Formalism::Clauses(Model { kind: Kind::Fcfg(fcfg.thaw()?.into()), ..model }))
            }
            _ => Err(MIXED_KINDS),
        }
    }
}

impl V3 {
    pub fn upgraded(self) -> v4::V4 {
        v4::V4 { v3: self, fcfg: None }
    }

    fn of_clauses(Model { grammar, probabilities, kind }: &Model) -> Self {
        let kind = match kind {
            Kind::Rcg | Kind::Fcfg(_) => KindV3::Rcg,
            Kind::Tag(tag, lexicon) => KindV3::Tag {
                tag: Box::new(Frozen::freeze(&**tag)),
                lexicon: Box::new(Frozen::freeze(&**lexicon)),
            },
            Kind::Treebank(treebank) => KindV3::Treebank(Frozen::freeze(treebank)),
        };
        Self::Clauses {
            grammar: Frozen::freeze(grammar),
            probabilities: probabilities.clone(),
            kind,
        }
    }

    fn thaw(self) -> Formalism<Model> {
        match self {
            Self::Clauses { grammar, probabilities, kind } => {
                let kind = match kind {
                    KindV3::Rcg => Kind::Rcg,
                    KindV3::Tag { tag, lexicon } => {
                        Kind::Tag(tag.thaw().into(), lexicon.thaw().into())
                    }
                    KindV3::Treebank(treebank) => Kind::Treebank(treebank.thaw()),
                };
                Formalism::Clauses(Model { grammar: grammar.thaw(), probabilities, kind })
            }
            Self::Pmcfg(pmcfg) => Formalism::Pmcfg(pmcfg.thaw()),
        }
    }
}

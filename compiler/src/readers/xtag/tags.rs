//! The tags that taggers give, by the labels of XTAG's anchors.

use crate::tag::TagLabel;

/// For each label: the tags with which any word may take its default trees, and then those with
/// which only a word may that the lexicon lists so. The tags are those of the Penn Treebank with
/// the additions of OntoNotes and the English Web Treebank, and those of Universal Dependencies.
const TAGS: [(&str, &str, &str); 12] = [
    (
        "N",
        "NN NNS NNP NNPS PRP WP EX CD FW LS SYM # $ ADD GW XX NOUN PROPN PRON NUM X",
        "WDT DT VBG PRP$ WP$ DET",
    ),
    ("V", "VB VBD VBG VBN VBP VBZ MD BES HVS VERB AUX", "TO PART"),
    ("A", "JJ JJR JJS AFX ADJ", ""),
    ("Ad", "RB RBR RBS WRB ADV PART", "JJR JJS RP UH INTJ"),
    ("P", "IN ADP SCONJ", "TO RP RB SYM ADV PART"),
    ("PL", "RP", "IN RB ADP ADV"),
    ("D", "DT PDT WDT PRP$ WP$ CD DET NUM", "JJ JJR JJS ADJ PRON"),
    ("Comp", "", "IN WDT SCONJ PRON"),
    ("Conj", "CC CCONJ CONJ", ", : PUNCT SCONJ"),
    ("G", "POS", "PART"),
    ("I", "UH INTJ", ""),
    ("Punct", ". , : `` '' \" ( ) -LRB- -RRB- -LSB- -RSB- -LCB- -RCB- HYPH NFP PUNCT", "SYM"),
];

/// Those above, and the tags of the release's own morphology, each with its category.
pub fn all<'a>(categories: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<TagLabel> {
    let foreign = TAGS.into_iter().flat_map(|(label, open, closed)| {
        let tags = |names: &'static str, may_guess| {
            names.split_whitespace().map(move |tag| (tag, label, may_guess))
        };
        tags(open, true).chain(tags(closed, false))
    });
    let all = categories.map(|(tag, label)| (tag, label, true)).chain(foreign.collect::<Vec<_>>());
    all.map(|(tag, label, may_guess)| TagLabel { tag: tag.into(), label: label.into(), may_guess })
        .collect()
}

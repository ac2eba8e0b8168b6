//! Each grammar of the SYNTAX system compiles, or is refused for its true cause.

use rangeguide::{Grammar, Loader};

use super::{SYNTAX_FOLDER, link, syntax_path};
use crate::support::{assert_refused, data, file_names};

const REFUSED: [(&str, &[&str]); 14] = [
    // These call predicates that are written in C.
    ("BetaSheets", &["`&StrReverse` is not built in"]),
    ("RNA", &["`&wc` is not built in"]),
    ("rnatag", &["`&wc` is not built in"]),
    ("prime6", &["`&Is_OK` is not built in", "`&Set_OK` is not built in"]),
    // These call predicates of other files.
    ("count", &["`&Count_Result` is not built in"]),
    ("ext_prime4", &["`&Mul` is not built in"]),
    ("pluriel_main", &["`&regle_generale` is not built in"]),
    ("w_pwr_w_pr", &["`&XYgeqZ` is not built in"]),
    ("wcw", &["`&Prime` is not built in", "`&Mul` is not built in"]),
    // These are those other files.
    ("cnt_result", &["`&Count_Result` takes 5 arguments", "fragment"]),
    ("ext_mul", &["`&Mul` takes 2 arguments", "fragment"]),
    ("ext_slices", &["`&slices` takes 2 arguments", "fragment"]),
    ("pluriel_body", &["`&regle_generale` takes 2 arguments", "fragment"]),
    // This has several grammars, which give one name different arities.
    ("MIX", &["`MIX` takes 4 arguments, but here it has 3"]),
];

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn each_file_compiles_or_is_refused_for_its_cause() {
    let files = file_names(&data(SYNTAX_FOLDER));
    assert_eq!(files.len(), 60);
    for name in files.iter().map(|file| file.trim_end_matches(".rcg")) {
        let loaded = Grammar::load(syntax_path(name));
        match REFUSED.iter().find(|(refused, _)| *refused == name) {
            Some((_, cause)) => assert_refused(loaded, cause),
            None => assert_eq!(loaded.err(), None, "{name}"),
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn linking_does_not_supply_what_is_written_in_c() {
    assert_refused(
        link(Loader::new(), &["w_pwr_w_pr", "w_pwr_w", "prime6"]),
        &["`&Is_OK`", "prime6.rcg"],
    );
}

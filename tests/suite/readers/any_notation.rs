//! What holds for every notation, and for those that are not read.

use rangeguide::Grammar;

use crate::support::{Folder, assert_mentions, grammar};

#[test]
fn names_may_be_in_any_script() {
    // A virama, a vowel sign, a tone mark, a joiner, and an accent that has no composed form.
    for name in ["वाक्य", "சொல்", "ไม้", "می\u{200c}رود", "x\u{302}", "句"]
    {
        for notation in [
            "S -> NAME 'b'\nNAME -> 'a'",
            "S->NAME|'c'\nNAME->'a' 'b'",
            "S(XNAME b) --> NAME(XNAME) .  NAME(a) --> .",
            "S([_X][b]) --> NAME([_X])\nNAME([a]) --> [Eps]",
            "NAME: S(XNAME b) <-- NAME(XNAME) .  fNAME: NAME(a) <-- .",
            "tree NAME: S { NAME+ [NAME=NAME] b }\nword a: NAME",
        ] {
            let text = notation.replace("NAME", name);
            assert!(grammar(&text).parse("a b").is_accepted(), "{text}");
        }
    }
}

#[test]
fn a_format_that_is_not_read_gets_one_error_with_its_name() {
    let irtg = "interpretation string: de.up.ling.irtg.algebra.StringAlgebra\n\n\
                S! -> r1(NP, VP)\n[string] *(?1,?2)\nNP -> r2\n[string] john\n";
    let supertags = "1\tJohn\t2:1.0\t(NP (N <>)):0.9\n2\teats\t0:1.0\t(S (NP ) (VP (V <>))):1.0\n";
    for (name, text, format) in [
        ("g.irtg", irtg, "Alto"),
        ("g.txt", irtg, "Alto"),
        ("g.irtg", "S! -> r1(NP, VP)\nNP -> r2(N)\n", "Alto"),
        ("g.txt", supertags, "ParTAGe"),
        ("g.txt", "John\t(NP (N <>))\n", "ParTAGe"),
        ("g.txt", "s ::= np vp\n", "BNF"),
        ("g.g4", "grammar G;\ns : 'a' ;\n", "ANTLR"),
    ] {
        let error = Grammar::load(Folder::new().write(name, text)).unwrap_err().to_string();
        assert_mentions(&error, &[name, format, "is not read"]);
        assert_eq!(error.matches("error:").count(), 1, "{error}");
    }
}

//! The grammars of the SYNTAX system accept the languages that their comments state.

use rangeguide::{Grammar, Loader, Status};

use super::{link, syntax_path};
use crate::support::{
    assert_counts, assert_language, assert_mentions, assert_sentences, grammar, is_anbncn,
    is_power, parse, runs, words,
};

#[track_caller]
fn load(names: &[&str]) -> Grammar {
    link(Loader::new(), names).unwrap_or_else(|error| panic!("{error}"))
}

/// One of the several grammars in a file.
fn part(name: &str, start: &str) -> Grammar {
    link(Loader::new().start(start), &[name]).unwrap()
}

/// One of several grammars in a file that use the same names, and each begin with `opening`.
fn section(name: &str, opening: &str, number: usize) -> Grammar {
    let bytes = std::fs::read(syntax_path(name)).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    grammar(&format!("{opening}{}", text.split(opening).nth(number).unwrap()))
}

#[track_caller]
fn assert_examples(grammar: &Grammar, members: &[&str], others: &[&str]) {
    let inputs: Vec<_> = [members, others].concat().into_iter().map(String::from).collect();
    assert_language(grammar, &inputs, |input| members.contains(&input));
}

/// The grammars count 1 as a prime.
fn is_prime(number: usize) -> bool {
    number > 0 && (2..number).all(|divisor| !number.is_multiple_of(divisor))
}

fn is_square(number: usize) -> bool {
    number.isqrt().pow(2) == number
}

/// `w` repeated as often as it is long.
fn is_own_power(word: &str) -> bool {
    word.is_empty() || is_square(word.len()) && is_power(word, word.len().isqrt())
}

/// `w c w`
fn is_marked_copy(word: &str) -> bool {
    let half = &word[..word.len() / 2];
    word == format!("{half}c{half}")
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn prime_accepts_the_primes_up_to_200_and_one() {
    assert_language(&load(&["prime"]), &words("a", 200), |word| is_prime(word.len()));
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_other_prime_grammars_agree() {
    for names in [
        &["prime2"][..],
        &["prime3"],
        &["prime4"],
        &["prime5"],
        &["new_prime"],
        &["ext_prime4", "ext_mul"],
    ] {
        assert_language(&load(names), &words("a", 60), |word| is_prime(word.len()));
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn counting_languages() {
    let inputs = words("abc", 6);
    for name in ["an", "anbncn"] {
        assert_language(&load(&[name]), &inputs, is_anbncn);
    }
    // Despite the name, nothing makes its two calls share all the `b`.
    assert_language(&load(&["c_anbncn"]), &inputs, |word| {
        runs(word, ['a', 'b', 'c']).is_some_and(|[a, b, c]| (a.max(c)..=a + c).contains(&b))
    });
    assert_language(&load(&["anbm"]), &a_then_b(5, 34), |word| {
        runs(word, ['a', 'b']).is_some_and(|[n, m]| 1 <= n && n <= m && m <= 1 << n)
    });
    assert_language(&load(&["ex3"]), &words("a", 33), |word| word.len().is_power_of_two());
    // Runs of length 1 make any word over its letters a member.
    assert_examples(&load(&["ex8"]), &["", "aabbcc", "aab"], &["z", "zz"]);
}

fn a_then_b(most_a: usize, most_b: usize) -> Vec<String> {
    (0..=most_a).flat_map(|a| (0..=most_b).map(move |b| "a".repeat(a) + &"b".repeat(b))).collect()
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn count_compares_a_square_with_a_fourth_power() {
    assert_language(&load(&["count", "cnt_result"]), &a_then_b(4, 18), |word| {
        runs(word, ['a', 'b']).is_some_and(|[p, q]| p >= 2 && q.pow(2) < p.pow(4))
    });
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn copy_languages() {
    let inputs = words("abc", 6);
    assert_language(&load(&["ww"]), &inputs, |word| is_power(word, 2));
    for name in ["ex1", "ex2", "test"] {
        assert_language(&load(&[name]), &inputs, is_marked_copy);
    }
    for name in ["n2", "w_pwr_w"] {
        assert_language(&load(&[name]), &words("ab", 9), is_own_power);
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn permute_compares_letters_only_up_to_the_first_repeated_one() {
    // Its comment promises a permutation, but the clause for a repeated letter does not go on.
    assert_language(&load(&["permute"]), &words("abc", 6), |word| {
        let (left, right) = word.split_at(word.len() / 2);
        let mut checked =
            left.char_indices().take_while(|&(at, letter)| !left[..at].contains(letter));
        left.len() == right.len()
            && checked
                .all(|(_, letter)| left.matches(letter).count() == right.matches(letter).count())
    });
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn linked_powers_of_prime_length() {
    // `new_prime` defines the same `&Prime` as `prime6`, without C.
    let powers = load(&["w_pwr_w_pr", "w_pwr_w", "new_prime"]);
    let (four, five) = ("abba".repeat(4), "abcba".repeat(5));
    assert_examples(&powers, &["abab", "abcabcabc", &five], &["abba", "ababa", &four]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn linked_copies_of_equal_runs() {
    let wcw = load(&["wcw", "ext_prime4", "ext_mul", "ext_slices"]);
    assert_examples(&wcw, &["aacaa", "aaabbbcaaabbb"], &["aabbcaabb", "aacbb", "abcab", "aca"]);
}

fn is_balanced(word: &str) -> bool {
    let shorter = word.replace("()", "").replace("[]", "");
    word.is_empty() || shorter != word && is_balanced(&shorter)
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn bracket_languages() {
    assert_language(&load(&["rcvr"]), &words("()[]", 5), is_balanced);
    assert_language(&load(&["dyck"]), &words("[]", 8), is_balanced);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn contextual_grammars_make_their_first_insertion() {
    // Later ones need `&StrEq(a b, U1 U2)` to hold where `U1` and `U2` do not touch.
    assert_examples(
        &load(&["icg1"]),
        &["abc", "aabbcc", "aaabbbccc"],
        &["", "aabbc", "ababcc", "aabbbcc"],
    );
    assert_examples(
        &load(&["icg2"]),
        &["abcd", "aabccd", "abbcdd", "aabbccdd"],
        &["aabcdd", "abbccd", "abc"],
    );
    assert_examples(&load(&["icg3"]), &["c", "aca", "bcb", "abcab"], &["acb", "abcba", "aa"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn french_plurals() {
    let (right, wrong) =
        (["chat chats", "bijou bijoux", "trou trous"], ["chat chat", "bijou bijous", "trou troux"]);
    assert_examples(&load(&["test_idag"]), &right, &wrong);
    for names in [&["pluriel"][..], &["pluriel_main", "pluriel_body"]] {
        let plurals = load(names);
        assert_examples(&plurals, &right, &wrong);
        assert_examples(
            &plurals,
            &["cheval chevaux", "bal bals", "nez nez", "feu feux", "pneu pneus"],
            &["cheval chevals", "bal baux", "nez nezs", "feu feus", "pneu pneux"],
        );
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn distance_is_the_length_of_an_edit_script() {
    let members = [" abc abc", "x abc abd", "x abc acb", "x abc ab", "xxx kitten sitting"];
    assert_examples(
        &load(&["distance"]),
        &members,
        &[" abc abd", "x abc cba", "xx kitten sitting"],
    );
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn binary_numerals_and_complemented_brackets() {
    assert_examples(
        &part("binary", "g1"),
        &["10", "11", "1011", "11000", "1000000"],
        &["1", "101", "110000"],
    );
    assert_examples(
        &part("binary", "g2"),
        &["", "()[]", "[]()", "(()[])[[]()]"],
        &["()()", "(()[])[()[]]"],
    );
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn languages_that_are_not_indexed() {
    let nil = |number| section("nil", "\naxiome(\\", number);
    assert_examples(&nil(1), &["lcl", "llcllcllcll"], &["llcll", "lclcl", "llcllcll"]);
    assert_examples(&nil(2), &["", "$a", "$ab$ab"], &["$ab", "$ab$ba", "$a$a"]);
    // The third promises factorials, but its last `Div` clause leaves the length of `T` open.
    assert_language(&nil(3), &words("a", 7), |word| !word.is_empty());
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn mix_has_equally_many_of_three_letters() {
    for number in [2, 3] {
        assert_language(&section("MIX", "\nS(X", number), &words("abc", 6), |word| {
            "abc".chars().all(|letter| 3 * word.matches(letter).count() == word.len())
        });
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_numbered_languages_of_cfg() {
    let chinese_numbers = (&["ab", "abbab", "abbbabbab"][..], &["abab", "abbbab", "abbabb"][..]);
    let copies = (&["", "abab", "aabaab"][..], &["aba", "abba"][..]);
    let (abc, abcd) = (&["abc", "aabbcc"][..], &["abcd", "aabccd", "abbcdd"][..]);
    let repeats = (&["", "aa", "ababab"][..], &["a", "ababa"][..]);
    let marked = (&["c", "abcab", "acaca"][..], &["ab", "abcba", "acacb"][..]);
    let squares = (&["", "a", "abab", "aaaaaaaaa"][..], &["aa", "aaaaaaaa"][..]);
    for (numbers, (members, others)) in [
        (&[1, 11][..], (abc, &["", "aabbc", "abcabc"][..])),
        (&[2, 12], (abcd, &["aabcdd", "abbccd"])),
        (&[3, 13], copies),
        (&[4], (&["abcde", "aabbccddee"], &["aabbccdde", "abbccde"])),
        (&[5, 6, 10, 16], chinese_numbers),
        (&[7], (&["aabb", "aabbcc", "aaabbbaaa"], &["ab", "aabbb", "aaabbbbcccc"])),
        // Against its comment, 8 has `aab`, since `aYb` holds for one `a`.
        (&[8], (&["ab", "aacbbd", "acebdf", "aab"], &["aaab", "acdb"])),
        (&[9, 17], marked),
        (&[14, 15], repeats),
        (&[18], (&["abcdef", "aabcddef", "abbccdeeff"], &["aabcdef", "abcdeef", "abcdeff"])),
        // Against its comment, 19 lets the last run of `b` be empty.
        (&[19], (&["ab", "abbbab", "abbbabbab", "a"], &["abab", "ababb"])),
        (&[20, 21], squares),
    ] {
        for number in numbers {
            assert_examples(&part("cfg", &format!("g{number}")), members, others);
        }
    }
    assert_examples(&load(&["cfg"]), &["1 aabbcc", "13 abab"], &["1 aabbc", "13 abba"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn grammars_over_words() {
    let (french, scrambling) = (load(&["OLTAG"]), part("SCR", "g2"));
    assert_sentences(
        &french,
        &[("np aimer parfois vraiment beaucoup np", 1), ("np parfois aimer np", 0)],
    );
    assert_sentences(&scrambling, &[("n21 n11 n12 v1 v2", 1), ("n11 v1 v2", 0), ("n11 n21 v1", 0)]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn fas_finds_its_three_strands() {
    assert_examples(&load(&["fas"]), &["ACYKKSWAIIERGCIKIKCCA"], &["ACYKKSWAIIERGAIKIKCCA"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn predicates_written_in_c_can_be_registered_from_rust() {
    let loader = Loader::new()
        .predicate("StrReverse", |sides| sides[0].iter().eq(sides[1].iter().rev()))
        .predicate("wc", |bases| {
            ["AU", "UA", "CG", "GC"].contains(&bases.concat().concat().as_str())
        });
    let sheets = link(loader.clone(), &["BetaSheets"]).unwrap();
    assert_examples(&sheets, &["acdacd", "acdkdca"], &["acdkadc", "acac"]);
    let stems = link(loader.clone().start("STEM"), &["RNA"]).unwrap();
    assert_examples(&stems, &["GGAAACC", "AGGAAACCU"], &["GGAAACA", "GAAAAAC"]);
    // Any strand is a structure, and a pair of bases allows more of them.
    let knots = link(loader, &["rnatag"]).unwrap();
    assert_counts(&knots, &[("GAA", 1)]);
    assert!(parse(&knots, "GAC").trees().nth(1).is_some());
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn circular_negation_is_found() {
    for (name, input) in [("cyclic", "ab"), ("ex4", "aa")] {
        let parse = parse(&load(&[name]), input);
        assert_eq!(parse.status(), Status::Error, "{name}");
        assert_mentions(&parse.message().unwrap(), &["circular negation"]);
    }
}

//! A limit that is reached is reported as one, and never as a verdict.

use hop_gen::algebra::{ErrorKind, Language, WordSet};

/// The sentence `b`, and one other that has more than 2 to the power of `depth` tokens.
fn doubling(depth: usize) -> String {
    let rules = (0..depth).map(|n| format!(r#"r{n} = "(" r{0} "," r{0} ")";"#, n + 1));
    let rules = String::from_iter(rules);
    format!(r#"pub s = r0 | "b"; {rules} r{depth} = "a";"#)
}

#[test]
fn a_difference_too_long_to_show_is_neither_cut_nor_called_equal() {
    let only_b = Language::new(r#"pub s = "b";"#).unwrap();
    let compared = |depth| Language::new(&doubling(depth)).unwrap().compare(&only_b);
    assert_eq!(compared(1).unwrap().only_first(), Some("(a,a)"));
    // At 70 the length does not fit in 64 bits.
    for depth in [14, 70] {
        assert_eq!(compared(depth).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn sampling_that_gives_up_does_not_call_the_language_empty() {
    let failure = |grammar: &str| {
        let language = Language::new(grammar).unwrap();
        let error = language.sentences(0).next().unwrap().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        error.to_string()
    };
    for depth in [20, 70] {
        let only_long = doubling(depth).replace(r#" | "b""#, "");
        assert!(failure(&only_long).contains("10,000 tokens"));
    }
    assert!(failure(r#"token N = r"[0-9]+"; pub s = N N;"#).contains("`skip`"));
}

#[test]
fn a_search_for_a_common_form_that_gives_up_finds_no_conflict() {
    // No brackets fit `g`. The two do fit together as written, but to see that, the search must
    // rule out each row of five letters.
    let g = r#"g = "A" g | h; h = "A" h? "B";"#;
    let letters = Vec::from_iter(('a'..='t').map(|it| format!("\"{it}\""))).join(" | ");
    let five = format!("({letters}) ").repeat(5);
    let first = format!(r#"pub s = g | "<" {five} ">"; {g}"#);
    let second = format!(r#"pub s = g | "(" x ")"; x = ({letters}) x?; {g}"#);
    let [first, second] = [first, second].map(|it| Language::new(&it).unwrap());
    let error = first.compare(&second).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
}

#[test]
fn a_grammar_that_outgrows_a_limit_has_no_word_set() {
    let tail = r#"("a" | "b") "#.repeat(16);
    let grammar = format!(r#"pub s = ("a" | "b")* "a" {tail};"#);
    let error = WordSet::of_grammar(&grammar, 3).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge, "{error}");
}

//! The worked examples and witness languages of Crespi Reghizzi and Pradella (2017).

use hop_gen::algebra::Direction::{Leftmost, Rightmost};
use hop_gen::algebra::{ErrorKind, Language, WordSet};
use hop_gen::internal::grammar::Order;
use hop_gen::internal::pipeline;

use crate::{members, reduces, spelled, texts, word_set};

const RUNNING: &str = "#.# #[a b]# b]c c.b b.b a.c a[a";

/// Both directions of reduction and the max-grammar give just the texts that `is_member` accepts.
fn check_language(short: &str, letters: &str, longest: usize, is_member: impl Fn(&str) -> bool) {
    let (words, texts) = (word_set(short), texts(letters, longest));
    let generated = members(&words.max_grammar().unwrap(), &texts).unwrap();
    assert!(!generated.is_empty());
    for text in &texts {
        let verdicts = [
            reduces(&words, text, Leftmost),
            reduces(&words, text, Rightmost),
            generated.contains(text),
        ];
        assert_eq!(verdicts, [!text.is_empty() && is_member(text); 3], "{text}");
    }
}

fn steps(words: &WordSet, text: &str, direction: hop_gen::algebra::Direction) -> String {
    words
        .reduce(text, direction)
        .unwrap()
        .map(|step| step.replace([' ', '"'], ""))
        .collect::<Vec<_>>()
        .join(" ")
}

/// The length of the run of `letter` that `text` begins with, and the rest.
fn run(text: &str, letter: char) -> (usize, &str) {
    let rest = text.trim_start_matches(letter);
    (text.len() - rest.len(), rest)
}

#[test]
fn dyck() {
    let dyck = "#.# B]A A]B #[b B[b b[b A]A #[a B]# a.A a[b b[a B[a A[b B]B A]# b.B A[a a[a";
    let cancel = |text: String, _| text.replace("aA", "").replace("bB", "");
    check_language(dyck, "aAbB", 6, |text| {
        (0..3).fold(text.to_owned(), cancel).is_empty()
    });
    assert_eq!(
        steps(&word_set(dyck), "aaAAaA", Leftmost),
        "#[a[a.A]A[a.A]# #[a.A[a.A]# #[a.A]# #.#"
    );
    assert_eq!(
        steps(&word_set(dyck), "aaAAaA", Rightmost),
        "#[a[a.A]A[a.A]# #[a[a.A]A]# #[a.A]# #.#"
    );
}

#[test]
fn the_running_example() {
    check_language(RUNNING, "abc", 7, |text| {
        let (count, rest) = run(text, 'a');
        let groups: Vec<&str> = rest.split('c').collect();
        groups.len() == count + 1
            && groups[0].is_empty()
            && groups[1..]
                .iter()
                .all(|it| run(it, 'b') == (it.len().max(1), ""))
    });
    let words = word_set(RUNNING);
    let wanted = "#[a[a[a.c.b.b.b.b]c.b]c.b.b.b]# #[a[a.c.b]c.b.b.b]# #[a.c.b.b.b]# #.#";
    assert_eq!(steps(&words, "aaacbbbbcbcbbb", Leftmost), wanted);
    assert_eq!(steps(&words, "aacbb", Leftmost), "#[a[a.c.b.b]#");
}

#[test]
fn its_automaton_and_its_two_rules() {
    let dot = word_set(RUNNING).automaton().unwrap();
    assert_eq!(
        dot.lines()
            .filter(|line| line.contains("label") && !line.contains("->"))
            .count(),
        19
    );
    assert!(
        dot.contains(r#"[label=". #, [ \"a\""]"#)
            && dot.contains(r##"[label="\"b\" ], # .", peripheries=2]"##)
    );
    let rules = "pub s = \"a\" s_2? \"c\" \"b\"+;\ns_2 = \"a\" s_2? \"c\" \"b\"+;\n";
    assert_eq!(
        word_set(RUNNING).max_grammar().unwrap(),
        format!("skip r\"\\s+\";\n\n{rules}")
    );
}

#[test]
fn the_hierarchy_is_strict() {
    let repeats = |unit: String| move |text: &str| text.replace(&unit, "").is_empty();
    check_language(
        "#.#[a b]#.# b]a.a a.b]a a.a.b #[a.a a.b]# #.#.#",
        "ab",
        9,
        repeats("aab".into()),
    );
    for h in 1..=4 {
        let (unit, texts) = ("a".repeat(h) + "b", texts("ab", 10));
        let grammar = format!("pub s = s? {};", spelled(&unit));
        let max = |k| {
            members(
                &WordSet::of_grammar(&grammar, k)
                    .unwrap()
                    .max_grammar()
                    .unwrap(),
                &texts,
            )
            .unwrap()
        };
        let wanted = texts
            .iter()
            .filter(|text| !text.is_empty() && repeats(unit.clone())(text))
            .cloned()
            .collect();
        assert_eq!(max(2 * h + 1), wanted);
        assert!(h == 1 || max(2 * h - 1).contains(&format!("a{unit}")));
    }
}

#[test]
fn the_witnesses_against_closure() {
    let counts = |text: &str| {
        let (a, rest) = run(text, 'a');
        let (b, rest) = run(rest, 'b');
        let (c, rest) = run(rest, 'c');
        (b > 0 && rest.is_empty()).then_some([a, b, c])
    };
    let (first, second) = (
        "b[c c]# a.b c.c #.# #[a b]# b]b a[a",
        "#[b a]b c]# c]c #.# b[b #[a a.a b.c",
    );
    check_language(first, "abc", 7, |text| {
        counts(text).is_some_and(|[a, b, _]| a == b)
    });
    check_language(second, "abc", 7, |text| {
        counts(text).is_some_and(|[_, b, c]| b == c)
    });
    assert!(
        word_set(first)
            .conflicts(&word_set(second))
            .contains(&(spelled("a.b"), spelled("a]b")))
    );
    let [first, second] = [first, second]
        .map(|short| Language::new(&word_set(short).max_grammar().unwrap()).unwrap());
    assert_eq!(
        first.intersect(&second).unwrap_err().kind(),
        ErrorKind::Conflict
    );

    check_language("#[b a]b #.# #[a b]# a.a b[a a]#", "ab", 7, |text| {
        text.matches('b').count() < 2
    });
    check_language("#[b a.b #.# #[a b]# a.a", "ab", 7, |text| {
        run(text, 'a').1 == "b"
    });
    // (aa)+ is regular, yet no max-language.
    let even = WordSet::of_grammar(r#"pub s = ("a" "a")+;"#, 7).unwrap();
    assert!(reduces(&even, "aaaaa", Leftmost));
}

#[test]
fn g1() {
    let words = WordSet::of_grammar(r#"pub s = x "b" x | "b" x; x = "a"+;"#, 3).unwrap();
    // The paper prints `a [ b` and `b ] a`, against the relations beside them.
    assert_eq!(
        words.to_string(),
        word_set("a.a a]b b[a #[a a]# #.# #[b b]#").to_string()
    );
    assert_eq!(
        steps(&words, "aaaba", Leftmost),
        "#[a.a.a]b[a]# #[b[a]# #[b]# #.#"
    );
}

#[test]
fn g2() {
    let grammar = r#"pub s = "a" s "b" "a" "a" "b" | "a" "b" "a" "a" "b";"#;
    let printed = "#.#[a.b a.a.b]# #[a[a.b a[a.b.a b]b.a.a a.b]b.a a.a.b]b a.b]#.# \
                   a[a[a[a b.a.a.b #[a.b.a #.#.#.# a[a[a.b #.#.#[a b]#.#.# #.#[a[a #[a[a[a a.b.a.a";
    assert_eq!(
        WordSet::of_grammar(grammar, 7).unwrap().to_string(),
        word_set(printed).to_string()
    );
    for k in [3, 5] {
        assert_eq!(
            WordSet::of_grammar(grammar, k).unwrap_err().kind(),
            ErrorKind::Conflict
        );
    }
}

#[test]
fn the_language_that_is_not_real_time() {
    let grammar = r#"pub s = "a" (s | x | y) "d"; x = "b" x? "c"; y = z "e"; z = "b" z?;"#;
    assert_eq!(pipeline::compile(grammar, None).0.unwrap().order(), Some(3));
    let texts = ["aabbbcccdd", "aabbbedd", "aabbbcdd", "abbedd"].map(String::from);
    assert_eq!(
        Vec::from_iter(members(grammar, &texts).unwrap()),
        ["aabbbcccdd", "aabbbedd"]
    );
}

#[test]
fn a_n_b_a_n_has_no_order() {
    for k in (3..=21).step_by(2) {
        let (compiled, diagnostics) =
            pipeline::compile(r#"pub s = "a" s "a" | "a" "b" "a";"#, Some(Order::Fixed(k)));
        assert!(
            compiled.is_none() && diagnostics[0].code == "conflict",
            "k = {k}"
        );
    }
}

#[test]
fn the_order_of_reductions_can_matter_from_order_5() {
    let words = word_set("#.#[x #[x]b x]b[y b[y]# y]#.# x]b]# b]#.# #.#[b #[b]#");
    assert_eq!(
        [Leftmost, Rightmost].map(|direction| reduces(&words, "xby", direction)),
        [false, true]
    );
    let kept = members(&words.max_grammar().unwrap(), &texts("xby", 3)).unwrap();
    assert_eq!(Vec::from_iter(kept), ["b", "xb"]);
}

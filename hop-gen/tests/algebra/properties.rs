//! Each operation on random grammars, against the membership of all short texts.

use std::collections::BTreeSet;

use fastrand::Rng;
use hop_gen::algebra::Direction::{Leftmost, Rightmost};
use hop_gen::algebra::{Error, ErrorKind, Language, WordSet};

use crate::{members, reduces, texts};

fn grammar(random: &mut Rng) -> String {
    let pieces = [
        r#""a""#,
        r#""b""#,
        r#""c""#,
        r#""a"+"#,
        r#""c"?"#,
        r#""a" s "b""#,
        r#""a" x? "b""#,
        "x",
        r#""c" s"#,
    ];
    let mut rule = |name: &str| {
        let mut alternative = || {
            Vec::from_iter((0..random.usize(1..4)).map(|_| pieces[random.usize(..pieces.len())]))
                .join(" ")
        };
        format!("{name} = {} | {};", alternative(), alternative())
    };
    format!("pub {} {}", rule("s"), rule("x"))
}

/// Accepted grammars, each with its short sentences.
fn grammars(count: usize, texts: &[String]) -> Vec<(String, BTreeSet<String>)> {
    let mut random = Rng::with_seed(1);
    let accepted = std::iter::repeat_with(|| grammar(&mut random))
        .filter_map(|it| Some((members(&it, texts)?, it)));
    accepted
        .filter(|(sentences, _)| sentences.len() > 1)
        .map(|(sentences, text)| (text, sentences))
        .take(count)
        .collect()
}

/// The short sentences of a result. `None` if the grammars have no form in common.
fn sentences_of(result: Result<String, Error>, texts: &[String]) -> Option<BTreeSet<String>> {
    match result.map_err(|error| (error.kind(), error)) {
        Ok(grammar) => Some(members(&grammar, texts).expect("a result compiles")),
        Err((ErrorKind::Empty, _)) => Some(BTreeSet::new()),
        Err((ErrorKind::Conflict, _)) => None,
        Err((_, error)) => panic!("{error}"),
    }
}

#[test]
fn boolean_operations_and_comparison() {
    let texts = texts("abc", 6);
    let (all, mut compatible) = (grammars(40, &texts), 0);
    for ((first, a), (second, b)) in all
        .iter()
        .zip(all.iter().cycle().skip(1))
        .chain(all.iter().zip(&all).take(5))
    {
        let (x, y) = (
            Language::new(first).unwrap(),
            Language::new(second).unwrap(),
        );
        for (result, wanted) in [
            (x.union(&y), a | b),
            (x.intersect(&y), a & b),
            (x.subtract(&y), a - b),
        ] {
            assert!(
                sentences_of(result, &texts).is_none_or(|got| got == wanted),
                "{first}\n{second}"
            );
        }
        let Ok(comparison) = x.compare(&y) else {
            continue;
        };
        compatible += 1;
        for (witness, only) in [
            (comparison.only_first(), a - b),
            (comparison.only_second(), b - a),
        ] {
            let short = witness.filter(|it| it.len() <= 6);
            assert_eq!(
                short.map(str::len),
                only.iter().map(String::len).min(),
                "{first}\n{second}"
            );
            assert!(short.is_none_or(|it| only.contains(it)));
        }
    }
    assert!(compatible >= 20, "only {compatible} pairs were compatible");
}

#[test]
fn intersection_with_regular_languages() {
    type Test = fn(&str) -> bool;
    let regular: [(&str, Test); 3] = [
        (r#"pub r = (any any)*; any = "a" | "b" | "c";"#, |text| {
            text.len() % 2 == 0
        }),
        (r#"pub r = any* "c" any*; any = "a" | "b" | "c";"#, |text| {
            text.contains('c')
        }),
        (
            r#"pub r = r "b" | front; front = "a" front | "c" front | ;"#,
            |text| !text.trim_end_matches('b').contains('b'),
        ),
    ];
    let texts = texts("abc", 6);
    for (first, sentences) in grammars(15, &texts) {
        for (second, test) in regular {
            let (x, y) = (
                Language::new(&first).unwrap(),
                Language::new(second).unwrap(),
            );
            let (inside, outside) = sentences.iter().cloned().partition(|text| test(text));
            assert_eq!(
                sentences_of(x.intersect(&y), &texts),
                Some(inside),
                "{first}\n{second}"
            );
            assert_eq!(
                sentences_of(x.subtract(&y), &texts),
                Some(outside),
                "{first}\n{second}"
            );
        }
    }
}

#[test]
fn a_language_lies_within_the_max_language_of_its_words() {
    let (texts, mut checked) = (texts("abc", 6), 0);
    for (grammar, sentences) in grammars(40, &texts) {
        for words in [3, 5]
            .into_iter()
            .filter_map(|k| WordSet::of_grammar(&grammar, k).ok())
        {
            let max = members(&words.max_grammar().unwrap(), &texts).unwrap();
            assert!(
                sentences
                    .iter()
                    .all(|text| text.is_empty() || max.contains(text)),
                "{grammar}"
            );
            for direction in [Leftmost, Rightmost] {
                assert!(max.iter().all(|text| reduces(&words, text, direction)));
            }
            assert!(
                words.order() > 3
                    || texts
                        .iter()
                        .all(|text| max.contains(text) == reduces(&words, text, Leftmost))
            );

            // What is inferred from the tagged sentences accepts them again.
            let examples: Vec<&String> = max
                .iter()
                .filter(|text| sentences.contains(*text))
                .collect();
            let tagged: Vec<String> = examples
                .iter()
                .map(|text| words.tag(text).unwrap().unwrap())
                .collect();
            let inferred = WordSet::infer(&tagged.join("\n"), words.order()).unwrap();
            let again = members(&inferred.max_grammar().unwrap(), &texts).unwrap();
            assert!(
                examples.iter().all(|text| again.contains(*text)),
                "{grammar}"
            );
            checked += 1;
        }
    }
    assert!(checked >= 15, "only {checked} word sets had no conflict");
}

#[test]
fn samples_are_seeded_sentences() {
    for grammar in [
        include_str!("../../../tests/grammars/lua.hop"),
        include_str!("../../../examples/toml/src/toml.hop"),
    ] {
        let language = Language::new(grammar).unwrap();
        let draw = |seed| {
            language
                .sentences(seed)
                .take(60)
                .collect::<Result<Vec<_>, _>>()
                .unwrap()
        };
        let sentences = draw(1);
        assert!(sentences == draw(1) && sentences != draw(2));
        let accepted = members(grammar, &sentences).unwrap();
        assert!(accepted.len() > 20 && accepted == sentences.into_iter().collect());
    }
}

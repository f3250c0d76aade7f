//! Imported grammars accept what lalrpop accepts, and give the same values.

use std::fmt::Debug;

use hop_imported_tests as new;
use hop_lalrpop_tests::support::lex;
use hop_lalrpop_tests::{CASES, old, recovery};
use lalrpop_util::ParseError;

/// Compares the results of `parse` on all texts of up to `length` of `words`, after one of
/// `starts`. Gives how many were sentences.
#[track_caller]
fn compare<T: Debug + PartialEq>(
    starts: &str,
    words: &str,
    length: u32,
    parse: impl Fn(&str) -> [Option<T>; 2],
) -> usize {
    let mut texts = Vec::from_iter(starts.split(' ').map(|start| format!(" {start}  ")));
    let mut sentences = 0;
    for round in 0..=length {
        for text in &texts {
            let [old, new] = parse(text);
            assert_eq!(new, old, "{text:?}");
            sentences += usize::from(old.is_some());
        }
        let longer = |text| words.split(' ').map(move |word| format!("{text}{word}  "));
        texts = texts
            .iter()
            .filter(|_| round < length)
            .flat_map(longer)
            .collect();
    }
    println!("{sentences} sentences after `{starts}`");
    sentences
}

#[test]
fn actions() {
    let parser = old::actions::ItemParser::new();
    let parse = |text: &str| {
        let (mut old_log, mut new_log) = (Vec::new(), Vec::new());
        let old = parser.parse(&mut old_log, 3, text).ok();
        let new = new::actions::item()
            .parse_with(text, &mut new_log, 3, text)
            .ok();
        [old.map(|it| (it, old_log)), new.map(|it| (it, new_log))]
    };
    assert!(compare("=", "0 7 - / ( )", 5, parse) > 50);
    assert!(compare("{ [ ( < > ! $ %", "a NIL 7 , ; : -", 4, parse) > 15);
    assert_eq!(compare(">", "- ; a NIL", 4, parse), 1);
    assert_eq!(compare("=", "99999999999999999999 #", 2, parse), 0);
}

#[test]
fn locations() {
    let parser = old::locations::ItemParser::new();
    let parse = |text: &str| {
        [
            parser.parse(text).ok(),
            new::locations::item().parse(text).ok(),
        ]
    };
    assert!(compare("0 1 2 3 4 5 6 7 8 9", "b c ;", 6, parse) > 30);
}

#[test]
fn own_tokens() {
    let parser = old::own_tokens::LinesParser::new();
    let parse = |text: &str| {
        let new = new::own_tokens::lines().parse_with(lex(text), &7);
        match (parser.parse(&7, lex(text)), new) {
            // Only lalrpop can report such a failure before a syntax error.
            (Err(ParseError::User { error }), Err(new))
                if new.action_error().is_some() && !text.contains('?') =>
            {
                [Some(Err(error)), new.into_action_error().map(Err)]
            }
            (old, new) => [old.ok().map(Ok), new.ok().map(Ok)],
        }
    };
    assert!(compare("let - 1 'a", "let a 6/2 1/0 + , < ? ~", 4, parse) > 20);
}

#[test]
fn switches() {
    let parser = old::switches::ItemParser::new();
    let parse = |text: &str| {
        [
            parser.parse(text).ok(),
            new::switches::item().parse(text).ok(),
        ]
    };
    assert_eq!(compare("0 1 + a b bb", "x xx -", 2, parse), 5);
}

#[test]
fn caught() {
    let parser = old::caught::RowParser::new();
    let parse = |text: &str| {
        let mut errors = Vec::new();
        let old = parser.parse(&mut errors, text).ok();
        let values = [
            old.filter(|_| errors.is_empty()),
            new::caught::row().parse(text).ok(),
        ];
        values.map(|it| Some(format!("{:?}", it?)))
    };
    assert_eq!(compare("=", "= 1 2 ;", 5, parse), 6);
}

#[test]
fn recovery() {
    let parser = recovery::old::TopParser::new();
    let both = |text: &str| {
        let mut errors = Vec::new();
        let old = parser.parse(&mut errors, text).ok();
        let (new, new_errors) = recovery::new::top().parse_recovering(text);
        [(old, errors.len()), (new, new_errors.len())]
    };
    let intact = |text: &str| both(text).map(|(value, errors)| value.filter(|_| errors == 0));
    assert!(compare("a b c d", "a x ( ) [ ] d ;", 4, intact) > 2);

    for text in ["a ; a x ;", "b ( ) ;", "c [ ] ;"] {
        let [old, new] = both(text);
        assert_eq!((new.0.is_some(), new.1), (true, 1), "{text}");
        assert!(new == old || text.starts_with('c'), "{text}: {new:?}");
    }
}

#[test]
fn random_grammars() {
    let (mut exact, mut differing) = (0, 0);
    for case in CASES {
        let mut differs = false;
        for sentence in case.sentences {
            let mut values = (case.parse)(sentence);
            differs |= values[0] != values[1];
            if !case.is_exact {
                values = values.map(|it| it.replace(char::is_numeric, ""));
            }
            assert_eq!(values[1], values[0], "{sentence:?} by\n{}", case.text);
        }
        exact += usize::from(case.is_exact);
        differing += usize::from(differs);
    }
    println!(
        "{} grammars: {exact} with no note, {differing} differ as noted",
        CASES.len()
    );
    assert!(exact * 4 >= CASES.len());
}

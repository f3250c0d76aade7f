//! Runs the modules of format 2. What it shares with format 1 is tested there.

use std::collections::BTreeSet;
use std::ops::Range;

use hop_runtime::ErrorKind;
use hop_runtime::internal::{RecoveryTables, Tables};

use crate::{Token, slicings};

/// Includes a frozen module, and lets the tests see its tables.
macro_rules! frozen {
    ($name:ident, $($private:ident)::+) => {
        mod $name {
            include!(concat!(stringify!($name), ".rs"));

            pub static FROZEN: super::Frozen = (&$($private)::+::TABLES, &$($private)::+::RECOVERY);
        }
    };
}

type Frozen = (&'static Tables, &'static RecoveryTables);

frozen!(format_2, __hop_items::__hop_items_items);
frozen!(format_2_contextual, __hop_block::__hop_block_items);
frozen!(format_2_located, __hop_list::__hop_list_items);
frozen!(format_2_own_tokens, __hop_list::__hop_list_items);
frozen!(format_2_texts, __hop_marks::__hop_marks_items);

static ALL: [Frozen; 5] = [
    format_2::FROZEN,
    format_2_contextual::FROZEN,
    format_2_located::FROZEN,
    format_2_own_tokens::FROZEN,
    format_2_texts::FROZEN,
];

/// Each character but a space is a token. `!` is an error of the lexer.
fn lex(text: &str) -> impl Iterator<Item = (Result<Token, &'static str>, Range<usize>)> {
    let characters = text.char_indices().filter(|it| it.1 != ' ');
    characters.map(|(at, character)| {
        let token = match character {
            '!' => Err("bang"),
            '(' => Ok(Token::OpenParen),
            ')' => Ok(Token::CloseParen),
            ',' => Ok(Token::Comma),
            '0'..='9' => Ok(Token::Number(character as u8 - b'0')),
            _ => Ok(Token::Name(character.into())),
        };
        (token, at..at + 1)
    })
}

#[test]
fn the_modules_use_every_action_and_purpose() {
    // The numbers are spelled out, so that this does not follow a change of the runtime's.
    let cells = format_2_contextual::FROZEN.0.cells.chunks(4);
    let kinds = cells.filter(|cell| cell[0] != 0xffff).map(|it| it[3] >> 13);
    assert_eq!(BTreeSet::from_iter(kinds), [0, 1, 2, 3, 4, 5].into());

    let purposes = ALL.iter().flat_map(|(_, recovery)| {
        let starts = [0].into_iter().chain(recovery.effects.ends.iter().copied());
        starts.filter_map(|at| recovery.effects.items.get(at as usize).copied())
    });
    assert_eq!(BTreeSet::from_iter(purposes), [0, 1, 2, 3, 4, 5].into());

    assert!(!format_2::FROZEN.0.choices.is_empty());
    assert!(format_2_own_tokens::FROZEN.0.columns.is_empty());
}

#[test]
fn the_tables_keep_todays_invariants() {
    for (tables, _) in ALL {
        assert_eq!(hop_gen::internal::tables::validate(tables), Ok(()));
    }
}

#[test]
fn shortcuts_give_values_spans_and_errors() {
    let text = "a = 1,\n\t\t\t\t\t\t\t\t\tb =  ! 2 3,\n          [4: c =, 5: <d e>]";
    let expected = [
        "A@0..1=Some(1)",
        "b 19..21",
        r#"[(4, "C@42..43=None"), (5, "d e")]"#,
    ];
    let parser = format_2::items();
    assert_eq!(parser.parse(text).unwrap(), expected);
    for threads in slicings(20) {
        assert_eq!(parser.with_schedule(threads).parse(text).unwrap(), expected);
    }
    assert_eq!(
        parser.tree("a = 1, b = !").unwrap().to_string(),
        r#"(items (item (key "a") "=" (number "1")) "," (item (word "b") "=" "!"))"#
    );
    let error = parser.parse("[1: a = 2 3]").unwrap_err();
    assert_eq!(error.span(), 10..11);
    assert_eq!(error.expected(), [r#"",""#, r#""]""#]);
    assert_eq!(parser.parse_prefix("a = 1, ]").unwrap().1, 5);
}

#[test]
fn damaged_text_gives_values_and_trees() {
    let text = "a = 300, b = 1, [2: <c d, 3: e =], <f>";
    let (value, errors) = format_2::items().parse_recovering(text);
    let expected = [
        "?0..7",
        "B@9..10=Some(1)",
        r#"[(2, "c d"), (3, "E@29..30=None")]"#,
        "?35..38",
    ];
    assert_eq!(value.unwrap(), expected);
    let spans = Vec::from_iter(errors.iter().map(|error| error.span()));
    assert_eq!(spans, [24..25, 37..38, 4..7]);

    let (tree, errors) = format_2_contextual::block().recover("if a { b; # note");
    assert!(tree.tokens().last().unwrap().is_missing());
    assert_eq!(errors[0].unclosed(), Some(5..6));
}

#[test]
fn the_contextual_form_keeps_its_choices_open() {
    use format_2_contextual::{block, late, nest};

    let text = "(a, (b, c)) = d ^ e ^ f + g; # note\nif x { (a, (b, c)); }";
    let expected = ["&a &b &c := ((d ^ (e ^ f)) + g)", r#"if x ["a,b,c"]"#];
    assert_eq!(block().parse(text).unwrap(), expected);
    for threads in slicings(30) {
        let sliced = block().with_schedule(threads);
        assert_eq!(sliced.parse(text).unwrap(), expected);
    }
    assert_eq!(
        block().tree("a = b;").unwrap().to_string(),
        r#"(block (statement (pattern "a") "=" (expr "b") ";"))"#
    );
    assert_eq!(block().parse("(a + b) = c;").unwrap_err().span(), 8..9);

    let nests = ["<<.>>", "<<<<:]]"].map(|text| nest().parse(text).unwrap());
    assert_eq!(nests, [2, 20]);
    let lates = ["<.:>", "<.:]", "<.+:>"].map(|text| late().parse(text).unwrap());
    assert_eq!(lates, [1, 3, 2]);
}

#[test]
fn the_callers_tokens_bring_values() {
    let (list, log) = (format_2_own_tokens::list(), &mut Vec::new());
    let text = "1, f  (2)";
    assert_eq!(list.parse_with::<u32>(lex(text), log), Ok(vec![1, 2]));
    assert_eq!(*log, ["f 3..4 4..6"]);
    let with_text = list.parse_tokens_with::<f32>(text, lex(text), log);
    assert_eq!(with_text, Ok(vec![1.0, 2.0]));
    assert_eq!(
        list.tree_tokens(text, lex(text)).unwrap().to_string(),
        r#"(list (item "1") "," (item "f" "(" (item "2") ")"))"#
    );
    let prefix = list.parse_prefix_with::<u8>(lex("1, 2 3"), log);
    assert_eq!(prefix, Ok((vec![1, 2], 3)));

    let failed = list.parse_with::<u8>(lex("1 !"), log).unwrap_err();
    assert_eq!((failed.kind(), failed.span()), (ErrorKind::Lexer, 2..3));
    let (value, errors) = list.parse_recovering_with::<u8>(lex("1, f(), 3"), log);
    assert_eq!((value, errors.len()), (Some(vec![1, 0, 3]), 1));
    let (tree, errors) = list.recover_tokens("f(1", lex("f(1"));
    assert_eq!((tree.tokens().len(), errors.len()), (4, 1));
}

#[test]
fn the_callers_tokens_bring_locations_or_text() {
    use format_2_located::{list, named};

    let placed = |text| {
        lex(text).map(|(token, at)| ((1, at.start as u8), token.unwrap(), (1, at.end as u8)))
    };
    let names = &mut ["a", "b", "c"].into_iter();
    let numbers = list().parse_with(placed("( 7)"), names);
    assert_eq!(numbers.unwrap(), [((1, 2)..(1, 3), 7)]);
    assert_eq!(named().parse_with(placed("1"), names).unwrap(), Some("b"));
    let error = list().parse_with(placed("(,"), names).unwrap_err();
    assert_eq!(error.span(), (1, 1)..(1, 2));

    let tokens = lex(") (").map(|(token, at)| (token.unwrap(), at));
    let marks = format_2_texts::marks().parse_tokens(") (", tokens);
    assert_eq!(marks.unwrap(), [")", "("]);
}

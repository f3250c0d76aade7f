//! Grammars with `tokens Type;`.

use std::ops::Range;

use hop_generated_tests::own::{Failure, Place, Token, bounded, built, placed, scaled, texts};
use hop_runtime::{Error, ErrorKind};

type Item<'a> = (Result<Token<'a>, Failure>, Range<usize>);

/// Every word is a token. `!` is an error of the lexer, and `?` a token that no grammar has.
fn lex(text: &str) -> impl Iterator<Item = Item<'_>> {
    text.split_whitespace().map(move |word| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        let token = match word {
            "!" => return (Err("bang"), start..start + 1),
            "?" => Token::Unknown,
            "=" => Token::Assign,
            "-" => Token::Minus,
            "+" => Token::Plus,
            ";" => Token::Semicolon,
            "(" => Token::OpenParen,
            ")" => Token::CloseParen,
            "yes" => Token::Flag(true),
            _ if word.starts_with('\'') => Token::Text {
                quote: '\'',
                text: word.trim_matches('\'').to_owned(),
            },
            _ => word.parse().map_or(Token::Name(word), Token::Number),
        };
        (Ok(token), start..start + word.len())
    })
}

fn error(text: &str) -> Error<Failure> {
    built::lines().parse(lex(text)).unwrap_err()
}

#[test]
fn values_and_locations_reach_the_actions_with_or_without_text() {
    let text = "let x  = - 7 ; 1 2 ; var y = ( 'a' + 3 )";
    let values = [
        "x@4..5 5..7 -7",
        "2",
        r#"y@25..26 26..27 ["'a'", "3"]@29..40"#,
    ];
    assert_eq!(built::lines().parse(lex(text)).unwrap(), values);
    assert_eq!(
        built::lines().parse_tokens(text, lex(text)).unwrap(),
        values
    );
    let tree = built::lines().tree_tokens("1 - 2", lex("1 - 2")).unwrap();
    assert_eq!(
        tree.root().to_string(),
        r#"(lines (line "1" (value "-" "2")))"#
    );
    assert_eq!(texts::name().parse_tokens(" ab", lex(" ab")).unwrap(), "ab");
}

#[test]
fn items_come_in_the_shapes_of_common_lexers() {
    let parser = built::lines();
    let plain = || lex("1 ( 2 )").map(|(token, span)| (token.unwrap(), span));
    let triple = |(token, span): (Token<'static>, Range<usize>)| (span.start, token, span.end);
    let value = Ok(vec![r#"["2"]@2..7"#.to_owned()]);
    assert_eq!(parser.parse(plain()), value);
    assert_eq!(parser.parse(plain().map(Ok::<_, Failure>)), value);
    assert_eq!(parser.parse(plain().map(|it| (Some(it.0), it.1))), value);
    assert_eq!(parser.parse(plain().map(triple)), value);
    assert_eq!(
        parser.parse(plain().map(triple).map(Ok::<_, Failure>)),
        value
    );

    let counted = Ok(vec![r#"["2"]@1..4"#.to_owned()]);
    assert_eq!(parser.parse(plain().map(|it| it.0)), counted);
    assert_eq!(parser.parse(lex("1 ( 2 )").map(|it| it.0)), counted);
}

#[test]
fn an_error_of_the_lexer_comes_back_with_its_place() {
    // What comes before it is a sentence.
    let failed = error("1 2 ! ; 3 4");
    assert_eq!((failed.kind(), failed.span()), (ErrorKind::Lexer, 4..5));
    assert_eq!(failed.to_string(), "at 4..5: bang");
    assert_eq!(failed.into_action_error(), Some("bang"));

    let with_text = built::lines().parse_tokens("1 2\n !", lex("1 2\n !"));
    assert_eq!(with_text.unwrap_err().to_string(), "line 2, column 2: bang");
    let no_place = lex("1 22 !").map(|(token, span)| token.map(|token| (token, span)));
    assert_eq!(built::lines().parse(no_place).unwrap_err().span(), 4..4);

    assert_eq!(error("1 = !").kind(), ErrorKind::UnexpectedToken);
    let endless = lex("1").chain(std::iter::repeat_with(|| (Err("stuck"), 2..2)));
    assert_eq!(
        built::lines().parse(endless).unwrap_err().message(),
        "stuck"
    );
}

#[test]
fn errors_have_locations_and_find_their_lines_later() {
    let text = "1 ( 2\n+ 3 ;";
    let unclosed = error(&text[..9]);
    assert_eq!((unclosed.span(), unclosed.unclosed()), (9..9, Some(2..3)));
    assert_eq!(unclosed.kind(), ErrorKind::UnexpectedEnd);

    let wrong = error(text);
    assert_eq!((wrong.line(), wrong.token_index()), (0, Some(5)));
    let with_text = built::lines().parse_tokens(text, lex(text)).unwrap_err();
    assert_eq!(wrong.render(text), with_text.render(text));
    assert!(wrong.render(text).contains("line 2, column 5"));

    assert_eq!(error("1 - 0").to_string(), "at 2..5: zero has no sign");
    assert_eq!(error("yes").found(), Some("IDLE"));
    // The second has a variant of the grammar's, but fails the guard.
    for text in ["1 - ?", "1 - ''"] {
        let message = "expected NUMBER, found a token that the grammar does not have";
        assert_eq!(error(text).message(), message);
    }
}

#[test]
fn tokens_may_overlap_and_go_back_unless_a_tree_is_asked_for() {
    let text = "1 ( 2 )";
    let spans = [6..7, 2..5, 0..3, 2..5];
    let tokens = || {
        lex(text)
            .zip(spans.clone())
            .map(|(item, span)| (item.0, span))
    };
    let value = [r#"["2"]@2..5"#];
    assert_eq!(built::lines().parse(tokens()).unwrap(), value);
    assert_eq!(built::lines().parse_tokens(text, tokens()).unwrap(), value);
    assert_eq!(built::lines().parse_recovering(tokens()).0.unwrap(), value);
    let refused = built::lines().tree_tokens(text, tokens()).unwrap_err();
    assert_eq!(
        (refused.kind(), refused.span()),
        (ErrorKind::BadToken, 2..5)
    );
}

#[test]
fn locations_may_have_any_type() {
    let tokens = [Token::OpenParen, Token::Number(4), Token::CloseParen];
    let placed = || {
        (1..)
            .zip(&tokens)
            .map(|(line, it)| (Place(line, 1), it, Place(line, 2)))
    };
    let numbers = placed::sum().parse(placed()).unwrap();
    assert_eq!(numbers, [(Place(2, 1)..Place(2, 2), &4)]);

    let signed = [Token::Minus, Token::Number(1)];
    let unplaced = signed
        .iter()
        .map(|it| (it, Place::default()..Place::default()));
    assert!(placed::is_negative().parse(unplaced).unwrap());

    let (value, errors) = placed::sum().parse_recovering(placed().take(2));
    assert_eq!(value, Some(numbers));
    assert_eq!(errors[0].unclosed(), Some(Place(1, 1)..Place(1, 2)));
    assert_eq!(errors[0].repair().unwrap().span(), Place(2, 2)..Place(2, 2));
}

#[test]
fn recovery_keeps_each_value_with_its_token() {
    let fine = ["10 11", "12 13", "14 15", "16 17"].join(" ; ");
    let text = &format!("let a = - ; {fine} ; 3 = 4 ; {fine} ; 5 ! ! 6 ; {fine} ; 7 ( 8");
    let values = "?@0..9 11 13 15 17 4 11 13 15 17 6 11 13 15 17 [\"8\"]@128..131";
    let summary = |errors: Vec<Error<Failure>>| {
        Vec::from_iter(errors.iter().map(|error| (error.kind(), error.span())))
    };
    let wanted = [
        (ErrorKind::UnexpectedToken, 10..11),
        (ErrorKind::UnexpectedToken, 46..47),
        (ErrorKind::Lexer, 86..87),
        (ErrorKind::Lexer, 88..89),
        (ErrorKind::UnexpectedEnd, 131..131),
    ];
    for (value, errors) in [
        built::lines().parse_recovering(lex(text)),
        built::lines().parse_tokens_recovering(text, lex(text)),
    ] {
        assert_eq!(value.unwrap().join(" "), values);
        assert_eq!(summary(errors), wanted);
    }
    let (tree, errors) = built::lines().recover_tokens(text, lex(text));
    assert_eq!(tree.root().nodes().count(), 16);
    assert_eq!(summary(errors), wanted);

    let errors = built::lines().parse_recovering(lex("1 2 = ; 3 4")).1;
    assert_eq!(errors[0].repair().unwrap().to_string(), "remove `=`");
}

#[test]
fn recovery_gives_up_on_a_lexer_that_fails_for_ever() {
    let endless = lex("1 2").chain(std::iter::repeat_with(|| (Err("stuck"), 3..3)));
    let (_, errors) = built::lines().parse_recovering(endless);
    assert!(errors.len() <= 100);
    let mut limits = errors.iter().filter_map(|error| error.repair()?.limit());
    assert!(limits.any(|limit| limit.contains("no token was read after")));
}

#[test]
fn no_sequence_of_items_panics_or_disagrees() {
    let words = [
        "let", "x", "=", "1", "'a'", "(", ")", "+", ";", "-", "!", "?",
    ];
    let mut seed = 1_u64;
    for length in (0..3000).map(|round| round % 14) {
        let mut word = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            words[(seed >> 33) as usize % words.len()]
        };
        let text = Vec::from_iter((0..length).map(|_| word())).join(" ");
        let parser = built::lines();
        let plain = parser.parse(lex(&text));
        let (value, errors) = parser.parse_recovering(lex(&text));
        match &plain {
            Ok(plain) => assert_eq!((value.as_ref(), errors.len()), (Some(plain), 0), "{text}"),
            Err(plain) => assert_eq!(
                (plain.kind(), plain.span()),
                (errors[0].kind(), errors[0].span()),
                "{text}"
            ),
        }
        let with_text = parser.parse_tokens_recovering(&text, lex(&text));
        assert_eq!(with_text.1.is_empty(), plain.is_ok(), "{text}");
        let empty_spans = lex(&text).map(|(token, _)| (token, 0..0));
        let (_, errors) = parser.recover_tokens("", empty_spans);
        assert_eq!(errors.is_empty(), plain.is_ok(), "{text}");
    }
}

#[test]
fn a_prefix_takes_no_more_tokens_than_it_must_see() {
    let mut tokens = lex("1 2 ; 3 4 5 6 7");
    let (values, count) = built::lines().parse_prefix(&mut tokens).unwrap();
    assert_eq!((values, count), (vec!["2".to_owned(), "4".to_owned()], 5));
    assert_eq!(tokens.count(), 2);
    assert_eq!(built::lines().parse_prefix(lex("1 2 !")).unwrap().1, 2);
    let short = [Token::OpenParen, Token::Number(1)];
    let placed = short.iter().map(|token| (token, Place(1, 1)..Place(1, 2)));
    let error = placed::sum().parse_prefix(placed).unwrap_err();
    assert_eq!(error.span(), Place(1, 2)..Place(1, 2));
}

#[test]
fn a_tree_asks_only_for_the_generics_that_its_tokens_need() {
    let seven = || [(&Token::Number(7), 0..1)];
    assert_eq!(scaled::number().parse::<u128, 3>(seven()).unwrap(), 21);
    let tree = scaled::number().tree_tokens("7", seven()).unwrap();
    assert_eq!(tree.to_string(), r#"(number "7")"#);
    assert!(scaled::number().recover_tokens("7", seven()).1.is_empty());

    let seven = || [(Token::Number(7), 0..1)];
    assert!(bounded::small().tree_tokens::<7>("7", seven()).is_ok());
    assert!(bounded::small().tree_tokens::<6>("7", seven()).is_err());
}

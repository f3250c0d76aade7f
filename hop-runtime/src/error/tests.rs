use super::{Cause, Error, ErrorKind, Expected};
use crate::token::Input;
use alloc::string::{String, ToString};
use alloc::{format, vec};
use core::ops::Range;

/// An unexpected NAME at the last `x` of `source`.
fn at_x(source: &str, unclosed: Option<Range<usize>>) -> Error {
    let start = source.rfind('x').unwrap();
    let expected = vec!["\",\"".into(), "\"]\"".into(), "NUMBER".into()];
    Error::new(
        Input::Text(source),
        start..start + 1,
        Cause::Syntax {
            found: Some("NAME".into()),
            expected: Expected {
                names: expected,
                likely: None,
            },
            unclosed,
        },
    )
}

/// The snippet without its two lines of heading.
fn body(error: &Error, source: &str) -> String {
    error
        .render(source)
        .lines()
        .skip(2)
        .map(|line| format!("{line}\n"))
        .collect()
}

#[test]
fn one_line_gives_the_place_and_the_cause() {
    let error = at_x("[1,\r\n é x]", None);
    assert_eq!(
        error.to_string(),
        "line 2, column 4: expected \",\", \"]\" or NUMBER, found NAME `x`"
    );
    assert_eq!(
        (error.kind(), error.span(), error.found()),
        (ErrorKind::UnexpectedToken, 9..10, Some("NAME"))
    );
    assert_eq!(at_x("\u{feff}x", None).column(), 1);
    assert_eq!(size_of::<Result<(), Error<[u64; 9]>>>(), size_of::<usize>());
}

#[test]
fn quoted_input_is_escaped_and_shortened() {
    let source = [b"\"\x1b[31m\n\xff", &[b'a'; 1000][..]].concat();
    let error: Error = Error::new(
        Input::Bytes(&source),
        0..source.len(),
        Cause::InvalidText {
            expected: Expected::default(),
        },
    );
    let quoted = format!("`\"\\u{{1b}}[31m\\n\\xff{}…`", "a".repeat(32));
    assert_eq!(
        error.message(),
        format!("the token {quoted} is unfinished or malformed at the end of the input")
    );
    assert!(!error.render(&source).contains('\x1b'));
}

#[test]
fn text_that_is_no_token_says_what_stopped_it() {
    let message = |source, span| {
        let cause = Cause::InvalidText {
            expected: Expected {
                names: vec!["NUMBER".into()],
                likely: None,
            },
        };
        <Error>::new(Input::Text(source), span, cause).message()
    };
    assert_eq!(
        message("é1", 0..2),
        "`é` is not a valid token; expected NUMBER"
    );
    assert_eq!(message("if =", 0..2), "expected NUMBER, found `if`");
    assert_eq!(
        message("tru3", 0..3),
        "the token `tru` is unfinished or malformed at `3`"
    );
    assert_eq!(
        message("'ab\n", 0..3),
        "the token `'ab` is unfinished or malformed at the end of the line"
    );
    assert_eq!(
        message("'ab", 0..3),
        "the token `'ab` is unfinished or malformed at the end of the input"
    );
    assert_eq!(
        message("'\\q'", 0..2),
        "the token `'\\` is unfinished or malformed at `q`"
    );
}

#[test]
fn an_action_keeps_its_error() {
    let error = Error::new(Input::Text("ab"), 1..2, Cause::Action("two\nlines"));
    assert_eq!(error.to_string(), "line 1, column 2: two\\nlines");
    assert_eq!(error.into_action_error(), Some("two\nlines"));
}

#[test]
fn the_underline_lines_up_after_tabs_and_wide_characters() {
    let source = "\t名前e\u{301} x]\r\nmore";
    assert_eq!(
        body(&at_x(source, None), source),
        "  |\n1 |     名前e\u{301} x]\n  |           ^\n"
    );
}

#[test]
fn the_unclosed_bracket_is_shown() {
    let source = "[1 x";
    assert_eq!(
        body(&at_x(source, Some(0..1)), source),
        "  |\n1 | [1 x\n  |    ^\n  | - not yet closed\n"
    );
    let source = format!("a [{}x", "\n".repeat(10));
    let error = at_x(&source, Some(2..3));
    assert_eq!(
        body(&error, &source),
        "   |\n 1 | a [\n   |   - not yet closed\n : |\n11 | x\n   | ^\n"
    );
    assert_eq!(
        error.render_named("a.txt", &source).lines().nth(1),
        Some("  --> a.txt:11:1")
    );
}

#[test]
fn a_long_line_is_shortened_around_the_span() {
    let source = format!("{0}x{0}", "é".repeat(500_000));
    let expected = format!(
        "  |\n1 | …{}x{}…\n  | {}^\n",
        "é".repeat(36),
        "é".repeat(24),
        " ".repeat(37)
    );
    assert_eq!(body(&at_x(&source, None), &source), expected);
}

#[test]
fn a_wrong_source_gives_no_snippet() {
    let error = at_x("[1,\n x]", Some(0..1));
    for source in ["", "[1,  x]", "[1,\n y]", "ééééé"] {
        assert_eq!(body(&error, source), "");
    }
}

#[test]
fn any_span_can_be_shown() {
    let source = "\u{feff}é\r\n";
    for span in (0..10).flat_map(|start| (0..10).map(move |end| start..end)) {
        let error: Error = Error::new(Input::Text(source), span.clone(), Cause::BadToken);
        assert!(
            error
                .render(source)
                .contains(&format!("bad range {span:?}"))
        );
    }
}

#[test]
fn many_failed_actions_have_the_places_that_each_would_have_alone() {
    // Every offset, among them those inside a character and in a run of stray bytes.
    let source = b"\xef\xbb\xbfa\xf0\x9f\x98\x80\x80\x80\x80\x80\n\n\xc3\xa9\xe2\x82b";
    let input = Input::Bytes(source);
    let spans = || (0..=source.len()).rev().map(|start| start..source.len());
    let together = Error::of_actions(input, spans().map(|span| ('e', span)).collect());
    let alone = spans().map(|span| Error::new(input, span, Cause::Action('e')));
    assert!(together.into_iter().eq(alone));
}

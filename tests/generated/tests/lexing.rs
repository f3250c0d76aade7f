//! What a generated module shows of a contextual lexer. The property tests go further into its rules.

use hop_generated_tests::asking::{TokenKind, commands};
use hop_generated_tests::looking;

const SCRIPT: &str = "say: let a = 1; let say = [=[;]]]=]; a[1]; a (* (* *) *)[1]; 'end'";
const VALUES: [&str; 5] = [": let a = 1", "[=[;]]]=]", "index", "call", "end"];

#[test]
fn a_glued_token_has_its_plain_kind() {
    for text in ["a[1]", "a [1]"] {
        let tree = commands().tree(text).unwrap();
        let bracket = tree.tokens().nth(1).unwrap();
        assert_eq!(bracket.kind(), TokenKind::OpenBracket);
        assert_eq!(bracket.name(), "\"[\"");
    }
}

#[test]
fn the_callers_tokens_are_glued_where_they_touch() {
    let text = SCRIPT;
    let tree = commands().tree(text).unwrap();
    let tokens = || tree.tokens().map(|it| (it.kind(), it.span()));
    let values = commands().parse(text).unwrap();
    assert_eq!(values, VALUES);
    assert_eq!(commands().parse_tokens(text, tokens()).unwrap(), values);
    let recovered = commands().parse_tokens_recovering(text, tokens().skip(1));
    assert_eq!(recovered.0.unwrap()[1..], VALUES[1..]);
    assert_eq!(recovered.1.len(), 1);
}

#[test]
fn a_prefix_ends_where_nothing_allowed_matches() {
    assert_eq!(commands().parse_prefix("a[1] end"), Ok((vec!["index"], 4)));
    assert_eq!(commands().parse_prefix("a[1x]"), Ok((vec!["a"], 1)));
    assert_eq!(commands().parse_prefix("1; 2 (* "), Ok((vec!["1", "2"], 4)));
}

#[test]
fn recovery_lexes_on_as_the_parser_would() {
    let (values, errors) = commands().parse_recovering("let = 1; say, a = [; b[2]");
    assert_eq!(values.unwrap()[1..], [", a = [", "index"]);
    assert_eq!((errors.len(), errors[0].span()), (1, 4..5));
}

#[test]
fn the_patterns_need_no_contextual_lexer() {
    let text = b"1..2. {- {- -} -} <<AB\nx\nA\nab REM 1 {- End";
    let tree = looking::items().tree(text).unwrap();
    let texts = Vec::from_iter(tree.tokens().map(|it| it.text().escape_ascii().to_string()));
    assert_eq!(texts.join("|"), r"1|..|2.|<<AB\nx\nA\nab|REM| 1 {- |End");
}

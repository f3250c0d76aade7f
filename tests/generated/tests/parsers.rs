//! The awkward grammars parse as they should.

use hop_generated_tests::{inline, names, one_byte, one_token, quiet, texts};

#[test]
fn grammars_of_one_token_and_one_file_name() {
    assert_eq!(one_token::s().tree("x").unwrap().to_string(), r#"(s "x")"#);
    assert_eq!(one_byte::s().parse(b"\xff").unwrap(), b"\xff");
}

#[test]
fn keywords_and_shadowed_names() {
    assert_eq!(
        names::r#type()
            .parse("1 c ! 1 c ! ? me Me ( ) # note")
            .unwrap(),
        11 + 12 + 5
    );
    assert_eq!(
        (
            names::crate_().parse("c").unwrap(),
            names::self_().parse("me Me").unwrap()
        ),
        (10, 4)
    );
    assert_eq!(
        names::a_b().tree("a b").unwrap().to_string(),
        r#"(a_b "a" (ab "b" (a__b)))"#
    );
    let tree = names::r#gen().tree("1 c !").unwrap();
    assert_eq!(
        (
            tree.root().name(),
            tree.root().field("type").unwrap().text()
        ),
        ("gen", "1")
    );
}

#[test]
fn literals_stay_text() {
    assert_eq!(texts::texts().parse("\"\\*/\n`{}\u{202e}é1_'*/'"), Ok(11));
    assert_eq!(
        texts::TokenKind::literal("*/"),
        Some(texts::TokenKind::StarSlash)
    );
    assert_eq!(texts::TokenKind::Newline.name(), r#""\n""#);
}

#[test]
fn values_need_not_be_public_or_send() {
    assert_eq!(inline::count("xxx"), Some(3));
}

#[test]
fn spans_around_empty_matches_cover_no_skipped_text() {
    assert_eq!(inline::spans().parse("[  word  ]"), Ok((3..7, 4)));
    let tree = inline::spans().tree("[  word  ]\n").unwrap();
    assert_eq!(tree.trailing(), "\n");
    assert_eq!(
        Vec::from_iter(tree.root().descendants().map(|node| node.span())),
        [0..10, 3..7, 3..3, 7..7]
    );
}

#[test]
fn a_binding_may_be_marked_mutable() {
    let reversed = quiet::wrapped::reversed().parse_with("p q", &mut Vec::new());
    assert_eq!(reversed.unwrap(), ["q", "p"]);
}

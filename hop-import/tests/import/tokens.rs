//! The built-in lexer, `match` and `extern`.

use crate::{block, import};

#[test]
fn regular_expressions_are_named_after_their_use() {
    let it =
        import(r##"pub List = r"(?i)let" Num r"[0-9]+" r#"["']"# "\x41\t\"\\"; Num = r"[0-9]+";"##);
    assert_eq!(
        it.text,
        block(
            r##"
        skip r"\s+";
        token LET = r"(?i)let";
        token NUM = r"[0-9]+";
        token LIST_TOKEN = r#"["']"#;

        pub list = LET num NUM LIST_TOKEN "A\t\"\\";
        num = NUM;"##
        )
    );
    assert!(it.parser.tree("LeT 1\n2 'A\t\"\\").is_some());
}

#[test]
fn white_space_is_skipped_only_if_nothing_else_is() {
    let accepted = |entries: &str| {
        let it = import(&format!(r#"match {{ {entries} }} pub S = "a" "b";"#));
        it.parser.accepted(&["ab", "a b", "a--b"])
    };
    assert_eq!(accepted("_"), ["ab", "a b"]);
    assert_eq!(accepted(r#"r"-*" => { }, _"#), ["ab", "a--b"]);
    assert_eq!(accepted(r#""" => { }, _"#), ["ab"]);
}

#[test]
fn earlier_groups_win_ties() {
    let it = import(&block(
        r#"
        match { r"(?i)begin" => "BEGIN", "+" => PLUS, r"x+" => "unused" }
        else { r"[a-z]+" => Word, _ }
        pub S = { "BEGIN" "1", Word "2", "begin" "3", "end" "4", PLUS "5" };"#,
    ));
    let inputs = [
        "Begin 1", "begin 1", "begin 2", "begin 3", "end 2", "end 4", "+5", "xx 2", "xy 2",
    ];
    assert_eq!(
        it.parser.accepted(&inputs),
        ["Begin 1", "begin 1", "end 4", "+5", "xy 2"]
    );
    assert!(
        it.text.contains("token _UNUSED = r\"x+\";\ntoken WORD"),
        "{}",
        it.text
    );
    assert_eq!(
        it.notes,
        [r#"3: `"begin"` never matches, as in lalrpop: `r"(?i)begin"` comes first"#]
    );
}

#[test]
fn the_implicit_skip_beats_a_literal() {
    let it = import(r#"pub S = { "a" "\n" "b", "c" "\n!" };"#);
    assert_eq!(it.parser.accepted(&["a\nb", "c\n!"]), ["c\n!"]);
    assert_eq!(it.notes.len(), 1);
}

#[test]
fn a_terminal_may_have_patterns_in_several_groups() {
    let it = import(
        r#"match { r"a+" => "X", "0" => "X" } else { r"[ab]+" => "Y" } else { r"[a-c]+" => "X", _ }
           pub S = { "X" "!", "Y" "?" };"#,
    );
    let inputs = ["a!", "0!", "b!", "c!", "a?", "b?"];
    assert_eq!(it.parser.accepted(&inputs), ["a!", "0!", "c!", "b?"]);
}

#[test]
fn literals_may_trade_names() {
    let it = import(r#"match { "a" => "b", "b" => "a", "c" => "c" } pub S = "a" "b" "c";"#);
    assert_eq!(it.parser.accepted(&["a b c", "b a c"]), ["b a c"]);
}

#[test]
fn own_tokens_are_declared_in_place() {
    let it = import(&block(
        r#"
        pub S = Indent "name" "open block" "+" name "<";
        extern {
            type Location = usize;
            enum Tok<'a> {
                Indent => Tok::Indent,
                name => Tok::Other,
                "name" => Tok::Name(<&'a str>),
                "open block" => Tok::Open,
                "+" => Tok::Plus, "<" => '<', "unused" => Tok::Unused,
                "+" => Tok::Again,
                #[cfg(feature = "x")] Extra => Tok::Extra,
                Comment => Tok::Comment,
            }
        }"#,
    ));
    assert_eq!(
        it.text,
        block(
            r#"
        pub s = INDENT NAME_2 OPEN_BLOCK "+" NAME "<";

        token INDENT;
        token NAME;
        token NAME_2;
        token OPEN_BLOCK;
        // Left out this entry for `"+"`: the block has a later one.
        "<" | "unused" | "+";
        // Left out the terminal `Extra`: `cfg(feature = "x")` does not hold.
        token _COMMENT;"#
        )
    );
}

//! What recovery makes of the slips that people make, and of input that is made to slow it down.

use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::{Input, ONE_THREAD, recover};
use hop_runtime::{Error, ErrorKind, Tree};

const BLOCKS: &str = r##"
skip r"\s+" | "/*" .. "*/";
token NAME = r"[a-z]+";
token STRING = r#""[^"]*""#;
pub file = stmt*;
stmt = NAME "=" expr ";" | expr ";" | "if" expr block ("else" block)?;
block = "{" stmt* "}";
expr = %left expr "+" expr > "-" expr > expr "(" expr ** "," ")" > NAME | STRING | "[" expr "]";
"##;

/// The grammar in a HOP form, and in the contextual one.
fn parsers(grammar: &str) -> [Compiled; 2] {
    let compile = |line| pipeline::compile(&format!("{line}{grammar}"), None);
    ["", "k = any;"].map(|line| compile(line).0.unwrap())
}

fn recovered<'a>(compiled: &'a Compiled, text: &'a str) -> (Tree<'a, NameId>, Vec<Error>) {
    let start = compiled.grammar.starts().next().unwrap();
    let request = compiled.request(start, Input::Text(text), usize::MAX);
    recover(ONE_THREAD, request)
}

/// Checks the line and the advice of each error.
#[track_caller]
fn check(parsers: &[Compiled], text: &str, wanted: &[&str]) {
    for compiled in parsers {
        let (_, errors) = recovered(compiled, text);
        let shown = |error: &Error| format!("{}: {}", error.line(), error.repair().unwrap());
        assert_eq!(Vec::from_iter(errors.iter().map(shown)), wanted, "{text}");
    }
}

#[test]
fn a_token_is_added_dropped_or_replaced() {
    let parsers = &parsers(BLOCKS);
    check(parsers, "a = f(b;", &["1: insert `)`"]);
    check(parsers, "a = ;", &["1: insert NAME"]);
    check(parsers, "a = b); c;", &["1: remove `)`"]);
    check(parsers, "a = f(b]; c;", &["1: replace `]` with `)`"]);
    check(parsers, "a = b ? ; c;", &["1: remove `?`"]);
    let three = "a = f(b;\nc = d;\nif a { b = = c; }\nf(a);\ng(a, b)";
    check(
        parsers,
        three,
        &["1: insert `)`", "3: remove `=`", "5: insert `;`"],
    );
}

#[test]
fn two_slips_close_together_lose_no_text() {
    let wanted = ["1: remove `?`", "1: remove `=`"];
    check(&parsers(BLOCKS), "f(a ? , b, = c);", &wanted);
}

#[test]
fn a_slip_may_lie_before_its_error() {
    let parsers = &parsers(BLOCKS);
    let wanted = ["1: insert `if` before `a` in column 4"];
    check(parsers, "x; a + b { c; } else { d; }", &wanted);
}

#[test]
fn the_rest_of_the_file_says_which_token_is_likely() {
    let parsers = &parsers(BLOCKS);
    for (usual, wanted) in [("f(a, b, c);", "`,`"), ("f(a + b + c);", "`+`")] {
        let text = format!("f(a b); {}", usual.repeat(20));
        check(parsers, &text, &[&format!("1: insert {wanted}")]);
    }
}

#[test]
fn in_a_short_input_the_nearest_place_is_likely() {
    check(&parsers(BLOCKS), "a = [b + c;\nd = e;", &["1: insert `]`"]);
}

#[test]
fn what_is_open_is_closed() {
    for compiled in &parsers(BLOCKS) {
        let (tree, errors) = recovered(compiled, "if a { f([b + ");
        let added = tree.tokens().filter(|token| token.is_missing());
        let added = Vec::from_iter(added.map(|token| token.name()));
        assert_eq!(added.join(" "), r#"NAME "]" ")" ";" "}""#);
        assert_eq!(errors.len(), 1);
    }
}

#[test]
fn indentation_says_where_a_closer_belongs() {
    let text = "if a {\n  if b {\n    c;\n  d;\n  e;\n}\nf;\n";
    let parsers = &parsers(BLOCKS);
    check(parsers, text, &["8: insert `}` before `d` on line 4"]);
    let (_, errors) = recovered(&parsers[0], text);
    assert_eq!(errors[0].unclosed(), Some(14..15));
    // With nothing to go by, it stays at the end.
    check(
        parsers,
        "if a {\nb;\nc;\n",
        &["4: insert `}` after `;` on line 3"],
    );
}

#[test]
fn a_closer_may_move_back_over_invalid_text() {
    let wanted = [
        "4: replace `?` with NAME",
        "6: insert `}` before `c` on line 3",
    ];
    check(
        &parsers(BLOCKS),
        "if a {\n  b;\nc;\nd = ?;\ne;\nf;",
        &wanted,
    );
}

/// The `?` and the two uses of `:` leave this grammar no brackets that enclose every recursion.
#[test]
fn words_are_brackets_in_the_contextual_form_too() {
    let grammar = r#"k = any; skip " "; pub file = stmt*;
        stmt = e ";" | "begin" stmt* "end" ";" | "while" e "do" stmt* "end" | "l" ":" stmt;
        e = "x" | "x" "?" e ":" e | "?" "x";"#;
    let compiled = pipeline::compile(grammar, None).0.unwrap();
    let (_, errors) = recovered(&compiled, "x; begin while x do x; end x;");
    assert_eq!(errors[0].unclosed(), Some(3..8));
}

#[test]
fn garbage_is_skipped_into_one_node() {
    for compiled in &parsers(BLOCKS) {
        let (tree, errors) = recovered(compiled, "a; ) ) = ] , , else ) b = c; d;");
        assert_eq!(errors.len(), 1);
        let skipped = tree.root().children().find_map(|child| child.as_error());
        assert_eq!(skipped.unwrap().text(), b") ) = ] , , else )");
        assert_eq!(skipped.unwrap().tokens().count(), 8);
        assert_eq!(tree.root().nodes().count(), 3);
    }
}

#[test]
fn an_unfinished_string_or_comment_takes_only_its_line() {
    let texts = [
        "a;\n/* note\nb = c;\nd;\ne;",
        "a = \"text;\nb = c;\nd;\ne;",
        // This one runs on to the next string, and turns all later ones inside out.
        "a = \"text;\nb = \"x y z\";\nd = \"1 2\";\ne;",
    ];
    for compiled in &parsers(BLOCKS) {
        for text in texts {
            let (tree, errors) = recovered(compiled, text);
            assert_eq!(errors.len(), 1, "{errors:?}");
            let is_kept = tree.root().nodes().any(|it| it.text().starts_with(b"d"));
            assert!(is_kept, "{tree}");
            let start = compiled.grammar.starts().next().unwrap();
            let plain = compiled.tree(start, Input::Text(text)).unwrap_err();
            assert_eq!(errors[0].span(), plain.span());
        }
    }
}

#[test]
fn errors_are_capped_and_repairs_go_on() {
    let text = "a = = b; c; d;\n".repeat(150);
    for compiled in &parsers(BLOCKS) {
        let (tree, errors) = recovered(compiled, &text);
        assert_eq!((errors.len(), tree.root().nodes().count()), (100, 450));
        let note = "= note: only the first 100 of 150 errors are reported";
        assert!(errors[99].render(&text).ends_with(note));
        assert_eq!(errors[98].repair().unwrap().limit(), None);
    }
}

const LISTS: &str = r##"
skip r"\s+";
token NUMBER = r"[0-9]+";
token STRING = r#""([^"\\\n]|\\["n])*""#;
pub value = NUMBER | STRING | "[" value ** "," "]";
"##;

#[test]
fn a_slip_on_every_line_is_mended_on_every_line() {
    for compiled in &parsers(LISTS) {
        for rows in [3, 40, 3000] {
            let text = format!("[\n{}]", "[1, 2]\n".repeat(rows));
            let (tree, errors) = recovered(compiled, &text);
            assert_eq!(tree.root().nodes().count(), rows);
            let mut repairs = errors.iter().map(|it| it.repair().unwrap());
            assert!(repairs.all(|it| it.span().is_empty() && it.inserted() == [r#"",""#]));
        }
    }
}

#[test]
fn a_bad_escape_costs_only_its_string() {
    let wanted = [r#"1: replace `"C:\dir \" x"` with STRING"#];
    check(
        &parsers(LISTS),
        r#"[["C:\dir \" x"], ["a"], ["b"]]"#,
        &wanted,
    );
}

#[test]
fn advice_does_not_join_two_words() {
    check(
        &parsers(BLOCKS),
        "if?a { b; }",
        &["1: replace `?` with a space"],
    );
}

/// Each `)` is refused only under all the `-`, so to try every skip would be quadratic.
#[test]
fn the_limit_of_work_is_reported() {
    let grammar = r#"pub s = e ";" | "(" e ")"; e = "-" e | "x";"#;
    let text = "-".repeat(30_000) + "x" + &")".repeat(30_000);
    for compiled in &parsers(grammar) {
        let (_, errors) = recovered(compiled, &text);
        let limit =
            "recovery reached its limit of work at line 1, column 30002, and skipped the rest";
        assert_eq!(errors[0].repair().unwrap().limit(), Some(limit));
    }
}

/// Each of these would take minutes if the work were quadratic.
#[test]
fn hostile_input_is_covered() {
    let count = 30_000;
    let texts = [
        "[".repeat(count),
        "/* ".repeat(count).replace(' ', "\n"),
        "- ".repeat(count) + "a" + &" ] + a".repeat(count / 100),
        "§".repeat(count),
    ];
    let [compiled, _] = &parsers(BLOCKS);
    for text in &texts {
        let (tree, errors) = recovered(compiled, text);
        assert!(!errors.is_empty());
        assert_eq!(
            tree.root().span(),
            0..text.trim_end().len().max(tree.root().span().end)
        );
    }
}

#[test]
fn an_end_that_is_millions_of_tokens_away_still_gives_a_tree() {
    let doubling = (0..22).map(|it| format!("r{it} = r{0} r{0};", it + 1));
    let grammar = r#"k = any; skip r"\s+"; pub s = block* "go" r0; r22 = "x";
        block = "{" (block | "y")* "}";"#;
    let compiled = pipeline::compile(&(grammar.to_owned() + &String::from_iter(doubling)), None);
    let wanted = ["7: complete the input, which takes too many tokens to list"];
    check(
        &[compiled.0.unwrap()],
        "{\n  {\n    y\n  y\n}\n}\ngo",
        &wanted,
    );
}

#[test]
fn unfit_tokens_still_give_a_tree() {
    let [compiled, _] = &parsers(BLOCKS);
    let start = compiled.grammar.starts().next().unwrap();
    let request = compiled.request(start, Input::Text("a b"), usize::MAX);
    let request = request.with_tokens([(1, 2..3), (1, 0..1)].into_iter());
    let (tree, errors) = recover::<_, NameId, _>(ONE_THREAD, request);
    assert_eq!(tree.to_string(), r#"(file (ERROR "a b"))"#);
    assert_eq!(errors[0].kind(), ErrorKind::BadToken);
}

#[test]
fn a_snippet_leads_with_the_likely_token() {
    let operators = Vec::from_iter("+-*/%^&|<>".chars().map(|it| format!("\"{it}\"")));
    let grammar = format!(
        r#"pub e = %left e ({}) e > "x" | "(" e ")";"#,
        operators.join("|")
    );
    let [compiled, _] = &parsers(&grammar);
    let (_, errors) = recovered(compiled, "(x");
    assert_eq!(errors[0].expected().len(), 11);
    let wanted = r#"error: expected ")", "%", "&" or one of 8 other tokens, found end of input
 --> line 1, column 3
  |
1 | (x
  |   ^
  | - not yet closed
  = help: insert `)`"#;
    assert_eq!(errors[0].render("(x"), wanted);
}

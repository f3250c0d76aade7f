//! Quadratic work on these inputs would not end.

use hop_runtime::{Error, ErrorKind};

use crate::{ONE, SLICES};

const MANY: usize = 60_000;

/// Checks that `$text` is a sentence of so many tokens, in every way to parse it.
macro_rules! accepts {
    ($parser:expr, $text:expr, $tokens:expr) => {{
        let (parser, text) = ($parser.max_depth(usize::MAX), &$text);
        for threads in [ONE, SLICES] {
            let tree = parser.with_schedule(threads).tree(text).unwrap();
            assert_eq!(tree.tokens().len(), $tokens);
        }
    }};
}

/// Checks that the first error in `$text` is at `$offset`, and gives the errors of recovery.
macro_rules! refuses {
    ($parser:expr, $text:expr, $offset:expr) => {{
        let (parser, text) = ($parser.max_depth(usize::MAX), &$text);
        let error = parser.tree(text).err().unwrap();
        assert_eq!(error.span().start, $offset);
        let in_slices = parser.with_schedule(SLICES).tree(text).err().unwrap();
        assert_eq!(in_slices, error);
        let (tree, errors) = parser.recover(text);
        assert_eq!(errors[0].span(), error.span());
        let lengths = tree.tokens().map(|it| it.skipped().len() + it.text().len());
        assert_eq!(lengths.sum::<usize>() + tree.trailing().len(), text.len());
        errors
    }};
}

/// What the last error says of the limits that recovery reached.
fn limit(errors: &[Error]) -> &str {
    let repair = errors.last().and_then(Error::repair);
    repair.and_then(|it| it.limit()).unwrap_or_default()
}

mod catch_all {
    // One state ends every `path`, so its view has `REST`.
    hop_macros::hop_grammar! {
        contextual_lexer;
        token REST = r"[^a-z.\n][^\n]*";
        token NAME = r"[a-z]";
        pub items = ("[" path "]" | "(" path REST "\n")*;
        path = NAME | "." path;
    }
}

#[test]
fn a_catch_all_that_is_refused_all_along_one_line() {
    let line = "[.a]".repeat(MANY);
    accepts!(catch_all::items(), line, 4 * MANY);
    let errors = refuses!(catch_all::items(), format!("[.]{line}[.]"), 2);
    assert_eq!((errors.len(), limit(&errors)), (2, ""));
}

mod soft {
    hop_macros::hop_grammar! {
        contextual_lexer;
        skip " ";
        token NAME = r"[a-z]+";
        token DIGIT = r"[0-9]";
        pub s = "(" list ")" | "[" list "end" | "<" list %glue ">";
        list = (NAME | DIGIT | ">") list? | ".";
    }
}

#[test]
fn a_soft_keyword_in_a_long_right_recursive_list() {
    let names = "end ".repeat(MANY);
    accepts!(soft::s(), format!("({names})"), MANY + 2);
    refuses!(soft::s(), format!("({names}]"), names.len() + 1);
}

#[test]
fn a_keyword_before_a_digit_all_along_such_a_list() {
    let names = "end2".repeat(MANY / 2);
    accepts!(soft::s(), format!("[{names}. end"), MANY + 3);
}

#[test]
fn a_glued_kind_that_is_refused_all_along_such_a_list() {
    let text = format!("({}.)", "a>".repeat(MANY));
    accepts!(soft::s(), text, 2 * MANY + 3);
    let parser = soft::s().max_depth(usize::MAX);
    let tree = parser.tree(&text).unwrap();
    let tokens = tree.tokens().map(|it| (it.kind(), it.span()));
    let again = parser.tree_tokens(&text, tokens).unwrap();
    assert_eq!(again.tokens().len(), 2 * MANY + 3);
}

macro_rules! with_patterns {
    ($module:ident, $($line:tt)*) => {
        mod $module {
            hop_macros::hop_grammar! {
                $($line)*
                skip " " | "(*" .. "*)" nested | "/*" .. "*/";
                token LONG = r"\[(=*)\[" .. "]$1]";
                token HERE = r"<(a+)>" .. "$1!";
                token NUMBER = r"[0-9]+" !r"[0-9.]" | r"[0-9]";
                token QUOTE = r#""[^"]*""#;
                pub items = (LONG | HERE | NUMBER | QUOTE | "/" | "*" | "." | "=" | "[" items "]")*;
            }
        }
    };
}

with_patterns!(with_the_line, contextual_lexer;);
with_patterns!(without_the_line, k = any;);

/// Runs `$body` for both of those parsers.
macro_rules! for_both {
    ($parser:ident, $body:block) => {{
        let $parser = with_the_line::items();
        $body;
        let $parser = without_the_line::items();
        $body;
    }};
}

#[test]
fn many_openers_with_no_closer() {
    for_both!(parser, {
        for opener in ["(* 1\n", "[=[ ", "<a> "] {
            let errors = refuses!(parser, format!("1 {}", opener.repeat(MANY / 4)), 2);
            assert_eq!(errors[0].kind(), ErrorKind::InvalidText);
        }
        accepts!(parser, "/* ".repeat(MANY), 2 * MANY);
    });
}

/// Only a slice, or a trial of a repair, takes these for openers.
#[test]
fn many_openers_inside_other_tokens() {
    for_both!(parser, {
        let quotes = r#""(*" "[=[" "<a>" "#.repeat(MANY / 3);
        accepts!(parser, quotes, MANY);
        let errors = refuses!(parser, r#"] "(*" "#.repeat(MANY / 3), 0);
        assert_ne!(limit(&errors), "");
    });
}

#[test]
fn long_groups_and_closers_that_nearly_match() {
    let (signs, letters) = ("=".repeat(MANY), "a".repeat(MANY));
    for_both!(parser, {
        accepts!(
            parser,
            format!("[{signs}[{}]{signs}]", "]=".repeat(MANY)),
            1
        );
        accepts!(
            parser,
            format!("<{letters}>{letters}{letters}{letters}!"),
            1
        );
        accepts!(parser, format!("[{signs}]"), MANY + 2);
    });
}

#[test]
fn a_guard_that_fails_at_the_end_of_every_long_match() {
    for_both!(parser, {
        accepts!(parser, "1".repeat(MANY) + ".", MANY + 1);
    });
}

#[test]
fn deep_nesting() {
    let nest = |opener: &str, closer: &str| opener.repeat(MANY) + "1" + &closer.repeat(MANY);
    for_both!(parser, {
        accepts!(parser, nest("(*", "*)"), 0);
        accepts!(parser, nest("[ ", "]"), 2 * MANY + 1);
        refuses!(parser, nest("[ ", ""), 2 * MANY + 1);
    });
}

mod texts {
    hop_macros::hop_grammar! {
        contextual_lexer;
        token TEXT = until ("aaab" | "aac" | "abab!");
        token A = r"a";
        pub parts = (TEXT | "aaab" | "aac" | "abab!")*;
        pub refused = ("<" inner ">" | "(" inner TEXT "aac")*;
        inner = A | "." inner;
    }
}

#[test]
fn until_with_closers_that_overlap() {
    accepts!(texts::parts(), "a".repeat(MANY) + "b", 2);
    accepts!(texts::parts(), "ab".repeat(MANY) + "!", 2);
    accepts!(texts::parts(), "aaac".repeat(MANY), 2 * MANY);
    accepts!(texts::refused(), "<.a>".repeat(MANY), 4 * MANY);
}

mod modes {
    hop_macros::hop_grammar! {
        contextual_lexer;
        token NAME = r"[a-z]+";
        "<" push text;
        "}" pop;
        mode text { token TEXT = until ("{" | ">"); "{" push main; ">" pop; }
        pub value = NAME | "<" (TEXT | "{" value "}")* ">";
    }
}

#[test]
fn a_deep_stack_of_modes() {
    let (depth, list) = (MANY / 3, "{a}b".repeat(MANY / 3));
    let (openers, closers) = ("<{".repeat(depth), "}>".repeat(depth));
    let text = format!("{openers}<{list}>{closers}");
    accepts!(modes::value(), text, 8 * depth + 2);

    let damaged = format!("{openers}<{}>{closers}", "{a!}".repeat(depth));
    let errors = refuses!(modes::value(), damaged, openers.len() + 3);
    assert!(
        limit(&errors).contains("limit of work"),
        "{}",
        limit(&errors)
    );
}

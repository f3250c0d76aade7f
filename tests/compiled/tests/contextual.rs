//! What a grammar has besides its rules works in the contextual form too.

use hop_macros::hop_grammar;
use hop_runtime::{ErrorKind, Threads};

mod templates {
    /// The length of a comment that can nest.
    fn comment(text: &str) -> Option<usize> {
        let mut depth = 0;
        for (place, character) in text.char_indices() {
            depth += i32::from(character == '[') - i32::from(character == ']');
            if depth == 0 {
                return Some(place + 1);
            }
        }
        None
    }

    super::hop_grammar! {
        k = any;
        skip " ";
        skip "[" scan comment;
        token NAME = r"[a-z]+";
        "<" push template;
        "}" pop;
        mode template {
            token TEXT = r"[^>$]+";
            "${" push main;
            ">" pop;
        }

        pub stmt -> String
            = "do" s:stmt "while" e:expr ";" => { format!("do({s}, {e})") }
            | "while" e:expr ";" s:stmt => { format!("while({e}, {s})") }
            | "begin" all:stmt* "end" => { all.join(" ") }
            | e:expr ";";
        pub expr -> String
            = "(" names:NAME ++ "," ")" "=>" e:expr => { format!("fn{names:?}{e}") }
            | "(" items:expr ++ "," ")" => { items.join("&") }
            | name:NAME => { name.to_uppercase() }
            | "<" parts:part* ">" => { parts.concat() };
        part -> String = text:TEXT => { text.to_owned() } | "${" e:expr "}";
    }
}

#[test]
fn modes_and_scanners() {
    let text = "do while <a [b ${(c, d) => e}>; [ [ f ] ] (c, d); while g;";
    let value = r#"do(while(a [b fn["c", "d"]E, C&D), G)"#;
    assert_eq!(templates::stmt().parse(text).unwrap(), value);
    for slices in 1..text.len() {
        let parser = templates::stmt().with_schedule(Threads::new(2, Some(slices)));
        assert_eq!(parser.parse(text).unwrap(), value);
    }
}

#[test]
fn each_start_rule_has_its_own_end() {
    assert_eq!(templates::expr().parse("(a, b)").unwrap(), "A&B");
    let error = templates::stmt().parse("(a, b)").unwrap_err();
    assert_eq!(error.expected(), ["\";\"", "\"=>\""]);
    let error = templates::expr().parse("(a, b);").unwrap_err();
    assert_eq!(error.expected(), ["\"=>\"", "end of input"]);
}

#[test]
fn an_error_names_the_unclosed_bracket() {
    let unclosed = |text| templates::stmt().parse(text).unwrap_err().unclosed();
    assert_eq!(unclosed("do (a, (b, c)"), Some(3..4));
    assert_eq!(unclosed("begin (a, b) => (c"), Some(16..17));
    assert_eq!(unclosed("(a, b) =>"), None);
}

#[test]
fn depth_counts_the_reading_that_wins() {
    let parse = |text, depth| templates::expr().max_depth(depth).parse(text);
    // Until the arrow, `a` may be a node below a tuple.
    assert_eq!(parse("((a) => b)", 3).unwrap(), r#"fn["a"]B"#);
    assert_eq!(
        parse("((a) => b)", 2).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
    assert_eq!(parse("(((a)))", 3).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_choice_can_stay_open_a_million_levels_deep() {
    hop_grammar! {
        k = any;
        pub s -> (&'static str, usize)
            = depth:pattern "=" => { ("pattern", depth) }
            | depth:value ";" => { ("value", depth) };
        pattern -> usize = "x" => { 0 } | "[" inner:pattern ++ "," "]" => { inner[0] + 1 };
        value -> usize = "x" => { 0 } | "[" inner:values "]" => { inner + 1 };
        values -> usize = value | first:values "," value;
    }
    let nest = format!("{}x{}", "[".repeat(1_000_000), ",x]".repeat(1_000_000));
    let parse = |end| s().max_depth(usize::MAX).parse(&format!("{nest}{end}"));
    assert_eq!(parse("="), Ok(("pattern", 1_000_000)));
    assert_eq!(parse(";"), Ok(("value", 1_000_000)));
}

#[test]
fn bytes() {
    hop_grammar! {
        k = any;
        bytes;
        token HIGH = r"[\x80-\xfe]";
        pub e -> Vec<u8>
            = %left a:e b"\xff" b:e => { [a, b].concat() }
            > b"\xff" inner:e b"\xff" "!" => { inner.into_iter().rev().collect() }
            | byte:HIGH => { byte.to_vec() };
    }
    let value = e().parse(b"\x80\xff\xff\x81\xff\x82\xff!");
    assert_eq!(value.unwrap(), b"\x80\x82\x81");
}

#[test]
fn own_tokens() {
    hop_grammar! {
        k = any;
        token NAME;
        token DOT;
        token END;
        pub stmt -> String
            = path:NAME ++ DOT name:NAME END => { format!("{name}: {}", path.join("::")) }
            | e:expr END;
        expr -> String
            = e:expr DOT name:NAME => { format!("{name}({e})") }
            | name:NAME => { name.to_owned() };
    }
    use TokenKind::{Dot, End, Name};
    let parse = |kinds: &[TokenKind]| {
        let tokens = kinds.iter().zip(0..).map(|(kind, at)| (*kind, at..at + 1));
        stmt().parse_tokens("a.bc;", tokens)
    };
    assert_eq!(parse(&[Name, Dot, Name, Name, End]).unwrap(), "c: a::b");
    assert_eq!(parse(&[Name, Dot, Name, End]).unwrap(), "b(a)");
    assert_eq!(parse(&[Name, Dot, End]).unwrap_err().span(), 2..3);
}

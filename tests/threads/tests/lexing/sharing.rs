//! Slices lex and read nearly all the tokens. A join that did it all would pass every other test.

use hop_runtime::internal::SerialWork;

use crate::SLICES;

/// Checks that slices give the tree of one thread, and that the join read under 5% of its tokens.
macro_rules! check {
    ($parser:expr, $text:expr) => {{
        let text = $text;
        let alone = $parser.tree(&text).unwrap();
        SerialWork::take();
        let tree = $parser.with_schedule(SLICES).tree(&text).unwrap();
        let (serial, all) = (SerialWork::take().tokens, alone.tokens().len());
        assert!(tree.to_string() == alone.to_string());
        assert!(0 < serial && serial < all / 20, "{serial} of {all}");
    }};
}

/// The items differ in length, so that slices begin at all sorts of places in them.
fn many(item: impl Fn(usize) -> String) -> String {
    (0..4000).map(|number| item(number * number)).collect()
}

mod relaxed {
    hop_macros::hop_grammar! {
        contextual_lexer;
        skip r"\s+" | r"//[^\n]*" | "/*" .. "*/";
        token KEY = r"[A-Za-z_$][A-Za-z0-9_$]*";
        token NUMBER = r"[+-]?([0-9]+(\.[0-9]*)?|Infinity|NaN)";
        token STRING = r#""([^"\\\n]|\\.)*""# | r"'([^'\\\n]|\\.)*'";
        pub value = "null" | "true" | NUMBER | STRING | "[" list<value> "]" | "{" list<member> "}";
        list<item> = (item ++ "," ","?)?;
        member = (KEY | STRING) ":" value;
    }
}

#[test]
fn json_with_bare_keys_and_comments() {
    let records = many(|number| {
        format!(
            "{{id: {number}, null: null, 'a, b': \"it's [{number}], x: 1\", /* c: 2, */ \
             NaN: [NaN, true, {{d: []}},],}}, // e, \"f\n"
        )
    });
    check!(relaxed::value(), format!("{{all: [{records}]}}"));
}

mod settings {
    hop_macros::hop_grammar! {
        contextual_lexer;
        skip r"[ \t]+" | r"#[^\n]*";
        token KEY = r"[a-z][a-z0-9.]*";
        token VALUE = r"[^\s#][^\n]*";
        pub file = (line? "\n")*;
        line = "[" KEY "]" | KEY "=" VALUE?;
    }
}

#[test]
fn settings_whose_values_are_the_rest_of_a_line() {
    let text = many(|it| format!("[db{it}] # a = b\nhost = local {it}\nsum = a=[b]\nnone =\n\n"));
    check!(settings::file(), text);
}

mod template {
    hop_macros::hop_grammar! {
        contextual_lexer;
        skip r"\s+";
        token TEXT = until ("{{" | "{%");
        token NAME = r"[a-z]+";
        pub page = part*;
        part
            = %glue TEXT
            | %glue "{{" path ("|" NAME)* "}}"
            | %glue "{%" "if" path "%}" part* %glue "{%" "end" "%}";
        path = NAME ++ ".";
    }
}

#[test]
fn a_template() {
    let text = many(|it| {
        format!(
            "<p>No. {it}, if a.b | c: {{{{ user.name | upper }}}}{{% if a %}} {{{{b}}}} end{{% end %}}\n"
        )
    });
    check!(template::page(), text.clone());
    check!(template::page(), format!("{{% if all %}}{text}{{% end %}}"));
}

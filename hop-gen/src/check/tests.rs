use super::read;
use crate::diagnostic::render::Style;
use crate::grammar::{
    ElementKind, Grammar, ModeChange, ModeId, PatternKind, RuleId, TypePiece, ValueType,
};
use crate::limits;

fn accepted(text: &str) -> Grammar {
    let (grammar, diagnostics) = read(text);
    assert!(diagnostics.is_empty(), "{diagnostics:#?}");
    grammar.unwrap()
}

/// The code of each diagnostic, with the text that it points at.
fn verdict(text: &str) -> Vec<(&'static str, &str)> {
    read(text)
        .1
        .iter()
        .map(|one| (one.code, &text[one.labels[0].0.start..one.labels[0].0.end]))
        .collect()
}

fn token_names(grammar: &Grammar) -> Vec<&str> {
    grammar
        .tokens
        .iter()
        .skip(1)
        .map(|token| token.name.as_str())
        .collect()
}

fn lexeme_names(grammar: &Grammar, mode: u32) -> Vec<&str> {
    let lexemes = grammar.modes[ModeId(mode)].lexemes.iter();
    lexemes
        .map(|lexeme| {
            lexeme
                .token
                .map_or("skip", |token| &grammar.tokens[token].name)
        })
        .collect()
}

#[test]
fn rust_is_copied_exactly() {
    let block = r####"{ let _ = ("}", '}', '\'', r##"}"#"##, b'{'); /* } /* } */ */ // }
        'a: loop { break 'a; } }"####;
    let value = "Box<dyn Fn(&'input str) -> [u8; 2] + Iterator<Item = u8>>";
    let grammar = accepted(&format!(
        "use a::{{b, c as d}} ; state Vec<u8>; pub s -> {value} /* c */ = \"a\" =>? {block};"
    ));
    let rule = &grammar.rules[RuleId(0)];
    let action = rule.alternatives[0].action.as_ref().unwrap();
    assert_eq!((action.block.text.as_str(), action.fallible), (block, true));
    assert!(matches!(rule.value.as_deref(), Some([TypePiece::Code(code)]) if code.text == value));
    assert_eq!(grammar.uses[0].text, "use a::{b, c as d} ;");
    assert_eq!(grammar.state.unwrap().text, "Vec<u8>");
}

#[test]
fn the_words_that_begin_items_also_name_rules() {
    let words = [
        "state",
        "error",
        "token",
        "skip",
        "mode",
        "use",
        "pub",
        "bytes",
        "ignore_case",
        "pop",
        "r#type",
    ];
    let rules: String = words
        .iter()
        .map(|word| format!("{word} = \"a\";"))
        .collect();
    let grammar = accepted(&format!("{rules} pub s = {};", words.join(" ")));
    assert_eq!(
        (grammar.rules.len(), grammar.starts().count()),
        (words.len() + 1, 1)
    );
    assert_eq!(grammar.rules[RuleId(10)].name, "type");
}

#[test]
fn doc_comments_reach_rules_and_tokens() {
    let grammar =
        accepted("/// A.\n//// no\ntoken A = \"a\"; // no\n/** One\n * two */ pub s = /// no\n A;");
    assert_eq!(grammar.tokens.last().unwrap().docs, [" A."]);
    assert_eq!(grammar.rules[RuleId(0)].docs, [" One", " two"]);
}

#[test]
fn literals_have_rusts_escapes_and_json_names() {
    let grammar = accepted("bytes; pub s = \"\\u{e9}\\x01\\n\\\"\\\\\" b\"\\xff\" \"a\\\n   b\";");
    assert_eq!(
        token_names(&grammar),
        [r#""é\u0001\n\"\\""#, r#""\xff""#, r#""ab""#]
    );
}

#[test]
fn literals_that_match_the_same_texts_are_one_token() {
    assert_eq!(
        token_names(&accepted(r#"token PLUS = "+"; pub s = "+";"#)),
        ["PLUS"]
    );
    assert_eq!(
        token_names(&accepted(r#"ignore_case; pub s = "if" "IF" "é" "É";"#)),
        [r#""if""#, r#""é""#]
    );
    assert_eq!(token_names(&accepted(r#"pub s = "if" "IF";"#)).len(), 2);
}

#[test]
fn literals_come_first_in_a_mode() {
    let grammar = accepted(
        r#"skip r"\s+"; token N = r"[a-z]+"; token B = r"0b1+" | "true"; pub s = N B "if";"#,
    );
    assert_eq!(lexeme_names(&grammar, 0), ["\"if\"", "B", "skip", "N", "B"]);
    assert_eq!(
        grammar.modes[ModeId(0)].lexemes[1].patterns[0].kind,
        PatternKind::Literal(b"true".into())
    );
}

#[test]
fn modes_hold_what_they_list() {
    let grammar = accepted(
        r#"token N = r"[0-9]+"; token OWN; "[" push inner;
        mode inner { "]" pop; "," | N; token W = r"\w+" scan a::b; skip "\n" switch main; }
        mode main { token W = r"[a-z]+"; }
        pub s = "[" N "," "]" ";" W OWN;"#,
    );
    assert_eq!(lexeme_names(&grammar, 0), ["\"[\"", "\";\"", "N", "W"]);
    assert_eq!(
        lexeme_names(&grammar, 1),
        ["\"]\"", "\",\"", "skip", "N", "W"]
    );
    let inner = &grammar.modes[ModeId(1)].lexemes;
    assert_eq!(
        [inner[0].change, inner[2].change],
        [Some(ModeChange::Pop), Some(ModeChange::Switch(ModeId(0)))]
    );
    assert_eq!(inner[4].scanner.as_ref().unwrap().text, "a::b");
}

#[test]
fn equal_arguments_share_an_instance() {
    let grammar = accepted(
        r#"pub s = list<"a"> list<"a"> list<"a"?> list<n>; n -> u8 = "1" => { 1 };
        list<item> -> (Vec<item>, item::Id) = item list<item>? => { todo!() };"#,
    );
    let arguments: Vec<_> = (grammar.rules.iter().filter(|rule| rule.name == "list"))
        .map(|rule| match rule.value.as_deref() {
            Some(
                [
                    TypePiece::Code(_),
                    TypePiece::Argument(value),
                    TypePiece::Code(_),
                ],
            ) => value.clone(),
            other => panic!("{other:?}"),
        })
        .collect();
    assert_eq!(
        arguments,
        [
            ValueType::Text,
            ValueType::Option(ValueType::Text.into()),
            ValueType::Rule(RuleId(1))
        ]
    );
}

#[test]
fn a_lookahead_at_several_tokens_is_several_lookaheads() {
    let grammar = accepted(r#"pub s = "a" !("b" | "c") f<!"b", "c">; f<guard, t> = guard !t;"#);
    let lookaheads = |rule| {
        let elements = &grammar.rules[RuleId(rule)].alternatives[0].elements;
        elements
            .iter()
            .filter(|element| matches!(element.kind, ElementKind::Not(_)))
            .count()
    };
    assert_eq!([lookaheads(0), lookaheads(1)], [2, 2]);
}

#[test]
fn a_suffix_after_a_separator_belongs_to_it() {
    let grammar = accepted(r#"pub s = "a" + + ","?;"#);
    let ElementKind::Repeat {
        separator: Some(separator),
        at_least_one: true,
        ..
    } = &grammar.rules[RuleId(0)].alternatives[0].elements[0].kind
    else {
        panic!("{grammar:?}")
    };
    assert!(matches!(separator.kind, ElementKind::Optional(_)));
}

#[test]
fn values_are_needed_only_where_they_are_used() {
    accepted(
        r#"pub s = x:t x:t (a:t | t) | y:(t) => {}; t = "a"; pub u -> &'input str = (t t) !"a";"#,
    );
}

#[test]
fn independent_errors_come_in_one_run_and_in_order() {
    let text =
        r#"pub s = a b C d; a = "(" ~ ")"; token C = r"c*"; d = d; d = nope; b -> u8 = a a;"#;
    let expected = [
        ("syntax", "~"),
        ("bad-pattern", "r\"c*\""),
        ("unproductive", "d"),
        ("duplicate", "d"),
        ("undefined", "nope"),
        ("no-value", "a a"),
    ];
    assert_eq!(verdict(text), expected);
}

#[test]
fn one_slip_is_one_error() {
    assert_eq!(
        verdict(r#"pub s = nope "a" nope | t; t = nope;"#),
        [("undefined", "nope")]
    );
    assert_eq!(
        verdict(r#"token A B = r"a"; pub s = A B;"#),
        [("syntax", "B")]
    );
    assert_eq!(verdict(r#"token A = ;; pub s = A;"#), [("syntax", ";")]);
}

#[test]
fn only_the_cause_of_an_endless_rule_is_reported() {
    assert_eq!(
        verdict(r#"pub a = "x" a | b; b = "y" b+; c = (a | b);"#),
        [("unproductive", "b")]
    );
    accepted(r#"pub a = a* "x" | "y" ++ a;"#);
}

#[test]
fn a_level_without_associativity_has_an_example_that_is_a_sentence() {
    let example = |text: &str| {
        read(&format!(
            r#"skip " "; {text} e = e ("+" | "-") e > "1" | "(" e ")";"#
        ))
        .1
        .remove(0)
        .example
    };
    assert_eq!(
        example(r#"pub s = ("let" t)* "."; t = "x" "=" e;"#).unwrap(),
        "let x = 1 + 1 + 1 ."
    );
    assert_eq!(example(r#"pub s = !"1" e;"#), None);
}

/// Runs `test` on the stack that Windows gives a main thread.
fn on_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(1 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

/// A grammar for each way to nest, `depth` deep.
fn nested(depth: usize) -> Vec<String> {
    let nest =
        |open: &str, inside: &str, close: &str| open.repeat(depth) + inside + &close.repeat(depth);
    vec![
        format!("pub s = {};", nest("(", "\"a\"", ")")),
        format!("pub s = {}; f<x> = x;", nest("f<", "\"a\"", ">")),
        format!("pub s = {};", nest("", "\"a\"", "?")),
        format!("pub s = {};", nest("", "\"a\"", " ** \",\"")),
        format!("pub s = \"a\" => {};", nest("{", "", "}")),
        format!("pub s -> {} = \"a\";", nest("Vec<", "u8", ">")),
        format!("pub s -> {} = \"a\";", nest("[", "u8", "; 1]")),
        format!("token A = r\"{}\"; pub s = A;", nest("(", "a", ")")),
    ]
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    on_small_stack(|| {
        nested(limits::NESTING)
            .iter()
            .for_each(|text| drop(accepted(text)));
        for text in [nested(limits::NESTING + 1), nested(5000)].concat() {
            assert_eq!(
                read(&text).1.iter().map(|one| one.code).collect::<Vec<_>>(),
                ["too-large"],
                "{text:.40}"
            );
        }
        accepted(&format!(
            "{}{} pub s = \"a\";",
            "/*".repeat(20_000),
            "*/".repeat(20_000)
        ));
        let chain: String = (0..3000)
            .map(|rule| format!("r{rule} = r{};", rule + 1))
            .collect();
        accepted(&format!("pub {chain} r3000 = \"a\";"));
    });
}

#[test]
fn sizes_are_limited() {
    let literals = |count| {
        format!(
            "pub s = {};",
            (0..count).map(|n| format!("\"{n}\" ")).collect::<String>()
        )
    };
    accepted(&literals(limits::TOKENS));
    assert_eq!(
        verdict(&literals(limits::TOKENS + 1)),
        [("too-large", "\"4000\"")]
    );
    assert_eq!(verdict("k = 33; pub s = ;"), [("too-large", "k = 33;")]);
    let pairs = format!(
        "pub s = {}\"a\"{}; p<x> -> (x, x) = x => {{}};",
        "p<".repeat(40),
        ">".repeat(40)
    );
    assert_eq!(verdict(&pairs), [("too-large", "p")]);
    let undefined = format!(
        "pub s = {};",
        (0..500).map(|n| format!("nope{n} ")).collect::<String>()
    );
    assert_eq!(verdict(&undefined).len(), limits::DIAGNOSTICS);
}

#[test]
fn no_cut_or_slip_goes_unanswered() {
    let text = r##"use a::b; k = 3; bytes; state S<u8>; /** d */ skip "/*" .. "*/" | r#"é"# scan a::f push m;
        mode m { "\u{e9}" | A pop; token B = b"\xff" switch main; } token A = r"[a-z]+";
        pub e -> [u8; 1] = %left l:e "+" e =>? { ['}'] } > x:f<A?, (B | !A)> ** "," => { x }; f<a, b> -> a = v:a b;"##;
    accepted(text);
    for (cut, character) in text.char_indices() {
        for broken in [
            &text[..cut],
            &text[cut..],
            &[&text[..cut], &text[cut + character.len_utf8()..]].concat(),
        ] {
            let (grammar, diagnostics) = read(broken);
            assert!(grammar.is_some() || !diagnostics.is_empty(), "{broken}");
            assert!(
                diagnostics
                    .iter()
                    .all(|one| one.render("g", broken, Style::Plain).contains(one.code))
            );
        }
    }
}

/// How many elements the first alternative of the first rule has.
fn length(text: &str) -> usize {
    let grammar = accepted(text);
    grammar.rules[RuleId(0)].alternatives[0].elements.len()
}

#[test]
fn mut_before_a_binding_is_no_element_unless_it_names_one() {
    assert_eq!(length(r#"pub s = mut x:"a" mut y:(mut z:"b")*;"#), 2);
    assert_eq!(length(r#"pub s = mut x:"a"; mut = "m";"#), 2);
    assert_eq!(length(r#"pub s = mut x:mut<"a">; mut<e> = e;"#), 1);
    let grammar = accepted(r#"pub s = t<"m">; t<mut> = mut x:"a";"#);
    assert_eq!(grammar.rules[RuleId(1)].alternatives[0].elements.len(), 2);
    for other in [
        r#"mut "a""#,
        r#"r#mut x:"a""#,
        r#"y:mut x:"a""#,
        r#"mut? x:"a""#,
    ] {
        let text = format!("pub s = {other};");
        assert_eq!(verdict(&text), [("undefined", "mut")]);
    }
}

#[test]
fn inner_comments_before_the_first_item_are_the_grammars_docs() {
    let text = "// a\n//! b\n/*! c\n * d */\n/*!*/ /// e\npub s = ;\n//! f";
    let grammar = accepted(text);
    assert_eq!(grammar.docs, [" b", " c", " d"]);
    assert_eq!(grammar.rules[RuleId(0)].docs, [" e"]);
}

#[test]
fn types_paths_and_imports_that_are_not_rust_get_warnings() {
    let text = "use a b; state &; skip \" \" scan 1; \
                pub s -> u8 u8 = t; t -> Vec<+> = \"a\";";
    let places = ["use a b;", "&", "1", "u8 u8", "Vec<+>"];
    assert_eq!(verdict(text), places.map(|place| ("syntax", place)));
    assert!(read(text).0.is_some());

    accepted("use {::a, b as _}; pub s = ;");
    let deep = "&".repeat(10_000) + "u8";
    for its_type in [
        "<type as a::B<'input>>::C",
        "m![any tokens, type]",
        "[u8; { 1 << 2 }]",
        "Vec</** a */ r#gen>",
        "for<'a> unsafe fn(&'a u8) -> !",
        "Box<Error + Send>",
        "Box<dyn Fn(u8) -> u8>",
        &deep,
    ] {
        let rule = format!("t<type> -> {its_type} = type => {{}};");
        accepted(&format!("pub s = t<\"a\">; {rule}"));
    }
}

#[test]
fn a_literal_has_more_escapes_than_rusts() {
    let grammar = accepted(
        r#"bytes; pub s = b"é\u{e9}\xff\u{0000_0041}\u{0}\u{_42}\
        \'";"#,
    );
    let expected = ["éé".as_bytes(), b"\xffA\0B'"].concat();
    assert_eq!(grammar.tokens.as_slice()[1].literal, Some(expected));
    for (escape, place) in [(r"\u{}", r"\u"), (r"\u{d800}", r"\u"), (r"\x+1", r"\x")] {
        let text = format!("pub s = \"a{escape}b\";");
        assert_eq!(verdict(&text), [("bad-pattern", place)]);
    }
}

use super::{Built, build};
use crate::check;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId};
use hop_runtime::internal::Input;
use regex_syntax::hir::{Class, HirKind};

fn read(text: &str) -> (Grammar, Option<Built>, Vec<Diagnostic>) {
    let (grammar, diagnostics) = check::read(text);
    let grammar = grammar.unwrap_or_else(|| panic!("{diagnostics:?}"));
    let (built, diagnostics) = build(&grammar);
    if let Some(built) = &built {
        built.validate();
    }
    (grammar, built, diagnostics)
}

/// A name that begins with `~` is glued.
fn spell(text: &str, names: &str) -> String {
    let (grammar, built, _) = read(text);
    let id = |name: &str| {
        grammar
            .tokens
            .ids()
            .filter(|&id| grammar.tokens[id].unglued.is_some() == name.starts_with('~'))
            .find(|&id| grammar.tokens[id].name.trim_matches('"') == name.trim_start_matches('~'))
            .unwrap()
    };
    built
        .unwrap()
        .spell(&grammar, &names.split(' ').map(id).collect::<Vec<_>>())
}

#[test]
fn examples_are_readable() {
    let tokens = r##"token N = r"[0-9]+"; token ID = r"\w+";
        token S = r#""[^"]*""#; token OWN; pub s = "+" "a";"##;
    assert_eq!(
        spell(&format!(r#"skip r"\s+"; {tokens}"#), "N + ID S a"),
        r#"1 + b "a" a"#
    );
    assert_eq!(spell(tokens, "N + N OWN +"), "1+1 OWN +");
    assert_eq!(
        spell(&format!(r#"skip "/*" .. "*/"; {tokens}"#), "N N + N"),
        "1/**/1+1"
    );
}

#[test]
fn examples_follow_modes() {
    let grammar = r#"skip " "; token OPEN = "<" push tag;
        mode tag { token T = r"[a-z]+"; token CLOSE = ">" pop; } pub s = T;"#;
    assert_eq!(spell(grammar, "OPEN T CLOSE OPEN"), "<a> <");
}

#[test]
fn examples_heed_guards_and_closers() {
    let grammar = r##"skip "(*" .. "*)" nested; token F = r"[0-9]\." !"."; token T = "t" !"!";
        token U = "t"; token LONG = r"\[(=+)\[" .. "]$1]"; token BLOCK = r"<<([a-z]+)" .. "$1;";
        pub s = "." "!";"##;
    assert_eq!(spell(grammar, "F ! F ."), "1.!1.(*a*).");
    assert_eq!(spell(grammar, "U ! T !"), "t!t(*a*)!");
    assert_eq!(spell(grammar, "LONG BLOCK"), "[=[a]=]<<a a;");
}

#[test]
fn examples_suit_a_contextual_lexer() {
    let grammar = |rest: &str| format!(r#"contextual_lexer; token N = r"[a-z]+" {rest}"#);
    let glued = grammar(r#"; skip " "; pub s = N "[" %glue "[" "]";"#);
    assert_eq!(spell(&glued, "N ~[ N ] [ ]"), "a[ a ] [ ]");
    let reserved = grammar(r#"except "a"; skip "-"; pub s = "b" "+";"#);
    assert_eq!(spell(&reserved, "b N b +"), "b-c-b+");
    let numbers = grammar(r#"; token I = r"[0-9]+"; token F = r"[0-9]+(\.[0-9])?"; pub s = N;"#);
    assert_eq!(spell(&numbers, "I N F"), "1a1.1");
    let text = grammar(r#"; skip " "; token T = until "$"; pub s = "$" %glue N %glue T;"#);
    assert_eq!(spell(&text, "$ ~N ~T"), "$a1");
}

#[test]
fn a_token_that_never_wins_is_reported() {
    let (_, built, warnings) =
        read(r#"token NAME = r"[a-z]+"; token IF = r"if"; token HEX = r"[a-f0-9]+"; pub s = IF;"#);
    let messages: Vec<_> = warnings.iter().map(|warning| &warning.message).collect();
    assert_eq!(
        messages,
        ["token `IF` never matches: token `NAME` always beats it"]
    );
    assert!(built.is_some());
}

#[test]
fn a_huge_automaton_is_refused_by_name() {
    let together = r#"r"([ab]{211})+"; token B = r"([ab]{199})+""#;
    for pattern in [
        r#"r"[ab]*a[ab]{30}""#,
        r#"r"\w{500}""#,
        r#"r"(\w{20}){20}""#,
        together,
    ] {
        let (_, built, errors) = read(&format!(
            r#"token A = "x"; token BIG = {pattern}; pub s = A;"#
        ));
        assert!(built.is_none());
        assert_eq!(
            (errors[0].code, &*errors[0].message),
            ("too-large", "token `BIG` makes the lexer too large")
        );
    }
}

#[test]
fn a_byte_order_mark_is_skipped_unless_a_token_names_it() {
    let first_start = |tokens: &str| {
        let built = read(&format!("{tokens} pub s = T;")).1.unwrap();
        let mut tokens = hop_runtime::internal::Buffer::default();
        built
            .interpreted()
            .run(Input::Text("\u{feff}a"), &mut tokens)
            .unwrap();
        tokens[0].start
    };
    assert_eq!(first_start(r#"token T = "a";"#), 3);
    assert_eq!(first_start(r#"token T = r"[^,]+";"#), 3);
    assert_eq!(first_start(r#"bytes; token T = r"[^,]+";"#), 3);
    assert_eq!(first_start(r#"token T = "a"; token BOM = "\u{feff}";"#), 0);
    assert_eq!(first_start(r#"token T = r"\x{feff}?a";"#), 0);
}

#[test]
fn a_string_body_is_one_state() {
    let built = read(r##"token S = r#""[^"]*""#; pub s = S;"##).1.unwrap();
    assert_eq!(built.fast.states.len(), 3);
}

#[test]
fn unicode_names_keep_the_tables_small() {
    let built = read(r#"token ID = r"\p{XID_Start}\p{XID_Continue}*"; pub s = ID "while" "if";"#)
        .1
        .unwrap();
    assert!(built.tables.size() < 30_000, "{}", built.tables.size());
}

#[test]
fn a_class_accepts_its_characters_and_no_others() {
    for source in [
        r"\w",
        r"\PL",
        r"[^\n]",
        r"[\x{7f}-\x{801}\x{d7ff}-\x{10001}]",
    ] {
        let built = read(&format!("token T = r\"{source}\"; pub s = T;"))
            .1
            .unwrap();
        let HirKind::Class(Class::Unicode(class)) =
            regex_syntax::parse(source).unwrap().into_kind()
        else {
            panic!("{source} is no class");
        };
        for range in class.iter() {
            let (first, last) = (u32::from(range.start()), u32::from(range.end()));
            let near_ends = [first.wrapping_sub(1), first, last, last + 1];
            for character in near_ends.into_iter().filter_map(char::from_u32) {
                let text = character.to_string();
                let accepted = built.dfa.longest(built.starts[ModeId(0)], text.as_bytes());
                let is_inside = (range.start()..=range.end()).contains(&character);
                assert_eq!(accepted.is_some(), is_inside, "{source} on {character:?}");
            }
        }
    }
}

#[test]
fn repeats_count_characters() {
    for (source, counts) in [
        (r"\w{2,4}", 2..=4),
        (r"\w{3,}", 3..=9),
        (r"(\w{1,2}){2,3}", 2..=6),
        (r"\w(\w?){3}", 1..=4),
        (r"\w((\w*)*)+", 1..=9),
    ] {
        let built = read(&format!("token T = r\"{source}\"; pub s = T;"))
            .1
            .unwrap();
        for count in 0..=9 {
            let text: String = "aé中𝐀_ß9жz".chars().take(count).collect();
            let accepted = built.dfa.accepts(text.as_bytes());
            assert_eq!(accepted, counts.contains(&count), "{source} on {text}");
        }
    }
}

//! The formatter's style by example, and its promises on random grammars.

use hop_gen::internal::source::decode_grammar;
use hop_reference::random::Family;
use hop_reference::{Rng, seeds};
use hop_tools::format::{Saving, format};

/// All the syntax, formatted.
const STYLE: &str = include_str!("style.hop");

fn formatted(text: &str) -> String {
    format(text).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"))
}

#[test]
fn the_style_stays_as_it_is() {
    assert_eq!(formatted(STYLE), STYLE);
}

#[test]
fn other_layouts_become_the_style() {
    let cases = [
        ("", ""),
        ("\n\n// alone  \n\n\n", "// alone\n"),
        (
            "pub a->u8=x : b ? ( c|d ) * * \",\"=>?{x};b=;",
            "pub a -> u8 = x:b? (c | d) ** \",\" =>? {x};\nb = ;\n",
        ),
        (
            "a\n=\nb\nc\n;\n\n\n\nl < x , y > = ! x at @ .. ;",
            "a = b c;\n\nl<x, y> = !x at@..;\n",
        ),
        (
            "e=a\n>#[cfg(all())]%right e(#[cfg(any())]x#[cfg(all())]|y)e;",
            "e\n    = a\n    > #[cfg(all())] %right e (#[cfg(any())] x #[cfg(all())] | y) e;\n",
        ),
        ("a = b |\n\tc | d\n;", "a\n    = b\n    | c | d;\n"),
        (
            "a = b => {1} | c d => {2};",
            "a\n    = b   => {1}\n    | c d => {2};\n",
        ),
        (
            "mode m{token A=\"a\"..\"b\"pop;A;B;}",
            "mode m {\n    token A = \"a\" .. \"b\" pop;\n    A; B;\n}\n",
        ),
        (
            "a = b\n| c => {\n\tf(\"\n \");\n\n\tg()\n};",
            "a\n    = b\n    | c => {\n        f(\"\n \");\n\n        g()\n    };\n",
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(formatted(text), wanted);
    }
}

#[test]
fn long_lines_are_wrapped_outside_groups_first() {
    let words = |name: &str, count, separator| vec![name.repeat(19); count].join(separator);
    let (a, b) = (
        |count| words("a", count, " "),
        |count| words("b", count, " | "),
    );
    let text = format!("x = {} ({}) ({});", a(3), b(2), b(6));
    let wanted = format!(
        "x\n    = {}\n      ({}) ({}\n        | {});\n",
        a(3),
        b(2),
        b(2),
        b(4)
    );
    assert_eq!(formatted(&text), wanted);
}

#[test]
fn a_syntax_error_is_refused() {
    let texts = [
        "a = (b;",
        "a = \"b;",
        "a = b => { ;",
        "a = b\nc = d;",
        "frobnicate;",
        "a = \"\\q\";",
    ];
    for text in texts
        .map(String::from)
        .into_iter()
        .chain([format!("a = {};", "(".repeat(9999))])
    {
        assert!(format(&text).is_err(), "{text}");
    }
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    // In UTF-16, U+0D0A has the bytes of a line end.
    let (old, new) = (
        "a=\"🦀\u{d0a}\u{d0a}\";\nb=a;",
        "a = \"🦀\u{d0a}\u{d0a}\";\nb = a;\n",
    );
    for encode in encodings {
        for (mark, end) in [
            ("", "\n"),
            ("\u{feff}", "\r\n"),
            ("", "\r\n"),
            ("\u{feff}", "\r"),
        ] {
            let saved = |text: &str| encode(&format!("{mark}{}", text.replace('\n', end)));
            let text = decode_grammar(saved(old)).unwrap();
            assert_eq!(Saving::of(&saved(old)).bytes(&formatted(&text)), saved(new));
        }
    }
}

/// The tokens and comments of `text`, by a reader that shares nothing with Hop's. It knows just
/// what the grammars of these tests use.
fn lexemes(text: &str) -> Vec<&str> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let (mut all, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let through = |opener: &str, closer: &str| {
            let inside = rest.strip_prefix(opener)?.find(closer)?;
            Some(opener.len() + inside + closer.len())
        };
        let pairs = [
            ("//", "\n"),
            ("/*", "*/"),
            ("\"", "\""),
            ("r\"", "\""),
            ("b\"", "\""),
            ("r#\"", "\"#"),
        ];
        let pairs = pairs.into_iter().chain(
            [("=", ">"), ("-", ">"), (".", "."), (":", ":")]
                .into_iter()
                .filter(|(_, second)| rest.get(1..2) == Some(second)),
        );
        let length = pairs
            .filter_map(|(opener, closer)| through(opener, closer))
            .next();
        let length = length.unwrap_or_else(|| match is_letter(first) || first == '\'' {
            true => {
                1 + rest[1..]
                    .find(|it| !is_letter(it))
                    .unwrap_or(rest.len() - 1)
            }
            false => 1,
        });
        all.push(rest[..length].trim_end());
        rest = rest[length..].trim_start();
    }
    all
}

/// `text` with random white space between its lexemes, and random comments.
fn scrambled(text: &str, rng: &mut Rng) -> String {
    let spaces = [" ", " ", " ", " ", "  ", "\t", "\n", "\n      ", "\n\n\n"];
    let comments = [
        " // note\n",
        "\n// note\n",
        "\n\n/// docs  \n",
        " /* é🦀 */ ",
        "\n/* a\n  b */ ",
        " /* a\n*/\n",
    ];
    let (rarity, mut out) = (rng.usize(2..60), String::new());
    let spaces = &spaces[..rng.usize(1..=spaces.len())];
    let suffix = "x".repeat(rng.usize(..3) * 12);
    for lexeme in lexemes(text) {
        out += lexeme;
        // Long names make long lines.
        if lexeme.starts_with(char::is_alphabetic)
            && lexeme.ends_with(|it: char| it.is_ascii_digit())
        {
            out += &suffix;
        }
        out += match rng.usize(..rarity) {
            _ if lexeme.starts_with("//") => "\n",
            0 => comments[rng.usize(..comments.len())],
            _ => spaces[rng.usize(..spaces.len())],
        };
    }
    out
}

#[test]
fn a_random_grammar_keeps_its_lexemes_and_is_stable() {
    let families = [Family::Free, Family::Promised, Family::Wrapped];
    for seed in seeds(200) {
        let grammar = match families.get(seed as usize % 4) {
            Some(family) => family.grammar(seed).to_string(),
            None => STYLE.to_owned(),
        };
        let text = scrambled(&grammar, &mut Rng::with_seed(seed));
        let once = formatted(&text);
        assert_eq!(lexemes(&once), lexemes(&text), "seed {seed}");
        let twice = formatted(&once);
        assert!(
            twice == once,
            "seed {seed}:\n{}",
            similar::TextDiff::from_lines(&once, &twice).unified_diff()
        );
        for line in once.lines().filter(|line| !line.contains("///")) {
            assert_eq!(line, line.trim_end(), "seed {seed}:\n{once}");
        }
    }
}

#[test]
fn a_damaged_grammar_is_refused_or_keeps_its_lexemes() {
    let all = lexemes(STYLE);
    for seed in seeds(100) {
        let (mut damaged, mut rng) = (all.clone(), Rng::with_seed(seed));
        let place = rng.usize(..all.len());
        let other = all[rng.usize(..all.len())];
        damaged.splice(place..place + rng.usize(..2), rng.bool().then_some(other));
        let text = damaged.join("\n") + "\n";
        match format(&text) {
            Ok(once) => assert_eq!(lexemes(&once), damaged, "seed {seed}"),
            Err(errors) => assert!(!errors[0].message.contains("fault in Hop"), "{text}"),
        }
    }
}

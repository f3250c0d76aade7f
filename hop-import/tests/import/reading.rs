//! The syntax tree keeps the Rust as it is written.

use hop_import::syntax::{ActionKind, Binding, SymbolKind, Text};

const FILE: &str = r##"#![allow(clippy::all, x = "]")]
use a::{b, c};
#[LALR]
grammar<'ast, T>(arena: &'ast mut Arena<T>, f: &dyn for<'a> Fn(&'a [T], ()) -> u8)
    where T: Clone + Into<u8>, for<'a> &'a T: Iterator<Item = T>, 'ast: 'static;
use d::*;

pub(in crate::x) Pair: (Vec<#Item#>, char) = {
    <l:@L> <mut items:Item+> <(a, (mut b, c,)):Triple> =>? f::<'ast>(r#"",}"#, '}', |x| { x; }),
    =>@R,
    => /* , */ (vec![], ',') // )
};
Item = `Triple`;
Triple: () = r#"""#;
extern { type Location = u32; enum Tok<'ast> { r#"""# => Tok::Quote(<u8>, ..), "," => ',' } }
"##;

#[track_caller]
fn written(piece: &Text) -> &str {
    assert_eq!(FILE[piece.span.start..piece.span.end], piece.text);
    &piece.text
}

fn all_written(pieces: &[Text]) -> Vec<&str> {
    pieces.iter().map(written).collect()
}

#[test]
fn the_header_and_the_extern_block() {
    let file = hop_import::read(FILE).unwrap();
    assert_eq!(all_written(&file.uses), ["a::{b, c}", "d::*"]);
    assert!(written(&file.module_attributes[0]).ends_with("\"]\")]"));
    assert_eq!(all_written(&file.header.generics), ["'ast", "T"]);
    let (name, value_type) = &file.header.parameters[1];
    assert_eq!(written(name), "f");
    assert_eq!(written(value_type), "&dyn for<'a> Fn(&'a [T], ()) -> u8");
    assert_eq!(
        written(&file.header.bounds[1]),
        "for<'a> &'a T: Iterator<Item = T>"
    );

    let block = &file.externs[0];
    assert_eq!(written(&block.types[0].1), "u32");
    let tokens = block.tokens.as_ref().unwrap();
    assert_eq!(written(&tokens.token_type), "Tok<'ast>");
    assert_eq!(
        written(&tokens.conversions[0].pattern),
        "Tok::Quote(<u8>, ..)"
    );
    assert_eq!(written(&tokens.conversions[1].pattern), "','");
}

#[test]
fn types_bindings_and_actions() {
    let file = hop_import::read(FILE).unwrap();
    let pair = &file.rules[0];
    assert_eq!(
        written(pair.visibility.as_ref().unwrap()),
        "pub(in crate::x)"
    );
    assert_eq!(
        written(pair.value_type.as_ref().unwrap()),
        "(Vec<#Item#>, char)"
    );

    let symbols = &pair.alternatives[0].symbols;
    let SymbolKind::Chosen(Some(Binding::Name { name, is_mutable }), _) = &symbols[1].kind else {
        panic!("{symbols:?}");
    };
    assert_eq!((written(name), *is_mutable), ("items", true));
    let SymbolKind::Chosen(Some(Binding::Tuple(parts, span)), _) = &symbols[2].kind else {
        panic!("{symbols:?}");
    };
    assert_eq!(
        (parts.len(), &FILE[span.start..span.end]),
        (2, "(a, (mut b, c,))")
    );

    let actions: Vec<_> = pair
        .alternatives
        .iter()
        .flat_map(|it| &it.action)
        .map(|it| &it.kind)
        .collect();
    let [
        ActionKind::Fallible(first),
        ActionKind::End,
        ActionKind::Plain(last),
    ] = actions[..]
    else {
        panic!("{actions:?}");
    };
    assert_eq!(written(first), r##"f::<'ast>(r#"",}"#, '}', |x| { x; })"##);
    assert_eq!(written(last), "/* , */ (vec![], ',')");
    assert_eq!(file.comments.len(), 1);
}

#[test]
fn no_part_of_a_file_causes_a_panic() {
    let mut imported = 0;
    for (cut, character) in FILE.char_indices() {
        let (before, after) = (&FILE[..cut], &FILE[cut + character.len_utf8()..]);
        for text in [
            before,
            &format!("{before}{after}"),
            &format!("{before}é{after}"),
        ] {
            for import in [hop_import::import, hop_import::import_rules] {
                match import(text, &[]) {
                    Ok(_) => imported += 1,
                    Err(error) => {
                        let (span, _) = error.labels[0];
                        assert!(text.get(span.start..span.end).is_some(), "{text}");
                    }
                }
            }
        }
    }
    assert!(imported > 1000);
}

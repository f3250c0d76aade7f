//! Grammars that reach the macro in each way that Rust allows.

#[test]
fn a_file_is_named_from_the_root_of_the_package() {
    mod g {
        hop_macros::hop_grammar!("tests/pairs.hop");
    }
    assert_eq!(g::pairs().parse("a=bc d=e").unwrap(), [("a", 2), ("d", 1)]);
}

#[test]
fn inline_rust_keeps_its_meaning() {
    mod g {
        hop_macros::hop_grammar! {
            use std::collections::{BTreeMap as Map};
            /** One "word". */
            token WORD = r#"[a-z"]+"#;

            /// Counts */ of words.
            pub counts -> Map<&'input str, [usize; 1]> = r#type:pair<WORD> ** "," => {
                /// A doc comment in an action.
                const BRACE: char = '}';
                let pairs = r#type.into_iter();
                pairs.map(|(word, (bangs,))| (word.trim_matches(BRACE), [bangs])).collect()
            };
            pair<item> -> (item, (usize,)) = first:item match:"!"* => { (first, (r#match.len(),)) };
        }
    }
    assert_eq!(
        Vec::from_iter(g::counts().parse("b!!,a").unwrap()),
        [("a", [0]), ("b", [2])]
    );
}

#[test]
fn a_macro_rules_may_supply_any_part() {
    macro_rules! list {
        (
            $(#[$doc:meta])*
            $name:ident -> $value:ty, $separator:literal, $items:ident => $action:block
        ) => {
            hop_macros::hop_grammar! {
                state usize;
                token DIGIT = r"[0-9]";
                $(#[$doc])*
                pub $name -> $value = $items:digit ++ $separator => $action;
                digit -> usize = text:DIGIT => {
                    *state += 1;
                    text.parse::<usize>().unwrap() + span.start
                };
            }
        };
    }
    mod g {
        list! {
            /// Digits.
            digits -> (Vec<usize>, usize, usize), ",", all => { (all, span.end, *state) }
        }
    }
    assert_eq!(
        g::digits().parse_with("1,2", &mut 0).unwrap(),
        (vec![1, 4], 3, 2)
    );
}

#[test]
fn the_lexer_may_be_contextual_and_have_any_pattern() {
    mod g {
        hop_macros::hop_grammar! {
            contextual_lexer;
            skip " " | "(*" .. "*)" nested;
            token NAME = r"[a-z]+" except ("if" | "else");
            token NUMBER = r"[0-9]+\." !("." | r"[a-z]") | r"[0-9]+";
            token LONG = r"\[(=*)\[".."]$1]";
            token CHARS = until "'";

            pub items -> Vec<&'input str> = until*;
            until -> &'input str = NAME | NUMBER | LONG | "..." | "'" text:%glue CHARS %glue "'";
        }
    }
    let items = g::items().parse("a (*(**)*) 1. 2... [=[]]]=] ' if'");
    assert_eq!(items.unwrap(), ["a", "1.", "2", "...", "[=[]]]=]", " if"]);
    assert!(g::items().parse("if").is_err());
}

//! Each grammar as lalrpop's parser, in `old`, and as an imported one, in `new`.

use std::convert::identity;

pub use hop_imported_tests::{show, support};

/// lalrpop's parsers for the grammars that `hop_imported_tests` has imported.
#[allow(warnings)]
pub mod old {
    lalrpop_util::lalrpop_mod!(pub actions);
    lalrpop_util::lalrpop_mod!(pub caught);
    lalrpop_util::lalrpop_mod!(pub locations);
    lalrpop_util::lalrpop_mod!(pub own_tokens);
    lalrpop_util::lalrpop_mod!(pub switches);
}

macro_rules! both {
    ($name:ident) => {
        pub mod $name {
            #[allow(warnings)]
            pub mod old {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
            hop_runtime::hop_mod!(#[deny(warnings)] pub new, concat!(stringify!($name), ".hop"));
        }
    };
}

both!(recovery);

/// A random grammar.
pub struct Case {
    pub text: &'static str,
    /// Whether the import claims to give every location as lalrpop does.
    pub is_exact: bool,
    pub sentences: &'static [&'static str],
    /// The value of a sentence by lalrpop, and by Hop.
    pub parse: fn(&str) -> [String; 2],
}

macro_rules! case {
    ($name:ident, $input:ident, $is_exact:literal, $text:literal, $sentences:expr) => {
        Case {
            text: $text,
            is_exact: $is_exact,
            sentences: $sentences,
            parse: |text| {
                let old = $name::old::TopParser::new().parse($input(text));
                [
                    old.unwrap().0,
                    $name::new::top().parse($input(text)).unwrap().0,
                ]
            },
        }
    };
}

fn letters(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let letters = text.char_indices().filter(|(_, letter)| *letter != ' ');
    letters.map(|(start, letter)| (start, letter, start + letter.len_utf8()))
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

//! Grammars in several files.

mod from_file {
    hop_macros::hop_grammar!("tests/includes.hop");
}

mod inline {
    hop_macros::hop_grammar! {
        pub pair -> (u8, u8) = a:digit b:other => { (a, b) };
        include "tests/digit.hop";
        other -> u8 = at@"2" => { u8::from(at.start == 1) + 1 };
    }
}

#[test]
fn a_file_and_an_inline_grammar_include_others() {
    assert_eq!(from_file::included().parse("1"), Ok(1));
    assert_eq!(inline::pair().parse("12"), Ok((1, 2)));
}

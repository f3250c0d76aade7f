//! `parse_prefix`. The property tests compare it with the general parser.

use hop_runtime::ErrorKind;

mod sums {
    hop_macros::hop_grammar! {
        skip r"\s+";
        token N = r"[0-9]+";

        pub sum -> u32 = terms:term ++ "+" => { terms.iter().sum() };
        term -> u32 = text:N =>? { Ok(text.parse()?) } | "(" inner:sum ")";
        pub text -> &'input str = all:(N N);
        pub count -> usize = all:N* => { all.len() };
    }
}

#[test]
fn the_longest_sentence_counts_whatever_follows_it() {
    for (text, value, end) in [
        ("1 + 2", 3, 5),
        (" 1 + 2  ", 3, 6),
        ("1 + 2 3", 3, 5),
        ("1 + 2 } and more é", 3, 5),
        ("1 + (2 + 3", 1, 1),
        ("(1) + +", 1, 3),
    ] {
        assert_eq!(
            sums::sum().parse_prefix(text).unwrap(),
            (value, end),
            "{text}"
        );
    }
    assert_eq!(sums::count().parse_prefix(" x").unwrap(), (0, 0));
    let long = format!("{}1 é", "1 + ".repeat(1000));
    assert_eq!(sums::sum().parse_prefix(&long).unwrap(), (1001, 4001));
}

#[test]
fn with_no_sentence_the_error_is_that_of_a_whole_parse() {
    for text in ["", "+ 1", "(1", "(1 2)", "(1 é", "99999999999"] {
        let (prefix, whole) = (sums::sum().parse_prefix(text), sums::sum().parse(text));
        assert_eq!(
            prefix.unwrap_err().to_string(),
            whole.unwrap_err().to_string()
        );
    }
}

#[test]
fn kinds_give_a_count_and_need_an_order_only_for_joined_text() {
    use sums::TokenKind::{N, Plus};
    let tokens = [(N, 0..1), (Plus, 1..2), (N, 2..3), (Plus, 3..3)];
    assert_eq!(
        sums::sum().parse_tokens_prefix("1+2", tokens).unwrap(),
        (3, 3)
    );
    let refused = sums::text().parse_tokens("12", [(N, 1..2), (N, 0..1)]);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::BadToken);

    mod loose {
        hop_macros::hop_grammar! { token N; pub all -> Vec<&'input str> = N*; }
    }
    let back = [(loose::TokenKind::N, 1..2), (loose::TokenKind::N, 0..2)];
    assert_eq!(loose::all().parse_tokens("12", back).unwrap(), ["2", "12"]);
}

//! A calculator whose grammar stands inline: `cargo run -p example-calc -- "2 * -(3 + 4)"`.

use std::process::ExitCode;

mod calc {
    hop_macros::hop_grammar! {
        error &'static str;

        skip r"\s+";
        token NUMBER = r"[0-9]+(\.[0-9]+)?";

        pub expr -> f64
            = %left a:expr "+" b:expr => { a + b }
            | a:expr "-" b:expr => { a - b }
            > %left a:expr "*" b:expr => { a * b }
            | a:expr "/" b:expr =>? { if b == 0.0 { Err("division by zero") } else { Ok(a / b) } }
            > "-" a:expr => { -a }
            > %right a:expr "^" b:expr => { a.powf(b) }
            > text:NUMBER => { text.parse().expect("the token is a number") }
            | "(" inner:expr ")";
    }
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let text = if words.is_empty() {
        "2 * -(3 + 4) ^ 2".to_owned()
    } else {
        words.join(" ")
    };
    match calc::expr().parse(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn follows_precedence_and_associativity() {
    for (text, value) in [
        ("1 + 2 * 3", 7.0),
        ("8 - 3 - 2", 3.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("1 - -2 ^ -1", 1.5),
    ] {
        assert_eq!(calc::expr().parse(text), Ok(value), "{text}");
    }
}

#[test]
fn a_failed_action_has_the_span_of_its_alternative() {
    let error = calc::expr().parse("1 + 6 / (2 - 2)").unwrap_err();
    assert_eq!(
        (error.span(), error.action_error()),
        (4..15, Some(&"division by zero"))
    );
}

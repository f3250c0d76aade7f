//! A generated parser needs little stack, however deep its input.

use std::fmt::Write;

const MILLION: usize = 1_000_000;

hop_macros::hop_grammar! {
    token TEXT = r#""[^"]*""#;

    pub height -> usize
        = %right a:height "^" b:height => { a.max(b) + 1 }
        > "-" inner:height => { inner + 1 }
        > TEXT => { 0 }
        | "[" inner:height "]" => { inner + 1 };
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_million_levels_give_a_value_and_a_tree() {
    on_small_stack(|| {
        for (before, after) in [("[", "]"), ("-", ""), ("\"\"^", "")] {
            let input = format!("{}\"\"{}", before.repeat(MILLION), after.repeat(MILLION));
            assert_eq!(height().parse(&input), Ok(MILLION));
            let mut printed = String::new();
            write!(printed, "{}", height().tree(&input).unwrap()).unwrap();
            assert!(printed.ends_with(if after.is_empty() { ")))" } else { "\"]\")" }));
        }
    });
}

#[test]
fn a_million_open_brackets_are_an_error() {
    on_small_stack(|| {
        let error = height().parse(&"[".repeat(MILLION)).unwrap_err();
        assert_eq!(
            (error.span(), error.unclosed()),
            (MILLION..MILLION, Some(MILLION - 1..MILLION))
        );
    });
}

#[test]
fn a_token_of_many_megabytes() {
    on_small_stack(|| {
        assert_eq!(
            height().parse(&format!("-\"{}\"", "é".repeat(4 * MILLION))),
            Ok(1)
        )
    });
}

//! In the contextual form, slices give the values of one thread, and do nearly all the work.

use example_c_like::c_like::file;
use hop_runtime::Threads;
use hop_runtime::internal::SerialWork;

use crate::alone;

const STATEMENTS: &str = r#"
    Map<Text, List<int>> a = b("c", [1, 2]);
    again: if (a < 3) b.c(|d| d | 4); else return a > 5 ? a >> 1 : -a;
    do { a += 6; } while (a != b && c[7]);
"#;

/// Checks that the joins did under 3% of each pass.
fn check(text: &str) {
    let _turn = alone();
    let parser = file().with_schedule(Threads::new(2, Some(8)));
    let tokens = file().tree(text).unwrap().tokens().len();
    SerialWork::take();
    assert!(parser.parse(text).unwrap() == file().parse(text).unwrap());
    let serial = SerialWork::take();
    let most = serial.tokens.max(serial.tasks).max(serial.steps);
    assert!(0 < most && most < tokens * 3 / 100, "{serial:?}, {tokens}");
}

#[test]
fn a_list_of_functions() {
    check(&format!("int f<T>(T a, int b) {{ {STATEMENTS} }}").repeat(1500));
}

#[test]
fn a_list_of_statements() {
    check(&format!("void f() {{ {} }}", STATEMENTS.repeat(1500)));
}

#[test]
fn nested_blocks() {
    let mut block = STATEMENTS.to_owned();
    for _ in 0..7 {
        block = format!("if (a) {{ {block} }} else {{ {block} }} f(|| {{ {block} }});");
    }
    check(&format!("void f() {{ {block} }}"));
}

/// Several levels of `expr` have this list, so the ranks of the backward pass never agree in it.
#[test]
fn one_list_in_brackets() {
    let items = "a, 1, f(b, 2), -c[3], ".repeat(7000);
    check(&format!("int x = [{items} 0];"));
}

#[test]
fn one_chain_in_brackets() {
    let _turn = alone();
    let text = format!("int x = ({} 0);", "a * f(b, 2) + c[3] | ".repeat(7000));
    let parser = file().with_schedule(Threads::new(2, Some(8)));
    SerialWork::take();
    // Its value would be too deep to drop.
    let tokens = parser.tree(&text).unwrap().tokens().len();
    let serial = SerialWork::take();
    assert!(serial.tokens < tokens * 3 / 100, "{serial:?}, {tokens}");
}

#[test]
fn a_list_that_begins_after_the_sample_costs_one_slice() {
    let _turn = alone();
    let (first, second) = ("1, ".repeat(2000), "2, ".repeat(60_000));
    let text = format!("int x = [{first} 0]; int y = f({second} 0);");
    let parser = file().with_schedule(Threads::new(2, Some(16)));
    SerialWork::take();
    let tokens = parser.tree(&text).unwrap().tokens().len();
    let serial = SerialWork::take();
    assert!(serial.tokens < tokens * 2 / 16, "{serial:?}, {tokens}");
}

#[test]
fn an_error_in_any_slice_is_that_of_one_thread() {
    let _turn = alone();
    let text = format!("void f() {{ {} }}", STATEMENTS.repeat(100));
    let parser = file().with_schedule(Threads::new(2, Some(8)));
    for (place, _) in text.match_indices(';').step_by(23) {
        let text = format!("{}){}", &text[..place], &text[place..]);
        let error = parser.tree(&text).unwrap_err();
        assert_eq!(error.span().start, place);
        let alone = file().tree(&text).unwrap_err();
        assert_eq!(error.to_string(), alone.to_string());
    }
}

//! Precedence levels behind wrappers, and the warnings of levels that order nothing.

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::forms::Form;
use hop_gen::internal::grammar::Order;
use hop_gen::internal::pipeline::{self, Compiled};
use hop_runtime::internal::Input;

const TOKENS: &str = "token N = r\"[0-9]+\";\n";

fn tree(compiled: &Compiled, input: &str) -> Option<String> {
    let start = compiled.grammar.starts().next().unwrap();
    let tree = compiled.tree(start, Input::Text(input)).ok()?;
    Some(tree.to_string().replace('"', ""))
}

/// The tree of `input`, which is the same in the bracketed form. The grammar has no warning.
fn parse(rules: &str, input: &str) -> Option<String> {
    let (compiled, diagnostics) = pipeline::compile(&format!("{TOKENS}{rules}"), None);
    assert!(diagnostics.is_empty(), "{rules}\n{diagnostics:#?}");
    let first = compiled.unwrap();
    let bracketed = pipeline::in_form(first.grammar.clone(), Form::Bracketed).unwrap();
    assert_eq!(tree(&first, input), tree(&bracketed, input), "{rules}");
    tree(&first, input)
}

#[test]
fn wrapped_operands() {
    let copied = r#"pub e = %left at<e> "-" at<e> > %left at<e> "*" at<e> > N; at<x> = x;"#;
    let left = "(e (e (e 9) - (e 3)) - (e 2))";
    assert_eq!(parse(copied, "9-3-2").unwrap(), left);
    let tighter = "(e (e 9) - (e (e 3) * (e 2)))";
    assert_eq!(parse(copied, "9-3*2").unwrap(), tighter);
    assert_eq!(
        parse(r#"pub e = %left (e) "-" (e) > N;"#, "9-3-2").unwrap(),
        left
    );

    let named = r#"pub e = %right at<e> "^" e > N; at<x> = v:x;"#;
    let right = "(e (at (e 9)) ^ (e (at (e 3)) ^ (e 2)))";
    assert_eq!(parse(named, "9^3^2").unwrap(), right);
}

#[test]
fn markers_beside_operands() {
    let rules = r#"pub e = %left at<e> "-" e here > N; at<x> = here x; here = ;"#;
    let inner = "(e (at (here) (e 9)) - (e 3) (here))";
    let outer = format!("(e (at (here) {inner}) - (e 2) (here))");
    assert_eq!(parse(rules, "9-3-2").unwrap(), outer);
}

#[test]
fn alternatives_that_are_one_rule() {
    let sub = r#"pub e = %left sub > N; sub = e "-" e;"#;
    assert_eq!(
        parse(sub, "9-3-2").unwrap(),
        "(sub (sub (e 9) - (e 3)) - (e 2))"
    );

    let two = r#"pub e = %nonassoc two<"<"> > %left two<"*"> > N; two<op> = e op e;"#;
    assert_eq!(
        parse(two, "9<3*2").unwrap(),
        "(two (e 9) < (two (e 3) * (e 2)))"
    );
    assert_eq!(parse(two, "9<3<2"), None);

    let lambda = r#"pub e = lambda > %left e "+" e > N; lambda = "fn" e;"#;
    let far = "(e (e 1) + (lambda fn (e (e 2) + (e 3))))";
    assert_eq!(parse(lambda, "1+fn2+3").unwrap(), far);
}

#[test]
fn a_dangling_else_beside_wrapped_operands() {
    let rules = r#"
        pub e = "?" at<e> ":" at<e> | "?" at<e> !":" > %left at<e> "-" at<e> > N;
        at<x> = x;"#;
    let (compiled, diagnostics) = pipeline::compile(&format!("{TOKENS}{rules}"), None);
    assert!(diagnostics.is_empty(), "{diagnostics:#?}");
    let wanted = "(e ? (e ? (e 1) : (e (e (e 9) - (e 3)) - (e 2))))";
    assert_eq!(tree(&compiled.unwrap(), "??1:9-3-2").unwrap(), wanted);
}

#[test]
fn a_grammar_that_settles_its_operators_by_lookahead_keeps_its_trees() {
    let rules = r#"pub e = %left at<e> "-" at<e> !"-" > N; at<x> = x;"#;
    for order in [None, Some(5)] {
        let (compiled, diagnostics) =
            pipeline::compile(&format!("{TOKENS}{rules}"), order.map(Order::Fixed));
        let right = "(e (e 9) - (e (e 3) - (e 2)))";
        assert_eq!(tree(&compiled.unwrap(), "9-3-2").unwrap(), right);
        assert_eq!(diagnostics.len(), 1);
    }
}

#[test]
fn other_rules_have_no_say_in_whether_lookahead_decides() {
    let own = r#"pub e = %left at<e> "-" at<e> !"-" > N; at<x> = x;"#;
    for others in [
        "",
        // These fit no HOP form.
        r#"pub stmt = type "a" ";" | expr ";";
           type = "a" ++ "." ("<" type ++ "," ">")?;
           expr = "(" "a" ** "," ")" "=>" expr > %nonassoc expr "<" expr > expr "." "a"
                > "a" | "(" expr ++ "," ")";"#,
        // This one needs its levels.
        r#"pub f = "?" at<f> ":" at<f> | "?" at<f> !":" > %left at<f> "+" at<f> > N;"#,
    ] {
        let (compiled, diagnostics) =
            pipeline::compile(&format!("k = any; {TOKENS}{own}{others}"), None);
        let right = "(e (e 9) - (e (e 3) - (e 2)))";
        assert_eq!(tree(&compiled.unwrap(), "9-3-2").unwrap(), right);
        assert_eq!(diagnostics.len(), 1, "{diagnostics:#?}");
    }
}

#[test]
fn lookahead_decides_only_if_it_settles_every_wrapped_operand() {
    for (levels, decides) in [
        (r#"%left (e) op (e) !("-" | "+")"#, true),
        (r#"%left (e) op (e) !"-""#, false),
        (r#"%left (e) "~"? op (e) !("-" | "+")"#, false),
        (r#"%left (e) !"+" op (e) !"-""#, true),
        (r#"%left (e) "-" (e) !"-" > %left (e) "*" (e)"#, false),
        (r#"(e) "?" > %left e "*" e !"?""#, true),
        (r#"!"-" (e) "?" > "-" e"#, true),
        // A third operator can stand between the two.
        (r#"(e) "?" > e "++" > "-" e !"?""#, false),
        (r#"!"-" e "?" > %left e "*" e > "-" (e) !"*""#, false),
    ] {
        let text = format!(r#"k = any; {TOKENS} pub e = {levels} > N; op = "-" | "+";"#);
        let (compiled, diagnostics) = pipeline::compile(&text, None);
        let compiled = compiled.unwrap_or_else(|| panic!("{levels}\n{diagnostics:#?}"));
        let rule = compiled.grammar.rules.iter().find(|it| it.name == "e");
        assert_eq!(rule.unwrap().opaque_wrappers, decides, "{levels}");
    }
}

#[test]
fn a_long_chain_of_wrappers_needs_no_stack() {
    let chain = String::from_iter((0..500).map(|n| format!("w{n} = w{};", n + 1)));
    let rules = format!(r#"pub e = %left w0 "-" w0 > N; {chain} w500 = e;"#);
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let parsed = small.spawn(move || parse(&rules, "9-3-2")).unwrap().join();
    assert_eq!(parsed.unwrap().unwrap(), "(e (e (e 9) - (e 3)) - (e 2))");
}

#[test]
fn what_orders_nothing() {
    // Each with an edit that follows the advice.
    let cases = [
        (r#"pub e = %left e "-" N > N;"#, "\"-\" N", "\"-\" e"),
        (r#"pub e = %left e "-" e > %right "-" e > N;"#, "%right", ""),
        (r#"pub e = %left e "-" e > %left N;"#, "%left N", "N"),
        (r#"pub s = "a" N > N;"#, ">", "|"),
        (r#"pub e = e "+" N > e "*" N > N;"#, ">", "|"),
        (
            "pub e = %left at<e> \"-\" at<e> !\"-\" > N;\nat<x> = x;",
            "!\"-\"",
            "",
        ),
    ];
    let mut shown = Vec::new();
    for (rules, old, new) in cases {
        let text = format!("{TOKENS}{rules}");
        let (compiled, diagnostics) = pipeline::compile(&text, None);
        assert!(
            compiled.is_some() && diagnostics.len() == 1,
            "{diagnostics:#?}"
        );
        shown.push(diagnostics[0].render("g.hop", &text, Style::Plain));
        let left = pipeline::compile(&text.replacen(old, new, 1), None).1;
        assert!(left.is_empty(), "{rules}\n{left:#?}");
    }
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn levels_that_order_something_have_no_warning() {
    let cases = [
        r#"pub e = "-" e > N | "(" e ")";"#,
        r#"pub e = %left "-" e | e "!" > N;"#,
        r#"pub e = "not" e > e "!" > e "?" > N;"#,
    ];
    for rules in cases {
        let diagnostics = pipeline::compile(&format!("{TOKENS}{rules}"), None).1;
        assert!(diagnostics.is_empty(), "{rules}\n{diagnostics:#?}");
    }
}

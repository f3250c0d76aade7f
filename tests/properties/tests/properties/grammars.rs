//! Realistic grammars are accepted as written, with small tables.

use hop_gen::algebra::Language;
use hop_gen::internal::forms::Form;
use hop_gen::internal::pipeline;
use hop_gen::internal::tables::NameId;
use hop_reference::observe;
use hop_runtime::internal::Input;
use hop_runtime::{Schedule, Threads};

/// Checks the tree of `input`, and that random sentences parse alike in slices.
fn check(grammar: &str, input: &str, tree: &str) {
    let (compiled, diagnostics) = pipeline::compile(grammar, None);
    let compiled = compiled.unwrap_or_else(|| panic!("{diagnostics:?}"));
    assert!(compiled.tables.size() + compiled.lexer.tables.size() < 200_000);
    let start = compiled.grammar.starts().next().unwrap();
    assert_eq!(
        compiled
            .tree(start, Input::Text(input))
            .unwrap()
            .to_string()
            .replace('"', ""),
        tree
    );
    for sentence in Language::new(grammar)
        .unwrap()
        .sentences(1)
        .take(100)
        .map(Result::unwrap)
    {
        let sliced = Threads::new(2, Some(5)).tree(compiled.request(
            start,
            Input::Text(&sentence),
            usize::MAX,
        ));
        assert_eq!(
            observe::result::<NameId>(&sliced),
            observe::result(&compiled.tree(start, Input::Text(&sentence)))
        );
    }
}

#[test]
fn a_schema_language() {
    let tree = "(file (message message (name max) (braced { (field (label) (type (path (name a))) (name b) = 1 (settings) ;) })))";
    check(
        include_str!("../../../grammars/schema.hop"),
        "message max { a b = 1; }",
        tree,
    );
}

#[test]
fn a_query_language() {
    let tree = "(document (operation (selections { (field a (arguments ( b : (filter not (filter (filter 1) not in (filter (filter c) ?))) ))) })))";
    check(
        include_str!("../../../grammars/query.hop"),
        "{ a(b: not 1 not in c?) }",
        tree,
    );
}

#[test]
fn a_functional_language() {
    let tree = "(program (declaration val (binding f = (expr (expr (atom g) (atom 1)) - (expr fun (simple_pattern x) -> (expr (atom x) * (atom 2)))))))";
    check(
        include_str!("../../../grammars/functional.hop"),
        "val f = g 1 - fun x -> x * 2",
        tree,
    );
}

#[test]
fn sql_has_small_tables() {
    check(
        include_str!("../../../grammars/sql.hop"),
        "DROP view a",
        "(script (statement DROP view (path a)))",
    );
}

#[test]
fn ladders_of_every_style_stay_small() {
    let styles = [
        (
            "OWN OP NEXT | NEXT",
            "(e3 (e3 (e16 1) o3 (e16 1)) o3 (e16 1))",
        ),
        (
            "NEXT OP OWN | NEXT",
            "(e3 (e16 1) o3 (e3 (e16 1) o3 (e16 1)))",
        ),
        (
            "NEXT (OP NEXT)+ | NEXT",
            "(e3 (e16 1) o3 (e16 1) o3 (e16 1))",
        ),
    ];
    for (style, tree) in styles {
        let rung = |level: usize| {
            let right = style
                .replace("OWN", &format!("e{level}"))
                .replace("NEXT", &format!("e{}", level + 1));
            format!(
                "e{level} = {};",
                right.replace("OP", &format!("\"o{level}\""))
            )
        };
        let grammar = format!(
            r#"skip " "; pub s = e0*; e16 = "1" | "(" e0 ")"; {}"#,
            String::from_iter((0..16).map(rung))
        );
        check(&grammar, "1 o3 1 o3 1", &format!("(s {tree})"));
    }
}

#[test]
fn a_ladder_costs_little_more_with_wrappers() {
    let size = |style: &str| {
        let mut grammar =
            r#"pub s = l0*; l16 = "1" | "(" l0 ")"; at<x> = x; named<x> = v:x;"#.to_owned();
        for level in 0..16 {
            let rung = format!("OWN = {style};").replace("OWN", &format!("l{level}"));
            let rung = rung.replace("NEXT", &format!("l{}", level + 1));
            grammar += &rung.replace("OP", &format!("\"o{level}\""));
        }
        let (compiled, diagnostics) = pipeline::compile(&grammar, None);
        let compiled = compiled.unwrap_or_else(|| panic!("{style}: {diagnostics:?}"));
        compiled.network.size()
    };
    let left = size("OWN OP NEXT | NEXT");
    assert_eq!(size("at<OWN> OP at<NEXT> | NEXT"), left);
    assert_eq!(size("named<OWN> OP named<at<NEXT>> | NEXT"), left);
    assert_eq!(size("OWN OWN_tail | NEXT; OWN_tail = OP named<NEXT>"), left);
    assert_eq!(
        size("at<NEXT> OP at<OWN> | NEXT"),
        size("NEXT OP OWN | NEXT")
    );
}

#[test]
fn hundreds_of_pairs_of_brackets() {
    let alternatives = String::from_iter((0..400).map(|n| format!(" | t{n}")));
    let pairs = String::from_iter((0..400).map(|n| format!(r#"t{n} = "<{n}" doc "{n}>";"#)));
    let grammar = format!(r#"skip " "; pub doc = item*; item = "x"{alternatives}; {pairs}"#);
    let compiled = pipeline::compile(&grammar, None).0.unwrap();
    let start = compiled.grammar.starts().next().unwrap();
    let parse = |input| compiled.tree(start, Input::Text(input));
    let tree = r#"(doc (t399 "<399" (doc (item "x")) "399>"))"#;
    assert_eq!(parse("<399 x 399>").unwrap().to_string(), tree);
    assert_eq!(parse("<399 x 7>").unwrap_err().unclosed(), Some(0..4));
}

#[test]
fn no_more_brackets_are_inferred_than_needed() {
    // Weights on `t24` and the others would also balance, but leave a recursive rule lopsided.
    let grammar = r#"
        pub r0 = "t0" | r1? "t25" | "t27" ++ "t26" "d" | ;
        r1 = r1 "t3" r5 "t24" | "t1"? "t2";
        r5 = "t4" | "t5" "t6" r6 | "t22" "t23" "b";
        r6 = %right r6 "t7" r6 > "t8" r6 > %right r6 "t9" r6 | r6 "t10" r6 > r7 | r10 ")";
        r7 = "{" r5 "t13" r5 "}" "t14" | r8 ")" "t18" !"b" | "if" "t1"? "then";
        r10 = "(" r6;
        r8 = "(" (r0 "t17")*;"#;
    check(grammar, "t2t25", "(r0 (r1 t2) t25)");
}

#[test]
fn a_leaf_keeps_the_field_that_another_reading_gives_its_token_too() {
    let text = r#"pub s = "b" x:"c"+ y:leaf; leaf = "b" "a" "c" | x:"c";"#;
    let grammar = pipeline::read(text).0.unwrap();
    let compiled = pipeline::in_form(grammar, Form::Bracketed).unwrap();
    let start = compiled.grammar.starts().next().unwrap();
    assert_eq!(
        observe::result(&compiled.tree(start, Input::Text("bcc"))),
        r#" (s.0@0..3 "b"@0..1 x:"c"@1..2 y:(leaf.1@2..3 x:"c"@2..3))"#
    );
}

#[test]
fn only_hidden_left_recursion_needs_the_serial_pass() {
    let hoists = |grammar| pipeline::compile(grammar, None).0.unwrap().tables.hoists;
    let leading = r#"pub decl = flags sum ";"; flags = "!"*; sum = sum "+" "1" | "1";"#;
    check(leading, "1+1;", "(decl (flags) (sum (sum 1) + 1) ;)");
    let hidden = r#"pub list = marker list "b" | "a"; marker = ;"#;
    check(
        hidden,
        "abb",
        "(list (marker) (list (marker) (list a) b) b)",
    );
    assert_eq!((hoists(leading), hoists(hidden)), (false, true));
}

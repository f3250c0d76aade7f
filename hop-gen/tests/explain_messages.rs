//! Each kind of report on conflicts and ambiguities, as a user sees it, and proof that its advice
//! works.

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::pipeline::compile;

const TOKENS: &str = "skip \" \"; token N = r\"[0-9]+\"; token ID = r\"[a-z]+\";\n";

fn errors(text: &str) -> Vec<Diagnostic> {
    compile(text, None)
        .1
        .into_iter()
        .filter(|it| it.severity == Severity::Error)
        .collect()
}

/// The one report of each grammar. The grammar with its edit, which follows the report's advice,
/// must be accepted.
fn reports(cases: &[(&str, &str, &str)]) -> String {
    let report = |(rules, old, new): &(&str, &str, &str)| {
        let text = format!("{TOKENS}{rules}");
        let found = errors(&text);
        assert_eq!(found.len(), 1, "{rules}\n{found:#?}");
        assert_eq!(
            found[0].example.is_some(),
            found[0].code == "ambiguous",
            "{rules}"
        );
        let left = errors(&format!("{TOKENS}{}", rules.replacen(old, new, 1)));
        assert!(left.is_empty(), "the edit does not mend {rules}\n{left:#?}");
        found[0].render("g.hop", &text, Style::Plain)
    };
    cases.iter().map(report).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn operators() {
    let shown = reports(&[
        (r#"pub e = e "+" e | N;"#, "= e", "= %left e"),
        ("pub e = e \"+\" e | t;\nt = N;", "\"+\" e", "\"+\" t"),
        (
            r#"pub e = e "+" e | e "*" e | "-" e | N;"#,
            r#"e "+" e | e "*" e |"#,
            r#"%left e "+" e > %left e "*" e >"#,
        ),
        (r#"pub e = "-" e | e "!" | N;"#, "|", ">"),
        (r#"pub e = "-" e | e "!" > N;"#, "=", "= %left"),
        (
            "pub e = %left e \"+\" e > N | \"fn\" lambda;\nlambda = ID e;",
            "ID e",
            "ID e \"end\"",
        ),
        (
            r#"pub sum = sum "+" atom | atom; atom = N | "-" sum;"#,
            "\"-\" sum",
            "\"-\" atom",
        ),
        (
            r#"pub e = %left e "-" e > %left e e > "-" e > N;"#,
            "e e",
            "e !\"-\" e",
        ),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn wrapped_operators() {
    let shown = reports(&[
        (
            "pub e = a:at<e> \"-\" b:at<e> | N;\nat<x> = x;",
            "= a",
            "= %left a",
        ),
        (
            "pub e = at<e> \"-\" at<e> > N;\nat<x> = x;",
            "= at",
            "= %left at",
        ),
        (
            "pub e = two<\"-\"> | N;\ntwo<op> = e op e;",
            "= two",
            "= %left two",
        ),
        (
            "pub e = sum > N;\nsum = e \"+\" e | e \"-\" e;",
            "= sum",
            "= %left sum",
        ),
    ]);
    insta::assert_snapshot!(shown);
}

/// Each piece of advice has text to paste over the place that the report points at.
#[test]
fn advice_can_be_pasted() {
    let long = r#"("alpha" | "bravo" | "charlie" | "delta" | "echo" | "foxtrot" | "golf")"#;
    let cases = [
        r#"pub e -> u8 = a:at<e> "-" b:at<e> => { a - b } | N => { 1 }; at<x> -> x = x;"#,
        &format!("pub e = e // why\n  {long} e | N;"),
        &format!("pub e = l:e {long} r:e | list<N>; list<x> = \"[\" x* \"]\";"),
        r#"pub s = c:cond<"if"> t:s | cond<"if"> s "else" s | N; cond<word> = word ID;"#,
        r#"pub s = run<"a">; run<x> = one<x>*; one<x> = x+;"#,
    ];
    for rules in cases {
        let text = format!("{TOKENS}{rules}");
        let [error] = &errors(&text)[..] else {
            panic!("{rules} should have one error");
        };
        let mut quoted = error.help[0].split('`').skip(1).step_by(2);
        let advice = quoted.find(|it| it.contains(' ')).unwrap();
        let mut edited = text.clone();
        edited.replace_range(error.labels[0].0.start..error.labels[0].0.end, advice);
        assert!(
            errors(&edited).is_empty(),
            "{edited}\n{:#?}",
            errors(&edited)
        );
        for binding in ["a:", "b:", "l:", "r:", "c:", "t:"] {
            assert_eq!(edited.contains(binding), text.contains(binding), "{edited}");
        }
    }
}

#[test]
fn ends() {
    let shown = reports(&[
        (
            "pub s = \"if\" ID s\n  | \"if\" ID s \"else\" s\n  | N;",
            "ID s",
            "ID s !\"else\"",
        ),
        (
            r#"pub s = "if" ID s ("else" s)? | N;"#,
            "s)?",
            "s | !\"else\")",
        ),
        (
            r#"pub s = "if" ID s no:("else" s)? | N;"#,
            "no:(\"else\" s)?",
            "\"else\" no:s | \"if\" ID s !\"else\"",
        ),
        ("pub block = s*;\ns = \"do\" block \"end\"? | N;", "?", ""),
        (
            "pub list = item ++ \",\";\nitem = N | \"of\" item ++ \",\";",
            "\"of\" item ++ \",\"",
            "\"of\" item ++ \",\" !\",\"",
        ),
        ("pub list = item (\",\"? item)*;\nitem = ID ID?;", "?", ""),
        ("pub s = x*;\nx = \"a\"+;", "x*", "x ** \",\""),
        (r#"pub s = "a"? "a"?;"#, "? ", "? \",\" "),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn overlaps_and_empty_matches() {
    let shown = reports(&[
        (
            "pub s = \"(\" x \")\" | \"(\" y \")\";\nx = N;\ny = N | ID;",
            "N | ",
            "",
        ),
        ("pub s = x | y;\nx = z;\ny = z | ID;\nz = N;", "z | ", ""),
        (r#"pub s = "[" | N | "[";"#, "\"[\" | ", ""),
        ("pub s = x*;\nx = N?;", "?", ""),
        ("pub s = \"f\" args?;\nargs = N*;", "?", ""),
        (r#"pub s = "not"? s | N;"#, "?", ""),
        ("pub s = N;\npub t = ID | ID;", " | ID", ""),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn fixed_orders() {
    let shown = reports(&[
        (
            "k = 5;\npub s = \"a\" s \"b\" \"a\" \"a\" \"b\" | \"a\" \"b\" \"a\" \"a\" \"b\";",
            "5",
            "7",
        ),
        (
            "k = 7;\npub e = %left e \"-\" e > \"-\" e > N;",
            "k = 7;",
            "",
        ),
        ("k = 3;\npub e = e \"+\" e | N;", "= e", "= %left e"),
        ("k = 3;\npub s = x y;\nx = N;\ny = ID;", "x y", "N y"),
        ("k = 3;\npub s = x*;\nx = N | \"(\" s \")\";", "k = 3;", ""),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn grammars_that_need_the_whole_stack() {
    let c_like = r#"pub program = stmt*;
stmt = "if" "(" expr ")" stmt "else" stmt
  | "if" "(" expr ")" stmt !"else"
  | "while" "(" expr ")" stmt
  | simple;
simple = "{" stmt* "}" | expr ";";
expr = %left expr "+" expr > "-" expr > expr "(" expr ** "," ")" > ID | "(" expr ")";"#;
    let shown = reports(&[
        (r#"pub s = "a" s "a" | "b";"#, "pub", "k = any; pub"),
        (c_like, "pub", "k = any; pub"),
        (r#"k = 3; pub e = "|" e "|" | N;"#, "3", "any"),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn readings_that_diverge() {
    let shown = reports(&[
        (
            r#"pub s = "a" s "a" | "a" "a";"#,
            r#""a" "a";"#,
            r#""a" "b" "a"; k = any;"#,
        ),
        (
            r#"k = any; pub s = "a" s "b" | "a"+ "c";"#,
            r#""a"+"#,
            r#""(" "a"+"#,
        ),
        (
            r#"k = any;
pub stmt = pattern "=" expr | expr;
pattern = %left pattern "*" pattern > %right pattern "+" pattern > ID | "|" pattern "|";
expr = %left expr "+" expr > %left expr "*" expr > "|" expr > ID;"#,
            "stmt = pattern",
            r#"stmt = "let" pattern"#,
        ),
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn each_divergence_gets_one_report() {
    let text = r#"k = any; pub s = "<" mirror ">" | "(" tails ")";
        mirror = "a" mirror "a" | "b" mirror "b" | "a" "a" | "b" "b";
        tails = "c" tails "d" | "c"+ "e";"#;
    let mut messages = Vec::from_iter(errors(text).into_iter().map(|error| error.message));
    messages.sort();
    let [tails, mirror] = messages.as_slice() else {
        panic!("{messages:?}");
    };
    assert!(tails.ends_with("where `tails` begins"), "{tails}");
    assert!(mirror.contains("whether `mirror` ends"), "{mirror}");
}

#[test]
fn no_order_is_ruled_out_without_proof() {
    let verdict = |rules: &str| errors(&format!("k = 3; {rules}"))[0].notes[2].clone();
    // The words that conflict are runs of "a" alone, which never reach an end of the input.
    let runs =
        r#"pub s = "p" left "x" | "q" right "y"; left = left "a" | "b"; right = "a" right | "c";"#;
    assert!(
        verdict(runs).starts_with("no order works"),
        "{}",
        verdict(runs)
    );
    // Here they have at most 20 tokens, so k = 41 would work.
    let run = r#""a" "#.repeat(19);
    let bounded = format!(r#"pub s = "p" {run} "a" "x" | "q" "a" inner "y"; inner = {run};"#);
    assert_eq!(verdict(&bounded), "each order up to 31 has a conflict too");
}

#[test]
fn each_independent_cause_has_one_report() {
    let text = format!(
        r#"{TOKENS}pub s = "if" e "then" s | "if" e "then" s "else" s | "say" word;
        e = e "+" e | e "*" e | e "-" e | N;
        word = ID | name;
        name = ID ++ ".";"#
    );
    let rules: Vec<String> = errors(&text)
        .iter()
        .map(|it| it.message.split(' ').next().unwrap().to_owned())
        .collect();
    assert_eq!(rules, ["`s`", "`e`", "`word`"]);
}

#[test]
fn a_sentence_too_long_to_parse_is_not_shown() {
    let doubling: String = (0..30)
        .map(|n| format!("r{n} = \"(\" r{0} \",\" r{0} \")\";\n", n + 1))
        .collect();
    let found = errors(&format!("pub s = r0;\n{doubling}r30 = \"a\" | \"a\";"));
    assert_eq!(
        (found.len(), found[0].code, &found[0].example),
        (1, "ambiguous", &None)
    );
}

#[test]
fn a_deep_sentence_is_cut_to_its_difference() {
    let chain: String = (0..1000)
        .map(|n| format!("r{n} = \"(\" r{} \")\";\n", n + 1))
        .collect();
    let text = format!("pub s = r0;\n{chain}r1000 = x | y; x = \"a\"; y = \"a\";");
    let found = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(move || errors(&text))
        .unwrap()
        .join()
        .unwrap();
    assert_eq!(found[0].example.as_ref().unwrap().len(), 2001);
    assert!(
        found[0].notes[0].ends_with("…` has two trees:\n  [r1000: [x: a]]\n  [r1000: [y: a]]"),
        "{found:?}"
    );
}

#[test]
fn an_accepted_grammar_says_why_earlier_forms_did_not_fit() {
    let reasons = |rules: &str| {
        compile(&format!("{TOKENS}{rules}"), None)
            .0
            .unwrap()
            .reasons
    };
    assert_eq!(
        reasons(r#"pub e = %left e "-" e > "-" e > N;"#),
        [r#"not as-written: "-" followed by "-" can nest in two ways, even at k = 11"#]
    );
    assert_eq!(
        reasons("pub s = x y; x = z; y = ID; z = N;"),
        ["not as-written: `x` and `y` stand side by side in `s`"]
    );
}

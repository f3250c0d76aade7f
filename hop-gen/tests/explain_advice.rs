//! What a report shows of a fault, and that its advice does what it says.

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::fit::{self, Misfit};
use hop_gen::internal::forms::{Failure, Form, Rewriter};
use hop_gen::internal::grammar::Order;
use hop_gen::internal::network::TooLarge;
use hop_gen::internal::pipeline::{Compiled, compile};
use hop_gen::internal::{check, explain, lexer};
use hop_runtime::internal::Input;

const TOKENS: &str = "k = any; skip \" \"; token ID = r\"[a-z]+\";\n";

const BLOCKS: &str = r#"pub program = stmt*;
stmt = expr ";" | "{" stmt* "}";
expr = %left expr "-" expr > "-" expr > expr "(" expr ** "," ")" > ID | "(" expr ")"
  | "{" "}";"#;

const BETWEEN: &str = r#"pub e = %left e "and" e > %nonassoc e "between" e "and" e > "n";"#;

const ATOMIC: &str = r#"pub unit = (specifier+ declarator? ";")*;
specifier = "int" | "void" | qualifier | "_Atomic" "(" specifier+ abstract? ")";
qualifier = "const" | "_Atomic";
declarator = "*" qualifier* declarator | direct;
direct = ID | "(" declarator ")" | direct "(" parameter ** "," ")";
parameter = specifier+ (declarator | abstract)?;
abstract = "*" qualifier* abstract? | suffixed;
suffixed = "(" abstract ")" | suffixed? "(" parameter ** "," ")";"#;

fn errors(text: &str) -> Vec<Diagnostic> {
    let mut all = compile(text, None).1;
    all.retain(|it| it.severity == Severity::Error);
    all
}

/// The whole text of a grammar, and its one error.
fn refused(rules: &str) -> (String, Diagnostic) {
    let text = format!("{TOKENS}{rules}");
    let mut found = errors(&text);
    assert_eq!(found.len(), 1, "{rules}\n{found:#?}");
    (text, found.remove(0))
}

fn accepted(text: &str) -> Compiled {
    let (parser, diagnostics) = compile(text, None);
    parser.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"))
}

fn takes(parser: &Compiled, input: &str) -> bool {
    let start = parser.grammar.starts().next().unwrap();
    parser.tree(start, Input::Text(input)).is_ok()
}

/// The input that a piece of advice says is lost.
fn lost(help: &str) -> Option<&str> {
    let (_, input) = help.split_once("that loses some inputs, such as `")?;
    input.strip_suffix('`')
}

/// The text of each label.
fn labelled<'t>(text: &'t str, error: &Diagnostic) -> Vec<&'t str> {
    let spans = error.labels.iter().map(|(span, _)| span);
    spans.map(|it| &text[it.start..it.end]).collect()
}

#[test]
fn reports() {
    let shown = [BLOCKS, BETWEEN, ATOMIC].map(|rules| {
        let (text, error) = refused(rules);
        error.render("g.hop", &text, Style::Plain)
    });
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn each_edit_mends_the_grammar_and_loses_what_it_says() {
    let others = [
        r#"pub e = e "+" e | ID;"#,
        r#"pub s = "if" s ("else" s)? | "try" s "else" "x" | "go";"#,
        r#"pub s = "do" s* "end"? | ID;"#,
        r#"pub s = x | y; x = ID; y = ID | "1";"#,
        r#"pub sum = sum "+" product | product; product = product "*" atom | atom; atom = ID | "-" sum;"#,
        r#"pub e -> u8 = %left a:e "&" b:e => { a & b } > %nonassoc e "in" b:e "&" e => { b }
           > %left a:e "+" b:e => { a + b } > ID => { 1 };"#,
    ];
    for rules in [BLOCKS, BETWEEN, ATOMIC].into_iter().chain(others) {
        let (text, error) = refused(rules);
        assert!(!error.fixes.is_empty(), "{error:#?}");
        assert_eq!(error.fixes.len(), error.help.len(), "{error:#?}");
        for (fix, help) in error.fixes.iter().zip(&error.help) {
            let parser = accepted(&fix.applied(&text));
            let input = lost(help).or(error.example.as_deref()).unwrap();
            assert_eq!(takes(&parser, input), lost(help).is_none(), "{help}");
        }
    }
}

#[test]
fn a_loss_far_from_the_example_is_found() {
    let (_, error) = refused(r#"pub s = "if" s ("else" s)? | "try" s "else" "x" | "go";"#);
    assert_eq!(lost(&error.help[0]), Some("try if go else x"));
    let (_, error) = refused(r#"pub s = "if" s ("else" s)? | "go";"#);
    assert_eq!(lost(&error.help[0]), None);
}

#[test]
fn the_least_harmful_lookahead_comes_first() {
    let (text, error) = refused(BLOCKS);
    assert!(error.fixes[0].applied(&text).contains(r#"!"{" expr ";""#));

    let (text, error) = refused(ATOMIC);
    let parser = accepted(&error.fixes[0].applied(&text));
    assert!(takes(&parser, "void f(int (*)(void));"));
    assert!(takes(&parser, "void f(const (*)(void), _Atomic(int));"));

    // Here the longer specifier is all of the rule in which the trees part.
    let (text, error) = refused(
        r#"pub type = specifier+ abstract?;
        specifier = "int" | "_Atomic" | "_Atomic" "(" type ")";
        abstract = "*" | "(" type ** "," ")";"#,
    );
    assert!(error.fixes[0].applied(&text).contains(r#""_Atomic" !"(""#));
}

#[test]
fn an_edit_that_fails_is_not_advised() {
    // A comma between the items would be one more thing that an item can hold.
    let (_, error) = refused(r#"pub s = item+; item = ID+ | ID "," ID;"#);
    assert!(!error.help.is_empty());
    assert!(
        error.help.iter().all(|it| !it.contains(r#"++ ",""#)),
        "{error:#?}"
    );
}

#[test]
fn another_fault_at_the_same_place_does_not_hide_an_edit() {
    let first_fix = |rules: &str| {
        let text = format!("{TOKENS}{rules}");
        errors(&text)[0].fixes[0].applied(&text)
    };
    let edited = first_fix(r#"pub e = e "+" e | e e | "-" e | e "(" e ")" | "(" e ")" | ID;"#);
    assert!(
        edited.contains(r#"%left e "+" e > %left e e >"#),
        "{edited}"
    );
    let edited = first_fix(r#"pub e = "if" e "then" e ("else" e)? | e "+" e | ID;"#);
    assert!(edited.contains(r#"("else" e | !"else")"#), "{edited}");
}

#[test]
fn the_place_of_a_slip_is_shown_wherever_the_blame_falls() {
    let (text, error) = refused(BLOCKS);
    assert!(labelled(&text, &error).contains(&r#""{" "}""#));

    let sound = include_str!("../../tests/grammars/lua.hop");
    for literal in ["repeat", "while", "goto", "until"] {
        let (old, slip) = (format!("\"{literal}\""), format!("\"{literal}\"?"));
        let text = format!("k = any; {}", sound.replace(&old, &slip));
        let first = &errors(&text)[0];
        let shown = labelled(&text, first);
        assert!(shown.iter().any(|it| it.contains(&slip)), "{first:#?}");
    }
}

#[test]
fn trees_have_no_wrappers() {
    let (_, error) = refused(
        r#"pub s = a:at<item> b:at<item>; at<x> = here v:x; here = ;
        item = v:word | ID ID; word = w:ID "!"?;"#,
    );
    let trees = &error.notes[0];
    assert!(trees.contains("[word: a]"), "{trees}");
    assert!(
        !trees.contains("[at") && !trees.contains("[here"),
        "{trees}"
    );
}

#[test]
fn a_long_drawing_keeps_the_point_and_every_difference() {
    let long = r#""somewhat" "lengthy" "#.repeat(9);
    let (_, error) = refused(&format!(
        r#"pub s = "a" s "a" | "a" m "a" | "a" "a"; m = "(" {long} ")" "b" s;"#
    ));
    assert!(
        error.notes[0].lines().all(|it| it.contains('•')),
        "{error:#?}"
    );

    let (_, error) = refused(&format!(
        r#"pub s = x {long} y | "a" {long} "b"; x = "a"; y = "b";"#
    ));
    let trees = &error.notes[0];
    assert!(
        trees.contains("[x: a]") && trees.contains("[y: b]"),
        "{trees}"
    );
    assert!(trees.lines().all(|it| it.chars().count() <= 100), "{trees}");
}

#[test]
fn a_fault_is_reported_once() {
    refused(r#"pub s = "(" list<"a"> ")" | "[" list<"b"> "]"; list<x> = x* x*;"#);
    refused(r#"pub s = "(" m<"a"> ")" | "[" m<"a"+> "]"; m<x> = "|" m<x> "|" | "|" "|" | x;"#);
}

#[test]
fn a_limit_that_follows_from_a_conflict_is_a_note_on_it() {
    let grammar = check::read(r#"pub s = "a" s "a" | "a" "a";"#).0.unwrap();
    let mut rewriter = Rewriter::new(&grammar);
    let conflict = fit::in_form(&mut rewriter, Form::Contextual, None).err();
    let limit = TooLarge::of_rule(grammar.starts().next().unwrap(), "more");
    let misfits = vec![
        (Form::Bracketed, Misfit::Form(Failure::TooLarge(limit))),
        (Form::Contextual, conflict.unwrap()),
    ];
    let lexer = lexer::build(&grammar).0.unwrap();
    let found = explain::rejection(&mut rewriter, &lexer, Some(Order::Any), misfits);
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.code)), ["conflict"]);
    let note = "the bracketed form was given up at a limit: `s` needs more";
    assert_eq!(found[0].notes.last().unwrap(), note);
}

#[test]
fn optional_parts_are_blamed_only_where_they_stand() {
    let shown = |rules: String| {
        let (text, error) = refused(&rules);
        assert_eq!(error.code, "too-large");
        error.render("g.hop", &text, Style::Plain)
    };
    let choices = r#"("a" | "b") "#.repeat(30);
    let other = shown(format!(r#"pub s = ("a" | "b")* "a" {choices};"#));
    assert!(
        !other.contains("optional") && !other.contains("help"),
        "{other}"
    );

    let options = String::from_iter((0..1200).map(|n| format!("\"{n}\"?\n")));
    let run = shown(format!("pub s = {options};"));
    assert!(run.contains("1200 optional parts in a row"), "{run}");
}

#[test]
fn own_tokens_are_spelt_apart() {
    let text = r#"tokens Token; pub s = "then" x | "then" "do" "not" "go"; x = "do" "not" "go";"#;
    assert_eq!(errors(text)[0].example.as_deref(), Some("then do not go"));
}

#[test]
fn advice_tells_a_glued_token_from_the_same_unglued() {
    let help = |rules| {
        errors(&format!("contextual_lexer; skip \" \"; {rules}"))[0]
            .help
            .clone()
    };
    let levels = help(r#"pub s = "a" %glue "a" | e; e = e "+" e | "a";"#);
    assert_eq!(lost(&levels[0]), None, "{levels:?}");

    let dangling = help(r#"pub s = "(" s (%glue "!")? | "a" | "!";"#);
    assert!(dangling[0].contains(r#"| !%glue "!")"#), "{dangling:?}");
}

#[test]
fn a_repeat_in_a_repeat_is_advised_to_take_all_it_can() {
    let (_, error) = refused(r#"pub s = (gap | ID)*; gap = ";"+;"#);
    assert!(error.help[0].contains(r#"`";"+ !";"`"#), "{:?}", error.help);
    assert_eq!(lost(&error.help[0]), None);
}

#[test]
fn an_alternative_that_only_its_empty_repeat_sets_apart_is_kept() {
    // With so many words, only sentences that are one change away get tried.
    let words = Vec::from_iter((0..100).map(|n| format!("\"{n}\""))).join(" | ");
    let (_, error) = refused(&format!(
        r#"pub s = word e word | ID row; e = atom ("+" atom)*; atom = word | group | row;
        group = "(" e ")"; row = "(" e ("," e)* ")"; word = {words};"#
    ));
    assert_eq!(error.help, ["remove the alternative `group` of `atom`"]);
}

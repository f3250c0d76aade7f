//! Mistakes that people make in real grammars. Each gets one report, which fits a screen and names
//! the edit.

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::fit::Misfit;
use hop_gen::internal::forms::{Failure, Form, Rewriter};
use hop_gen::internal::network::TooLarge;
use hop_gen::internal::pipeline::compile;
use hop_gen::internal::{check, explain, lexer};

/// The lines and columns of a screen. Source lines are as wide as the user made them.
const SCREEN: (usize, usize) = (24, 120);

fn grammar(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../tests/grammars/{name}.hop",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// Replaces `old` with `new`, and expects a report for each pair of the text that it points at and
/// a part of its advice.
fn expect(name: &str, old: &str, new: &str, wanted: &[(&str, &str)]) {
    let text = grammar(name).replace(old, new);
    let errors = compile(&text, None).1;
    let shown: Vec<String> = errors
        .iter()
        .map(|it| it.render("g.hop", &text, Style::Plain))
        .collect();
    assert_eq!(errors.len(), wanted.len(), "{}", shown.join("\n"));
    for ((error, shown), (place, advice)) in errors.iter().zip(shown).zip(wanted) {
        assert_eq!(
            (error.code, error.example.is_some()),
            ("ambiguous", true),
            "{shown}"
        );
        assert_eq!(
            &text[error.labels[0].0.start..error.labels[0].0.end],
            *place,
            "{shown}"
        );
        assert!(
            error.help.iter().any(|help| help.contains(advice)),
            "{shown}"
        );
        assert!(shown.lines().count() <= SCREEN.0, "{shown}");
        assert!(
            shown
                .lines()
                .filter(|line| !line.contains(" | "))
                .all(|it| it.chars().count() <= SCREEN.1),
            "{shown}"
        );
    }
}

macro_rules! mistakes {
    ($($test:ident: $name:literal, $old:literal => $new:literal, $wanted:expr;)*) => {$(
        #[test]
        fn $test() {
            expect($name, $old, $new, &$wanted);
        }
    )*};
}

mistakes! {
    a_dropped_guard: "lua", r#"call !"(""# => "call", [("call", r#"`call !"("`"#)];
    two_dropped_guards: "lua", r#" !"(""# => "", [("call", r#"`call !"("`"#), ("prefix", r#"`prefix !"("`"#)];
    a_missing_left: "lua", r#"%left exp "and""# => r#"exp "and""#, [(r#"exp "and" exp"#, "`%left`")];
    an_optional_label: "lua", r#""goto" NAME"# => r#""goto" NAME?"#, [(r#""goto" NAME?"#, "remove the `?` of `NAME?`")];
    an_empty_statement: "lua", r#"= ";""# => r#"= ";"?"#, [("stat*", r#"remove the `?` of `";"?`"#)];
    an_optional_until: "lua", r#""until" exp"# => r#"("until" exp)?"#, [(r#"("until" exp)?"#, "remove the `?`")];
    an_optional_comma: "lua", r#"exps = exp ++ ",""# => r#"exps = exp ++ ","?"#, [(r#"","?"#, "remove the `?`")];
    expressions_as_statements: "lua", r#"| call !"(""# => "| exp", [("exp", "a token of its own")];
    a_dropped_end: "lua", r#""while" exp "do" block "end""# => r#""while" exp "do" block"#, [("stat*", "a token of its own")];
    a_lambda_among_the_atoms: "lua", r#"| table;"# => r#"| table | "fn" lambda; lambda = NAME exp;"#,
        [("NAME exp", r#"first level of `exp`, as `"fn" NAME exp >`"#)];
    a_rung_on_both_sides: "sql", r#""or" conjunction"# => r#""or" expr"#, [(r#"expr "or" expr"#, r#"`expr "or" conjunction`"#)];
    a_loose_operand: "sql", r#""-" signed"# => r#""-" expr"#, [(r#""-" expr"#, "binds tighter")];
    a_case_without_end: "sql", r#"expr)? "end""# => "expr)?", [(r#""when" expr "then" expr"#, "a token of its own")];
    an_empty_alias: "sql", r#""as"? NAME;"# => r#""as"? NAME?;"#, [("alias?", "remove the `?` of `alias?`")];
    a_join_of_sources: "sql", "join table" => "join source", [(r#"("on" expr | "using" names)?"#, "`source join table")];
    columns_without_commas: "sql", r#"column ++ ",""# => "column+", [("column+", r#"`column ++ ","`"#)];
    tuples_beside_brackets: "sql", "| path\n" => "| path | \"(\" expr ++ \",\" \")\"\n", [(r#""(" expr ")""#, r#"`expr "," expr ++ ","`"#)];
    an_optional_not: "sql", r#""not" negation"# => r#""not"? negation"#, [(r#""not"? negation"#, "remove the `?`")];
}

/// The search runs after a limit is passed too. In a grammar that is accepted it must find nothing.
#[test]
fn the_search_finds_only_real_ambiguities() {
    let code_after_limit = |text: &str| {
        let grammar = check::read(text).0.unwrap();
        let limit = TooLarge::of_rule(grammar.starts().next().unwrap(), "more");
        let misfits = [(Form::Bracketed, Misfit::Form(Failure::TooLarge(limit)))];
        explain::rejection(
            &mut Rewriter::new(&grammar),
            &lexer::build(&grammar).0.unwrap(),
            None,
            misfits.to_vec(),
        )[0]
        .code
    };
    let levels = r#"pub e = "not" e > %nonassoc e "<" e > e "?" > %left e "-" e > "-" e > %right e "^" e > e "!" > "1";"#;
    for text in [&grammar("lua"), &grammar("sql"), levels] {
        assert_eq!(code_after_limit(text), "too-large");
    }
    assert_eq!(
        code_after_limit(&grammar("lua").replace(r#"call !"(""#, "call")),
        "ambiguous"
    );
}

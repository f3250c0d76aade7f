//! Inputs and grammars that are very deep or very large.

use std::fmt::Write;

use hop_gen::internal::forms::Form;
use hop_gen::internal::pipeline;
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::Input;
use hop_runtime::{Schedule, Threads};

const MILLION: usize = 1_000_000;

fn on_stack(kib: usize, work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(kib << 10)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    });
}

/// Counts the nodes that are printed.
struct Opened(usize);

impl Write for Opened {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.matches('(').count();
        Ok(())
    }
}

#[test]
fn a_million_levels_need_no_stack() {
    let text = r#"pub e = %right e "^" e > "-" e > "1" | "[" e "]";"#;
    let first = pipeline::compile(text, None).0.unwrap();
    let bracketed = pipeline::in_form(first.grammar.clone(), Form::Bracketed).unwrap();
    let contextual = pipeline::in_form(first.grammar.clone(), Form::Contextual).unwrap();
    let cases = [
        ("[", "]", Some(1)),
        ("[", "", None),
        ("-", "", Some(1)),
        ("1^", "", Some(2)),
    ];
    for (compiled, threads) in [
        (&first, Threads::new(1, None)),
        (&bracketed, Threads::new(2, None)),
        (&contextual, Threads::new(2, None)),
    ] {
        for (before, after, nodes) in cases {
            let input = format!("{}1{}", before.repeat(MILLION), after.repeat(MILLION));
            let request = compiled.request(
                compiled.grammar.starts().next().unwrap(),
                Input::Text(&input),
                usize::MAX,
            );
            on_stack(256, || match threads.tree::<_, NameId>(request) {
                Ok(tree) => {
                    let mut opened = Opened(0);
                    write!(opened, "{tree}").unwrap();
                    assert_eq!(Some(opened.0), nodes.map(|each| each * MILLION + 1));
                }
                Err(error) => assert_eq!(
                    (nodes, error.unclosed()),
                    (None, Some(MILLION - 1..MILLION))
                ),
            });
        }
    }
}

#[test]
fn a_token_of_many_megabytes() {
    let compiled = pipeline::compile(
        r##"token TEXT = r#""([^"\\]|\\.)*""#; pub s = TEXT;"##,
        None,
    )
    .0
    .unwrap();
    let (start, input) = (
        compiled.grammar.starts().next().unwrap(),
        format!("\"{}\"", "é\\\"".repeat(2 * MILLION)),
    );
    on_stack(256, || {
        assert_eq!(
            compiled
                .tree(start, Input::Text(&input))
                .unwrap()
                .root()
                .span(),
            0..input.len()
        );
        let error = compiled
            .tree(start, Input::Text(&input[..input.len() - 1]))
            .unwrap_err();
        assert!(error.span().start == 0 && error.render(&input).len() < 1000);
    });
}

#[test]
fn grammars_that_blow_up_are_refused_by_name() {
    let rules =
        |count: usize, rule: &dyn Fn(usize) -> String| String::from_iter((0..count).map(rule));
    let cases = [
        format!(
            r#"pub r0 = ("a" | "b")* "a" {};"#,
            r#"("a" | "b") "#.repeat(30)
        ),
        format!(
            "pub {} r40 = ;",
            rules(40, &|n| format!("r{n} = r{0} r{0};", n + 1))
        ),
        format!(
            "pub {} r40 = \"a\";",
            rules(40, &|n| format!("r{n} = r{0} r{0};", n + 1))
        ),
    ];
    for grammar in cases {
        let (compiled, diagnostics) = pipeline::compile(&grammar, None);
        assert!(
            compiled.is_none() && diagnostics[0].code == "too-large",
            "{diagnostics:?}"
        );
        assert!(diagnostics[0].message.contains("`r"), "{diagnostics:?}");
    }
}

#[test]
fn long_chains_of_rules_need_no_stack() {
    let rules: String = (0..3000)
        .map(|n| format!("r{n} = \"(\" r{} \")\";", n + 1))
        .collect();
    on_stack(1024, || {
        assert!(
            pipeline::compile(&format!("pub {rules} r3000 = \"x\";"), None)
                .0
                .is_some()
        )
    });
}

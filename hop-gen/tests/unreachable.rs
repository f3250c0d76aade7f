//! Warnings for parts of rules that no text can reach: that they are given, true and well advised.

use std::collections::BTreeSet;

use hop_gen::internal::diagnostic::Diagnostic;
use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::pipeline::{Compiled, compile};
use hop_runtime::internal::Input;

const LINE: &str = "contextual_lexer;";
const INI: &str = r#"skip r"[ \t]+";
token KEY = r"[a-z]+";
token VALUE = r"[^\s][^\n]*";
pub file = (line "\n")*;
line = KEY "=" VALUE;"#;

#[track_caller]
fn compiled(text: &str) -> (Compiled, Vec<Diagnostic>) {
    let (compiled, mut diagnostics) = compile(text, None);
    let compiled = compiled.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"));
    diagnostics.retain(|it| it.code == "shadowed");
    (compiled, diagnostics)
}

#[track_caller]
fn sole(text: &str) -> Diagnostic {
    let mut warnings = compiled(text).1;
    assert_eq!(warnings.len(), 1, "{text}\n{warnings:?}");
    warnings.remove(0)
}

fn parses(compiled: &Compiled, input: &str) -> bool {
    let start = compiled.grammar.starts().next().unwrap();
    compiled.tree(start, Input::Text(input)).is_ok()
}

#[test]
fn the_line_is_advised_first_and_its_fix_works() {
    let name = r#"skip " "; token NAME = r"[a-z]+";"#;
    for (text, input) in [
        (INI.to_owned(), "a = b c\n"),
        (
            format!(r#"{name} token B = r"on|off"; pub s = NAME "=" B;"#),
            "a = on",
        ),
        (
            format!(r#"{name} token OP = r"[-+]"; pub s = "-"? NAME OP NAME;"#),
            "a - b",
        ),
        (
            format!(r#"{name} token OP = "-" | "+"; pub s = "-"? NAME OP NAME;"#),
            "a - b",
        ),
        (r#"pub s = "<" "<" "a" ">" ">" | "a" ">>";"#.into(), "<<a>>"),
    ] {
        let warning = sole(&text);
        assert!(
            warning.help[0].starts_with("add `contextual_lexer;`"),
            "{warning:?}"
        );
        let (mended, warnings) = compiled(&warning.fixes[0].applied(&text));
        assert!(warnings.is_empty() && parses(&mended, input), "{text}");
    }
}

#[test]
fn the_line_is_not_advised_where_it_would_not_help() {
    for (text, help) in [
        (
            r#"token A = r"[a-z]+"; token B = r"on|off"; pub s = A | B;"#,
            "declare it before",
        ),
        (r#"token N = r"[0-9]+"; pub s = N N;"#, "add `skip \" \";`"),
        (
            r#"contextual_lexer; token A = r"x+"; token B = r"xx*"; pub s = "(" B | "[" (A | B);"#,
            "narrow token `A`",
        ),
        (r#"token A = r".+"; pub s = A ";";"#, "narrow token `A`"),
        (&format!("k = 3; {INI}"), "narrow token `VALUE`"),
    ] {
        let warning = sole(text);
        assert!(
            warning.help[0].starts_with(help) && warning.fixes.is_empty(),
            "{warning:?}"
        );
    }
}

#[test]
fn with_the_line_a_token_can_lose_in_many_ways() {
    let name = r#"skip r"\s+"; token NAME = r"[a-z]+";"#;
    for (rules, message) in [
        (
            r#"token B = r"on|off"; pub s = name | b; name = NAME; b = B;"#,
            "token `B` never matches",
        ),
        (
            r#"token B = r"on|off"; pub s = "(" B | "[" (NAME | B);"#,
            "`NAME` takes the text of token `B`",
        ),
        (
            r#"token OP = r"[-+]"; pub s = NAME (OP | "-" "-") NAME;"#,
            r#"`OP` never matches "-""#,
        ),
        (
            r#"token OP = "-" | "+"; pub s = NAME (OP | "-" "-") NAME;"#,
            r#"`OP` never matches "-""#,
        ),
        (
            r##"skip r"#.*"; pub s = NAME | "#" %glue NAME;"##,
            r##"a skip takes the text of token `"#"`"##,
        ),
        (r#"pub s = (NAME "\n")*;"#, "a skip can swallow"),
        (
            r#"token B = r"x|y" except ("x" | "y"); pub s = NAME B;"#,
            "`except` leaves token `B` no text",
        ),
        (
            r#"token N = r"[0-9]" !r"[\s.]"; pub s = NAME | N ".";"#,
            "does not match before what must follow",
        ),
        (r#"pub s = NAME %glue NAME;"#, "token `NAME` runs on"),
        (
            r#"token GAP = r"\s+"; pub s = NAME (%glue GAP "." | NAME);"#,
            "`GAP` takes the text of the skip",
        ),
    ] {
        let warning = sole(&format!("{LINE} {name} {rules}"));
        assert!(warning.message.contains(message), "{warning:?}");
    }
}

#[test]
fn a_grammar_with_a_way_through_is_silent() {
    let name = r#"token NAME = r"[a-z]+";"#;
    for (text, input) in [
        (format!("{LINE} {INI}"), "a=b\n"),
        (
            format!(r#"{name} token V = r".+"; skip "\n"; pub s = NAME "=" V;"#),
            "a\n=\n1",
        ),
        (
            format!(r#"{name} "=" push v; mode v {{ token V = r".+"; }} pub s = NAME "=" V;"#),
            "a=b",
        ),
        (
            format!(r#"{LINE} {name} token B = r"on|off"; pub s = NAME "=" B;"#),
            "on=on",
        ),
        (
            format!(r#"{LINE} {name} token B = r"on"; pub s = !NAME v | "=" v; v = NAME | B;"#),
            "on",
        ),
        (
            format!(r#"{LINE} {name} skip r"\s+"; pub s = NAME %glue "\n";"#),
            "a\n",
        ),
        (
            format!(r#"{name} token NL = "\n" !" "; skip r"\n +"; pub s = NAME+ NL;"#),
            "a\n b\n",
        ),
        (
            format!(r#"{name} skip "\n" !r"[a-z]"; token NL = r"\n"; pub s = NL NAME;"#),
            "\n\na",
        ),
        (r#"token A = r"<+" .. ">"; pub s = A A;"#.into(), "<a><<b>"),
    ] {
        let (compiled, warnings) = compiled(&text);
        assert!(
            warnings.is_empty() && parses(&compiled, input),
            "{text}\n{warnings:?}"
        );
    }
}

#[test]
fn a_token_that_is_allowed_elsewhere_has_no_say_in_what_a_skip_swallows() {
    let with = |skip: &str| {
        let tokens = r#"token TEXT = r"[^;]+"; token NL = r"\r?\n";"#;
        format!(r#"{LINE} {tokens} skip r"{skip}"; pub s = TEXT ";" NL;"#)
    };
    assert_eq!(
        sole(&with(r"[ \n]+")).message,
        "a skip can swallow token `NL`"
    );
    let (compiled, warnings) = compiled(&with(r"[ \r]+"));
    assert!(
        warnings.is_empty() && parses(&compiled, "a; \r\n"),
        "{warnings:?}"
    );
}

#[test]
fn reports() {
    let reports = [
        INI,
        "contextual_lexer;\ntoken A = r\"[a-z]+\";\ntoken B = r\"on|off\";\npub s = \"(\" B | \"[\" (A | B);",
    ];
    let report = |text| sole(text).render("g.hop", text, Style::Plain);
    insta::assert_snapshot!(reports.map(report).join("\n\n"));
}

struct Dice(fastrand::Rng);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.usize(..count)
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// A grammar in which each use of a token has a binding of its own.
    fn grammar(&mut self) -> String {
        #[rustfmt::skip]
        let patterns = [
            r#"r"a+""#, r#"r"[ab]+""#, r#"r".+""#, r#"r"[^ ]+""#, r#"r"a=?b""#, r#"r"=|ab""#, r#"r"b[ab ]*""#,
            r#"r"a+" !"=""#, r#"r"[ab]" !("a" | " b")"#, r#"until "=""#, r#"until "ab""#, r#""=" .. "b""#,
            r#"r"=+" .. "a""#, r#""a" .. "b" nested"#, r#"r" +""#, r#"r"[ab]= ?a""#, r#""b" | "=a""#,
        ];
        let has_line = self.below(3) > 0;
        let mut text = String::from(if has_line { LINE } else { "k = any;" });
        text += self.pick(&["", r#"skip " ";"#, r#"skip r" +";"#, r#"skip r" |=b*";"#]);
        for name in ["A", "B", "C"] {
            let except = self.pick(&["", "", "", "", r#"except ("a" | "ab")"#]);
            let (pattern, change) = (
                self.pick(&patterns),
                self.pick(&["push m", "", "", "", "", "", "", ""]),
            );
            text += &format!(
                "token {name} = {pattern} {} {change};\n",
                if has_line { except } else { "" }
            );
        }
        if text.contains("push") {
            text += "mode m { A; B pop; }\n";
        }
        let mut count = 0;
        for (rule, callees) in [("pub s", &["t", "u"][..]), ("t", &["u"]), ("u", &["A"])] {
            let mut alternatives = Vec::new();
            for _ in 0..=self.below(2) {
                let mut row = String::new();
                for _ in 0..=self.below(2) {
                    let token = self.pick(&["A", "B", "C", r#""a""#, r#""=""#, r#""ab""#]);
                    let glue = if has_line && self.below(6) == 0 {
                        "%glue"
                    } else {
                        ""
                    };
                    count += 1;
                    row += &match self.below(12) {
                        0 => format!("!{token} n{count}:B "),
                        1..=3 => format!("n{count}:{} ", self.pick(callees)),
                        _ => format!(
                            "{glue} n{count}:{token}{} ",
                            self.pick(&["", "", "", "", "?", "+"])
                        ),
                    };
                }
                alternatives.push(row);
            }
            text += &format!("{rule} = {};\n", alternatives.join("| "));
        }
        text
    }
}

/// The bindings and the names of all tokens in the trees of all short texts.
fn reached(compiled: &Compiled, length: usize) -> BTreeSet<String> {
    let (start, mut reached) = (compiled.grammar.starts().next().unwrap(), BTreeSet::new());
    let mut texts = vec![String::new()];
    while let Some(text) = texts.pop() {
        if let Ok(tree) = compiled.tree(start, Input::Text(&text)) {
            let mut nodes = vec![tree.root()];
            while let Some(node) = nodes.pop() {
                for child in node.children() {
                    reached.extend(child.field_names().map(String::from));
                    reached.extend(child.as_token().map(|it| format!("token `{}`", it.name())));
                    nodes.extend(child.as_node());
                }
            }
        }
        if text.len() < length {
            texts.extend("ab= ".chars().map(|it| format!("{text}{it}")));
        }
    }
    reached
}

#[test]
fn no_short_text_reaches_what_a_warning_says_none_can() {
    let (mut dice, mut checked) = (Dice(fastrand::Rng::with_seed(1)), 0);
    for _ in 0..150 {
        let text = dice.grammar();
        let (Some(compiled), warnings) = compile(&text, None) else {
            continue;
        };
        let claim = |it: &Diagnostic| match it.message.split_once(" never matches: ") {
            Some((token, _)) => Some(token.to_owned()),
            None if it.message.starts_with("no text can reach") => {
                let (before, _) = text[..it.labels[0].0.start].rsplit_once(':')?;
                Some(before.rsplit(' ').next()?.to_owned())
            }
            None => None,
        };
        // A token that never matches in one mode may do so in the other.
        let is_checked = |it: &String| !text.contains("push") || !it.starts_with("token");
        let claims = BTreeSet::from_iter(warnings.iter().filter_map(claim).filter(is_checked));
        if !claims.is_empty() {
            let mut reached = reached(&compiled, 5);
            reached.retain(|it| claims.contains(it));
            assert!(reached.is_empty(), "{reached:?} in\n{text}\n{warnings:#?}");
            checked += claims.len();
        }
    }
    assert!(checked > 30, "{checked}");
}

//! What the lexer accepts, refuses and warns of, and whether its advice works.

use hop_gen::internal::diagnostic::Diagnostic;
use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::{check, lexer};
use hop_runtime::internal::{Buffer, Input};

const NL: &str = r#"r"\r?\n""#;

/// What the lexer has to say of `declarations`. No token needs a use in a rule.
fn diagnostics(declarations: &str) -> Vec<Diagnostic> {
    let (grammar, mut diagnostics) = check::read(&grammar_of(declarations));
    let grammar = grammar.unwrap_or_else(|| panic!("{declarations}\n{diagnostics:?}"));
    diagnostics.retain(|diagnostic| diagnostic.code != "unused");
    diagnostics.extend(lexer::build(&grammar).1);
    diagnostics
}

fn grammar_of(declarations: &str) -> String {
    format!("{declarations}\npub s = \"a\";")
}

#[track_caller]
fn assert_silent(declarations: &str) {
    let diagnostics = diagnostics(declarations);
    assert!(diagnostics.is_empty(), "{declarations}\n{diagnostics:?}");
}

#[track_caller]
fn sole(declarations: &str) -> Diagnostic {
    let mut diagnostics = diagnostics(declarations);
    assert_eq!(diagnostics.len(), 1, "{declarations}\n{diagnostics:?}");
    diagnostics.remove(0)
}

/// The names of the tokens of `input`, and `?` where the rest is no token.
fn tokens(declarations: &str, input: &str) -> String {
    let grammar = check::read(&grammar_of(declarations)).0.unwrap();
    let built = lexer::build(&grammar).0.unwrap();
    let lexer = built.interpreted();
    let mut tokens = Buffer::default();
    let result = lexer.run(Input::Text(input), &mut tokens);
    let name = |label: u32| {
        grammar.tokens.as_slice()[label as usize]
            .name
            .trim_matches('"')
    };
    let mut names: Vec<_> = tokens.iter().map(|token| name(token.label)).collect();
    if result.is_err() {
        names.push("?");
    }
    names.join(" ")
}

#[test]
fn a_lexer_within_the_limit_on_states_is_accepted() {
    for pattern in [
        r"\w{1,90}",
        r"\w{1,20}\w{1,20}",
        r"[b-z]{1,20000}",
        r"[bc]*b[bc]{13}",
    ] {
        assert_silent(&format!("token T = r\"{pattern}\";"));
    }
    let name = r#"token T = r"\w{1,30}";"#;
    assert_eq!(tokens(name, &"é".repeat(30)), "T");
    assert_eq!(tokens(name, &"é".repeat(31)), "T T");

    // Each mode alone takes a third of the limit, but they share their states.
    let modes = (0..12).map(|mode| format!("\"#{mode}\" push m{mode}; mode m{mode} {{ T; }}"));
    assert_silent(&format!("{name} {}", modes.collect::<String>()));
}

#[test]
fn each_limit_is_named() {
    let alone = "this pattern needs 31601 states, and the limit is 30000";
    let unmerged = "this pattern passes the limit of 100000 states before equal ones are merged";
    let steps = "this pattern passes the limit of 100000000 steps to build";
    for (pattern, remark) in [
        (r"\w{1,100}", alone),
        (r"[bc]*b[bc]{30}", unmerged),
        (r"(b?){9000}c", steps),
    ] {
        let error = sole(&format!("token A = \"x\"; token BIG = r\"{pattern}\";"));
        assert_eq!(error.code, "too-large");
        assert_eq!(error.message, "token `BIG` makes the lexer too large");
        assert_eq!(error.labels[0].1, remark);
    }
}

#[test]
fn the_blame_for_a_large_lexer_falls_where_it_belongs() {
    // `NAME` has more states of its own than either of the two that multiply.
    let multiplying = r#"token BIG = r"([bc]{211})+"; token B = r"([bc]{199})+";"#;
    let error = sole(&format!(r#"{multiplying} token NAME = r"\w+";"#));
    assert_eq!(error.message, "token `BIG` makes the lexer too large");

    let many = (0..40).map(|index| format!("token T{index} = r\"{index}x{{800}}\";"));
    let error = sole(&many.collect::<String>());
    assert_eq!(
        error.message,
        "the tokens together are too large: the lexer needs 32042 states, and the limit is 30000"
    );
}

#[test]
fn modes_have_a_limit() {
    let modes = (0..30_000).map(|mode| format!("mode m{mode} {{ T; }}"));
    let text = grammar_of(&format!("token T = \"t\"; {}", modes.collect::<String>()));
    let (built, errors) = lexer::build(&check::read(&text).0.unwrap());
    assert!(built.is_none());
    assert_eq!(
        errors[0].message,
        "the mode `m29999` is past the limit of 30000 modes"
    );
}

/// Checks the warning for `skip` beside a token `T`, in both orders, and returns its advice.
#[track_caller]
fn advice(token: &str, skip: &str) -> Vec<String> {
    let (token, skip) = (format!("token T = {token};"), format!("skip {skip};"));
    let [first, second] = [format!("{token} {skip}"), format!("{skip} {token}")].map(|text| {
        let warning = sole(&text);
        assert_eq!(warning.message, "a skip can swallow token `T`");
        let example = warning.example.unwrap();
        assert!(!tokens(&text, &example).contains('T'), "{example:?}");
        warning.help
    });
    assert_eq!(first, second);
    first
}

#[test]
fn a_skip_can_swallow_a_line_end_in_many_ways() {
    for skip in [
        r#""\n""#,
        r#"r"\n\n+""#,
        r#"r" *\n""#,
        r#"r"[ \t\r\n]+""#,
        r#"r"[\s,]+""#,
        r#"r"\W+""#,
        r#"r"(\s|\\\n)+""#,
        r#"r"(\s|#.*)+""#,
        r#"r"<[^>]*>\s*""#,
        r#"r"\s*#.*""#,
        r##"r"#.*\n""##,
        r##"r"#.*\n?""##,
        r##""#" .. "\n""##,
        r##"r"#[^\r\n]*\r?\n""##,
        r##"r"#[^\r\n]*[\r\n]""##,
    ] {
        assert!(advice(NL, skip)[0].starts_with(r#"keep "\n" and "\r" out of this pattern"#));
    }
}

#[test]
fn the_advice_for_a_swallowed_token_works() {
    // A token, and an input with two of them among white space and comments.
    for (token, input) in [
        (NL, "a \r\n\r\ta\u{a0}# a\r\n "),
        (r#""\n""#, "a \n a # a\n"),
        (r#""\t""#, "a \t\na \t"),
        (r#"r"[;\n]""#, "a ; a \n"),
        (r#"r"\n *""#, "a \n a\t\n"),
        (r#"r"\r\n|\n|\r""#, "a \r a #\r\n"),
        (r#"r"\n\n+""#, "\n a \n\n a \n\n"),
        (r#""    ""#, "a\t     a    "),
        (r#""\r\n""#, "a \r\n\ra# a\r\n"),
    ] {
        let advice = advice(token, r#"r"\s+|#.*\n""#).concat();
        let code = Vec::from_iter(advice.split('`').skip(1).step_by(2));
        let [blank, any, lone_skips @ ..] = &code[..] else {
            panic!("{advice}");
        };
        let followed = format!(
            r#"token T = {token}; skip r"{blank}+|#{any}*"; {}"#,
            lone_skips.concat()
        );
        assert_silent(&followed);
        assert_eq!(tokens(&followed, input), "a T a T", "{followed}");
    }
    assert_eq!(
        advice(r#""\u{2028}""#, r#"r"\s+""#),
        ["keep the white space that can begin a token out of this pattern"]
    );
}

#[test]
fn a_skip_may_hold_white_space_by_design() {
    for skip in [
        r#"r"[ \t]+""#,
        r#"r"[ \t\r]+""#,
        r##"r"#.*""##,
        r#"r"//([^\n\\]|\\(?s:.))*""#,
        r#""/*" .. "*/""#,
        r#"r"/\*([^*]|\*+[^*/])*\*+/""#,
        r#""\n=begin" .. "\n=end\n""#,
        r#"r"__END__(?s:.*)""#,
        r#""\\\n""#,
        r#"r"\\\s*\n""#,
        r#"r"([ \t]|\\\r?\n)+""#,
        r#"r"_\r?\n""#,
        r#"r"\n *\+""#,
        r#"r"\s+" scan spaces"#,
    ] {
        assert_silent(&format!("token T = {NL}; skip {skip};"));
    }
    for (token, skip) in [
        (r#"r"\r\n|\n|\r""#, r##"r"#.*""##),
        (r#"r" +""#, r##"r"#.*""##),
        (r#"r"\n *""#, r#"r" +""#),
        (r#"r"\s*\n\s*""#, r#"r"\s+""#),
        (r#"r"\n\n+""#, r#"r"\s""#),
        (r#"r"[b-z ]+""#, r#"r"\s+""#),
        (r#"r"[^,\n]+""#, r#"r"\s+""#),
    ] {
        assert_silent(&format!("token T = {token}; skip {skip};"));
    }
}

#[test]
fn only_a_skip_of_the_same_mode_swallows() {
    let outer = format!(r#"token T = {NL}; skip " "; "(" push inner;"#);
    assert_silent(&format!(r#"{outer} mode inner {{ skip r"\s+"; }}"#));
    let warning = sole(&format!(r#"{outer} mode inner {{ skip r"\s+"; T; }}"#));
    assert_eq!(warning.message, "a skip can swallow token `T`");
}

#[test]
fn the_advice_covers_all_the_victims_of_a_skip() {
    let warning = sole(r#"token NL = "\n"; token TAB = "\t"; skip r"\s+";"#);
    assert!(warning.help[0].starts_with(r#"keep "\n" and "\t" out of this pattern: `[^\S\n\t]`"#));
}

#[test]
fn an_alternative_that_never_wins_is_reported() {
    let name = r#"token NAME = r"[a-z]+";"#;
    for (declarations, text) in [
        (format!(r#"{name} token T = r"true|#f";"#), "true"),
        (format!(r##"{name} token T = r"#f" | r"[xX]+|k";"##), "k"),
        (format!(r#"{name} token T = "y" | r"b+";"#), "b"),
        (r#"token T = r"[-+]"; "-";"#.into(), "-"),
        (r#"token T = r"0|[1-9]+"; token ZERO = "0";"#.into(), "0"),
    ] {
        let message = sole(&declarations).message;
        let start = format!("token `T` never matches \"{text}\": ");
        assert!(message.starts_with(&start), "{message}");
    }
    let taken = sole(r#"token T = "a" | r"x+";"#);
    assert_eq!(
        taken.message,
        r#"`T` never matches "a", which is a token by itself"#
    );
}

#[test]
fn the_usual_overlaps_are_silent() {
    for declarations in [
        r#"token NAME = r"[a-z]+"; "if" | "else";"#,
        r#"token KEYWORD = r"if|else"; token NAME = r"[a-z]+";"#,
        r#"token INT = r"\d+"; token FLOAT = r"\d+(\.\d+)?";"#,
        r#"token INT = r"\d+"; token FLOAT = r"\d+\.\d*|\.\d+|\d+";"#,
        r#"token NAME = r"[a-z]+"; token HEX = r"[0-9a-f]+";"#,
        r#"token OTHER = r"."; token SIGN = r"[[:punct:]]!"; "-" | "-!";"#,
        r#"token T = "x" | r"x+|y|y+";"#,
        r#"skip " "; skip r"\t| ";"#,
    ] {
        assert_silent(declarations);
    }
}

#[test]
fn reports() {
    let report = |declarations: &str| {
        sole(declarations).render("g.hop", &grammar_of(declarations), Style::Plain)
    };
    let reports = [
        "skip r\"\\s+\";\ntoken NL = r\"\\r?\\n\";",
        "token NAME = r\"[a-z]+\";\ntoken BOOL = r\"true|false\";",
        "token NAME = r\"[a-z]+\";\ntoken BOOL = r\"true|#f\";",
        "token OP = r\"[-+]\";\ntoken MINUS = \"-\";",
        "token NAME = r\"\\w{1,100}\";",
    ];
    insta::assert_snapshot!(reports.map(report).join("\n\n"));
}

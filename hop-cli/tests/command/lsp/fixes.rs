//! Each quick fix of a grammar, applied.

use super::Editor;
use crate::Folder;

/// A grammar, and what its first fix makes of it.
const CASES: &[(&str, &str)] = &[
    ("pub a = b\nb = \"x\";", "pub a = b;\nb = \"x\";"),
    (
        "pub a = itme itme; item = \"x\";",
        "pub a = item item; item = \"x\";",
    ),
    ("/// Docs.\nr#a = \"x\";", "/// Docs.\npub r#a = \"x\";"),
    (
        "pub a = \"x\"; b = \"y\" b?;",
        "pub a = \"x\"; pub b = \"y\" b?;",
    ),
    (
        "pub a = \"x\"; token B = \"y\";",
        "pub a = \"x\"; token _B = \"y\";",
    ),
    (
        "pub FooBar = \"x\" FooBar?;",
        "pub foo_bar = \"x\" foo_bar?;",
    ),
    (
        "token n = \"1\"; pub a = n n;",
        "token N = \"1\"; pub a = N N;",
    ),
    (
        "pub a = %glue \"x\";",
        "contextual_lexer;\npub a = %glue \"x\";",
    ),
    ("pub a = b\"x\";", "pub a = \"x\";"),
    ("pub a = '\"';", "pub a = \"\\\"\";"),
    ("pub a = \"x\", \"y\";", "pub a = \"x\" \"y\";"),
    ("pub a = \"x\"~\"y\";", "pub a = \"x\" \"y\";"),
    ("pub a = (\"x\" / \"y\");", "pub a = (\"x\" | \"y\");"),
    (
        "pub a -> u8 = \"x\" { x };",
        "pub a -> u8 = \"x\" => { x };",
    ),
    ("pub a = \"x\" => {} \"y\";", "pub a = \"x\" => {} | \"y\";"),
    (
        "pub a = v:b => {}; b = \"x\";",
        "pub a = v:(b) => {}; b = \"x\";",
    ),
    (
        "pub e =e \"+\" e | \"n\";",
        "pub e = %left e \"+\" e | \"n\";",
    ),
    (
        "pub e = \"n\" | e \"+\" e;",
        "pub e = %left \"n\" | e \"+\" e;",
    ),
    (
        "pub e = \"-\" e > #[cfg(feature = \"x\")] \"m\" | e \"+\" e > \"n\";",
        "pub e = \"-\" e > %left #[cfg(feature = \"x\")] \"m\" | e \"+\" e > \"n\";",
    ),
    (
        "pub e = #[cfg(feature = \"x\")] %right e \"^\" e > e \"+\" e > \"n\";",
        "pub e = #[cfg(feature = \"x\")] %right e \"^\" e > %left e \"+\" e > \"n\";",
    ),
    (
        "pub e = \"m\" | e \"+\" e | e \"*\" e | \"-\" e | \"n\" | \"(\" e \")\";",
        "pub e = %left \"m\" | e \"+\" e > %left e \"*\" e > \"-\" e > \"n\" | \"(\" e \")\";",
    ),
    (
        "pub e = \"-\" e | e \"!\" > \"n\";",
        "pub e = %left \"-\" e | e \"!\" > \"n\";",
    ),
    (
        "pub e = s | \"n\"; s = e \"+\" e;",
        "pub e = %left s | \"n\"; s = e \"+\" e;",
    ),
    (
        "pub a = \"x\" b?; b = \"y\"*;",
        "pub a = \"x\" b; b = \"y\"*;",
    ),
    (
        "pub s = \"if\" s | \"if\" s \"else\" s | \"go\";",
        "pub s = \"if\" s !\"else\" | \"if\" s \"else\" s | \"go\";",
    ),
    (
        "pub s = \"if\" s (\"else\" s)? | \"go\";",
        "pub s = \"if\" s (\"else\" s | !\"else\") | \"go\";",
    ),
];

#[test]
fn every_fix_leaves_a_grammar_with_no_error() {
    let mut editor = Editor::start(Folder::new(""), &[]);
    for (text, wanted) in CASES {
        assert_eq!(editor.check("g.hop", text).len(), 1, "{text}");
        let fixes = editor.fixes("g.hop");
        assert_eq!(fixes.first().map(|fix| fix.1.as_str()), Some(*wanted));
        for (title, fixed) in fixes {
            let left = editor.check("g.hop", &fixed);
            assert!(left.is_empty(), "{title}: {fixed}\n{left:#?}");
        }
    }
}

#[test]
fn any_order_is_added_below_the_files_own_comments() {
    let rules = "/// Docs.\r\npub s = t \";\" | e \"!\";\r\n\
        t = \"a\" (\"<\" t \">\")?;\r\n\
        e = %nonassoc e \"<\" e | e \">\" e > \"a\" | \"|\" e \"|\";\r\n";
    let mut editor = Editor::start(Folder::new(""), &[]);
    for top in ["", "// About.\r\n", "// Licence.\r\n\r\n//! Docs.\r\n"] {
        editor.check("g.hop", &format!("{top}{rules}"));
        let fixed = format!("{top}k = any;\r\n{rules}");
        assert_eq!(
            editor.fixes("g.hop"),
            [("Add `k = any;`".into(), fixed.clone())]
        );
        assert!(editor.check("g.hop", &fixed).is_empty());
    }
}

#[test]
fn a_fix_that_a_condition_would_break_is_not_offered() {
    let mut editor = Editor::start(Folder::new(""), &["--features", "x"]);
    let text = "pub e = e \"+\" e #[cfg(feature = \"x\")] | e \"*\" e | \"n\";";
    assert_eq!(editor.check("g.hop", text).len(), 1);
    assert_eq!(editor.fixes("g.hop"), []);
}

#[test]
fn no_fix_breaks_the_build_with_other_features() {
    let mut editor = Editor::start(Folder::new(""), &[]);
    let off = "#[cfg(feature = \"x\")]";
    let text = format!("token B = \"b\"; pub a = \"a\" | {off} B;");
    assert!(editor.check("g.hop", &text).is_empty());
    for text in [
        format!("token b = \"b\"; pub a = b | {off} b b;"),
        format!("pub a = lists list; list = \"b\"; {off} lists = \"c\";"),
    ] {
        assert_eq!(editor.check("g.hop", &text).len(), 1, "{text}");
        assert_eq!(editor.fixes("g.hop"), []);
    }
}

#[test]
fn a_misspelt_feature_gets_the_name_that_the_package_has() {
    let folder = Folder::new("");
    folder.write("Cargo.toml", "[package]\n[features]\nlists = []");
    let mut editor = Editor::start(folder, &[]);
    let text = "pub a = \"a\" | #[cfg(feature = \"lsits\")] \"b\";";
    assert_eq!(editor.check("g.hop", text).len(), 1);
    let fixed = text.replace("lsits", "lists");
    assert_eq!(editor.fixes("g.hop"), [("Write `lists`".into(), fixed)]);
}

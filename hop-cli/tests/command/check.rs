//! `check`, `words`, `matrix` and `completions`.

use serde_json::json;

use crate::{Folder, LIST, Run};

const ORDER_SEVEN: &str = r#"pub s = "a" s "b" "a" "a" "b" | "a" "b" "a" "a" "b";"#;

#[test]
fn an_accepted_grammar_has_a_form_and_an_order() {
    assert_eq!(
        Folder::new(LIST).hop("check g.hop", "").ok(),
        "g.hop: ok, form as-written, k = 3\n"
    );
    let report = Folder::new("")
        .hop("check - --format json", ORDER_SEVEN)
        .json(0);
    assert_eq!(
        json!([
            report["ok"],
            report["form"],
            report["k"],
            report["diagnostics"]
        ]),
        json!([true, "as-written", 7, []])
    );
}

#[test]
fn a_rewritten_grammar_says_why() {
    let report = Folder::new(r#"pub s = x x; x = "a";"#)
        .hop("check g.hop", "")
        .ok();
    assert!(
        report.starts_with("g.hop: ok, form adapted") && report.lines().count() > 1,
        "{report}"
    );
}

#[test]
fn the_order_can_be_fixed() {
    let folder = Folder::new(ORDER_SEVEN);
    folder
        .hop("check g.hop -k 5", "")
        .fails(1, "error[conflict]");
    assert_eq!(
        folder.hop("check g.hop -k 9 --format json", "").json(0)["k"],
        9
    );
    folder.hop("check g.hop -k 4", "").fails(2, "odd");
    folder.hop("check g.hop -k 99", "").fails(2, "at most 31");
}

#[test]
fn errors_have_places_in_characters() {
    let folder = Folder::new("pub s = \"a\";\nx = \"é\" y;");
    folder.hop("check g.hop", "").fails(1, " --> g.hop:2:9\n");
    let report = folder.hop("check g.hop --format json", "").json(1);
    let error = &report["diagnostics"][0];
    assert_eq!(
        json!([report["ok"], error["code"], error["line"], error["column"]]),
        json!([false, "undefined", 2, 9])
    );
}

#[test]
fn warnings_do_not_reject_and_have_colour_only_on_request() {
    let folder = Folder::new(r#"pub s = "a"; t = "a";"#);
    let plain = folder.hop("check g.hop", "");
    assert!(
        plain.status == 0
            && plain.err.starts_with("warning[unused]")
            && !plain.err.contains('\x1b'),
        "{plain:?}"
    );
    assert!(
        Run::of(
            folder
                .command(&["check", "g.hop"], "")
                .env("CLICOLOR_FORCE", "1")
        )
        .err
        .contains('\x1b')
    );
    assert_eq!(
        folder.hop("check g.hop --format json", "").json(0)["diagnostics"][0]["severity"],
        "warning"
    );
}

#[test]
fn words_are_printed_even_if_they_conflict() {
    assert_eq!(
        Folder::new(r#"pub s = "a"+;"#)
            .hop("words g.hop -k 3", "")
            .ok(),
        "\"a\" . \"a\"\n\"a\" ] #\n# . #\n# [ \"a\"\n"
    );
    let conflict = Folder::new(ORDER_SEVEN).hop("words g.hop -k 3", "");
    assert!(
        conflict.status == 1
            && conflict.out.contains("\"a\" . \"a\"\n")
            && conflict.out.contains("\"a\" [ \"a\"\n")
    );
}

#[test]
fn the_matrix_names_every_terminal() {
    let matrix = Folder::new(LIST).hop("matrix g.hop", "").ok();
    assert!(
        ["#", "NUMBER", "\"[\"", "\",\"", "\"]\""]
            .iter()
            .all(|name| matrix.matches(name).count() >= 2),
        "{matrix}"
    );
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Folder::new("")
                .hop(&format!("completions {shell}"), "")
                .ok()
                .contains("threads")
        );
    }
}

#[test]
fn a_feature_that_seems_misspelt_gets_a_warning() {
    let folder = Folder::new(
        r#"pub s = "a"; #[cfg(feature = "lists")] pub t = "b" | #[cfg(feature = "maps")] "c";"#,
    );
    let warns = |call: &str, message: &str| {
        let run = folder.hop(call, "a");
        assert!(run.status == 0 && run.err.contains(message), "{run:#?}");
    };
    folder.hop("check g.hop --features maps", "").ok();
    warns("check g.hop --features list", "did you mean `lists`?");

    folder.write("Cargo.toml", "[package]\n[features]\nlists = []\nstd = []");
    warns("check g.hop", "the package has no feature named `maps`");
    warns("parse g.hop -", "the package has no feature named `maps`");
    folder.hop("check g.hop --features maps,std", "").ok();
}

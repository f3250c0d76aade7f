//! Each command on a grammar with `k = any;`.

use serde_json::json;

use crate::{Folder, LIST};

/// No HOP form fits it.
const RULES: &str = r#"skip " ";
pub s = "do" s "while" "(" e ")" ";" | "while" "(" e ")" s | "{" s* "}" | e ";";
e = "x" | "(" e ")" | e "(" ")";
"#;

const NEED_A_HOP_FORM: [&str; 5] = [
    "matrix g.hop",
    "compare g.hop g.hop",
    "union g.hop g.hop",
    "intersect g.hop g.hop",
    "subtract g.hop list.hop",
];

fn with_the_line(rules: &str) -> Folder {
    let folder = Folder::new(format!("k = any;\n{rules}"));
    folder.write("list.hop", r#"skip r"\s+"; pub list = "[" "]";"#);
    folder
}

#[test]
fn the_option_acts_as_the_line() {
    let without = Folder::new(RULES);
    without.hop("check g.hop", "").fails(1, "add `k = any;`");
    for report in [
        without.hop("check g.hop -k any --format json", "").json(0),
        with_the_line(RULES)
            .hop("check g.hop --format json", "")
            .json(0),
    ] {
        assert_eq!(
            json!([report["form"], report["k"]]),
            json!(["contextual", null])
        );
    }
}

#[test]
fn samples_are_sentences() {
    let folder = with_the_line(RULES);
    let samples = folder.hop("sample g.hop -n 30", "").ok();
    assert!(samples.lines().count() == 30 && samples.contains("while"));
    for sample in samples.lines() {
        folder.hop("parse g.hop - --format none", sample).ok();
    }
}

#[test]
fn commands_that_need_a_hop_form_say_so() {
    let folder = with_the_line(RULES);
    for call in NEED_A_HOP_FORM.into_iter().chain(["words g.hop"]) {
        let run = folder.hop(call, "");
        let says_so = run.err.contains("needs a HOP(k) form");
        assert!(run.status != 0 && says_so, "{call}: {run:#?}");
        assert!(run.err.contains("g.hop:3:"), "{call}: {run:#?}");
        assert!(!run.err.contains("write `k = any;`"), "{call}: {run:#?}");
    }
}

#[test]
fn they_work_where_a_hop_form_fits_too() {
    let (with, without) = (with_the_line(LIST), with_the_line(""));
    without.write("g.hop", LIST);
    for call in NEED_A_HOP_FORM.into_iter().chain(["words g.hop"]) {
        assert_eq!(
            with.hop(call, "").ok(),
            without.hop(call, "").ok(),
            "{call}"
        );
    }
}

#[test]
fn only_the_operand_at_fault_is_reported() {
    let folder = with_the_line(RULES);
    folder.write("spare.hop", r#"pub s = "x"; spare = "y";"#);
    folder.write("twice.hop", r#"pub s = "x" | "x";"#);
    for (bad, report) in [("g.hop", "needs a HOP(k) form"), ("twice.hop", "error[")] {
        for call in [
            format!("compare spare.hop {bad}"),
            format!("union {bad} spare.hop"),
        ] {
            let run = folder.hop(&call, "");
            assert!(run.err.contains(&format!("--> {bad}:")), "{run:#?}");
            assert!(!run.err.contains("--> spare.hop"), "{run:#?}");
            run.fails(1, report);
        }
    }
}

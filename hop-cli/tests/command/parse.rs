//! `parse`

use std::io::Read;

use serde_json::json;

use crate::{Folder, LIST};

#[test]
fn each_format_shows_the_same_tree() {
    let folder = Folder::new(LIST);
    let parse = |format| folder.hop(&format!("parse g.hop - --format {format}"), "[1, []]");
    let outline = "list 0..7\n  \"[\" 0..1\n  items: NUMBER \"1\" 1..2\n  \",\" 2..3\n  items: list 4..6\n    \"[\" 4..5\n";
    assert_eq!(
        parse("tree").ok(),
        format!("{outline}    \"]\" 5..6\n  \"]\" 6..7\n")
    );
    assert_eq!(
        parse("sexp").ok(),
        "(list \"[\" \"1\" \",\" (list \"[\" \"]\") \"]\")\n"
    );
    assert_eq!(parse("none").ok(), "");
    assert_eq!(parse("dot").ok().matches(" -> ").count(), 7);
    let tree = &parse("json").json(0)["tree"];
    assert_eq!(
        tree["children"][1],
        json!({"token": "NUMBER", "fields": ["items"], "start": 1, "end": 2, "text": "1"})
    );
    assert_eq!(
        json!([
            tree["rule"],
            tree["end"],
            tree["children"][3]["children"][1]["text"]
        ]),
        json!(["list", 7, "]"])
    );
}

#[test]
fn text_stays_text() {
    let folder = Folder::new(r#"token ALL = r"(?s).+"; pub s = ALL;"#);
    let text = "\"\\N &amp;\n\u{1}*/";
    assert_eq!(
        folder.hop("parse g.hop - --format json", text).json(0)["tree"]["children"][0]["text"],
        text
    );
    assert!(
        folder
            .hop("parse g.hop - --format dot", text)
            .ok()
            .contains(r#"[label="\"\\N &amp;amp;\\n\\u{1}*/","#)
    );
}

#[test]
fn a_rejected_input_has_its_place_and_what_was_expected() {
    let folder = Folder::new(LIST);
    folder
        .hop("parse g.hop -", "[1,\n]")
        .fails(1, "<stdin>:2:1");
    let error = &folder.hop("parse g.hop - --format json", "[1,\n]").json(1)["errors"][0];
    assert_eq!(
        json!([
            error["offset"],
            error["line"],
            error["column"],
            error["found"]
        ]),
        json!([4, 2, 1, "\"]\""])
    );
    assert_eq!(error["expected"].as_array().unwrap().len(), 2);
}

#[test]
fn any_start_rule_can_be_chosen() {
    let folder = Folder::new(r#"pub a = "a" c; pub b = "b"; c = "c";"#);
    assert_eq!(
        folder.hop("parse g.hop - --rule b --format sexp", "b").ok(),
        "(b \"b\")\n"
    );
    folder.hop("parse g.hop -", "b").fails(1, "\"a\"");
    folder
        .hop("parse g.hop - --rule c", "c")
        .fails(2, "are `a`, `b`");
}

#[test]
fn rust_code_is_refused_plainly() {
    Folder::new(r#"token A = "a" scan my::scan; pub s = A;"#)
        .hop("parse g.hop -", "a")
        .fails(2, "`my::scan`");
    Folder::new("token OWN; pub s = OWN;")
        .hop("parse g.hop -", "a")
        .fails(2, "your own lexer for the token `OWN`");
}

#[test]
fn threads_give_the_same_tree() {
    let (folder, input) = (
        Folder::new(LIST),
        format!("[{}0]", "[1, 22, [333]], ".repeat(50_000)),
    );
    let parse = |threads| {
        folder
            .hop(
                &format!("parse g.hop - --format sexp --threads {threads}"),
                &input,
            )
            .ok()
    };
    assert!(parse(1) == parse(3));
}

#[test]
fn output_grows_linearly_with_depth() {
    let (folder, depth) = (Folder::new(LIST), 100_000);
    let input = "[".repeat(depth) + &"]".repeat(depth);
    for format in ["tree", "sexp", "json", "dot"] {
        let size = folder
            .hop(&format!("parse g.hop - --format {format}"), &input)
            .ok()
            .len();
        assert!(
            (10 * depth..400 * depth).contains(&size),
            "{format}: {size}"
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (folder, input) = (Folder::new(LIST), format!("[{}0]", "1,".repeat(100_000)));
    for format in ["tree", "sexp", "json", "dot"] {
        let mut child = folder
            .command(&["parse", "g.hop", "-", "--format", format], &input)
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{format}: {output:?}"
        );
    }
}

#[test]
fn recovery_prints_the_tree_with_every_error() {
    let (folder, input) = (Folder::new(LIST), "[1, 2 ? , 3, 4, [5, 6]");
    let report = folder.hop("parse g.hop - --recover --format json", input);
    let report = report.json(1);
    let children = report["tree"]["children"].as_array().unwrap();
    let error = serde_json::json!({"error": true, "start": 6, "end": 7, "children": []});
    assert_eq!(children[4], error);
    assert_eq!(children.last().unwrap()["missing"], true);
    assert_eq!(report["errors"][0]["help"], "remove `?`");
    assert_eq!(report["errors"][1]["repair"]["insert"][0], "\"]\"");

    for format in ["tree", "sexp", "dot"] {
        let run = folder.hop(&format!("parse g.hop - --recover --format {format}"), input);
        assert!(run.status == 1 && run.out.contains("ERROR"), "{run:?}");
        assert_eq!(run.err.matches("= help: ").count(), 2, "{run:?}");
    }
    let valid = folder.hop("parse g.hop - --recover --format json", "[]");
    assert_eq!(valid.json(0)["errors"], serde_json::json!([]));
}

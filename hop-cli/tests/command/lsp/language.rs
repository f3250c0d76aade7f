//! `hop lsp --grammar`

use serde_json::{Value, json};

use super::Editor;
use crate::{Folder, LIST, TEMPLATE};

const BLOCKS: &str = r##"skip r"\s+" | r"--[^\n]*" | "/*" .. "*/";
token NAME = r"[a-z]+";
token TEXT = r"'[^'\n]*'";
token BOOLEAN = "yes" | "no";
pub block = stat*;
stat = "if" exp "then" block ("else" block)? "end" | NAME "=" exp | "#load" TEXT;
exp = %left exp "+" exp > NAME | TEXT | BOOLEAN | "(" exp ")";
"##;

fn editor(grammar: &str) -> Editor {
    Editor::start(Folder::new(grammar), &["--grammar", "g.hop"])
}

#[test]
fn every_error_is_reported_with_a_repair_that_works() {
    let mut editor = editor(BLOCKS);
    let lines = [
        "if '🦀' then a = (b end",
        "c = d e = f",
        "if(g)h = i end",
        "j = k l = m ? n = o",
    ];
    let found = editor.check("a b.txt", &lines.join("\r\n"));
    let shown = found.iter().map(|it| editor.shown("a b.txt", &it["range"]));
    assert_eq!(Vec::from_iter(shown), ["end", "h", "?"]);
    let opener = &found[0]["relatedInformation"][0]["location"]["range"];
    assert_eq!(editor.shown("a b.txt", opener), "(");
    for left in (0..3).rev() {
        let (_, fixed) = editor.fixes("a b.txt").remove(0);
        assert_eq!(editor.check("a b.txt", &fixed).len(), left);
    }
    let wanted =
        "if '🦀' then a = (b) end\r\nc = d e = f\r\nif(g) then h = i end\r\nj = k l = m  n = o";
    assert_eq!(editor.text("a b.txt"), wanted);
}

#[test]
fn an_error_at_the_end_shows_on_the_last_line_with_text() {
    let mut editor = editor(BLOCKS);
    let found = editor.check("a", "if a then b = c\n\n");
    assert_eq!(editor.span("a", &found[0]["range"]), 15..15);
    assert_eq!(editor.fixes("a")[0].1, "if a then b = c end\n\n");
}

#[test]
fn a_repair_has_the_line_ends_of_its_document() {
    let mut editor = editor(r#"token END = r"\r?\n"; pub a = ("x" "y" END)*;"#);
    editor.check("a", "xy\r\nxyxy\r\n");
    assert_eq!(editor.fixes("a")[0].1, "xy\r\n".repeat(3));
}

#[test]
fn a_grammar_of_bytes_may_cut_a_character() {
    let mut editor = editor("bytes; pub a = \"x\" b\"\\xc3\"?;");
    let found = editor.check("a", "xé");
    assert_eq!(editor.shown("a", &found[0]["range"]), "é");
    assert_eq!(editor.fixes("a")[0].1, "x");
    assert!(editor.colours("a").starts_with("x:0"));
}

#[test]
fn completion_offers_the_literals_that_fit() {
    let mut editor = editor(BLOCKS);
    let cases = [
        ("^", "#load if"),
        ("if a th^", "+ then"),
        ("if a then b = c e^ end", "#load + else end if"),
        ("a = = b c = d e = f if g then h = ^", "( no yes"),
        ("a = b #lo^", "#load + if"),
        ("a = b -- i^", ""),
        ("/* ^ */", ""),
        ("a = 'i^'", ""),
    ];
    for (text, wanted) in cases {
        assert_eq!(editor.completions("a", text), wanted, "{text}");
    }
    editor.set("a", "a = b #lo");
    let items = editor.ask("completion", "a", "#lo^", json!({}));
    assert_eq!(
        editor.edited("a", &json!([items[0]["textEdit"]])),
        "a = b #load"
    );
}

#[test]
fn colours_folds_and_selections() {
    let mut editor = editor(BLOCKS);
    editor.set(
        "a",
        "-- 🦀\r\n-- b\r\nif a then\r\n  b = (c + '🦀') ? -- c\r\n  d = yes\r\nend\r\n",
    );
    let wanted = "-- 🦀:2 -- b:2 if:0 then:0 =:1 +:1 '🦀':3 -- c:2 =:1 yes:0 end:0";
    assert_eq!(editor.colours("a"), wanted);
    let folds =
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 4}]);
    assert_eq!(editor.ask("foldingRange", "a", "", json!({})), folds);

    let found = editor.ask("selectionRange", "a", "(^c", json!({}));
    let ranges = std::iter::successors(found.get(0), |it| it.get("parent"));
    let shown = Vec::from_iter(ranges.map(|it| editor.shown("a", &it["range"])));
    assert_eq!(
        shown[..4],
        ["c", "c + '🦀'", "(c + '🦀')", "b = (c + '🦀')"]
    );
    assert_eq!(shown.last(), Some(&editor.text("a")));

    editor.set(
        "a",
        &format!("a = {}b{}", "(".repeat(50_000), ")".repeat(50_000)),
    );
    let found = editor.ask("selectionRange", "a", "^b", json!({}));
    assert_eq!(editor.shown("a", &found[0]["parent"]["range"]), "(b)");

    let deep = format!("a = {}b\n{}", "(\n".repeat(3), " )".repeat(3));
    editor.set("a", &deep.replace('b', &editor.text("a")[4..]));
    let folds = [0, 1, 2].map(|line| json!({"startLine": line, "endLine": 3}));
    assert_eq!(editor.ask("foldingRange", "a", "", json!({})), json!(folds));
}

#[test]
fn colours_come_as_a_change_or_for_a_range() {
    let mut editor = editor(BLOCKS);
    editor.set("a", "a = b\nc = d\ne = f");
    let first = editor.ask("semanticTokens/full", "a", "", json!({}));
    editor.set("a", "a = b\nc = d + d\ne = f");
    let params = json!({"previousResultId": first["resultId"]});
    let change = editor.ask("semanticTokens/full/delta", "a", "", params.clone());
    assert_eq!(
        change["edits"],
        json!([{"start": 10, "deleteCount": 0, "data": [0, 4, 1, 1, 0]}])
    );
    let unknown = editor.ask("semanticTokens/full/delta", "a", "", params);
    assert_eq!(unknown["data"].as_array().unwrap().len(), 20);
    let range = json!({"start": {"line": 2, "character": 0}, "end": {"line": 3, "character": 0}});
    let part = editor.ask("semanticTokens/range", "a", "", json!({"range": range}));
    assert_eq!(part["data"], json!([2, 2, 1, 1, 0]));
}

fn message(editor: &mut Editor) -> String {
    let message = editor.wait(|it| it["method"] == "window/showMessage");
    message["params"]["message"].as_str().unwrap().to_owned()
}

#[test]
fn the_grammar_is_loaded_again_when_one_of_its_files_changes() {
    let folder = Folder::new("include \"part.hop\";");
    folder.write("part.hop", LIST);
    let mut editor = Editor::start(folder, &["--grammar", "g.hop"]);
    assert_eq!(editor.check("a", "[1; 2]").len(), 1);
    editor
        .folder
        .write("part.hop", LIST.replace("\",\"", "(\",\" | \";\")"));
    editor.wait_for_count("a", 0);
    editor.wait(|it| it["method"] == "workspace/semanticTokens/refresh");

    editor.backlog.clear();
    editor.folder.write("part.hop", "pub a = b;");
    let message = message(&mut editor);
    assert!(
        message.contains("part.hop:1:9") && message.contains("stays in use"),
        "{message}"
    );
    assert_eq!(editor.check("a", "[1; 2").len(), 1);
}

#[test]
fn a_grammar_that_needs_rust_gets_a_message() {
    let mut editor = editor("token A = \"a\" scan my::length; pub a = A;");
    assert!(message(&mut editor).contains("needs the scanner function `my::length`"));
    assert!(editor.check("a", "[").is_empty());
    assert_eq!(editor.ask("foldingRange", "a", "", json!({})), Value::Null);
    editor.folder.write("g.hop", LIST);
    editor.wait_for_count("a", 1);

    editor
        .folder
        .hop("lsp --grammar none.hop", "")
        .fails(2, "cannot read `none.hop`");
    editor
        .folder
        .hop("lsp --grammar g.hop --rule x", "")
        .fails(1, "`x` is not a start rule");
}

#[test]
fn a_contextual_lexer_gets_completions_where_any_text_fits_too() {
    let mut editor = editor(TEMPLATE);
    let cases = [
        ("Dear ^", "{{"),
        ("{{ ^ }}", "[ not"),
        ("{{ 1 n^ }}", ".. [ not }}"),
        ("{{ (* ^ *) b }}", ""),
        ("{{ <<^>> }}", ""),
    ];
    for (text, wanted) in cases {
        assert_eq!(editor.completions("a", text), wanted, "{text}");
    }
    let mut editor = self::editor(r#"contextual_lexer; skip " "; pub s = "$" (%glue "." | ";");"#);
    assert_eq!(editor.completions("a", "$^"), ". ;");
    assert_eq!(editor.completions("a", "$ ^"), ";");
}

#[test]
fn a_contextual_lexer_gets_colours_and_repairs() {
    let mut editor = editor(TEMPLATE);
    let found = editor.check("a", "1 is not {{ not b (* c *) c[2 }} [");
    assert_eq!(editor.shown("a", &found[0]["range"]), "}}");
    assert_eq!(editor.colours("a"), "not:0 (* c *):2 2:4");
    let (_, fixed) = editor.fixes("a").remove(0);
    assert!(editor.check("a", &fixed).is_empty(), "{fixed}");
}

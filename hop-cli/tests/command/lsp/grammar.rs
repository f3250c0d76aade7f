//! The server for `.hop` files.

use serde_json::{Value, json};

use super::Editor;
use crate::{Folder, LIST};

fn editor() -> Editor {
    Editor::start(Folder::new(""), &[])
}

impl Editor {
    /// Each location as `file:line`.
    fn places(&mut self, method: &str, name: &str, place: &str) -> String {
        let params = json!({"context": {"includeDeclaration": false}});
        let found = self.ask(method, name, place, params);
        let one =
            |it: &Value| format!("{}:{}", self.name(&it["uri"]), it["range"]["start"]["line"]);
        Vec::from_iter(found.as_array().unwrap().iter().map(one)).join(" ")
    }

    fn rename(&mut self, name: &str, place: &str, new: &str) -> Value {
        self.ask("rename", name, place, json!({"newName": new}))
    }
}

#[test]
fn diagnostics_are_those_of_check() {
    let mut editor = editor();
    let found = editor.check("g.hop", "pub a = \"🦀\";\r\n/* 🦀 */ a = \"y\";\r\n");
    assert_eq!(
        (&found[0]["code"], &found[0]["severity"]),
        (&json!("duplicate"), &json!(1))
    );
    assert_eq!(editor.span("g.hop", &found[0]["range"]), 28..29);
    assert_eq!(
        editor.span(
            "g.hop",
            &found[0]["relatedInformation"][0]["location"]["range"]
        ),
        4..5
    );
    assert!(
        found[0]["message"]
            .as_str()
            .unwrap()
            .contains("\nhelp: give one declaration")
    );

    let document = json!({"uri": editor.uri("g.hop")});
    editor.notify("textDocument/didClose", json!({"textDocument": document}));
    editor.wait_for_count("g.hop", 0);
}

#[test]
fn the_result_of_a_slow_check_is_dropped_once_it_is_stale() {
    let mut editor = editor();
    // Its lexer is given up at a limit, after much work.
    editor.set("g.hop", "token A = r\"[ab]*a[ab]{24}\"; pub a = A;");
    let slow = editor.count;
    assert_eq!(editor.places("definition", "g.hop", "= ^A"), "g.hop:0");
    assert!(editor.check("g.hop", LIST).is_empty());
    editor.backlog.clear();
    // Once a later one of the same size has ended, so has the first.
    assert_eq!(
        editor
            .check("h.hop", "token A = r\"[ab]*a[ab]{25}\"; pub a = A;")
            .len(),
        1
    );
    editor.request("shutdown", Value::Null);
    assert!(
        editor
            .backlog
            .iter()
            .all(|it| it["params"]["version"] != slow)
    );
}

#[test]
fn names_resolve_around_a_half_written_rule() {
    let mut editor = editor();
    let halves = [
        "",
        "(",
        "x:",
        "!",
        "\"open",
        "r#\"open",
        "=> { f(",
        "=> { f( }",
        "** ",
        "list<",
        "~ %",
        "/* open",
    ];
    let halves = halves.map(|it| format!("half = last {it}"));
    for half in halves
        .iter()
        .map(String::as_str)
        .chain(["half = last; b -> Vec<", "half = last; token"])
    {
        editor.set(
            "g.hop",
            &format!("pub first = last half;\n{half}\npub last = \"x\" first;\n"),
        );
        assert_eq!(
            editor.places("definition", "g.hop", "half = ^last"),
            "g.hop:2",
            "{half}"
        );
        assert_eq!(
            editor.places("definition", "g.hop", "half^;"),
            "g.hop:1",
            "{half}"
        );
        assert_eq!(
            editor.places("references", "g.hop", "^first"),
            "g.hop:2",
            "{half}"
        );
    }
}

#[test]
fn an_included_file_is_part_of_the_grammars_that_include_it() {
    let folder = Folder::new("include \"my parts/b.hop\";\npub a = shared own;\nown = N;");
    std::fs::create_dir(folder.0.path().join("my parts")).unwrap();
    folder.write(
        "h.hop",
        "include \"my parts/b.hop\";\npub a = own shared;\nown = \"y\";",
    );
    folder.write("alone.hop", "pub shared = \"z\";");
    let (part, text) = ("my parts/b.hop", "token N = \"1\";\nshared = N;");
    folder.write(part, text);
    let mut editor = Editor::start(folder, &[]);
    assert!(editor.check(part, text).is_empty());
    assert_eq!(
        editor.places("references", part, "^shared"),
        "g.hop:1 h.hop:1"
    );

    // What is not saved counts, and an error shows in a file that is not open.
    editor.set(part, "token N = \"1\";\nshare = N;");
    editor.wait_for_count("h.hop", 1);
    editor.set(part, text);
    editor.wait_for_count("h.hop", 0);

    editor.set("g.hop", &editor.text("g.hop"));
    assert_eq!(
        editor.places("definition", "g.hop", "= ^N"),
        "my parts/b.hop:0"
    );
    assert_eq!(
        editor.places("definition", "g.hop", "my ^parts"),
        "my parts/b.hop:0"
    );
    let mut renamed = |place| {
        let edit = editor.rename("g.hop", place, "new");
        Vec::from_iter(editor.changed(&edit).into_iter().map(|it| it.0))
    };
    assert_eq!(renamed("^shared"), ["g.hop", "h.hop", part]);
    assert_eq!(renamed("^own"), ["g.hop"]);
}

#[test]
fn a_file_that_is_turned_off_gets_its_syntax_errors() {
    let folder = Folder::new("pub a = \"x\"; #[cfg(feature = \"off\")] include \"part.hop\";");
    let mut editor = Editor::start(folder, &[]);
    assert!(editor.check("part.hop", "b = unknown;").is_empty());
    let found = editor.check("part.hop", "b = a ~ a;");
    assert_eq!(editor.shown("part.hop", &found[0]["range"]), "~");
}

#[cfg(unix)]
#[test]
fn a_file_that_is_open_under_two_names_is_checked_under_each() {
    let mut editor = editor();
    std::os::unix::fs::symlink("g.hop", editor.folder.0.path().join("link.hop")).unwrap();
    assert_eq!(editor.check("g.hop", "pub a = b;").len(), 1);
    assert_eq!(editor.check("link.hop", "pub a = b c;").len(), 2);
}

#[test]
fn a_change_on_disk_is_seen() {
    let mut editor = editor();
    let found = editor.check("g.hop", "include \"new.hop\"; pub a = b;");
    assert_eq!(found[0]["code"], "include");
    editor.folder.write("new.hop", "b = \"x\";");
    editor.wait_for_count("g.hop", 0);
    // A circle is an error, and no hang.
    editor.folder.write("new.hop", "include \"g.hop\";");
    assert_eq!(editor.wait_for_count("new.hop", 1)[0]["code"], "include");
}

const NAMES: &str = r#"token A = "a" push m;
mode m { A pop; "b" switch m; }
pub r#item = list<item> #[cfg(feature = "off")] | m item:item => { item };
list<item> -> Vec<(item, item::Kind)> = item* A m;
m = "m" m;
"#;

#[test]
fn rename_changes_just_that_name() {
    let mut editor = editor();
    editor.set("g.hop", NAMES);
    let cases: [(_, _, &[_]); 4] = [
        ("r#^item", "new", &["r#item", "list<item> #", ":item "]),
        ("= ^item*", "new", &["item> ->", "(item,", "item*"]),
        ("push ^m", "new", &["push m", " m {", "switch m"]),
        ("{ ^A", "NEW", &["n A", "{ A", "* A"]),
    ];
    for (place, new, parts) in cases {
        let old = place.split('^').nth(1).unwrap().trim_end_matches('*');
        let replace = |text: String, part: &&str| text.replace(part, &part.replace(old, new));
        let wanted = parts.iter().fold(NAMES.to_owned(), replace);
        let edit = editor.rename("g.hop", place, new);
        assert_eq!(editor.changed(&edit)[0].1, wanted);
    }
}

#[test]
fn rename_refuses_to_change_the_meaning() {
    let mut editor = editor();
    editor.set("g.hop", NAMES);
    let cases = [
        ("^list", "m", "taken"),
        ("^list", "k", "taken"),
        ("= ^item*", "m", "taken"),
        ("push ^m", "main", "taken"),
        ("^list", "List", "lower case"),
        ("{ ^A", "a", "upper case"),
        ("^list", "a b", "cannot be a name"),
        ("^list", "", "cannot be a name"),
        ("^list", "1x", "cannot be a name"),
        ("^push", "x", "only a rule"),
    ];
    for (place, new, wanted) in cases {
        let error = editor.rename("g.hop", place, new);
        assert!(
            error["message"]
                .as_str()
                .is_some_and(|it| it.contains(wanted)),
            "{new}: {error}"
        );
    }
    editor.set("g.hop", "pub a = f<b>; f<x> = x b; b = ;");
    assert_eq!(editor.rename("g.hop", "^b", "x")["code"], -32803);
    editor.set("g.hop", "pub a = b c;\nb = \"open a;\nc = ;");
    let error = editor.rename("g.hop", "^a", "x");
    assert!(error["message"].as_str().unwrap().contains("g.hop:2;"));
    assert!(editor.rename("g.hop", "^c", "x")["changes"].is_object());
}

#[test]
fn rename_edits_closed_files_as_they_are_now() {
    let old = "include \"t.hop\";\npub a = T;";
    let mut editor = Editor::start(Folder::new(old), &[]);
    editor.check("t.hop", "token T = \"t\";");
    let moved = format!("// A new line.\n{old}");
    editor.folder.write("g.hop", &moved);
    editor.folder.write("new.hop", old);
    let edit = editor.rename("t.hop", "^T", "U");
    let wanted = [("g.hop", &*moved), ("new.hop", old)];
    let wanted = wanted.map(|(name, text)| (name.to_owned(), text.replace('T', "U")));
    assert_eq!(editor.changed(&edit)[..2], wanted);
}

#[test]
fn hover_shows_the_rule_its_docs_and_an_example() {
    let mut editor = editor();
    let text = "skip \" \"; token N = r\"[0-9]+\";\npub all = pair*;\n\
        /// A *pair*.\npair -> u8 = \"```\" n:N =>? { f(n) } | %error => { 0 };\n";
    editor.check("g.hop", text);
    let wanted = "````hop\npair -> u8 = \"```\" n:N | %error => { … };\n````\n\nA *pair*.\n\n\
        Example:\n````text\n``` 1\n````";
    let hover = editor.ask("hover", "g.hop", "pa^ir*", json!({}));
    assert_eq!(hover["contents"]["value"], wanted);
    editor.check("g.hop", &format!("{text}half = ("));
    let hover = editor.ask("hover", "g.hop", "^all", json!({}));
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("``` 1\n````")
    );
    assert_eq!(
        editor.ask("hover", "g.hop", "^skip", json!({})),
        Value::Null
    );
}

#[test]
fn completion_offers_what_fits() {
    let mut editor = editor();
    let cases = [
        ("a = ^", "N a b"),
        ("a<p> = (b | x:N^", "N a b p"),
        ("a = b;\nc = ^\nd = ;", "N a b c d"),
        ("a = %^", "error glue left nonassoc right"),
        ("a = b %^", "glue"),
        ("token M = u^", "until"),
        ("skip \"a\" | ^", "until"),
        ("skip \"a\" .. \"b\" ^", "nested pop push scan switch"),
        ("token M = until (\"a\" ^", ""),
        ("token M = \"m\" except (\"a\") ^", "pop push switch"),
        ("a = \"^\";", "\"x\""),
        ("a = x:b | y:b at@(z:b) => { f(^) };", "at span y"),
        ("a = b => { x.^ };", ""),
        ("a = b // ^", ""),
        ("a = b; /* ^", ""),
        ("a = \"b^", ""),
        ("a = \"b\n| ^", "N a b"),
        ("k = ^", "any"),
        ("mode m { ^ }", "N skip token"),
        ("mode m { N push ^ }", "m main"),
        ("token M = \"m\" p^", "except pop push scan switch"),
        ("token M = r\"^\";", ""),
    ];
    for (text, wanted) in cases {
        let text = format!("token N = \"1\"; b = \"x\";\n{text}");
        assert_eq!(editor.completions("g.hop", &text), wanted, "{text}");
    }
    assert!(
        editor
            .completions("g.hop", "a = b;\nto^")
            .contains("token tokens")
    );
}

#[test]
fn outline_colours_and_formatting() {
    let mut editor = editor();
    let text =
        "mode m {\r\n    token A = r\"🦀\";\r\n}\r\n/* a\r\nb */ pub l<x>->x=v:x A=>{v};\r\n";
    editor.set("g.hop", text);
    let outline = editor.ask("documentSymbol", "g.hop", "", json!({}));
    assert_eq!(
        [&outline[0]["children"][0]["name"], &outline[1]["detail"]],
        ["A", "pub l<x>->x"]
    );
    assert_eq!(
        editor.colours("g.hop"),
        "mode:0 m:10 token:0 A:7 =:1 r\"🦀\":5 /* a:2 b */:2 \
         pub:0 l:6 x:8 ->:1 x:8 =:1 v:9 x:8 A:7 =>:1"
    );
    let edits = editor.ask("formatting", "g.hop", "", json!({}));
    assert_eq!(edits[0]["range"]["start"]["line"], 4);
    let wanted = text.replace(" pub l<x>->x=v:x A=>", "\r\npub l<x> -> x = v:x A => ");
    assert_eq!(editor.edited("g.hop", &edits), wanted);
    editor.set("g.hop", "a=(");
    assert_eq!(
        editor.ask("formatting", "g.hop", "", json!({})),
        Value::Null
    );
}

#[test]
fn every_request_is_answered_wherever_a_grammar_is_cut_short() {
    let mut editor = editor();
    let text = format!("{NAMES}/* é */ grammar<'a>(x: [u8; 1]); include \"🦀\"; e = g@.. !A;");
    for (end, _) in text.char_indices() {
        editor.set("g.hop", &text[..end]);
        let (place, params) = (format!("{}^", &text[..end]), json!({"newName": "z"}));
        for method in [
            "completion",
            "hover",
            "rename",
            "documentSymbol",
            "semanticTokens/full",
        ] {
            let answer = editor.ask(method, "g.hop", &place, params.clone());
            assert!(
                answer["code"].is_null() || answer["code"] == -32803,
                "{place}: {answer}"
            );
        }
    }
    assert!(
        editor
            .backlog
            .iter()
            .all(|it| it["method"] != "window/showMessage")
    );
}

#[test]
fn the_words_of_the_lexer_are_keywords_only_in_their_places() {
    let mut editor = editor();
    let text = "contextual_lexer;\ntoken A = until (\"a\" | \"b\") except \"c\";\n\
                skip \"(\" .. \")\" nested;\npub until = %glue A nested;\nnested = \"a\";\n";
    assert!(editor.check("g.hop", text).is_empty());
    let colours = editor.colours("g.hop");
    let keywords = Vec::from_iter(colours.split(' ').filter_map(|it| it.strip_suffix(":0")));
    let wanted = "contextual_lexer token until except skip nested pub % glue";
    assert_eq!(keywords.join(" "), wanted);

    let edit = editor.rename("g.hop", "A ^nested", "glue");
    let renamed = text.replace("nested;\nnested", "glue;\nglue");
    assert_eq!(editor.changed(&edit)[0].1, renamed);
    let hover = editor.ask("hover", "g.hop", "%glue ^A", json!({}));
    let wanted = "```hop\ntoken A = until (\"a\" | \"b\") except \"c\";\n```\n\n\
                  Example:\n```text\nd\n```";
    assert_eq!(hover["contents"]["value"], wanted);
}

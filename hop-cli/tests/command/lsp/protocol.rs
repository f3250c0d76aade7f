//! The life cycle, and what is no sound request.

use std::io::Write;

use serde_json::{Value, json};

use super::Editor;
use crate::{Folder, LIST};

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or(0)
}

fn status(mut editor: Editor) -> i32 {
    editor.server.wait().unwrap().code().unwrap()
}

#[test]
fn the_life_cycle_is_that_of_the_specification() {
    let mut editor = Editor::spawn(Folder::new(""), &["--stdio"]);
    let hello = json!({"capabilities": {}});
    assert_eq!(
        code(&editor.request("textDocument/hover", json!({}))),
        -32002
    );
    editor.set("early.hop", "dropped");
    let result = &editor.request("initialize", hello.clone())["result"];
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(
        editor.ask("documentSymbol", "early.hop", "", json!({})),
        Value::Null
    );
    assert_eq!(code(&editor.request("initialize", hello)), -32600);
    assert_eq!(
        editor.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        code(&editor.request("textDocument/hover", json!({}))),
        -32600
    );
    editor.notify("exit", Value::Null);
    assert!(editor.backlog.is_empty());
    assert_eq!(status(editor), 0);

    let mut editor = Editor::start(Folder::new(""), &[]);
    editor.notify("exit", Value::Null);
    assert_eq!(status(editor), 1);
    let mut editor = Editor::start(Folder::new(""), &[]);
    drop(editor.server.stdin.take());
    assert_eq!(status(editor), 1);
}

#[test]
fn a_bad_message_gets_its_error_and_the_server_goes_on() {
    let mut editor = Editor::start(Folder::new(""), &[]);
    editor.set("g.hop", LIST);
    for method in ["textDocument/moniker", "$/anything"] {
        assert_eq!(code(&editor.request(method, json!({}))), -32601);
    }
    let document = json!({"uri": editor.uri("g.hop")});
    let negative = json!({"textDocument": document, "position": {"line": -1, "character": 0}});
    for params in [
        Value::Null,
        json!([1]),
        json!({"textDocument": document}),
        negative,
    ] {
        assert_eq!(code(&editor.request("textDocument/hover", params)), -32602);
    }
    let bodies = [
        ("{", json!(null), -32700),
        ("[]", json!(null), -32600),
        (r#"{"id": "x"}"#, json!("x"), -32600),
        (r#"{"id": 0.5, "method": "shutdown"}"#, json!(0.5), -32600),
    ];
    for (body, id, wanted) in bodies {
        editor.send(&[body.as_bytes()]);
        let response = editor.wait(|it| it.get("error").is_some());
        assert_eq!((&response["id"], code(&response)), (&id, wanted));
    }
    editor.send(&[br#"{"id": 1, "result": null}"#, br#"{"method": "$/other"}"#]);
    editor.notify("$/cancelRequest", json!({"id": 1}));
    editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    editor.wait(|it| it["method"] == "window/logMessage");
    assert_eq!(editor.check("g.hop", LIST), [] as [Value; 0]);
    assert!(editor.backlog.iter().all(|it| it.get("error").is_none()));

    // With no length, nothing tells where the next message begins.
    editor
        .server
        .stdin
        .as_mut()
        .unwrap()
        .write_all(b"Content-Length: x\r\n\r\n")
        .unwrap();
    assert_eq!(status(editor), 2);
}

#[test]
fn half_a_character_keeps_the_later_positions_right() {
    let mut editor = Editor::start(Folder::new(""), &[]);
    let open = br#"{"method": "textDocument/didOpen", "params": {"textDocument":
        {"uri": "untitled:1", "text": "/* \\ud83d \ud83d \ud83e\udd80 ? */ pub a = b;"}}}"#;
    editor.send(&[&open.map(|byte| if byte == b'?' { 0xe9 } else { byte })]);
    let message = editor.wait(|it| it["params"]["uri"] == "untitled:1");
    assert_eq!(
        message["params"]["diagnostics"][0]["range"]["start"]["character"],
        28
    );
}

#[test]
fn positions_count_in_the_encoding_that_was_agreed() {
    for (encoding, column) in [("utf-8", 18), ("utf-16", 14), ("utf-32", 13)] {
        let mut editor = Editor::spawn(Folder::new(""), &[]);
        let general = json!({"positionEncodings": ["latin-1", encoding]});
        let response = editor.request("initialize", json!({"capabilities": {"general": general}}));
        assert_eq!(
            response["result"]["capabilities"]["positionEncoding"],
            encoding
        );
        let at = |line, character| json!({"line": line, "character": character});
        let range = |line| json!({"start": at(line, column), "end": at(line, column + 1)});
        let found = editor.check(
            "g.hop",
            "\u{feff}pub a = \"🦀\" b;\r\npub c = \"🦀€\" d;\r\n",
        );
        assert_eq!(
            [&found[0]["range"], &found[1]["range"]],
            [&range(0), &range(1)]
        );

        let changes = [0, 1].map(|line| json!({"range": range(line), "text": ""}));
        let document = json!({"uri": editor.uri("g.hop"), "version": 99});
        let params = json!({"textDocument": document, "contentChanges": changes});
        editor.notify("textDocument/didChange", params);
        editor.wait_for_count("g.hop", 0);
    }
}

#[test]
fn a_client_gets_only_what_it_asked_for() {
    let mut editor = Editor::spawn(Folder::new(""), &[]);
    let hover = json!({"contentFormat": ["plaintext", "markdown"]});
    let hello = json!({"capabilities": {"textDocument": {"hover": hover}}});
    let offered = &editor.request("initialize", hello)["result"]["capabilities"];
    assert_eq!(offered["renameProvider"], true);
    assert_eq!(offered["codeActionProvider"], false);

    let found = editor.check("g.hop", "pub a = b; b = \"x\"; b = \"y\";");
    assert_eq!(found[0].get("relatedInformation"), None);
    let mut ask = |method| editor.ask(method, "g.hop", "= ^b", json!({}));
    assert_eq!(ask("hover")["contents"]["kind"], "plaintext");
    assert!(ask("documentSymbol")[0]["location"].is_object());
}

#[test]
fn a_request_gets_one_response_whenever_it_is_cancelled() {
    let mut editor = Editor::start(Folder::new(""), &[]);
    editor.set("g.hop", LIST);
    let params = json!({"textDocument": {"uri": editor.uri("g.hop")}});
    let ids = [json!(-7), json!("-7")];
    for id in &ids {
        let request = json!({"id": id, "method": "textDocument/foldingRange", "params": params});
        let cancel = json!({"method": "$/cancelRequest", "params": {"id": id}});
        let [request, cancel] = [request, cancel].map(|it| it.to_string().into_bytes());
        editor.send(&[&cancel, &request, &cancel, &cancel]);
        let response = editor.wait(|it| it["id"] == *id);
        assert!(response["result"].is_array() || code(&response) == -32800);
        editor.send(&[&cancel]);
    }
    editor.request("shutdown", Value::Null);
    assert!(editor.backlog.iter().all(|it| !ids.contains(&it["id"])));
}

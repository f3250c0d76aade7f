//! `hop lsp`, as an editor drives it.

mod fixes;
mod grammar;
mod language;
mod protocol;

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Folder;

/// Only a server that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A client that counts in UTF-16, with a server in a folder.
struct Editor {
    folder: Folder,
    server: Child,
    incoming: Receiver<Value>,
    /// What came while something else was awaited.
    backlog: VecDeque<Value>,
    /// The text of each open file, by its name.
    texts: BTreeMap<String, String>,
    /// The last id or version.
    count: i32,
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Editor {
    /// Starts `hop lsp` with more `args`, and sends it nothing.
    fn spawn(folder: Folder, args: &[&str]) -> Self {
        let mut command = folder.command(&[&["lsp"], args].concat(), "");
        let mut server = command
            .stdin(Stdio::piped())
            .stderr(Stdio::inherit())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                output.read_line(&mut header).unwrap();
                let length = header
                    .strip_prefix("Content-Length: ")
                    .unwrap()
                    .trim()
                    .parse();
                let body = (&mut output).take(length.unwrap());
                _ = sender.send(serde_json::from_reader(body).unwrap());
                header.clear();
            }
        });
        Self {
            folder,
            server,
            incoming,
            backlog: VecDeque::new(),
            texts: BTreeMap::new(),
            count: 0,
        }
    }

    fn start(folder: Folder, args: &[&str]) -> Self {
        let mut editor = Self::spawn(folder, args);
        let capabilities = json!({
            "workspace": {"semanticTokens": {"refreshSupport": true}},
            "textDocument": {
                "codeAction": {"codeActionLiteralSupport": {}},
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "hover": {"contentFormat": ["markdown"]},
                "publishDiagnostics": {"relatedInformation": true},
            },
        });
        let root = editor.uri("");
        editor.request(
            "initialize",
            json!({"capabilities": capabilities, "rootUri": root}),
        );
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let path = self.folder.0.path().join(name).display().to_string();
        format!(
            "file:///{}",
            path.trim_start_matches('/')
                .replace('\\', "/")
                .replace(' ', "%20")
        )
    }

    fn name(&self, uri: &Value) -> String {
        let name = uri.as_str().unwrap().strip_prefix(&self.uri(""));
        name.unwrap().replace("%20", " ")
    }

    /// Sends these bodies in one write.
    fn send(&mut self, bodies: &[&[u8]]) {
        let frame = |it: &&[u8]| {
            [
                format!("Content-Length: {}\r\n\r\n", it.len()).as_bytes(),
                it,
            ]
            .concat()
        };
        let bytes = Vec::from_iter(bodies.iter().flat_map(frame));
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(&bytes)
            .unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": params});
        self.send(&[message.to_string().as_bytes()]);
    }

    /// The first message that `is_it`.
    fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(place) = self.backlog.iter().position(&is_it) {
                return self.backlog.remove(place).unwrap();
            }
            let message = self.incoming.recv_timeout(PATIENCE);
            self.backlog
                .push_back(message.unwrap_or_else(|_| panic!("{:#?}", self.backlog)));
        }
    }

    /// The whole response.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send(&[message.to_string().as_bytes()]);
        self.wait(|it| it["id"] == id && it["method"].is_null())
    }

    /// The result or the error of `textDocument/{method}`, with the cursor at the `^` in `place`.
    fn ask(&mut self, method: &str, name: &str, place: &str, mut params: Value) -> Value {
        let text = self.text(name);
        let start = text.find(&place.replace('^', "")).expect(place);
        let before = &text[..start + place.find('^').unwrap_or(0)];
        let line = before.rsplit('\n').next().unwrap();
        let at =
            json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()});
        params["textDocument"] = json!({"uri": self.uri(name)});
        params["positions"] = json!([at]);
        if params["range"].is_null() {
            params["range"] = json!({"start": at, "end": at});
        }
        params["position"] = at;
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    /// Opens a file with `text`, or replaces all of its text.
    fn set(&mut self, name: &str, text: &str) {
        self.count += 1;
        let mut document = json!({"uri": self.uri(name), "version": self.count});
        if self.texts.insert(name.into(), text.into()).is_some() {
            let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            return self.notify("textDocument/didChange", params);
        }
        (document["text"], document["languageId"]) = (text.into(), "hop".into());
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// The diagnostics of a file that has just been set.
    fn check(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.set(name, text);
        let (uri, version) = (self.uri(name), self.count);
        let message =
            self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Waits until a file has so many diagnostics.
    fn wait_for_count(&mut self, name: &str, count: usize) -> Vec<Value> {
        let uri = self.uri(name);
        let all = |it: &Value| it["params"]["diagnostics"].as_array().cloned();
        let has_count = |it: &Value| all(it).is_some_and(|all| all.len() == count);
        all(&self.wait(|it| it["params"]["uri"] == uri && has_count(it))).unwrap()
    }

    fn text(&self, name: &str) -> String {
        (self.texts.get(name).cloned()).unwrap_or_else(|| self.folder.read(name))
    }

    fn span(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = self.text(name);
        let offset = |at: &Value| {
            let number = |key: &str| at[key].as_u64().unwrap() as usize;
            let start: usize = text
                .split_inclusive('\n')
                .take(number("line"))
                .map(str::len)
                .sum();
            let units = Vec::from_iter(text[start..].encode_utf16().take(number("character")));
            start + String::from_utf16(&units).unwrap().len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// The text at `range`.
    fn shown(&self, name: &str, range: &Value) -> String {
        self.text(name)[self.span(name, range)].to_owned()
    }

    /// The text of a file with these edits.
    fn edited(&self, name: &str, edits: &Value) -> String {
        let edits = edits.as_array().unwrap().iter();
        let mut edits =
            Vec::from_iter(edits.map(|it| (self.span(name, &it["range"]), &it["newText"])));
        edits.sort_by_key(|(span, _)| span.start);
        let mut text = self.text(name);
        for (span, new) in edits.into_iter().rev() {
            text.replace_range(span, new.as_str().unwrap());
        }
        text
    }

    /// The new text of each file that a workspace edit changes.
    fn changed(&self, edit: &Value) -> Vec<(String, String)> {
        let changes = edit["changes"]
            .as_object()
            .unwrap_or_else(|| panic!("{edit}"));
        let one = |(uri, edits): (&String, _)| {
            let name = self.name(&json!(uri));
            (name.clone(), self.edited(&name, edits))
        };
        changes.iter().map(one).collect()
    }

    /// The title of each quick fix in a file, and the text that it gives.
    fn fixes(&mut self, name: &str) -> Vec<(String, String)> {
        let range =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}});
        let actions = self.ask(
            "codeAction",
            name,
            "",
            json!({"range": range, "context": {}}),
        );
        let one = |it: &Value| {
            (
                it["title"].as_str().unwrap().into(),
                self.changed(&it["edit"]).remove(0).1,
            )
        };
        actions.as_array().unwrap().iter().map(one).collect()
    }

    fn completions(&mut self, name: &str, text: &str) -> String {
        self.set(name, &text.replace('^', ""));
        let items = self.ask("completion", name, text, json!({}));
        let labels = items
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["label"].as_str().unwrap());
        Vec::from_iter(labels).join(" ")
    }

    /// Each semantic token as `text:type`, with the type's number.
    fn colours(&mut self, name: &str) -> String {
        let result = self.ask("semanticTokens/full", name, "", json!({}));
        let data: Vec<u64> = serde_json::from_value(result["data"].clone()).unwrap();
        let (mut line, mut column, mut all) = (0, 0, Vec::new());
        for token in data.chunks(5) {
            (line, column) = (
                line + token[0],
                token[1] + if token[0] == 0 { column } else { 0 },
            );
            let at = |character| json!({"line": line, "character": character});
            let range = json!({"start": at(column), "end": at(column + token[2])});
            all.push(format!("{}:{}", self.shown(name, &range), token[3]));
        }
        all.join(" ")
    }
}

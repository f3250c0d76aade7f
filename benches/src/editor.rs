//! `hop lsp --grammar`: the time from an edit of a large Lua file to its answer.

use std::cell::RefCell;
use std::io::{self, BufReader, PipeReader, PipeWriter};
use std::path::{Path, PathBuf};
use std::{fs, thread};

use example_lua::lua;
use hop_gen::internal::pipeline;
use hop_runtime::internal::Input::Text;
use hop_tools::lsp::{self, Options};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::inputs::{self, Input};
use crate::measure::{Contender, race, time};
use crate::report::table;

const SIZE: usize = 1_000_000;
const URI: &str = "file:///large.lua";

/// A statement in the middle of the file, which the edits replace.
const VALID: &str = "total = f(total, 1)";

pub fn tables(root: &Path, files: &[Input], rounds: usize) -> io::Result<String> {
    let path = root.join("tests/grammars/lua.hop");
    let compiled = pipeline::compile(&fs::read_to_string(&path)?, None).0;
    let compiled = compiled.expect("the grammar is accepted");
    let start = compiled
        .grammar
        .starts()
        .next()
        .expect("it has a start rule");
    let (text, line) = joined(files, |text| compiled.tree(start, Text(text)).is_ok());

    let editor = &RefCell::new(Editor::start(path, &text, line)?);
    let edit = |name, new: &'static str, errors: usize| {
        Contender::new(name, move || {
            time(|| assert_eq!(editor.borrow_mut().edit(new), errors, "{new}"))
        })
    };
    let contenders = vec![
        Contender::new("a plain parse, as `hop parse` does it", || {
            time(|| compiled.tree(start, Text(&text)))
        }),
        Contender::new("the same with the generated parser", || {
            time(|| lua::chunk().tree(text.as_bytes()))
        }),
        edit(
            "an edit that leaves the file valid",
            "total = f(total, 12)",
            0,
        ),
        edit("an edit that leaves a call open", "total = f(total, 1", 1),
        edit("an edit that leaves a block open", "if total then", 1),
        Contender::new("a valid edit, and then the change to all colours", || {
            let editor = &mut editor.borrow_mut();
            editor.edit(VALID);
            editor.colours();
            time(|| (editor.edit("total = f(total, 12)"), editor.colours()))
        }),
    ];
    let scores = race(contenders, rounds);
    let rows = scores.iter().map(|score| {
        let ratio = format!("{:.1}x", score.seconds / scores[0].seconds);
        vec![
            score.name.to_owned(),
            format!("{:.1}", score.seconds * 1e3),
            ratio,
        ]
    });
    let size = format!("{:.1} MB of Lua", text.len() as f64 / 1e6);
    let header = [size, "ms".into(), "over a plain parse".into()];
    Ok(table(
        "From an edit to its diagnostics",
        &header,
        &Vec::from_iter(rows),
    ))
}

/// About [`SIZE`] bytes of the `files` that are valid as blocks, and the line of [`VALID`] in them.
fn joined(files: &[Input], is_valid: impl Fn(&str) -> bool) -> (String, usize) {
    let mut blocks = Vec::from_iter(files.iter().map(|it| format!("do\n{}\nend\n", it.text)));
    blocks.retain(|it| it.len() < SIZE / 20 && !it.contains('\r') && is_valid(it));
    if blocks.is_empty() {
        blocks.push(inputs::lua(SIZE / 50));
    }
    let (mut blocks, mut halves) = (blocks.iter().cycle(), [String::new(), String::new()]);
    for half in &mut halves {
        while half.len() < SIZE / 2 {
            *half += blocks.next().expect("there is a block");
        }
    }
    (
        halves.join(&format!("{VALID}\n")),
        halves[0].lines().count(),
    )
}

/// A client with one open file. It talks to a server on another thread, through pipes.
struct Editor {
    requests: PipeWriter,
    answers: BufReader<PipeReader>,
    /// The line that is edited.
    line: usize,
    /// The last version or request id.
    count: i32,
    last_colours: Value,
}

impl Editor {
    fn start(grammar: PathBuf, text: &str, line: usize) -> io::Result<Self> {
        let ((input, requests), (answers, output)) = (io::pipe()?, io::pipe()?);
        let options = Options {
            grammar: Some(grammar),
            ..Options::default()
        };
        thread::spawn(|| lsp::serve(BufReader::new(input), output, options));
        let mut editor = Self {
            requests,
            answers: BufReader::new(answers),
            line,
            count: 0,
            last_colours: json!(""),
        };
        editor.request("initialize", json!({"capabilities": {}}));
        let document = json!({"uri": URI, "languageId": "lua", "version": 0, "text": text});
        assert_eq!(editor.sync("didOpen", json!({"textDocument": document})), 0);
        Ok(editor)
    }

    /// Replaces the line, and gives the number of errors.
    fn edit(&mut self, new: &str) -> usize {
        self.count += 1;
        let at = |character: usize| json!({"line": self.line, "character": character});
        let change = json!({"range": {"start": at(0), "end": at(999)}, "text": new});
        let document = json!({"uri": URI, "version": self.count});
        self.sync(
            "didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        )
    }

    fn colours(&mut self) {
        let params = json!({"textDocument": {"uri": URI}, "previousResultId": self.last_colours});
        let result = self.request("textDocument/semanticTokens/full/delta", params);
        self.last_colours = result["resultId"].clone();
    }

    fn sync(&mut self, method: &str, params: Value) -> usize {
        match self.exchange(Notification::new(format!("textDocument/{method}"), params).into()) {
            Message::Notification(it) => it.params["diagnostics"].as_array().map(Vec::len),
            _ => None,
        }
        .expect("the server publishes diagnostics")
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        match self.exchange(Request::new(self.count.into(), method.into(), params).into()) {
            Message::Response(it) => it.response_result.ok(),
            _ => None,
        }
        .expect("the server answers")
    }

    fn exchange(&mut self, message: Message) -> Message {
        message.write(&mut self.requests).expect("the server runs");
        let answer = Message::read(&mut self.answers).ok().flatten();
        answer.expect("the server runs")
    }
}

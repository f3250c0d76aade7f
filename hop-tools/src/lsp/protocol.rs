//! The shapes that both servers read and write, and what a client can do.

use std::collections::BTreeMap;
use std::path::PathBuf;

use hop_gen::internal::diagnostic::Span;
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::text::{Encoding, Position, Range, Text};
use super::uri;

/// The result of a request.
pub type Answer = Result<Value, Refusal>;

/// An error response.
pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message }
    }

    /// For a request that was right, and cannot be met.
    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, message)
    }

    pub fn unknown(method: &str) -> Self {
        Self::new(
            ErrorCode::MethodNotFound,
            format!("there is no method `{method}`"),
        )
    }
}

/// How grave a message or a diagnostic is.
#[derive(Clone, Copy)]
pub enum Level {
    Error = 1,
    Warning = 2,
    Information = 3,
}

/// The kinds of completion that the servers offer.
#[derive(Clone, Copy)]
pub enum Suggestion {
    Function = 3,
    Variable = 6,
    Module = 9,
    Keyword = 14,
    Constant = 21,
    Operator = 24,
    TypeParameter = 25,
}

/// Reads some part of a request's parameters.
pub fn read<'a, T: Deserialize<'a>>(params: &'a Value) -> Result<T, Refusal> {
    T::deserialize(params).map_err(|it| Refusal::new(ErrorCode::InvalidParams, it.to_string()))
}

/// Reads the parameter at `path`, such as `/textDocument/uri`.
pub fn field<'a, T: Deserialize<'a>>(params: &'a Value, path: &str) -> Result<T, Refusal> {
    read(params.pointer(path).unwrap_or(&Value::Null)).map_err(|Refusal { code, message }| {
        Refusal::new(
            code,
            format!("in the parameter `{}`: {message}", &path[1..]),
        )
    })
}

/// The document that a request is about.
pub fn document_uri(params: &Value) -> Result<&str, Refusal> {
    field(params, "/textDocument/uri")
}

/// The offset of a request's position.
pub fn cursor(params: &Value, text: &Text) -> Result<usize, Refusal> {
    field::<Position>(params, "/position").map(|position| text.offset(position))
}

/// The span of a request's range.
pub fn selection(params: &Value, text: &Text) -> Result<Span, Refusal> {
    field::<Range>(params, "/range").map(|range| text.span(range))
}

/// A completion that puts `label` in place of `typed`.
pub fn completion(label: &str, kind: Suggestion, typed: Range) -> Value {
    json!({"label": label, "kind": kind as u8, "textEdit": {"range": typed, "newText": label}})
}

/// Changes to some documents.
#[derive(Clone, Default)]
pub struct Edits(BTreeMap<String, (Option<i32>, Vec<Value>)>);

impl Edits {
    /// `version` is that of the document, if it is open.
    pub fn add(&mut self, uri: &str, version: Option<i32>, range: Range, new: &str) {
        let (_, edits) = (self.0.entry(uri.to_owned())).or_insert((version, Vec::new()));
        edits.push(json!({"range": range, "newText": new}));
    }
}

/// What a client has said of itself. The servers send nothing that it has not asked for.
#[derive(Clone, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    capabilities: Value,
}

impl Client {
    /// Reads the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let list = |value: &'_ Value| value.as_array().cloned().unwrap_or_default();
        let capabilities = params["capabilities"].clone();
        let named = |name: Value| Encoding::ALL.into_iter().find(|it| name == it.name());
        let encodings = list(&capabilities["general"]["positionEncodings"]);
        let folders = list(&params["workspaceFolders"]);
        let uris = folders
            .iter()
            .map(|it| &it["uri"])
            .chain([&params["rootUri"]]);
        Self {
            encoding: encodings.into_iter().find_map(named).unwrap_or_default(),
            folders: uris.filter_map(|it| uri::to_path(it.as_str()?)).collect(),
            capabilities,
        }
    }

    /// Whether it has the capability at `path`, such as `/textDocument/rename/prepareSupport`.
    pub fn has(&self, path: &str) -> bool {
        let found = self.capabilities.pointer(path);
        found.is_some_and(|it| !it.is_null() && *it != false)
    }

    /// Whether the list at `path` holds `value`.
    pub fn lists(&self, path: &str, value: impl Into<Value>) -> bool {
        let list = self.capabilities.pointer(path).and_then(Value::as_array);
        list.is_some_and(|list| list.contains(&value.into()))
    }

    /// Whether Markdown comes first in the list of formats at `path`, which is by preference.
    pub fn prefers_markdown(&self, path: &str) -> bool {
        let formats = self.capabilities.pointer(path);
        formats.is_some_and(|it| it[0] == "markdown")
    }

    /// The answer with these completions, without the kinds that it may not know.
    pub fn completions(&self, mut items: Vec<Value>) -> Value {
        if !self.has("/textDocument/completion/completionItemKind/valueSet") {
            for item in items.iter_mut().filter_map(Value::as_object_mut) {
                item.retain(|key, value| key != "kind" || value.as_u64() <= Some(LAST_OLD_KIND));
            }
        }
        items.into()
    }

    /// A diagnostic with the other places that it involves: each a URI, a range and a remark.
    pub fn diagnostic(
        &self,
        range: Range,
        level: Level,
        message: &str,
        related: &[(&str, Range, &str)],
    ) -> Value {
        let mut value =
            json!({"range": range, "severity": level as u8, "source": "hop", "message": message});
        if !related.is_empty() && self.has("/textDocument/publishDiagnostics/relatedInformation") {
            let mut all = Vec::new();
            for (uri, range, remark) in related {
                all.push(json!({"location": {"uri": uri, "range": range}, "message": remark}));
            }
            value["relatedInformation"] = all.into();
        }
        value
    }

    /// `edits` with their versions, if it takes those.
    pub fn workspace_edit(&self, edits: &Edits) -> Value {
        let all = edits.0.iter();
        if !self.has("/workspace/workspaceEdit/documentChanges") {
            return json!({"changes": BTreeMap::from_iter(all.map(|(uri, it)| (uri, &it.1)))});
        }
        let mut changes = Vec::new();
        for (uri, (version, edits)) in all {
            changes.push(json!({"textDocument": {"uri": uri, "version": version}, "edits": edits}));
        }
        json!({"documentChanges": changes})
    }

    /// The server's capability of code actions.
    pub fn quick_fix_provider(&self) -> Value {
        match self.has(CODE_ACTIONS) {
            true => json!({"codeActionKinds": [QUICK_FIX]}),
            false => json!(false),
        }
    }

    /// Whether a request for code actions is one for quick fixes.
    pub fn wants_quick_fixes(&self, params: &Value) -> bool {
        let only = params["context"]["only"].as_array();
        let is_wanted = |kind: &Value| kind == QUICK_FIX || kind == "";
        self.has(CODE_ACTIONS) && only.is_none_or(|only| only.iter().any(is_wanted))
    }

    /// A code action that mends `diagnostic`. If it `is_only_one`, an editor may apply it unasked.
    pub fn quick_fix(
        &self,
        title: &str,
        diagnostic: &Value,
        edits: &Edits,
        is_only_one: bool,
    ) -> Value {
        let mut letters = title.chars();
        let first = letters.next().unwrap_or_default().to_uppercase();
        let mut action = json!({
            "title": format!("{first}{}", letters.as_str()),
            "kind": QUICK_FIX,
            "diagnostics": [diagnostic],
            "edit": self.workspace_edit(edits),
        });
        if is_only_one && self.has("/textDocument/codeAction/isPreferredSupport") {
            action["isPreferred"] = true.into();
        }
        action
    }
}

const CODE_ACTIONS: &str = "/textDocument/codeAction/codeActionLiteralSupport";
const QUICK_FIX: &str = "quickfix";
/// Every client knows the kinds of completion up to this.
const LAST_OLD_KIND: u64 = 18;

//! What a server gets from the session, and what it must do.

use std::collections::BTreeMap;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::colours::Palette;
use super::protocol::{Answer, Client, Level};
use super::text::Text;
use super::workers::Workers;

/// One of the two servers.
pub trait Service {
    /// Its part of the answer to `initialize`.
    fn capabilities(&self, client: &Client) -> Value;

    /// Answers a request.
    fn request(&mut self, context: &mut Context, method: &str, params: &Value) -> Answer;

    /// Notes that a document was opened, changed or closed.
    fn changed(&mut self, context: &mut Context, uri: &str);

    /// Notes which files have changed on disk.
    fn poll(&mut self, context: &mut Context);

    /// Brings the diagnostics up to date, as far as no worker is still needed. No message waits.
    fn idle(&mut self, context: &mut Context);
}

/// A document that the client has open.
pub struct Document {
    pub text: Text,
    pub version: Option<i32>,
}

/// The session as a server sees it.
pub struct Context {
    pub client: Client,
    /// By their URIs, as the client spells them.
    pub documents: BTreeMap<String, Document>,
    pub workers: Workers,
    pub palette: Palette,
    /// What is still to be sent.
    pub outbox: Vec<Message>,
    /// How many requests the server has made.
    requests: i32,
}

impl Context {
    pub fn new(workers: Workers) -> Self {
        Self {
            client: Client::default(),
            documents: BTreeMap::new(),
            workers,
            palette: Palette::default(),
            outbox: Vec::new(),
            requests: 0,
        }
    }

    /// Replaces the diagnostics of a file.
    pub fn publish(&mut self, uri: &str, diagnostics: Vec<Value>) {
        let mut params = json!({"uri": uri, "diagnostics": diagnostics});
        if let Some(version) = self.documents.get(uri).and_then(|it| it.version) {
            params["version"] = version.into();
        }
        self.notify("textDocument/publishDiagnostics", params);
    }

    /// Shows a message to the user.
    pub fn show(&mut self, level: Level, message: &str) {
        self.notify(
            "window/showMessage",
            json!({"type": level as u8, "message": message}),
        );
    }

    /// Writes to the client's log.
    pub fn log(&mut self, level: Level, message: &str) {
        self.notify(
            "window/logMessage",
            json!({"type": level as u8, "message": message}),
        );
    }

    /// Makes a request whose answer is of no interest.
    pub fn ask(&mut self, method: &str) {
        self.requests += 1;
        let request = Request::new(self.requests.into(), method.into(), ());
        self.outbox.push(request.into());
    }

    fn notify(&mut self, method: &str, params: Value) {
        let method = method.to_owned();
        self.outbox.push(Notification { method, params }.into());
    }
}

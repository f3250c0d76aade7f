//! Keeps the open documents as the client has them.

use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::Value;

use super::protocol::{Refusal, read};
use super::service::{Context, Document};
use super::text::{Range, Text};

const OPEN: &str = "textDocument/didOpen";
const CHANGE: &str = "textDocument/didChange";
const CLOSE: &str = "textDocument/didClose";

/// The notifications that [`apply`] takes.
pub const METHODS: [&str; 3] = [OPEN, CHANGE, CLOSE];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: Item,
    #[serde(default)]
    content_changes: Vec<Change>,
}

#[derive(Deserialize)]
struct Item {
    uri: String,
    version: Option<i32>,
    text: Option<String>,
}

#[derive(Deserialize)]
struct Change {
    range: Option<Range>,
    text: String,
}

/// Applies one of [`METHODS`], and gives the URI of its document.
pub fn apply(context: &mut Context, method: &str, params: &Value) -> Result<String, Refusal> {
    let params: Params = read(params)?;
    let Item { uri, version, text } = params.text_document;
    let invalid = |message| Refusal::new(ErrorCode::InvalidParams, message);
    match method {
        OPEN => {
            let text = text.ok_or_else(|| invalid("it has no text"))?;
            let text = Text::new(text, context.client.encoding);
            let document = Document { text, version };
            context.documents.insert(uri.clone(), document);
        }
        CHANGE => {
            let document = context.documents.get_mut(&uri);
            let document = document.ok_or_else(|| invalid("the document is not open"))?;
            document.version = version;
            for change in params.content_changes {
                document.text.replace(change.range, &change.text);
            }
        }
        _ => {
            context.documents.remove(&uri);
            context.palette.forget(&uri);
        }
    }
    Ok(uri)
}

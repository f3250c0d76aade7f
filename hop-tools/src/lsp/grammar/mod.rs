//! The server for `.hop` files.
//!
//! Checks run on workers. All else needs just the names in each file, which are read at once and
//! even where an item is broken.

mod checks;
mod complete;
mod file;
mod findings;
mod hover;
mod names;
mod rename;
mod shape;
mod workspace;

use serde_json::{Value, json};

use super::colours;
use super::protocol::{Answer, Client, Refusal, cursor, document_uri, field, selection};
use super::service::{Context, Service};
use checks::Checks;
use names::Names;
use workspace::Workspace;

pub struct Server {
    workspace: Workspace,
    checks: Checks,
    /// Whether a file has changed since the checks were planned.
    has_changed: bool,
}

impl Server {
    pub fn new(features: Vec<String>) -> Self {
        Self {
            workspace: Workspace::default(),
            checks: Checks::new(features),
            has_changed: false,
        }
    }

    /// Drops the checks that a change has made stale.
    fn plan(&mut self) {
        if std::mem::take(&mut self.has_changed) {
            self.checks.plan(&self.workspace);
        }
    }
}

/// After `textDocument/`.
const METHODS: [&str; 11] = [
    "codeAction",
    "completion",
    "definition",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "formatting",
    "hover",
    "prepareRename",
    "references",
    "rename",
];

impl Service for Server {
    fn capabilities(&self, client: &Client) -> Value {
        let rename = match client.has("/textDocument/rename/prepareSupport") {
            true => json!({"prepareProvider": true}),
            false => json!(true),
        };
        json!({
            "codeActionProvider": client.quick_fix_provider(),
            "completionProvider": {"triggerCharacters": ["%"]},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": rename,
            "semanticTokensProvider": colours::provider(),
        })
    }

    fn request(&mut self, context: &mut Context, method: &str, params: &Value) -> Answer {
        let name = method.strip_prefix("textDocument/").unwrap_or_default();
        if !METHODS.contains(&name) && !colours::METHODS.contains(&method) {
            return Err(Refusal::unknown(method));
        }
        let (client, uri) = (&context.client, document_uri(params)?);
        // A file that is not open has no version by which the client could refuse a stale edit.
        if name == "rename" {
            self.workspace.look_again(client, uri);
            self.has_changed = true;
        }
        self.plan();
        let Some(file) = self.workspace.opened(uri) else {
            return Ok(Value::Null);
        };
        let names = || Names::new(&self.workspace, file);
        let offset = || cursor(params, &file.text);
        Ok(match name {
            "codeAction" => {
                let wanted = selection(params, &file.text)?;
                match client.wants_quick_fixes(params) {
                    true => self.checks.quick_fixes(client, file, wanted).into(),
                    false => json!([]),
                }
            }
            "completion" => client.completions(complete::at(&names(), offset()?)),
            "definition" => names().definitions(offset()?).into(),
            "documentHighlight" => names().highlights(offset()?).into(),
            "documentSymbol" => shape::outline(client, file).into(),
            "foldingRange" => shape::folds(file).into(),
            "formatting" => shape::formatting(&context.documents[uri].text),
            "hover" => hover::at(client, &names(), &self.checks, offset()?).into(),
            "prepareRename" => rename::prepare(&names(), offset()?)?,
            "references" => {
                let with_declarations = params["context"]["includeDeclaration"] == true;
                names().references(offset()?, with_declarations).into()
            }
            "rename" => rename::edit(client, &names(), offset()?, field(params, "/newName")?)?,
            _ => (context.palette).answer(method, params, &file.text, shape::colours(file))?,
        })
    }

    fn changed(&mut self, context: &mut Context, uri: &str) {
        (self.workspace).update(&context.client, uri, context.documents.get(uri));
        self.has_changed = true;
    }

    fn poll(&mut self, context: &mut Context) {
        self.has_changed |= self.workspace.poll(&context.client);
    }

    fn idle(&mut self, context: &mut Context) {
        self.plan();
        self.checks.advance(context);
    }
}

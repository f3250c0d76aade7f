//! The server for the language of one grammar. Each answer comes from a new parse with recovery.

mod complete;
mod errors;
mod parser;
mod shape;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::colours;
use super::protocol::{Answer, Client, Level, Refusal, cursor, document_uri, field, selection};
use super::service::{Context, Service};
use super::workers::{Job, Stamp};
use parser::{Loaded, Parser, Recipe};

pub struct Server {
    recipe: Recipe,
    /// From the last version of the grammar that could be used.
    parser: Option<Parser>,
    /// The grammar's files, as they were when they were last read.
    files: Vec<(PathBuf, Stamp)>,
    reload: Option<Job<Loaded>>,
    /// Why the newest version cannot be used, and whether the user has been told.
    fault: Option<String>,
    is_fault_new: bool,
    /// The documents whose diagnostics are out of date.
    stale: BTreeSet<String>,
}

impl Server {
    /// Reads the grammar at once, so that the first request finds it.
    pub fn new(path: PathBuf, rule: Option<String>, features: Vec<String>) -> Self {
        let recipe = Recipe {
            path,
            rule,
            features,
        };
        let loaded = recipe.load();
        let mut server = Self {
            recipe,
            parser: None,
            files: Vec::new(),
            reload: None,
            fault: None,
            is_fault_new: false,
            stale: BTreeSet::new(),
        };
        server.take(loaded);
        server
    }

    fn take(&mut self, loaded: Loaded) {
        self.files = loaded.files;
        match loaded.parser {
            Ok(parser) => (self.parser, self.fault) = (Some(parser), None),
            Err(mut fault) => {
                if self.parser.is_some() {
                    fault += "\nThe last version that worked stays in use.";
                }
                // For someone who tries the command in a terminal.
                _ = writeln!(io::stderr(), "error: {fault}");
                self.is_fault_new = self.fault.as_ref() != Some(&fault);
                self.fault = Some(fault);
            }
        }
    }

    fn finish_reload(&mut self, context: &mut Context, loaded: Loaded) {
        let had_fault = self.fault.is_some();
        self.take(loaded);
        if self.fault.is_some() {
            return;
        }
        let message = format!("`{}` was loaded again", self.recipe.path.display());
        match had_fault {
            true => context.show(Level::Information, &message),
            false => context.log(Level::Information, &message),
        }
        self.stale.extend(context.documents.keys().cloned());
        for feature in ["semanticTokens", "foldingRange"] {
            if context
                .client
                .has(&format!("/workspace/{feature}/refreshSupport"))
            {
                context.ask(&format!("workspace/{feature}/refresh"));
            }
        }
    }
}

const METHODS: [&str; 4] = [
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
];

impl Service for Server {
    fn capabilities(&self, client: &Client) -> Value {
        json!({
            "codeActionProvider": client.quick_fix_provider(),
            "completionProvider": {},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": colours::provider(),
        })
    }

    fn request(&mut self, context: &mut Context, method: &str, params: &Value) -> Answer {
        if !METHODS.contains(&method) && !colours::METHODS.contains(&method) {
            return Err(Refusal::unknown(method));
        }
        let uri = document_uri(params)?;
        let (Some(parser), Some(document)) = (&self.parser, context.documents.get(uri)) else {
            return Ok(Value::Null);
        };
        let (client, text) = (&context.client, &document.text);
        Ok(match method {
            "textDocument/codeAction" => {
                let wanted = selection(params, text)?;
                match client.wants_quick_fixes(params) {
                    true => errors::quick_fixes(parser, client, uri, document, wanted).into(),
                    false => json!([]),
                }
            }
            "textDocument/completion" => {
                client.completions(complete::at(parser, text, cursor(params, text)?))
            }
            "textDocument/foldingRange" => shape::folds(parser, text).into(),
            "textDocument/selectionRange" => {
                shape::selections(parser, text, field(params, "/positions")?).into()
            }
            _ => (context.palette).answer(method, params, text, shape::colours(parser, text))?,
        })
    }

    fn changed(&mut self, _: &mut Context, uri: &str) {
        self.stale.insert(uri.to_owned());
    }

    fn poll(&mut self, context: &mut Context) {
        let stamps = Vec::from_iter(self.files.iter().map(|it| (it.0.clone(), Stamp::of(&it.0))));
        let recipe = self.recipe.clone();
        if stamps != self.files
            && let Some(job) = context.workers.start(move || recipe.load())
        {
            (self.reload, self.files) = (Some(job), stamps);
        }
    }

    fn idle(&mut self, context: &mut Context) {
        if let Some(Some(loaded)) = self.reload.as_ref().and_then(Job::finished) {
            self.finish_reload(context, loaded);
        }
        if let Some(fault) = self.fault.as_ref().filter(|_| self.is_fault_new) {
            context.show(Level::Error, fault);
            self.is_fault_new = false;
        }
        while let Some(uri) = self.stale.pop_first() {
            let diagnostics = match (&self.parser, context.documents.get(&uri)) {
                (Some(parser), Some(document)) => {
                    errors::diagnostics(parser, &context.client, &uri, &document.text)
                }
                _ => Vec::new(),
            };
            context.publish(&uri, diagnostics);
        }
    }
}

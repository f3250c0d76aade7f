//! The names that one file sees, and the places where they stand.

use std::sync::Arc;

use hop_gen::internal::diagnostic::Span;
use serde_json::{Value, json};

use super::file::{File, Mention, Scope, Symbol};
use super::workspace::{Files, Workspace};

/// The kinds of highlight.
const READ: u8 = 2;
const WRITE: u8 = 3;

pub struct Names<'a> {
    workspace: &'a Workspace,
    pub file: &'a Arc<File>,
    /// The files of every grammar that it is part of.
    pub relatives: Files,
}

/// Every name in `files`, with its file.
pub fn mentions(files: &Files) -> impl Iterator<Item = (&Arc<File>, &Mention)> {
    let files = files.values();
    files.flat_map(|file| file.mentions().iter().map(move |it| (file, it)))
}

impl<'a> Names<'a> {
    pub fn new(workspace: &'a Workspace, file: &'a Arc<File>) -> Self {
        Self {
            workspace,
            file,
            relatives: workspace.relatives(file),
        }
    }

    /// The places that declare `symbol`. A token has one in each of its modes.
    pub fn declarations(&self, symbol: &Symbol) -> Vec<(&Arc<File>, &Mention)> {
        let is_local = matches!(symbol.scope, Scope::Rule(_));
        let all =
            mentions(&self.relatives).filter(|(file, _)| !is_local || file.key == self.file.key);
        all.filter(|(_, it)| it.declares && it.symbol == *symbol)
            .collect()
    }

    /// The files in which the name of `symbol` means that symbol.
    ///
    /// If `a.hop` and `b.hop` both include `tokens.hop`, a token that is declared there is the same
    /// in all three. A rule that each of the two declares for itself is not.
    pub fn extent(&self, symbol: &Symbol) -> Files {
        let mut files = Files::from([(self.file.key.clone(), self.file.clone())]);
        if matches!(symbol.scope, Scope::Rule(_)) {
            return files;
        }
        let mut pending = vec![self.file.clone()];
        while let Some(file) = pending.pop() {
            if file.mentions().iter().any(|it| it.symbol == *symbol) {
                for (key, relative) in self.workspace.relatives(&file) {
                    if files.insert(key, relative.clone()).is_none() {
                        pending.push(relative);
                    }
                }
            }
        }
        files
    }

    /// The declarations of the name at `offset`, or the file that an `include` there names.
    pub fn definitions(&self, offset: usize) -> Vec<Value> {
        let mut includes = self.file.includes.iter();
        if let Some(include) = includes.find(|it| it.span.contains(Span::empty(offset))) {
            let file = self.workspace.get(&include.key);
            return Vec::from_iter(file.map(|file| file.location(Span::default())));
        }
        let at = self.file.mention_at(offset).into_iter();
        let declarations = at.flat_map(|it| self.declarations(&it.symbol));
        declarations
            .map(|(file, it)| file.location(it.span))
            .collect()
    }

    pub fn references(&self, offset: usize, with_declarations: bool) -> Vec<Value> {
        let Some(Mention { symbol, .. }) = self.file.mention_at(offset) else {
            return Vec::new();
        };
        let files = self.extent(symbol);
        let is_wanted = |it: &Mention| it.symbol == *symbol && (with_declarations || !it.declares);
        let wanted = mentions(&files).filter(|(_, it)| is_wanted(it));
        wanted.map(|(file, it)| file.location(it.span)).collect()
    }

    pub fn highlights(&self, offset: usize) -> Vec<Value> {
        let symbol = self.file.mention_at(offset).map(|it| &it.symbol);
        let same = self
            .file
            .mentions()
            .iter()
            .filter(|it| Some(&it.symbol) == symbol);
        let highlight = |it: &Mention| {
            let kind = if it.declares { WRITE } else { READ };
            json!({"range": self.file.text.range(it.span), "kind": kind})
        };
        same.map(highlight).collect()
    }
}

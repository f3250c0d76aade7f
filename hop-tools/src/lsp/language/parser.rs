//! The grammar, read from its files and ready to parse with.

use std::cell::RefCell;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::grammar::{RuleId, TokenId};
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::source;
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::{Input, ONE_THREAD, Request, recover, syntax_errors};
use hop_runtime::{Error, Event, Tree};

use crate::lsp::workers::Stamp;
use crate::runnable;

/// How to get the parser.
#[derive(Clone)]
pub struct Recipe {
    pub path: PathBuf,
    pub rule: Option<String>,
    pub features: Vec<String>,
}

/// What came of it.
pub struct Loaded {
    /// The error is a message for the user.
    pub parser: Result<Parser, String>,
    /// The files that were read or looked for.
    pub files: Vec<(PathBuf, Stamp)>,
}

pub struct Parser {
    pub compiled: Compiled,
    start: RuleId,
}

impl Recipe {
    pub fn load(&self) -> Loaded {
        let files = RefCell::new(Vec::new());
        let parser = self.compile(&|path| {
            files.borrow_mut().push((path.to_owned(), Stamp::of(path)));
            fs::read(path)
        });
        Loaded {
            parser: parser
                .map_err(|cause| format!("cannot use `{}`: {cause}", self.path.display())),
            files: files.into_inner(),
        }
    }

    fn compile(&self, read: &dyn Fn(&Path) -> std::io::Result<Vec<u8>>) -> Result<Parser, String> {
        let bytes = read(&self.path).map_err(|error| error.to_string())?;
        let text = source::decode_grammar(bytes).map_err(|error| error.to_string())?;
        let is_on = |name: &str| Ok(self.features.iter().any(|it| it == name));
        let sources = Sources::load_with(File::new(&self.path, text), &is_on, read);
        let (compiled, diagnostics) = pipeline::compile_sources(&sources, None);
        let Some(compiled) = compiled else {
            let error = &diagnostics[0];
            let span = error.labels.first().map(|it| it.0).unwrap_or_default();
            let (file, place, _) = sources.places(span);
            return Err(format!(
                "{} ({}:{}:{}); `hop check` says more",
                error.message, file.name, place.line, place.column
            ));
        };
        let start = runnable::start(&compiled.grammar, self.rule.as_deref())?;
        Ok(Parser { compiled, start })
    }
}

impl Parser {
    /// The tree of any `text`.
    pub fn tree<'a>(&'a self, text: &'a str) -> Tree<'a, NameId> {
        recover(ONE_THREAD, self.request(text)).0
    }

    pub fn errors(&self, text: &str) -> Vec<Error> {
        syntax_errors(self.request(text))
    }

    /// Whether `text` has a token of `kind` at `span`, which the parser allows there.
    pub fn reads(&self, text: &str, kind: TokenId, span: Range<usize>) -> bool {
        let (tree, errors): (Tree<NameId>, _) = recover(ONE_THREAD, self.request(text));
        // An error further on may have had the token removed.
        let token = tree.root().events().find_map(|event| match event {
            Event::Token(token) => Some(token).filter(|it| it.span() == span),
            Event::Error(error) => error.tokens().find(|it| it.span() == span),
            _ => None,
        });
        token.is_some_and(|it| self.compiled.grammar.unglued(it.kind()) == kind)
            && !errors.iter().any(|it| span.contains(&it.span().start))
    }

    fn request<'a>(&'a self, text: &'a str) -> Request<'a> {
        let input = match self.compiled.grammar.bytes {
            true => Input::Bytes(text.as_bytes()),
            false => Input::Text(text),
        };
        self.compiled.request(self.start, input, usize::MAX)
    }

    /// The kind that errors call `name`. It is not glued.
    pub fn kind(&self, name: &str) -> Option<TokenId> {
        let mut tokens = self.compiled.grammar.tokens.entries();
        tokens.find(|it| it.1.name == name).map(|it| it.0)
    }

    /// The glued kind of the token `kind`, if it has one.
    pub fn glued(&self, kind: TokenId) -> Option<TokenId> {
        let mut tokens = self.compiled.grammar.tokens.entries();
        tokens.find(|it| it.1.unglued == Some(kind)).map(|it| it.0)
    }

    /// The text of `kind`, if it is a literal.
    pub fn literal(&self, kind: TokenId) -> Option<&[u8]> {
        self.compiled.grammar.tokens[kind].literal.as_deref()
    }
}

pub fn span_of(range: Range<usize>) -> Span {
    let (start, end) = (range.start, range.end);
    Span { start, end }
}

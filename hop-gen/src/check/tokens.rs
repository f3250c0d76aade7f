//! The kinds of token: one for each name, and one for each literal that no name stands for.

use std::collections::BTreeMap;
use std::fmt::Write;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Report;
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Token, TokenId};
use crate::limits;
use crate::syntax::tree::{File, LexerItem, LexerItemKind, Literal, Name, Pattern, is_token_name};

/// The name of mode 0.
pub const MAIN: &str = "main";

/// The mode that `item` belongs to.
pub fn mode_of(item: &LexerItem) -> &str {
    item.mode.as_deref().unwrap_or(MAIN)
}

/// A named token.
pub struct Named<'file> {
    pub id: TokenId,
    /// Its name in the first declaration.
    pub name: &'file Name,
    /// At most one for each mode.
    pub declarations: Vec<&'file LexerItem>,
}

/// The kinds of token so far.
pub struct Tokens<'file> {
    pub list: IdVec<TokenId, Token>,
    pub named: BTreeMap<&'file str, Named<'file>>,
    /// By [`Tokens::folded`].
    literals: BTreeMap<Vec<u8>, TokenId>,
    /// The glued kind of each token that has one.
    glued: BTreeMap<TokenId, TokenId>,
    ignore_case: bool,
    pub bytes: bool,
}

impl<'file> Tokens<'file> {
    /// Numbers the named tokens. Literals are added as they are met.
    pub(super) fn declare(file: &'file File, grammar: &Grammar, report: &mut Report) -> Self {
        let end = Token {
            name: "end of input".into(),
            ..Token::default()
        };
        let mut tokens = Self {
            list: vec![end].into(),
            named: BTreeMap::new(),
            literals: BTreeMap::new(),
            glued: BTreeMap::new(),
            ignore_case: grammar.ignore_case,
            bytes: grammar.bytes,
        };
        for item in &file.lexer_items {
            if let LexerItemKind::Token(name, docs) = &item.kind {
                tokens.declare_one(item, name, docs, report);
            }
        }
        for item in file.lexer_items.iter().filter(|item| mode_of(item) == MAIN) {
            if let LexerItemKind::Token(name, _) = &item.kind {
                tokens.name_literal(name);
            }
        }
        tokens
    }

    fn declare_one(
        &mut self,
        item: &'file LexerItem,
        name: &'file Name,
        docs: &[String],
        report: &mut Report,
    ) {
        if !is_token_name(&name.text) {
            let error =
                Diagnostic::error("syntax", "a token's name is upper case").at(name.span, "");
            let new = name.text.to_uppercase();
            let fix = report.rename(&name.text, &new);
            report.add(error.help(format!("call it `{new}`")).fixes(fix));
        }
        let named = self.named.entry(&name.text).or_insert_with(|| {
            let token = Token {
                name: name.text.clone(),
                span: name.span,
                ..Token::default()
            };
            Named {
                id: self.list.add(token),
                name,
                declarations: Vec::new(),
            }
        });
        let clashes = |other: &&&LexerItem| {
            mode_of(other) == mode_of(item) || other.patterns.is_empty() || item.patterns.is_empty()
        };
        if let Some(LexerItem {
            kind: LexerItemKind::Token(first, _),
            ..
        }) = named.declarations.iter().find(clashes)
        {
            let help = "give one declaration all its patterns, with `|` between them";
            report.duplicate(
                &format!("the token `{}`", name.text),
                name.span,
                first.span,
                help,
            );
        } else {
            named.declarations.push(item);
            self.list[named.id].docs.extend_from_slice(docs);
        }
    }

    /// After `token PLUS = "+";`, makes `"+"` another way to write `PLUS`.
    fn name_literal(&mut self, name: &Name) {
        let named = &self.named[name.text.as_str()];
        let sole_literal = |item: &&LexerItem| match (&item.patterns[..], &item.scanner) {
            ([Pattern::Literal(literal)], None) => Some(self.folded(&literal.bytes)),
            _ => None,
        };
        // It must be that one literal in every mode.
        let mut literals = named.declarations.iter().map(sole_literal);
        if let Some(Some(first)) = literals.next()
            && literals.all(|other| other.as_ref() == Some(&first))
        {
            self.literals.entry(first).or_insert(named.id);
        }
    }

    /// The kind of `literal`, which is added if it is new.
    pub fn literal(&mut self, literal: &Literal) -> TokenId {
        let Literal { bytes, span, .. } = literal;
        let id = *self.literals.entry(self.folded(bytes)).or_insert_with(|| {
            self.list.add(Token {
                name: quote(bytes),
                literal: Some(bytes.clone()),
                span: *span,
                ..Token::default()
            })
        });
        // Literals are not met in the order of the text, and messages point at the first use.
        if self.list[id].literal.is_some() {
            self.list[id].span = self.list[id].span.min(*span);
        }
        id
    }

    /// The glued kind of `token`, which is added if it is new.
    pub fn glued(&mut self, token: TokenId) -> TokenId {
        if token == TokenId::END || self.list[token].unglued.is_some() {
            return token;
        }
        *self.glued.entry(token).or_insert_with(|| {
            self.list.add(Token {
                unglued: Some(token),
                ..self.list[token].clone()
            })
        })
    }

    /// The kind of `literal`, if it has one yet.
    pub fn find_literal(&self, literal: &[u8]) -> Option<TokenId> {
        self.literals.get(&self.folded(literal)).copied()
    }

    /// Reports `b"..."` in a grammar of text.
    pub(super) fn check_literal(&self, literal: &Literal, report: &mut Report) {
        if literal.binary && !self.bytes {
            let error = Diagnostic::error("bad-pattern", "a byte literal needs a grammar of bytes")
                .at(literal.span, "");
            let start = literal.span.start;
            let end = start + 1;
            let error = error.fix("remove the `b`", Span { start, end }, "");
            report.add(error.help("remove the `b`, or add `bytes;`"));
        }
    }

    /// What all literals that match the same texts have in common.
    fn folded(&self, literal: &[u8]) -> Vec<u8> {
        match str::from_utf8(literal) {
            _ if !self.ignore_case => literal.to_vec(),
            Ok(text) if !self.bytes => text.chars().map(fold_case).collect::<String>().into_bytes(),
            _ => literal.to_ascii_uppercase(),
        }
    }

    pub(super) fn finish(self, report: &mut Report) -> IdVec<TokenId, Token> {
        if let Some(token) = self.list.get(limits::TOKENS + 1) {
            let message = format!(
                "`{}` is past the limit of {} kinds of token",
                token.name,
                limits::TOKENS
            );
            let help = "match a family of words with one pattern, and tell them apart in an action";
            report.add(
                Diagnostic::error("too-large", message)
                    .at(token.span, "")
                    .help(help),
            );
        }
        self.list
    }
}

/// The lowest character that differs from `character` only in case.
fn fold_case(character: char) -> char {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    class.ranges()[0].start()
}

/// `bytes` as a JSON string, with `\xNN` for a byte that is not UTF-8.
pub fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' => text.extend(['\\', character]),
                '\n' => text.push_str("\\n"),
                '\r' => text.push_str("\\r"),
                '\t' => text.push_str("\\t"),
                '\u{8}' => text.push_str("\\b"),
                '\u{c}' => text.push_str("\\f"),
                ..' ' => _ = write!(text, "\\u{:04x}", character as u32),
                _ => text.push(character),
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text + "\""
}

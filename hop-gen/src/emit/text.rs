//! A module as the text of a file.
//!
//! prettyplease formats the tokens, but it would drop comments, reformat the user's code, and take
//! long over tables. So each of those is a hole: a numbered word in the tokens, which is filled in
//! the formatted text.

use std::cell::RefCell;
use std::fmt::Write;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::face::{Face, Part, Place};
use super::line_comments;
use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::grammar::Code;
use crate::includes::{self, FileId, Sources};
use crate::source::Lines;

/// How the word of a hole begins. No text of the user's is in the tokens, so none is taken for one.
const HOLE: &str = "__hole";

/// The column that lines of an array stay within.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

enum Hole {
    /// To be copied exactly.
    Text(String),
    /// The same, for the predicates of a `where` clause. The hole has a colon after it, to be one.
    Predicates(String),
    /// A label and an action, whose lines get comments with their places in the grammar.
    Block(&'static str, Code),
    /// See [`Face::origin`].
    Origin(Span),
    /// See [`Face::array`].
    Array(String),
    /// See [`Face::apart`].
    Apart(TokenStream),
}

/// The face that writes a file.
#[derive(Default)]
pub struct File {
    holes: RefCell<Vec<Hole>>,
}

impl File {
    /// The module of `items`, which were made with this face.
    pub fn finish(self, items: TokenStream, docs: &[String], format: u32) -> Module {
        Module {
            format,
            items,
            docs: docs.to_vec(),
            holes: self.holes.into_inner(),
        }
    }

    /// The word for `hole`. It is as long as `width`, so that lines break where they should.
    fn word(&self, hole: Hole, width: usize) -> String {
        let mut holes = self.holes.borrow_mut();
        let word = format!("{HOLE}{}", holes.len());
        holes.push(hole);
        format!("{word:_<width$}", width = width.min(WIDTH / 2))
    }

    fn hole(&self, hole: Hole, width: usize) -> TokenStream {
        let word = format_ident!("{}", self.word(hole, width));
        quote!(#word)
    }
}

impl Face for File {
    fn place(&self) -> Place {
        Place::File
    }

    fn code(&self, parts: Vec<Part>) -> TokenStream {
        let text = joined(&parts);
        let width = text.len();
        self.hole(Hole::Text(text), width)
    }

    fn predicates(&self, parts: Vec<Part>) -> TokenStream {
        let word = self.hole(Hole::Predicates(joined(&parts)), 0);
        quote!(#word:)
    }

    fn span(&self, _: &Code) -> proc_macro2::Span {
        proc_macro2::Span::call_site()
    }

    fn block(&self, label: &'static str, block: &Code) -> TokenStream {
        self.hole(Hole::Block(label, block.clone()), 0)
    }

    fn variable(&self, name: &str, _: Option<&Code>, _: &Code) -> TokenStream {
        self.ours(name.to_owned())
    }

    fn blamed(&self, expression: TokenStream, _: Span) -> TokenStream {
        expression
    }

    fn origin(&self, span: Span) -> TokenStream {
        let word = self.hole(Hole::Origin(span), 0);
        quote!(#word;)
    }

    fn array(&self, items: String) -> TokenStream {
        self.hole(Hole::Array(items), 0)
    }

    fn apart(&self, statements: TokenStream) -> TokenStream {
        let word = self.hole(Hole::Apart(statements), 0);
        quote!(#word;)
    }

    fn doc(&self, line: &str) -> TokenStream {
        // After `///`, one more slash would make a plain comment.
        if fits_comment(line) && !line.starts_with('/') {
            let word = self.word(Hole::Text(line.to_owned()), 0);
            quote!(#[doc = #word])
        } else {
            let literal = self.ours(format!("{line:?}"));
            quote!(#[doc = #literal])
        }
    }
}

/// The text of `parts`, with a space wherever two words would touch.
fn joined(parts: &[Part]) -> String {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let mut text = String::new();
    for part in parts {
        let (Part::User(Code { text: next, .. }) | Part::Ours(next)) = part;
        if text.ends_with(is_letter) && next.starts_with(is_letter) {
            text.push(' ');
        }
        text.push_str(next);
    }
    text
}

/// The items of a generated file.
pub struct Module {
    format: u32,
    items: TokenStream,
    docs: Vec<String>,
    holes: Vec<Hole>,
}

impl Module {
    /// The module's text, with comments that point at lines of its `sources`. They call the root
    /// file `name`, and the others by their paths from there.
    ///
    /// It is one macro call, and `#[rustfmt::skip]` keeps `cargo fmt` from indenting a committed
    /// module.
    pub fn text(&self, name: &str, sources: &Sources) -> String {
        let root = Path::new(&sources.files[FileId::ROOT].name);
        let describe = |file: &includes::File| {
            let (own, folder) = (Path::new(&file.name), root.parent().unwrap_or(root));
            let shown = match file.origin {
                Some(_) => Path::new(name).with_file_name(own.strip_prefix(folder).unwrap_or(own)),
                None => name.into(),
            };
            (
                comment_text(&shown.to_string_lossy()),
                Lines::new(&file.text),
            )
        };
        let mut printer = Printer {
            holes: &self.holes,
            sources,
            files: sources.files.iter().map(describe).collect(),
            out: format!(
                "#[rustfmt::skip]\n::hop_runtime::generated! {{ format {};\n\n",
                self.format
            ),
        };
        let mut previous = "";
        for line in formatted(self.items.clone()).lines() {
            // prettyplease leaves no blank lines. Every item of some size has a doc comment.
            if previous.ends_with([';', '}']) && line.trim_start().starts_with("///") {
                printer.out.push('\n');
            }
            printer.line("", line);
            previous = line;
        }
        printer.out + "}\n"
    }

    /// The grammar's `//!` comments, to stand before [`Self::text`] in a file that `mod` reads.
    /// `include!` allows none.
    pub fn inner_docs(&self) -> String {
        let mut text = String::new();
        for line in &self.docs {
            if fits_comment(line) {
                _ = writeln!(text, "//!{}", line.trim_end());
            } else {
                _ = writeln!(text, "#![doc = {line:?}]");
            }
        }
        if !text.is_empty() {
            text.push('\n');
        }
        text
    }

    /// The same comments as Markdown, for `hop_mod!`.
    pub fn markdown(&self) -> String {
        let indent = |line: &String| line.len() - line.trim_start_matches(' ').len();
        let written = self.docs.iter().filter(|line| !line.trim().is_empty());
        let margin = written.map(indent).min().unwrap_or(0);
        let unindented = |line: &String| format!("{}\n", line.get(margin..).unwrap_or(""));
        self.docs.iter().map(unindented).collect()
    }
}

fn formatted(items: TokenStream) -> String {
    let file = syn::parse2(items).expect("our own code is valid, and the user's is in holes");
    prettyplease::unparse(&file)
}

/// Copies formatted lines, and fills their holes.
struct Printer<'a> {
    holes: &'a [Hole],
    sources: &'a Sources,
    /// What comments call each of those, and its lines.
    files: IdVec<FileId, (String, Lines)>,
    out: String,
}

impl Printer<'_> {
    /// Writes `line` after `margin`, which is white space.
    fn line(&mut self, margin: &str, line: &str) {
        let mut rest = line.trim_start();
        let indent = format!("{margin}{}", &line[..line.len() - rest.len()]);
        let line_start = self.out.len();
        self.out += &indent;
        while let Some((before, word)) = rest.split_once(HOLE) {
            let after = word.trim_start_matches(|it: char| it.is_ascii_digit());
            let number: usize = word[..word.len() - after.len()]
                .parse()
                .expect("it has one");
            self.out += before;
            rest = after.trim_start_matches('_');
            match &self.holes[number] {
                Hole::Text(text) => self.out += text,
                Hole::Predicates(text) => {
                    self.out += text;
                    rest = &rest[":".len()..];
                }
                Hole::Array(items) => self.array(&indent, items),
                Hole::Block(label, block) => {
                    let (file, line) = self.origin(block.span);
                    let text = line_comments::added(block, &file, line);
                    self.out.extend([label, " ", &text]);
                }
                // These two are statements, so they have the line to themselves.
                Hole::Origin(span) => {
                    self.out.truncate(line_start - "\n".len());
                    let (file, line) = self.origin(*span);
                    _ = write!(self.out, " // {file}:{line}");
                    rest = "";
                }
                Hole::Apart(statements) => {
                    self.out.truncate(line_start);
                    return self.statements(&indent, statements);
                }
            }
        }
        self.out.extend([rest, "\n"]);
    }

    /// The file and the line where `span` begins.
    fn origin(&self, span: Span) -> (String, usize) {
        let (file, span) = self.sources.locate(span);
        let (name, lines) = &self.files[file];
        (name.clone(), lines.line(span.start))
    }

    fn statements(&mut self, indent: &str, statements: &TokenStream) {
        let function = formatted(quote!(fn function() { #statements }));
        let lines: Vec<&str> = function.lines().collect();
        for line in &lines[1..lines.len() - 1] {
            self.line(indent, &line[INDENT.len()..]);
        }
    }

    fn array(&mut self, indent: &str, items: &str) {
        let column = self.out.len() - self.out.rfind('\n').unwrap_or(0);
        if column + items.len() + "[]),".len() <= WIDTH {
            let items = items.trim_end_matches([',', '\n']).replace('\n', " ");
            _ = write!(self.out, "[{items}]");
            return;
        }
        self.out.push('[');
        let mut column = WIDTH;
        for item in items.lines() {
            if column + " ".len() + item.len() > WIDTH {
                self.out.extend(["\n", indent, INDENT]);
                column = indent.len() + INDENT.len();
            } else {
                self.out.push(' ');
                column += 1;
            }
            self.out += item;
            column += item.len();
        }
        self.out.extend(["\n", indent, "]"]);
    }
}

/// Whether `character` would end a line comment, or rustc refuses it in one.
fn breaks_comment(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn fits_comment(text: &str) -> bool {
    !text.contains(breaks_comment)
}

/// `text` with nothing that would end a line comment, or that rustc refuses in one.
pub fn comment_text(text: &str) -> String {
    text.replace(breaks_comment, "?")
}

//! The files of a grammar as one text, with the way back from that text to the files.
//!
//! Each included file is spliced in after its `include`, and what `#[cfg]` turns off is blanked.
//! All later stages thus see a plain grammar, and their spans count in this one text:
//!
//! ```text
//! main.hop   pub a = b; include "b.hop"; c = "y";
//! b.hop      b = "x" c;
//! text       pub a = b;                 b = "x" c;⏎ c = "y";
//! pieces     main.hop from 0            b.hop       main.hop from 27
//! ```

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::collections::index::{IdVec, ids};
use crate::diagnostic::render::{Excerpt, Style};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::source::{self, Place, Undecodable};
use crate::syntax::selection::{self, Include};

pub use crate::syntax::selection::Features;

ids! {
    /// A file of a grammar.
    FileId;
}

impl FileId {
    /// The file that includes the others.
    pub const ROOT: Self = Self(0);
}

/// One file of a grammar.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// Where it is. Its includes start in the same folder.
    pub path: PathBuf,
    /// What messages call it. Those of its includes are made from this.
    pub name: String,
    /// Its text, decoded.
    pub text: String,
    /// The path in the root's `include` that led to it, as a span of the root.
    pub origin: Option<Span>,
}

impl File {
    /// A file that messages call by its `path`.
    pub fn new(path: impl Into<PathBuf>, text: String) -> Self {
        let path = path.into();
        Self {
            name: path.display().to_string(),
            path,
            text,
            origin: None,
        }
    }
}

/// A stretch of one file within the whole text.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: usize,
    file: FileId,
    /// Where it starts in that file.
    offset: usize,
}

/// A grammar with all its files.
///
/// # Invariants
///
/// - The pieces start at 0, and are in order. No item lies in two of them.
/// - Each piece is as long in `text` as in its file, but for a line end after an included file.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// What the pipeline reads.
    pub text: String,
    /// Each file once, the root first.
    pub files: IdVec<FileId, File>,
    /// The path of every include, even if it is turned off or cannot be read.
    pub mentioned: Vec<PathBuf>,
    /// If there are any, `text` is not the grammar, and must not be compiled.
    pub errors: Vec<Diagnostic>,
    pieces: Vec<Piece>,
}

impl Sources {
    /// `file` as it is, with no include followed.
    pub fn single(file: File) -> Self {
        let mut sources = Self {
            text: file.text.clone(),
            ..Self::default()
        };
        let (start, file, offset) = (0, sources.files.add(file), 0);
        sources.pieces.push(Piece {
            start,
            file,
            offset,
        });
        sources
    }

    /// The grammar in `root` and the files that it includes.
    pub fn load(root: File, features: Features) -> Self {
        Self::load_with(root, features, &|path| fs::read(path))
    }

    /// The same, with `read` in place of the file system.
    pub fn load_with(
        root: File,
        features: Features,
        read: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
    ) -> Self {
        let mut loader = Loader {
            features,
            read,
            sources: Self::default(),
            open: Vec::new(),
            identities: IdVec::default(),
            errors: Vec::new(),
        };
        loader.add(root);
        let mut sources = loader.sources;
        for (file, mut error) in loader.errors {
            for span in error.spans_mut() {
                *span = sources.in_text(file, *span);
            }
            sources.errors.push(error);
        }
        sources
    }

    /// The file that a `span` of the text starts in, and the span there.
    pub fn locate(&self, span: Span) -> (FileId, Span) {
        let piece = self.pieces[self.pieces.partition_point(|it| it.start <= span.start) - 1];
        let length = self.files[piece.file].text.len();
        let in_file = |offset: usize| length.min(offset - piece.start + piece.offset);
        let (start, end) = (in_file(span.start), in_file(span.end));
        (piece.file, Span { start, end })
    }

    /// The span of the text for a `span` of one file.
    pub fn in_text(&self, file: FileId, span: Span) -> Span {
        let holds = |piece: &&Piece| piece.file == file && piece.offset <= span.start;
        let piece = self.pieces.iter().rfind(holds);
        let piece = piece.expect("a piece starts at 0 in each file");
        let in_text = |offset| offset - piece.offset + piece.start;
        let (start, end) = (in_text(span.start), in_text(span.end));
        Span { start, end }
    }

    /// The file of a `span` of the text, and where the span starts and ends there.
    pub fn places(&self, span: Span) -> (&File, Place, Place) {
        let (file, span) = self.locate(span);
        let file = &self.files[file];
        let place = |offset| Place::of(&file.text, offset);
        (file, place(span.start), place(span.end))
    }

    /// `diagnostic` with the lines of the files that it points at.
    pub fn render(&self, diagnostic: &Diagnostic, style: Style) -> String {
        let excerpt = |span| {
            let (file, span) = self.locate(span);
            let File { name, text, .. } = &self.files[file];
            Excerpt { name, text, span }
        };
        diagnostic.render_with(&excerpt, style)
    }
}

struct Loader<'a> {
    features: Features<'a>,
    read: &'a dyn Fn(&Path) -> io::Result<Vec<u8>>,
    sources: Sources,
    /// The files whose includes are being followed, outermost first.
    open: Vec<FileId>,
    /// For each file, a path that no other has.
    identities: IdVec<FileId, PathBuf>,
    /// With spans of their files, whose later pieces have no place yet.
    errors: Vec<(FileId, Diagnostic)>,
}

/// A path that is the same however a file is reached.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Loader<'_> {
    /// Appends `file` to the text, with all that it includes.
    fn add(&mut self, file: File) {
        let selection = selection::select(&file.text, self.features, !self.open.is_empty());
        let text = blanked(&file.text, &selection.blanks);
        self.identities.push(identity(&file.path));
        let id = self.sources.files.add(file);
        self.errors
            .extend(selection.errors.into_iter().map(|error| (id, error)));

        self.open.push(id);
        let mut offset = 0;
        for include in &selection.includes {
            self.append(id, offset, &text[offset..include.end]);
            offset = include.end;
            if let Err(error) = self.follow(id, include) {
                self.errors.push((id, error.at(include.span, "")));
            }
        }
        self.append(id, offset, &text[offset..]);
        self.open.pop();
    }

    fn append(&mut self, file: FileId, offset: usize, text: &str) {
        let start = self.sources.text.len();
        self.sources.pieces.push(Piece {
            start,
            file,
            offset,
        });
        self.sources.text += text;
    }

    /// Adds the file of an `include` in `parent`, unless it is off or there already.
    fn follow(&mut self, parent: FileId, include: &Include) -> Result<(), Box<Diagnostic>> {
        let parent = &self.sources.files[parent];
        let (path, name) = (
            parent.path.with_file_name(&include.path),
            Path::new(&parent.name).with_file_name(&include.path),
        );
        let (name, origin) = (name.display().to_string(), parent.origin);
        self.sources.mentioned.push(path.clone());
        if !include.is_on {
            return Ok(());
        }

        let error = |code, message: String| Diagnostic::error(code, message);
        let identity = identity(&path);
        if let Some((earlier, _)) = self.identities.entries().find(|it| *it.1 == identity) {
            if !self.open.contains(&earlier) {
                return Ok(());
            }
            let help = "remove this line: every file sees the rules and tokens of all the others";
            return Err(error("include", format!("`{name}` includes itself"))
                .help(help)
                .into());
        }
        if self.open.len() > limits::INCLUDES {
            let message = format!("includes nest more than {} deep", limits::INCLUDES);
            return Err(error("too-large", message)
                .help("include this file from the first one")
                .into());
        }
        let bytes = (self.read)(&path).map_err(|cause| {
            error("include", format!("cannot read `{name}`: {cause}"))
                .help("the path starts at the folder of the file that has the `include`")
        })?;
        let text = source::decode_grammar(bytes).map_err(|cause| {
            let Place { line, column } = cause.place;
            error(
                Undecodable::CODE,
                format!("{name}:{line}:{column}: {cause}"),
            )
        })?;
        let origin = origin.or(Some(include.span));
        self.add(File {
            path,
            name,
            text,
            origin,
        });
        // It may end in a line comment.
        self.sources.text.push('\n');
        Ok(())
    }
}

/// `text` with a space for each byte in `blanks`. Its lines stay.
fn blanked(text: &str, blanks: &[Span]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for span in blanks {
        let in_span = bytes[span.start..span.end].iter_mut();
        in_span.filter(|it| **it != b'\n').for_each(|it| *it = b' ');
    }
    String::from_utf8(bytes).expect("spans lie between characters")
}

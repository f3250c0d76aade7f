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
use crate::syntax::off::Off;
use crate::syntax::selection::{self, Include, Selection};
use crate::syntax::tree::Name;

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
    /// Whether its `include` is turned off. It is then all blank in the text.
    pub is_off: bool,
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
            is_off: false,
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
    /// Each file once, the root first. One that is off may come again as on.
    pub files: IdVec<FileId, File>,
    /// The path of every include, even if it is turned off or cannot be read.
    pub mentioned: Vec<PathBuf>,
    /// If there are any, `text` is not the grammar, and must not be compiled.
    pub errors: Vec<Diagnostic>,
    /// What is known to be amiss before it is compiled. Whoever knows the features adds to these.
    pub warnings: Vec<Diagnostic>,
    /// What `#[cfg]` has turned off.
    pub off: Off,
    /// Every mention of a feature in a condition.
    pub tested_features: Vec<Name>,
    pieces: Vec<Piece>,
}

impl Sources {
    /// A grammar that no file gave.
    pub fn of_text(text: &str) -> Self {
        Self::single(File::new("", text.to_owned()))
    }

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
            selections: Vec::new(),
        };
        loader.add(root, None);
        let mut sources = loader.sources;
        let mut off = Off::default();
        loader.selections.sort_by_key(|(file, _)| *file);
        for (file, mut selection) in loader.selections {
            let in_errors = selection.errors.iter_mut().flat_map(Diagnostic::spans_mut);
            let in_names = selection.tested_features.iter_mut().map(|it| &mut it.span);
            for span in in_errors.chain(in_names) {
                *span = sources.in_text(file, *span);
            }
            off.append(selection.off, |span| sources.in_text(file, span));
            sources.errors.extend(selection.errors);
            sources.tested_features.extend(selection.tested_features);
        }
        Self { off, ..sources }
    }

    /// Whether a `span` of the text lies in a file that other grammars may include too.
    pub fn is_included(&self, span: Span) -> bool {
        self.locate(span).0 != FileId::ROOT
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
    selections: Vec<(FileId, Selection)>,
}

/// A path that is the same however a file is reached.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Loader<'_> {
    /// Appends `file` to the text, with all that it includes. An `unmet` condition blanks it all.
    fn add(&mut self, file: File, unmet: Option<&str>) {
        let mut selection = match unmet {
            Some(condition) => selection::select_nothing(&file.text, condition),
            None => selection::select(&file.text, self.features, !self.open.is_empty()),
        };
        let text = selection.apply(&file.text);
        self.identities.push(identity(&file.path));
        let id = self.sources.files.add(file);

        self.open.push(id);
        let mut offset = 0;
        for include in &selection.includes {
            self.append(id, offset, &text[offset..include.end]);
            offset = include.end;
            if let Err(error) = self.follow(id, include)
                && include.unmet.is_none()
            {
                selection.errors.push(error.at(include.span, ""));
            }
        }
        self.append(id, offset, &text[offset..]);
        self.open.pop();
        self.selections.push((id, selection));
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

    /// Adds the file of an `include` in `parent`, unless it is there already.
    fn follow(&mut self, parent: FileId, include: &Include) -> Result<(), Box<Diagnostic>> {
        let parent = &self.sources.files[parent];
        let (path, name) = (
            parent.path.with_file_name(&include.path),
            Path::new(&parent.name).with_file_name(&include.path),
        );
        let (name, origin) = (name.display().to_string(), parent.origin);
        self.sources.mentioned.push(path.clone());

        let error = |code, message: String| Diagnostic::error(code, message);
        let identity = identity(&path);
        let is_off = include.unmet.is_some();
        let counts = |id| is_off || !self.sources.files[id].is_off;
        let is_same = |id: &FileId| self.identities[*id] == identity && counts(*id);
        if let Some(earlier) = self.identities.ids().find(is_same) {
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
        let file = File {
            path,
            name,
            text,
            origin,
            is_off,
        };
        self.add(file, include.unmet.as_deref());
        // It may end in a line comment.
        self.sources.text.push('\n');
        Ok(())
    }
}

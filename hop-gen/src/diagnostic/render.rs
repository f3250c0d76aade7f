//! Diagnostics as rustc-style snippets.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity, Span};
use crate::source::Place;

/// Whether a snippet has terminal colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It has none.
    Plain,
    /// It has ANSI escapes.
    Coloured,
}

/// A span, with the file that it counts in.
#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    /// What messages call the file.
    pub name: &'a str,
    /// All its text.
    pub text: &'a str,
    /// A span of that.
    pub span: Span,
}

impl Diagnostic {
    /// The diagnostic with the lines of `text` that it points at, and no final newline. `name`
    /// names the file.
    pub fn render(&self, name: &str, text: &str, style: Style) -> String {
        self.render_with(&|span| Excerpt { name, text, span }, style)
    }

    /// The same for several files, where `locate` tells which a span lies in.
    pub fn render_with<'a>(&'a self, locate: &dyn Fn(Span) -> Excerpt<'a>, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code));
        let mut files: Vec<Vec<Label>> = Vec::new();
        for (index, (span, remark)) in self.labels.iter().enumerate() {
            let kind = match index {
                0 => AnnotationKind::Primary,
                _ => AnnotationKind::Context,
            };
            let excerpt = locate(*span);
            let label = Label {
                excerpt,
                kind,
                remark,
            };
            match files
                .iter_mut()
                .find(|it| it[0].excerpt.name == excerpt.name)
            {
                Some(labels) => labels.push(label),
                None => files.push(vec![label]),
            }
        }
        files.retain(|labels| !labels[0].excerpt.text.is_empty());
        if files.is_empty() {
            group = group.element(Origin::path(locate(Span::default()).name));
        }
        let group = group.elements(files.iter().map(|labels| snippet(labels)));
        let notes = self
            .notes
            .iter()
            .map(|note| Level::NOTE.message(printable(note)));
        let help = self
            .help
            .iter()
            .map(|help| Level::HELP.message(printable(help)));
        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Coloured => Renderer::styled(),
        };
        renderer.render(&[group.elements(notes).elements(help)])
    }
}

struct Label<'a> {
    excerpt: Excerpt<'a>,
    kind: AnnotationKind,
    remark: &'a str,
}

/// The lines of one file that `labels` point at. There is at least one label.
fn snippet<'a>(labels: &[Label<'a>]) -> Snippet<'a, Annotation<'a>> {
    let Excerpt { name, text, span } = labels[0].excerpt;
    // annotate-snippets indexes all the text it is given, so it gets only the lines involved.
    let spans = labels.iter().map(|label| label.excerpt.span);
    let (first, last) = spans.fold((span.start, span.end), |(first, last), span| {
        (first.min(span.start), last.max(span.end))
    });
    let start = text[..first]
        .trim_end_matches('\n')
        .rfind('\n')
        .map_or(0, |newline| newline + 1);
    let end = text[last..]
        .find('\n')
        .map_or(text.len(), |newline| last + newline + 1);
    let annotations = labels.iter().map(|label| {
        let (span, remark) = (label.excerpt.span, label.remark);
        let annotation = label.kind.span(span.start - start..span.end - start);
        annotation.label((!remark.is_empty()).then_some(remark))
    });
    Snippet::source(&text[start..end])
        .line_start(Place::of(text, start).line)
        .path(name)
        .annotations(annotations)
}

/// annotate-snippets passes notes on as they are, and ours may quote the user's text.
fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && character != '\n',
        "\u{fffd}",
    )
}

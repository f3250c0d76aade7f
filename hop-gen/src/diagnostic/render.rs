//! Diagnostics as rustc-style snippets.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::Place;

/// Whether a snippet has terminal colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It has none.
    Plain,
    /// It has ANSI escapes.
    Coloured,
}

impl Diagnostic {
    /// The diagnostic with the lines of `text` that it points at, and no final newline. `path`
    /// names the file.
    pub fn render(&self, path: &str, text: &str, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        // annotate-snippets indexes all the text it is given, so it gets only the lines involved.
        let spans = || self.labels.iter().map(|(span, _)| span);
        let (first, last) = (
            spans().map(|span| span.start).min(),
            spans().map(|span| span.end).max().unwrap_or(0),
        );
        let start = text[..first.unwrap_or(0)]
            .trim_end_matches('\n')
            .rfind('\n')
            .map_or(0, |newline| newline + 1);
        let end = text[last..]
            .find('\n')
            .map_or(text.len(), |newline| last + newline + 1);
        let annotations = self
            .labels
            .iter()
            .enumerate()
            .map(|(index, (span, remark))| {
                let kind = if index == 0 {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                kind.span(span.start - start..span.end - start)
                    .label((!remark.is_empty()).then_some(remark))
            });
        let title = Group::with_title(level.primary_title(&self.message).id(self.code));
        let group = if self.labels.is_empty() || text.is_empty() {
            title.element(Origin::path(path))
        } else {
            let line = Place::of(text, start).line;
            title.element(
                Snippet::source(&text[start..end])
                    .line_start(line)
                    .path(path)
                    .annotations(annotations),
            )
        };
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

/// annotate-snippets passes notes on as they are, and ours may quote the user's text.
fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && character != '\n',
        "\u{fffd}",
    )
}

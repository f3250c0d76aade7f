//! Diagnostics as rustc-style snippets.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};

/// Whether a snippet has terminal colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It has none.
    Plain,
    /// It has ANSI escapes.
    Coloured,
}

impl Diagnostic {
    /// The diagnostic with the lines of `text` that it points at, and no final newline. `path` names the file.
    pub fn render(&self, path: &str, text: &str, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let annotations = self.labels.iter().enumerate().map(|(index, (span, remark))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(span.start..span.end).label((!remark.is_empty()).then_some(remark))
        });
        let title = Group::with_title(level.primary_title(&self.message).id(self.code));
        let group = if self.labels.is_empty() || text.is_empty() {
            title.element(Origin::path(path))
        } else {
            title.element(Snippet::source(text).path(path).annotations(annotations))
        };
        let notes = self.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Coloured => Renderer::styled(),
        };
        renderer.render(&[group.elements(notes).elements(help)])
    }
}

/// annotate-snippets passes notes on as they are, and ours may quote the user's text.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

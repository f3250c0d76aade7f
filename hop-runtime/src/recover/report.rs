//! The error for each edit, with what the edit assumed.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::edit::{Edit, Fix};
use super::search::Found;
use super::stacks::Stacks;
use crate::driver::diagnose::{self, bracket};
use crate::error::{Cause, Error, Place, Repair};
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::{INVALID, Input, RawToken};

/// The most errors that are reported. Later ones are only counted.
pub(crate) const MAX_ERRORS: usize = 100;

/// The most added tokens that a repair lists, and that its advice names.
const MAX_LISTED: usize = 100;
const MAX_NAMED: usize = 6;

/// An input with its repair.
pub(super) struct Reporter<'a> {
    pub tables: &'a Tables,
    pub input: Input<'a>,
    /// If not, spans count tokens, and advice names those.
    pub has_text: bool,
    /// As they were lexed.
    pub tokens: &'a [RawToken],
    /// The errors of the invalid ones, in order.
    pub failures: &'a [Range<usize>],
    pub sentence: &'a [RawToken],
}

impl Reporter<'_> {
    /// One error for each fix, up to the cap.
    pub fn errors(&self, found: &Found, stacks: &mut Stacks) -> Vec<Error> {
        let reported = &found.fixes[..found.fixes.len().min(MAX_ERRORS)];
        let Some((last, others)) = reported.split_last() else {
            return Vec::new();
        };
        let mut errors = Vec::from_iter(others.iter().map(|fix| self.error(fix, None, stacks)));
        errors.push(self.error(last, self.limits_reached(found), stacks));
        errors
    }

    fn limits_reached(&self, found: &Found) -> Option<String> {
        let mut limits = Vec::new();
        let count = found.fixes.len();
        if count > MAX_ERRORS {
            limits.push(format!(
                "only the first {MAX_ERRORS} of {count} errors are reported"
            ));
        }
        if found.is_cut_short {
            let skipped = found.fixes.last()?.edit.span(self.tokens);
            let Place {
                line, column, span, ..
            } = Place::new(self.input.bytes(), skipped);
            let place = match self.has_text {
                true => format!("at line {line}, column {column}"),
                false => format!("after {} tokens", span.start),
            };
            limits.push(format!(
                "recovery reached its limit of work {place}, and skipped the rest"
            ));
        }
        (!limits.is_empty()).then(|| limits.join("; "))
    }

    fn error(&self, fix: &Fix, limit: Option<String>, stacks: &mut Stacks) -> Error {
        let (tables, edit) = (self.tables, &fix.edit);
        let token = self.tokens[fix.error];
        let expected = stacks.expected(fix.stack);
        let (span, mut cause) = if token.label == INVALID {
            let place = self
                .failures
                .partition_point(|it| it.start < token.start as usize);
            let expected = diagnose::named(tables, &expected);
            (
                self.failures[place].clone(),
                Cause::InvalidText { expected },
            )
        } else {
            let innermost = self.innermost(edit.removed.start..fix.error);
            let cause = diagnose::unexpected(tables, token.label, &expected, innermost);
            (token.span(), cause)
        };

        // The repair knows better than the error which token is missing, and from which bracket.
        if let Cause::Syntax {
            expected, unclosed, ..
        } = &mut cause
            && let Some(&first) = edit.inserted.first()
        {
            if edit.removed.start == fix.error || fix.opener.is_some() {
                expected.likely = Some(self.name(first).to_string());
            }
            if bracket(tables, first) == Bracket::Closer {
                let start = edit.removed.start;
                let opener = fix.opener.map(RawToken::span);
                *unclosed = opener.or_else(|| self.innermost(start..start));
            }
        }
        let error = Error::new(self.input, span, cause).at_token(fix.error);
        let repair = self.repair(edit, fix.error, error.line());
        error.with_repair(Repair { limit, ..repair })
    }

    /// The bracket that is open after the sentence so far and then the lexed tokens `more`.
    fn innermost(&self, more: Range<usize>) -> Option<Range<usize>> {
        let (start, is_first) = (self.tokens[more.start].start, more.start == 0);
        // What this edit added stands at the end of the token before, and is left out.
        let previous_end = if is_first {
            0
        } else {
            self.tokens[more.start - 1].end
        };
        let is_earlier = |it: &RawToken| it.start < previous_end.min(start);
        let earlier = &self.sentence[..self.sentence.partition_point(is_earlier)];
        let mut closed = 0;
        // A closer that was moved may lie before invalid text that its error lies after.
        let valid = self.tokens[more].iter().filter(|it| it.label != INVALID);
        for token in earlier.iter().chain(valid).rev() {
            match bracket(self.tables, token.label) {
                Bracket::Neither => {}
                Bracket::Closer => closed += 1,
                // A bracket that was itself assumed is not worth pointing at.
                Bracket::Opener if closed == 0 && token.start == token.end => return None,
                Bracket::Opener if closed == 0 => return Some(token.span()),
                Bracket::Opener => closed -= 1,
            }
        }
        None
    }

    fn name(&self, kind: u32) -> &str {
        self.tables.token_names.get(kind as usize)
    }

    /// The repair for `edit`, whose error is at the token `error` on `line`.
    fn repair(&self, edit: &Edit, error: usize, line: usize) -> Repair {
        if let Some(repair) = self.gluing(edit) {
            return repair;
        }
        let span = edit.span(self.tokens);
        let place_of = |span| self.place(span);
        let (start, added) = (edit.removed.start, self.added(&edit.inserted));

        // The advice quotes some text, and says where that is unless it is at the error.
        let (mut advice, quoted);
        if !edit.removed.is_empty() {
            quoted = place_of(span.clone());
            advice = match edit.inserted.is_empty() {
                true if self.parts_words(&span) => {
                    format!("replace `{}` with a space", quoted.excerpt)
                }
                true => format!("remove `{}`", quoted.excerpt),
                false => format!("replace `{}` with {added}", quoted.excerpt),
            };
        } else if edit.inserted.is_empty() {
            // The search for a way to close what is open gave up.
            quoted = place_of(self.tokens[error].span());
            advice = "complete the input, which takes too many tokens to list".to_string();
        } else if start != error {
            quoted = place_of(self.tokens[start].span());
            advice = format!("insert {added} before `{}`", quoted.excerpt);
        } else {
            quoted = place_of(self.tokens[start.saturating_sub(1)].span());
            advice = format!("insert {added}");
            if quoted.line != line {
                advice += &format!(" after `{}`", quoted.excerpt);
            }
        }
        if quoted.line != line {
            advice += &format!(" on line {}", quoted.line);
        } else if start < error && !self.has_text {
            let plural = if error - start == 1 { "" } else { "s" };
            advice += &format!(", {} token{plural} earlier", error - start);
        } else if start != error && self.has_text {
            advice += &format!(" in column {}", quoted.column);
        }

        let listed = edit.inserted.iter().take(MAX_LISTED);
        Repair {
            span,
            inserted: listed.map(|kind| self.name(*kind).to_string()).collect(),
            advice,
            limit: None,
        }
    }

    /// The repair for an `edit` that only makes a token glued. Its text is right as it is.
    fn gluing(&self, edit: &Edit) -> Option<Repair> {
        let ([token], &[kind]) = (&self.tokens[edit.removed.clone()], &edit.inserted[..]) else {
            return None;
        };
        let previous = self.tokens[..edit.removed.start].last();
        let gap = previous.map_or(0, |it| it.end as usize)..token.start as usize;
        let is_same = token.label != INVALID && self.name(token.label) == self.name(kind);
        let text = self.place(token.span()).excerpt;
        (is_same && !gap.is_empty()).then(|| Repair {
            span: gap,
            inserted: Vec::new(),
            advice: format!("leave no gap before `{text}`"),
            limit: None,
        })
    }

    /// The place of `span`. With no text, the names of its tokens stand for that.
    fn place(&self, span: Range<usize>) -> Place {
        let mut place = Place::new(self.input.bytes(), span.clone());
        if !self.has_text {
            let name = |token: &RawToken| match token.label {
                INVALID => "…",
                kind => self.literal(kind).unwrap_or(self.name(kind)),
            };
            let mut names =
                Vec::from_iter(self.tokens[span.clone()].iter().take(MAX_NAMED).map(name));
            names.extend((span.len() > MAX_NAMED).then_some("…"));
            place.excerpt = names.join(" ");
        }
        place
    }

    /// The text of `kind`, if it is a literal that reads as it is typed.
    fn literal(&self, kind: u32) -> Option<&str> {
        let text = self.name(kind).strip_prefix('"')?.strip_suffix('"')?;
        (!text.contains('\\')).then_some(text)
    }

    /// Whether two words would run together without `span`.
    fn parts_words(&self, span: &Range<usize>) -> bool {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
        let text = self.input.bytes();
        let neighbours = [span.start.wrapping_sub(1), span.end];
        neighbours
            .iter()
            .all(|at| text.get(*at).is_some_and(is_word))
    }

    /// `kinds` as advice names them: a literal as it is typed, and another token by its name.
    fn added(&self, kinds: &[u32]) -> String {
        let mut names = Vec::new();
        for &kind in kinds.iter().take(MAX_NAMED) {
            names.push(match self.literal(kind) {
                Some(text) => format!("`{text}`"),
                None => self.name(kind).to_string(),
            });
        }
        if kinds.len() > MAX_NAMED {
            names.push(format!("and {} more", kinds.len() - MAX_NAMED));
        }
        names.join(" ")
    }
}

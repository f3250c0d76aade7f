//! A closer that repeats groups of its opener, as in `r"\[(=*)\[" .. "]$1]"`.
//!
//! The runtime has no regular expressions, only automata. So the opener is cut into parts in a row,
//! such that each group which the closer names is some of them:
//!
//! ```text
//! r"<<-?([A-Z]+)\n" .. "\n$1\n"        parts  <<-?   [A-Z]+   \n        $1 is part 1
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{CloserPiece, PatternKind};
use crate::syntax::tree::Literal;

/// A byte of a closer, or the number of a group.
enum Written {
    Byte(u8),
    Group(u32),
}

/// The pattern for an `opener` that stands at `span`, and its `closer`.
pub fn pattern(opener: &Hir, span: Span, closer: &Literal) -> Result<PatternKind, Box<Diagnostic>> {
    let error = |message: &str| Diagnostic::error("bad-pattern", message);
    let Some(written) = read(&closer.bytes) else {
        let error = error("a `$` in this closer is neither `$1` to `$9` nor `$$`");
        return Err(error
            .at(closer.span, "")
            .help("write a dollar as `$$`")
            .into());
    };
    let mut cutter = Cutter {
        wanted: Vec::new(),
        parts: vec![Vec::new()],
        groups: BTreeMap::new(),
    };
    for item in &written {
        if let Written::Group(number) = item {
            cutter.wanted.push(*number);
        }
    }
    if !cutter.add(opener) {
        let error = error("the closer names a group that is inside a repeat or a choice")
            .at(span, "")
            .help("put the repeat or the choice inside the group, as in `(=*)` or `(a|b)`")
            .help("or give each alternative a pattern of its own, with `|` between them");
        return Err(error.into());
    }

    let parts = Vec::from_iter(cutter.parts.into_iter().map(Hir::concat));
    let mut pieces = Vec::new();
    for item in written {
        match (item, pieces.last_mut()) {
            (Written::Byte(byte), Some(CloserPiece::Text(text))) => text.push(byte),
            (Written::Byte(byte), _) => pieces.push(CloserPiece::Text(vec![byte])),
            (Written::Group(number), _) => {
                let Some(group) = cutter.groups.get(&number) else {
                    let error = error(&format!("the opener has no group for `${number}`"))
                        .at(closer.span, "")
                        .at(span, "its groups are counted by their `(`")
                        .help(
                            "put what is to be repeated in parentheses, or write a dollar as `$$`",
                        );
                    return Err(error.into());
                };
                pieces.push(CloserPiece::Group(group.clone()));
            }
        }
    }
    let can_be_empty = |part: &Hir| part.properties().minimum_len() == Some(0);
    let is_void = |piece: &CloserPiece| match piece {
        CloserPiece::Text(_) => false,
        CloserPiece::Group(group) => parts[group.clone()].iter().all(can_be_empty),
    };
    if pieces.iter().all(is_void) {
        let error = error("this closer can be empty").at(closer.span, "");
        return Err(error.help("write `+` for `*` in the opener's group").into());
    }
    Ok(PatternKind::Opened(parts, pieces))
}

fn read(closer: &[u8]) -> Option<Vec<Written>> {
    let (mut bytes, mut written) = (closer.iter().copied(), Vec::new());
    while let Some(byte) = bytes.next() {
        written.push(match byte {
            b'$' => match bytes.next()? {
                b'$' => Written::Byte(b'$'),
                digit @ b'1'..=b'9' => Written::Group((digit - b'0').into()),
                _ => return None,
            },
            _ => Written::Byte(byte),
        });
    }
    Some(written)
}

struct Cutter {
    /// The groups that the closer names.
    wanted: Vec<u32>,
    /// Each is a row of expressions. The last is still growing.
    parts: Vec<Vec<Hir>>,
    /// The parts of each wanted group so far.
    groups: BTreeMap<u32, Range<usize>>,
}

impl Cutter {
    /// Adds what comes next in the opener. Returns whether it could be cut. The limit on nesting
    /// bounds the recursion.
    fn add(&mut self, hir: &Hir) -> bool {
        if !self.has_wanted(hir) {
            let last = self.parts.len() - 1;
            self.parts[last].push(hir.clone());
            return true;
        }
        match hir.kind() {
            HirKind::Concat(row) => row.iter().all(|part| self.add(part)),
            HirKind::Capture(group) => self.add_group(group.index, &group.sub),
            // `(a)?` repeats the same text as `(a?)`.
            HirKind::Repetition(repeat) if repeat.max == Some(1) => match repeat.sub.kind() {
                HirKind::Capture(group) => {
                    let optional = Hir::repetition(repeat.with((*group.sub).clone()));
                    self.add_group(group.index, &optional)
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn add_group(&mut self, number: u32, inside: &Hir) -> bool {
        if !self.wanted.contains(&number) {
            return self.add(inside);
        }
        let first = self.parts.len();
        self.parts.push(Vec::new());
        let is_cut = self.add(inside);
        self.groups.insert(number, first..self.parts.len());
        self.parts.push(Vec::new());
        is_cut
    }

    fn has_wanted(&self, hir: &Hir) -> bool {
        matches!(hir.kind(), HirKind::Capture(group) if self.wanted.contains(&group.index))
            || hir.kind().subs().iter().any(|part| self.has_wanted(part))
    }
}

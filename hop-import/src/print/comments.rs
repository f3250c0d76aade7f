//! Which part of the result each comment belongs to.
//!
//! An *anchor* is a span of the file that the result has a line for, such as an alternative. A
//! comment trails the anchor that ends before it on its line. Any other stands above the next
//! anchor to end. Anchors can thus be printed in any order, and take their comments along.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::Span;

pub struct Comment {
    /// With its marks. Its later lines have lost the indentation of its first.
    pub text: String,
    pub has_gap_above: bool,
    pub has_gap_below: bool,
}

/// The comments of one anchor.
#[derive(Default)]
pub struct Attached {
    pub above: Vec<Comment>,
    pub trailing: Vec<Comment>,
}

impl Attached {
    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.trailing.is_empty()
    }

    /// Takes the trailing comments away.
    pub fn split_off_trailing(&mut self) -> Self {
        Self {
            above: Vec::new(),
            trailing: std::mem::take(&mut self.trailing),
        }
    }

    pub fn append(&mut self, mut other: Self) {
        self.above.append(&mut other.above);
        self.trailing.append(&mut other.trailing);
    }
}

/// The comments that have not been printed yet, by their anchors.
pub struct Comments(BTreeMap<Span, Attached>);

impl Comments {
    /// The anchor of the comments after all others.
    pub const END: Span = Span {
        start: usize::MAX,
        end: usize::MAX,
    };

    /// Attaches the comments `written` in `text`, and those `added`, to disjoint `anchors`.
    ///
    /// A `dropped` span has no line in the result. What is written in it, beside it or right above it
    /// goes too, as it would seem to describe the next line.
    pub fn attach(
        text: &str,
        written: &[Span],
        added: impl Iterator<Item = (Span, String)>,
        mut anchors: Vec<Span>,
        dropped: &BTreeSet<Span>,
    ) -> Self {
        anchors.extend(dropped);
        anchors.push(Self::END);
        anchors.sort();
        let added = added.map(|(span, text)| (span, Some(text)));
        let mut all: Vec<_> = written.iter().map(|&it| (it, None)).chain(added).collect();
        all.sort();

        let mut attached = BTreeMap::<Span, Attached>::new();
        // The anchor or comment last met, as where it ends and the anchor that its line trails.
        let mut trailed: Option<(usize, Span)> = None;
        for (span, added) in all {
            let next = anchors.partition_point(|anchor| anchor.end <= span.start);
            let previous = anchors[..next].last().map(|&anchor| (anchor.end, anchor));
            let is_outside = span.start < anchors[next].start;
            trailed = previous.max(trailed).filter(|&(end, _)| {
                is_outside && added.is_none() && !text[end..span.start].contains('\n')
            });
            if let Some((end, _)) = &mut trailed {
                *end = span.end;
            }
            let owner = trailed.map_or(anchors[next], |(_, anchor)| anchor);
            let comment = match added {
                Some(text) => Comment {
                    text,
                    has_gap_above: false,
                    has_gap_below: false,
                },
                None if dropped.contains(&owner) && !is_apart(text, span, owner) => continue,
                None => read(text, span),
            };
            if trailed.is_some() {
                attached.entry(owner).or_default().trailing.push(comment);
            } else {
                let kept = anchors[next..].iter().find(|it| !dropped.contains(it));
                let kept = *kept.expect("the end is never dropped");
                attached.entry(kept).or_default().above.push(comment);
            }
        }
        Self(attached)
    }

    /// The comments of `anchor`. Of the copies of a macro, the first to ask gets them.
    pub fn take(&mut self, anchor: Span) -> Attached {
        self.0.remove(&anchor).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Whether `comment` stands above `anchor`, with an empty line between them.
fn is_apart(text: &str, comment: Span, anchor: Span) -> bool {
    let between = text.get(comment.end..anchor.start).unwrap_or_default();
    let mut lines = between.split_inclusive('\n').skip(1);
    lines.any(|line| line.ends_with('\n') && line.trim().is_empty())
}

fn read(text: &str, span: Span) -> Comment {
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let space_before = &before[before.trim_end().len()..];
    let space_after = &after[..after.len() - after.trim_start().len()];
    let indentation = space_before.rsplit('\n').next().unwrap_or_default();
    let lines = text[span.start..span.end].lines();
    let lines = lines.map(|line| line.strip_prefix(indentation).unwrap_or(line).trim_end());
    Comment {
        text: lines.collect::<Vec<_>>().join("\n"),
        has_gap_above: space_before.matches('\n').count() > 1,
        has_gap_below: space_after.matches('\n').count() > 1,
    }
}

/// The anchors of the first and the last character of `span`, which is not empty.
pub fn ends(Span { start, end }: Span) -> [Span; 2] {
    [(start, start + 1), (end - 1, end)].map(|(start, end)| Span { start, end })
}

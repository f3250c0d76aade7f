//! The text of the `.hop` file. Its parts and comments keep the order of the lalrpop file.

mod comments;
mod page;
mod rules;
mod tokens;

use crate::macros::Expanded;
use crate::syntax::{File, Span};
use crate::tokens::Tokens;
use comments::Comments;
use page::Page;

/// `added` are comments to put among those of the file, each at its place.
pub fn grammar(
    text: &str,
    file: &File,
    expanded: &Expanded,
    tokens: &Tokens,
    added: impl Iterator<Item = (Span, String)>,
) -> String {
    let mut anchors = vec![file.header.span];
    anchors.extend(tokens::anchors(tokens));
    anchors.extend(expanded.rules().flat_map(rules::anchors));
    let mut comments = Comments::attach(text, &file.comments, added, anchors);

    let mut page = Page::default();
    page.add("", vec!["k = any;".into()], comments.take(file.header.span));
    page.gap();

    let start_of_tokens = tokens.block.map_or(0, |block| block.start);
    let is_before_tokens = |&id: &_| expanded.rules[id].source.span.start < start_of_tokens;
    let (before, after) =
        (expanded.order).split_at(expanded.order.partition_point(is_before_tokens));
    let printer = rules::Printer::new(expanded, tokens);
    printer.print(before, &mut comments, &mut page);
    page.gap();
    tokens::print(tokens, &mut comments, &mut page);
    page.gap();
    printer.print(after, &mut comments, &mut page);

    page.gap();
    page.add("", Vec::new(), comments.take(Comments::END));
    debug_assert!(comments.is_empty(), "every anchor is printed");
    page.finish()
}

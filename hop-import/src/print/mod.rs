//! The text of the `.hop` file. Its parts and comments keep the order of the lalrpop file.

mod comments;
mod heading;
mod page;
mod rules;
mod tokens;

use crate::failure::Failure;
use crate::interface::Interface;
use crate::report::Report;
use crate::syntax::File;
use comments::Comments;
use page::Page;
pub use rules::Printer;

/// With `rust`, the result has the imports and the heading too. What `report` has left out gets a
/// comment in its place.
pub fn grammar(
    text: &str,
    file: &File,
    printer: &Printer,
    rust: Option<(&Interface, &Failure)>,
    report: &mut Report,
) -> String {
    let Printer {
        expanded, tokens, ..
    } = printer;
    let mut anchors = vec![file.header.span];
    anchors.extend(tokens::anchors(tokens));
    anchors.extend(expanded.rules().flat_map(rules::anchors));
    anchors.extend(
        file.uses
            .iter()
            .filter(|_| rust.is_some())
            .map(|it| it.span),
    );
    let dropped = &tokens::dropped(file, tokens);
    let mut comments = Comments::attach(text, &file.comments, report.omissions(), anchors, dropped);

    let mut page = Page::default();
    let heading = match rust {
        Some((interface, failure)) => heading::lines(file, interface, failure),
        None => vec!["k = any;".to_owned()],
    };
    page.add("", heading, comments.take(file.header.span));
    page.gap();

    let start_of_tokens = tokens.block.map_or(0, |block| block.start);
    let is_before_tokens = |&id: &_| expanded.rules[id].source.span.start < start_of_tokens;
    let (before, after) =
        (expanded.order).split_at(expanded.order.partition_point(is_before_tokens));
    printer.print(before, &mut comments, &mut page);
    page.gap();
    tokens::print(tokens, &mut comments, &mut page);
    page.gap();
    printer.print(after, &mut comments, &mut page);

    page.gap();
    page.add("", Vec::new(), comments.take(Comments::END));

    let mut whole = Page::default();
    if rust.is_some() {
        heading::imports(text, file, &page.text(), &mut comments, &mut whole, report);
    }
    whole.append(page);
    debug_assert!(comments.is_empty(), "every anchor is printed");
    whole.text()
}

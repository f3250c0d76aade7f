//! What stands before the tokens and rules: imports, generics, parameters and directives.

use std::collections::BTreeSet;

use super::comments::Comments;
use super::page::{self, INDENT, Page};
use crate::code::Code;
use crate::code::layout::{self, on_one_line};
use crate::failure::Failure;
use crate::interface::Interface;
use crate::report::Report;
use crate::syntax::File;

/// The lines that come with `k = any;`.
pub fn lines(file: &File, interface: &Interface, failure: &Failure) -> Vec<String> {
    let directive = |word: &str, value: Option<&str>| Some(format!("{word} {};", value?));
    let mut lines = signature(file, interface);
    lines.push("k = any;".to_owned());
    lines.extend(directive("tokens", interface.token_type().as_deref()));
    lines.extend(directive("location", interface.own_location()));
    lines.extend(directive("error", failure.error_type.as_deref()));
    lines
}

/// `grammar<...>(...) where ...;` and an empty line, unless it would say nothing.
fn signature(file: &File, interface: &Interface) -> Vec<String> {
    let generics = &interface.generics;
    let bounds = Vec::from_iter(file.header.bounds.iter().map(|it| on_one_line(&it.text)));
    let parameters = interface.parameters.iter();
    let parameters = Vec::from_iter(parameters.map(|(name, it)| format!("{name}: {it}")));

    // Hop always declares `'input`.
    let has_generics = generics.iter().any(|it| *it != "'input");
    let start = match has_generics {
        true => format!("grammar<{}>", generics.join(", ")),
        false if parameters.is_empty() && bounds.is_empty() => return Vec::new(),
        false if parameters.is_empty() => "grammar<'input>".to_owned(),
        false => "grammar".to_owned(),
    };
    let line = format!("{start}({})", parameters.join(", "));
    let mut lines = match page::fits(&format!("{line};")) {
        _ if parameters.is_empty() => vec![start],
        true => vec![line],
        false => {
            let each = parameters.iter().map(|it| format!("{INDENT}{it},"));
            let lines = [format!("{start}(")].into_iter().chain(each);
            lines.chain([")".to_owned()]).collect()
        }
    };
    if !bounds.is_empty() {
        lines.push("where".to_owned());
        lines.extend(bounds.iter().map(|it| format!("{INDENT}{it},")));
    }
    let last = lines.last_mut().expect("it has a start");
    *last = format!("{};", last.trim_end_matches(','));
    lines.push(String::new());
    lines
}

/// Prints the `use` items, without the names that only lalrpop's side of the Rust had a use for.
pub fn imports(
    text: &str,
    file: &File,
    result: &str,
    comments: &mut Comments,
    page: &mut Page,
    report: &mut Report,
) {
    let mut old_rust = vec![file.header.span];
    old_rust.extend(file.externs.iter().map(|block| block.span));
    old_rust.extend(
        file.rules
            .iter()
            .flat_map(|it| &it.value_type)
            .map(|it| it.span),
    );
    old_rust.extend(file.alternatives().filter_map(|it| Some(it.code()?.span)));
    let mut idle = BTreeSet::new();
    for span in old_rust {
        idle.extend(first_words(&Code::new(&text[span.start..span.end])));
    }
    let uses = Vec::from_iter(file.uses.iter().map(|it| Code::new(&it.text)));
    let roots = uses.iter().map(|it| it.at(0));
    for word in first_words(&Code::new(result)).chain(roots) {
        idle.remove(word);
    }

    for item in &file.uses {
        let mut tree = Some(layout::flush(&item.text));
        while let Some(code) = tree.as_deref().map(Code::new)
            && let Some((place, name)) = {
                code.imported()
                    .find(|it| !matches!(it.1, "self" | "_") && idle.contains(it.1))
            }
        {
            report.note(
                item.span,
                format!("left out the import of `{name}`: nothing uses it now"),
            );
            tree = code.without_import(place);
        }
        let lines = tree.map(|tree| layout::indented(&format!("use {tree};"), ""));
        let before = text[..item.span.start].trim_end().trim_end_matches("use");
        if before[before.trim_end().len()..].matches('\n').count() > 1 {
            page.gap();
        }
        page.add("", lines.unwrap_or_default(), comments.take(item.span));
    }
    // With its own lexer, lalrpop imports that lexer's token for the grammar.
    if file.own_tokens().is_none() && first_words(&Code::new(result)).any(|word| word == "Token") {
        let line = "use lalrpop_util::lexer::Token;".to_owned();
        page.add("", vec![line], Default::default());
    }
    page.gap();
}

/// The tokens that are no later part of a path.
fn first_words<'a>(code: &Code<'a>) -> impl Iterator<Item = &'a str> {
    let places = (0..code.len()).filter(|&it| !matches!(code.before(it), "::" | "."));
    places.map(|place| code.at(place))
}

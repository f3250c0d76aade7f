//! The formats of a tree. Each is written in one pass with no recursion, so depth costs nothing.

pub mod dot;
pub mod json;
pub mod outline;

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use hop_runtime::{Child, Rule, Tree};

/// One step of a walk over a tree, with what the formats print.
pub enum Event<'a> {
    Enter(Item<'a>),
    Token(Item<'a>, Cow<'a, str>),
    Leave,
}

/// A node or a token.
pub struct Item<'a> {
    /// The name of its rule or kind.
    name: &'a str,
    /// The bindings that cover it in its parent.
    fields: Vec<&'a str>,
    span: Range<usize>,
}

/// The walk over `tree`, in the order of the text.
pub fn events<'a, R: Rule>(tree: &'a Tree<'a, R>) -> impl Iterator<Item = Event<'a>> {
    let item = |name, child: Child<'a, 'a, R>| Item {
        name,
        fields: child.field_names().collect(),
        span: child.span(),
    };
    tree.root().events().filter_map(move |event| match event {
        hop_runtime::Event::Enter(node) => Some(Event::Enter(item(node.name(), Child::Node(node)))),
        hop_runtime::Event::Token(token) => Some(Event::Token(
            item(token.name(), Child::Token(token)),
            String::from_utf8_lossy(token.text().as_ref()),
        )),
        hop_runtime::Event::Leave(_) => Some(Event::Leave),
        _ => None,
    })
}

/// Writes `text` as a JSON string.
fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

//! The formats of a tree. Each is written in one pass with no recursion, so depth costs nothing.

pub mod dot;
pub mod json;
pub mod outline;

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use hop_runtime::{Child, Rule, Token, Tree};

/// One step of a walk over a tree, with what the formats print.
pub enum Event<'a> {
    Enter(Item<'a>),
    Token(Item<'a>, Cow<'a, str>),
    Leave,
}

/// A node, an error node or a token.
pub struct Item<'a> {
    /// The name of its rule or kind.
    name: &'a str,
    /// The bindings that cover it in its parent.
    fields: Vec<&'a str>,
    span: Range<usize>,
    /// Whether it is an error node, or a token that recovery added.
    is_damage: bool,
}

/// The walk over `tree`, in the order of the text.
pub fn events<'a, R: Rule>(tree: &'a Tree<'a, R>) -> impl Iterator<Item = Event<'a>> {
    tree.root().events().flat_map(|event| {
        let (first, error) = match event {
            hop_runtime::Event::Enter(node) => {
                let item = item(node.name(), Child::Node(node), false);
                (Event::Enter(item), None)
            }
            hop_runtime::Event::Token(it) => (token(it), None),
            hop_runtime::Event::Error(error) => {
                let item = item("ERROR", Child::Error(error), true);
                (Event::Enter(item), Some(error))
            }
            _ => (Event::Leave, None),
        };
        let inside = error.map(|error| error.tokens().map(token).chain([Event::Leave]));
        std::iter::once(first).chain(inside.into_iter().flatten())
    })
}

fn item<'a, R: Rule>(name: &'a str, child: Child<'a, 'a, R>, is_damage: bool) -> Item<'a> {
    Item {
        name,
        fields: child.field_names().collect(),
        span: child.span(),
        is_damage,
    }
}

fn token<'a, R: Rule>(token: Token<'a, 'a, R>) -> Event<'a> {
    let item = item(token.name(), Child::Token(token), token.is_missing());
    Event::Token(item, String::from_utf8_lossy(token.text().as_ref()))
}

/// Writes `text` as a JSON string.
fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

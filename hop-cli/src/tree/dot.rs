//! A tree as a Graphviz graph.

use std::io::{self, Write};

use super::Event;

pub fn write<'a>(events: impl Iterator<Item = Event<'a>>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;")?;
    let mut open = Vec::new();
    for (id, event) in events.enumerate() {
        let (item, label, shape) = match &event {
            Event::Enter(item) => (item, item.name, "ellipse"),
            Event::Token(item, _) if item.is_damage => (item, item.name, "box, style=dashed"),
            Event::Token(item, text) => (item, &**text, "box"),
            Event::Leave => {
                open.pop();
                continue;
            }
        };
        writeln!(out, "  n{id} [label=\"{}\", shape={shape}];", escape(label))?;
        match (open.last(), &item.fields[..]) {
            (Some(parent), []) => writeln!(out, "  n{parent} -> n{id};")?,
            (Some(parent), fields) => writeln!(
                out,
                "  n{parent} -> n{id} [label=\"{}\"];",
                fields.join(", ")
            )?,
            (None, _) => {}
        }
        open.extend(matches!(event, Event::Enter(_)).then_some(id));
    }
    writeln!(out, "}}")
}

/// `text` as the inside of a label that shows it as it is. Graphviz reads both `\N` and `&amp;` in
/// labels.
fn escape(text: &str) -> String {
    let mut label = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' | '\\' => label.extend(['\\', character]),
            '&' => label.push_str("&amp;"),
            _ if character.is_control() => {
                label.extend(['\\'].into_iter().chain(character.escape_debug()))
            }
            _ => label.push(character),
        }
    }
    label
}

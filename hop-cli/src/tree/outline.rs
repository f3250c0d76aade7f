//! A tree as indented lines.

use std::io::{self, Write};

use super::{Event, Item, write_string};

/// Deeper lines show their depth as a number, since indenting them all would take quadratic space.
const DEEPEST_INDENT: usize = 40;

pub fn write<'a>(events: impl Iterator<Item = Event<'a>>, out: &mut impl Write) -> io::Result<()> {
    let spaces = [b' '; 2 * DEEPEST_INDENT];
    let mut depth = 0;
    for event in events {
        let (Event::Enter(item) | Event::Token(item, _)) = &event else {
            depth -= 1;
            continue;
        };
        let Item {
            name, fields, span, ..
        } = item;
        out.write_all(&spaces[..2 * depth.min(DEEPEST_INDENT)])?;
        if depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        for field in fields {
            write!(out, "{field}: ")?;
        }
        match &event {
            Event::Token(..) if item.is_damage => write!(out, "MISSING {name}")?,
            Event::Token(_, text) if name.starts_with('"') => write_string(text, out)?,
            Event::Token(_, text) => {
                write!(out, "{name} ").and_then(|()| write_string(text, out))?
            }
            _ => {
                out.write_all(name.as_bytes())?;
                depth += 1;
            }
        }
        writeln!(out, " {span:?}")?;
    }
    Ok(())
}

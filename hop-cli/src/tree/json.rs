//! A tree as JSON. It is written as it is walked, since a `serde_json::Value` recurses.

use std::io::{self, Write};

use super::{Event, Item, write_string};

pub fn write<'a>(events: impl Iterator<Item = Event<'a>>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"{\"tree\":")?;
    let mut first = true;
    for event in events {
        if !first && !matches!(event, Event::Leave) {
            out.write_all(b",")?;
        }
        first = matches!(event, Event::Enter(_));
        match event {
            Event::Enter(item) => {
                open("rule", &item, out)?;
                out.write_all(b",\"children\":[")?;
            }
            Event::Token(item, text) => {
                open("token", &item, out)?;
                out.write_all(b",\"text\":")?;
                write_string(&text, out)?;
                out.write_all(b"}")?;
            }
            Event::Leave => out.write_all(b"]}")?,
        }
    }
    out.write_all(b"}\n")
}

/// Begins an object with the keys that nodes and tokens share.
fn open(kind: &str, item: &Item, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{{\"{kind}\":")?;
    write_string(item.name, out)?;
    if !item.fields.is_empty() {
        out.write_all(b",\"fields\":")?;
        serde_json::to_writer(&mut *out, &item.fields)?;
    }
    write!(
        out,
        ",\"start\":{},\"end\":{}",
        item.span.start, item.span.end
    )
}

//! A tree as JSON. It is written as it is walked, since a `serde_json::Value` recurses.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::Value;

use super::{Event, Item, write_string};

/// `errors` is given after recovery.
pub fn write<'a>(
    events: impl Iterator<Item = Event<'a>>,
    errors: Option<Value>,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"{\"tree\":")?;
    let mut first = true;
    for event in events {
        if !first && !matches!(event, Event::Leave) {
            out.write_all(b",")?;
        }
        first = matches!(event, Event::Enter(_));
        match event {
            Event::Enter(item) if item.is_damage => {
                let Range { start, end } = item.span;
                write!(
                    out,
                    r#"{{"error":true,"start":{start},"end":{end},"children":["#
                )?;
            }
            Event::Enter(item) => {
                open("rule", &item, out)?;
                out.write_all(b",\"children\":[")?;
            }
            Event::Token(item, text) => {
                open("token", &item, out)?;
                out.write_all(b",\"text\":")?;
                write_string(&text, out)?;
                if item.is_damage {
                    out.write_all(b",\"missing\":true")?;
                }
                out.write_all(b"}")?;
            }
            Event::Leave => out.write_all(b"]}")?,
        }
    }
    if let Some(errors) = errors {
        write!(out, ",\"errors\":{errors}")?;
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

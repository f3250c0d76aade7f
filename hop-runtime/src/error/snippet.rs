//! An error drawn under the source lines that it is about.

use super::text::{Place, first_unit, line_start, one_line, push_visible};
use super::{Expected, Repair, Report};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use unicode_width::UnicodeWidthStr;

/// How many bytes of a long line are shown before a span, and from it on.
const BEFORE: usize = 72;
const AFTER: usize = 48;

/// One source line, shortened to fit, and the underline of a span in it.
struct Row {
    line: usize,
    text: String,
    underline: String,
}

pub(super) fn render(
    report: &Report,
    repair: Option<&Repair>,
    message: &str,
    name: Option<&str>,
    source: &[u8],
) -> String {
    let mut out = snippet(report, &shortened(message, &report.expected), name, source);
    if let Some(repair) = repair {
        let gutter = report.place.line.to_string().len();
        out += &format!("\n{:gutter$} = help: {}", "", one_line(&repair.advice));
        if let Some(limit) = &repair.limit {
            out += &format!("\n{:gutter$} = note: {limit}", "");
        }
    }
    out
}

/// `message`, with its list of all the expected tokens summed up.
fn shortened(message: &str, expected: &Expected) -> String {
    let list = one_line(&expected.in_full());
    // A library search would add its weight to every program.
    let has_list_at = |start: &usize| message.as_bytes()[*start..].starts_with(list.as_bytes());
    match (0..message.len()).find(has_list_at) {
        Some(start) if !list.is_empty() => {
            let (before, after) = (&message[..start], &message[start + list.len()..]);
            format!("{before}{}{after}", one_line(&expected.in_brief()))
        }
        _ => message.into(),
    }
}

fn snippet(report: &Report, message: &str, name: Option<&str>, source: &[u8]) -> String {
    let Place { line, column, .. } = report.place;
    let gutter = line.to_string().len();
    let place = match name {
        Some(name) => format!("{}:{line}:{column}", one_line(name)),
        None => format!("line {line}, column {column}"),
    };
    let mut out = format!("error: {message}\n{:gutter$}--> {place}", "");

    let Some(main) = row(source, &report.place, "^", "") else {
        return out;
    };
    let bracket = report
        .unclosed
        .as_ref()
        .and_then(|place| row(source, place, "-", " not yet closed"));
    let mut lines = Vec::from([format!("{:gutter$} |", "")]);
    let mut push = |label: &str, text: &str| lines.push(format!("{label:>gutter$} | {text}"));
    match bracket {
        Some(bracket) if (bracket.line, &bracket.text) == (main.line, &main.text) => {
            push(&main.line.to_string(), &main.text);
            push("", &main.underline);
            push("", &bracket.underline);
        }
        bracket => {
            for row in bracket.iter().chain([&main]) {
                push(&row.line.to_string(), &row.text);
                push("", &row.underline);
                if row.line + 1 < main.line {
                    push(":", "");
                }
            }
        }
    }
    for line in lines {
        out.push('\n');
        out.push_str(line.trim_end());
    }
    out
}

/// `None` if `source` is not the text that `place` came from: an underline would mislead.
fn row(source: &[u8], place: &Place, stroke: &str, remark: &str) -> Option<Row> {
    if source.get(place.span.clone()).is_none() || Place::new(source, place.span.clone()) != *place
    {
        return None;
    }
    let start = place.span.start;
    let first = line_start(source, start);
    let mut at = first.max(start.saturating_sub(BEFORE));
    while at > first && at < start && source[at] & 0xc0 == 0x80 {
        at += 1;
    }
    let mut text = String::from(if at > first { "…" } else { "" });
    let limit = at + BEFORE + AFTER;

    let mut copy_until = |text: &mut String, end: usize| {
        while at < end && !matches!(source[at..], [b'\n', ..] | [b'\r', b'\n', ..]) {
            let Some((unit, length)) = first_unit(&source[at..]) else {
                break;
            };
            match unit {
                Ok('\t') => text.push_str("    "),
                _ => push_visible(text, unit),
            }
            at += length;
        }
        text.width()
    };
    let left = copy_until(&mut text, start);
    let right = copy_until(&mut text, place.span.end.min(limit));
    copy_until(&mut text, limit);
    if !matches!(source[at..], [] | [b'\n', ..] | [b'\r', b'\n', ..]) {
        text.push('…');
    }
    let underline = format!(
        "{:left$}{}{remark}",
        "",
        stroke.repeat(right.saturating_sub(left).max(1))
    );
    Some(Row {
        line: place.line,
        text,
        underline,
    })
}

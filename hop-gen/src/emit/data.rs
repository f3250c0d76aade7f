//! The tables as static data.

use std::fmt::{Display, Write};

use hop_runtime::internal::{Names, Tables};

/// The item `TABLES`, for a module that imports the runtime's internals as `rt`.
pub fn tables(tables: &Tables) -> String {
    let Tables {
        width,
        initial,
        is_deep,
        hoists,
        lists,
        ..
    } = tables;
    let mut out = String::from("pub(super) static TABLES: rt::Tables = rt::Tables {\n");
    _ = writeln!(
        out,
        "width: {width}, initial: {initial}, is_deep: {is_deep}, hoists: {hoists},"
    );
    _ = writeln!(
        out,
        "roots: {}, starts: {},",
        list(&tables.roots),
        list(&tables.starts)
    );
    for (name, numbers) in tables.numbers() {
        _ = writeln!(out, "{name}: {},", list(numbers));
    }
    _ = writeln!(
        out,
        "lists: rt::Lists {{ items: {}, ends: {} }},",
        list(&lists.items),
        list(&lists.ends)
    );
    let names = [
        ("token", &tables.token_names),
        ("rule", &tables.rule_names),
        ("field", &tables.field_names),
    ];
    for (kind, Names { text, ends }) in names {
        _ = writeln!(
            out,
            "{kind}_names: rt::Names {{ text: rt::Cow::Borrowed({text:?}), ends: {} }},",
            list(ends)
        );
    }
    out + "};\n"
}

fn list(numbers: &[impl Display]) -> String {
    let mut out = String::from("rt::Cow::Borrowed(&[");
    for line in numbers.chunks(24) {
        out.push('\n');
        line.iter().for_each(|number| _ = write!(out, "{number},"));
    }
    out + "])"
}

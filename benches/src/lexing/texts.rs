//! Seeded JSON5, TOML and templates.

use std::fmt::Write;

use fastrand::Rng;

use crate::inputs::{list, word};

fn words(random: &mut Rng, most: usize) -> String {
    Vec::from_iter((0..random.usize(1..=most)).map(|_| word(random))).join(" ")
}

/// Objects with bare keys. Lines end with `line`, which may be a space.
pub fn json5(bytes: usize, line: &str) -> String {
    let items = list(bytes, line, |out, random| {
        json5_object(out, random, line, 3);
        out.push(',');
    });
    format!("[{items}]")
}

fn json5_object(out: &mut String, random: &mut Rng, line: &str, depth: usize) {
    out.push('{');
    for _ in 0..random.usize(1..8) {
        _ = match random.u8(..16) {
            0 => write!(out, "{line}/* {} */ null: ", words(random, 6)),
            1 => write!(out, "{line}'{}': ", words(random, 2)),
            _ => write!(out, "{line}{}: ", word(random)),
        };
        _ = match random.u8(..if depth == 0 { 8 } else { 10 }) {
            0 | 1 => write!(out, "{}", random.u32(..1_000_000)),
            2 => write!(out, "{:+.3}", random.f64() * 360.0 - 180.0),
            3 => write!(out, "[0x{:x}, .5, Infinity,]", random.u16(..)),
            4 | 5 => write!(out, "'{}'", words(random, 4)),
            6 => write!(out, "\"{}\\n\"", words(random, 4)),
            7 => write!(out, "{}", ["true", "false", "null"][random.usize(..3)]),
            _ => {
                json5_object(out, random, line, depth - 1);
                Ok(())
            }
        };
        out.push(',');
    }
    out.push('}');
}

/// An array of tables, as in a lock file or an inventory.
pub fn toml(bytes: usize) -> String {
    list(bytes, "\n", |out, random| {
        _ = writeln!(out, "# {}\n[[item]]", words(random, 8));
        for number in 0..random.usize(2..10) {
            _ = write!(out, "{}{number} = ", word(random));
            toml_value(out, random, "\n  ");
            out.push('\n');
        }
    })
}

/// One key, whose array fills one line.
pub fn toml_line(bytes: usize) -> String {
    let items = list(bytes, ", ", |out, random| toml_value(out, random, " "));
    format!("all = [{items}]")
}

fn toml_value(out: &mut String, random: &mut Rng, line: &str) {
    let (n, [a, b]) = (random.u32(..100_000), [(); 2].map(|()| word(random)));
    _ = match random.u8(..10) {
        0..3 => write!(out, "\"{}\"", words(random, 4)),
        3 | 4 => write!(out, "{n}"),
        5 => write!(out, "{:.3}", random.f64() * 100.0),
        6 => write!(out, "{}", random.bool()),
        7 => write!(out, "2021-0{}-1{}T07:32:00Z", 1 + n % 9, n % 10),
        8 => write!(out, "[{line}\"{a}\",{line}'{b}',{line}[{n}]]"),
        _ => write!(out, "{{ {a}1 = {n}, {b}.{n} = \"{a}\" }}"),
    };
}

/// Markup with some code in every line. Lines end with `line`, which may be a space.
pub fn template(bytes: usize, line: &str) -> String {
    list(bytes, line, |out, random| {
        let ([a, b, c], text) = ([(); 3].map(|()| word(random)), words(random, 12));
        _ = match random.u8(..6) {
            0 | 1 => write!(out, "<p class=\"{a}\">{text} {{{{ {b} }}}}</p>"),
            2 => write!(out, "<h1>{{{{ {a} | upper }}}}</h1> {{# {text} #}}"),
            3 => write!(
                out,
                "{{% if not {a} == \"{b}\" %}}<b>{text}</b>{{% else %}}{{{{ {c} }}}}{{% end %}}"
            ),
            4 => write!(
                out,
                "{{% for {a} in [{b}, {c}] %}}{line}<li>{{{{ {a} }}}} {text}</li>{{% end %}}"
            ),
            _ => write!(
                out,
                "<a href=\"{{{{ \"/{a}/${{{b} | lower}}\" }}}}\">{text}</a>"
            ),
        };
    })
}

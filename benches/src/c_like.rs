//! Seeded programs in the language of the C-like example.

use std::fmt::Write;

use fastrand::Rng;

use crate::inputs::{list, word};

/// One long list of short functions.
pub fn flat(bytes: usize) -> String {
    list(bytes, "\n", |out, random| {
        let [name, a, b] = [(); 3].map(|()| word(random));
        if random.u8(..8) == 0 {
            _ = writeln!(out, "struct {name}<T> {{ T {a}; List<List<T>> {b}; }}");
            return;
        }
        _ = writeln!(out, "// Uses {a}.\nint {name}(List<int> {a}, int {b}) {{");
        for _ in 0..random.usize(1..8) {
            statement(out, random);
        }
        _ = writeln!(out, "  return {b};\n}}");
    })
}

/// One function, whose blocks nest as a tree does: each holds two, so that no list is long.
pub fn nested(bytes: usize) -> String {
    let mut text = "void main() {\n".to_owned();
    block(&mut text, &mut Rng::with_seed(1), bytes);
    text + "}\n"
}

/// The statements of a block, about `bytes` long.
fn block(out: &mut String, random: &mut Rng, bytes: usize) {
    let end = out.len() + bytes;
    statement(out, random);
    if bytes < 200 {
        while out.len() < end {
            statement(out, random);
        }
        return;
    }
    for share in [random.usize(30..70), 100] {
        let name = word(random);
        let (before, after) = match random.u8(..5) {
            0 => (format!("if ({name} < 1) {{\n"), "}\n"),
            1 => (format!("if ({name}) break; else {{\n"), "}\n"),
            2 => (format!("while (!{name}.done) {{\n"), "}\n"),
            3 => (format!("{name}: do {{\n"), "} while (more());\n"),
            _ => (format!("{name}.each(|key, value| {{\n"), "});\n"),
        };
        *out += &before;
        block(out, random, end.saturating_sub(out.len()) * share / 100);
        *out += after;
    }
}

fn statement(out: &mut String, random: &mut Rng) {
    let ([a, b, c], n) = ([(); 3].map(|()| word(random)), random.u8(..));
    _ = match random.u8(..7) {
        0 => writeln!(out, "  int {a} = {b} * {n} + {c}[{n}];"),
        1 => writeln!(out, "  Map<Text, List<int>> {a} = {b}(\"{c}\", [{n}, 0]);"),
        2 => writeln!(out, "  if ({a} < {n}) {b}.{c}({a}); else return -1;"),
        3 => writeln!(out, "  {a} = {b} > {n} ? {b} >> 1 : {c};"),
        4 => writeln!(out, "  {a}.{b}(|{c}| {c} | {n});"),
        5 => writeln!(out, "  while ({a} != {b} && {c}) {{ {a} += {n}; }}"),
        _ => writeln!(out, "  do {a}({b}); while ({c} <= {n});"),
    };
}

//! The texts to parse: the user's files, or seeded ones.

use std::fmt::Write;
use std::io;
use std::path::{Path, PathBuf};

use fastrand::Rng;

pub struct Input {
    pub name: String,
    pub text: String,
}

/// The UTF-8 files with one of `extensions` among and under `paths`.
pub fn read(paths: &[PathBuf], extensions: &[&str]) -> io::Result<Vec<Input>> {
    let named =
        |path: &Path, error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
    let mut inputs = Vec::new();
    for path in paths {
        if path
            .metadata()
            .map_err(|error| named(path, error))?
            .is_dir()
        {
            let mut inside = path
                .read_dir()?
                .map(|entry| Ok(entry?.path()))
                .collect::<io::Result<Vec<_>>>()?;
            inside.retain(|path| !path.is_symlink());
            inside.sort();
            inputs.extend(read(&inside, extensions)?);
        } else if path
            .extension()
            .is_some_and(|own| extensions.iter().any(|it| own == *it))
        {
            let name = path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
            let text = String::from_utf8(std::fs::read(path).map_err(|error| named(path, error))?);
            inputs.extend(text.map(|text| Input { name, text }));
        }
    }
    Ok(inputs)
}

/// Items with `separator` between, to at least `bytes` in all.
pub fn list(bytes: usize, separator: &str, mut item: impl FnMut(&mut String, &mut Rng)) -> String {
    let (mut text, mut random) = (String::new(), Rng::with_seed(1));
    while text.len() < bytes {
        text += if text.is_empty() { "" } else { separator };
        item(&mut text, &mut random);
    }
    text
}

pub fn word(random: &mut Rng) -> String {
    (0..random.usize(2..9))
        .map(|_| random.lowercase())
        .chain(['_'])
        .collect()
}

fn scalar(out: &mut String, random: &mut Rng) {
    _ = match random.u8(..8) {
        0..3 => write!(out, "{}", random.u32(..1_000_000)),
        3 => write!(out, "{:.6}", random.f64() * 360.0 - 180.0),
        4..7 => write!(out, "\"{} {}\"", word(random), word(random)),
        _ => write!(
            out,
            "{}",
            ["true", "false", "null", r#""a\n\u00e9""#][random.usize(..4)]
        ),
    };
}

fn value(out: &mut String, random: &mut Rng, depth: usize) {
    if depth == 0 || random.bool() {
        return scalar(out, random);
    }
    let is_object = random.bool();
    out.push(if is_object { '{' } else { '[' });
    for index in 0..random.usize(..8) {
        *out += if index > 0 { ", " } else { "" };
        if is_object {
            _ = write!(out, "\"{}\": ", word(random));
        }
        value(out, random, depth - 1);
    }
    out.push(if is_object { '}' } else { ']' });
}

pub fn nested_json(bytes: usize) -> String {
    format!(
        "[{}]",
        list(bytes, ",\n", |out, random| value(out, random, 8))
    )
}

pub fn flat_json(bytes: usize) -> String {
    format!("[{}]", list(bytes, ",", scalar))
}

pub fn chain(bytes: usize) -> String {
    list(bytes, " + ", |out, random| {
        _ = write!(
            out,
            "{} {} {}",
            random.u32(..10_000),
            ["*", "-", "* -"][random.usize(..3)],
            random.u32(..10_000)
        );
    })
}

pub fn lua(bytes: usize) -> String {
    list(bytes, "\n", |out, random| {
        let [f, a, b, t] = [(); 4].map(|()| word(random));
        _ = writeln!(out, "-- Returns {a} or {b}.\nfunction {t}.{f}({a}, {b})");
        for _ in 0..random.usize(1..6) {
            let (c, n) = (word(random), random.u8(..));
            _ = match random.u8(..4) {
                0 => writeln!(out, "  local {c} = {a} * {n} + #{b}"),
                1 => writeln!(
                    out,
                    "  if {a}.{c} == \"{c}\" then {b}:{f}({n}) else return nil end"
                ),
                2 => writeln!(
                    out,
                    "  for _, {c} in ipairs({a}) do {b}[#{b} + 1] = {c} .. '{f}' end"
                ),
                _ => writeln!(out, "  {t}.{c} = {{ {n}, {a} = true, [\"{b}\"] = {{}} }}"),
            };
        }
        _ = writeln!(out, "  return {a} or {b}\nend");
    })
}

//! Compares the parser with `luac5.4 -p` on Lua files, and on seeded changes of one token in them.
//!
//! `cargo run --release -p example-lua --example against_luac -- CHANGES_PER_FILE FILE...`

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use example_lua::{lua, parse, prepare};

/// Parts of luac's messages about labels, attributes, limits, and where `...` and `break` stand.
const NOT_SYNTAX: [&str; 10] = [
    "label",
    "jumps into",
    "attribute",
    "const variable",
    "to-be-closed",
    "too many",
    "limit",
    "overflow",
    "outside a vararg",
    "break outside",
];

/// Whether luac finds the syntax right. `None` if it stops at something else.
fn luac(source: &[u8]) -> Option<bool> {
    let mut command = Command::new("luac5.4");
    let mut child = command
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("luac5.4 runs");
    // It stops reading at the first error.
    _ = child.stdin.take().map(|mut input| input.write_all(source));
    let output = child.wait_with_output().expect("luac5.4 ends");
    let message = String::from_utf8_lossy(&output.stderr);
    let cause = message.split(" near ").next()?;
    (!NOT_SYNTAX.iter().any(|part| cause.contains(part))).then_some(output.status.success())
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let changes: usize = arguments
        .next()
        .and_then(|it| it.parse().ok())
        .expect("a number of changes, then files");
    let mut random = fastrand::Rng::with_seed(1);
    let [
        mut files,
        mut accepted,
        mut refused,
        mut other,
        mut differing,
    ] = [0; 5];
    for path in arguments {
        let file = std::fs::read(&path).expect("the file can be read");
        if luac(&file) != Some(true) {
            continue;
        }
        let source = prepare(&file);
        let Ok(tree) = parse(&source)
            .map_err(drop)
            .and(lua::chunk().tree(&source).map_err(drop))
        else {
            println!("{path}: refused");
            differing += 1;
            continue;
        };
        files += 1;
        let spans: Vec<_> = tree.tokens().map(|token| token.span()).collect();
        for _ in (0..changes).filter(|_| !spans.is_empty()) {
            let [target, donor] = [(); 2].map(|()| spans[random.usize(..spans.len())].clone());
            let (place, new) = match random.u8(..3) {
                0 => (target, &b""[..]),
                1 => (target, &source[donor]),
                _ => (target.start..target.start, &source[donor]),
            };
            let changed = [
                &source[..place.start],
                b" ",
                new,
                b" ",
                &source[place.end..],
            ]
            .concat();
            match (luac(&changed), parse(&changed).is_ok()) {
                (None, _) => other += 1,
                (Some(true), true) => accepted += 1,
                (Some(false), false) => refused += 1,
                _ => {
                    println!("{path}: differs with `{}` at {place:?}", new.escape_ascii());
                    differing += 1;
                }
            }
        }
    }
    println!(
        "{files} files accepted; changes: {accepted} accepted and {refused} refused by both, {other} not syntax"
    );
    println!("{differing} differences");
    ExitCode::from(u8::from(differing > 0))
}

//! What Hop costs a user's build, beside lalrpop.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{median, time};
use crate::report::table;

const JSON_LIB: &str = include_str!("../../examples/json/src/lib.rs");
const HOP_MODULE: &str = "hop_runtime::hop_mod!(pub json);";

/// Uses what the example's actions use, with no parser.
const ACTIONS: &str = "text.parse().map(user::Value::Number)\
    .map_err(|_| user::unescape(&text).map(user::Value::String))";

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().expect("the command starts");
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn cargo(folder: &Path, target: &Path, arguments: &[&str]) {
    run(Command::new("cargo")
        .args(arguments)
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target));
}

/// Builds a crate that prints `parse` of its argument. Returns the seconds in debug and the KiB in
/// release.
fn build(folder: &Path, dependencies: &str, files: &[(&str, &str)], parse: &str) -> (f64, f64) {
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n\
         [profile.release]\nstrip = true\n[workspace]\n{dependencies}"
    );
    let main = format!(
        "fn main() {{ let text = std::env::args().nth(1).unwrap(); \
         println!(\"{{:?}}\", {parse}); }}"
    );
    for (name, text) in files
        .iter()
        .chain(&[("Cargo.toml", &*manifest), ("src/main.rs", &*main)])
    {
        fs::write(folder.join(name), text).unwrap();
    }
    let target = folder.join("target");
    cargo(folder, &target, &["fetch"]);
    let seconds = time(|| cargo(folder, &target, &["build"]));
    cargo(folder, &target, &["build", "--release"]);
    let binary = target
        .join("release")
        .join("user")
        .with_extension(std::env::consts::EXE_EXTENSION);
    (seconds, fs::metadata(binary).unwrap().len() as f64 / 1024.0)
}

/// The cost of the JSON example, and of generating three larger grammars.
pub fn tables(root: &Path) -> String {
    let scratch = std::env::temp_dir().join(format!("hop-benches-{}", std::process::id()));
    let (runtime, generator) = (root.join("hop-runtime"), root.join("hop-gen"));
    let hop = build(
        &scratch.join("hop"),
        &format!(
            "[dependencies]\nhop-runtime.path = {runtime:?}\n\
             [build-dependencies]\nhop-gen.path = {generator:?}"
        ),
        &[
            ("build.rs", "fn main() { hop_gen::build(); }"),
            ("src/lib.rs", JSON_LIB),
            (
                "src/json.hop",
                include_str!("../../examples/json/src/json.hop"),
            ),
        ],
        "user::json::value().parse(&text).map_err(|error| error.to_string())",
    );
    let lalrpop = build(
        &scratch.join("lalrpop"),
        "[dependencies]\n\
         lalrpop-util = { version = \"0.23\", features = [\"lexer\", \"unicode\"] }\n\
         [build-dependencies]\nlalrpop = \"0.23\"",
        &[
            ("build.rs", "fn main() { lalrpop::process_src().unwrap(); }"),
            (
                "src/lib.rs",
                &JSON_LIB.replace(HOP_MODULE, "lalrpop_util::lalrpop_mod!(pub json);"),
            ),
            (
                "src/json.lalrpop",
                &include_str!("json/alone.lalrpop").replace("example_json", "crate"),
            ),
        ],
        "user::json::ValueParser::new().parse(&text).map_err(|error| error.to_string())",
    );
    let (_, bare) = build(&scratch.join("bare"), "", &[], "text");
    let (_, actions) = build(
        &scratch.join("actions"),
        "",
        &[("src/lib.rs", &JSON_LIB.replace(HOP_MODULE, ""))],
        ACTIONS,
    );
    let size = |name: &str, baseline: f64| {
        let added = |total: f64| format!("{:.0} KiB", total - baseline);
        [name.to_owned(), added(hop.1), added(lalrpop.1)]
    };
    let ratio = hop.0 / lalrpop.0;
    let rows = [
        [
            "cold debug build".to_owned(),
            format!("{:.1} s ({ratio:.2}x)", hop.0),
            format!("{:.1} s", lalrpop.0),
        ],
        size("added to a program that only prints", bare),
        size("added to one that has the example's own code", actions),
    ];
    let costs = table(
        "Building the JSON example",
        &["", "Hop", "lalrpop"].map(String::from),
        &rows.map(Vec::from),
    );

    cargo(root, &scratch, &["build", "-p", "hop-gen-cli"]);
    let grammars = [
        ("Lua", "tests/grammars/lua.hop"),
        ("SQL", "tests/grammars/sql.hop"),
        ("C-like, contextual", "examples/c-like/src/c_like.hop"),
    ];
    let generation = grammars.map(|(name, path)| {
        let hop = |arguments: &[&str]| {
            run(Command::new(scratch.join("debug/hop"))
                .args(arguments)
                .arg(root.join(path)))
        };
        let seconds = median((0..3).map(|_| time(|| hop(&["generate"]))).collect());
        let report: serde_json::Value =
            serde_json::from_slice(&hop(&["check", "--format", "json"])).unwrap();
        let size = report["table_bytes"].as_f64().unwrap() / 1e3;
        vec![
            name.to_owned(),
            format!("{seconds:.2} s"),
            format!("{size:.0} KB"),
        ]
    });
    fs::remove_dir_all(scratch).unwrap();
    costs
        + &table(
            "Generating, unoptimised as in a build script",
            &["", "time", "tables"].map(String::from),
            &generation,
        )
}

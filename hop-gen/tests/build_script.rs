//! `build()` and `Builder`, in a scratch crate that Cargo really builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A folder under the target folder, emptied.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        _ = fs::remove_dir_all(&root);
        Self(root)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Runs the crate, and returns its output if it built, with what Cargo said.
    fn cargo_run(&self, flags: &[&str]) -> (Option<String>, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["run", "--offline", "--color=never"])
            .args(flags)
            .current_dir(&self.0);
        let output = cargo
            .env("CARGO_TARGET_DIR", self.0.with_file_name("scratch-target"))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (
            output.status.success().then(|| text(output.stdout)),
            text(output.stderr),
        )
    }

    #[track_caller]
    fn prints(&self, expected: &str) -> String {
        let (output, log) = self.cargo_run(&["-v"]);
        assert_eq!(output.as_deref(), Some(expected), "{log}");
        log
    }

    /// What a plain failing build says.
    #[track_caller]
    fn failure(&self) -> String {
        let (output, log) = self.cargo_run(&["-q"]);
        assert!(output.is_none() && !log.contains("panicked"), "{log}");
        log
    }
}

fn yielding(value: &str) -> String {
    format!("// Yields a number.\npub s -> u8 = \"x\" => {{ {value} }};\n")
}

fn main_rs(extra: &str) -> String {
    let modules =
        r#"hop_runtime::hop_mod!(pub a, "a/g.hop"); hop_runtime::hop_mod!(b, "b ü/g.hop");"#;
    format!(
        r#"{modules} {extra} fn main() {{ print!("{{}}", a::s().parse("x").unwrap() + b::s().parse("x").unwrap()); }}"#
    )
}

#[test]
fn cargo_rebuilds_when_it_should_and_shows_what_is_wrong() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let scratch = Scratch::new("a crate");
    let (runtime, generator) = (workspace.join("hop-runtime"), workspace.join("hop-gen"));
    scratch.write(
        "Cargo.toml",
        format!(
            "[package]\nname = 'scratch'\nedition = '2021'\n[workspace]\n[profile.dev]\ndebug = false\n\
             [dependencies]\nhop-runtime.path = {runtime:?}\n[build-dependencies]\nhop-gen.path = {generator:?}\n"
        ),
    );
    scratch.write(
        "Cargo.lock",
        fs::read(workspace.join("Cargo.lock")).unwrap(),
    );
    scratch.write("build.rs", "fn main() { hop_gen::build(); }");
    scratch.write("src/main.rs", main_rs(""));
    scratch.write("src/a/g.hop", yielding("1"));
    scratch.write("src/b ü/g.hop", yielding("20"));
    scratch.write("src/.#g.hop", "an editor's lock");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", scratch.0.join("src/a/loop")).unwrap();
    scratch.prints("21");

    scratch.write("notes.txt", "not under src");
    assert!(!scratch.prints("21").contains("build-script-build"));

    scratch.write("src/a/g.hop", yielding("2") + "spare = \"y\";");
    assert!(
        scratch
            .prints("22")
            .contains("no start rule uses the rule `spare`")
    );

    scratch.write("src/a/g.hop", yielding("\"two\""));
    let log = scratch.failure();
    assert!(
        log.contains("mismatched types") && log.contains("// src/a/g.hop:2"),
        "{log}"
    );

    scratch.write("src/a/g.hop", yielding("3"));
    scratch.write("src/added.hop", "pub s = nope;");
    let log = scratch.failure();
    assert!(
        log.contains("--> src/added.hop:1:9") && log.contains("1 | pub s = nope;"),
        "{log}"
    );
    assert_eq!(scratch.failure(), log);

    scratch.write("src/added.hop", yielding("0"));
    scratch.write(
        "src/main.rs",
        main_rs("hop_runtime::hop_mod!(\n/// Docs.\npub added);"),
    );
    scratch.prints("23");

    fs::remove_file(scratch.0.join("src/added.hop")).unwrap();
    assert!(scratch.failure().contains("added.hop.rs"));
}

#[test]
fn a_chosen_folder_keeps_what_is_not_generated() {
    let scratch = Scratch::new("chosen");
    let path = |name| scratch.0.join(name);
    let run = |source| {
        hop_gen::Builder::new()
            .source(path(source))
            .output(path("out"))
            .deny_warnings(true)
            .run()
    };
    scratch.write("in/a/g.hop", yielding("1"));
    scratch.write("in/gone.hop", yielding("2"));
    scratch.write("single.hop", yielding("3"));
    scratch.write("out/own.rs", "// Mine.");
    run("in").unwrap();
    run("single.hop").unwrap();
    assert!(
        !fs::read_to_string(path("out/a/g.rs"))
            .unwrap()
            .contains(env!("CARGO_TARGET_TMPDIR"))
    );

    let modified = || {
        fs::metadata(path("out/a/g.rs"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let first = modified();
    fs::remove_file(path("in/gone.hop")).unwrap();
    run("in").unwrap();
    assert_eq!(modified(), first);
    assert_eq!(
        ["out/gone.rs", "out/single.rs", "out/own.rs"].map(|name| path(name).exists()),
        [false, true, true]
    );

    scratch.write("in/own.hop", yielding("4"));
    scratch.write("in/spare.hop", yielding("5") + "spare = \"y\";");
    scratch.write("in/latin.hop", b"// caf\xe9");
    scratch.write("in/single.hop", yielding("6"));
    let report = run("in").unwrap_err().to_string();
    for cause in [
        "is in the way",
        "denies them",
        "at byte offset 6",
        "would both become",
    ] {
        assert!(report.contains(cause), "{report}");
    }
    assert_eq!(fs::read_to_string(path("out/own.rs")).unwrap(), "// Mine.");
    assert!(
        run("nowhere")
            .unwrap_err()
            .to_string()
            .contains("cannot read")
    );
}

//! `build()` and `Builder`, in a scratch crate that Cargo really builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::SystemTime;
use std::{env, fs};

/// What rustc says after the name of a grammar that `hop_mod!` does not find.
const NOT_FOUND: &str = "(missing if build.rs found no such grammar; touch build.rs to look again)";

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

    /// Makes the folder a package that depends on Hop.
    fn package(&self, name: &str, build_rs: &str) {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let (runtime, generator) = (workspace.join("hop-runtime"), workspace.join("hop-gen"));
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2021'\nrust-version = '1.70'\n[workspace]\n\
             [profile.dev]\ndebug = false\n[dependencies]\nhop-runtime.path = {runtime:?}\n\
             [build-dependencies]\nhop-gen.path = {generator:?}\n"
        );
        self.write("Cargo.toml", manifest);
        self.write(
            "Cargo.lock",
            fs::read(workspace.join("Cargo.lock")).unwrap(),
        );
        self.write("build.rs", build_rs);
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.join(name).symlink_metadata().is_ok()
    }

    fn modified(&self, name: &str) -> SystemTime {
        fs::metadata(self.0.join(name)).unwrap().modified().unwrap()
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.0.join(name)).unwrap();
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.0.join(from), self.0.join(to)).unwrap();
    }

    /// Runs [`script`] as Cargo would for the package in the folder `package`.
    fn try_build(&self, package: &str, builders: &[&str]) -> Result<(), String> {
        let root = self.0.join(package);
        fs::create_dir_all(root.join("out")).unwrap();
        let mut command = Command::new(script());
        command.args(builders).current_dir(&root);
        let output = command.env("OUT_DIR", root.join("out")).output().unwrap();
        if output.status.success() {
            Ok(())
        } else {
            Err(String::from_utf8(output.stderr).unwrap())
        }
    }

    #[track_caller]
    fn build(&self, package: &str, builders: &[&str]) {
        self.try_build(package, builders).unwrap();
    }

    /// Runs the crate, and returns its output if it built, with what Cargo said.
    fn cargo_run(&self, flags: &[&str]) -> (Option<String>, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["run", "--offline", "--color=never"])
            .args(flags)
            .current_dir(&self.0);
        let output = cargo
            .env(
                "CARGO_TARGET_DIR",
                Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch-target"),
            )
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

/// A compiled build script that runs a builder for each argument: `source`, or `source>output`.
fn script() -> &'static Path {
    const BUILD_RS: &str = r#"
        fn main() -> Result<(), hop_gen::Error> {
            println!("cargo:rustc-env=SCRIPT={}", std::env::current_exe().unwrap().display());
            for argument in std::env::args().skip(1) {
                let builder = hop_gen::Builder::new();
                match argument.split_once('>') {
                    Some((source, output)) => builder.source(source).output(output).run()?,
                    None => builder.source(argument).run()?,
                }
            }
            Ok(())
        }"#;
    static SCRIPT: OnceLock<PathBuf> = OnceLock::new();
    SCRIPT.get_or_init(|| {
        let scratch = Scratch::new("script");
        scratch.package("script", BUILD_RS);
        scratch.write("src/main.rs", r#"fn main() { print!(env!("SCRIPT")); }"#);
        let (output, log) = scratch.cargo_run(&[]);
        output.expect(&log).into()
    })
}

fn yielding(value: &str) -> String {
    format!("// Yields a number.\npub s -> u8 = \"x\" => {{ {value} }};\n")
}

fn main_rs(extra: &str) -> String {
    let modules =
        r#"hop_runtime::hop_mod!(pub a, "a/g.hop"); hop_runtime::hop_mod!(b, "b ü/g.hop");"#;
    let sum = r#"a::s().parse("x").unwrap() + b::s().parse("x").unwrap()"#;
    format!(r#"{modules} {extra} fn main() {{ print!("{{}}", {sum}); }}"#)
}

#[test]
fn cargo_rebuilds_when_it_should_and_shows_what_is_wrong() {
    let scratch = Scratch::new("a crate");
    scratch.package("scratch", "fn main() { hop_gen::build(); }");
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
    assert!(
        scratch
            .failure()
            .contains(&format!("added.hop {NOT_FOUND}"))
    );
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

#[test]
fn two_packages_that_cargo_builds_share_a_folder() {
    let root = Scratch::new("two crates");
    let packages = [("one", "1"), ("two", "2")].map(|(name, value)| {
        let package = Scratch(root.0.join(name));
        let build_rs = r#"fn main() { hop_gen::Builder::new().output("../gen").run().unwrap() }"#;
        package.package(name, build_rs);
        package.write(&format!("src/{name}.hop"), yielding(value));
        let module = format!(r#"#[path = "../../gen/{name}.rs"] mod g;"#);
        let main = r#"fn main() { print!("{}", g::s().parse("x").unwrap()); }"#;
        package.write("src/main.rs", module + main);
        package.prints(value);
        package
    });
    assert!(!packages[0].prints("1").contains("Compiling"));
}

#[test]
fn a_package_removes_only_its_own_stale_modules() {
    let scratch = Scratch::new("own stale");
    for grammar in ["a/src/a.hop", "a/src/deep/a.hop", "b/src/b.hop"] {
        scratch.write(grammar, yielding("1"));
    }
    scratch.build("a", &["src>../gen"]);
    scratch.build("b", &["src>../gen"]);
    scratch.write("gen/copy.rs", scratch.read("gen/a.rs"));
    scratch.write("gen/backup/a.rs", scratch.read("gen/a.rs"));
    // Git may check a committed module out with other line ends.
    scratch.write("gen/a.rs", scratch.read("gen/a.rs").replace('\n', "\r\n"));
    let modules = ["a", "deep/a", "b", "copy", "backup/a"];
    let present = || modules.map(|name| scratch.has(&format!("gen/{name}.rs")));

    scratch.remove("a/src/a.hop");
    scratch.remove("a/src/deep/a.hop");
    scratch.build("b", &["src>../gen"]);
    assert_eq!(present(), [true; 5]);
    scratch.build("a", &["src>../gen"]);
    assert_eq!(present(), [false, false, true, true, true]);
}

#[test]
fn two_packages_share_a_module_only_if_their_grammars_are_equal() {
    let scratch = Scratch::new("same name");
    scratch.write("a/src/g.hop", yielding("1"));
    scratch.write("b/src/g.hop", yielding("2"));
    scratch.build("a", &["src>../gen"]);
    let first = scratch.modified("gen/g.rs");
    let report = scratch.try_build("b", &["src>../gen"]).unwrap_err();
    assert!(report.contains("is in the way: the package in"), "{report}");

    scratch.build("b", &["../a/src>../gen"]);
    scratch.write("b/src/g.hop", yielding("1"));
    scratch.build("b", &["src>../gen"]);
    scratch.remove("b/src/g.hop");
    scratch.build("b", &["src>../gen"]);
    assert_eq!(scratch.modified("gen/g.rs"), first);
}

#[test]
fn builders_of_one_script_leave_each_other_alone() {
    let scratch = Scratch::new("two builders");
    scratch.write("p/first/a.hop", yielding("1"));
    scratch.write("outside/b.hop", yielding("2"));
    let outside = scratch.0.join("outside").display().to_string();
    // The output of each builder, and the module of the second. `out` is `$OUT_DIR`.
    for (first, second, module) in [
        ("", "", "out/hop/b.hop.rs"),
        (">gen", ">./gen/", "gen/b.rs"),
        (">gen", ">gen/inner", "gen/inner/b.rs"),
        (">out", "", "out/hop/b.hop.rs"),
        ("", ">out", "out/b.rs"),
        ("", ">out/hop", "out/hop/b.rs"),
        ("", ">out/hop/inner", "out/hop/inner/b.rs"),
    ] {
        let (first, second) = (format!("first{first}"), format!("{outside}{second}"));
        let module = format!("p/{module}");
        scratch.build("p", &[&first, &second]);
        let written = scratch.modified(&module);
        for builders in [[&*first, &*second], [&*second, &*first]] {
            scratch.build("p", &builders);
            assert_eq!(scratch.modified(&module), written, "{builders:?}");
        }
    }

    scratch.write("p/second/a.hop", yielding("3"));
    let report = scratch.try_build("p", &["first>gen", "second>none/../gen"]);
    assert!(report.unwrap_err().contains("would both become"));
}

#[test]
fn hop_mod_finds_only_the_grammars_that_the_script_compiles() {
    let scratch = Scratch::new("dropped source");
    scratch.write("p/first/a.hop", yielding("1"));
    scratch.write("p/second/b.hop", yielding("2"));
    scratch.write("p/out/hop/own.rs", "// Mine.");
    scratch.build("p", &["first", "second"]);
    scratch.build("p", &["first"]);
    assert!(!scratch.has("p/out/hop/b.hop.rs"));
    assert!(scratch.has("p/out/hop/own.rs"));

    scratch.write("p/second/b.hop", yielding("123"));
    scratch.build("p", &["first", "second"]);
    assert!(scratch.read("p/out/hop/b.hop.rs").contains("{ 123 }"));
}

#[test]
fn inner_comments_go_where_rust_allows_them() {
    let scratch = Scratch::new("docs");
    scratch.write("p/src/g.hop", "//! One.\n//!\n//!     two\npub s = \"x\";");
    scratch.build("p", &["src", "src>gen", "src>out/own"]);
    let docs = scratch.read(&format!("p/out/hop/g.hop {NOT_FOUND}"));
    assert_eq!(docs, "One.\n\n    two\n");
    assert!(
        scratch
            .read("p/gen/g.rs")
            .contains("\n//! One.\n//!\n//!     two\n")
    );
    for included in ["p/out/hop/g.hop.rs", "p/out/own/g.rs"] {
        assert!(!scratch.read(included).contains("//!"));
    }
}

#[test]
fn a_checkout_can_move() {
    let scratch = Scratch::new("moved");
    scratch.write("old/p/src/kept.hop", yielding("1"));
    scratch.write("old/p/src/gone.hop", yielding("2"));
    scratch.build("old/p", &["src>../gen"]);
    let written = scratch.modified("old/gen/kept.rs");

    scratch.rename("old", "new");
    scratch.remove("new/p/src/gone.hop");
    scratch.build("new/p", &["src>../gen"]);
    assert_eq!(scratch.modified("new/gen/kept.rs"), written);
    assert!(!scratch.has("new/gen/gone.rs"));

    // The package moves, and its output folder stays.
    scratch.rename("new/p", "new/q");
    scratch.build("new/q", &["src>../gen"]);
    scratch.remove("new/q/src/kept.hop");
    scratch.build("new/q", &["src>../gen"]);
    assert!(!scratch.has("new/gen/kept.rs"));
}

#[test]
fn a_module_that_names_no_package_is_replaced_but_never_removed() {
    let scratch = Scratch::new("no package");
    let old = |name| format!("// @generated by hop_gen from {name}. Do not edit.\n\n// Code.\n");
    scratch.write("p/src/g.hop", yielding("123"));
    scratch.write("gen/g.rs", old("src/g.hop"));
    scratch.write("gen/other.rs", old("grammars/other.hop"));
    scratch.build("p", &["src>../gen"]);
    assert!(scratch.read("gen/g.rs").contains("{ 123 }"));

    scratch.write("p/src/other.hop", yielding("2"));
    let report = scratch.try_build("p", &["src>../gen"]).unwrap_err();
    assert!(report.contains("this package does not have"), "{report}");
    assert_eq!(scratch.read("gen/other.rs"), old("grammars/other.hop"));
}

#[cfg(unix)]
#[test]
fn links_and_odd_names_lose_no_file() {
    let scratch = Scratch::new("odd");
    scratch.write("p/odd/a\nb.hop", yielding("1"));
    scratch.write("p/src/g.hop", yielding("2"));
    scratch.build("p", &["odd>gen"]);
    std::os::unix::fs::symlink("nowhere", scratch.0.join("p/gen/g.rs")).unwrap();
    let report = scratch.try_build("p", &["src>gen"]).unwrap_err();
    assert!(report.contains("did not generate it"), "{report}");
    assert!(scratch.0.join("p/gen/g.rs").is_symlink());
    assert!(scratch.has("p/gen/a\nb.rs"));
}

// Other systems allow no such name.
#[cfg(target_os = "linux")]
#[test]
fn cargo_watches_a_source_whose_path_is_not_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let scratch = Scratch::new("latin");
    let build_rs = r#"
        use std::os::unix::ffi::OsStrExt;
        fn main() -> Result<(), hop_gen::Error> {
            let latin = std::ffi::OsStr::from_bytes(b"caf\xe9");
            hop_gen::Builder::new().source("src").source(latin).run()
        }"#;
    scratch.package("latin", build_rs);
    let main = r#"fn main() { print!("{}", g::s().parse("x").unwrap()); }"#;
    scratch.write("src/main.rs", format!("hop_runtime::hop_mod!(g); {main}"));
    let source = Scratch(scratch.0.join(OsStr::from_bytes(b"caf\xe9")));
    for value in ["1", "2", "3"] {
        source.write("g.hop", yielding(value));
        scratch.prints(value);
    }
    assert!(!scratch.prints("3").contains("build-script-build"));
}

#[test]
fn a_grammar_may_have_several_files_and_follows_the_features() {
    let scratch = Scratch::new("several");
    scratch.package("several", "fn main() { hop_gen::build(); }");
    let manifest = scratch.read("Cargo.toml") + "[features]\nbig-numbers = []\n";
    scratch.write("Cargo.toml", manifest);
    scratch.write(
        "src/g.hop",
        r#"include "parts/digit.hop"; #[cfg(any())] include "off.hop"; pub s -> u8 = digit;"#,
    );
    // Neither is a grammar by itself.
    scratch.write("src/off.hop", "a = b;");
    scratch.write(
        "src/parts/digit.hop",
        r#"include "../../outside.hop";
           digit -> u8 = #[cfg(feature = "big-numbers")] "x" => { 9 }
                       | #[cfg(not(feature = "big-numbers"))] one;"#,
    );
    let one = |value: &str| format!("\none -> u8 = \"x\" => {{ {value} }};");
    scratch.write("outside.hop", one("1"));
    let main =
        r#"hop_runtime::hop_mod!(g); fn main() { print!("{}", g::s().parse("x").unwrap()) }"#;
    scratch.write("src/main.rs", main);
    scratch.prints("1");
    assert!(!scratch.prints("1").contains("Compiling"));

    scratch.write("outside.hop", one("2"));
    scratch.prints("2");
    let (output, log) = scratch.cargo_run(&["--features", "big-numbers"]);
    assert_eq!(output.as_deref(), Some("9"), "{log}");

    scratch.write(
        "outside.hop",
        one("2") + "#[cfg(feature = \"big-number\")] two = one;",
    );
    assert!(scratch.prints("2").contains("did you mean `big-numbers`?"));
    scratch.write(
        "Cargo.toml",
        scratch.read("Cargo.toml") + "big-number = []\n",
    );
    assert!(!scratch.prints("2").contains("no feature named"));

    scratch.write("outside.hop", one("true"));
    let log = scratch.failure();
    assert!(log.contains("// src/parts/../../outside.hop:2"), "{log}");
    scratch.write("outside.hop", one("1") + "\ntwo = missing;");
    let log = scratch.failure();
    assert!(log.contains("--> src/parts/../../outside.hop:3:7"), "{log}");
    scratch.write("outside.hop", "include \"src/g.hop\";");
    assert!(scratch.failure().contains("g.hop` includes itself"));
}

#[test]
fn a_chosen_folder_follows_the_features_and_is_filled_again() {
    let scratch = Scratch::new("chosen features");
    let build_rs = r#"fn main() { hop_gen::Builder::new().output("gen").run().unwrap() }"#;
    scratch.package("chosen-features", build_rs);
    scratch.write(
        "Cargo.toml",
        scratch.read("Cargo.toml") + "[features]\nbig = []\n",
    );
    scratch.write(
        "src/g.hop",
        r#"pub s -> u8 = #[cfg(feature = "big")] "x" => { 9 }
                       | #[cfg(not(feature = "big"))] "x" => { 1 };"#,
    );
    let main = r#"fn main() { print!("{}", g::s().parse("x").unwrap()) }"#;
    scratch.write(
        "src/main.rs",
        format!(r#"#[path = "../gen/g.rs"] mod g; {main}"#),
    );
    for _ in 0..2 {
        let (output, log) = scratch.cargo_run(&["--features", "big"]);
        assert_eq!(output.as_deref(), Some("9"), "{log}");
        scratch.prints("1");
    }
    assert!(!scratch.prints("1").contains("Compiling"));

    scratch.remove("gen/g.rs");
    scratch.prints("1");
    assert!(!scratch.prints("1").contains("Compiling"));
}

#[test]
fn an_edit_to_a_program_leaves_the_library_alone() {
    let scratch = Scratch::new("library");
    scratch.package("library", "fn main() { hop_gen::build(); }");
    scratch.write("src/lib.rs", "hop_runtime::hop_mod!(pub g);");
    scratch.write("src/g.hop", yielding("1"));
    scratch.write("src/more/notes.txt", "");
    let write_program = |path: &str, module: &str| {
        let value = format!(r#"library::{module}::s().parse("x").unwrap()"#);
        scratch.write(path, format!(r#"fn main() {{ print!("{{}}", {value}) }}"#));
    };
    let rebuilds_library = |expected: &str| {
        let (output, log) = scratch.cargo_run(&["-v", "--bin", "tool"]);
        assert_eq!(output.as_deref(), Some(expected), "{log}");
        log.contains("--crate-type lib")
    };
    write_program("src/main.rs", "g");
    write_program("src/bin/tool.rs", "g");
    assert!(rebuilds_library("1"));
    for path in [
        "src/main.rs",
        "src/main.rs~",
        "src/bin/tool.rs",
        "src/bin/new.rs",
    ] {
        write_program(path, "g");
        assert!(!rebuilds_library("1"), "{path}");
    }
    scratch.write("src/g.hop", yielding("2"));
    assert!(rebuilds_library("2"));

    // A new grammar is found when the library names it, or at once in a folder of its own.
    scratch.write("src/new.hop", yielding("3"));
    scratch.write("src/lib.rs", "hop_runtime::hop_mod!(pub new);");
    write_program("src/bin/tool.rs", "new");
    assert!(rebuilds_library("3"));
    scratch.write("src/more/g.hop", yielding("4"));
    assert!(rebuilds_library("3"));

    // Otherwise the error says what to do.
    scratch.write(
        "src/lib.rs",
        r#"hop_runtime::hop_mod!(pub new, "late.hop");"#,
    );
    let (_, log) = scratch.cargo_run(&["--bin", "tool"]);
    assert!(log.contains(&format!("late.hop {NOT_FOUND}")), "{log}");
    scratch.write("src/late.hop", yielding("5"));
    scratch.write("build.rs", scratch.read("build.rs"));
    assert!(rebuilds_library("5"));
}

#[test]
fn a_script_that_finds_no_grammar_says_so() {
    let scratch = Scratch::new("misplaced");
    scratch.package("misplaced", "fn main() { hop_gen::build(); }");
    scratch.write("g.hop", yielding("1"));
    scratch.write("src/main.rs", "hop_runtime::hop_mod!(g); fn main() {}");
    let (_, log) = scratch.cargo_run(&[]);
    assert!(log.contains("there is no .hop file under `src`"), "{log}");
    assert!(log.contains(NOT_FOUND) && !log.contains(".md"), "{log}");
    scratch.rename("g.hop", "src/g.hop");
    assert!(!scratch.prints("").contains("no .hop file"));
}

#[test]
fn each_line_of_an_action_leads_back_to_the_grammar() {
    let scratch = Scratch::new("long action");
    scratch.package("long-action", "fn main() { hop_gen::build(); }");
    let main = r#"fn main() { print!("{}", g::sum().parse("y").unwrap()) }"#;
    scratch.write("src/main.rs", format!("hop_runtime::hop_mod!(g); {main}"));
    let grammar = |number: &str| {
        format!(
            "pub sum -> String = \"x\" => {{ String::new() }} | \"y\" => {{
                fn here() {{}}
                let one: u8 = {number}; // Not two.

                format!(\"{{one}}\n{{}}\", std::any::type_name_of_val(&here))
            }};"
        )
    };
    scratch.write("src/g.hop", grammar("true"));
    let log = scratch.failure();
    assert!(
        log.contains("= true; // Not two. // src/g.hop:3\n"),
        "{log}"
    );

    scratch.write("src/g.hop", grammar("1"));
    let (output, log) = scratch.cargo_run(&[]);
    let output = output.expect(&log);
    assert!(
        output.starts_with("1\n<") && output.ends_with("::action_sum_2::here"),
        "{output}"
    );
}

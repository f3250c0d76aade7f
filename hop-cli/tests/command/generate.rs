//! `generate`

use std::process::Command;

use crate::{Folder, LIST, Run};

const TYPED: &str = "use std::rc::Rc;\nuse std::cell::Cell;\npub s -> Rc<Cell<usize>>\n \
                     = a:\"a\"* => {Rc::new(a.len().into())};";

#[test]
fn the_module_names_lines_and_no_folder() {
    let folder = Folder::new(TYPED);
    let path = folder.0.path().join("g.hop");
    assert_eq!(
        Run::of(&mut folder.command(&["generate", path.to_str().unwrap(), "-o", "g.rs"], "")).ok(),
        ""
    );
    let module = folder.read("g.rs");
    assert!(module == folder.hop("generate g.hop", "").ok());
    assert!(
        module.contains("// g.hop:4\n") && module.contains("{Rc::new(a.len().into())}"),
        "{module}"
    );
}

#[test]
fn rustfmt_leaves_the_module_alone() {
    for grammar in [LIST, TYPED] {
        let folder = Folder::new(grammar);
        folder.hop("generate g.hop -o g.rs", "").ok();
        let mut rustfmt = Command::new("rustfmt");
        assert_eq!(
            Run::of(
                rustfmt
                    .args(["--check", "--edition", "2024"])
                    .arg(folder.0.path().join("g.rs"))
            )
            .ok(),
            ""
        );
    }
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let folder = Folder::new(LIST);
    folder.write("g.rs", "old");
    folder
        .hop("generate - -o g.rs", "pub s = t;")
        .fails(1, "error[undefined]");
    folder
        .hop("generate g.hop -o ./g.hop", "")
        .fails(2, "replace the grammar");
    folder
        .hop("generate g.hop -o nope/g.rs", "")
        .fails(2, "cannot write `nope/g.rs`");
    assert_eq!([folder.read("g.rs"), folder.read("g.hop")], ["old", LIST]);
}

#[test]
fn inner_comments_are_the_modules_docs() {
    let folder = Folder::new("//! One.\n/*! Two \u{202e}. */\npub s = \"a\";");
    let module = folder.hop("generate g.hop", "").ok();
    let docs = "//! One.\n#![doc = \" Two \\u{202e}.\"]\n\n#[rustfmt::skip]";
    assert!(module.contains(docs), "{module}");
}

/// Text that looks like what the emitter marks places with.
#[test]
fn the_users_text_stays_as_it_is() {
    let action = "{ // __hole0\n  r\"\n   __hole1\" }";
    let grammar = format!("/// __hole2\npub __hole3 -> &'static str = \"__hole4\" => {action};");
    let module = Folder::new(&grammar).hop("generate g.hop", "").ok();
    let copy = "{ // __hole0 // g.hop:2\n   /* g.hop:3 */ r\"\n   __hole1\" } // g.hop:4\n";
    for text in [copy, "/// __hole2\n", "fn __hole3()", "b\"__hole4\""] {
        assert!(module.contains(text), "{text}\n{module}");
    }
}

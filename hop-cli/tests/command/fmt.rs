//! `hop fmt`

use std::fs;

use crate::{Folder, LIST};

const MESSY: &str = "pub a=\"x\"  |b;\r\nb=;";
const TIDY: &str = "pub a = \"x\" | b;\r\nb = ;\r\n";

#[test]
fn check_shows_the_difference_and_changes_nothing() {
    let folder = Folder::new(MESSY);
    let run = folder.hop("fmt --check g.hop", "");
    assert_eq!(run.status, 1);
    assert!(
        run.out.starts_with("--- g.hop\n") && run.out.contains("\n+b = ;\n"),
        "{run:?}"
    );
    assert_eq!(folder.read("g.hop"), MESSY);

    assert_eq!(folder.hop("fmt g.hop", "").ok(), "");
    assert_eq!(folder.read("g.hop"), TIDY);
    assert_eq!(folder.hop("fmt --check g.hop", "").ok(), "");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new("");
    assert_eq!(folder.hop("fmt -", MESSY).ok(), TIDY);
    assert_eq!(folder.hop("fmt -", LIST).ok(), LIST);
    folder.hop("fmt -", "a = (;").fails(1, "<stdin>:1:6");
    folder.hop("fmt - -", LIST).fails(2, "standard input");
}

#[test]
fn a_bad_file_is_left_alone_and_the_others_are_formatted() {
    let folder = Folder::new(MESSY);
    folder.write("broken.hop", "a=b\nc=d;");
    folder.write("latin.hop", b"a=\"\xe9\";");
    let run = folder.hop("fmt broken.hop latin.hop missing.hop g.hop", "");
    assert!(run.err.contains("missing `;`") && run.err.contains("invalid UTF-8"));
    run.fails(2, "cannot read `missing.hop`");
    assert_eq!(folder.read("broken.hop"), "a=b\nc=d;");
    assert_eq!(folder.read("g.hop"), TIDY);
}

#[test]
fn a_folder_stands_for_its_grammars_but_not_for_build_output() {
    let folder = Folder::new(LIST);
    for name in ["src", "target"] {
        fs::create_dir(folder.0.path().join(name)).unwrap();
    }
    folder
        .hop("fmt src", "")
        .fails(2, "no .hop file under `src`");
    for name in ["src/a.hop", "target/a.hop", "target/CACHEDIR.TAG"] {
        folder.write(name, MESSY);
    }
    folder.hop("fmt .", "").ok();
    assert_eq!(
        [folder.read("src/a.hop"), folder.read("target/a.hop")],
        [TIDY, MESSY]
    );
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::new(MESSY);
    let path = folder.0.path().join("g.hop");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    folder.hop("fmt g.hop", "").fails(2, "read-only");
    assert_eq!(folder.read("g.hop"), MESSY);
}

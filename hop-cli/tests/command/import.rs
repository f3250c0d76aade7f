//! `hop import`. The tests of `hop-import` cover what it writes.

use crate::Folder;

const WORDS: &str = r#"grammar;

// Words, é.
pub Words = {
    r"[a-z]+"+,
    #[cfg(feature = "digits")] r"[0-9]",
};
"#;

fn folder(grammar: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new("old");
    folder.write("g.lalrpop", grammar);
    folder
}

#[test]
fn notes_go_to_standard_error() {
    let folder = folder(WORDS);
    let run = folder.hop("import g.lalrpop --no-actions", "");
    let note = "g.lalrpop:6: left out the alternative `r\"[0-9]\"`: \
                `cfg(feature = \"digits\")` does not hold\n";
    assert_eq!(run.status, 0);
    assert_eq!(run.err, note);
    assert!(run.out.starts_with("k = any;\n"), "{}", run.out);

    let run = folder.hop(
        "import - --no-actions --features digits,typo -o g.hop",
        WORDS,
    );
    assert_eq!((run.status, run.out.as_str()), (0, ""));
    assert!(
        run.err
            .starts_with("<stdin>: the feature `typo` decides nothing\n")
    );
    assert!(folder.read("g.hop").contains(r#" = r"[0-9]";"#));
}

#[test]
fn files_import_alike_however_they_were_saved() {
    let import = |bytes: Vec<u8>| folder(bytes).hop("import g.lalrpop --no-actions", "");
    let plain = import(WORDS.into());
    assert!(plain.out.contains("// Words, é.\n"));

    let windows = format!("\u{feff}{}", WORDS.replace('\n', "\r\n"));
    let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(import(windows.into()), plain);
    assert_eq!(import(wide), plain);
    import(b"grammar;\n// \xe9\n".into()).fails(1, "g.lalrpop:2:4");
}

#[test]
fn actions_are_carried_over_and_formatted() {
    let folder = folder("grammar;\npub Sign: i8 = { \"+\" => 1, \"-\" <Sign> => -<> };");
    let run = folder.hop("import g.lalrpop -o g.hop", "");
    let call = "g.lalrpop: `SignParser::new().parse(text)` becomes `sign().parse(text)`\n";
    assert!(run.err.contains(call), "{}", run.err);
    assert!(folder.read("g.hop").ends_with("sign:sign => { -sign };\n"));
    assert_eq!(folder.hop("fmt --check g.hop", "").status, 0);
}

#[test]
fn a_bad_grammar_leaves_the_output_as_it_was() {
    let folder = folder("grammar;\npub A = B;");
    let run = folder.hop("import g.lalrpop --no-actions -o g.hop", "");
    run.fails(1, "g.lalrpop:2:9");
    assert_eq!(folder.read("g.hop"), "old");
}

#[test]
fn the_output_never_replaces_the_input() {
    let folder = folder(WORDS);
    folder.write("g.txt", WORDS);
    for files in [
        "g.txt -o ./g.txt",
        "g.lalrpop -o g.lalrpop",
        "- -o g.lalrpop",
    ] {
        let run = folder.hop(&format!("import --no-actions {files}"), WORDS);
        run.fails(2, "would replace");
    }
    assert_eq!([folder.read("g.lalrpop"), folder.read("g.txt")], [WORDS; 2]);

    let run = folder.hop("import --no-actions g.lalrpop -o missing/g.hop", "");
    run.fails(2, "cannot write `missing/g.hop`");
}

#[test]
fn a_pest_grammar_is_sent_to_the_guide() {
    let folder = folder(WORDS);
    folder.write("g.pest", "a = { \"a\" }");
    let run = folder.hop("import g.pest -o g.hop", "");
    run.fails(2, "no pest; to port this one by hand, see \"From pest\"");
    assert_eq!(folder.read("g.hop"), "old");
}

//! Files as other systems save and name them.

use serde_json::json;

use crate::{Folder, LIST, Run};

/// `text` with a byte-order mark, CRLF or no final newline, and in both kinds of UTF-16.
fn variants(text: &str) -> [Vec<u8>; 5] {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let wide = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
    [
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        marked.clone().into(),
        crlf.into(),
        text.trim_end().into(),
    ]
}

#[test]
fn a_grammar_generates_the_same_module_however_it_is_saved() {
    let module = Folder::new(LIST).hop("generate g.hop", "").ok();
    for grammar in variants(LIST) {
        assert!(Folder::new(grammar).hop("generate g.hop", "").ok() == module);
    }
}

#[test]
fn an_input_has_the_same_tree_however_it_is_saved() {
    for input in variants("[1,\n2]\n") {
        assert_eq!(
            Folder::new(LIST)
                .hop("parse g.hop - --format sexp", input)
                .ok(),
            "(list \"[\" \"1\" \",\" \"2\" \"]\")\n"
        );
    }
}

#[test]
fn a_word_set_has_the_same_max_grammar_however_it_is_saved() {
    let (folder, words) = (Folder::new(""), "# [ \"a\"\n\"a\" ] #\n");
    let grammar = folder.hop("max -", words).ok();
    for words in variants(words)
        .into_iter()
        .chain([words.replace('\n', "\r").into()])
    {
        assert_eq!(folder.hop("max -", words).ok(), grammar);
    }
}

#[test]
fn offsets_count_a_byte_order_mark_and_columns_do_not() {
    let error = &Folder::new(LIST)
        .hop("parse g.hop - --format json", "\u{feff}[,")
        .json(1)["errors"][0];
    assert_eq!(json!([error["offset"], error["column"]]), json!([4, 2]));
}

#[test]
fn other_encodings_are_rejected_with_cause_and_offset() {
    let folder = Folder::new(LIST);
    folder
        .hop("parse g.hop -", b"[1, \xe9]")
        .fails(1, "invalid UTF-8 (the byte 0xE9) at byte offset 4");
    assert_eq!(
        folder
            .hop("parse g.hop - --format json", b"[1, \xe9]")
            .json(1)["errors"][0]["offset"],
        4
    );
    folder
        .hop("parse g.hop -", b"[\0]\0")
        .fails(1, "UTF-16 with no byte-order mark");
    folder
        .hop("check -", b"// caf\xe9\n")
        .fails(1, "at byte offset 6");
    assert_eq!(
        folder.hop("check - --format json", b"\n\xe9 ").json(1)["diagnostics"][0]["line"],
        2
    );
}

#[test]
fn a_grammar_of_bytes_gets_its_input_undecoded() {
    let folder = Folder::new(r#"bytes; pub s = b"\xff\xfe" "a";"#);
    assert_eq!(
        folder
            .hop("parse g.hop - --format json", b"\xff\xfea")
            .json(0)["tree"]["end"],
        3
    );
}

#[test]
fn paths_may_hold_spaces_and_any_letters() {
    let folder = Folder::new("");
    folder.write("größe 1.hop", LIST);
    folder.write("入力 1.txt", "[");
    Run::of(&mut folder.command(&["parse", "größe 1.hop", "入力 1.txt"], ""))
        .fails(1, "入力 1.txt:1:2");
}

#[test]
fn an_unreadable_file_is_a_wrong_call() {
    let folder = Folder::new(LIST);
    folder
        .hop("check nope.hop", "")
        .fails(2, "cannot read `nope.hop`");
    folder.hop("parse g.hop .", "").fails(2, "cannot read `.`");
    folder
        .hop("parse - -", LIST)
        .fails(2, "both be standard input");
}

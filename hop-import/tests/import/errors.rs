//! Grammars that cannot be imported.

/// Asserts that `items` get an error that says `message`, at the `^` in them.
#[track_caller]
fn refused(items: &str, message: &str) {
    let marked = format!("grammar; {items}");
    let error = hop_import::import(&marked.replacen('^', "", 1), &[]).unwrap_err();
    assert!(error.message.contains(message), "{error:#?}");
    assert_eq!(
        Some(error.labels[0].0.start),
        marked.find('^'),
        "{error:#?}"
    );
}

#[test]
fn syntax() {
    refused(r#"pub A ^"a";"#, "expected `:` or `=`");
    refused(r#"pub A = { "a" ^;"#, "`}`");
    refused(r#"pub A = "a" ^$;"#, "no token");
    refused(r#"pub A = "a^\q";"#, "no such escape");
    refused(r#"pub A = ^"a;"#, "string is never closed");
    refused(r#"pub A = "a"; ^/* /* */"#, "comment is never closed");
    refused(r#"pub A = "a" => f^(1;"#, "bracket is never closed");
    refused(
        r#"pub A = { "a" => 1 "b" ^=> 2 };"#,
        "`,` or `;` is missing",
    );
    refused(r#"match { "a" => ^A B }"#, "expected a name, a string");
}

#[test]
fn names() {
    refused(r#"pub A = ^B;"#, "no rule or terminal named `B`");
    refused(r#"pub A = "a"; ^A = "b";"#, "`A` is declared twice");
    refused(
        r#"pub A = ^M<"a", "b">; M<T> = T;"#,
        "takes 1 argument, and is given 2",
    );
    refused(r#"M<T, ^T> = T;"#, "parameter `T` is declared twice");
    refused(r#"^pub M<T> = T;"#, "macro cannot be `pub`");
    refused(r#"pub A = "a" if ^A == "a";"#, "`A` is none");
    refused(r#"pub ^A = !;"#, "no `pub` rule matches anything");
    let error = hop_import::import_rules(r#"grammar; A = "a";"#, &[]).unwrap_err();
    assert_eq!(error.message, "the grammar has no `pub` rule");
}

#[test]
fn attributes() {
    refused(r#"#[^inlined] A = "a";"#, "no attribute `inlined`");
    refused(
        r#"A = { ^"a", #[precedence(level = "1")] "b" };"#,
        "needs a `#[precedence]`",
    );
    refused(r#"A = #[^precedence(level = "-1")] "a";"#, "whole number");
    refused(
        r#"A = #[precedence(level = "1")] #[^assoc(side = "up")] "a";"#,
        "expected `left`",
    );
    refused(
        r#"A = ^#[precedence(level = "1")] #[assoc(side = "left")] "a";"#,
        "lowest level",
    );
}

#[test]
fn tokens() {
    refused(r#"pub A = ^r"[a";"#, "unclosed character class");
    refused(r#"pub A = ^r"a\b";"#, "word boundary");
    refused(r#"pub A = ^r"a.*?b";"#, "lazy");
    refused(r#"pub A = ^"";"#, "only the empty text");
    refused(r#"match { "a" } pub A = ^"b";"#, "no entry for `\"b\"`");
    refused(
        r#"match { "a" => X, _ } pub A = X ^"a";"#,
        "two terminals have the text",
    );
    refused(
        r#"match { _ } ^extern { enum T { } } pub A = ();"#,
        "one `match` or one `extern`",
    );
    refused(
        r#"extern { enum T { } } pub A = ^"a";"#,
        "no entry for `\"a\"`",
    );
}

#[test]
fn macros() {
    refused(
        r#"pub A = M<A>; M<T> = "a" ^if T == "a";"#,
        "needs a string",
    );
    refused(
        r#"pub A = M<"a">; M<T> = "a" if T ~~ ^"(";"#,
        "no valid regular expression",
    );
    refused(
        r#"pub A = M<"a">; M<T> = { T, N<^(T T)> }; N<T> = M<T>;"#,
        "grows",
    );
    refused(r#"pub A = M<"a">; M<T> = { T, M<^M<T>> };"#, "grows");
}

#[test]
fn values() {
    refused(r#"pub ^A = "a" => 1;"#, "cannot be inferred");
    refused(r#"pub ^A = "a" A?;"#, "cannot be inferred");
    refused(r#"pub A: u8 = <a:^"a">;"#, "needs an action");
    refused(r#"pub A: u8 = <a:^"a"> <"b"> => a;"#, "cannot have both");
    refused(r#"pub A = (<a:^"a">);"#, "no name inside a group");
    refused(r#"pub A: usize = "a" ^=>@L;"#, "only end an empty");
    refused(r#"pub A: #^B# = "a";"#, "no rule or terminal named `B`");
    refused("extern { type ^Place = u8; }", "`Location` and `Error`");

    let doubling = (0..20).map(|it| format!("A{} = A{it} A{it};", it + 1));
    let grammar = format!("grammar; pub A0 = \"a\"; {}", String::from_iter(doubling));
    let error = hop_import::import(&grammar, &[]).unwrap_err();
    assert!(error.message.contains("limit of 10000 bytes"), "{error:?}");
}

#[test]
fn limits() {
    let message = |items: &str| {
        let error = hop_import::import_rules(&format!("grammar; {items}"), &[]).unwrap_err();
        assert_eq!(error.code, "too-large");
        error.message
    };
    let nested =
        |open: &str, close: &str| format!("{}A{}", open.repeat(20_000), close.repeat(20_000));
    for (open, close) in [("(", ")"), ("M<", ">"), ("", "?")] {
        assert!(message(&format!("A = {};", nested(open, close))).contains("limit of 64"));
    }
    assert!(message(&format!("A: {} = ();", nested("[", "]"))).contains("limit of 64"));
    assert!(message(&format!("#[{}] A = ();", nested("not(", ")"))).contains("limit of 64"));

    let optional = format!("pub A = r\"{}\";", r"a?".repeat(501));
    assert!(message(&optional).contains("limit of 1000 bytes"));

    // Each use shifts one more bit into the arguments.
    let parameters: Vec<_> = (0..14).map(|it| format!("P{it}")).collect();
    let (all, rest, zeros) = (
        parameters.join(","),
        parameters[1..].join(","),
        "\"0\",".repeat(14),
    );
    let counter = format!(r#"pub A = M<{zeros}>; M<{all}> = M<{rest}, "0"> M<{rest}, "1">;"#);
    assert!(message(&counter).contains("10000 copies"));
}

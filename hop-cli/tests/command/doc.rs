//! `hop doc`

use crate::{Folder, LIST};

/// The part of `page` that is about `name`.
fn section<'a>(page: &'a str, name: &str) -> &'a str {
    let (_, rest) = page
        .split_once(&format!("<section id=\"{name}\">"))
        .unwrap();
    rest.split_once("</section>").unwrap().0
}

#[test]
fn each_rule_has_docs_a_diagram_an_example_and_links_that_lead_somewhere() {
    let folder = Folder::new(
        r#"//! About *all*.
include "tokens.hop";
/// Many [`pair`]s.
pub file = many<pair>;
many<item> = item*;
pair = NAME "=" sum !"(";
sum = %left sum "+" sum > NAME | "(" ")";
"#,
    );
    folder.write(
        "tokens.hop",
        "skip \" \";\n/// A name.\ntoken NAME = r\"[a-z]+\";",
    );
    assert_eq!(folder.hop("doc g.hop -o g.html", "").ok(), "");
    let page = folder.read("g.html");
    assert_eq!(folder.hop("doc g.hop", "").ok(), page);

    let wanted = [
        ("file", "Many <a href=\"#pair\"><code>pair</code></a>s."),
        ("file", "<samp>a = a</samp>"),
        ("sum", "<samp>a + a</samp> <samp>a</samp> <samp>( )</samp>"),
        ("many", "&lt;item&gt;"),
        ("pair", "xlink:href=\"#sum\""),
        ("pair", "not before &quot;(&quot;"),
        ("sum", "level 1, loosest, groups to the left"),
        ("NAME", "<p>A name.</p>\n<pre>[a-z]+</pre>"),
        (
            "NAME",
            "<a href=\"#pair\">pair</a>, <a href=\"#sum\">sum</a>",
        ),
    ];
    for (name, part) in wanted {
        assert!(
            section(&page, name).contains(part),
            "{}",
            section(&page, name)
        );
    }
    assert!(page.contains("<p>About <em>all</em>.</p>"));
    assert_eq!(page.matches("<svg").count(), 4);
    for link in page.split("href=\"").skip(1) {
        section(
            &page,
            link.split('"').next().unwrap().strip_prefix('#').unwrap(),
        );
    }
}

#[test]
fn the_users_text_stays_text() {
    let folder = Folder::new(
        r#"//! <script>one</script>
/// <img src=x> ![picture](x.png) [link](JavaScript:two) <javascript:three>
pub a = "</svg><script>" TAG !"<script>" | "<script>";
token TAG = r"</pre><script>+";
"#,
    );
    let page = folder.hop("doc g.hop --title </title><script>", "").ok();
    for markup in ["<script", "<img", "href=\"javascript"] {
        assert!(!page.to_lowercase().contains(markup), "{page}");
    }
    for text in [
        "&lt;script&gt;one",
        "&lt;img src=x&gt; picture",
        "&lt;/svg&gt;&lt;script&gt;",
    ] {
        assert!(page.contains(text), "{page}");
    }
}

#[test]
fn an_example_shows_its_control_characters() {
    let page = Folder::new(r#"pub a = "x\0";"#).hop("doc g.hop", "").ok();
    assert!(page.contains(r"<samp>&quot;x\0&quot;</samp>"), "{page}");
}

#[test]
fn no_file_is_lost() {
    let folder = Folder::new(LIST);
    folder
        .hop("doc g.hop -o g.hop", "")
        .fails(2, "would replace the grammar");
    folder.write("g.html", "old");
    folder
        .hop("doc - -o g.html", "pub a = b;")
        .fails(1, "no rule named `b`");
    assert_eq!([folder.read("g.hop"), folder.read("g.html")], [LIST, "old"]);
}

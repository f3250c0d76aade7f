//! The user's text as HTML. It never becomes a tag, a script, or something to load.

use pulldown_cmark::{BrokenLink, CowStr, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// `text` for an element or a quoted attribute.
pub fn escaped(text: &str) -> String {
    railroad::svg::encode_minimal(text).into_owned()
}

/// The Markdown in the `lines` of a doc comment. `[name]` is a link if the page `has` that name.
pub fn html(lines: &[String], has: impl Fn(&str) -> bool) -> String {
    let text = crate::comments::markdown(lines);
    let resolve = |link: BrokenLink| {
        let name = link.reference.trim_matches('`');
        has(name).then(|| (format!("#{name}").into(), CowStr::from("")))
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let events = Parser::new_with_broken_link_callback(&text, options, Some(resolve));
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.filter_map(harmless));
    html
}

fn harmless(mut event: Event) -> Option<Event> {
    match &mut event {
        Event::Html(text) | Event::InlineHtml(text) => return Some(Event::Text(text.clone())),
        Event::Start(Tag::HtmlBlock) => return Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => return Some(Event::End(TagEnd::Paragraph)),
        // Its description stays.
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
        Event::Start(Tag::Link { dest_url, .. }) => {
            let scheme = dest_url.split_once(':').map(|it| it.0.to_ascii_lowercase());
            if scheme.is_some_and(|it| !matches!(it.as_str(), "http" | "https" | "mailto")) {
                *dest_url = "#".into();
            }
        }
        // The page's own headings take the first three levels.
        Event::Start(Tag::Heading { level, .. }) | Event::End(TagEnd::Heading(level)) => {
            *level = HeadingLevel::try_from(*level as usize + 3).unwrap_or(HeadingLevel::H6);
        }
        _ => {}
    }
    Some(event)
}

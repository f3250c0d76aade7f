//! `hop doc`: one HTML page for a grammar, which loads nothing and runs no script.

mod diagram;
mod prose;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::pipeline::Compiled;
use hop_gen::internal::syntax::tree::{Change, File, LexerItem, LexerItemKind, Pattern, Rule};
use hop_gen::internal::syntax::{self, tree::Listed};

use crate::examples::Examples;
use prose::escaped;

const STYLE: &str = include_str!("style.css");
const MOST_EXAMPLES: usize = 24;

/// The page for a grammar.
pub fn page(title: &str, compiled: Compiled) -> String {
    let (text, ignores_case) = (compiled.grammar.text.clone(), compiled.grammar.ignore_case);
    let is_contextual = compiled.grammar.contextual_lexer;
    let has_glue = (compiled.grammar.tokens.iter()).any(|it| it.unglued.is_some());
    // The rules as they are written, with their parameters.
    let file = syntax::parse(&text).0.expect("the grammar was accepted");
    let mut page = Page::new(
        &text,
        &file,
        Examples::new(compiled.grammar, compiled.lexer),
    );

    let title = escaped(title);
    _ = write!(
        page.html,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n"
    );
    page.contents();
    _ = writeln!(page.html, "<main>\n<h1>{title}</h1>");
    page.docs(&file.docs);
    if ignores_case {
        page.html += "<p>Literals match in any letter case.</p>\n";
    }
    if is_contextual {
        page.html += "<p>A token is looked for only where the rules allow it.</p>\n";
    }
    if has_glue {
        page.html += "<p>Nothing may be skipped before a token that is marked as glued.</p>\n";
    }
    page.html += "<h2>Rules</h2>\n";
    file.rules.iter().for_each(|rule| page.rule(rule));
    page.tokens();
    page.html + "</main>\n</body>\n</html>\n"
}

struct Page<'a> {
    html: String,
    text: &'a str,
    file: &'a File,
    examples: Examples,
    /// The named tokens in order, each with its declarations. It has one in each of its modes.
    tokens: Vec<(&'a str, Vec<&'a LexerItem>)>,
    /// Every rule and named token, with the rules that use it. Its name is its section's id.
    users: BTreeMap<&'a str, BTreeSet<&'a str>>,
}

impl<'a> Page<'a> {
    fn new(text: &'a str, file: &'a File, examples: Examples) -> Self {
        let mut tokens: Vec<(&str, Vec<_>)> = Vec::new();
        for item in &file.lexer_items {
            if let LexerItemKind::Token(name, _) = &item.kind {
                match tokens.iter_mut().find(|token| token.0 == name.text) {
                    Some((_, items)) => items.push(item),
                    None => tokens.push((&name.text, vec![item])),
                }
            }
        }
        let names = file.names().into_iter();
        let mut users = BTreeMap::from_iter(names.map(|it| (it.text.as_str(), BTreeSet::new())));
        for rule in &file.rules {
            for used in rule.references() {
                let users = users.entry(&used.text).or_default();
                users.insert(rule.name.text.as_str());
            }
        }
        Self {
            html: String::new(),
            text,
            file,
            examples,
            tokens,
            users,
        }
    }

    fn contents(&mut self) {
        let rules = Vec::from_iter(self.file.rules.iter().map(|it| link(&it.name.text)));
        let tokens = Vec::from_iter(self.tokens.iter().map(|it| link(it.0)));
        self.html += "<nav>\n";
        for (title, links) in [("Rules", rules), ("Tokens", tokens)] {
            if !links.is_empty() {
                _ = writeln!(self.html, "<h2>{title}</h2>\n{}", links.join("\n"));
            }
        }
        self.html += "</nav>\n";
    }

    fn rule(&mut self, rule: &Rule) {
        let mut remark = String::new();
        if !rule.parameters.is_empty() {
            let names = Vec::from_iter(rule.parameters.iter().map(|it| it.text.as_str()));
            remark = escaped(&format!("<{}>", names.join(", ")));
        }
        if rule.public {
            remark += " <small>start rule</small>";
        }
        self.begin_section(&rule.name.text, &remark);
        self.docs(&rule.docs);
        _ = writeln!(
            self.html,
            "<figure>{}</figure>",
            diagram::of(rule, self.text)
        );
        self.end_section(&rule.name.text);
    }

    fn tokens(&mut self) {
        if !self.tokens.is_empty() {
            self.html += "<h2>Tokens</h2>\n";
        }
        for (name, items) in self.tokens.clone() {
            self.begin_section(name, "");
            for item in items {
                if let LexerItemKind::Token(_, docs) = &item.kind {
                    self.docs(docs);
                }
                self.patterns(item);
            }
            self.end_section(name);
        }
        let items = self.file.lexer_items.iter();
        let skips = Vec::from_iter(
            items
                .clone()
                .filter(|it| matches!(it.kind, LexerItemKind::Skip)),
        );
        if !skips.is_empty() {
            self.html += "<h2>Skipped between tokens</h2>\n";
        }
        skips.into_iter().for_each(|skip| self.patterns(skip));
        if !self.file.modes.is_empty() {
            self.html += "<h2>Tokens listed in modes</h2>\n";
            let listings = items.filter(|it| matches!(it.kind, LexerItemKind::Listing(_)));
            listings.for_each(|listing| self.patterns(listing));
        }
    }

    /// What a token, skip or listing matches, and what else is to be said of it.
    fn patterns(&mut self, item: &LexerItem) {
        let written = |span: Span| &self.text[span.start..span.end];
        let mut lines = Vec::from_iter(item.patterns.iter().map(|pattern| match pattern {
            Pattern::Regex(regex, _) => regex.text.clone(),
            _ => written(pattern.span()).to_owned(),
        }));
        if let LexerItemKind::Listing(listed) = &item.kind {
            lines.push(Vec::from_iter(listed.iter().map(Listed::span).map(written)).join(" | "));
        }
        let code = |text: &str| format!("<code>{}</code>", escaped(text));
        let mut remarks = Vec::new();
        if lines.is_empty() {
            remarks.push("The program's own lexer supplies it.".to_owned());
        } else {
            _ = writeln!(self.html, "<pre>{}</pre>", escaped(&lines.join("\n")));
        }
        let one_of = |spans: &mut dyn Iterator<Item = Span>| {
            Vec::from_iter(spans.map(|it| code(written(it)))).join(" or ")
        };
        for pattern in &item.patterns {
            remarks.push(match pattern {
                Pattern::Until(closers, _) => {
                    let closers = one_of(&mut closers.iter().map(|it| it.span));
                    format!("It runs to just before {closers}, or to the end of the input.")
                }
                Pattern::Guarded(matched, guards, _) => {
                    let guards = one_of(&mut guards.iter().map(Pattern::span));
                    format!(
                        "{} does not match before {guards}.",
                        code(written(matched.span()))
                    )
                }
                Pattern::Nested(open, close, _) => {
                    let [open, close] = [open, close].map(|it| code(written(it.span)));
                    format!("Each {open} inside needs a {close} of its own.")
                }
                Pattern::Opened(_, _, close) if close.bytes.contains(&b'$') => {
                    let [closer, group, dollar] = [written(close.span), "$1", "$$"].map(code);
                    format!(
                        "In {closer}, {group} is the opener's first group and {dollar} a dollar."
                    )
                }
                _ => continue,
            });
        }
        if !item.except.is_empty() {
            let texts = one_of(&mut item.except.iter().map(|it| it.span));
            remarks.push(format!("It is never {texts}."));
        }
        remarks.extend(
            item.mode
                .iter()
                .map(|it| format!("In the mode {}.", code(it))),
        );
        let scanner = item.scanner.iter();
        remarks.extend(scanner.map(|it| format!("{} finds its end.", code(&it.text))));
        remarks.extend(item.change.iter().map(|change| match change {
            Change::Push(mode) => format!("It enters the mode {}.", code(&mode.text)),
            Change::Switch(mode) => format!("It switches to the mode {}.", code(&mode.text)),
            Change::Pop => "It returns to the mode before.".to_owned(),
        }));
        if !remarks.is_empty() {
            _ = writeln!(self.html, "<p class=\"remark\">{}</p>", remarks.join(" "));
        }
    }

    fn docs(&mut self, lines: &[String]) {
        self.html += &prose::html(lines, |name| self.users.contains_key(name));
    }

    fn begin_section(&mut self, name: &str, remark: &str) {
        let (id, link) = (escaped(name), link(name));
        _ = writeln!(self.html, "<section id=\"{id}\">\n<h3>{link}{remark}</h3>");
    }

    fn end_section(&mut self, name: &str) {
        self.html += "<dl>\n";
        let examples = self.examples.all(name).take(MOST_EXAMPLES);
        let examples = Vec::from_iter(examples.map(|it| format!("<samp>{}</samp>", escaped(&it))));
        if !examples.is_empty() {
            let plural = if examples.len() > 1 { "s" } else { "" };
            let examples = examples.join(" ");
            _ = writeln!(self.html, "<dt>Example{plural}</dt><dd>{examples}</dd>");
        }
        let users = Vec::from_iter(self.users[name].iter().map(|user| link(user)));
        if !users.is_empty() {
            _ = writeln!(self.html, "<dt>Used by</dt><dd>{}</dd>", users.join(", "));
        }
        self.html += "</dl>\n</section>\n";
    }
}

fn link(name: &str) -> String {
    let name = escaped(name);
    format!("<a href=\"#{name}\">{name}</a>")
}

//! The names in rules: declared once, defined, given the right arguments, and used.
//!
//! This pass reads rules as written, so it also covers a rule with parameters that nothing
//! instantiates.

use std::collections::{BTreeMap, BTreeSet};

use super::Report;
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::syntax::tree::{Element, ElementKind, File, Name, Rule, is_token_name};

/// The first declaration of each rule's name.
pub type Rules<'file> = BTreeMap<&'file str, &'file Rule>;

pub(super) fn check<'file>(
    file: &'file File,
    tokens: &Tokens,
    report: &mut Report,
) -> Rules<'file> {
    let mut rules = Rules::new();
    for rule in &file.rules {
        check_head(rule, report);
        let first = rules.entry(&rule.name.text).or_insert(rule).name.span;
        if first != rule.name.span {
            let help = "give one declaration all the alternatives, with `|` between them";
            report.duplicate(
                &format!("the rule `{}`", rule.name.text),
                rule.name.span,
                first,
                help,
            );
        }
    }

    let mut uses = BTreeMap::new();
    for rule in &file.rules {
        let mut scope = Scope {
            rule,
            rules: &rules,
            tokens,
            report,
            used: BTreeSet::new(),
        };
        rule.alternatives
            .iter()
            .flat_map(|alternative| &alternative.elements)
            .for_each(|part| scope.element(part));
        uses.insert(rule.name.text.as_str(), scope.used);
    }
    check_start(file, report);
    warn_of_unused(file, &uses, tokens, report);
    rules
}

fn check_head(rule: &Rule, report: &mut Report) {
    let Name { text: name, span } = &rule.name;
    let error = |message: &str| Diagnostic::error("syntax", message).at(*span, "");
    if is_token_name(name) {
        let help = format!(
            "call it `{}`, or declare a token with `token {name} = ...;`",
            snake_case(name)
        );
        let fix = report.rename(name, &snake_case(name));
        report.add(error("a rule's name is lower case").help(help).fixes(fix));
    } else if name == "k" {
        report.add(
            error("a rule cannot be called `k`")
                .help("`k = 5;` sets the order, so choose another name"),
        );
    } else if rule.public && !rule.parameters.is_empty() {
        let help =
            format!("add a start rule that gives the arguments, as in `pub start = {name}<...>;`");
        report.add(error("a start rule cannot have parameters").help(help));
    }
    let mut seen = BTreeMap::new();
    for Name { text, span } in &rule.parameters {
        if let Some(first) = seen.insert(text, *span) {
            report.duplicate(
                &format!("the parameter `{text}`"),
                *span,
                first,
                "rename one of them",
            );
        }
    }
}

fn snake_case(name: &str) -> String {
    let (mut snake, mut after_lower) = (String::new(), false);
    for character in name.chars() {
        snake.extend((after_lower && character.is_uppercase()).then_some('_'));
        snake.extend(character.to_lowercase());
        after_lower = character.is_lowercase();
    }
    snake
}

/// The names that one rule can see.
struct Scope<'a, 'file, 'report> {
    rule: &'file Rule,
    rules: &'a Rules<'file>,
    tokens: &'a Tokens<'a>,
    report: &'a mut Report<'report>,
    used: BTreeSet<&'file str>,
}

impl<'file> Scope<'_, 'file, '_> {
    fn element(&mut self, element: &'file Element) {
        match &element.kind {
            ElementKind::Literal(literal) => self.tokens.check_literal(literal, self.report),
            ElementKind::Reference(name, arguments) => {
                self.reference(name, arguments.len(), element.span)
            }
            _ => {}
        }
        element
            .children()
            .into_iter()
            .for_each(|child| self.element(child));
    }

    fn reference(&mut self, name: &'file Name, given: usize, span: Span) {
        let text = name.text.as_str();
        let (wanted, declared) = if let Some(index) = self.rule.parameter(name) {
            (0, self.rule.parameters[index].span)
        } else {
            self.used.insert(text);
            match (self.rules.get(text), self.tokens.named.get(text)) {
                (Some(rule), _) => (rule.parameters.len(), rule.name.span),
                (None, Some(token)) => (0, token.name.span),
                (None, None) => return self.undefined(name),
            }
        };
        if given != wanted {
            let count = |count| match count {
                0 => "no arguments".to_owned(),
                1 => "1 argument".to_owned(),
                _ => format!("{count} arguments"),
            };
            let error = Diagnostic::error("arguments", format!("`{text}` takes {}", count(wanted)));
            self.report.add(
                error
                    .at(span, format!("given {}", count(given)))
                    .at(declared, "declared here"),
            );
        }
    }

    fn undefined(&mut self, name: &Name) {
        let text = name.text.as_str();
        let kind = if is_token_name(text) { "token" } else { "rule" };
        let help = match text {
            "SOI" | "EOI" | "EOF" => {
                "remove it: a start rule always matches the whole input".to_owned()
            }
            "skip" | "token" | "pub" | "use" | "state" | "error" | "bytes" | "ignore_case"
            | "tokens" | "location" | "include" | "contextual_lexer" => {
                format!("if `{text}` begins a new item, the rule before it needs a `;`")
            }
            "ANY" | "until" => {
                "all text before a literal is a token, as in `token TEXT = until \"{{\";`"
                    .to_owned()
            }
            "except" => "`except` follows a token's patterns, where that is declared".to_owned(),
            "glue" => "to forbid a skip before a token, write `%glue`".to_owned(),
            "mut" => "`mut` stands just before a binding, as in `mut name:NAME`".to_owned(),
            _ if kind == "token" => format!("declare it: `token {text} = r\"...\";`"),
            _ => {
                format!("declare it with `{text} = ...;`, or write `\"{text}\"` to match that text")
            }
        };
        let parameters = self
            .rule
            .parameters
            .iter()
            .map(|parameter| parameter.text.as_str());
        let known = parameters
            .chain(self.rules.keys().copied())
            .chain(self.tokens.named.keys().copied());
        self.report.undefined(kind, name, known, &help);
    }
}

fn check_start(file: &File, report: &mut Report) {
    if file.rules.iter().any(|rule| rule.public) || !file.doubtful.is_empty() {
        return;
    }
    let error = Diagnostic::error("no-start", "the grammar has no start rule");
    let mut off = report.sources.off.declarations.iter();
    if let Some(start) = off.find(|it| it.is_start) {
        let help = "choose features that meet the condition, or mark another rule with `pub`";
        return report.add(error.at(start.name.span, start.remark()).help(help));
    }
    match file.rules.iter().find(|rule| rule.parameters.is_empty()) {
        None if report.has_error() => {}
        Some(rule) => {
            let Name { text, span } = &rule.name;
            let help = format!("mark each rule to parse from with `pub`, as in `pub {text}`");
            report.add(error.at(*span, "").help(help).fixes(make_public(rule)));
        }
        None => report.add(
            error
                .at(Span::default(), "")
                .help("add one, as in `pub greeting = \"hello\";`"),
        ),
    }
}

fn make_public(rule: &Rule) -> Option<Fix> {
    let title = format!("mark `{}` with `pub`", rule.name.text);
    let fix = Fix::new(title, Span::empty(rule.start), "pub ");
    rule.parameters.is_empty().then_some(fix)
}

fn warn_of_unused(
    file: &File,
    uses: &BTreeMap<&str, BTreeSet<&str>>,
    tokens: &Tokens,
    report: &mut Report,
) {
    let mut pending: Vec<_> = file
        .rules
        .iter()
        .filter(|rule| rule.public || report.may_serve_elsewhere(&rule.name))
        .map(|rule| rule.name.text.as_str())
        .collect();
    let mut reached: BTreeSet<_> = pending.iter().copied().collect();
    while let Some(name) = pending.pop() {
        pending.extend(
            uses.get(name)
                .into_iter()
                .flatten()
                .filter(|used| reached.insert(used)),
        );
    }
    let off = &report.sources.off;
    let mut warn = |name: &Name, message: String, help: &str, fix: Option<Fix>| {
        if !name.text.starts_with('_') && !report.may_serve_elsewhere(name) {
            let silence = report.rename(&name.text, &format!("_{}", name.text));
            report.add(
                Diagnostic::warning("unused", message)
                    .at(name.span, "")
                    .help(help)
                    .fixes(fix.into_iter().chain(silence)),
            );
        }
    };
    for rule @ Rule { name, .. } in file
        .rules
        .iter()
        .filter(|rule| !reached.contains(rule.name.text.as_str()))
    {
        // `skip` is no reserved word, so `skip = " ";` is a rule.
        let (help, fix) = match name.text.as_str() {
            "skip" => ("to skip text, leave out the `=`: `skip \" \";`", None),
            _ => ("use it, mark it `pub`, or remove it", make_public(rule)),
        };
        let message = format!("no start rule uses the rule `{}`", name.text);
        warn(name, message, help, fix);
    }

    let mut mentioned: BTreeSet<_> = uses
        .values()
        .flatten()
        .filter_map(|name| Some(tokens.named.get(name)?.id))
        .collect();
    let mut elements: Vec<_> = file
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .flat_map(|one| &one.elements)
        .collect();
    while let Some(element) = elements.pop() {
        if let ElementKind::Literal(literal) = &element.kind {
            mentioned.extend(tokens.find_literal(&literal.bytes));
        }
        elements.extend(element.children());
    }
    mentioned.extend(off.literals.iter().filter_map(|it| tokens.find_literal(it)));
    // A token of the caller's may be declared just so that errors can name it.
    let is_idle = |id| !mentioned.contains(&id) && tokens.list[id].own_match.is_none();
    for token in tokens.named.values().filter(|token| is_idle(token.id)) {
        let help = "input that holds it is always rejected; use it, remove it, or make it a `skip`";
        warn(
            token.name,
            format!("no rule uses the token `{}`", token.name.text),
            help,
            None,
        );
    }
}

//! The railroad diagram of a rule.

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::grammar::Associativity;
use hop_gen::internal::syntax::tree::{
    Alternative, Element, ElementKind, Name, Rule, is_token_name,
};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

/// The pixels after which a sequence goes on below.
const WIDTH: i64 = 760;

type Part = Box<dyn Node>;

/// An `<svg>` element for `rule`, whose spans count in `text`.
pub fn of(rule: &Rule, text: &str) -> String {
    let drawer = Drawer { rule, text };
    let levels = rule.alternatives.chunk_by(|a, b| a.level == b.level);
    let body = choice(levels.map(|level| drawer.level(level)).collect());
    let parts: Vec<Part> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    // Without a width, a browser would stretch it to that of the page.
    let width = diagram.width().to_string();
    diagram.attr("width".into()).or_insert(width);
    diagram.to_string()
}

struct Drawer<'a> {
    rule: &'a Rule,
    text: &'a str,
}

impl Drawer<'_> {
    fn level(&self, alternatives: &[Alternative]) -> Part {
        let options = alternatives.iter().map(|it| self.sequence(&it.elements));
        let (part, level) = (choice(options.collect()), alternatives[0].level);
        let Some(associativity) = self.rule.levels.get(level) else {
            return part;
        };
        let place = match self.rule.levels.len() {
            1 => "",
            _ if level == 0 => ", loosest",
            count if level + 1 == count => ", tightest",
            _ => "",
        };
        let grouping = match associativity {
            Some(Associativity::Left) => ", groups to the left",
            Some(Associativity::Right) => ", groups to the right",
            Some(Associativity::Neither) => ", does not chain",
            None => "",
        };
        labelled(part, format!("level {}{place}{grouping}", level + 1))
    }

    fn sequence(&self, elements: &[Element]) -> Part {
        let (mut rows, mut width) = (Vec::<Vec<Part>>::new(), 0);
        for part in elements.iter().map(|element| self.element(element)) {
            let own = part.width() + 10;
            if rows.is_empty() || width + own > WIDTH {
                rows.push(Vec::new());
                width = 0;
            }
            width += own;
            rows.last_mut().expect("there is a row").push(part);
        }
        let mut rows = Vec::from_iter(rows.into_iter().map(Sequence::new));
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    fn element(&self, element: &Element) -> Part {
        match element.glue {
            Some(_) => labelled(self.unglued(element), "glued".to_owned()),
            None => self.unglued(element),
        }
    }

    fn unglued(&self, element: &Element) -> Part {
        match &element.kind {
            ElementKind::Literal(literal) => Box::new(Terminal::new(self.literal(literal.span))),
            ElementKind::Reference(name, arguments) => self.reference(name, arguments),
            ElementKind::Not(tokens) => {
                let written = self.written(tokens.span).split_whitespace();
                let written = Vec::from_iter(written).join(" ");
                let glued = if tokens.glue.is_some() { "glued " } else { "" };
                Box::new(Comment::new(format!("not before {glued}{written}")))
            }
            ElementKind::Optional(item) => Box::new(Optional::new(self.element(item))),
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let back =
                    (separator.as_ref()).map_or(Box::new(Empty) as Part, |it| self.element(it));
                let repeat = Repeat::new(self.element(item), back);
                match at_least_one {
                    true => Box::new(repeat),
                    false => Box::new(Optional::new(repeat)),
                }
            }
            ElementKind::Group(options) => {
                choice(options.iter().map(|it| self.sequence(it)).collect())
            }
        }
    }

    fn reference(&self, name: &Name, arguments: &[Element]) -> Part {
        let (label, target) = (name.text.clone(), format!("#{}", name.text));
        if self.rule.parameter(name).is_some() {
            return Box::new(NonTerminal::new(format!("<{label}>")));
        }
        if is_token_name(&label) {
            return Box::new(Link::new(Terminal::new(label), target));
        }
        let call = Link::new(NonTerminal::new(label), target);
        if arguments.is_empty() {
            return Box::new(call);
        }
        // The arguments are no part of the track, so they stand in a label above it.
        let mut parts: Vec<Part> = Vec::new();
        for argument in arguments {
            let word = if parts.is_empty() { "with" } else { "and" };
            parts.extend([Box::new(Comment::new(word.into())), self.element(argument)]);
        }
        Box::new(LabeledBox::new(call, Sequence::new(parts)))
    }

    /// A literal without its quotes, unless only those or its escapes make it visible.
    fn literal(&self, span: Span) -> String {
        let written = self.written(span);
        let inside = written
            .strip_prefix('"')
            .and_then(|it| it.strip_suffix('"'));
        let is_plain = |it: &&str| !it.contains(|it: char| it == '\\' || it.is_whitespace());
        inside
            .filter(is_plain)
            .unwrap_or(written)
            .replace('\n', "\\n")
    }

    fn written(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }
}

fn choice(mut options: Vec<Part>) -> Part {
    match options.len() {
        1 => options.remove(0),
        _ => Box::new(Choice::new(options)),
    }
}

fn labelled(part: Part, label: String) -> Part {
    Box::new(LabeledBox::new(part, Comment::new(label)))
}

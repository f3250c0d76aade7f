//! Looks up the names in rules and in their types.

use std::collections::BTreeMap;
use std::ops::Range;

use hop_gen::internal::collections::index::Id;

use crate::attributes;
use crate::code::Code;
use crate::code::layout::on_one_line;
use crate::grammar::{
    Alternative, Label, Rule, RuleId, Rules, Side, Symbol, SymbolKind, Type, TypePart,
    without_empty_groups,
};
use crate::reader;
use crate::report::{self, Fallible};
use crate::syntax::{self, ActionKind, File, MatchKind, Span, Terminal, Text};

/// The rules of `file`, in its order. Only `with_values` do they have types, labels and locations.
pub fn rules(file: &File, with_values: bool) -> Fallible<Rules<'_>> {
    let globals = globals(file)?;
    let resolve = |source| {
        let parameters = parameters(source)?;
        let scope = Scope {
            file,
            globals: &globals,
            parameters,
            with_values,
        };
        scope.rule(source)
    };
    file.rules.iter().map(resolve).collect()
}

/// What a name stands for outside a macro.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Global {
    Terminal,
    Rule(RuleId),
}

/// Each name with its meaning and its first declaration.
type Globals<'file> = BTreeMap<&'file str, (Global, Span)>;

fn globals(file: &File) -> Fallible<Globals<'_>> {
    let mut terminals = Vec::new();
    for tokens in file.externs.iter().flat_map(|block| &block.tokens) {
        terminals.extend(tokens.conversions.iter().map(|it| (&it.terminal, it.span)));
    }
    for entry in file.matches.iter().flat_map(|it| &it.groups).flatten() {
        if let MatchKind::Token(_, terminal) = &entry.kind {
            terminals.push((terminal, entry.span));
        }
    }

    let mut globals = Globals::new();
    for (terminal, span) in terminals {
        if let Terminal::Bare(name) = terminal {
            globals.entry(name).or_insert((Global::Terminal, span));
        }
    }
    for (index, rule) in file.rules.iter().enumerate() {
        let Text { text, span } = &rule.name;
        let own = Global::Rule(RuleId::new(index));
        let (meaning, first) = *globals.entry(text).or_insert((own, *span));
        let has_cfg = |rule: &syntax::Rule| attributes::find(&rule.attributes, "cfg").is_some();
        let is_twin = matches!(meaning, Global::Rule(id) if has_cfg(&file.rules[id.index()]));
        if meaning != own && !(is_twin && has_cfg(rule)) {
            return Err(report::duplicate(&format!("`{text}`"), *span, first));
        }
    }
    Ok(globals)
}

/// The place of each parameter of `rule`.
fn parameters(rule: &syntax::Rule) -> Fallible<BTreeMap<&str, usize>> {
    if let (Some(public), [_, ..]) = (&rule.visibility, &rule.parameters[..]) {
        return Err(report::error(public.span, "a macro cannot be `pub`").into());
    }
    let mut places = BTreeMap::new();
    for (place, Text { text, span }) in rule.parameters.iter().enumerate() {
        if let Some(first) = places.insert(text.as_str(), place) {
            let what = format!("the parameter `{text}`");
            return Err(report::duplicate(&what, *span, rule.parameters[first].span));
        }
    }
    Ok(places)
}

/// The names that one rule can see.
struct Scope<'a, 'file> {
    file: &'file File,
    globals: &'a Globals<'file>,
    parameters: BTreeMap<&'file str, usize>,
    with_values: bool,
}

impl<'file> Scope<'_, 'file> {
    fn rule(&self, source: &'file syntax::Rule) -> Fallible<Rule<'file>> {
        let alternatives = source.alternatives.iter().map(|it| self.alternative(it));
        let written = source.value_type.as_ref().filter(|_| self.with_values);
        Ok(Rule {
            value_type: written.map(|it| self.value_type(it)).transpose()?,
            is_optional: !source.parameters.is_empty(),
            catch: None,
            within: None,
            source,
            suffix: String::new(),
            is_public: source.visibility.is_some(),
            parameters: source
                .parameters
                .iter()
                .map(|it| it.text.as_str())
                .collect(),
            alternatives: alternatives.collect::<Fallible<_>>()?,
        })
    }

    fn alternative(&self, source: &'file syntax::Alternative) -> Fallible<Alternative<'file>> {
        let mut condition = None;
        if let Some(written) = &source.condition {
            let Text { text, span } = &written.parameter;
            let Some(&place) = self.parameters.get(text.as_str()) else {
                let message =
                    format!("a condition tests a macro's parameter, and `{text}` is none");
                return Err(report::coded("undefined", *span, message).into());
            };
            condition = Some((written, place));
        }
        let symbols = self.symbols(&source.symbols)?;
        Ok(Alternative {
            source: Some(source),
            condition,
            level: None,
            symbols: match self.with_values {
                true => with_location_action(source, symbols)?,
                false => without_empty_groups(symbols),
            },
            action: None,
        })
    }

    /// `written`, split at each parameter and each `#symbol#`.
    fn value_type(&self, written: &Text) -> Fallible<Type> {
        let code = Code::new(&written.text);
        let (mut parts, mut done, mut place) = (Vec::new(), 0, 0);
        let plain = |bytes: Range<usize>| {
            // The marks keep the spaces at its ends.
            let line = on_one_line(&format!("${}$", &written.text[bytes]));
            TypePart::Code(line[1..line.len() - 1].to_owned())
        };
        while place < code.len() {
            let first = place;
            let is_alone = code.before(place) != "::" && !matches!(code.at(place + 1), "::" | "<");
            let symbol = match self.parameters.get(code.at(place)) {
                Some(&it) if is_alone => Symbol::new(SymbolKind::Parameter(it), written.span),
                _ if code.at(place) == "#" => {
                    place = code.next_of(place + 1, &["#"]).min(code.len() - 1);
                    let inside = code.bytes(first, first).end..code.bytes(place, place).start;
                    let offset = written.span.start + inside.start;
                    let text = written.text.get(inside).unwrap_or_default();
                    self.symbol(&reader::symbol(text, offset)?)?
                }
                _ => {
                    place += 1;
                    continue;
                }
            };
            let bytes = code.bytes(first, place);
            parts.extend([plain(done..bytes.start), TypePart::Of(symbol)]);
            (done, place) = (bytes.end, place + 1);
        }
        parts.push(plain(done..written.text.len()));
        Ok(parts)
    }

    fn symbols(&self, symbols: &[syntax::Symbol]) -> Fallible<Vec<Symbol>> {
        symbols.iter().map(|symbol| self.symbol(symbol)).collect()
    }

    fn symbol(&self, symbol: &syntax::Symbol) -> Fallible<Symbol> {
        use syntax::SymbolKind as Written;

        let span = symbol.span;
        let location = |side| match self.with_values {
            true => SymbolKind::Location {
                side,
                is_action: false,
            },
            false => SymbolKind::Group(Vec::new()),
        };
        let kind = match &symbol.kind {
            Written::Name(name, arguments) => self.name(name, arguments, span)?,
            Written::Terminal(terminal) => SymbolKind::Terminal(terminal.clone()),
            Written::Group(parts) if self.with_values => SymbolKind::Group(self.unnamed(parts)?),
            Written::Group(parts) => return Ok(Symbol::group(self.symbols(parts)?, span)),
            Written::Repeat(item, repeat) => SymbolKind::Repeat(self.symbol(item)?.into(), *repeat),
            Written::Chosen(binding, inner) if self.with_values => {
                let label = binding.clone().map_or(Label::Chosen, Label::Named);
                return Ok(self.symbol(inner)?.labelled(label));
            }
            Written::Chosen(_, inner) => return self.symbol(inner),
            Written::Start => location(Side::Next),
            Written::End => location(Side::Previous),
            Written::Recovery => SymbolKind::Recovery,
        };
        Ok(Symbol::new(kind, span))
    }

    /// The parts of a group.
    fn unnamed(&self, parts: &[syntax::Symbol]) -> Fallible<Vec<Symbol>> {
        let parts = self.symbols(parts)?;
        match parts.iter().find(|it| matches!(it.label, Label::Named(_))) {
            Some(named) => {
                let message = "lalrpop allows no name inside a group";
                Err(report::error(named.span, message).into())
            }
            None => Ok(parts),
        }
    }

    fn name(&self, name: &Text, arguments: &[syntax::Symbol], span: Span) -> Fallible<SymbolKind> {
        let text = name.text.as_str();
        let (kind, wanted) = match (self.parameters.get(text), self.globals.get(text)) {
            (Some(&place), _) => (SymbolKind::Parameter(place), 0),
            (_, Some((Global::Terminal, _))) => {
                (SymbolKind::Terminal(Terminal::Bare(text.to_owned())), 0)
            }
            (_, Some(&(Global::Rule(id), _))) => {
                let wanted = self.file.rules[id.index()].parameters.len();
                (SymbolKind::Rule(id, self.symbols(arguments)?), wanted)
            }
            (None, None) => {
                let message = format!("there is no rule or terminal named `{text}`");
                return Err(report::coded("undefined", name.span, message).into());
            }
        };
        if arguments.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let given = arguments.len();
            let message = format!("`{text}` takes {wanted} argument{plural}, and is given {given}");
            return Err(report::coded("arguments", span, message).into());
        }
        Ok(kind)
    }
}

/// The `symbols` of `source`, where `=>@L` or `=>@R` becomes the one that is chosen.
fn with_location_action(
    source: &syntax::Alternative,
    symbols: Vec<Symbol>,
) -> Fallible<Vec<Symbol>> {
    let (side, span) = match source.action.as_ref().map(|it| (&it.kind, it.span)) {
        Some((ActionKind::Start, span)) => (Side::Next, span),
        Some((ActionKind::End, span)) => (Side::Previous, span),
        _ => return Ok(symbols),
    };
    if !symbols.is_empty() {
        let message = format!("`=>{}` can only end an empty alternative", side.sign());
        return Err(report::error(span, message).into());
    }
    let is_action = true;
    Ok(vec![Symbol::new(
        SymbolKind::Location { side, is_action },
        span,
    )])
}

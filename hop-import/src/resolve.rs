//! Looks up the names in rules, and drops what only serves actions: bindings, `@L` and `@R`.

use std::collections::BTreeMap;

use hop_gen::internal::collections::index::Id;

use crate::grammar::{Alternative, Rule, RuleId, Rules, Symbol, SymbolKind, without_empty_groups};
use crate::report::{self, Fallible};
use crate::syntax::{self, File, MatchKind, Span, Terminal, Text};

/// The rules of `file`, in its order.
pub fn rules(file: &File) -> Fallible<Rules<'_>> {
    let globals = globals(file)?;
    let resolve = |source| {
        let parameters = parameters(source)?;
        let scope = Scope {
            file,
            globals: &globals,
            parameters,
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
        if let Some((_, first)) = globals.insert(text, (Global::Rule(RuleId::new(index)), *span)) {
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
}

impl<'file> Scope<'_, 'file> {
    fn rule(&self, source: &'file syntax::Rule) -> Fallible<Rule<'file>> {
        let alternatives = source.alternatives.iter().map(|it| self.alternative(it));
        Ok(Rule {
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
        Ok(Alternative {
            source: Some(source),
            condition,
            level: None,
            symbols: without_empty_groups(self.symbols(&source.symbols)?),
        })
    }

    fn symbols(&self, symbols: &[syntax::Symbol]) -> Fallible<Vec<Symbol>> {
        symbols.iter().map(|symbol| self.symbol(symbol)).collect()
    }

    fn symbol(&self, symbol: &syntax::Symbol) -> Fallible<Symbol> {
        use syntax::SymbolKind as Written;

        let span = symbol.span;
        let kind = match &symbol.kind {
            Written::Name(name, arguments) => self.name(name, arguments, span)?,
            Written::Terminal(terminal) => SymbolKind::Terminal(terminal.clone()),
            Written::Group(parts) => return Ok(Symbol::group(self.symbols(parts)?, span)),
            Written::Repeat(item, repeat) => SymbolKind::Repeat(self.symbol(item)?.into(), *repeat),
            Written::Chosen(_, inner) => return self.symbol(inner),
            Written::Start | Written::End => SymbolKind::Group(Vec::new()),
            Written::Recovery => SymbolKind::Recovery,
        };
        Ok(Symbol { kind, span })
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

//! An action on its way to Hop: its code, and what that calls each symbol.

use crate::code::Code;
use crate::code::layout;
use crate::grammar::{Label, Symbol, selected};
use crate::interface::Interface;
use crate::names::Names;
use crate::report::{self, Fallible};
use crate::syntax::{Binding, Text};

pub struct Draft {
    /// Statements to go before the code.
    pub prelude: Vec<String>,
    /// The user's code, with no `<>` and no braces around it.
    pub code: String,
    /// For each symbol, the variable for its value, if the action needs one.
    pub values: Vec<Option<Variable>>,
    /// All that a new variable must not be called.
    pub names: Names,
    /// Whether Hop's `span` is still to be had under that name.
    pub has_span: bool,
    /// Whether each of several `<>` has become one value.
    pub splits_values: bool,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub is_mutable: bool,
}

impl Draft {
    /// For the action `written`, or else lalrpop's default. `noun` suggests a name for a symbol.
    pub fn new(
        symbols: &[Symbol],
        written: Option<&Text>,
        interface: &Interface,
        noun: impl Fn(&Symbol) -> String,
    ) -> Fallible<Self> {
        let places = selected(symbols);
        let default = if places.len() == 1 { "<>" } else { "(<>)" };
        let code = written.map_or(default, |code| &code.text);
        let bindings = Vec::from_iter(symbols.iter().filter_map(binding));
        check(symbols, written, bindings.len())?;

        let bound = bindings.iter().flat_map(|it| it.names());
        let mut declared = Vec::from_iter(bound.map(|name| name.text.as_str()));
        declared.extend(interface.parameters.iter().map(|(name, _)| name));
        let mut names = Names::default();
        let words = Code::new(code);
        let free = (0..words.len())
            .filter(|&it| words.is_variable(it))
            .map(|it| words.at(it));
        for name in free.chain(declared.iter().copied()).chain(["span"]) {
            names.reserve(name);
        }

        let mut draft = Self {
            prelude: Vec::new(),
            code: code.to_owned(),
            values: vec![None; symbols.len()],
            names,
            has_span: !declared.contains(&"span"),
            splits_values: false,
        };
        if bindings.is_empty() {
            draft.fill_anonymous(symbols, noun);
        } else {
            let plain = |name: &str, _| name.to_owned();
            let all = Vec::from_iter(bindings.iter().map(|it| it.spelled(&plain)));
            draft.code = draft.code.replace("<>", &all.join(", "));
            draft.bind_named(symbols, noun);
        }
        draft.code = layout::body(&draft.code);
        // lalrpop allows idle variables in a grammar with any parameter, even its own `input`.
        if interface.tokens.is_none() || !interface.parameters.is_empty() {
            draft.code = Code::new(&draft.code).with_idle_marked();
        }
        if draft.has_span {
            draft.code = past_span(&draft.code);
        }
        Ok(draft)
    }

    /// Each `<>` stands for all the values, or for one of them if there are as many of both.
    fn fill_anonymous(&mut self, symbols: &[Symbol], noun: impl Fn(&Symbol) -> String) {
        let holes = self.code.matches("<>").count();
        if holes == 0 {
            return;
        }
        let mut names = Vec::new();
        for place in selected(symbols) {
            names.push(self.bind(place, &noun(&symbols[place])));
        }
        self.splits_values = holes > 1 && holes == names.len();
        if self.splits_values {
            for name in &names {
                self.code = self.code.replacen("<>", name, 1);
            }
        } else {
            self.code = self.code.replace("<>", &names.join(", "));
        }
        for name in &names {
            self.code = Code::new(&self.code).with_shorthand(name);
        }
    }

    /// Binds what the code uses. A tuple is taken apart by a `let`.
    fn bind_named(&mut self, symbols: &[Symbol], noun: impl Fn(&Symbol) -> String) {
        let text = self.code.clone();
        let code = Code::new(&text);
        for (place, symbol) in symbols.iter().enumerate() {
            let is_used = |it: &&Binding| it.names().iter().any(|name| code.uses(&name.text));
            match binding(symbol).filter(is_used) {
                None => {}
                Some(Binding::Name { name, is_mutable }) => {
                    let (name, is_mutable) = (name.text.clone(), *is_mutable);
                    self.values[place] = Some(Variable { name, is_mutable });
                }
                Some(tuple) => {
                    let pattern = tuple.spelled(&|name, is_mutable| match code.uses(name) {
                        true if is_mutable => format!("mut {name}"),
                        true => name.to_owned(),
                        false => "_".to_owned(),
                    });
                    let whole = self.bind(place, &noun(symbol));
                    self.prelude.push(format!("let {pattern} = {whole};"));
                }
            }
        }
    }

    /// Gives the symbol at `place` a new variable that is named like `wanted`.
    pub fn bind(&mut self, place: usize, wanted: &str) -> String {
        let name = self.names.variable(wanted);
        self.values[place] = Some(Variable {
            name: name.clone(),
            is_mutable: false,
        });
        name
    }

    /// Whether the value at `place` serves only to tell if something is there.
    pub fn is_only_tested(&self, place: usize) -> bool {
        let Some(Variable { name, .. }) = &self.values[place] else {
            return false;
        };
        let code = Code::new(&self.code);
        let is_test = |it: usize| {
            code.at(it + 1) == "." && matches!(code.at(it + 2), "is_some" | "is_none" | "is_empty")
        };
        code.variables(name).all(is_test) && !code.formats(name)
    }

    /// Makes `variable` stand for `owner.field`: in its place if that is safe, or else by a `let`.
    pub fn set_to_field(&mut self, variable: &Variable, owner: &str, field: &str) {
        let replaced = Code::new(&self.code).with_field(&variable.name, owner, field);
        match replaced.filter(|_| !variable.is_mutable) {
            Some(code) => self.code = code,
            None => self.set(variable, &format!("{owner}.{field}")),
        }
    }

    pub fn set(&mut self, Variable { name, is_mutable }: &Variable, value: &str) {
        let mutable = if *is_mutable { "mut " } else { "" };
        self.prelude.push(format!("let {mutable}{name} = {value};"));
    }

    /// All that stands in the action's braces. `ranges` are the spans that it has.
    pub fn finish<'a>(mut self, ranges: impl Iterator<Item = &'a str>) -> String {
        for range in ranges.chain(self.has_span.then_some("span")) {
            if let Some(code) = Code::new(&self.code).with_whole_range(range) {
                self.code = code;
            }
        }
        self.prelude.push(self.code);
        self.prelude.join("\n")
    }
}

fn binding(symbol: &Symbol) -> Option<&Binding> {
    match &symbol.label {
        Label::Named(binding) => Some(binding),
        _ => None,
    }
}

/// Refuses the names that lalrpop refuses. There are `named` of them among `symbols`.
fn check(symbols: &[Symbol], written: Option<&Text>, named: usize) -> Fallible<()> {
    let Some(first) = symbols.iter().find(|it| binding(it).is_some()) else {
        return Ok(());
    };
    let message = match written {
        None => "a symbol with a name needs an action",
        Some(_) if selected(symbols).len() > named => {
            "an alternative cannot have both `<name:a>` and `<a>`"
        }
        Some(_) => return Ok(()),
    };
    Err(report::error(first.span, message).into())
}

/// `text` with a path for the user's function `span`, which Hop's variable would hide.
fn past_span(text: &str) -> String {
    let code = Code::new(text);
    let is_own_function = |place: usize| {
        code.before(place) == "fn"
            || code.at(place + 1) == "=" && matches!(code.at(place + 2), "|" | "||" | "move")
    };
    if code.find("span").any(is_own_function) {
        return text.to_owned();
    }
    let has_own = code.declares("span");
    let uses = code
        .variables("span")
        .filter(|&place| match code.at(place + 1) {
            "(" => true,
            "!" => false,
            _ => !has_own,
        });
    code.edited(uses.map(|it| (code.bytes(it, it), "self::span".to_owned())))
}

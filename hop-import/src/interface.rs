//! What a grammar asks of the program around it: tokens, locations, errors and parameters.

use crate::code::Code;
use crate::code::layout::on_one_line;
use crate::macros::Expanded;
use crate::report::{self, Fallible, Report};
use crate::syntax::{Alternative, Binding, File, SymbolKind, Text, TokenEnum};

/// The type of a token's text.
pub const TEXT: &str = "&'input str";

/// Each type is on one line.
pub struct Interface<'file> {
    /// The tokens of the user's own lexer.
    pub tokens: Option<&'file TokenEnum>,
    /// `type Location`, which only such a lexer has a say in.
    pub location: Option<String>,
    /// `type Error`
    pub error: Option<String>,
    /// Its lifetimes and type parameters.
    pub generics: Vec<&'file str>,
    /// The names and types of the parameters.
    pub parameters: Vec<(&'file str, String)>,
}

impl<'file> Interface<'file> {
    pub fn of(file: &'file File) -> Fallible<Self> {
        let tokens = file.own_tokens();
        let (mut location, mut error) = (None::<&Text>, None);
        for (name, value) in file.externs.iter().flat_map(|block| &block.types) {
            let known = match name.text.as_str() {
                "Location" => &mut location,
                "Error" => &mut error,
                _ => {
                    let message = "an `extern` block has the types `Location` and `Error`";
                    return Err(report::error(name.span, message).into());
                }
            };
            if let Some(first) = known.replace(value) {
                let what = format!("the type `{}`", name.text);
                return Err(report::duplicate(&what, value.span, first.span));
            }
        }

        let written = file.header.parameters.iter();
        let mut parameters =
            Vec::from_iter(written.map(|(name, it)| (name.text.as_str(), on_one_line(&it.text))));
        // With its own lexer, lalrpop gives each action the text as `input`.
        let is_declared = parameters.iter().any(|(name, _)| *name == "input");
        if tokens.is_none() && !is_declared && file.alternatives().any(uses_input) {
            parameters.push(("input", TEXT.to_owned()));
        }
        Ok(Self {
            tokens,
            location: location.filter(|_| tokens.is_some()).map(line),
            error: error.map(line),
            generics: file.header.generics.iter().map(|it| &*it.text).collect(),
            parameters,
        })
    }

    /// Leaves out the parameters that served only `!`, with the lifetimes that only they have.
    pub fn drop_idle(&mut self, text: &str, file: &File, expanded: &Expanded, report: &mut Report) {
        if !expanded.recovers {
            return;
        }
        let whole = Code::new(text);
        let old = file.alternatives().filter_map(Alternative::code);
        let old = Vec::from_iter(old.map(|it| Code::new(&it.text)));
        let rules = expanded.rules();
        let new = rules.flat_map(|rule| rule.alternatives.iter().chain(&rule.catch));
        let new = Vec::from_iter(new.flat_map(|it| &it.action).map(|it| Code::new(&it.body)));
        for (name, its_type) in &file.header.parameters {
            let is_used = |actions: &[Code]| actions.iter().any(|it| it.uses(&name.text));
            let own = Code::new(&its_type.text);
            // The call could no longer tell a type that only this parameter has.
            let has_type = self.type_parameters().any(|it| own.has(it));
            if !is_used(&old) || is_used(&new) || has_type {
                continue;
            }
            let what = format!("the parameter `{}`", name.text);
            report.leave_out(name.span, &what, "no action uses it any more");
            self.parameters.retain(|(other, _)| *other != name.text);
            let is_elsewhere = |it: &str| whole.find(it).count() > own.find(it).count() + 1;
            self.generics.retain(|it| !own.has(it) || is_elsewhere(it));
        }
    }

    /// Its generics but the lifetimes.
    pub fn type_parameters(&self) -> impl Iterator<Item = &'file str> {
        let generics = self.generics.iter().copied();
        generics.filter(|it| !it.starts_with('\''))
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|(own, _)| *own == name)
    }

    pub fn token_type(&self) -> Option<String> {
        self.tokens.map(|tokens| line(&tokens.token_type))
    }

    /// The type of `@L` and `@R`.
    pub fn location_type(&self) -> &str {
        match (&self.location, self.tokens) {
            (Some(location), _) => location,
            (None, Some(_)) => "()",
            (None, None) => "usize",
        }
    }

    /// The type of the locations, unless Hop's own will do.
    pub fn own_location(&self) -> Option<&str> {
        self.location.as_deref().filter(|it| *it != "usize")
    }

    /// What `ParseError::User` holds.
    pub fn user_error(&self) -> &str {
        self.error.as_deref().unwrap_or("&'static str")
    }

    /// lalrpop's generic type `name`, with this grammar's location, token and error.
    pub fn lalrpop_type(&self, name: &str) -> String {
        let token = self.token_type();
        let token = (token.as_deref()).unwrap_or("lalrpop_util::lexer::Token<'input>");
        let (location, error) = (self.location_type(), self.user_error());
        format!("lalrpop_util::{name}<{location}, {token}, {error}>")
    }
}

fn line(code: &Text) -> String {
    on_one_line(&code.text)
}

fn uses_input(alternative: &Alternative) -> bool {
    let mut bindings = (alternative.symbols.iter()).filter_map(|symbol| match &symbol.kind {
        SymbolKind::Chosen(binding, _) => binding.as_ref(),
        _ => None,
    });
    let is_bound = bindings.any(|it: &Binding| it.names().iter().any(|it| it.text == "input"));
    let code = alternative.code().map(|code| Code::new(&code.text));
    !is_bound && code.is_some_and(|code| code.uses("input"))
}

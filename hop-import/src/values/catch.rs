//! Alternatives with `!` as `%error`.
//!
//! `%error` matches nothing and binds nothing, and the errors come back from the call. So it takes
//! the action without the statements that store the error, and gives its locations the whole span.
//!
//! ```text
//! <l:@L> "(" <e:!> ")" <r:@R> => { errors.push(e); Expr::Bad(l, r) }
//! %error => { Expr::Bad(span.start, span.end) }
//! ```

use super::Carrier;
use super::draft::Draft;
use crate::code::{Code, Edit, layout};
use crate::grammar::{Action, ActionKind, Alternative, Symbol, SymbolKind, all_within};
use crate::report::Fallible;

/// Through how many rules a `%error` takes its value from a `!`.
const MAX_DEPTH: usize = 4;

/// The code for a value that recovery gave.
#[derive(Default)]
struct Caught {
    body: String,
    /// Whether it makes up the error that `!` gave.
    has_stand_in: bool,
}

impl<'file> Carrier<'_, 'file> {
    /// Makes one of the `alternatives` that recover the rule's `%error`. The barest says most.
    pub(super) fn add_catch(
        &mut self,
        alternatives: &mut [Alternative<'file>],
        has_value: bool,
    ) -> Fallible<()> {
        // A rule that only recovers is no rule to Hop. Its users take its action.
        if !alternatives.iter().any(|it| self.can_match(it)) {
            return Ok(());
        }
        let recovers = |it: &&mut Alternative| {
            !self.can_match(it) && it.symbols.iter().any(|symbol| self.is_recovery(symbol))
        };
        let mut candidates = Vec::from_iter(alternatives.iter_mut().filter(recovers));
        let length = |it: &Alternative| it.symbols.iter().filter(|it| !it.is_marker()).count();
        candidates.sort_by_key(|it| length(it));

        let mut has_catch = false;
        for alternative in candidates {
            let source = alternative.source.expect("an added one can match");
            let caught = match self.catch(alternative, &[], 0)? {
                _ if has_catch => Err("a rule has one `%error`".to_owned()),
                _ if !has_value && source.code().is_none() => Ok(Caught::default()),
                caught => caught,
            };
            match caught {
                Err(reason) => self.uncaught.push((source, reason)),
                Ok(Caught { body, has_stand_in }) => {
                    let message = message(length(alternative) > 1, has_stand_in);
                    self.notes.push((source.span, message));
                    let kind = ActionKind::Catch;
                    alternative.action = Some(Action { kind, body });
                    has_catch = true;
                }
            }
        }
        Ok(())
    }

    /// Whether `symbol` is `!`, or a rule that stands for one.
    fn is_recovery(&self, symbol: &Symbol) -> bool {
        match symbol.kind {
            SymbolKind::Recovery => true,
            SymbolKind::Rule(id, _) => {
                let mut alternatives = self.rules[id].alternatives.iter();
                self.locations.failing.contains(&symbol.span)
                    || !alternatives.any(|it| self.can_match(it))
            }
            _ => false,
        }
    }

    /// The value of `alternative` in a rule with these `arguments`, or why `%error` cannot give it.
    fn catch(
        &self,
        alternative: &Alternative,
        arguments: &[&Symbol],
        depth: usize,
    ) -> Fallible<Result<Caught, String>> {
        let source = alternative.source;
        if source.is_some_and(|it| it.is_fallible()) {
            return Ok(Err("`%error` cannot fail".to_owned()));
        }
        let written = source.and_then(|it| it.code());
        let noun = |it: &Symbol| self.noun(argument(it, arguments));
        let mut draft = Draft::new(&alternative.symbols, written, self.interface, noun)?;
        let symbols = alternative.symbols.iter().map(|it| argument(it, arguments));
        let values = std::mem::take(&mut draft.values).into_iter().zip(symbols);
        let values = Vec::from_iter(values.filter_map(|(it, symbol)| Some((it?, symbol))));
        for (variable, symbol) in &values {
            if let SymbolKind::Recovery = symbol.kind {
                draft.code = self.without_storing(&draft.code, &variable.name);
            }
        }

        let tuples = std::mem::take(&mut draft.prelude);
        let users = format!("{} {}", tuples.concat(), draft.code);
        let mut has_stand_in = false;
        for (variable, symbol) in values {
            if !Code::new(&users).uses(&variable.name) {
                continue;
            }
            if let (SymbolKind::Location { side, .. }, true) = (&symbol.kind, draft.has_span) {
                draft.set_to_field(&variable, "span", side.field());
                continue;
            }
            let caught = self.recovered(symbol, arguments, depth)?;
            let Some(caught) = caught.filter(|_| draft.has_span) else {
                let name = &variable.name;
                return Ok(Err(format!(
                    "its action uses `{name}`, which `%error` does not have"
                )));
            };
            has_stand_in |= caught.has_stand_in;
            match draft.code == variable.name {
                true => draft.code = caught.body,
                false => draft.set(&variable, &layout::expression(&caught.body)),
            }
        }
        draft.prelude.extend(tuples);
        let body = draft.finish(std::iter::empty());
        Ok(Ok(Caught { body, has_stand_in }))
    }

    /// The value of `symbol`, if it is `!` or a rule that only recovers.
    fn recovered(
        &self,
        symbol: &Symbol,
        arguments: &[&Symbol],
        depth: usize,
    ) -> Fallible<Option<Caught>> {
        match &symbol.kind {
            SymbolKind::Recovery => {
                let its_type = self.interface.lalrpop_type("ErrorRecovery::");
                let error = "lalrpop_util::ParseError::InvalidToken { location: span.start }";
                let fields = format!("    error: {error},\n    dropped_tokens: Vec::new(),");
                let body = format!("{its_type} {{\n{fields}\n}}");
                Ok(Some(Caught {
                    body,
                    has_stand_in: true,
                }))
            }
            SymbolKind::Rule(id, given) if self.is_recovery(symbol) && depth < MAX_DEPTH => {
                let given = Vec::from_iter(given.iter().map(|it| argument(it, arguments)));
                let is_closed = |it: &&Symbol| {
                    let mut within = all_within(std::slice::from_ref(it));
                    !within.any(|it| matches!(it.kind, SymbolKind::Parameter(_)))
                };
                let first = self.rules[*id].alternatives.first();
                let Some(first) = first.filter(|_| given.iter().all(is_closed)) else {
                    return Ok(None);
                };
                let caught = self.catch(first, &given, depth + 1)?.ok();
                Ok(caught.filter(|it| !Code::new(&it.body).has("return")))
            }
            _ => Ok(None),
        }
    }

    /// `text` without the statements that hand `error` to a method of a parameter.
    fn without_storing(&self, text: &str, error: &str) -> String {
        let code = Code::new(text);
        let statement = |place: usize| -> Option<Edit> {
            let end = code.next_of(place, &[";"]);
            let is_last = end == code.len();
            let is_statement = matches!(code.before(place), "" | ";" | "{" | "}" | "]")
                && (code.at(end) == ";" || is_last && code.at(place + 2).starts_with("push"));
            if !is_statement || !code.variables(error).any(|it| (place..end).contains(&it)) {
                return None;
            }
            let mut first = place;
            while let Some(attribute) = (0..first).rfind(|&it| code.at(it) == "#")
                && code.last(attribute + 1) + 1 == first
            {
                first = attribute;
            }
            Some((
                code.bytes_and_space(first, end - usize::from(is_last)),
                String::new(),
            ))
        };
        let is_receiver = |&place: &usize| {
            self.interface.has_parameter(code.at(place)) && code.at(place + 1) == "."
        };
        let edits = (0..code.len()).filter(is_receiver).filter_map(statement);
        code.edited(edits).trim_end().to_owned()
    }
}

/// `symbol`, or the one of `arguments` that it stands for.
fn argument<'a>(symbol: &'a Symbol, arguments: &[&'a Symbol]) -> &'a Symbol {
    match symbol.kind {
        SymbolKind::Parameter(place) => arguments.get(place).unwrap_or(&symbol),
        _ => symbol,
    }
}

fn message(has_tokens: bool, has_stand_in: bool) -> String {
    let mut message = "this alternative is now `%error`, for any error in its rule".to_owned();
    if has_tokens {
        message += ", so its other symbols are left out";
    }
    message += "; it stores no error";
    if has_stand_in {
        message += ", and its value has a made-up `InvalidToken` in place of the real one";
    }
    message
}

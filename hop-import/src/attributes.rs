//! Checks which attributes stand where, and keeps or decides `#[cfg]`.

use std::collections::BTreeSet;

use crate::report::{self, Fallible, Report};
use crate::syntax::{Alternative, Attribute, File, Rule, Span};

/// They choose lalrpop's algorithm and output, and leave the language as it is.
const ON_GRAMMAR: &[&str] = &["LALR", "table_driven", "recursive_ascent", "test_all"];
const ON_RULE: &[&str] = &["inline", "cfg"];
const ON_ALTERNATIVE: &[&str] = &["precedence", "assoc", "cfg"];
const ON_CONVERSION: &[&str] = &["cfg"];

/// Whether Hop's `#[cfg]` can do what those of `file` do. If not, a note says why.
pub fn can_stay(file: &File, report: &mut Report) -> bool {
    let mut macros = BTreeSet::new();
    let obstacle = file.rules.iter().find_map(|rule| {
        if !rule.parameters.is_empty() && !macros.insert(&rule.name.text) {
            return Some((rule.name.span, "chooses between macros of one name"));
        }
        Some((
            moves_levels(rule)?,
            "changes the levels of other alternatives",
        ))
    });
    if let Some((span, reason)) = obstacle {
        let message = format!("every `#[cfg]` is decided by `--features`, since this one {reason}");
        report.note(span, message);
    }
    obstacle.is_none()
}

/// The first `#[cfg]` in `rule` without whose alternative the next would have another level.
fn moves_levels(rule: &Rule) -> Option<Span> {
    let has = |it: &Alternative, name| find(&it.attributes, name).is_some();
    let pairs = rule.alternatives.windows(2);
    let mut setters = pairs.filter(|pair| {
        (has(&pair[0], "precedence") || has(&pair[0], "assoc")) && !has(&pair[1], "precedence")
    });
    setters.find_map(|pair| Some(find(&pair[0].attributes, "cfg")?.span))
}

/// What each `#[cfg]` among `attributes` tests, as Hop writes it.
pub fn conditions(attributes: &[Attribute]) -> Vec<String> {
    let cfgs = attributes.iter().filter(|it| it.name.text == "cfg");
    cfgs.map(|it| spelled(it.arguments.first())).collect()
}

fn spelled(predicate: Option<&Attribute>) -> String {
    // As in lalrpop, a predicate that is not about features is false.
    let never = "any()".to_owned();
    let Some(Attribute {
        name,
        value,
        arguments,
        ..
    }) = predicate
    else {
        return never;
    };
    let parts = Vec::from_iter(arguments.iter().map(|it| spelled(Some(it))));
    match (name.text.as_str(), value, &parts[..]) {
        ("feature", Some(feature), _) => format!("feature = {:?}", feature.text),
        ("not", None, [first, ..]) => format!("not({first})"),
        (word @ ("all" | "any"), None, _) => format!("{word}({})", parts.join(", ")),
        _ => never,
    }
}

/// Removes what `#[cfg]` turns off with these `features`, and then the attributes themselves.
pub fn decide(file: &mut File, features: &[String], report: &mut Report) {
    let mut cfg = Cfg {
        features,
        tested: BTreeSet::new(),
    };

    file.rules.retain_mut(|rule| {
        let Some(reason) = cfg.objection(&mut rule.attributes, report) else {
            return true;
        };
        report.leave_out_rule(rule, &reason);
        false
    });
    for rule in &mut file.rules {
        rule.alternatives.retain_mut(|alternative| {
            let Some(reason) = cfg.objection(&mut alternative.attributes, report) else {
                return true;
            };
            report.leave_out_alternative(alternative, &reason);
            false
        });
    }
    for tokens in file.externs.iter_mut().flat_map(|block| &mut block.tokens) {
        tokens.conversions.retain_mut(|conversion| {
            let Some(reason) = cfg.objection(&mut conversion.attributes, report) else {
                return true;
            };
            let what = format!("the terminal `{}`", conversion.terminal);
            report.leave_out(conversion.span, &what, &reason);
            false
        });
    }

    for feature in features {
        if !cfg.tested.contains(feature) {
            report.note(None, format!("the feature `{feature}` decides nothing"));
        }
    }
}

pub fn check(file: &File) -> Fallible<()> {
    check_names(&file.header.attributes, ON_GRAMMAR)?;
    for rule in &file.rules {
        check_names(&rule.attributes, ON_RULE)?;
        for alternative in &rule.alternatives {
            check_names(&alternative.attributes, ON_ALTERNATIVE)?;
        }
        let mut attributes = rule.alternatives.iter().flat_map(|it| &it.attributes);
        if let Some(ordering) = attributes.find(|attribute| attribute.name.text != "cfg")
            && find(&rule.alternatives[0].attributes, "precedence").is_none()
        {
            let message = "the first alternative needs a `#[precedence]`";
            let error = report::error(rule.alternatives[0].span, message);
            return Err(error.at(ordering.span, "because of this").into());
        }
    }
    for tokens in file.externs.iter().flat_map(|block| &block.tokens) {
        for conversion in &tokens.conversions {
            check_names(&conversion.attributes, ON_CONVERSION)?;
        }
    }
    Ok(())
}

fn check_names(attributes: &[Attribute], known: &[&str]) -> Fallible<()> {
    for Attribute { name, .. } in attributes {
        if !known.contains(&name.text.as_str()) {
            let message = format!("lalrpop has no attribute `{}` here", name.text);
            let help = format!("it has `{}`", known.join("`, `"));
            return Err(report::error(name.span, message).help(help).into());
        }
    }
    Ok(())
}

/// The first of `attributes` that is called `name`.
pub fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|it| it.name.text == name)
}

struct Cfg<'a> {
    features: &'a [String],
    /// The features that the attributes so far have named.
    tested: BTreeSet<String>,
}

impl Cfg<'_> {
    /// Why the owner of `attributes` is turned off, if it is.
    fn objection(
        &mut self,
        attributes: &mut Vec<Attribute>,
        report: &mut Report,
    ) -> Option<String> {
        let (mut objection, mut first_met) = (None, None);
        for attribute in attributes.iter().filter(|it| it.name.text == "cfg") {
            if attribute.arguments.first().is_some_and(|it| self.holds(it)) {
                first_met.get_or_insert(attribute.span);
            } else {
                objection = Some(format!("{} does not hold", report.quote(attribute.span)));
            }
        }
        if let (None, Some(span)) = (&objection, first_met) {
            let condition = report.quote(span);
            report.note(span, format!("{condition} holds, and is no longer tested"));
        }
        attributes.retain(|it| it.name.text != "cfg");
        objection
    }

    /// As in lalrpop, a predicate that is not about features is false.
    fn holds(&mut self, predicate: &Attribute) -> bool {
        let parts: Vec<_> = predicate
            .arguments
            .iter()
            .map(|it| self.holds(it))
            .collect();
        match (predicate.name.text.as_str(), &predicate.value) {
            ("feature", Some(feature)) => {
                self.tested.insert(feature.text.clone());
                self.features.contains(&feature.text)
            }
            ("not", None) => parts.first() == Some(&false),
            ("all", None) => !parts.contains(&false),
            ("any", None) => parts.contains(&true),
            _ => false,
        }
    }
}

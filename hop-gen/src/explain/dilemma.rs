//! The errors of a grammar that the contextual form cannot take, though no ambiguity was found.

use rustc_hash::FxHashSet;

use super::advice::{Adviser, Edited, Proposals, Verdict, edits};
use super::differences::{self, Reading, omits_tokens};
use super::general::{Derivation, Node, PhraseId, Rules, Sentence, Texts};
use super::show::{Drawing, Speller};
use crate::contextual::{Dilemma, Side};
use crate::diagnostic::Diagnostic;
use crate::fit::Misfit;
use crate::forms::Failure;
use crate::grammar::Grammar;

/// How many edits of one kind are proposed.
const OF_A_KIND: usize = 3;

/// What the two readings disagree on, in one line.
pub fn question(grammar: &Grammar, dilemma: &Dilemma) -> String {
    let (point, [one, other]) = (dilemma.point, &dilemma.sides);
    let [first, second] = [one, other].map(|side| &grammar.rules[side.rule].name);
    let next = match one.tokens.get(point) {
        Some(token) => grammar.tokens[*token].name.as_str(),
        None => "the end of the input",
    };
    let question = if one.matched.end == point {
        format!("whether `{first}` ends before {next}")
    } else if first == second {
        format!("where `{first}` begins")
    } else {
        format!("whether {next} belongs to `{first}` or to `{second}`")
    };
    format!("Hop cannot tell in time {question}")
}

/// A report for each of `dilemmas`, with the edits that are seen to mend it.
pub fn reports(speller: &Speller, dilemmas: &[Dilemma]) -> Vec<Diagnostic> {
    let rules = Rules::new(speller.grammar);
    let texts = Texts::new(&rules);
    let mut adviser = Adviser::new(speller, &texts);
    let mut errors = Vec::new();
    for dilemma in dilemmas {
        let mut error = describe(speller, dilemma);
        let start = PhraseId(dilemma.start.0);
        let seeds = dilemma.sides.iter().map(|it| Sentence {
            start,
            text: it.tokens.clone(),
        });
        let samples = adviser.samples(seeds.collect());
        let tree = |side: &Side| samples.iter().find(|it| it.sentence.text == side.tokens);
        if let [Some(one), Some(other)] = dilemma.sides.each_ref().map(tree) {
            let trees = [&one.trees[0], &other.trees[0]];
            let readings = [0, 1].map(|side| reading(dilemma, trees, side));
            differences::label(&mut error, &rules, speller, &readings, "input");
            let is_mended =
                |edited: &mut Edited| is_mended(edited, speller.grammar, dilemma, dilemmas);
            adviser.advise(
                &mut error,
                proposals(&rules, &readings),
                &samples,
                is_mended,
            );
        }
        errors.push(error);
    }
    errors
}

/// The nodes of one side that begin by the point. They are its own if the other side has none that
/// is the same up to there.
fn reading<'a>(dilemma: &'a Dilemma, trees: [&'a Derivation; 2], side: usize) -> Reading<'a> {
    let point = dilemma.point;
    let so_far = |node: &Node| {
        let bounds = node.bounds.iter().map(|it| (point + 1).min(*it));
        (node.production, Vec::from_iter(bounds))
    };
    let theirs = FxHashSet::from_iter(trees[1 - side].nodes.iter().map(so_far));
    let is_own = |node: &&Node| node.bounds[0] <= point && !theirs.contains(&so_far(node));
    let (own, shared) = trees[side].nodes.iter().partition(is_own);
    let text = &dilemma.sides[side].tokens;
    Reading { text, own, shared }
}

/// Edits that put a token before the point in one reading only.
fn proposals(rules: &Rules, readings: &[Reading; 2]) -> Proposals {
    let production = |node: &&Node| &rules.productions[node.production];
    let own = readings.iter().flat_map(|it| &it.own).map(production);
    let shared = readings.iter().flat_map(|it| &it.shared).map(production);
    let omissions = own.chain(shared).filter(|it| omits_tokens(it));
    let required = omissions.filter_map(|it| edits::require(rules.grammar, it));

    let mut openers = Vec::new();
    for reading in readings {
        let rows = reading
            .own
            .iter()
            .map(production)
            .filter(|it| !rules.operands(it).0);
        let advice = rows.filter_map(|it| edits::open(rules.grammar, it));
        openers.extend(advice.take(OF_A_KIND).enumerate());
    }
    openers.sort_by_key(|(depth, _)| *depth);
    let openers = openers.into_iter().map(|(_, advice)| advice);
    Proposals {
        last_resorts: required.take(OF_A_KIND).chain(openers).collect(),
        ..Proposals::default()
    }
}

/// Whether the edited grammar has a parser, but for conflicts of other rules than `dilemma` has.
fn is_mended(edited: &mut Edited, original: &Grammar, dilemma: &Dilemma, all: &[Dilemma]) -> bool {
    fn names<'g>(grammar: &'g Grammar, dilemma: &Dilemma) -> [&'g str; 2] {
        dilemma
            .sides
            .each_ref()
            .map(|it| &*grammar.rules[it.rule].name)
    }
    let own = names(original, dilemma);
    let others = all.iter().flat_map(|it| names(original, it));
    let excused = Vec::from_iter(others.filter(|it| !own.contains(it)));
    match edited.verdict(&excused) {
        Verdict::Fits => true,
        Verdict::Misfit(Misfit::Form(Failure::Dilemmas(left))) => {
            let left = left.iter().flat_map(|it| names(edited.rules.grammar, it));
            all.len() > 1 && { left }.all(|it| !own.contains(&it))
        }
        _ => false,
    }
}

/// Shows two inputs that agree up to a point, and what each makes of the text before it.
fn describe(speller: &Speller, dilemma: &Dilemma) -> Diagnostic {
    let grammar = speller.grammar;
    let (point, [one, other]) = (dilemma.point, &dilemma.sides);
    let name = |side: &Side| grammar.rules[side.rule].name.as_str();
    let mut error = Diagnostic::error("conflict", question(grammar, dilemma));

    let remark = |side: &Side| {
        if side.matched.end == point {
            format!("`{}` ends after this", name(side))
        } else {
            format!("`{}` goes on with this", name(side))
        }
    };
    let [first, second] = [one, other].map(remark);
    error = if one.site == other.site && first == second {
        error.at(one.site, format!("in both readings {first}"))
    } else if one.site == other.site {
        error.at(
            one.site,
            format!("in one reading {first}, and in the other {second}"),
        )
    } else {
        let error = error.at(one.site, format!("in one reading, {first}"));
        error.at(other.site, format!("in the other, {second}"))
    };

    let [first, second] =
        Drawing::around_difference([one, other].map(|side| draw(speller, side, point)));
    error = error.note(format!(
        "these two inputs agree up to the •\n{first}\n{second}"
    ));
    if grammar.starts().nth(1).is_some() {
        let start = &grammar.rules[dilemma.start].name;
        error = error.note(format!("they are for the start rule `{start}`"));
    }
    error.note(
        "Hop follows two readings side by side as long as their rules nest alike,\n\
             but these can nest ever more differently before a token decides",
    )
}

/// The input, with brackets around what the side's rule matches.
fn draw(speller: &Speller, side: &Side, point: usize) -> Drawing {
    let mut drawing = Drawing::default();
    for place in 0..=side.tokens.len() {
        if place == side.matched.end {
            drawing.close();
        }
        if place == side.matched.start {
            drawing.open(&format!("{}: ", speller.grammar.rules[side.rule].name));
        }
        if place == point {
            drawing.essential_token("•");
        }
        if let Some(token) = side.tokens.get(place) {
            drawing.token(speller.token(*token));
        }
    }
    drawing
}

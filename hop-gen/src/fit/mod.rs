//! Finds the first form and the least order that fit a grammar.
//!
//! A HOP form fits if its network has no conflict at some order. Its recognizer then decides
//! whether the grammar is ambiguous, and that verdict holds for every form.

mod contextual;

pub use contextual::within;

use crate::forms::{Effort, Failure, Form, Rewriter};
use crate::grammar::Order;
use crate::network::marks::Gaps;
use crate::network::shortest::Ambiguous;
use crate::network::{Network, TooLarge};
use crate::precedence::chart::Chart;
use crate::precedence::contexts::Precedence;
use crate::precedence::order::{MAX_ORDER, OrderSearch, OutOfFuel};
use crate::tables::ambiguity;
use crate::tables::recognizer::Recognizer;
use crate::tables::steps::{self, Calls};
use crate::tables::{Machine, fuse, leading};

/// How many moves the search for an order may take in one form: about a third of a second,
/// unoptimised.
pub const FUEL: usize = 2_000_000;

/// The same when there is no other form to go on to.
const FULL_FUEL: usize = 40_000_000;

/// How many conflicts to find at a fixed order. Many have one cause.
const CONFLICTS: usize = 24;

/// A network with no more edges than this has small tables wherever its marks are.
const SMALL: usize = 3_000;

/// A grammar in a form in which it has a parser, and so is unambiguous.
pub struct Fit {
    /// The form.
    pub form: Form,
    /// The grammar in that form.
    pub network: Network,
    /// What makes it HOP(k). The contextual form is not.
    pub tags: Option<Tags>,
    /// What the runtime's tables are made from.
    pub machine: Machine,
}

/// How a HOP form finds handles.
pub struct Tags {
    /// The k of HOP(k).
    pub order: usize,
    /// The precedence table.
    pub precedence: Precedence,
}

/// Why a grammar has no parser in one form.
#[derive(Clone, Debug)]
pub enum Misfit {
    /// The form does not fit, but another may.
    Form(Failure),
    /// The form fits, and these sentences have two derivations.
    Ambiguous(Vec<Ambiguous>),
}

impl Misfit {
    /// The limit that was reached, if it is therefore not known whether the form fits.
    pub fn limit(&self) -> Option<TooLarge> {
        match self {
            Self::Form(Failure::TooLarge(error)) => Some(*error),
            _ => None,
        }
    }
}

impl<T: Into<Failure>> From<T> for Misfit {
    fn from(failure: T) -> Self {
        Self::Form(failure.into())
    }
}

/// The forms that were passed over, each with the reason.
pub type Misfits = Vec<(Form, Misfit)>;

/// Tries the forms that `order` allows, until one fits or shows an ambiguity. The last misfit is
/// the one to report.
pub fn first(rewriter: &mut Rewriter, order: Option<Order>) -> (Option<Fit>, Misfits) {
    match order {
        None => first_hop(rewriter, None),
        Some(Order::Fixed(k)) => first_hop(rewriter, Some(k)),
        Some(Order::Any) => first_of_all(rewriter),
    }
}

/// The contextual form comes first, as it takes nearly all that the others do and many more.
fn first_of_all(rewriter: &mut Rewriter) -> (Option<Fit>, Misfits) {
    let contextual = match contextual::fit(rewriter) {
        Ok(fit) => return (Some(fit), Vec::new()),
        Err(misfit @ Misfit::Ambiguous(_)) => return (None, vec![(Form::Contextual, misfit)]),
        Err(misfit) => (Form::Contextual, misfit),
    };
    let (fit, mut misfits) = first_hop(rewriter, None);
    if fit.is_some() || matches!(misfits.last(), Some((_, Misfit::Ambiguous(_)))) {
        misfits.insert(0, contextual);
    } else {
        misfits.push(contextual);
    }
    (fit, misfits)
}

/// Tries the HOP forms in order, or with a `fixed` order only the first.
fn first_hop(rewriter: &mut Rewriter, fixed: Option<usize>) -> (Option<Fit>, Misfits) {
    let mut misfits = Vec::new();
    for form in Form::HOP {
        let misfit = match in_form(rewriter, form, fixed) {
            Ok(fit) => return (Some(fit), misfits),
            Err(misfit) => misfit,
        };
        let is_final = fixed.is_some() || matches!(misfit, Misfit::Ambiguous(_));
        misfits.push((form, misfit));
        if is_final {
            return (None, misfits);
        }
    }
    rewriter.effort = Effort::Full;
    let fit = second_chance(rewriter, &mut misfits);
    rewriter.effort = Effort::Quick;
    (fit, misfits)
}

/// Once the last form is ruled out, goes back to those that were given up for their cost.
/// Updates `misfits`, which then ends before the form that fits, or at one that shows ambiguity.
fn second_chance(rewriter: &mut Rewriter, misfits: &mut Misfits) -> Option<Fit> {
    if misfits.last()?.1.limit().is_some() {
        return None;
    }
    for place in 0..misfits.len() {
        let (form, misfit) = &mut misfits[place];
        if misfit.limit().is_none() {
            continue;
        }
        match in_form(rewriter, *form, None) {
            Ok(fit) => {
                misfits.truncate(place);
                return Some(fit);
            }
            Err(outcome) => *misfit = outcome,
        }
        if matches!(misfit, Misfit::Ambiguous(_)) {
            misfits.truncate(place + 1);
            break;
        }
    }
    None
}

/// Tries one form. A HOP form is tried at the `fixed` order or else the least that works.
pub fn in_form(rewriter: &mut Rewriter, form: Form, fixed: Option<usize>) -> Result<Fit, Misfit> {
    if form == Form::Contextual {
        return contextual::fit(rewriter);
    }
    let network = rewriter.network(form)?;
    let what = "too many tagged words to check at this order";
    let out_of_fuel = |OutOfFuel| TooLarge::of_search(&network, what);

    let is_last_resort = fixed.is_some() || rewriter.effort == Effort::Full;
    let mut search = OrderSearch::new(&network, if is_last_resort { FULL_FUEL } else { FUEL });
    let (order, conflicts) = match fixed {
        Some(k) => (k, search.conflicts(k, CONFLICTS).map_err(out_of_fuel)?),
        None => match search.least_order(MAX_ORDER).map_err(out_of_fuel)? {
            Ok(order) => (order, Vec::new()),
            Err(conflict) => (MAX_ORDER, vec![conflict]),
        },
    };
    if !conflicts.is_empty() {
        return Err(Failure::Conflicts(Box::new(network), order, conflicts).into());
    }

    let gaps = &mut rewriter.lowering.gaps;
    let (attached, recognizer) = recognize(&network, gaps)?;
    let precedence = Precedence::new(&mut search).map_err(out_of_fuel)?;
    let mut machine = Machine::Tags {
        attached,
        precedence: precedence.clone(),
        recognizer: Box::new(recognizer),
    };
    // The bracketed form has inlined all that fusing would.
    if order == 3
        && form != Form::Bracketed
        && let Some(fused) = fused_machine(&network, gaps)
    {
        machine = fused;
    }
    Ok(Fit {
        form,
        network,
        tags: Some(Tags { order, precedence }),
        machine,
    })
}

/// A machine that makes fewer moves, if the network is small enough to have one.
fn fused_machine(network: &Network, gaps: &mut Gaps) -> Option<Machine> {
    let fused = fuse::handles(network, gaps)?;
    let (attached, recognizer) = recognize(&fused, gaps).ok()?;
    Some(Machine::Tags {
        attached,
        precedence: Precedence::new(&mut OrderSearch::new(&fused, FUEL)).ok()?,
        recognizer: Box::new(recognizer),
    })
}

/// Places the marks of `network` and builds its recognizer.
fn recognize(network: &Network, gaps: &mut Gaps) -> Result<(Network, Recognizer), Misfit> {
    if let Some(pushed) = leading::push_down(network, gaps)
        && let Ok(recognized) = recognize_as_is(&pushed, gaps)
    {
        return Ok(recognized);
    }
    // A failure is reported from the network that has the user's rules once each.
    recognize_as_is(network, gaps)
}

fn recognize_as_is(network: &Network, gaps: &mut Gaps) -> Result<(Network, Recognizer), Misfit> {
    let late = steps::attach(network, Calls::Bare, gaps);
    let early = steps::advance(&late, gaps)?;
    let recognizer = Recognizer::new(&Chart::new(&early))?;
    if !recognizer.clashes.is_empty() {
        return Err(Misfit::Ambiguous(ambiguity::sentences(&early, &recognizer)));
    }
    // Late marks make larger tables, which in a small grammar is a fair price for having no
    // backward pass.
    if !recognizer.is_decided()
        && late.size() <= SMALL
        && let Ok(with_late_marks) = Recognizer::new(&Chart::new(&late))
        && with_late_marks.is_decided()
    {
        return Ok((late, with_late_marks));
    }
    Ok((early, recognizer))
}

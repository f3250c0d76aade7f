//! Words, conflicts and the least order, against the paper's definition.

use hop_gen::internal::forms::Form;
use hop_gen::internal::grammar::Order;
use hop_gen::internal::{check, pipeline};
use hop_reference::random::Family;
use hop_reference::words::words;

use crate::cases::{self, same};

#[test]
fn words_and_orders_are_the_papers() {
    cases::run(
        Family::Operator,
        200,
        &["order 3", "order 5", "order 7", "order 9"],
        |grammar, _, reach| {
            let text = grammar.to_string();
            let checked = check::read(&text).0.ok_or("the grammar has a mistake")?;
            let least = pipeline::compile(&text, None)
                .0
                .map(|it| it.order().filter(|_| it.form == Form::AsWritten));
            for k in [3, 5, 7, 9] {
                let Some((expected, conflicts)) = words(grammar, k) else {
                    break;
                };
                let (actual, said) = pipeline::words(&checked, k).map_err(|error| error.message)?;
                let at = format!("k = {k}");
                same("other words", &at, &expected.join("; "), &actual.join("; "))?;
                same(
                    "the words' conflict",
                    &at,
                    &conflicts.to_string(),
                    &said.to_string(),
                )?;

                let (fixed, errors) = pipeline::compile(&text, Some(Order::Fixed(k)));
                let said = fixed.is_none() && errors[0].code == "conflict";
                same(
                    "the fixed order's conflict",
                    &at,
                    &conflicts.to_string(),
                    &said.to_string(),
                )?;
                if !conflicts {
                    reach.note(format!("order {k}"));
                    return same(
                        "the least order",
                        &at,
                        &format!("{:?}", fixed.map(|_| Some(k))),
                        &format!("{least:?}"),
                    );
                }
            }
            Ok(())
        },
    );
}

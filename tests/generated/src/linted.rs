//! Actions get warnings in every face. A lint that is expected and does not come is an error here.

macro_rules! expecting {
    ($($module:item)*) => {$(
        #[expect(
            non_snake_case,
            unreachable_patterns,
            unused_mut,
            unused_variables,
            clippy::unwrap_used
        )]
        $module
    )*};
}

expecting! {
    mod built {
        include!(concat!(env!("OUT_DIR"), "/hop/linted.hop.rs"));
    }

    mod file {
        hop_macros::hop_grammar!("../generated/src/linted.hop");
    }

    mod inline {
        hop_macros::hop_grammar! {
            state u32;

            pub sum -> u32 = op:("+" | "-") unused:"!" => {
                let forgotten = op.parse::<u32>().unwrap();
                let mut constant = *state;
                match op { PLSU => constant, _ => 0 }
            };
        }
    }
}

/// The block after `%error` is linted like any other.
mod catches {
    #[expect(unused_variables, clippy::unwrap_used)]
    mod built {
        include!(concat!(env!("OUT_DIR"), "/hop/linted_catch.hop.rs"));
    }

    #[expect(unused_variables, clippy::unwrap_used)]
    mod inline {
        hop_macros::hop_grammar! {
            state Option<u32>;
            pub s -> u32 = "a" => { 1 } | %error => { let forgotten = span; state.unwrap() };
        }
    }
}

/// The names that we declare for an action hide nothing from a lint.
#[expect(unused_variables, clippy::needless_return, clippy::unwrap_used)]
mod our_names {
    hop_macros::hop_grammar! {
        state Option<usize>;
        pub s -> usize = "a" => { let span = 1; return state.unwrap(); };
    }
}

//! The macro that includes what a build script generated.

/// Declares a module that holds the parser which `hop_gen::build()` generated for a grammar.
///
/// ```text
/// hop_runtime::hop_mod!(json);                      // src/json.hop
/// hop_runtime::hop_mod!(pub sql, "lang/sql.hop");   // src/lang/sql.hop
/// ```
///
/// The path is relative to the source folder, `src`, wherever the macro is called.
/// Attributes and doc comments may stand before the name. The grammar's `//!` comments follow them.
#[macro_export]
macro_rules! hop_mod {
    ($(#[$attribute:meta])* $visibility:vis $name:ident $(,)?) => {
        $crate::hop_mod!(
            $(#[$attribute])* $visibility $name,
            ::core::concat!(::core::stringify!($name), ".hop")
        );
    };
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $path:expr $(,)?) => {
        $(#[$attribute])*
        #[doc = ""]
        // A macro cannot test for a file. All that rustc says of a missing one is its name, so the
        // name of the docs holds the advice.
        #[doc = ::core::include_str!($crate::hop_file!(
            $path,
            " (missing if build.rs found no such grammar; touch build.rs to look again)"
        ))]
        #[doc = ""]
        #[doc = ::core::concat!("The parser generated from `", $path, "`.")]
        $visibility mod $name {
            ::core::include!($crate::hop_file!($path, ".rs"));
        }
    };
}

/// The path of a file that the build script made from a grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! hop_file {
    ($path:expr, $suffix:literal) => {
        ::core::concat!(
            ::core::env!(
                "OUT_DIR",
                "`hop_mod!` needs a build.rs that calls `hop_gen::build()`"
            ),
            "/hop/",
            $path,
            $suffix
        )
    };
}

/// Holds the items of a generated module, and drops them if this runtime cannot read their format.
#[doc(hidden)]
#[macro_export]
macro_rules! generated {
    (format 1; $($items:tt)*) => { $($items)* };
    (format 2; $($items:tt)*) => { $($items)* };
    (format 3; $($items:tt)*) => { $($items)* };
    (format $format:literal; $($items:tt)*) => {
        ::core::compile_error! {
            ::core::concat!(
                "this parser was generated in format ", $format,
                ", which needs hop-runtime 0.1.", $format, " or later: ",
                "depend on that version, or generate the parser again with the `hop` ",
                "whose version `cargo tree` shows for hop-runtime"
            )
        }
    };
}

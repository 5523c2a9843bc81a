//! The manual. These modules hold only documentation.
//!
//! Start with [`recipes`], which has complete programs for an audit. [`errors`] explains how the
//! client detects an incomplete list.

/// A page defines its links at its end, for a Markdown viewer. The first definition of a link wins,
/// so those here lead the same links to the modules.
macro_rules! page {
    ($name:ident, $file:literal) => {
        /// [errors]: crate::manual::errors
        /// [checks]: crate::manual::errors#how-an-incomplete-list-is-detected
        /// [count]: crate::manual::errors#the-count
        /// [credentials]: crate::manual::settings#credentials
        /// [shutdown]: crate::manual::settings#stopping-a-client
        /// [recipes]: crate::manual::recipes
        /// [mirror]: crate::manual::recipes#mirror-a-zone-and-remove-leavers
        /// [left out]: crate::manual::errors#what-the-lists-leave-out
        /// [memory]: crate::manual::settings#memory
        /// [connections]: crate::manual::settings#connections
        /// [settings]: crate::manual::settings
        /// [TLS]: crate::manual::settings#tls-and-proxies
        /// [testing]: crate::manual::testing
        /// [timings]: crate::manual::performance#unreachable-addresses
        /// [stack]: crate::manual::performance#stack
        /// [addresses]: crate::manual::design#choosing-an-address
        /// [benchmarks]: crate::manual::contributing#benchmarks
        /// [constrained environments]: crate::manual::settings#constrained-environments
        /// [contributing]: crate::manual::contributing
        /// [stability]: crate::manual::stability
        /// [design]: crate::manual::design
        /// [performance]: crate::manual::performance
        /// [unversioned]: crate::manual::stability#ureqs-unversioned-api
        ///
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $name {}
    };
}

page!(recipes, "recipes.md");
page!(errors, "errors.md");
page!(settings, "settings.md");
page!(build_scripts, "build-scripts.md");
page!(official_sdk, "official-sdk.md");
page!(testing, "testing.md");
page!(performance, "performance.md");
page!(stability, "stability.md");
page!(design, "design.md");
page!(contributing, "contributing.md");

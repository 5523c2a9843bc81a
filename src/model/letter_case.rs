//! Compares text without regard to letter case, because the API does not say whether case matters.

pub(crate) fn same(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a) == folded(b) }
}

/// Returns the form in which texts are equal if they differ only in case.
pub(crate) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // The Greek capital sigma has two small forms.
    text.to_lowercase().replace('ς', "σ")
}

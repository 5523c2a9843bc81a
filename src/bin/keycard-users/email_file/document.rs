//! Recognizes HTML, XML and JSON, whose other fields would be taken for leavers.

/// Whether each line is one JSON object. Such a file is a list, with one person on each line.
pub fn is_json_lines(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    starts_with_object(text) && lines.all(|line| line.starts_with('{') && line.ends_with('}'))
}

/// Returns the name of the text's format, if it is one that cannot be read as a list.
pub fn format_of(text: &str) -> Option<&'static str> {
    let is_markup = |line: &str| line.trim_start().starts_with('<') && line.contains("</");
    if is_json_lines(text) {
        None
    } else if starts_with_object(text.trim_start_matches(|c: char| c == '[' || c.is_whitespace())) {
        Some("JSON")
    } else if text.contains("</") && text.lines().any(is_markup) {
        Some("HTML or XML")
    } else {
        None
    }
}

/// A sheet does not, even if its notes have HTML. A saved web page starts with a MIME header.
pub fn starts_like_one(text: &str) -> bool {
    ["<", "{", "[", "MIME-"].iter().any(|start| text.trim_start().starts_with(start))
}

/// A brace alone would not do, because PostgreSQL and PowerShell put lists in braces.
fn starts_with_object(text: &str) -> bool {
    let Some(fields) = text.trim_start().strip_prefix('{') else { return false };
    let Some(key) = fields.trim_start().strip_prefix('"') else { return false };
    key.split_once('"').is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

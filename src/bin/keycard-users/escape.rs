//! Escapes text, so that a terminal, a spreadsheet or a shell does not interpret it.

/// Controls, line separators, and the marks that reorder or hide the text around them.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Spells out unsafe characters as `\u001b`. Inside compact JSON, that keeps the value the same.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) {
            shown.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Puts `'` before a cell that a spreadsheet would run as a formula.
pub fn csv_cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    [if is_formula { "'" } else { "" }, &visible(text)].concat()
}

/// One word for a POSIX shell, or `None` for text with a NUL, which no argument can hold.
pub fn shell_word(text: &str) -> Option<String> {
    if !text.contains(is_unsafe) {
        return Some(format!("'{}'", text.replace('\'', r"'\''")));
    }
    let bytes: String = text.bytes().map(|byte| format!("\\x{byte:02x}")).collect();
    (!text.contains('\0')).then(|| format!("$'{bytes}'"))
}

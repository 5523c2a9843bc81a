//! The fake server's checks on a query string.

use super::RecordedRequest;
use super::response::Response;

/// Refuses an unknown key, and a repeat of one that takes a single value.
pub(super) fn check_params(
    request: &RecordedRequest,
    single: &[&str],
    repeatable: &[&str],
) -> Result<(), Response> {
    if let Some((key, _)) =
        request.params().find(|(key, _)| !single.contains(&&**key) && !repeatable.contains(&&**key))
    {
        return Err(Response::bad_request(&format!("unknown parameter {key}")));
    }
    match single.iter().find(|key| request.query(key).len() > 1) {
        Some(key) => Err(Response::bad_request(&format!("{key} was given twice"))),
        None => Ok(()),
    }
}

/// The values of `key`, each of which must be one of `allowed`.
pub(super) fn choices(
    request: &RecordedRequest,
    key: &str,
    allowed: &[&str],
) -> Result<Vec<String>, Response> {
    let values = request.query(key);
    if values.iter().all(|value| allowed.contains(&value.as_str())) {
        return Ok(values);
    }
    Err(Response::bad_request(&format!("{key} must be one of {}", allowed.join(", "))))
}

/// For each allowed expansion, whether the request asks for it.
pub(super) fn expands<const N: usize>(
    request: &RecordedRequest,
    allowed: [&str; N],
) -> Result<[bool; N], Response> {
    let asked =
        [choices(request, "expand[]", &allowed)?, choices(request, "expand", &allowed)?].concat();
    Ok(allowed.map(|name| asked.iter().any(|value| value == name)))
}

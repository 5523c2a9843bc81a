//! Reads the argument of `items`: a path, with an optional query.

use percent_encoding::percent_decode_str;

use crate::messages::excerpt;
use crate::spelling::trim;

#[derive(Clone)]
pub struct Target {
    /// It starts with `/`. The library checks the rest before it sends anything.
    pub path: String,
    /// The decoded keys and values, in order.
    pub query: Vec<(String, String)>,
}

impl Target {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text: &str = trim(text);
        if text.contains('#') {
            return Err("a path has no `#` fragment; write a literal `#` as %23".to_owned());
        }
        let (path, query): (&str, &str) = text.split_once('?').unwrap_or((text, ""));
        Ok(Self { path: absolute_path(path)?, query: parameters(query)? })
    }

    pub fn is_under_zones(&self) -> bool {
        self.path == "/zones" || self.path.starts_with("/zones/")
    }

    pub fn is_inside_a_zone(&self) -> bool {
        self.path.strip_prefix("/zones/").is_some_and(|rest| rest.contains('/'))
    }

    pub fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.query.iter().filter(move |pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    /// The routes for policies also take the deprecated spelling `expand`.
    pub fn asks_for_count(&self) -> bool {
        self.values("expand[]").chain(self.values("expand")).any(|value| value == "total_count")
    }
}

fn absolute_path(path: &str) -> Result<String, String> {
    if path.is_empty() {
        return Err("give a path, such as zones or organizations/acme/invitations".to_owned());
    }
    if path.starts_with('/') {
        return Ok(path.to_owned());
    }
    // This is a URL, or a path that Git Bash has turned into one on a Windows drive.
    if path.split('/').next().is_some_and(|first| first.contains(':')) {
        return Err(format!(
            "'{}' is not a path under the base URL; give only the path, and drop the leading \
             slash, which Git Bash rewrites: `items zones`",
            excerpt(path)
        ));
    }
    Ok(format!("/{path}"))
}

fn parameters(query: &str) -> Result<Vec<(String, String)>, String> {
    // `form_urlencoded` would replace such bytes, and the server would get a different query.
    if percent_decode_str(query).decode_utf8().is_err() {
        return Err("the query's % escapes are not UTF-8; write a literal `%` as %25".to_owned());
    }
    let pairs: Vec<(String, String)> =
        form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    for (key, _) in &pairs {
        if matches!(key.as_str(), "after" | "before" | "limit") {
            return Err(format!(
                "remove `{key}` from the query: `items` handles pagination and prints the complete list"
            ));
        }
        if key.is_empty() {
            return Err("a query parameter has no name; write it as name=value".to_owned());
        }
    }
    Ok(pairs)
}

//! A reply that the fake server is about to send.

use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub(super) struct Response {
    pub(super) status: u16,
    pub(super) body: Vec<u8>,
}

impl Response {
    pub(super) fn json(status: u16, body: &Value) -> Self {
        Self { status, body: body.to_string().into_bytes() }
    }

    pub(super) fn error(status: u16, code: &str, message: &str) -> Self {
        Self::json(status, &json!({ "message": message, "code": code, "status": status }))
    }

    pub(super) fn bad_request(message: &str) -> Self {
        Self::error(400, "bad_request", message)
    }

    /// The status line and the headers. `extra` replaces the defaults of the same name.
    pub(super) fn head(&self, extra: &[(String, String)]) -> Vec<u8> {
        let defaults = [
            ("content-type", "application/json".to_owned()),
            ("content-length", self.body.len().to_string()),
        ];
        let mut head = format!("HTTP/1.1 {} \r\n", self.status);
        for (name, value) in defaults {
            if !extra.iter().any(|header| header.0.eq_ignore_ascii_case(name)) {
                head.extend([name, ": ", &value, "\r\n"]);
            }
        }
        for (name, value) in extra {
            head.extend([name, ": ", value, "\r\n"]);
        }
        (head + "\r\n").into_bytes()
    }
}

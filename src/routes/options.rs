//! The options that every request takes.

/// Expands to setters on a builder that keeps its `Query` in the given field.
macro_rules! request_options {
    ($($query:ident).+) => {
        /// Sends this UUID as `X-Client-Request-ID`, in place of a fresh one for each request.
        pub fn request_id(self, uuid: impl AsRef<str>) -> Self {
            self.header($crate::message::request_id::HEADER, uuid)
        }

        /// Sends a header, in place of any of that name set here or on the client.
        ///
        /// Those that carry credentials or frame the message, such as `Authorization` and `Host`,
        /// are refused.
        pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
            self.$($query).+.set_header(name.as_ref(), value.as_ref());
            self
        }

        /// Overrides [the client's timeout](crate::ClientBuilder::timeout) for each attempt.
        pub fn timeout(mut self, timeout: std::time::Duration) -> Self {
            self.$($query).+.timeout = Some(timeout);
            self
        }
    };
}
pub(super) use request_options;

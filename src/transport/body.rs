//! Reads ureq's response into a [`Reply`].

use std::io::Read;

use ureq::Body;
use ureq::http::Response;

use crate::message::Reply;
use crate::{Error, ErrorKind};

/// Only the message is wanted from an error reply.
const MAX_ERROR_BODY_BYTES: u64 = 64 * 1024;

/// `Content-Length` may be false, so no more than this is allocated in advance.
const MAX_RESERVED_BYTES: u64 = 1024 * 1024;

pub(super) fn read(
    response: Response<Body>,
    limit: u64,
    explain: impl FnOnce(ureq::Error) -> Error,
) -> Result<Reply, Error> {
    let (head, mut body) = response.into_parts();
    let status = head.status.as_u16();
    let headers = head.headers.iter().map(|(name, value)| {
        (name.as_str().to_owned(), String::from_utf8_lossy(value.as_bytes()).into_owned())
    });
    let mut reply = Reply {
        status,
        headers: headers.collect(),
        body: Vec::new(),
        may_be_cut: false,
        size_limit: limit,
    };
    if !reply.is_success() {
        // The status is the error to report, even if the body cannot be read.
        let _ = body.into_reader().take(MAX_ERROR_BODY_BYTES).read_to_end(&mut reply.body);
        return Ok(reply);
    }

    reply.body = read_all(&mut body, limit).map_err(|error| explain(error).with_status(status))?;
    if is_transcoded(&body) && !reply.body.is_ascii() {
        let message = "the reply is labelled as text in a charset other than UTF-8, which ureq's \
            `charset` feature would garble; JSON must be sent as application/json";
        return Err(Error::new(ErrorKind::Decode, message).with_status(status));
    }
    // ureq refuses every transfer coding except `chunked`, which marks the body's end.
    let has = |header: &str| head.headers.contains_key(header);
    let is_framed: bool = status == 204 || has("transfer-encoding") || has("content-length");
    reply.may_be_cut = !is_framed && !was_compressed(&mut body);
    Ok(reply)
}

fn read_all(body: &mut Body, limit: u64) -> Result<Vec<u8>, ureq::Error> {
    let claimed = body.content_length().unwrap_or(0);
    if claimed > limit {
        return Err(ureq::Error::BodyExceedsLimit(limit));
    }
    let mut bytes = Vec::with_capacity(claimed.min(MAX_RESERVED_BYTES) as usize);
    // This limit applies both before and after decompression.
    body.with_config().limit(limit).reader().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A compressed stream marks its own end. ureq removes the headers that show compression, so this
/// reads the finished body again. A decompressor then fails, whereas a plain reader returns 0.
fn was_compressed(spent: &mut Body) -> bool {
    spent.as_reader().read(&mut [0]).is_err()
}

/// Whether ureq converted this body from another charset. Any crate in the build can enable ureq's
/// `charset` feature, and no setting disables it. To find out, this passes a sample with the same
/// content type through ureq.
fn is_transcoded(body: &Body) -> bool {
    let (Some(mime_type), Some(charset)) = (body.mime_type(), body.charset()) else { return false };
    let mut sample = Body::builder().mime_type(mime_type).charset(charset).data("ë");
    !sample.read_to_vec().is_ok_and(|bytes| bytes == "ë".as_bytes())
}

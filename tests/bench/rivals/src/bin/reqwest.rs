//! reqwest's blocking client and serde.

fn main() -> rivals::Result<()> {
    let root = reqwest::Certificate::from_pem(&rivals::root_pem()?)?;
    let client = reqwest::blocking::Client::builder().tls_certs_only([root]).build()?;
    rivals::walk::<rivals::User, _>(|url, authorization| {
        let reply = client.get(url).header("authorization", authorization).send()?;
        Ok(reply.error_for_status()?.bytes()?)
    })
}

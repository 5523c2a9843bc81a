//! The loop that a user would write by hand.

#[path = "../../job.rs"]
mod job;

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Duration;
use std::{env, fs};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use ureq::tls::{Certificate, TlsConfig};

pub use job::report;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Deserialize)]
pub struct User {
    pub id: String,
    pub created_at: String,
    pub role: String,
    pub source: String,
    pub status: String,
    pub updated_at: String,
    pub email: Option<String>,
    pub permissions: Option<HashMap<String, HashMap<String, bool>>>,
}

#[derive(Deserialize)]
struct Page<U> {
    items: Vec<U>,
    page_info: PageInfo,
}

#[derive(Deserialize)]
struct PageInfo {
    has_next_page: bool,
    end_cursor: Option<String>,
}

/// Lists every user as a `U`. `get` takes a URL and an `Authorization` value, and gives the body.
pub fn walk<U: DeserializeOwned, B: AsRef<[u8]>>(
    get: impl Fn(&str, &str) -> Result<B>,
) -> Result<()> {
    let (organization, permissions) = job::arguments();
    let path = format!("{}/organizations/{organization}/users", env::var("KEYCARD_API_BASE_URL")?);
    let authorization = format!("Bearer {}", env::var("KEYCARD_API_API_KEY")?);
    let (mut users, mut cursor) = (0, None::<String>);
    loop {
        let query = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(cursor.map(|cursor| ("after", cursor)))
            .append_pair("limit", "100")
            .extend_pairs(permissions.then_some(("expand[]", "permissions")))
            .finish();
        let body = get(&format!("{path}?{query}"), &authorization)?;
        let page: Page<U> = serde_json::from_slice(body.as_ref())?;
        for user in page.items {
            black_box(&user);
            users += 1;
        }
        if !page.page_info.has_next_page {
            report(users);
            return Ok(());
        }
        cursor = page.page_info.end_cursor;
    }
}

pub fn root_pem() -> Result<Vec<u8>> {
    Ok(fs::read(env::var("SSL_CERT_FILE")?)?)
}

pub fn agent(timeout: Option<Duration>) -> Result<ureq::Agent> {
    let tls = TlsConfig::builder().root_certs([Certificate::from_pem(&root_pem()?)?].into());
    #[cfg(feature = "ring")]
    #[allow(deprecated)]
    let tls =
        tls.unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    let config = ureq::Agent::config_builder().tls_config(tls.build()).timeout_global(timeout);
    Ok(config.build().new_agent())
}

pub fn walk_with_ureq<U: DeserializeOwned>(timeout: Option<Duration>) -> Result<()> {
    let agent: ureq::Agent = agent(timeout)?;
    walk::<U, _>(|url, authorization| {
        Ok(agent
            .get(url)
            .header("authorization", authorization)
            .call()?
            .body_mut()
            .read_to_vec()?)
    })
}

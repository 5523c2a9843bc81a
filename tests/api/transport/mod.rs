//! Connections, proxies and TLS.

mod connections;
mod network;
mod proxy;
mod tls;
mod tls_providers;

//! Loopback servers below HTTP: a raw listener, a TLS front and a CONNECT proxy.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use keycard_client::testing::FakeServer;
use rcgen::{
    BasicConstraints, Certificate, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair,
};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{NamedGroup, ServerConfig, ServerConnection, StreamOwned};

/// Gives each connection, with its number from 0, to `serve` on a thread of its own.
pub fn listen(
    serve: impl Fn(usize, TcpStream) -> io::Result<()> + Send + Sync + 'static,
) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let serve = Arc::new(serve);
    thread::spawn(move || {
        for (number, stream) in listener.incoming().enumerate() {
            let serve = Arc::clone(&serve);
            thread::spawn(move || serve(number, stream?));
        }
    });
    address
}

/// One HTTP message, with its body if it states a length.
pub fn read_message(stream: &mut impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    while !bytes.ends_with(b"\r\n\r\n") {
        let mut byte = [0];
        stream.read_exact(&mut byte)?;
        bytes.extend(byte);
    }
    let mut message = String::from_utf8(bytes).unwrap();
    let length = message
        .to_lowercase()
        .lines()
        .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    stream.take(length.unwrap_or(0)).read_to_string(&mut message)?;
    Ok(message)
}

pub fn address_of(server: &FakeServer) -> SocketAddr {
    server.url().trim_start_matches("http://").parse().unwrap()
}

/// Passes requests to `upstream` and its replies back, showing each request to `see`.
pub fn forward(
    client: &mut (impl Read + Write),
    upstream: SocketAddr,
    mut see: impl FnMut(&str),
) -> io::Result<()> {
    let mut upstream = TcpStream::connect(upstream)?;
    loop {
        let request = read_message(client)?;
        see(&request);
        upstream.write_all(request.as_bytes())?;
        client.write_all(read_message(&mut upstream)?.as_bytes())?;
        client.flush()?;
    }
}

pub struct Authority(CertifiedIssuer<'static, KeyPair>);

pub struct TlsFront {
    pub address: SocketAddr,
    /// The key exchange of each finished handshake.
    pub handshakes: Arc<Mutex<Vec<NamedGroup>>>,
}

impl Authority {
    pub fn new(name: &str) -> Self {
        Self::with_key(name, KeyPair::generate().unwrap())
    }

    pub fn with_key(name: &str, key: KeyPair) -> Self {
        Self(CertifiedIssuer::self_signed(Self::params(name), key).unwrap())
    }

    /// A CA that this one vouches for. Its `front` does not send its certificate.
    pub fn intermediate(&self) -> Self {
        let (params, key) = (Self::params("intermediate"), KeyPair::generate().unwrap());
        Self(CertifiedIssuer::signed_by(params, key, &self.0).unwrap())
    }

    fn params(name: &str) -> CertificateParams {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, name);
        params
    }

    pub fn pem(&self) -> String {
        self.0.pem()
    }

    /// Puts TLS before `server`, with a certificate for `name` that ends with the year given.
    pub fn front(&self, server: &FakeServer, name: &str, last_year: i32) -> TlsFront {
        let mut params = CertificateParams::new([name.to_owned()]).unwrap();
        params.not_after = rcgen::date_time_ymd(last_year, 12, 31);
        let key = KeyPair::generate().unwrap();
        TlsFront::start(server, &params.signed_by(&key, &self.0).unwrap(), &key)
    }
}

impl TlsFront {
    pub fn start(server: &FakeServer, certificate: &Certificate, key: &KeyPair) -> Self {
        Self::with_provider(server, certificate, key, rustls::crypto::aws_lc_rs::default_provider())
    }

    pub fn with_provider(
        server: &FakeServer,
        certificate: &Certificate,
        key: &KeyPair,
        provider: CryptoProvider,
    ) -> Self {
        let chain = vec![certificate.der().clone()];
        let config = ServerConfig::builder_with_provider(provider.into())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(chain, PrivatePkcs8KeyDer::from(key.serialize_der()).into())
            .unwrap();

        let (config, upstream) = (Arc::new(config), address_of(server));
        let handshakes = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&handshakes);
        let address = listen(move |_, mut stream| {
            let mut tls = ServerConnection::new(Arc::clone(&config)).unwrap();
            while tls.is_handshaking() {
                tls.complete_io(&mut stream)?;
            }
            log.lock().unwrap().push(tls.negotiated_key_exchange_group().unwrap().name());
            forward(&mut StreamOwned::new(tls, stream), upstream, |_| {})
        });
        TlsFront { address, handshakes }
    }
}

pub struct Proxy {
    pub address: SocketAddr,
    pub connects: Arc<Mutex<Vec<String>>>,
}

/// A CONNECT proxy whose every tunnel leads to `upstream`, whatever host was asked for.
pub fn proxy(upstream: SocketAddr) -> Proxy {
    let connects = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&connects);
    let address = listen(move |_, mut client| {
        let connect = read_message(&mut client)?;
        log.lock().unwrap().push(connect);
        client.write_all(b"HTTP/1.1 200 Connection established\r\n\r\n")?;
        let server = TcpStream::connect(upstream)?;
        let pipe = |mut from: &TcpStream, mut to: &TcpStream| {
            io::copy(&mut from, &mut to).and(to.shutdown(Shutdown::Both))
        };
        thread::scope(|scope| {
            scope.spawn(|| pipe(&client, &server));
            pipe(&server, &client)
        })
    });
    Proxy { address, connects }
}

//! Zones whose users have given addresses.

use fastrand::Rng;
use keycard_client::ZoneExpand;
use keycard_client::testing::FakeServer;
use serde_json::json;

use super::{server, zone};

/// Both the library and the command must find each of these.
pub const ODD_ADDRESSES: [&str; 22] = [
    "o'brien@example.com",
    "'t-hart@example.com",
    "Ann+Tag@Example.COM",
    "ann_gmail.com#EXT#@tenant.example.com",
    "a/b=c!d%e&f{g}|~^`$@example.com",
    "*?@my_host.example",
    "r&d=x@localhost",
    ".a..b.@docomo.example",
    "zoë@bücher.example",
    "İpek.ſ@xn--bcher-kva.example",
    "अजय@डाटा.भारत",
    "สมชาย@ตัวอย่าง.ไทย",
    "ジョン・スミス@例え。テスト",
    "می\u{200c}نا@مثال.ایران",
    "😀@i❤.example",
    "root@localhost",
    "ann@[192.0.2.1]",
    "ann@[IPv6:2001:db8::1]",
    r#""a@b <c>; \"d\""@example.com"#,
    "\"a, b\"@example.com",
    "ann.\"van der\".lee@example.com",
    r#""a\\"@example.com"#,
];

/// A zone whose users 1, 2 and so on have these addresses.
pub fn zone_of(addresses: &[&str]) -> FakeServer {
    let made_up = server(addresses.len());
    let request = zone(&made_up).expand(ZoneExpand::RoleAssignments).expand(ZoneExpand::Groups);
    let users = request.into_iter().zip(addresses).map(|(user, address)| {
        let mut user = json!(user.unwrap());
        user["email"] = json!(address);
        serde_json::from_value(user).unwrap()
    });
    FakeServer::with_users(&[], &users.collect::<Vec<_>>()).unwrap()
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

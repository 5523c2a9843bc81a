//! A role's name is one role, however it is spelled.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use keycard_client::{ErrorKind, RoleName};

use crate::support::people::pick;

const NAMES: [&str; 7] = [
    "admin",
    "platform/admin",
    "customer/admin",
    "customer/team/lead",
    "Billing Manager",
    "urn:role.read_only-2",
    "διαχειριστης",
];

fn spelling(rng: &mut Rng, name: &str) -> String {
    let padding = ["", " ", "\r\n", "\u{feff}", "\u{200b}\t"];
    let [before, after] = [(); 2].map(|()| pick(rng, &padding));
    let recase = |c: char| if rng.bool() { c.to_uppercase().collect() } else { c.to_string() };
    format!("{before}{}{after}", name.chars().map(recase).collect::<String>())
}

#[test]
fn names_are_equal_and_hash_alike_exactly_if_they_spell_one_role() {
    let hasher = RandomState::new();
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let names = [(); 2].map(|()| pick(rng, &NAMES));
        let [a, b] = names.map(|name| spelling(rng, name).parse::<RoleName>().unwrap());
        let said = [a == b, a.cmp(&b).is_eq(), hasher.hash_one(&a) == hasher.hash_one(&b)];
        assert_eq!(said, [names[0] == names[1]; 3], "{a} {b}");
        assert_eq!(a.partial_cmp(&b), Some(b.cmp(&a).reverse()));
        assert_eq!(a.to_string().parse::<RoleName>().unwrap().as_ref(), a.as_ref());
    }
}

#[test]
fn two_names_never_parse_as_one() {
    for separator in [",", ", ", ";", "，", "；", "、", "\n", "\r", "\u{85}", "\u{2028}"] {
        for name in NAMES {
            let error = [name, "viewer"].join(separator).parse::<RoleName>().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
        }
    }
}

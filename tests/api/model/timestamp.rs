//! `Timestamp` against jiff, on the fuzz seeds and on seeded changes to them.

#[path = "../../../fuzz/timestamp_oracle.rs"]
mod oracle;

#[test]
fn timestamps_agree_with_jiff() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let seeds = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/timestamp"));
    let mut seeds: Vec<_> = seeds.unwrap().map(|seed| seed.unwrap().path()).collect();
    seeds.sort();
    for seed in seeds {
        let seed = std::fs::read_to_string(seed).unwrap();
        oracle::check(&seed);
        for _ in 0..5000 {
            let mut text: Vec<char> = seed.chars().collect();
            for _ in 0..rng.u8(1..4) {
                let at = rng.usize(..text.len());
                text[at] = rng.choice(*b"001123456789-+:.TZ").unwrap().into();
            }
            oracle::check(&String::from_iter(text));
        }
    }
}

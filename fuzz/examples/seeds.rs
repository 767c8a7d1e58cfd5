//! Writes the seed corpus: `cargo run --example seeds` in `fuzz/`.

use std::{error::Error, fs, path::Path};

use isotrace::{
    check::Graphs,
    format::{Format, Writer},
};

const SEEDS_PER_TARGET: u8 = 8;

fn save(target: &str, name: impl ToString, parts: &[&[u8]]) -> std::io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds").join(target);
    fs::create_dir_all(&folder)?;
    fs::write(folder.join(name.to_string()), parts.concat())
}

fn main() -> Result<(), Box<dyn Error>> {
    for number in 0..SEEDS_PER_TARGET {
        let recipe = Graphs::recipe(number.into());
        for target in ["invariance", "small_vs_general", "brute_force", "schreier_sims"] {
            save(target, number, &[&[number, 7 + number], &recipe])?;
        }
        save("limits", number, &[&[number, 12 + 2 * number, 30 * number, number], &recipe])?;
        let form = Graphs::any(4..=20).build(&recipe)?.canonical_form()?;
        save("certificate", number, &[form.certificate()?.as_bytes()])?;
    }
    for (number, &format) in (0..).zip(Format::ALL) {
        let (mut writer, mut text) = (Writer::new(format).header(true).incremental(true), Vec::new());
        let graphs = (0..200).filter_map(|seed| Graphs::any(6..=6).sample(seed).ok());
        let written = graphs.filter(|graph| writer.write(graph, &mut text).is_ok()).take(3).count();
        assert!(written > 0);
        // 8 reads a third column as colors, and 15 names no format, so the content decides.
        save("parsers", format, &[&[17 * number, 8], &text])?;
        let utf16: Vec<u8> = text.iter().flat_map(|&byte| [byte, 0]).collect();
        save("parsers", format!("{format}-utf16"), &[&[16 * number + 15, 8, 0xff, 0xfe], &utf16])?;
    }
    Ok(())
}

//! Writes the seed corpus: `cargo run --example seeds` in `fuzz/`.

use std::{error::Error, fs, path::Path};

use isotrace::{
    check::Graphs,
    format::{Format, Writer},
};

const SEEDS_PER_TARGET: u8 = 8;

/// Files that no writer makes: a name, the two bytes of options that `parsers` takes, and the text.
const SAMPLES: &[(&str, [u8; 2], &[u8])] = &[
    ("adjacency-list", [0, 0], b"Graph 1, order 3.\n  0 : 1\n 2;\n  1 : 0;\n  2 : 0;\n"),
    ("adjacency-dictionary", [0, 0], b"g = {'a': ['b', 'c'], 'b': {'a'}, 'c': set()}\n"),
    ("adjacency-plain", [0, 0], b"# GMT x\n0 1 2\n1 2\n2\n"),
    ("matrix-brackets", [16, 0], b"np.array([[0, 1.5, 0],\n [1.5, 0, -1], [0, -1, 0]])\n[0 1; 1 0]\n"),
    ("matrix-names", [0, 0], b"Title\n,a,b,c\na,0,1,\nb,1,0,1\nc,,1,0\n"),
    ("matrix-incidence", [128, 0], b"2 4\n0110\n1011\n\n++-\n+-+\n"),
    ("matrix-market-sides", [128 + 16, 0], b"%MatrixMarket matrix coordinate real general\n% 2 3 2\n1 3 0.5\n2 1 1\n"),
    ("konect", [16, 0], b"% bip weighted\n% 3 2 2\n1 1 x\n1 2 X\n2 2 e\xcc\x81\n"),
    ("pandas", [0, 17 + 8], b"id,k\na,x\nd,y\n\x0c,u,v,k,w\n0,a,b,1,z\n1,b,c,2,\n"),
    ("networkx", [0, 8], b"a b {'k': 'x', 'w': np.float64(2)}\nb c {}\n"),
    ("dreadnaut-commands", [0, 0], b"AD n=4 l=0 -d g 1;2;3;. f=[0|1:2] x r 1 0; e 0:-1 3. x >\"a b\" $=1 $$ j q"),
    ("blocks", [0, 0], b"# isotrace: blocks\n1 2 'a b'\n{}\n\n[[1,2],\n[2,3]]\n"),
    ("matrix-sides", [16, 0], b"# isotrace: matrix\n# isotrace: bipartite\n10 -1\n0 2\n"),
    ("matrix-market-array", [16, 64], b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1.5\n2\n"),
    ("metis", [0, 0], b"3 2 11\n1 2 5\n1 1 5 3 1\n1 2 1\n"),
    ("gml-lists", [0, 1], b"directed 1\ngraph [ node [ id 01 k 1 k \"&auml;\" ] node [ ] edge [ source 1 target 1 directed 0 ] ]"),
    ("json-places", [0, 1], b"{\"options\":{\"type\":\"mixed\"},\"nodes\":[{\"name\":\"H\",\"k\":NaN},{\"name\":\"H\",\"k\":[1]}],\"edges\":[{\"source\":0,\"target\":1}]}"),
    ("json-elements", [0, 64], b"[{\"data\":{\"id\":\"a\"}},{\"group\":\"edges\",\"data\":{\"source\":\"a\",\"target\":\"a\",\"directed\":true}}]"),
    ("graphml-nested", [0, 1], b"<?xml version='1.0' encoding='koi8-r'?><graphml xmlns:y='y'><key id='k' attr.type='float'/><graph><node id='g'><data key='k'>0x1.8p+1</data><graph><node id='a'/><y:node/></graph></node></graph></graphml>"),
    ("pace", [0, 0], b"c x\np tw 3 2\n1 2\n2 3\np ocr 1 1 1 1\n2\n1\n1 2\n"),
    ("cnf", [0, 0], b"c x\np cnf 3 2\n1 -2 0\n2 3\n-1 0\n%\n0\n"),
    ("gml", [0, 1 + 8], b"graph [ directed 1 node [ id 0 label \"a\" k \"&#233;\" g [ x 1 ] ] edge [ source 0 target 0 k 1 w 0.5 ] ]"),
    ("graphml-labels", [0, 1], b"<graphml><key id='a' for='node' attr.name='k' attr.type='int'><default>1</default></key><graph edgedefault='directed'><node id='&lt;'><data key='a'>2</data></node><node id='b'/><edge source='b' target='b' directed='false'/></graph></graphml>"),
    ("node-link", [0, 1 + 4], br#"{"directed":true,"nodes":[{"id":[0,1],"k":[1,"\u00e9"]},{"data":{"id":"b"}}],"links":[{"source":0,"target":"b","k":null}]}"#),
    ("gzip", [0, 0], include_bytes!("../../tests/formats/path.g6.gz")),
    ("xz", [0, 0], include_bytes!("../../tests/formats/path.g6.xz")),
    ("bzip2", [0, 0], include_bytes!("../../tests/formats/path.g6.bz2")),
    ("zstd", [0, 0], include_bytes!("../../tests/formats/path.g6.zst")),
];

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
    for (number, &format) in (0..).zip(Format::WRITTEN) {
        let (mut writer, mut text) = (Writer::new(format).header(true).incremental(true), Vec::new());
        let graphs = (0..200).filter_map(|seed| Graphs::any(6..=6).sample(seed).ok());
        let written = graphs.filter(|graph| writer.write(graph, &mut text).is_ok()).take(3).count();
        assert!(written > 0);
        // 8 reads a third column as colors, and 15 names no format, so the content decides.
        save("parsers", format, &[&[17 * number, 8, 0], &text])?;
        let utf16: Vec<u8> = text.iter().flat_map(|&byte| [byte, 0]).collect();
        save("parsers", format!("{format}-utf16"), &[&[16 * number + 15, 8, 0, 0xff, 0xfe], &utf16])?;
    }
    for (name, options, text) in SAMPLES {
        save("parsers", name, &[&[16 * 9 + 15], options, text])?;
    }
    Ok(())
}

//! Imports flow one way, so a file's place tells whether editing it can change a form.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// The library's modules. Each may import only those before it.
#[rustfmt::skip]
const LAYERS: &[&str] = &[
    "error", "word", "mix", "goal", "scheme", "index", "fallible", "optional", "simd", "options", "meter", "sort", "marks", "group",
    "graph", "partition", "trace", "refine", "reduce", "rules", "small", "reference", "search", "solver",
];

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The code of a file or folder, without comments and tests.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return entries(path).filter(|path| stem(path) != "tests").map(|path| code(&path)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.map(|line| line.split("//").next().unwrap().to_owned() + "\n").collect()
}

/// The first name of each path that starts with `root::`, also inside braces.
fn names_after(code: &str, root: &str) -> BTreeSet<String> {
    let word = |text: &str| text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let mut names = BTreeSet::new();
    for rest in code.split(&format!("{root}::")).skip(1) {
        names.insert(word(rest));
        let mut depth = 0;
        for (at, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            if depth <= 0 {
                break;
            } else if depth == 1 && matches!(letter, '{' | ',') {
                names.insert(word(&rest[at + 1..]));
            }
        }
    }
    names.remove("");
    names
}

/// For each file or folder in a folder, those beside it that it imports, by name or through what they define.
fn imports(folder: &Path, root: &str) -> BTreeMap<String, BTreeSet<String>> {
    let modules = entries(folder).filter(|path| !["lib", "main", "mod", "bin", "tests"].contains(&&*stem(path)));
    let modules = BTreeMap::from_iter(modules.map(|path| (stem(&path), code(&path))));
    let home = |name: &String| {
        let headings = ["struct", "enum", "trait", "const"].map(|kind| format!("\npub {kind} {name}"));
        let defines = |code: &String| {
            let mut rests = headings.iter().flat_map(|heading| code.split(heading).skip(1));
            rests.any(|rest| !rest.starts_with(char::is_alphanumeric))
        };
        modules.get_key_value(name).or(modules.iter().find(|(_, code)| defines(code))).map(|(home, _)| home.clone())
    };
    let imported = |name, code| names_after(code, root).iter().filter_map(home).filter(|home| home != name).collect();
    modules.iter().map(|(name, code)| (name.clone(), imported(name, code))).collect()
}

#[test]
fn the_kernel_imports_only_from_below() {
    let imports = imports(&source(""), "crate");
    assert!(imports["search"].contains("rules") && imports["rules"].contains("graph"), "imports are not being read");
    for (height, layer) in LAYERS.iter().enumerate() {
        for import in &imports[*layer] {
            assert!(LAYERS[..height].contains(&&**import), "{layer} imports {import}");
        }
    }
}

#[test]
fn no_imports_form_a_cycle() {
    for (folder, root) in [("", "crate"), ("bin/isotrace", "crate")] {
        let mut left = imports(&source(folder), root);
        while let Some((name, _)) =
            left.iter().find(|(_, imports)| imports.iter().all(|other| !left.contains_key(other)))
        {
            left.remove(&name.clone());
        }
        assert!(left.is_empty(), "src/{folder} has a cycle among {left:?}");
    }
}

//! Reading the code: each module imports only what `docs/architecture.md` allows it, and no siblings
//! import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

const ARCHITECTURE: &str = include_str!("../docs/architecture.md");

const TERMINAL_CRATES: [&str; 2] = ["ratatui", "crossterm"];
const OUTSIDE_WORLD: [&str; 6] =
    ["std::fs", "std::env", "std::io::stdin", "std::io::stdout", "std::io::stderr", "anyhow"];

/// The segments of a Rust path. An absolute one starts with `crate` or with a dependency's name.
type Segments = Vec<String>;

/// What one module says, without its submodules and its tests.
#[derive(Default)]
struct Module {
    /// Every path in its imports, code and macro calls, as written.
    paths: Vec<Segments>,
    /// The path behind each name that it imports.
    imports: BTreeMap<String, Segments>,
}

/// The modules of a crate, by their absolute paths.
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    fn of_project() -> Self {
        Self::parse(include_str!("../src/lib.rs"))
    }

    /// Reads the root of a crate, and from `src/` the modules that it declares without a body.
    fn parse(root: &str) -> Self {
        let current = vec!["crate".to_owned()];
        let modules = BTreeMap::from([(current.clone(), Module::default())]);
        let mut reader = Reader { modules, current };
        reader.visit_file(&syn::parse_file(root).unwrap());
        Self(reader.modules)
    }

    /// Each module with each absolute path that it names. `use m::*` names all that `m` has.
    fn references(&self) -> Vec<(&Segments, Segments)> {
        let mut references = Vec::new();
        for (name, module) in &self.0 {
            for path in module.paths.iter().map(|path| self.absolute(name, path)) {
                match path.split_last() {
                    Some((last, globbed)) if last == "*" && self.0.contains_key(globbed) => {
                        references.extend(self.members(globbed).map(|member| (name, member)));
                    }
                    _ => references.push((name, path)),
                }
            }
        }
        references
    }

    /// The paths of a module itself, of its submodules and of the names that it imports.
    fn members(&self, module: &[String]) -> impl Iterator<Item = Segments> {
        let submodules = self.0.keys().filter(move |other| other[..other.len() - 1] == *module);
        let imported = self.0[module].imports.keys().map(|name| joined(module, name));
        submodules.cloned().chain(imported).chain([module.to_vec()])
    }

    /// Resolves the start of a path that is written in `module`.
    fn absolute(&self, module: &[String], path: &[String]) -> Segments {
        let Some((first, rest)) = path.split_first() else { return module.to_vec() };
        match first.as_str() {
            "self" => [module, rest].concat(),
            "super" => {
                let levels = path.iter().take_while(|segment| *segment == "super").count();
                [&module[..module.len() - levels], &path[levels..]].concat()
            }
            _ if self.0.contains_key(&joined(module, first)) => [module, path].concat(),
            _ => match self.0[module].imports.get(first) {
                // In `use anyhow::anyhow`, the first segment is the crate and not the import.
                Some(import) if import[0] != *first => {
                    [&self.absolute(module, import), rest].concat()
                }
                _ => path.to_vec(),
            },
        }
    }

    /// The module of this crate that defines what a path names, behind any re-exports.
    fn defining_module(&self, path: &[String]) -> Option<Segments> {
        let length = (1..=path.len()).rfind(|&length| self.0.contains_key(&path[..length]))?;
        let (module, rest) = path.split_at(length);
        match rest.first().and_then(|name| self.0[module].imports.get(name)) {
            Some(import) => {
                self.defining_module(&[&self.absolute(module, import), &rest[1..]].concat())
            }
            None => Some(module.to_vec()),
        }
    }

    /// The paths that a top-level module and its submodules name, such as `crate::sets::Engine`.
    fn paths_in(&self, layer: &str) -> BTreeSet<(String, String)> {
        let references = self.references().into_iter();
        let within = references.filter(|(module, _)| module.get(1).is_some_and(|top| top == layer));
        let named = within.map(|(module, path)| {
            // What the root re-exports belongs to the layer that defines it.
            let is_at_root = path.len() > 1 && !self.0.contains_key(&path[..2]);
            let path = self.defining_module(&path).filter(|_| is_at_root).unwrap_or(path);
            (module.join("::"), path.join("::"))
        });
        named.collect()
    }

    /// The uses in a layer of anything within one of the `forbidden` paths.
    fn violations(&self, layer: &str, forbidden: &[String]) -> Vec<String> {
        let is_forbidden = |path: &str| {
            forbidden.iter().any(|start| format!("{path}::").starts_with(&format!("{start}::")))
        };
        let uses = self.paths_in(layer).into_iter().filter(|(_, path)| is_forbidden(path));
        uses.map(|(module, path)| format!("{module} uses {path}")).collect()
    }

    /// For each module, the siblings from which it or one of its submodules imports.
    fn imports_among_siblings(&self) -> BTreeMap<Segments, BTreeSet<Segments>> {
        let mut imports: BTreeMap<Segments, BTreeSet<Segments>> = BTreeMap::new();
        for (from, path) in self.references() {
            let Some(to) = self.defining_module(&path) else { continue };
            // Where the two paths do not part, one module is the other's ancestor.
            if let Some(fork) = from.iter().zip(&to).position(|(one, other)| one != other) {
                imports.entry(from[..=fork].to_vec()).or_default().insert(to[..=fork].to_vec());
            }
        }
        imports
    }

    /// Each group of siblings that import each other, as in `crate::cli::{args, check}`.
    fn import_cycles(&self) -> BTreeSet<String> {
        let imports = self.imports_among_siblings();
        let reachable = |start: &Segments| {
            let mut found = BTreeSet::new();
            let mut pending = vec![start];
            while let Some(module) = pending.pop() {
                let next = imports.get(module).into_iter().flatten();
                pending.extend(next.filter(|&next| found.insert(next.clone())));
            }
            found
        };
        let mut cycles = BTreeSet::new();
        for module in imports.keys() {
            let leads_back = |other: &Segments| reachable(other).contains(module);
            let cycle = reachable(module).into_iter().filter(leads_back);
            let names: Vec<String> = cycle.filter_map(|mut member| member.pop()).collect();
            if !names.is_empty() {
                let parent = module[..module.len() - 1].join("::");
                cycles.insert(format!("{parent}::{{{}}}", names.join(", ")));
            }
        }
        cycles
    }
}

/// Collects the modules of a crate while it walks the syntax tree.
struct Reader {
    modules: BTreeMap<Segments, Module>,
    current: Segments,
}

impl Reader {
    fn module(&mut self) -> &mut Module {
        self.modules.get_mut(&self.current).unwrap()
    }

    fn add_imports(&mut self, prefix: &[String], tree: &syn::UseTree) {
        let (imported, alias) = match tree {
            syn::UseTree::Path(path) => {
                return self.add_imports(&joined(prefix, &path.ident), &path.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.add_imports(prefix, item));
            }
            syn::UseTree::Glob(_) => return self.module().paths.push(joined(prefix, "*")),
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        let path = if imported == "self" { prefix.to_vec() } else { joined(prefix, imported) };
        let name = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        self.module().imports.insert(name, path.clone());
        self.module().paths.push(path);
    }

    /// A lone name is local, or else it was imported and has been counted there.
    fn add_path(&mut self, path: Segments) {
        if path.len() > 1 {
            self.module().paths.push(path);
        }
    }
}

impl Visit<'_> for Reader {
    fn visit_item(&mut self, item: &syn::Item) {
        let attributes = match item {
            syn::Item::Mod(item) => &item.attrs[..],
            syn::Item::Use(item) => &item.attrs,
            syn::Item::Fn(item) => &item.attrs,
            syn::Item::Impl(item) => &item.attrs,
            _ => &[],
        };
        if !attributes.iter().any(is_cfg_test) {
            visit::visit_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        self.current.push(module.ident.to_string());
        self.modules.entry(self.current.clone()).or_default();
        match &module.content {
            Some((_, items)) => items.iter().for_each(|item| self.visit_item(item)),
            None => self.visit_file(&syn::parse_file(&source_of(&self.current)).unwrap()),
        }
        self.current.pop();
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        self.add_imports(&[], &import.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_path(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// The path in `pub(in crate::a)` imports nothing.
    fn visit_vis_restricted(&mut self, _: &syn::VisRestricted) {}

    /// The arguments of macros and attributes are not parsed, so paths are picked from the tokens.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        let mut path = Vec::new();
        let mut colons = 0;
        for token in tokens.clone() {
            if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') {
                colons += 1;
                continue;
            }
            if std::mem::take(&mut colons) != 2 {
                self.add_path(std::mem::take(&mut path));
            }
            match token {
                TokenTree::Ident(segment) => path.push(segment.to_string()),
                TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
        self.add_path(path);
    }
}

fn is_cfg_test(attribute: &syn::Attribute) -> bool {
    let list = attribute.meta.require_list();
    list.is_ok_and(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

fn joined(path: &[String], segment: &(impl ToString + ?Sized)) -> Segments {
    [path, &[segment.to_string()]].concat()
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn source_of(module: &[String]) -> String {
    let path = source_folder().join(module[1..].join("/"));
    let file = fs::read_to_string(path.with_extension("rs"));
    file.or_else(|_| fs::read_to_string(path.join("mod.rs"))).unwrap()
}

/// Each module of the architecture's table, with the text of its "Imports" cell.
fn layers() -> Vec<(&'static str, &'static str)> {
    let table = ARCHITECTURE.split("| Module |").nth(1).unwrap().split("\n\n").next().unwrap();
    let rows = table.lines().skip(2).map(|row| row.split('|').collect::<Vec<_>>());
    rows.map(|cells| (cells[1].trim().trim_matches('`'), cells[3])).collect()
}

#[test]
fn data_flows_one_way() {
    let (layers, project) = (layers(), Crate::of_project());
    let entries = fs::read_dir(source_folder()).unwrap().count();
    assert_eq!(layers.len() + ["lib.rs", "main.rs"].len(), entries);
    let mut violations = Vec::new();
    for (position, &(layer, imports)) in layers.iter().enumerate() {
        assert!(project.0.contains_key(&["crate", layer].map(String::from)[..]), "{layer}");
        let mut forbidden = Vec::new();
        for (other_position, &(other, _)) in layers.iter().enumerate() {
            let is_above = other_position < position && imports.contains("all of the above");
            if other != layer && !is_above && !imports.contains(&format!("`{other}`")) {
                forbidden.push(format!("crate::{other}"));
            }
        }
        if layer != "tui" {
            forbidden.extend(TERMINAL_CRATES.map(String::from));
        }
        if !["machine", "load", "cli", "tui"].contains(&layer) {
            forbidden.extend(OUTSIDE_WORLD.map(String::from));
        }
        violations.extend(project.violations(layer, &forbidden));
    }
    assert!(violations.is_empty(), "{violations:#?}");
    // The files were really read: a use that is allowed is found too.
    assert!(!project.violations("load", &["std::fs".into()]).is_empty());
}

/// Whether `code`, in the module `explicit::graph` of a small crate, uses `sets` or `std::fs`.
fn is_caught(code: &str) -> bool {
    let root =
        format!("mod sets {{}} pub use sets::Set; mod explicit {{ mod graph {{ {code} }} }}");
    let forbidden = ["crate::sets", "std::fs"].map(String::from);
    !Crate::parse(&root).violations("explicit", &forbidden).is_empty()
}

#[test]
fn a_forbidden_use_is_caught_in_every_spelling() {
    for code in [
        "use crate::sets::Set;",
        "use crate::{budget, sets};",
        "use crate::{sets::{self as other}};",
        "use super::super::sets;",
        "use crate::Set;",
        "use crate::*;",
        "use crate as root; type T = root::sets::Set;",
        "use std::{fmt, fs};",
        "mod inner { use super::super::super::sets; }",
        "fn f() { use crate::sets::*; }",
        "fn f() -> Vec<super::super::sets::Set> {}",
        "fn f() { assert!(g(crate::sets::is_empty())); }",
        "#[cfg(test)] mod tests {} use crate::sets;",
    ] {
        assert!(is_caught(code), "{code}");
    }
}

#[test]
fn comments_tests_and_similar_names_are_no_uses() {
    for code in [
        "/// Unlike crate::sets.\nconst NAME: &str = \"crate::sets\";",
        "#[cfg(test)] mod tests { use crate::sets; }",
        "use super::sets;",
        "use crate::sets_of_points;",
        "mod sets {} use sets::Set;",
    ] {
        assert!(!is_caught(code), "{code}");
    }
}

#[test]
fn no_siblings_import_each_other() {
    let cycles = Crate::of_project().import_cycles();
    assert!(cycles.is_empty(), "these modules import each other: {cycles:#?}");
}

#[test]
fn cycles_are_found_through_submodules_and_re_exports() {
    let cycles = |code: &str| Vec::from_iter(Crate::parse(code).import_cycles());
    let ring = "mod a { use super::b; } mod b { use super::c; } mod c { use super::a; }";
    assert_eq!(cycles(&format!("{ring} mod d {{ use super::a; }}")), ["crate::{a, b, c}"]);
    let nested = "mod p { mod a { mod deep { use crate::p::b::B; } } mod b { use super::a::A; } }";
    assert_eq!(cycles(nested), ["crate::p::{a, b}"]);
    let re_exported = "pub use a::A; mod a { use super::b::B; } mod b { use super::A; }";
    assert_eq!(cycles(re_exported), ["crate::{a, b}"]);
    let parents_own = "use a::A; struct P; mod a { use super::{P, b::B}; } mod b { use super::P; }";
    assert!(cycles(parents_own).is_empty());
}

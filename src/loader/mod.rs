//! Finds, parses and compiles a program's modules.
//!
//! All of a program's own files are parsed before any is compiled, because how `&&` or `..` is
//! lowered depends on whether any of them declares it.
//!
//! Invariant: a unit comes after the units that it imports.

mod libretto;
pub mod search;
mod texts;
mod types;

use crate::library::{CORE, Compiled, Library};
use cranelift_entity::{PrimaryMap, entity_impl};
use gracejit_frontend::grace::syntax::{self, ast};
use gracejit_frontend::grace::view::Tree;
use gracejit_frontend::grace::{self, Interface, Options, Overrides, Policies};
use gracejit_frontend::{Diagnostic, Rejection, SourceFile, Span};
use gracejit_ir::Module;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub use libretto::{is_libretto, read_libretto};
pub use search::{files_under, read_source};
pub use types::all_faults;

/// The stack that the passes over one module need at the deepest nesting, with room to spare.
const FRONT_END_STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(pub u32);
entity_impl!(UnitId, "unit");

#[derive(Clone, Default)]
pub struct LoaderSettings {
    pub module_path: Vec<PathBuf>,
    /// A folder of source files to use in place of the embedded library.
    pub library: Option<PathBuf>,
    pub policies: Policies,
    /// What code that is loaded later might declare.
    pub overrides: Overrides,
}

impl LoaderSettings {
    pub fn from_environment() -> Self {
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        let module_path =
            variable("GRACE_MODULE_PATH").map(|path| std::env::split_paths(&path).collect());
        let library = variable("GRACEJIT_LIBRARY").map(PathBuf::from);
        Self {
            module_path: module_path.unwrap_or_default(),
            library,
            ..Self::default()
        }
    }
}

/// A compiled module.
pub struct Unit {
    pub module: Arc<Module>,
    pub interface: Interface,
    pub imports: Vec<UnitId>,
    pub origin: Origin,
    /// It is kept if the module's dialect has a `thisDialect`, which may want to check it.
    pub tree: Option<Rc<Tree>>,
}

pub enum Origin {
    Source(SourceFile),
    Library,
    /// A Libretto program, with all its packages.
    Libretto(Rc<gracejit_frontend::libretto::Program>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Library(String),
    /// The path is canonical, so a file is one module however it is reached.
    File(PathBuf),
    /// Text that no import can reach.
    Unnamed,
}

/// A module whose imports have been found.
struct Parsed {
    key: Key,
    name: String,
    source: SourceFile,
    ast: ast::Module,
    imports: Vec<Key>,
}

/// The state of the search through one program's imports.
#[derive(Default)]
struct Discovery {
    /// The modules that lead to the current one, each with its path as messages show it.
    importers: Vec<(Key, String)>,
    /// In the order in which they must be compiled.
    parsed: indexmap::IndexMap<Key, Parsed>,
}

pub struct Loader {
    settings: LoaderSettings,
    library: Library,
    units: PrimaryMap<UnitId, Unit>,
    by_key: HashMap<Key, UnitId>,
}

/// A program's main module, not yet compiled, though everything that it imports is.
pub struct Root<'a> {
    pub ast: ast::Module,
    pub source: SourceFile,
    name: String,
    imports: Vec<UnitId>,
    loader: &'a Loader,
}

impl Root<'_> {
    /// Whether the dialect of this module, or of any that it needs, may have a checker.
    pub fn may_have_checker(&self) -> bool {
        self.loader.has_hooks(&self.ast, &self.imports) || self.loader.has_any_hooks()
    }

    /// Resolves and checks the module, as compiling it would.
    pub fn analyse(&self) -> grace::Analysis<'_> {
        let interfaces = self.loader.interfaces(&self.imports);
        let options = self.loader.options(&self.name);
        let mut analysis = grace::analyse(&self.ast, &self.source, &interfaces, &options);
        let faults = std::mem::take(&mut analysis.diagnostics).into_iter();
        analysis.diagnostics = faults
            .map(|fault| search::reword_native(fault, &self.source))
            .collect();
        analysis
    }
}

impl Loader {
    pub fn new(settings: LoaderSettings) -> Self {
        let library = Library::new(settings.library.clone());
        Self {
            settings,
            library,
            units: PrimaryMap::new(),
            by_key: HashMap::new(),
        }
    }

    pub fn units(&self) -> &[Unit] {
        self.units.values().as_slice()
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.units[id]
    }

    pub fn has_any_hooks(&self) -> bool {
        self.units.values().any(|unit| unit.tree.is_some())
    }

    /// Compiles the module that an import of `name` in the file at `importer` would mean.
    pub fn load_named(&mut self, name: &str, importer: &str) -> Result<UnitId, Rejection> {
        let source = SourceFile::new(importer, "dialect \"none\"");
        let mut ast = parse(&source)?;
        let text = name.into();
        let span = Span::default();
        ast.summary.imports.push(ast::Name { text, span });
        Ok(self.prepare_parsed(source, ast)?.imports[0])
    }

    /// Compiles all that `source` imports. Its path says where to look first.
    pub fn prepare(&mut self, source: SourceFile) -> Result<Root<'_>, Rejection> {
        if is_libretto(source.path()) {
            let fault =
                Diagnostic::error(Span::default(), "this command reads Grace, not Libretto");
            return Err(Rejection::new(&source, [fault]));
        }
        let ast = parse(&source)?;
        self.prepare_parsed(source, ast)
    }

    /// Compiles a program.
    pub fn load(&mut self, source: SourceFile) -> Result<UnitId, Rejection> {
        if is_libretto(source.path()) {
            return self.load_libretto(&source).map(|(unit, _)| unit);
        }
        let ast = parse(&source)?;
        self.load_input(source, ast, &[], false)
    }

    /// Compiles a module that also sees the names of `earlier` ones. A privileged one may use
    /// primitives.
    pub fn load_input(
        &mut self,
        source: SourceFile,
        ast: ast::Module,
        earlier: &[UnitId],
        is_privileged: bool,
    ) -> Result<UnitId, Rejection> {
        let Root {
            ast,
            source,
            name,
            imports,
            ..
        } = self.prepare_parsed(source, ast)?;
        self.compile(&name, source, &ast, imports, earlier, is_privileged)
    }

    fn prepare_parsed(
        &mut self,
        source: SourceFile,
        ast: ast::Module,
    ) -> Result<Root<'_>, Rejection> {
        if self.library_module(CORE)?.is_none() {
            let fault = Diagnostic::error(Span::default(), "the library has no module \"core\"");
            return Err(Rejection::new(
                &source,
                [fault.with_help("GRACEJIT_LIBRARY must name a folder like `lib`")],
            ));
        }
        let key = Path::new(source.path())
            .canonicalize()
            .map_or(Key::Unnamed, Key::File);
        let mut discovery = Discovery::default();
        let root = self.discover(key, source, ast, &mut discovery)?;
        for parsed in discovery.parsed.values().chain([&root]) {
            self.settings.overrides |= grace::overrides(&parsed.ast);
            // `mirror.loadModule(_)` may bring in a module that declares anything.
            if parsed.imports.contains(&Key::Library("mirror".into()))
                && parsed.source.text().contains("loadModule")
            {
                self.settings.overrides |= Overrides::OPERATORS;
            }
        }
        for Parsed {
            key,
            name,
            source,
            ast,
            imports,
        } in discovery.parsed.into_values()
        {
            let unit = self.compile(&name, source, &ast, self.units_for(&imports), &[], false)?;
            self.by_key.insert(key, unit);
        }
        let Parsed {
            name,
            source,
            ast,
            imports,
            ..
        } = root;
        Ok(Root {
            ast,
            source,
            name,
            imports: self.units_for(&imports),
            loader: self,
        })
    }

    fn discover(
        &mut self,
        key: Key,
        source: SourceFile,
        ast: ast::Module,
        discovery: &mut Discovery,
    ) -> Result<Parsed, Rejection> {
        discovery
            .importers
            .push((key.clone(), source.path().into()));
        let find = |import: &grace::Import| {
            if import.is_dialect && ast.dialect.is_none() {
                return self.library_import(import, &source, &[]);
            }
            with_stack(|| self.import(import, &source, discovery))
        };
        let imports = grace::imports(&ast)
            .iter()
            .map(find)
            .collect::<Result<_, _>>()?;
        discovery.importers.pop();
        Ok(Parsed {
            key,
            name: module_name(source.path()),
            source,
            ast,
            imports,
        })
    }

    fn import(
        &mut self,
        import: &grace::Import,
        importer: &SourceFile,
        discovery: &mut Discovery,
    ) -> Result<Key, Rejection> {
        let places = search::places(&import.name, importer.path(), &self.settings.module_path);
        let file = |path: &PathBuf| {
            Some((
                path.clone(),
                Key::File(path.canonicalize().ok().filter(|path| path.is_file())?),
            ))
        };
        let Some((path, key)) = places.iter().find_map(file) else {
            return self.library_import(import, importer, &places);
        };
        if let Some(first) = discovery
            .importers
            .iter()
            .position(|(other, _)| *other == key)
        {
            // Someone's own `random.grace`, written to try out the library's, means the library's.
            if first + 1 == discovery.importers.len()
                && let Ok(key) = self.library_import(import, importer, &places)
            {
                return Ok(key);
            }
            let paths: Vec<_> = discovery.importers[first..]
                .iter()
                .map(|(_, path)| &path[..])
                .collect();
            return Err(Rejection::new(
                importer,
                [search::cycle(import.span, &paths)],
            ));
        }
        if !self.by_key.contains_key(&key) && !discovery.parsed.contains_key(&key) {
            let source = read_source(&path).map_err(|error| {
                let message = format!("cannot read {}: {error}", path.display());
                Rejection::new(importer, [Diagnostic::error(import.span, message)])
            })??;
            let ast = parse(&source)?;
            let parsed = self.discover(key.clone(), source, ast, discovery)?;
            discovery.parsed.insert(key.clone(), parsed);
        }
        Ok(key)
    }

    fn library_import(
        &mut self,
        import: &grace::Import,
        importer: &SourceFile,
        tried: &[PathBuf],
    ) -> Result<Key, Rejection> {
        let name = search::library_name(&import.name);
        match self.library_module(name)? {
            Some(_) if name != CORE => Ok(Key::Library(name.into())),
            _ => Err(Rejection::new(importer, [search::missing(import, tried)])),
        }
    }

    pub fn library_module(&mut self, name: &str) -> Result<Option<UnitId>, Rejection> {
        let key = Key::Library(name.into());
        if let Some(&known) = self.by_key.get(&key) {
            return Ok(Some(known));
        }
        let Some(Compiled { module, interface }) =
            with_stack(|| self.library.module(name)).transpose()?
        else {
            return Ok(None);
        };
        let mut imports = Vec::new();
        for import in &module.imports {
            imports.push(
                self.library_module(import)?
                    .expect("a module compiles only if its imports exist"),
            );
        }
        let id = self.add(Unit {
            module,
            interface,
            imports,
            origin: Origin::Library,
            tree: None,
        });
        self.by_key.insert(key, id);
        Ok(Some(id))
    }

    fn compile(
        &mut self,
        name: &str,
        source: SourceFile,
        ast: &ast::Module,
        mut imports: Vec<UnitId>,
        earlier: &[UnitId],
        is_privileged: bool,
    ) -> Result<UnitId, Rejection> {
        let earlier_inputs = &self.interfaces(earlier);
        let options = Options {
            earlier_inputs,
            is_library: is_privileged,
            ..self.options(name)
        };
        let (module, interface) =
            with_stack(|| grace::compile(ast, &source, &self.interfaces(&imports), &options))
                .map_err(|faults| {
                    Rejection::new(
                        &source,
                        faults
                            .into_iter()
                            .map(|fault| search::reword_native(fault, &source)),
                    )
                })?;
        let tree = self
            .has_hooks(ast, &imports)
            .then(|| Rc::new(with_stack(|| Tree::of(ast, &source, name))));
        imports.extend(earlier);
        Ok(self.add(Unit {
            module: Arc::new(module),
            interface,
            imports,
            origin: Origin::Source(source),
            tree,
        }))
    }

    /// Whether the dialect of a module has a `thisDialect`.
    fn has_hooks(&self, ast: &ast::Module, imports: &[UnitId]) -> bool {
        let names_one = ast
            .dialect
            .as_ref()
            .is_some_and(|name| &*name.text != "none");
        names_one && self.unit(imports[0]).interface.offers("thisDialect")
    }

    fn add(&mut self, unit: Unit) -> UnitId {
        self.units.push(unit)
    }

    fn units_for(&self, keys: &[Key]) -> Vec<UnitId> {
        keys.iter().map(|key| self.by_key[key]).collect()
    }

    fn interfaces(&self, units: &[UnitId]) -> Vec<&Interface> {
        units.iter().map(|&id| &self.unit(id).interface).collect()
    }

    fn options<'a>(&self, name: &'a str) -> Options<'a> {
        Options {
            name,
            policies: self.settings.policies,
            overrides: self.settings.overrides,
            ..Options::default()
        }
    }
}

pub fn parse(source: &SourceFile) -> Result<ast::Module, Rejection> {
    with_stack(|| syntax::parse(source)).map_err(|faults| Rejection::new(source, faults))
}

/// The name by which the module in the file at `path` knows itself.
pub fn module_name(path: &str) -> String {
    Path::new(path)
        .file_stem()
        .map_or(path.into(), |stem| stem.to_string_lossy().into())
}

/// An application that embeds Grace may call from a thread with a small stack.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(FRONT_END_STACK_BYTES, 2 * FRONT_END_STACK_BYTES, work)
}

//! Describes a declaration to someone who is looking at a mention of it.

use super::symbols::{Item, Symbol};
use super::{Cursor, Program};
use crate::grace::names::graph::DeclarationKind;
use crate::grace::syntax::{self, ast};
use crate::grace::types::Strictness;
use crate::source::{SourceFile, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Method,
    Class,
    Trait,
    Constant,
    Variable,
    Parameter,
    Type,
    Import,
    Keyword,
}

pub struct Description {
    pub kind: Kind,
    /// The declaration without its body or value, on one line.
    pub header: String,
    /// The type of the value that a `def` or a `var` without an annotation is first given.
    pub initial_type: Option<String>,
    pub comment: Option<String>,
    /// The object of which it is a member, such as `a point`.
    pub owner: Option<String>,
}

impl Kind {
    pub(super) fn of(kind: DeclarationKind) -> Self {
        match kind {
            DeclarationKind::Parameter(_) | DeclarationKind::Flag(_) => Self::Parameter,
            DeclarationKind::Variable(variable) if !variable.is_var => Self::Constant,
            DeclarationKind::Variable(_) | DeclarationKind::Writer(_) => Self::Variable,
            DeclarationKind::Type(_) | DeclarationKind::TypeParameter => Self::Type,
            DeclarationKind::Import(_) => Self::Import,
            DeclarationKind::Method(method) => match method.kind {
                ast::MethodKind::Method => Self::Method,
                ast::MethodKind::Class => Self::Class,
                ast::MethodKind::Trait => Self::Trait,
            },
        }
    }
}

impl Program<'_> {
    /// The word at the cursor.
    pub fn word_at(&self, cursor: Cursor) -> Option<Span> {
        Some(self.occurrence_at(cursor)?.word)
    }

    /// One for each thing that the name at the cursor may mean, the likeliest first.
    pub fn descriptions(&self, cursor: Cursor, most: usize) -> Vec<Description> {
        let symbols = self.symbols_at(cursor).into_iter().take(most);
        let with_type = |symbol| Description {
            initial_type: self.initial_type_of(symbol),
            ..self.describe(symbol)
        };
        symbols.map(with_type).collect()
    }

    /// It leaves out the type, which takes much longer to find.
    pub(super) fn describe(&self, symbol: Symbol) -> Description {
        let analysis = self.modules[symbol.module];
        let source = analysis.source;
        let mut kind = Kind::Method;
        let mut header = self
            .header_of(symbol)
            .map_or(String::new(), |header| on_one_line(source, header.span));
        match symbol.item {
            Item::Declared(id) => {
                let declaration = &analysis.graph[id];
                kind = Kind::of(declaration.kind);
                header = header_text(source, declaration.kind, declaration.span);
                let labels = declaration.annotations().iter();
                let labels: Vec<_> = labels
                    .filter(|label| !self.is_library(symbol.module) || is_for_users(label))
                    .map(|label| on_one_line(source, label.span))
                    .collect();
                if !labels.is_empty() {
                    header += &format!(" is {}", labels.join(", "));
                }
            }
            Item::Alias(alias) => {
                let (_, old) = analysis.headers_of(alias);
                header = format!("alias {header} = {}", on_one_line(source, old.span));
            }
            Item::Signature(_) => {}
        }
        let owner = self.owner_of(symbol);
        Description {
            kind,
            header,
            initial_type: None,
            comment: self.comment_on(symbol).filter(|_| kind != Kind::Parameter),
            owner: owner.map(|object| analysis.description_of(object)),
        }
    }

    fn initial_type_of(&self, symbol: Symbol) -> Option<String> {
        let Item::Declared(id) = symbol.item else {
            return None;
        };
        let mut typing = self.typing(symbol.module, Strictness::Certain);
        typing.initial_type_of(id)
    }

    /// The lines just above the declaration. Failing those, the comment that ends its first line,
    /// with those that open its body, which is where Grace programs commonly describe a method.
    fn comment_on(&self, symbol: Symbol) -> Option<String> {
        let source = self.modules[symbol.module].source;
        let all = self.comments[symbol.module].get_or_init(|| syntax::comments(source.text()));
        let on_line = |number: u32| {
            let line = source.line(number)?;
            let next = all.get(all.partition_point(|comment| comment.start < line.start))?;
            line.contains(next.start).then_some(*next)
        };
        let indentation = |number: u32| {
            let text = source.slice(source.line(number).unwrap_or_default());
            text.len() - text.trim_start().len()
        };
        let alone_on_line = |number: u32| {
            let start = source.line(number)?.start + indentation(number) as u32;
            on_line(number).filter(|comment| comment.start == start)
        };

        let line = source.position(self.place_of(symbol).span).line;
        // One that is indented further belongs to the declaration before.
        let above = (1..line)
            .rev()
            .take_while(|&it| indentation(it) <= indentation(line));
        let mut lines: Vec<_> = above.map_while(alone_on_line).collect();
        lines.reverse();
        if lines.is_empty() {
            let below = (line + 1..).take_while(|&it| indentation(it) > indentation(line));
            lines.extend(on_line(line));
            lines.extend(below.map_while(alone_on_line));
        }
        let texts = lines
            .iter()
            .map(|&it| source.slice(it).trim_start_matches('/').trim());
        Some(texts.collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
    }
}

/// The library's other labels say how a method is made, not how it is used.
fn is_for_users(label: &ast::Annotation) -> bool {
    !matches!(&*label.name().text, "primitive" | "yielding" | "extension")
}

/// `name` is where the declaration's name is.
fn header_text(source: &SourceFile, kind: DeclarationKind, name: Span) -> String {
    let name = source.slice(name);
    let typed = |written: &Option<ast::Expression>| match written {
        Some(written) => format!("{name}: {}", on_one_line(source, written.span)),
        None => name.into(),
    };
    match kind {
        DeclarationKind::Parameter(parameter) => typed(&parameter.declared_type),
        DeclarationKind::TypeParameter | DeclarationKind::Flag(_) => name.into(),
        DeclarationKind::Variable(variable) | DeclarationKind::Writer(variable) => {
            let keyword = if variable.is_var { "var" } else { "def" };
            format!("{keyword} {}", typed(&variable.declared_type))
        }
        DeclarationKind::Import(import) => {
            let path = &import.path.text;
            format!("import \"{path}\" as {}", typed(&import.declared_type))
        }
        DeclarationKind::Type(declared) => {
            let parameters = declared.type_parameters.parameters.iter();
            let parameters: Vec<_> = parameters.map(|each| &*each.name.text).collect();
            match parameters.is_empty() {
                true => format!("type {name}"),
                false => format!("type {name}⟦{}⟧", parameters.join(", ")),
            }
        }
        DeclarationKind::Method(method) => {
            let once = if method.is_once { "once " } else { "" };
            let keyword = match method.kind {
                ast::MethodKind::Method => "method",
                ast::MethodKind::Class => "class",
                ast::MethodKind::Trait => "trait",
            };
            format!(
                "{once}{keyword} {}",
                on_one_line(source, method.header.span)
            )
        }
    }
}

pub(super) fn on_one_line(source: &SourceFile, span: Span) -> String {
    let text = source.slice(span);
    let mut code = text.to_owned();
    for comment in syntax::comments(text).iter().rev() {
        code.replace_range(comment.range(), "");
    }
    code.split_whitespace().collect::<Vec<_>>().join(" ")
}

//! Fills the holes of a template, mostly with further templates.
//!
//! The letters `n b s l d e o f a` stand for the [`Kind`]s, and a capital declares a variable that
//! may be assigned. Braces in a template open and close scopes. Its holes are:
//!
//! | hole | is filled with |
//! |---|---|
//! | `$n` | an expression |
//! | `$?n`, `$&n`, `$v` | a name in scope; one that may be assigned; a number's name |
//! | `$:n`, `$+n`, `$=n` | a new name, in scope until the brace closes; from here on; after the statement |
//! | `$^` | the last name that this template chose |
//! | `$#` | a number that only this use of the template has, to keep its own names apart |
//! | `$S`, `$G`, `$M` | a few statements; a great many; the members of an object |
//! | `$E`, `$L`, `$T` | a long expression; many steps of the variable `$^`; many stages |
//! | `$k`, `$t`, `$i` | a small count; a turn; the number of the stage |
//! | `$m`, `$c`, `$h` | a request of an earlier method; of an earlier class; the name of a helper |
//! | `$r`, `$z` and others | a rule for the slot that [`slot_of`] names |
//! | `$<x|y>` | one of the alternatives |
//! | `$*`, `$P` | nothing: what follows is in a loop; names a parent |
//! | `$A`, `$B`, `$I`, `$R` | nothing: what follows is in `alpha`; `beta` or `memo`; an initialiser; another method |
//! | `$1` to `$3`, `$@`, `$!` | nothing: the template needs that rank, an object, or a method to return from |

use super::scope::{Context, Name, kind_of};
use super::{Generator, PHASES, alternatives};
use crate::grammar::Slot;
use crate::tree::{Kind, Part, Tree};
use std::str::Chars;

const DEEPEST_LOOP: usize = 2;

fn slot_of(letter: char) -> Option<Slot> {
    Some(match letter {
        'r' => Slot::Rarely,
        'z' => Slot::SmallInteger,
        'u' => Slot::Oddity,
        'w' => Slot::Drifting,
        'H' => Slot::HelperBody,
        'F' => Slot::StagedField,
        'K' => Slot::Key,
        'C' => Slot::Iterable,
        'Y' => Slot::Type,
        'N' => Slot::Allocation,
        'J' => Slot::Element,
        'X' => Slot::Mixture,
        'D' => Slot::Drift,
        'W' => Slot::Row,
        'V' => Slot::Lane,
        'Q' => Slot::Word,
        'Z' => Slot::Rope,
        _ => return None,
    })
}

/// A template that is partly filled.
struct Draft {
    parts: Vec<Part>,
    context: Context,
    serial_number: usize,
    /// For each open brace, how many names were in scope before it.
    braces: Vec<usize>,
    /// How many names were in scope before the parameters of the method that is being declared.
    before_parameters: Option<usize>,
    /// Names that come into scope after the template.
    declared: Vec<Name>,
    last_name: String,
}

impl Draft {
    fn write(&mut self, text: &str) {
        match self.parts.last_mut() {
            Some(Part::Text(last)) => last.push_str(text),
            _ => self.parts.push(Part::Text(text.into())),
        }
    }

    fn write_name(&mut self, name: &str) {
        self.last_name = name.into();
        self.write(name);
    }
}

impl Generator {
    /// The template must have no alternatives left.
    pub(super) fn fill(&mut self, template: &str, context: Context) -> Tree {
        self.templates_filled += 1;
        let mut draft = Draft {
            parts: Vec::new(),
            context,
            serial_number: self.templates_filled,
            braces: Vec::new(),
            before_parameters: None,
            declared: Vec::new(),
            last_name: String::new(),
        };
        let mut rest = template.chars();
        while let Some(character) = rest.next() {
            match character {
                '$' => {
                    self.fill_hole(&mut rest, &mut draft);
                    continue;
                }
                '{' => draft.braces.push(self.scope.names.len()),
                '}' => self
                    .scope
                    .names
                    .truncate(draft.braces.pop().expect("braces are balanced")),
                _ => {}
            }
            draft.write(character.encode_utf8(&mut [0; 4]));
        }
        if let Some(count) = draft.before_parameters {
            self.scope.names.truncate(count);
        }
        self.scope.names.extend(draft.declared);
        Tree(draft.parts)
    }

    fn fill_hole(&mut self, rest: &mut Chars, draft: &mut Draft) {
        let mut next = || rest.next().expect("a hole is complete");
        let context = draft.context;
        match next() {
            sigil @ (':' | '+' | '=') => self.declare(sigil, next(), draft),
            '?' => draft.write_name(&self.pick_name(&self.scope.visible(kind_of(next()), context))),
            '&' => draft.write_name(&self.pick_name(&self.scope.assignable(kind_of(next())))),
            'v' => draft.write(&self.random.pick(&self.scope.visible(Kind::Number, context))),
            '^' => draft.write(&draft.last_name.clone()),
            '#' => draft.write(&draft.serial_number.to_string()),
            'k' => draft.write(&self.random.between(1, 4).to_string()),
            't' => draft.write(&format!(
                "(turns * {} / {PHASES})",
                self.random.between(6, PHASES - 3)
            )),
            'i' => draft.write(&context.line.to_string()),
            'h' => draft.write(&format!("helper{}", self.random.below(self.helper_count))),
            'L' => draft.parts.push(self.steps(&draft.last_name, context)),
            '*' => draft.context.loops += 1,
            'A' => {
                draft.context = Context {
                    rank: 0,
                    may_return: true,
                    ..context
                }
            }
            'B' => {
                draft.context = Context {
                    rank: 1,
                    may_return: true,
                    ..context
                }
            }
            'P' => {
                draft.context = Context {
                    in_object: false,
                    may_return: false,
                    ..context
                }
            }
            'I' => draft.context.rank = 2,
            'R' => draft.context.may_return = true,
            '1'..='3' | '@' | '!' => {}
            letter => draft.parts.extend(self.parts(letter, context)),
        }
    }

    fn declare(&mut self, sigil: char, letter: char, draft: &mut Draft) {
        let name = self.scope.new_name(letter);
        draft.write_name(&name.text);
        if sigil == ':' && draft.braces.is_empty() {
            draft
                .before_parameters
                .get_or_insert(self.scope.names.len());
        }
        if sigil == '=' {
            draft.declared.push(name)
        } else {
            self.scope.names.push(name)
        }
    }

    /// Prefers recent names. They are the local ones, which the optimiser knows most about.
    fn pick_name(&mut self, names: &[String]) -> String {
        let first = self.random.below(names.len());
        let second = self.random.below(names.len());
        names[first.max(second)].clone()
    }

    /// What fills a hole that stands for code.
    fn parts(&mut self, letter: char, context: Context) -> Vec<Part> {
        if let Some(slot) = slot_of(letter) {
            return self.choose(slot, context).0;
        }
        let part = match letter {
            'm' => {
                let template = format!("({})", self.random.pick(&self.methods));
                Part::Expression(Kind::Number, self.fill(&template, context))
            }
            'c' => {
                let template = self.random.pick(&self.classes);
                Part::Expression(Kind::Object, self.fill(&template, context))
            }
            'S' => self.statements(context),
            'G' => self.many_statements(context),
            'M' => self.members(context),
            'E' => self.long_expression(context),
            'T' => self.stages(context),
            _ => self.expression(kind_of(letter), context),
        };
        vec![part]
    }

    fn fits(&self, template: &str, context: Context) -> bool {
        template.split('$').skip(1).all(|hole| {
            let mut letters = hole.chars();
            let mut next = || letters.next().expect("a hole is complete");
            match next() {
                rank @ '1'..='3' => Some(context.rank) >= rank.to_digit(10),
                'm' => {
                    context.rank == 3 && context.loops < DEEPEST_LOOP && !self.methods.is_empty()
                }
                'c' => !self.classes.is_empty(),
                'h' => self.helper_count > 0,
                '@' => context.in_object,
                '!' => context.may_return,
                '*' => context.loops < DEEPEST_LOOP,
                '?' => !self.scope.visible(kind_of(next()), context).is_empty(),
                '&' => !self.scope.assignable(kind_of(next())).is_empty(),
                _ => true,
            }
        })
    }

    /// Draws a template that fits the context, and resolves its alternatives.
    pub(super) fn draw_template(&mut self, slot: Slot, context: Context) -> String {
        let rules = self.rules_for(slot);
        let tickets = rules.iter().map(|rule| rule.weight).sum();
        loop {
            let rule = self
                .random
                .draw(tickets, &rules, |rule| rule.weight)
                .expect("every ticket wins");
            let template = alternatives::choose(rule.template, &mut self.random);
            if self.fits(&template, context) {
                return template;
            }
        }
    }

    pub(super) fn choose(&mut self, slot: Slot, context: Context) -> Tree {
        let template = self.draw_template(slot, context);
        self.fill(
            &template,
            Context {
                depth: context.depth.saturating_sub(1),
                ..context
            },
        )
    }

    /// Answers whether another template may be opened, and if so charges for it.
    fn spend(&mut self, context: Context) -> bool {
        let may = self.budget > 0 && context.depth > 0;
        self.budget -= usize::from(may);
        may
    }

    pub(super) fn expression(&mut self, kind: Kind, context: Context) -> Part {
        let names = self.scope.visible(kind, context);
        let tree = if self.random.below(7) <= context.depth && self.spend(context) {
            self.choose(Slot::Expression(kind), context)
        } else if !names.is_empty() && !self.random.one_in(3) {
            Tree::text(&self.pick_name(&names))
        } else {
            self.choose(Slot::Leaf(kind), context)
        };
        Part::Expression(kind, tree)
    }

    fn statements(&mut self, context: Context) -> Part {
        let mut lines = Vec::new();
        for _ in 0..self.random.between(1, 3) {
            if self.spend(context) {
                lines.push(self.choose(Slot::Statement, context));
            } else if lines.is_empty() {
                let template = alternatives::choose("$&n := $^ $<+|-> $n", &mut self.random);
                lines.push(self.fill(&template, context));
            }
        }
        Part::Lines(lines)
    }

    fn members(&mut self, outside: Context) -> Part {
        let context = Context {
            in_object: true,
            may_return: false,
            outer_names: self.scope.names.len(),
            ..outside
        };
        // A method sees the fields before it, which a parent's initialiser may so read too early.
        let mut rules = self.rules_for(Slot::Member);
        let first = self.random.below(rules.len());
        rules.rotate_left(first);
        let mut lines = Vec::new();
        for rule in rules {
            if self.random.below(6) < rule.weight {
                self.budget += 2;
                lines.push(self.fill(rule.template, context));
            }
        }
        Part::Lines(lines)
    }
}

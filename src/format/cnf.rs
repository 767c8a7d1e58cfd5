//! DIMACS CNF, as the graph whose automorphisms are the formula's symmetries.
//!
//! The literals 1, -1, 2, -2, ... come first, each joined to its negation. Then come the clauses, in color 1, each
//! joined to its literals. Literals meet only as negations, so every automorphism respects negation.

use alloc::vec::Vec;

use super::{
    Diagnostic, Draft, Excerpt, Format, Lines, Names, ReadOptions, Record, StringSet, dimacs, dimacs::check_count,
    text, text::put,
};
use crate::fallible;

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let mut warnings = Vec::new();
    if !dimacs::State::default().find_problem_line(lines, &mut warnings)? {
        return Ok(None);
    }
    let first_line = lines.number();
    let (variables, declared) = dimacs::sizes(lines.current(), &["cnf"])?;
    options.check_vertices(variables.saturating_mul(2).saturating_add(declared))?;
    let mut formula = Formula::new(variables as usize, options)?;
    formula.draft.warnings = warnings;

    // SATLIB's files end with the lines `%` and `0`.
    let mut ended = false;
    while lines.advance()? {
        let line = lines.current();
        ended |= line == b"%" && formula.count >= declared;
        match line {
            [b'p' | b'P', ..] => {
                lines.step_back();
                break;
            }
            [b'c' | b'C', ..] => {}
            _ if text::is_remark(line) || (ended && line == b"0") => {}
            _ => dimacs::fields(line).try_for_each(|word| formula.add(word))?,
        }
    }
    if !formula.clause.is_empty() {
        diagnostic!("the last clause does not end with 0; is the file cut short?")
            .warn(lines.number(), &mut formula.draft.warnings)?;
        formula.end_clause()?;
    }
    let Formula { mut draft, names, count, .. } = formula;
    check_count(declared, count, "clauses", first_line, &mut draft.warnings)?;
    draft.finish(Format::Cnf, first_line, names).map(Some)
}

struct Formula<'a> {
    draft: Draft<'a>,
    options: &'a ReadOptions,
    variables: usize,
    names: Names,
    /// The vertices of the literals of the clause being read.
    clause: Vec<u32>,
    /// A repeated clause is dropped, since it would add symmetries that move no literal.
    distinct: StringSet,
    key: Vec<u8>,
    count: u64,
}

impl<'a> Formula<'a> {
    fn new(variables: usize, options: &'a ReadOptions) -> Result<Self, Diagnostic> {
        let (mut draft, mut names) = (Draft::new(2 * variables as u64, options.directed, options)?, Names::default());
        for variable in 0..variables {
            names.push_number("", variable + 1)?;
            names.push_number("-", variable + 1)?;
            draft.add_undirected(2 * variable, 2 * variable + 1, 0, 0)?;
        }
        let (clause, distinct, key) = Default::default();
        Ok(Self { draft, options, variables, names, clause, distinct, key, count: 0 })
    }

    fn add(&mut self, word: &[u8]) -> Result<(), Diagnostic> {
        let digits = word.strip_prefix(b"-").or(word.strip_prefix(b"+")).unwrap_or(word);
        match text::digits(digits).ok_or_else(|| diagnostic!("expected a literal, found {}", Excerpt(word)))? {
            0 => self.end_clause(),
            variable if variable > self.variables as u64 => {
                Err(diagnostic!("variable {variable} is past the {} that the p line declares", self.variables))
            }
            variable => Ok(fallible::push(&mut self.clause, 2 * (variable as u32 - 1) + u32::from(word[0] == b'-'))?),
        }
    }

    fn end_clause(&mut self) -> Result<(), Diagnostic> {
        self.count += 1;
        self.clause.sort_unstable();
        self.clause.dedup();
        self.key.clear();
        self.clause.iter().try_for_each(|literal| put(&mut self.key, literal.to_le_bytes()))?;
        if self.distinct.insert(&self.key)?.1 {
            let vertex = self.draft.builder.add_vertex(1)?;
            self.options.check_vertices(vertex as u64 + 1)?;
            self.names.push_number("c", self.count as usize)?;
            self.clause.iter().try_for_each(|&literal| self.draft.add_undirected(literal as usize, vertex, 0, 0))?;
        }
        self.clause.clear();
        Ok(())
    }
}

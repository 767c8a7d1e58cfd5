//! `isotrace canon`

use clap::Args;
use isotrace::{VertexIndex, format::Format, structure::Structure};

use crate::{
    any_graph::{AnyGraph, Form},
    arguments::Common,
    blocks,
    engine::{Engine, Work},
    failure::Failure,
    item::Item,
    json,
    outlet::Output,
    output::{self, Keep, Target},
    stream,
    text::Text,
    worker::Job,
};

#[derive(Args)]
#[command(after_help = "\
Examples:
  isotrace canon graph.dimacs
  isotrace canon --to sparse6 graphs.g6
  isotrace canon --json friends.csv        the new number of each vertex
  isotrace canon --colors a rooted.g6      keep vertex 0 apart from the rest")]
pub struct Canon {
    /// Print the labeling: entry i is the new number of the file's i-th vertex. With --to, the form too
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    common: Common,
}

impl Canon {
    pub fn run(self) -> Result<(), Failure> {
        let (scheme, version) = (self.common.scheme, self.common.scheme.form_version());
        let head = format!(r#"{{"form_version":{version},"scheme":"{scheme}","labeling":"#);
        stream::print(&self.common, Canonizer { command: &self, head: &head, form: Text::default() })
    }

    #[inline]
    fn write_form(
        &self,
        form: &impl AnyGraph,
        format: Format,
        item: &Item<impl AnyGraph>,
        out: &mut Text,
    ) -> Result<(), Failure> {
        // A line loses nothing: a form has its colors in ascending order, so the flag says what they are.
        output::write(form, format, Keep { names: false, colors: !format.is_one_line() }, item, &self.common, out)
    }
}

#[derive(Clone)]
struct Canonizer<'a> {
    command: &'a Canon,
    /// What each JSON line starts with.
    head: &'a str,
    form: Text,
}

impl Job for Canonizer<'_> {
    fn work(&self) -> Work {
        Work::Forms
    }

    #[inline]
    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let Canon { json, target, common } = self.command;
        if let Some(structure) = item.structure {
            return self.set_system(structure, item, engine, &mut out.text);
        }
        if *json {
            return item.graph.with_labeling(engine, |form, new| self.write_json(form, new, item, &mut out.text));
        }
        let format = target.format(item, common, output::default_format);
        output::check_room(format, item.place.first)?;
        item.graph.with_form(engine, |form| self.command.write_form(form.graph(), format, item, &mut out.text))
    }
}

impl Canonizer<'_> {
    fn set_system(
        &mut self,
        structure: &Structure,
        item: &Item<impl AnyGraph>,
        engine: &mut Engine,
        out: &mut Text,
    ) -> Result<(), Failure> {
        let Canon { json, target, common } = self.command;
        let format = (!json).then(|| target.format(item, common, output::default_format));
        let form = engine.solve(|solver| structure.canonical_form(solver))?;
        let sorted = blocks::sorted(&*item.graph.to_graph()?, form.labeling())?;
        let Some(format) = format else { return self.write_json(&sorted, form.labeling().new_of_old(), item, out) };
        output::check_room(format, item.place.first)?;
        self.command.write_form(&sorted, format, item, out)
    }

    fn write_json<G: AnyGraph>(
        &mut self,
        form: &G,
        new_of_old: &[G::Index],
        item: &Item<impl AnyGraph>,
        out: &mut Text,
    ) -> Result<(), Failure> {
        let (command, format) = (self.command, self.command.target.to.unwrap_or_else(|| output::default_format(item)));
        out.put(self.head)?;
        let first = format.first_vertex();
        json::numbers(out, new_of_old.iter().map(|new| new.index() + first))?;
        if !item.names.is_numbered() {
            out.put(r#","vertices":"#)?;
            json::list(out, 0..item.point_count(), |out, vertex| json::name(out, item.names.get(vertex)))?;
        }
        if command.target.to.is_some() {
            self.form.bytes.clear();
            command.write_form(form, format, item, &mut self.form)?;
            out.put(r#","form":"#)?;
            json::string(out, String::from_utf8_lossy(&self.form.bytes).trim_end())?;
        }
        Ok(out.put("}\n")?)
    }
}

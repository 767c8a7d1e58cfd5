//! `isotrace canon`

use std::{borrow::Cow, io::Write};

use clap::Args;
use isotrace::{FORM_VERSION, format::Format};

use crate::{
    arguments::Common,
    engine::Engine,
    failure::Failure,
    input::Item,
    json,
    output::{self, Target},
    plain,
    stream::{self, Job},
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
        stream::print(&self.common, &self)
    }
}

impl Job for &Canon {
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure> {
        let form = engine.solve(|solver| solver.canonical_form(item.graph()))?;
        let format = self.target.format(item);
        let mut graph = Cow::Borrowed(form.graph());
        if self.common.reading.colors.is_some() && format.is_one_line() {
            // Nothing is lost: a form has its colors in ascending order, so the flag says what they are.
            graph = Cow::Owned(form.graph().clone().with_colors(&vec![0; graph.vertex_count()])?);
        }
        if !self.json {
            return output::write(&graph, format, item, &self.common, out);
        }

        write!(out, r#"{{"form_version":{FORM_VERSION},"scheme":"{}","labeling":"#, form.scheme())?;
        let first = format.first_vertex();
        json::list(out, form.labeling().new_of_old(), |out, &new| write!(out, "{}", new as usize + first))?;
        let names = item.record.names();
        if !names.is_numbered() {
            write!(out, r#","vertices":"#)?;
            json::list(out, 0..graph.vertex_count(), |out, vertex| json::name(out, names.get(vertex)))?;
        }
        if self.target.to.is_some() {
            let (mut writer, mut text) = (output::writer(format, &self.common), Vec::new());
            output::write_with(&mut writer, format, &graph, &Default::default(), &mut text)?;
            write!(out, r#","form":"#)?;
            json::string(out, String::from_utf8_lossy(&text).trim_end())?;
        }
        Ok(writeln!(out, "}}")?)
    }

    fn plain_lines(&mut self, text: &mut &[u8], out: &mut Vec<u8>) -> u64 {
        if self.json || self.target.to.is_some_and(|to| to != Format::Graph6) || plain::Line::first_of(text).is_none() {
            return 0;
        }
        // Each form is as long as its line.
        let (start, input) = (out.len(), *text);
        out.resize(start + input.len() + plain::MAX_LINE, 0);
        let (forms, mut done, mut count) = (&mut out[start..], 0, 0);
        while let Some(line) = plain::Line::first_of(&input[done..])
            && line.write_form(&mut forms[done..])
        {
            done += line.text.len() + 1;
            forms[done - 1] = b'\n';
            count += 1;
        }
        out.truncate(start + done);
        *text = &input[done..];
        count
    }
}

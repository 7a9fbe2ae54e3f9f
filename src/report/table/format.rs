//! Sets a table as text, Markdown, LaTeX or CSV.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Cell, Column, Table, is_time};
use crate::harness::results::guard;
use crate::text::{latex, markdown, printable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Markdown,
    /// With booktabs; compiles alone and can be \input
    Latex,
    /// Not rounded, with times in seconds
    Csv,
}

/// Rows in one `tabular`, so that a long table breaks across pages with booktabs alone.
const ROWS_ON_A_PAGE: usize = 48;

impl Column {
    fn title(&self) -> String {
        if is_time(&self.name) {
            self.name.replace("seconds", "ms")
        } else {
            self.name.clone()
        }
    }

    fn latex_title(&self) -> String {
        let symbol = |name: &str| match name {
            "ev" => Some(r"$\mathrm{EV}(f)$"),
            "ev_aux" => Some(r"$\mathrm{EV}(F)$"),
            "delta3" => Some(r"$\delta_3$"),
            "delta4" => Some(r"$\delta_4$"),
            _ => None,
        };
        let with_suffix = |suffix: &str| self.name.strip_suffix(suffix).and_then(symbol);
        match (
            self.name.as_str(),
            with_suffix("_true_bits"),
            with_suffix("_bits"),
        ) {
            ("name", ..) => "curve".into(),
            ("degree", ..) => "$d$".into(),
            ("bits", ..) => "$L$".into(),
            (_, Some(symbol), _) => format!("true {symbol} bits"),
            (_, _, Some(symbol)) => format!("{symbol} bits"),
            _ => latex(&self.title().replace('_', " ")),
        }
    }
}

impl Table<'_> {
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Markdown => self.write_markdown(out),
            Format::Latex => self.write_latex(out),
            Format::Csv => self.write_csv(out),
        }
    }

    fn line(
        &self,
        cells: &[Cell],
        set: impl Fn(String, Option<char>, &Column) -> String,
    ) -> Vec<String> {
        let shown = |(cell, column)| {
            let (text, mark) = self.shown(cell, column);
            set(text, mark, column)
        };
        cells.iter().zip(&self.columns).map(shown).collect()
    }

    fn plain_line(&self, cells: &[Cell]) -> Vec<String> {
        self.line(cells, |text, mark, _| {
            printable(&text) + &mark.map(|mark| format!(" ({mark})")).unwrap_or_default()
        })
    }

    fn qualified(&self, column: &Column, title: String) -> String {
        column.variant.map_or(title.clone(), |variant| {
            format!("{title} ({})", self.labels[variant])
        })
    }

    fn plain_notes(&self) -> impl Iterator<Item = String> {
        self.notes()
            .into_iter()
            .map(|(mark, note)| mark.map_or(note.clone(), |mark| format!("({mark}) {note}")))
    }

    fn widths(&self, titles: &[String]) -> Vec<usize> {
        let lines = self
            .sections
            .iter()
            .flat_map(|(_, lines)| lines)
            .map(|cells| self.plain_line(cells));
        let start = titles.iter().map(|title| title.width()).collect();
        lines.fold(start, |widths: Vec<usize>, line| {
            widths
                .iter()
                .zip(line)
                .map(|(&most, cell)| most.max(cell.width().min(60)))
                .collect()
        })
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let titles: Vec<String> = self
            .columns
            .iter()
            .map(|column| printable(&column.title()))
            .collect();
        let labels: Vec<String> = self
            .columns
            .iter()
            .map(|column| {
                column
                    .variant
                    .map_or(String::new(), |v| printable(&self.labels[v]))
            })
            .collect();
        let widths: Vec<usize> = self
            .widths(&titles)
            .into_iter()
            .zip(&labels)
            .map(|(width, label)| width.max(label.width()))
            .collect();
        let aligned = |cells: &[String]| {
            let pad = |((cell, width), column): ((&String, &usize), &Column)| {
                let space = " ".repeat(width.saturating_sub(cell.width()));
                if column.is_numeric {
                    space + cell
                } else {
                    cell.clone() + &space
                }
            };
            cells
                .iter()
                .zip(&widths)
                .zip(&self.columns)
                .map(pad)
                .collect::<Vec<_>>()
                .join("  ")
                .trim_end()
                .to_owned()
        };
        if labels.iter().any(|label| !label.is_empty()) {
            writeln!(out, "{}", aligned(&labels))?;
        }
        writeln!(
            out,
            "{}\n{}",
            aligned(&titles),
            aligned(
                &widths
                    .iter()
                    .map(|&width| "-".repeat(width))
                    .collect::<Vec<_>>()
            )
        )?;
        for (heading, lines) in &self.sections {
            if self.group_column.is_some() {
                writeln!(out, "[{}]", printable(heading))?;
            }
            lines
                .iter()
                .try_for_each(|cells| writeln!(out, "{}", aligned(&self.plain_line(cells))))?;
        }
        self.plain_notes()
            .try_for_each(|note| writeln!(out, "{}", printable(&note)))
    }

    fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut row = |cells: &mut dyn Iterator<Item = String>| {
            writeln!(out, "| {} |", cells.collect::<Vec<_>>().join(" | "))
        };
        row(&mut self
            .columns
            .iter()
            .map(|column| markdown(&self.qualified(column, column.title().replace('_', " ")))))?;
        row(&mut self
            .columns
            .iter()
            .map(|column| if column.is_numeric { "--:" } else { ":--" }.into()))?;
        for (heading, lines) in &self.sections {
            if self.group_column.is_some() && !heading.is_empty() {
                row(&mut (0..self.columns.len()).map(|k| {
                    if k == 0 {
                        format!("**{}**", markdown(heading))
                    } else {
                        String::new()
                    }
                }))?;
            }
            lines.iter().try_for_each(|cells| {
                row(&mut self.plain_line(cells).iter().map(|cell| markdown(cell)))
            })?;
        }
        self.plain_notes()
            .try_for_each(|note| writeln!(out, "\n{}", markdown(&note)))
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let mut row = |cells: Vec<String>| {
            // The csv crate would hide a closed pipe behind a kind of its own.
            writer
                .write_record(cells.iter().map(|cell| guard(cell).into_owned()))
                .map_err(|error| match error.into_kind() {
                    csv::ErrorKind::Io(cause) => cause,
                    other => io::Error::other(format!("{other:?}")),
                })
        };
        let titles = self
            .columns
            .iter()
            .map(|column| self.qualified(column, column.name.clone()));
        row(self
            .group_column
            .clone()
            .into_iter()
            .chain(titles)
            .chain(["note".into()])
            .collect())?;
        for (heading, cells) in self
            .sections
            .iter()
            .flat_map(|(heading, lines)| lines.iter().map(move |cells| (heading, cells)))
        {
            let mut notes = Vec::new();
            let mut line = Vec::from_iter(self.group_column.as_ref().map(|_| heading.to_string()));
            for (cell, column) in cells.iter().zip(&self.columns) {
                let (text, note) = match *cell {
                    Cell::Text(text) => (text.to_owned(), None),
                    Cell::Count(count) => (count.to_string(), None),
                    Cell::Median(value, partial) => {
                        (value.to_string(), partial.then_some("not all finished"))
                    }
                    Cell::Unfinished(note) => (String::new(), Some(self.statuses[note].name())),
                };
                line.push(text);
                notes.extend(
                    note.map(|note| self.qualified(column, note.into()))
                        .filter(|note| !notes.contains(note)),
                );
            }
            line.push(notes.join("; "));
            row(line)?;
        }
        writer.flush()
    }

    fn latex_head(&self) -> String {
        let alignment: String = self
            .columns
            .iter()
            .map(|column| if column.is_numeric { 'r' } else { 'l' })
            .collect();
        let mut head = format!("\\noindent\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
        if self.columns.iter().any(|column| column.variant.is_some()) {
            let (mut spans, mut rules, mut next) = (Vec::new(), String::new(), 1);
            for run in self.columns.chunk_by(|a, b| a.variant == b.variant) {
                let label = run[0]
                    .variant
                    .map_or(String::new(), |variant| latex(&self.labels[variant]));
                spans.push(format!("\\multicolumn{{{}}}{{c}}{{{label}}}", run.len()));
                rules.extend(
                    run[0]
                        .variant
                        .map(|_| format!("\\cmidrule(lr){{{next}-{}}}", next + run.len() - 1)),
                );
                next += run.len();
            }
            head += &format!("{} \\\\\n{rules}\n", spans.join(" & "));
        }
        head + &self
            .columns
            .iter()
            .map(Column::latex_title)
            .collect::<Vec<_>>()
            .join(" & ")
            + " \\\\\n"
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        const FOOT: &str = "\\bottomrule\n\\end{tabular}\\par\\medskip\n";
        let titles: Vec<String> = self
            .columns
            .iter()
            .map(|column| self.qualified(column, column.title()))
            .collect();
        let millimetres = (self
            .widths(&titles)
            .iter()
            .map(|width| 2 * width + 5)
            .sum::<usize>()
            + 40)
            .clamp(210, 5000);
        writeln!(
            out,
            "% Compile this file, or \\input it into a document that uses booktabs."
        )?;
        writeln!(
            out,
            "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\curvebenchend{{}}\\else"
        )?;
        writeln!(out, "\\documentclass{{article}}\\usepackage{{booktabs}}")?;
        writeln!(
            out,
            "\\usepackage[paperwidth={millimetres}mm,paperheight=297mm,margin=15mm]{{geometry}}\\pagestyle{{empty}}"
        )?;
        writeln!(
            out,
            "\\def\\curvebenchend{{\\end{{document}}}}\\begin{{document}}\\fi"
        )?;
        let raised = |mark: Option<char>| {
            mark.map(|mark| format!("\\textsuperscript{{{mark}}}"))
                .unwrap_or_default()
        };
        let set = |text: String, mark, column: &Column| {
            let body = match text.split_once('e') {
                _ if !column.is_numeric || text.replace(',', "").parse::<f64>().is_err() => {
                    latex(&text)
                }
                Some((digits, exponent)) => format!("${digits}\\cdot 10^{{{exponent}}}$"),
                None => text.replace('-', "$-$"),
            };
            body + &raised(mark)
        };
        let (head, mut on_page) = (self.latex_head(), 0);
        write!(out, "{head}")?;
        for (heading, lines) in &self.sections {
            for (index, cells) in lines.iter().enumerate() {
                if on_page >= ROWS_ON_A_PAGE {
                    write!(out, "{FOOT}{head}")?;
                    on_page = 0;
                }
                if index == 0 || on_page == 0 {
                    writeln!(out, "\\midrule")?;
                    if self.group_column.is_some() {
                        writeln!(
                            out,
                            "\\multicolumn{{{}}}{{l}}{{\\emph{{{}}}}} \\\\",
                            self.columns.len(),
                            latex(heading)
                        )?;
                        on_page += 2;
                    }
                }
                writeln!(out, "{} \\\\", self.line(cells, set).join(" & "))?;
                on_page += 1;
            }
        }
        write!(out, "{FOOT}")?;
        for (mark, note) in self.notes() {
            writeln!(
                out,
                "{{\\noindent\\footnotesize {}{}\\par}}",
                raised(mark),
                latex(&note)
            )?;
        }
        writeln!(out, "\\curvebenchend")
    }
}

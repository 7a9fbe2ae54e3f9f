//! Sets a table in LaTeX so that it fits the page of an `article`, with no package but booktabs.
//!
//! Widths are estimated from above, in points at the size of 10 pt. The table takes the largest type in which
//! it fits. Failing that it is cut into panels, each of which repeats the first column.

use super::{Column, Role, Table};
use crate::report::notation::{self, Wording};
use crate::report::standalone;
use crate::text::{latex, shortened};

/// The text width of `article` at 10 pt, which is its narrowest.
const PAGE_WIDTH: f32 = 345.0;
/// Its text height is 550 pt. This leaves room for the head, a caption and the notes.
const BODY_HEIGHT: f32 = 400.0;
/// Text that is wider is broken into lines, and text that is longer is cut off.
const WIDEST_CELL: f32 = 130.0;
const LONGEST_CELL: usize = 500;
/// The most that `\tabcolsep` is, as it is by default.
const WIDEST_SEPARATION: f32 = 6.0;
/// LaTeX before 2015 holds only 18 floats at a time, and later ones 52.
const FLOATS_AT_A_TIME: usize = 12;

struct Size {
    points: u8,
    line_height: f32,
    /// Of a digit, over that in cmr10.
    width: f32,
    /// The least `\tabcolsep` that looks right.
    separation: f32,
}

/// Explicit sizes, unlike `\small`, do not grow with the document's.
const SIZES: [Size; 4] = [
    Size {
        points: 10,
        line_height: 12.0,
        width: 1.0,
        separation: 4.5,
    },
    Size {
        points: 9,
        line_height: 11.0,
        width: 0.925,
        separation: 3.5,
    },
    Size {
        points: 8,
        line_height: 9.5,
        width: 0.85,
        separation: 2.5,
    },
    Size {
        points: 7,
        line_height: 8.5,
        width: 0.8,
        separation: 2.0,
    },
];

/// At least the width in Computer Modern, and in Latin Modern and Times, which are no wider.
fn width(text: &str) -> f32 {
    let of = |c: char| match c {
        'i' | 'l' | '.' | ',' | ':' | ';' | '!' | '\'' | '[' | ']' => 2.8,
        'f' | 'j' | '-' | ' ' => 3.4,
        'r' | 's' | 't' | '(' | ')' | 'I' => 4.0,
        'c' | 'e' | 'z' => 4.5,
        '0'..='9' | 'a' | 'g' | 'o' | '/' | '*' | '–' => 5.0,
        'm' | '%' | '#' => 8.4,
        'w' => 7.3,
        'a'..='z' => 5.6,
        'M' | 'W' | '…' => 12.0,
        // Spelt out as its code point.
        _ if !c.is_ascii()
            && latex(c.encode_utf8(&mut [0; 4])).contains("U+")
            && !('₀'..='₉').contains(&c) =>
        {
            60.0
        }
        _ => 7.9,
    };
    text.chars().map(of).sum()
}

/// A cell as it is set.
struct Entry {
    source: String,
    width: f32,
    lines: usize,
}

impl Entry {
    fn text(text: &str) -> Self {
        let text = shortened(text, LONGEST_CELL);
        let (mut lines, mut used) = (vec![String::new()], 0.0);
        for c in text.chars() {
            let own = width(c.encode_utf8(&mut [0; 4]));
            if used + own > WIDEST_CELL {
                lines.push(String::new());
                used = 0.0;
            }
            used += own;
            lines.last_mut().expect("there is a line").push(c);
        }
        let widest = lines.iter().map(|line| width(line)).fold(0.0, f32::max);
        let set: Vec<String> = lines.iter().map(|line| latex(line)).collect();
        Self {
            source: match &set[..] {
                [only] => only.clone(),
                _ => format!(
                    r"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\end{{tabular}}",
                    set.join(r"\\")
                ),
            },
            width: widest,
            lines: set.len(),
        }
    }

    /// A number, padded to the column's `decimals` so that the points stand in line.
    fn number(text: &str, decimals: usize) -> Self {
        /// What a minus sign adds to the width of a hyphen, and `\cdot 10` to that of an `e`.
        const MINUS: f32 = 4.5;
        const TIMES_TEN: f32 = 14.0;
        if text.is_empty() || width(text) > WIDEST_CELL {
            return Self::text(text);
        }
        let signs = MINUS * text.matches('-').count() as f32;
        let (source, extra) = match text.split_once('e') {
            Some((digits, exponent)) => (format!(r"${digits}\cdot 10^{{{exponent}}}$"), TIMES_TEN),
            None => {
                let point = if text.contains('.') || decimals == 0 {
                    ""
                } else {
                    "."
                };
                let padding = format!("{point}{}", "0".repeat(decimals - decimals_of(text)));
                let phantom = if padding.is_empty() {
                    String::new()
                } else {
                    format!(r"\phantom{{{padding}}}")
                };
                (
                    text.replace('-', "$-$").replace('–', "--") + &phantom,
                    width(&padding),
                )
            }
        };
        Self {
            source,
            width: width(text) + signs + extra,
            lines: 1,
        }
    }
}

fn decimals_of(number: &str) -> usize {
    number
        .split_once('.')
        .filter(|_| !number.contains('e'))
        .map_or(0, |(_, decimals)| decimals.len())
}

fn raised(mark: Option<char>) -> String {
    mark.map(|mark| format!(r"\textsuperscript{{{mark}}}"))
        .unwrap_or_default()
}

/// A word on each line, and then the unit.
fn heading(column: &Column) -> Vec<Wording> {
    const MOST_WORDS: usize = 3;
    const LONGEST_LINE: usize = 14;
    let mut lines = notation::words(&column.name);
    if notation::letter(&column.name) != 'x' {
        // The paper's d and L need no word.
        lines.drain(..lines.len() - 1);
    } else if lines.len() > MOST_WORDS {
        let rest = lines.split_off(MOST_WORDS - 1);
        lines.push(notation::joined(rest, " "));
    }
    for line in lines
        .iter_mut()
        .filter(|line| width(&line.plain) > WIDEST_CELL)
    {
        *line = Wording::of(&shortened(&line.plain, LONGEST_LINE));
    }
    match (column.role, notation::unit(&column.name)) {
        (Role::Ratio(_), _) => lines.push(Wording::of("ratio")),
        (_, "") => {}
        (_, "s") => lines.push(Wording::of("(ms)")),
        (_, unit) => lines.push(Wording::of(&format!("({unit})"))),
    }
    lines
}

/// A column as it is set.
struct Strip<'a> {
    column: &'a Column,
    heading: Vec<Wording>,
    entries: Vec<Entry>,
    width: f32,
}

impl<'a> Strip<'a> {
    fn new(table: &'a Table, index: usize) -> Self {
        /// Italic letters and their corrections are wider than the roman ones.
        const SYMBOL_ROOM: f32 = 2.0;
        let column = &table.columns[index];
        let shown: Vec<(String, Option<char>)> = table
            .lines()
            .map(|cells| table.shown(&cells[index], column))
            .collect();
        let decimals = shown
            .iter()
            .map(|(text, _)| decimals_of(text))
            .max()
            .unwrap_or(0);
        let entry = |(text, mark): &(String, Option<char>)| {
            let mut entry = if column.is_numeric {
                Entry::number(text, decimals)
            } else {
                Entry::text(text)
            };
            if mark.is_some() {
                entry.source += &format!(r"\rlap{{{}}}", raised(*mark));
            }
            entry
        };
        let (entries, heading): (Vec<Entry>, _) =
            (shown.iter().map(entry).collect(), heading(column));
        let titles = heading.iter().map(|line| {
            width(&line.plain)
                + if line.latex.contains('$') {
                    SYMBOL_ROOM
                } else {
                    0.0
                }
        });
        let widest = entries
            .iter()
            .map(|entry| entry.width)
            .chain(titles)
            .fold(0.0, f32::max);
        Self {
            column,
            heading,
            entries,
            width: widest,
        }
    }
}

/// Columns that stand side by side.
struct Panel<'a> {
    table: &'a Table<'a>,
    strips: Vec<&'a Strip<'a>>,
}

impl Panel<'_> {
    /// The runs of columns of one variant, each with its label.
    fn blocks(&self) -> impl Iterator<Item = (&[&Strip<'_>], Option<Entry>)> {
        let blocks = self
            .strips
            .chunk_by(|a, b| a.column.variant == b.column.variant);
        blocks.map(|block| {
            (
                block,
                block[0]
                    .column
                    .variant
                    .map(|variant| Entry::text(&self.table.labels[variant])),
            )
        })
    }

    /// The `\tabcolsep` with which it fills the page. There is none at either end.
    fn separation(&self, size: &Size) -> f32 {
        let of_block = |(block, label): (&[&Strip], Option<Entry>)| {
            block
                .iter()
                .map(|strip| strip.width)
                .sum::<f32>()
                .max(label.map_or(0.0, |label| label.width))
        };
        let ink: f32 = self.blocks().map(of_block).sum();
        (PAGE_WIDTH - size.width * ink) / (2 * self.strips.len().saturating_sub(1).max(1)) as f32
    }

    fn fits(&self, size: &Size) -> bool {
        self.separation(size) >= size.separation
    }

    fn head(&self) -> String {
        let alignment: String = self
            .strips
            .iter()
            .map(|strip| if strip.column.is_numeric { 'r' } else { 'l' })
            .collect();
        let mut head = format!("\\begin{{tabular}}{{@{{}}{alignment}@{{}}}}\n\\toprule\n");
        let (mut spans, mut rules, mut next) = (Vec::new(), String::new(), 1);
        for (block, label) in self.blocks() {
            let last = next + block.len() - 1;
            let (end, trim) = if last == self.strips.len() {
                ("@{}", "l")
            } else {
                ("", "lr")
            };
            spans.push(label.map_or(" &".repeat(block.len() - 1), |label| {
                rules += &format!(r"\cmidrule({trim}){{{next}-{last}}}");
                format!(
                    r"\multicolumn{{{}}}{{c{end}}}{{{}}}",
                    block.len(),
                    label.source
                )
            }));
            next = last + 1;
        }
        if !rules.is_empty() {
            head += &format!("{} \\\\\n{rules}\n", spans.join(" & "));
        }
        // Headings end on the last line.
        let height = self
            .strips
            .iter()
            .map(|strip| strip.heading.len())
            .max()
            .unwrap_or(0);
        for below in (0..height).rev() {
            let word = |strip: &&Strip| {
                strip
                    .heading
                    .iter()
                    .rev()
                    .nth(below)
                    .map(|word| word.latex.clone())
            };
            let words: Vec<String> = self
                .strips
                .iter()
                .map(|strip| word(strip).unwrap_or_default())
                .collect();
            head += &format!("{} \\\\\n", words.join(" & "));
        }
        head
    }

    /// The bodies of tabulars that each fit a page. They are of about one length.
    fn bodies(&self, size: &Size) -> Vec<String> {
        /// What a section's rule and heading take.
        const HEADING_LINES: usize = 2;
        let lines_of = |row: usize| {
            self.strips
                .iter()
                .map(|strip| strip.entries[row].lines)
                .max()
                .unwrap_or(1)
        };
        let total: usize = (0..self.strips[0].entries.len()).map(lines_of).sum();
        let most = (BODY_HEIGHT / size.line_height) as usize;
        let room = if self.table.group_column.is_some() {
            most
        } else {
            total.div_ceil(total.div_ceil(most).max(1))
        };
        let (mut bodies, mut body, mut used, mut row) = (Vec::new(), String::new(), 0, 0);
        for (heading, lines) in &self.table.sections {
            for index in 0..lines.len() {
                if used > 0 && used + lines_of(row) > room {
                    bodies.push(std::mem::take(&mut body));
                    used = 0;
                }
                if index == 0 || used == 0 {
                    body += "\\midrule\n";
                    if !heading.is_empty() {
                        let (span, heading) = (self.strips.len(), Entry::text(heading));
                        body += &format!(
                            "\\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{\\itshape {}}} \\\\\n",
                            heading.source
                        );
                        used += HEADING_LINES + heading.lines - 1;
                    }
                }
                let cells: Vec<&str> = self
                    .strips
                    .iter()
                    .map(|strip| strip.entries[row].source.as_str())
                    .collect();
                body += &format!("{} \\\\\n", cells.join(" & "));
                used += lines_of(row);
                row += 1;
            }
        }
        bodies.push(body);
        bodies
    }

    fn tabulars(&self, size: &Size) -> Vec<String> {
        let separation = (self.separation(size).min(WIDEST_SEPARATION) * 10.0).floor() / 10.0;
        let start = format!(
            "\\fontsize{{{}}}{{{}}}\\selectfont\\setlength{{\\tabcolsep}}{{{separation}pt}}%\n\\noindent{}",
            size.points,
            size.line_height,
            self.head()
        );
        self.bodies(size)
            .iter()
            .map(|body| format!("{start}{body}\\bottomrule\n\\end{{tabular}}\\par\n"))
            .collect()
    }
}

/// As few panels as can be. A variant's columns stay together if they fit a panel of their own.
fn panels<'a>(table: &'a Table, strips: &'a [Strip], size: &Size) -> Vec<Panel<'a>> {
    let panel = |rest: &[&'a Strip]| Panel {
        table,
        strips: [&[&strips[0]], rest].concat(),
    };
    let all: Vec<&Strip> = strips[1..].iter().collect();
    let blocks =
        all.chunk_by(|a, b| a.column.variant.is_some() && a.column.variant == b.column.variant);
    let units = blocks.flat_map(|block| {
        block.chunks(if panel(block).fits(size) {
            block.len()
        } else {
            1
        })
    });
    let (mut panels, mut current) = (Vec::new(), Vec::new());
    for unit in units {
        if !current.is_empty() && !panel(&[&current, unit].concat()).fits(size) {
            panels.push(panel(&std::mem::take(&mut current)));
        }
        current.extend(unit);
    }
    panels.push(panel(&current));
    panels
}

pub(super) fn document(table: &Table) -> String {
    let strips: Vec<Strip> = (0..table.columns.len())
        .map(|index| Strip::new(table, index))
        .collect();
    let layouts = SIZES
        .iter()
        .map(|size| (size, panels(table, &strips, size)));
    let (size, panels) = layouts
        .min_by_key(|(_, panels)| panels.len())
        .expect("there are sizes");
    let mut pieces: Vec<String> = panels
        .iter()
        .flat_map(|panel| panel.tabulars(size))
        .collect();
    let notes: Vec<String> = table
        .notes()
        .into_iter()
        .map(|(mark, note)| raised(mark) + &latex(&note))
        .collect();
    if let Some(last) = pieces.last_mut().filter(|_| !notes.is_empty()) {
        *last += &format!(
            "\\smallskip{{\\raggedright\\fontsize{{8}}{{9.5}}\\selectfont\\noindent {}\\par}}\n",
            notes.join("\n")
        );
    }
    let framed = |(index, piece): (usize, &String)| {
        let Some(caption) = &table.request.caption else {
            return format!("\\par\\begingroup{piece}\\endgroup\\medskip\n");
        };
        let label = table
            .request
            .label
            .as_ref()
            .map(|label| format!(r"\label{{{label}}}"));
        let top = match index {
            0 => format!(
                r"\caption{{{}}}{}",
                latex(caption),
                label.unwrap_or_default()
            ),
            _ => r"\tablename~\thetable, continued\par".into(),
        };
        let flush = if (index + 1).is_multiple_of(FLOATS_AT_A_TIME) {
            "\\clearpage\n"
        } else {
            ""
        };
        format!("\\begin{{table}}[htbp]\\centering\n{top}\\medskip\n{piece}\\end{{table}}\n{flush}")
    };
    standalone(
        "booktabs",
        &pieces.iter().enumerate().map(framed).collect::<String>(),
    )
}

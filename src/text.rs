//! Numbers for people, and text made harmless for each kind of output.

/// With commas between thousands.
pub(crate) fn grouped(digits: &str) -> String {
    let lead = digits.len() - digits.trim_start_matches('-').len();
    let comma_before = |at: usize| at > lead && (digits.len() - at).is_multiple_of(3);
    digits
        .char_indices()
        .flat_map(|(at, c)| comma_before(at).then_some(',').into_iter().chain([c]))
        .collect()
}

/// Three significant digits, or the nearest integer up to 10^9.
pub(crate) fn rounded(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if !(1e-4..1e9).contains(&size) => format!("{value:.2e}"),
        size if size >= 99.95 || value.fract() == 0.0 => grouped(&format!("{value:.0}")),
        size => format!(
            "{value:.*}",
            (2.0 - (size * 1.0005).log10().floor()) as usize
        ),
    }
}

/// An exact integer or fraction as it is, or if it is long, about its value.
pub(crate) fn brief_number(text: &str) -> String {
    const LONGEST: usize = 32;
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or(("", text), |rest| ("-", rest));
    let (above, below) = digits.split_once('/').unwrap_or((digits, "1"));
    let lg = |digits: &str| {
        let leading = digits.get(..digits.len().min(15))?;
        Some(leading.parse::<f64>().ok()?.log10() + (digits.len() - leading.len()) as f64)
    };
    match lg(above).zip(lg(below)).filter(|_| text.len() > LONGEST) {
        Some((above, below)) => {
            let exponent = (above - below + 1e-7).floor();
            format!(
                "≈{sign}{}e{exponent}",
                (10f64.powf(above - below - exponent) * 1e5).round() / 1e5
            )
        }
        None => text.into(),
    }
}

/// A time with its unit.
pub(crate) fn duration(seconds: f64) -> String {
    let (factor, unit) = [(1.0, "s"), (1e3, "ms")]
        .into_iter()
        .find(|(factor, _)| seconds * factor >= 0.9995)
        .unwrap_or((1e6, "µs"));
    format!("{} {unit}", rounded(seconds * factor))
}

/// `1 curve`, `2 curves`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let noun = match (count, noun) {
        (1, _) => noun.to_owned(),
        (_, "vertex") => "vertices".into(),
        (_, "box" | "half-branch") => format!("{noun}es"),
        _ => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(&count.to_string()))
}

/// On one line, and without what could steer a terminal or break XML.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') {
                ' '
            } else {
                c
            }
        })
        .collect()
}

pub(crate) fn shortened(text: &str, limit: usize) -> String {
    if text.chars().nth(limit).is_some() {
        text.chars().take(limit - 1).chain(['…']).collect()
    } else {
        text.into()
    }
}

pub(crate) fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => format!("\\{c}"),
        _ => c.to_string(),
    };
    printable(text).chars().map(escape).collect()
}

/// For pdflatex with no package. A character that it cannot set is shown as its code point.
pub(crate) fn latex(text: &str) -> String {
    const GREEK: [&str; 25] = [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "varepsilon",
        "zeta",
        "eta",
        "theta",
        "iota",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "mathord o",
        "pi",
        "rho",
        "varsigma",
        "sigma",
        "tau",
        "upsilon",
        "varphi",
        "chi",
        "psi",
        "omega",
    ];
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '"' => "\\texttt{\"}".into(),
        // These would form a ligature, or an argument of the line break before them.
        '-' | '`' | '\'' => format!("{c}{{}}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '–' => "--{}".into(),
        '−' => "$-$".into(),
        '×' => r"$\times$".into(),
        '²' => "$^2$".into(),
        '³' => "$^3$".into(),
        '…' => r"\dots{}".into(),
        'α'..='ω' => format!("$\\{}$", GREEK[c as usize - 'α' as usize]),
        ' '..='}' => c.to_string(),
        'À'..='ÿ' if !"ÐðÞþ÷".contains(c) => c.to_string(),
        _ if "ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŸŹźŻżŽž".contains(c) => {
            c.to_string()
        }
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    };
    printable(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        let found = [
            117_049.0, -1234.0, 4.0, 2.7549, 0.012_345, 9.9999, 29_263.6, 1.234e45,
        ]
        .map(rounded);
        assert_eq!(
            found,
            [
                "117,049", "-1,234", "4", "2.75", "0.0123", "10.0", "29,264", "1.23e45"
            ]
        );
        assert_eq!(
            [2.5, 0.0123, 4.56e-5].map(duration),
            ["2.50 s", "12.3 ms", "45.6 µs"]
        );
    }

    #[test]
    fn markup_is_escaped() {
        assert_eq!(
            latex(r"a_b & 100% #1 \x 曲"),
            r"a\_b \& 100\% \#1 \textbackslash{}x {[}U+66F2{]}"
        );
        assert_eq!(markdown("<b>|*a*\n"), r"&lt;b&gt;\|\*a\* ");
    }
}

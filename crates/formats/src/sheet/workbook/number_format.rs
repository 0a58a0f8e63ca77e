//! What a number format shows beside the number (ECMA-376, part 1, 18.8.31). The digits are kept in full.

/// One of the parts of a format that semicolons separate.
#[derive(Default)]
struct Section {
    /// Such as `>=8`.
    condition: Option<String>,
    prefix: String,
    suffix: String,
    has_digits: bool,
    /// The least number of digits before the decimal point.
    zeros: usize,
    has_point: bool,
    is_percent: bool,
}

impl Section {
    fn push_literal(&mut self, literal: impl IntoIterator<Item = char>) {
        if self.has_digits { &mut self.suffix } else { &mut self.prefix }.extend(literal);
    }

    fn admits(&self, number: f64) -> Option<bool> {
        let condition = self.condition.as_deref()?;
        let bound = condition.trim_start_matches(['<', '=', '>']);
        let sign = match number.partial_cmp(&bound.trim().parse().ok()?)? {
            std::cmp::Ordering::Less => '<',
            std::cmp::Ordering::Equal => '=',
            std::cmp::Ordering::Greater => '>',
        };
        Some(condition.contains(sign))
    }
}

fn sections(format: &str) -> Vec<Section> {
    let mut sections = Vec::new();
    let mut section = Section::default();
    let mut rest = format.chars();
    while let Some(code) = rest.next() {
        match code {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => section.push_literal(rest.by_ref().take_while(|&next| next != '"')),
            '\\' => section.push_literal(rest.next()),
            // Padding, as wide as the next character or filled with it.
            '_' | '*' => drop(rest.next()),
            '[' => {
                let inside: String = rest.by_ref().take_while(|&next| next != ']').collect();
                if inside.starts_with(['<', '=', '>']) {
                    section.condition = Some(inside);
                }
            }
            '%' => section.is_percent = true,
            '.' if section.suffix.trim().is_empty() => section.has_point = true,
            ',' => {}
            '0' | '#' | '?' | '@' => {
                section.has_digits = true;
                section.zeros += usize::from(code == '0' && !section.has_point);
                // What stands between digits, as in a fraction, is no unit.
                section.suffix.clear();
            }
            'G' | 'g' if rest.as_str().get(..6).is_some_and(|word| word.eq_ignore_ascii_case("eneral")) => {
                section.has_digits = true;
                rest.nth(5);
            }
            literal => section.push_literal([literal]),
        }
    }
    sections.push(section);
    sections
}

fn section_for(sections: &[Section], number: f64) -> &Section {
    let by_sign = if number < 0.0 { 1 } else { 2 * usize::from(number == 0.0) };
    let chosen = if sections.iter().any(|section| section.condition.is_some()) {
        sections.iter().find(|section| section.admits(number).unwrap_or(true))
    } else {
        sections.get(by_sign)
    };
    chosen.unwrap_or(&sections[0])
}

/// The number with the unit, percent sign or letters that its format shows: `8 hrs`, `50%`, `T001`.
pub(super) fn show(number: f64, format: &str) -> String {
    let rounded = |number: f64| if number.fract() == 0.0 { number } else { (number * 1e9).round() / 1e9 };
    if format.is_empty() || format == "General" {
        return rounded(number).to_string();
    }
    let sections = sections(format);
    let section = section_for(&sections, number);
    if section.is_percent {
        return format!("{}%", rounded(number * 100.0));
    }
    let number = rounded(number);
    let mut text = number.to_string();
    if section.has_digits && section.prefix.contains(char::is_alphabetic) {
        text = format!("{}{number:0width$}", section.prefix.trim_start(), width = section.zeros);
    }
    let unit = section.suffix.trim().trim_start_matches(['(', '[', '-']).trim_end_matches([')', ']']);
    if unit.contains(|next: char| next.is_alphabetic() || next == '%') {
        text = format!("{text} {unit}");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::show;

    #[test]
    fn units_are_shown_however_the_format_spells_them() {
        for (number, format, shown) in [
            (1.5, r#"0.0\ "wks";[Red]\-0.0"#, "1.5 wks"),
            (2.0, r#"General" days""#, "2 days"),
            (1.5, r#"# ?/?" d;x""#, "1.5 d;x"),
            (9.0, r#"[<5]0" days";[>=10]0" mins";0" hrs""#, "9 hrs"),
            (0.0, r#"0" hrs";;"-""#, "0"),
            (8.0, r#"[Blue][$-409]0" (hrs)""#, "8 hrs"),
            (0.5, "0.0%", "50%"),
            (50.0, r"0\%", "50 %"),
            (7.0, r#""T-"000"#, "T-007"),
            (1200.0, "_($* #,##0.00_)", "1200"),
            (1200.0, "0.00E+00", "1200"),
        ] {
            assert_eq!(show(number, format), shown, "{format}");
        }
    }
}

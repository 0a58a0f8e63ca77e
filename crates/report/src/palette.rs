//! The colours that the style sheets name. Blue against orange also tells apart without red-green vision.

/// Each name, with its colour on a light and on a dark ground.
const COLOURS: [(&str, &str, &str); 16] = [
    ("desk", "#f5f6f8", "#13161b"),
    ("paper", "#ffffff", "#1b1f26"),
    ("band", "#f5f7fa", "#20252e"),
    ("grid", "#eceef2", "#282e38"),
    ("rule", "#d5d9e0", "#3a424f"),
    ("ink", "#1e2530", "#e3e7ed"),
    ("quiet", "#5f6a7a", "#99a3b2"),
    ("link", "#929cab", "#727d8d"),
    ("break", "#a4adba", "#697485"),
    ("work", "#3f72b5", "#7aa7e0"),
    ("critical", "#c4561d", "#eb935f"),
    ("done", "#6f7f92", "#7f8c9d"),
    ("ghost", "#a2abb8", "#6b7686"),
    ("setup", "#8a5bb8", "#b995de"),
    ("good", "#1d7f66", "#5cc2a4"),
    ("bad", "#bd2c3c", "#f27d88"),
];

/// The colours as CSS variables. Print is always light.
pub(crate) fn variables() -> String {
    let light: String = COLOURS.iter().map(|(name, light, _)| format!("--{name}: {light}; ")).collect();
    let dark: String = COLOURS.iter().map(|(name, _, dark)| format!("--{name}: {dark}; ")).collect();
    format!(":root {{ {light}}}\n@media screen and (prefers-color-scheme: dark) {{ :root {{ {dark}}} }}\n")
}

/// `css` with the light colours written out, as many programs that open SVG know no variables.
pub(crate) fn with_light_colours(css: &str) -> String {
    COLOURS.iter().fold(css.to_owned(), |css, (name, light, _)| css.replace(&format!("var(--{name})"), light))
}

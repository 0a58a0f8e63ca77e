//! The HTML page and the SVG chart: as text, and the page in a browser.

mod browser;
mod html;
mod richer;
mod samples;
mod svg;
mod tracking;

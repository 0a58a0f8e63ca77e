//! Which files a batch solves, and where their results go.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use gantline_model::printable;

use super::summary;
use crate::OutputFormat;
use crate::cli::exit::Failure;
use crate::cli::output;
use crate::cli::solve_args::Args;

/// One row of the summary.
pub struct Source {
    pub path: PathBuf,
    /// For a folder: why it yields no files.
    pub fault: Option<String>,
    /// The file for its result.
    pub destination: Option<PathBuf>,
}

/// The files in the order given, each once. Fails before any work is done if an output cannot be written.
pub fn gather(args: &Args) -> Result<Vec<Source>, Failure> {
    let shared: Vec<_> = [&args.reading.resources, &args.search.replan.from].into_iter().flatten().collect();
    let earlier_summary = args.batch.csv_file().filter(|path| summary::is_summary(path));
    let no_models: HashSet<_> = shared.iter().copied().chain(earlier_summary).filter_map(|path| place(path)).collect();

    let mut sources = Vec::new();
    let source = |path, fault| Source { path, fault, destination: None };
    for path in &args.models {
        match path.is_dir().then(|| files_in(path, &no_models)) {
            None => sources.push(source(path.clone(), None)),
            Some(Ok(files)) => sources.extend(files.into_iter().map(|file| source(file, None))),
            Some(Err(cause)) => sources.push(source(path.clone(), Some(cause.to_string()))),
        }
    }
    let mut seen = HashSet::new();
    sources.retain(|source| seen.insert(place(&source.path).unwrap_or_else(|| source.path.clone())));

    let inputs: Vec<_> = sources.iter().map(|source| &source.path).chain(shared).cloned().collect();
    if let Some((folder, format)) = args.batch.output_dir.as_ref().zip(args.batch.format()) {
        let inputs = inputs.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
        assign_destinations(&mut sources, folder, format, &inputs)?;
    }
    if let Some(path) = args.batch.csv_file() {
        let inputs: Vec<_> = inputs.iter().map(PathBuf::as_path).filter(|input| input.exists()).collect();
        // A name without an extension passes for JSON.
        let format = if path.extension().is_some() { OutputFormat::Csv } else { OutputFormat::Json };
        output::check_destination(path, &inputs, &[format])?;
    }
    Ok(sources)
}

/// The full path of a file's name. A symbolic link counts as a file of its own.
fn place(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?))
}

/// The files directly in `folder`, without the hidden ones.
fn files_in(folder: &Path, no_models: &HashSet<PathBuf>) -> io::Result<Vec<PathBuf>> {
    let full = fs::canonicalize(folder)?;
    let mut names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| {
        let path = full.join(name);
        !name.as_encoded_bytes().starts_with(b".") && !path.is_dir() && !no_models.contains(&path)
    });
    if names.is_empty() {
        return Err(io::Error::other("the folder holds no files; folders within it are not searched"));
    }
    names.sort_by_cached_key(|name| (natural_key(name.as_encoded_bytes()), name.clone()));
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

/// Puts `j2` before `j10`: a number sorts by its length first.
fn natural_key(name: &[u8]) -> Vec<usize> {
    let mut key = Vec::new();
    for run in name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let zeros = run.iter().take_while(|&&byte| byte == b'0').count();
        if run[0].is_ascii_digit() {
            key.extend([usize::from(b'0'), run.len() - zeros]);
        }
        key.extend(run[zeros..].iter().map(|&byte| usize::from(byte)));
    }
    key
}

/// A result keeps its file's whole name, and its path below the folder that all files share, so no two clash.
fn assign_destinations(
    sources: &mut [Source],
    folder: &Path,
    format: OutputFormat,
    inputs: &HashSet<PathBuf>,
) -> Result<(), Failure> {
    let refusal = |path: &Path, cause: &dyn std::fmt::Display| {
        Failure::bad_input(format!("cannot write {}: {cause}", printable(&path.to_string_lossy())))
    };
    let is_file = |source: &&mut Source| source.fault.is_none() && source.path.exists();
    let placed: Vec<_> =
        sources.iter_mut().filter(is_file).filter_map(|source| Some((place(&source.path)?, source))).collect();
    let shared = shared_depth(placed.iter().filter_map(|(place, _)| place.parent()));
    let mut tried = HashSet::new();
    for (place, source) in placed {
        let below = place.components().skip(shared).filter(|part| matches!(part, Component::Normal(_)));
        let mut destination = folder.join(below.collect::<PathBuf>());
        destination.as_mut_os_string().push(format!(".{}", format.extension()));
        if fs::canonicalize(&destination).is_ok_and(|existing| inputs.contains(&existing)) {
            return Err(refusal(&destination, &"the batch reads it; give --output-dir a folder of its own"));
        }
        let parent = destination.parent().unwrap_or(folder);
        if tried.insert(parent.to_owned()) {
            fs::create_dir_all(parent).map_err(|cause| refusal(parent, &cause))?;
            output::check_destination(&destination, &[], &[format])?;
        }
        source.destination = Some(destination);
    }
    Ok(())
}

/// How many leading components all `folders` have in common.
fn shared_depth<'a>(mut folders: impl Iterator<Item = &'a Path>) -> usize {
    let Some(first) = folders.next() else { return 0 };
    let shared = |other: &Path| first.components().zip(other.components()).take_while(|(a, b)| a == b).count();
    folders.map(shared).fold(first.components().count(), usize::min)
}

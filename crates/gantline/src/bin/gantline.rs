//! The `gantline` command. Its code is in the library, so that the Python package can run it too.

/// Reading a large model and building many small ones are mostly allocation.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    gantline::cli::main(std::env::args_os())
}

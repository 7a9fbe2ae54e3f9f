//! The `curvebench` command.

#[global_allocator]
static ALLOCATOR: curvebench::CountingAllocator = curvebench::CountingAllocator;

fn main() -> std::process::ExitCode {
    curvebench::cli::main()
}

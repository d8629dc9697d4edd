#pragma once

namespace ltlpath {

/// The whole `ltlpath` program, for a main() that has registered backends of its own.
/// It lives in the target ltlpath::cli, prints, and returns the exit status.
int run_command_line(int argc, char** argv);

}  // namespace ltlpath

#include <unistd.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "lib/support/files.hpp"

namespace ltlpath::cli {

int plot(std::vector<std::string> directories) {
  namespace fs = std::filesystem;
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  // Installed, and in the build directory
  for (const fs::path& share : {home / "../share/ltlpath", home / "share/ltlpath"}) {
    std::string script = share / "plot";
    if (!fs::exists(script)) continue;
    std::vector<char*> argv{script.data()};
    for (std::string& directory : directories) argv.push_back(directory.data());
    argv.push_back(nullptr);
    execv(argv[0], argv.data());
    throw_file_error("run", script);
  }
  throw Error("the plotting scripts are not installed beside this program, in share/ltlpath");
}

}  // namespace ltlpath::cli

#include <unistd.h>

#include <array>
#include <filesystem>

#include "cli/commands.hpp"
#include "lib/support/files.hpp"

namespace ltlpath::cli {

int plot(const std::string& results, const std::string& figures) {
  namespace fs = std::filesystem;
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  // Installed, and in the build directory
  for (const fs::path& share : {home / "../share/ltlpath", home / "share/ltlpath"}) {
    std::array<std::string, 3> words{share / "plot", results, figures};
    if (!fs::exists(words[0])) continue;
    const std::array<char*, 4> argv{words[0].data(), words[1].data(), words[2].data(), nullptr};
    execv(argv[0], argv.data());
    throw_file_error("run", words[0]);
  }
  throw Error("the plotting scripts are not installed beside this program, in share/ltlpath");
}

}  // namespace ltlpath::cli

// Drawing is left to Python scripts, which are installed beside the program.
#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "cli/commands.hpp"
#include "lib/support/arguments.hpp"
#include "lib/support/files.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

std::string find_script(const char* name) {
  namespace fs = std::filesystem;
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  // Installed, and in the build directory
  for (const fs::path& share : {home / "../share/ltlpath", home / "share/ltlpath"}) {
    if (fs::exists(share / name)) return share / name;
  }
  throw Error(
      "the plotting scripts are not installed beside this program, in share/ltlpath; "
      "`ltlpath plot` also draws the results of other programs");
}

/// A file in memory, which another process can open by its path.
class Scratch {
 public:
  Scratch() : descriptor_(memfd_create("picture", 0)) {
    if (descriptor_ < 0) throw_file_error("make", "a temporary file");
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

std::string suffix_of(const std::string& path) { return lowered(path.substr(path.rfind('.') + 1)); }

}  // namespace

int plot(std::vector<std::string> directories) {
  directories.insert(directories.begin(), find_script("plot"));
  execv(directories[0].c_str(), pointers_to(directories).data());
  throw_file_error("run", directories[0]);
}

void refuse_bad_picture(const CheckArguments& arguments) {
  const std::string suffix = suffix_of(arguments.picture);
  if (suffix != "png" && suffix != "pdf" && suffix != "svg")
    throw Error(printable(arguments.picture) +
                ": the name of a picture ends in .png, .pdf or .svg");
  const ReadOptions& reading = arguments.reading;
  if (reading.merging ? !reading.group_by.empty() && !reading.keep.group
                      : arguments.traces.size() > 1)
    throw Error("--plot draws one trace, not those of several files");
}

void draw_picture(const std::string& picture, const std::string& path) {
  const Scratch input;
  const Scratch output;
  std::ofstream(input.path()) << picture;
  std::vector<std::string> words{find_script("plot"), "--trace",     find_script("drawing.py"),
                                 input.path(),        output.path(), suffix_of(path)};
  pid_t child = 0;
  errno =
      posix_spawn(&child, words[0].c_str(), nullptr, nullptr, pointers_to(words).data(), environ);
  if (errno != 0) throw_file_error("run", words[0]);
  int status = 0;
  if (waitpid(child, &status, 0) < 0 || status != 0)
    throw Error(printable(path) + ": the picture was not drawn");
  std::ifstream image(output.path(), std::ios::binary);
  write_file(path, std::string(std::istreambuf_iterator<char>(image), {}));
}

}  // namespace ltlpath::cli

#pragma once

#include <string>
#include <string_view>

namespace ltlpath {

/// Throws Error naming the file, the action and errno's cause.
[[noreturn]] void throw_file_error(std::string_view action, std::string_view path);

/// Writes beside `path` and renames on commit(), so a reader finds the old file or the whole new
/// one. A device or pipe is written directly.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

 private:
  std::string path_;
  std::string temporary_;
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace ltlpath

#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace ltlpath {

/// Throws Error naming the file, the action and errno's cause.
[[noreturn]] void throw_file_error(std::string_view action, std::string_view path);

/// Writes beside `path` and renames on commit(), so a reader finds the old file or the whole new
/// one. Until then the file has no name, if its file system allows that, and so nothing is left
/// however the process ends. A device or pipe is written directly.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

  /// For a handler of signals: removes the unfinished file, where it has had to have a name.
  static void abandon();

 private:
  std::string path_;
  std::string temporary_;
  bool is_nameless_ = false;
  int descriptor_ = -1;
};

/// Bytes that are written once and read at random. Past a few megabytes they go to a temporary
/// file.
class SpillBuffer {
 public:
  void append(const void* bytes, std::size_t size);
  /// Safe to call from many threads.
  void read(std::uint64_t offset, void* bytes, std::size_t size) const;

  [[nodiscard]] std::uint64_t size() const { return spilled_ + recent_.size(); }
  /// False once the file could not be written. Then nothing can be read.
  [[nodiscard]] bool is_whole() const { return is_whole_; }

 private:
  std::shared_ptr<std::FILE> file_;
  std::uint64_t spilled_ = 0;
  std::string recent_;
  bool is_whole_ = true;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace ltlpath

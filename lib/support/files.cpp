#include "lib/support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> unfinished_file = nullptr;

/// -1 where that is not possible.
int open_nameless([[maybe_unused]] const fs::path& directory) {
#ifdef O_TMPFILE
  // Giving it a name later goes through /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    return open(directory.empty() ? "." : directory.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC,
                0666);
  }
#endif
  return -1;
}

/// Null on failure. Unlike tmpfile(), this heeds TMPDIR.
std::shared_ptr<std::FILE> open_scratch_file() {
  std::error_code ignored;
  std::string path = fs::temp_directory_path(ignored) / "ltlpath-XXXXXX";
  const int descriptor = ignored ? -1 : mkstemp(path.data());
  if (descriptor < 0) return nullptr;
  unlink(path.c_str());
  std::FILE* file = fdopen(descriptor, "w+");
  return file == nullptr
             ? nullptr
             : std::shared_ptr<std::FILE>(file, [](std::FILE* dead) { std::fclose(dead); });
}

}  // namespace

void throw_file_error(std::string_view action, std::string_view path) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(fmt::format("{}: cannot {}: {}", printable(path), action, cause));
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  std::error_code ignored;
  const bool exists = fs::exists(path_, ignored);
  if (exists && !fs::is_regular_file(path_, ignored)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (exists && fs::is_symlink(path_, ignored)) path_ = fs::canonical(path_);
    temporary_ = fmt::format("{}.{}.partial", path_, getpid());
    unfinished_file = temporary_.c_str();
    descriptor_ = open_nameless(fs::path(path_).parent_path());
    is_nameless_ = descriptor_ >= 0;
    if (!is_nameless_)
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  }
  if (descriptor_ >= 0) return;
  unfinished_file = nullptr;
  throw_file_error("write", path_);
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
  unfinished_file = nullptr;
}

void AtomicFile::abandon() {
  if (const char* path = unfinished_file) unlink(path);
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throw_file_error("write", path_);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void AtomicFile::commit() {
  if (temporary_.empty()) return;
  const auto give_name = [&] {
    unlink(temporary_.c_str());
    return linkat(AT_FDCWD, fmt::format("/proc/self/fd/{}", descriptor_).c_str(), AT_FDCWD,
                  temporary_.c_str(), AT_SYMLINK_FOLLOW);
  };
  if (fsync(descriptor_) != 0 || (is_nameless_ && give_name() != 0) ||
      rename(temporary_.c_str(), path_.c_str()) != 0) {
    throw_file_error("write", path_);
  }
  unfinished_file = nullptr;
  temporary_.clear();
}

void SpillBuffer::append(const void* bytes, std::size_t size) {
  constexpr std::size_t kMostBytes = std::size_t{1} << 22U;
  if (recent_.size() >= kMostBytes) {
    if (!file_ && is_whole_) file_ = open_scratch_file();
    is_whole_ = file_ && std::fwrite(recent_.data(), recent_.size(), 1, file_.get()) == 1 &&
                std::fflush(file_.get()) == 0;
    if (!is_whole_) file_.reset();
    spilled_ += recent_.size();
    recent_.clear();
  }
  recent_.append(static_cast<const char*>(bytes), size);
}

void SpillBuffer::read(std::uint64_t offset, void* bytes, std::size_t size) const {
  // What one append() has given is never split.
  if (offset >= spilled_) {
    recent_.copy(static_cast<char*>(bytes), size, offset - spilled_);
  } else if (pread(fileno(file_.get()), bytes, size, static_cast<off_t>(offset)) !=
             static_cast<ssize_t>(size)) {
    throw_file_error("read", "a temporary file");
  }
}

void write_file(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace ltlpath

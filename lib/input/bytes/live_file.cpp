#include "lib/input/bytes/live_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>

#include "lib/input/bytes/source.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

class LiveFile {
 public:
  LiveFile(const std::string& path, LiveOptions options)
      : path_(path),
        options_(std::move(options)),
        // Opening a named pipe would otherwise wait for its writer, past any interruption.
        file_(path == "-" ? dup(STDIN_FILENO)
                          : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (file_ < 0 || fstat(file_, &opened_) != 0) fail_to_read();
    follows_ = options_.follow && S_ISREG(opened_.st_mode);
    if (S_ISFIFO(opened_.st_mode)) widen_pipe(file_);
    if (!follows_) return;
    changes_ = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
    const std::string own = "/proc/self/fd/" + std::to_string(file_);
    is_notified_ =
        inotify_add_watch(changes_, own.c_str(), IN_MODIFY | IN_ATTRIB | IN_MOVE_SELF) >= 0;
  }
  LiveFile(const LiveFile&) = delete;
  LiveFile& operator=(const LiveFile&) = delete;
  ~LiveFile() {
    close(file_);
    if (changes_ >= 0) close(changes_);
  }

  std::size_t read_some(char* bytes, std::size_t size) {
    while (!has_ended_) {
      for (std::optional<double> patience = 0; !await(file_, patience);)
        patience = options_.on_pause();
      if (follows_) refuse_if_truncated();
      const ssize_t added = read(file_, bytes, size);
      if (added < 0 && errno != EINTR && errno != EAGAIN) fail_to_read();
      if (added > 0) {
        latest_.assign(bytes + added - std::min<ssize_t>(added, kCheckedBytes), bytes + added);
        return added;
      }
      if (added == 0 && follows_) await_growth();
      has_ended_ = added == 0 && !follows_;
    }
    return 0;
  }

 private:
  static constexpr ssize_t kCheckedBytes = 256;

  /// Whether the descriptor can be read within so many seconds, or ever.
  [[nodiscard]] bool await(int descriptor, std::optional<double> seconds) const {
    std::array<pollfd, 3> watched{
        {{descriptor, POLLIN, 0}, {options_.interruption, POLLIN, 0}, {options_.output, 0, 0}}};
    const auto nanoseconds = static_cast<std::int64_t>(seconds.value_or(0) * 1e9);
    const timespec timeout{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
    while (ppoll(watched.data(), watched.size(), seconds ? &timeout : nullptr, nullptr) < 0) {
      if (errno != EINTR) fail_to_read();
    }
    if (watched[1].revents != 0) throw Interrupted(false);
    if ((watched[2].revents & (POLLERR | POLLHUP)) != 0) throw Interrupted(true);
    return watched[0].revents != 0;
  }

  void await_growth() {
    refuse_if_replaced();
    // A network file system sends no notice, so the file is looked at now and then in any case.
    const double longest = is_notified_ ? 1 : 0.005;
    if (!await(changes_, std::min(options_.on_pause().value_or(longest), longest))) return;
    std::array<char, 4096> notices{};
    while (read(changes_, notices.data(), notices.size()) > 0) {
    }
  }

  /// It may have grown again since, so its size alone does not tell.
  void refuse_if_truncated() const {
    std::string there(latest_.size(), '\0');
    const off_t start = lseek(file_, 0, SEEK_CUR) - std::ssize(there);
    if (pread(file_, there.data(), there.size(), start) != std::ssize(there) || there != latest_)
      throw Error("the file was truncated or rewritten while it was followed");
  }

  void refuse_if_replaced() const {
    struct stat now {};
    if (path_ == "-") return;
    if (stat(path_.c_str(), &now) == 0 && now.st_ino == opened_.st_ino &&
        now.st_dev == opened_.st_dev)
      return;
    // Its last rows may have come just before.
    if (fstat(file_, &now) == 0 && now.st_size > lseek(file_, 0, SEEK_CUR)) return;
    throw Error("the file was replaced, moved or removed while it was followed");
  }

  std::string path_;
  LiveOptions options_;
  int file_;
  int changes_ = -1;
  struct stat opened_ {};
  bool follows_ = false;
  bool is_notified_ = false;
  bool has_ended_ = false;
  std::string latest_;  // the last bytes that were read
};

}  // namespace

Pull open_live(const std::string& path, LiveOptions options) {
  return [file = std::make_shared<LiveFile>(path, std::move(options))](
             char* bytes, std::size_t size) { return file->read_some(bytes, size); };
}

}  // namespace ltlpath

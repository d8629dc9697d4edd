// No thread has a fixed role. Each takes the most urgent job that is free: to commit the oldest
// chunk, to fetch the next, or to prepare one. So a stream is decompressed on one thread while
// others parse it, and a file's chunks are read straight into the cache of the thread that parses
// them.
#include "lib/input/chunks.hpp"

#include <omp.h>

#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>
#include <utility>

#include "lib/parallel/runtime.hpp"
#include "lib/support/limits.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

/// Finds where chunks start and end.
class Cutter {
 public:
  Cutter(Source& source, std::size_t chunk_bytes, std::string_view delimiters)
      : source_(source), chunk_bytes_(chunk_bytes), delimiters_(delimiters) {}

  /// What starts in the chunk_bytes_ bytes from `begin`. Safe to call from many threads.
  std::string_view read_from_file(std::uint64_t begin, ChunkBuffer& buffer) const {
    // The kernel copies several times faster if file and buffer are aligned alike.
    const bool is_first = begin == source_.offset();
    const std::uint64_t from = (is_first ? begin : begin - 1) / 64 * 64;
    const std::size_t own = std::min(begin + chunk_bytes_, source_.file_size()) - from;
    const auto read_more = [&](std::size_t wanted) {
      const std::uint64_t at = from + buffer.text().size();
      wanted = std::min(wanted, source_.file_size() - at);
      source_.read_at(at, buffer.extend(wanted), wanted);
      return wanted > 0;
    };
    buffer.cut(0);
    std::size_t more = 256;
    read_more(own + more);
    std::size_t start = begin - from;
    if (!is_first) {
      start = find(buffer.text().substr(0, own - 1), start - 1) + 1;
      if (start == 0) return {};
    }
    while (find(buffer.text(), own - 1) == kNone && more <= limits::kLineBytes &&
           read_more(more *= 2)) {
    }
    if (const std::size_t end = find(buffer.text(), own - 1); end != kNone) buffer.cut(end + 1);
    terminate(buffer);
    return buffer.text().substr(start);
  }

  /// False at the end of the stream. If it throws, the buffer has what is whole before the fault.
  bool read_from_stream(ChunkBuffer& buffer) {
    buffer.cut(0);
    buffer.append(std::exchange(partial_, {}));
    std::size_t whole = 0;
    while (buffer.text().size() - whole <= limits::kLineBytes) {
      const std::size_t before = buffer.text().size();
      char* const room = buffer.extend(chunk_bytes_);
      buffer.cut(whole);
      const std::size_t added = source_.read_some(room, chunk_bytes_);
      buffer.cut(before + added);
      if (added == 0) break;
      const std::string_view fresh(room, added);
      const std::size_t end =
          delimiters_.size() == 1 ? fresh.rfind('\n') : fresh.find_last_of(delimiters_);
      if (end != kNone) whole = before + end + 1;
      if (source_.is_live() ? whole == 0 : 2 * whole < chunk_bytes_) continue;
      partial_ = buffer.text().substr(whole);
      buffer.cut(whole);
      return true;
    }
    terminate(buffer);
    return false;
  }

 private:
  [[nodiscard]] std::size_t find(std::string_view text, std::size_t from) const {
    return delimiters_.size() == 1 ? text.find('\n', from) : text.find_first_of(delimiters_, from);
  }

  void terminate(ChunkBuffer& buffer) const {
    const std::string_view text = buffer.text();
    if (!text.empty() && delimiters_.find(text.back()) == kNone) buffer.append("\n");
  }

  Source& source_;
  std::size_t chunk_bytes_;
  std::string_view delimiters_;
  std::string partial_;
};

class Pipeline {
 public:
  Pipeline(Source& source, const ReadOptions& options, std::string_view delimiters,
           const std::function<std::unique_ptr<ChunkWorker>()>& make_worker)
      : source_(source),
        options_(options),
        make_worker_(make_worker),
        cutter_(source, options.chunk_bytes, delimiters),
        offset_(source.offset()),
        exhausted_(source.file_size() > 0 && offset_ >= source.file_size()) {}

  void run() {
    // Most files are small, and not worth waking a thread for.
    constexpr std::size_t kChunksAlone = 2;
    work(1, kChunksAlone);
    if (!is_done()) {
      const std::size_t threads = omp_in_parallel() != 0 ? 1 : parallel::threads();
      const std::size_t slots_each = source_.file_size() > 0 ? 2 : 3;
      parallel::run_team(threads, [&](std::size_t /*thread*/, std::size_t team) {
        work(team == 1 ? 1 : std::min(kMostSlots, slots_each * team), kNone);
      });
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t kMostSlots = 48;
  using Lock = std::unique_lock<std::mutex>;

  struct Slot {
    enum class State : std::uint8_t { Busy, Fetched, Prepared };
    State state = State::Busy;
    std::uint64_t offset = 0;
    ChunkBuffer buffer;
    std::string_view text;
    std::unique_ptr<ChunkWorker> worker;
    std::exception_ptr failure;  // comes after its text
  };

  [[nodiscard]] bool is_done() const { return failure_ || (exhausted_ && queue_.empty()); }

  void work(std::size_t most_slots, std::size_t most_commits) {
    Lock lock(mutex_);
    while (!is_done() && commits_ < most_commits) {
      const auto fetched = std::ranges::find(queue_, Slot::State::Fetched, &Slot::state);
      if (!queue_.empty() && queue_.front().state == Slot::State::Prepared) {
        commit(lock);
      } else if (!exhausted_ && !fetching_ && queue_.size() < most_slots) {
        fetch(lock);
      } else if (fetched != queue_.end()) {
        prepare(*fetched, lock);
      } else {
        changed_.wait(lock);
      }
    }
  }

  template <class Job>
  void unlocked(Slot& slot, Lock& lock, Job job) {
    slot.state = Slot::State::Busy;
    lock.unlock();
    changed_.notify_one();
    std::exception_ptr failure;
    try {
      job();
    } catch (...) {
      failure = std::current_exception();
    }
    if (failure) slot.failure = failure;
    lock.lock();
  }

  void fetch(Lock& lock) {
    // The slot that was freed last is the likeliest to be in this core's cache.
    if (free_.empty()) free_.emplace_back();
    queue_.splice(queue_.end(), free_, free_.begin());
    Slot& slot = queue_.back();
    if (source_.file_size() > 0) {
      slot.offset = std::exchange(offset_, offset_ + options_.chunk_bytes);
      exhausted_ = offset_ >= source_.file_size();
      return prepare(slot, lock);
    }
    bool more = false;
    fetching_ = true;
    unlocked(slot, lock, [&] { more = cutter_.read_from_stream(slot.buffer); });
    fetching_ = false;
    exhausted_ = !more;
    slot.text = slot.buffer.text();
    slot.offset = source_.offset();
    slot.state = Slot::State::Fetched;
  }

  void prepare(Slot& slot, Lock& lock) {
    unlocked(slot, lock, [&] {
      // Until this has succeeded there is nothing to commit.
      std::string_view text = std::exchange(slot.text, {});
      if (source_.file_size() > 0) text = cutter_.read_from_file(slot.offset, slot.buffer);
      if (!slot.worker) slot.worker = make_worker_();
      if (!text.empty()) slot.worker->prepare(text);
      slot.text = text;
    });
    slot.state = Slot::State::Prepared;
  }

  void commit(Lock& lock) {
    Slot& slot = queue_.front();
    unlocked(slot, lock, [&] {
      if (!slot.text.empty()) slot.worker->commit(slot.text);
      if (options_.progress) options_.progress(slot.offset, source_.file_size());
    });
    ++commits_;
    failure_ = slot.failure;
    free_.splice(free_.begin(), queue_, queue_.begin());
    if (is_done()) changed_.notify_all();
  }

  Source& source_;
  const ReadOptions& options_;
  const std::function<std::unique_ptr<ChunkWorker>()>& make_worker_;
  Cutter cutter_;

  std::mutex mutex_;  // guards the members below, and the state of slots
  std::condition_variable changed_;
  std::list<Slot> queue_;  // in the order of the file
  std::list<Slot> free_;
  std::uint64_t offset_;
  std::size_t commits_ = 0;
  bool exhausted_;
  bool fetching_ = false;
  std::exception_ptr failure_;
};

}  // namespace

char* ChunkBuffer::extend(std::size_t size) {
  constexpr std::size_t kSlack = 2048;  // for the rest of a last line
  if (const std::size_t bits = 8 * (size_ + size + kChunkPadding); storage_.size() < bits) {
    Bits larger(bits + std::max(storage_.size() / 2, 8 * kSlack));
    std::copy_n(storage_.words().begin(), (size_ + 7) / 8, larger.words().begin());
    storage_ = std::move(larger);
  }
  return reinterpret_cast<char*>(storage_.words().data()) + std::exchange(size_, size_ + size);
}

void read_chunks(Source& source, const ReadOptions& options, std::string_view delimiters,
                 const std::function<std::unique_ptr<ChunkWorker>()>& make_worker) {
  Pipeline(source, options, delimiters, make_worker).run();
}

}  // namespace ltlpath

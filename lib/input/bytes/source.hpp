#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "lib/input/bytes/pull.hpp"

namespace ltlpath {

/// How much of a file tells its format.
inline constexpr std::size_t kSniffedBytes = 4096;

/// The bytes of a file or pipe, decompressed. Errors leave it to the caller to name the file.
class Source {
 public:
  /// "-" is standard input.
  explicit Source(const std::string& path);
  /// A live one waits for no more than it must, since the rest may not have been written yet.
  explicit Source(Pull pull, bool is_live = false);

  /// From here on, gives UTF-8 without a byte-order mark, in lines that end in a line feed.
  void decode_text();
  /// From here on, gives what the decoder makes of the bytes, if there is one.
  void wrap(const std::optional<Decoder>& decoder);

  /// The next `size` bytes, or all that are left, without consuming them. They last until the
  /// next peek(). A live source gives fewer as soon as they hold a whole line.
  std::string_view peek(std::size_t size);
  /// Of all that has been peeked at: the lines whose ends have come.
  [[nodiscard]] std::string_view whole_lines() const;
  /// Peeks at some more. False at the end, or once the limit for a line is passed.
  bool await_more();
  /// Consumes bytes that peek() has shown.
  void skip(std::size_t size);
  /// Falls short only at the end.
  std::size_t read(char* bytes, std::size_t size);
  /// As much as one read gives: 0 only at the end.
  std::size_t read_some(char* bytes, std::size_t size);

  [[nodiscard]] bool is_live() const { return is_live_; }
  /// Whether peeking has met the end.
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  /// Empty if it is not from a file.
  [[nodiscard]] const std::string& path() const { return path_; }
  /// The bytes consumed so far.
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  /// Not 0 only for a regular file that needs no decoding; then the members below work.
  [[nodiscard]] std::uint64_t file_size() const { return file_size_; }
  [[nodiscard]] const std::shared_ptr<const int>& descriptor() const { return descriptor_; }
  /// Safe to call from many threads. Throws Error if the bytes are not all there.
  void read_at(std::uint64_t offset, char* bytes, std::size_t size) const;

 private:
  [[nodiscard]] std::string_view peeked() const {
    return std::string_view(peeked_).substr(skipped_);
  }

  std::string path_;
  std::shared_ptr<const int> descriptor_;
  std::uint64_t file_size_ = 0;
  std::uint64_t offset_ = 0;
  Pull pull_;
  bool is_live_ = false;
  bool has_ended_ = false;
  std::string peeked_;
  std::size_t skipped_ = 0;  // of peeked_
};

/// With the default of 64 KiB, a fast writer and its reader mostly wait for each other.
void widen_pipe(int descriptor);
/// Throws Error with the cause in errno.
[[noreturn]] void fail_to_read();

/// A whole text file, decoded. Throws Error, naming the file, if it has more than `limit` bytes.
std::string read_text_file(const std::string& path, std::size_t limit);

}  // namespace ltlpath

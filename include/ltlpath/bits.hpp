#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ltlpath {

/// A packed column: position i is bit i % 64 of word i / 64.
/// The words are padded with zeros to a multiple of 512 bits; whoever writes them keeps that so.
class Bits {
 public:
  Bits() = default;
  /// All false.
  explicit Bits(std::size_t size);
  /// From 0s and 1s, position 0 first.
  explicit Bits(std::string_view digits);
  /// Over words that something else holds, such as a mapped file.
  Bits(std::shared_ptr<std::uint64_t> words, std::size_t size);

  Bits(const Bits& other);
  Bits(Bits&& other) noexcept;
  Bits& operator=(Bits other) noexcept;
  ~Bits() = default;

  static constexpr std::size_t words_for(std::size_t size) { return (size + 511) / 512 * 8; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<std::uint64_t> words() { return {words_.get(), words_for(size_)}; }
  [[nodiscard]] std::span<const std::uint64_t> words() const {
    return {words_.get(), words_for(size_)};
  }

  bool operator[](std::size_t i) const { return ((words_.get()[i / 64] >> (i % 64)) & 1U) != 0; }
  void set(std::size_t i, bool value) {
    std::uint64_t& word = words_.get()[i / 64];
    word = (word & ~(std::uint64_t{1} << (i % 64))) | (std::uint64_t{value} << (i % 64));
  }

  /// Appends the `count` bits of `source` that start at bit `first`.
  void append(std::span<const std::uint64_t> source, std::size_t first, std::size_t count);

  [[nodiscard]] std::optional<std::size_t> first_false() const;
  [[nodiscard]] std::string to_string() const;
  bool operator==(const Bits& other) const;

 private:
  void reserve(std::size_t size);

  std::shared_ptr<std::uint64_t> words_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;  // in words
};

}  // namespace ltlpath

// A stretch of a JSON line with only fixed text, digits in fixed places and a few Booleans has a
// few spellings. One byte of each Boolean picks the spelling, and one vector comparison checks all
// of it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace ltlpath {

class BooleanRun {
 public:
  static constexpr std::size_t kBytes = 64;
  static constexpr std::size_t kMostBooleans = 5;

  /// Each byte is in a range: from `least` to `spread` more.
  struct alignas(kBytes) Spelling {
    std::array<char, kBytes> least{};
    std::array<char, kBytes> spread{};
  };

  BooleanRun();

  /// Takes as much of the text as fits, and gives the rest.
  std::string_view add_text(std::string_view text, bool digits_vary);
  /// False if it does not fit.
  bool add_boolean();

  /// Whether the run stands at each of at most 64 cursors, which then move past it. Gives a bit
  /// per cursor for each Boolean. The text needs kBytes of padding.
  bool match(const char* text, std::span<std::int32_t> cursors, std::uint64_t* values) const;

  [[nodiscard]] std::size_t booleans() const { return offsets_.size(); }
  /// If all Booleans are true. Each false one adds a byte.
  [[nodiscard]] std::int32_t size() const { return size_; }

 private:
  void extend(std::size_t spelling, std::string_view text, bool digits_vary);
  [[nodiscard]] std::size_t room() const { return kBytes - size_ - booleans(); }

  std::vector<std::int32_t> offsets_;  // of each Boolean, if all before it are true
  std::vector<Spelling> spellings_;    // Bit j of the index says that Boolean j is false.
  std::int32_t size_ = 0;
};

}  // namespace ltlpath

// A stretch of a JSON line with only fixed text and a few Booleans has a few spellings. One byte of
// each Boolean picks the spelling, and one vector comparison then checks all of it.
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

  struct Spelling {
    std::array<char, kBytes> bytes{};
    std::uint64_t mask = 0;  ///< A bit for each byte in use.
    std::int32_t size = 0;
  };

  /// Takes as much of the text as fits, and gives the rest.
  std::string_view add_text(std::string_view text);
  /// False if it does not fit.
  bool add_boolean();

  /// Whether the run stands at each of at most 64 cursors, which then move past it. Gives a bit
  /// per cursor for each Boolean. The text needs kBytes of padding.
  bool match(const char* text, std::span<std::int32_t> cursors, std::uint64_t* values) const;

  [[nodiscard]] std::size_t booleans() const { return offsets_.size(); }

 private:
  std::vector<std::int32_t> offsets_;  // of each Boolean, if all before it are true
  /// Bit j of the index says that Boolean j is false. So the last is the longest.
  std::vector<Spelling> spellings_ = std::vector<Spelling>(1);
};

}  // namespace ltlpath

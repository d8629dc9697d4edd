// The fast path of JSON Lines. A program that logs writes every line in one shape: the same bytes
// between values. So a shape is learnt from a line that simdjson has accepted, and 64 lines at a
// time are matched against it, a stretch at a time. Every byte of a matching line is checked.
//
// A value that changes only in its digits, as a time or a counter does, is steady. It becomes part
// of the stretch around it, which saves finding its end.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/input/json/boolean_run.hpp"

namespace ltlpath {

class JsonShape {
 public:
  static constexpr std::size_t kRows = 64;

  /// `tokens` are the scalars of `line`, in order. The line has no line feed.
  JsonShape(std::string_view line, std::span<const std::string_view> tokens);

  /// Whether all the lines between consecutive `ends` (at most kRows) have this shape.
  /// The text needs kChunkPadding.
  bool match(const char* text, std::span<const std::int32_t> ends);

  // After a match, by the index of the token:
  [[nodiscard]] bool is_boolean(std::size_t field) const {
    return fields_[field].type == Type::Boolean;
  }
  [[nodiscard]] std::uint64_t booleans(std::size_t field) const {
    return booleans_[fields_[field].booleans_before];
  }
  [[nodiscard]] std::string_view cell(std::size_t field, std::size_t row) const;

 private:
  enum class Type : std::uint8_t { Boolean, String, Bare };
  using Offsets = std::array<std::int32_t, kRows>;

  struct Field {
    Type type;
    std::string text_before;
    std::size_t booleans_before;
    std::string steady = {};  // how it is spelled, but for its digits; or empty
    // Where a steady one starts:
    std::size_t step = 0;
    std::int32_t offset = 0;
    // Where the others were found, without quotes:
    Offsets begins{};
    Offsets ends{};
  };

  /// A run, and then a string or a bare value.
  struct Step {
    BooleanRun run = {};
    std::size_t booleans_before = 0;
    std::optional<std::size_t> field = {};
    Offsets starts{};
  };

  [[nodiscard]] std::size_t rows() const { return ends_.size() - 1; }
  void plan();
  Step& add_step();
  void add_text(std::string_view text, bool digits_vary = false);
  bool find_steady();
  bool match_steps();
  bool match_strings(Field& field);
  bool match_bare(Field& field);

  std::vector<Field> fields_;
  std::string text_after_;
  std::vector<Step> steps_;
  bool has_steady_ = false;
  std::size_t patience_ = 4;  // the matches before a look for steady fields
  std::size_t matches_ = 0;

  // Of the last match:
  std::vector<std::uint64_t> booleans_;
  const char* text_ = nullptr;
  std::span<const std::int32_t> ends_;
  Offsets cursors_{};
};

}  // namespace ltlpath

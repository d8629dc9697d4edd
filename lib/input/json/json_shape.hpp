// The fast path of JSON Lines. A program that logs writes every line in one shape: the same bytes
// between values. So a shape is learnt from a line that simdjson has accepted, and 64 lines at a
// time are matched against it, a stretch at a time. Every byte of a matching line is checked.
#pragma once

#include <array>
#include <cstdint>
#include <span>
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
  [[nodiscard]] std::uint64_t booleans(std::size_t field) const { return booleans_[field]; }
  [[nodiscard]] std::string_view cell(std::size_t field, std::size_t row) const;

 private:
  enum class Type : std::uint8_t { Boolean, String, Bare };
  using Offsets = std::array<std::int32_t, kRows>;

  struct Field {
    Type type;
    Offsets begins{};
    Offsets ends{};
  };

  /// A run, and then the field after its Booleans if that is a string or bare.
  struct Step {
    BooleanRun run = {};
    bool has_field = false;
  };

  void add_text(std::string_view text);
  bool match_strings(Field& field);
  bool match_bare(Field& field);

  std::vector<Field> fields_;
  std::vector<std::uint64_t> booleans_;  // by field
  std::vector<Step> steps_ = std::vector<Step>(1);
  const char* text_ = nullptr;
  std::span<const std::int32_t> line_ends_;
  Offsets cursors_{};
};

}  // namespace ltlpath

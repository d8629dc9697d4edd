#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "ltlpath/parallel.hpp"

namespace ltlpath {

/// Finds the ends of cells and lines with vector instructions. The texts need kChunkPadding.
class ByteFinder {
 public:
  struct Cells {
    /// -1, then the offset of every separator and line feed.
    std::span<const std::int32_t> ends;
    std::size_t lines = 0;
    bool is_plain = false;  ///< No quote and no '#'.
  };

  /// The results last until the next call.
  Cells cells(std::string_view text, char separator);
  /// -1, then the offset of every line feed.
  std::span<const std::int32_t> line_ends(std::string_view text);

 private:
  std::int32_t* room_for(std::string_view text);

  parallel::Buffer<std::int32_t> offsets_;
};

}  // namespace ltlpath

#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "ltlpath/parallel.hpp"

namespace ltlpath {

/// Finds lines, cells and words with vector instructions. The text needs kChunkPadding, and a
/// result lasts until the next call.
class ByteFinder {
 public:
  struct Found {
    std::span<const std::int32_t> offsets;
    std::size_t lines = 0;  ///< The number of line feeds.
  };

  /// -1, then the offset of every line feed.
  Found line_ends(std::string_view text);
  /// -1, then the offset of every line feed and of every separator outside quotes; of a run of
  /// spaces, only the first. Nothing if a quote opens inside a cell or holds a line break.
  Found cell_ends(std::string_view text, char separator);
  /// Where each word starts and ends, in turn. The text ends in white space.
  Found word_edges(std::string_view text);

 private:
  std::int32_t* room_for(std::string_view text);

  parallel::Buffer<std::int32_t> offsets_;
};

}  // namespace ltlpath

// A table in memory, whose columns can each be in many pieces.
#pragma once

#include <algorithm>

#include "lib/input/memory/array_view.hpp"

namespace ltlpath {

class ChunkedArray {
 public:
  void add(ArrayView chunk) {
    if (chunk.size == 0) return;
    ends_.push_back(size() + chunk.size);
    chunks_.push_back(std::move(chunk));
  }
  /// Whatever the chunks point into.
  void keep_alive(std::shared_ptr<const void> owner) { owners_.push_back(std::move(owner)); }

  [[nodiscard]] std::size_t size() const { return ends_.empty() ? 0 : ends_.back(); }
  [[nodiscard]] const std::vector<ArrayView>& chunks() const { return chunks_; }

  /// Calls visit(chunk, first in it, count, rows before) for the parts of some rows.
  template <class Visit>
  void for_each_piece(std::size_t first, std::size_t count, Visit visit) const {
    std::size_t chunk = std::ranges::upper_bound(ends_, first) - ends_.begin();
    for (std::size_t done = 0; done < count; ++chunk) {
      const std::size_t left = ends_[chunk] - (first + done);
      const std::size_t piece = std::min(left, count - done);
      visit(chunks_[chunk], chunks_[chunk].size - left, piece, done);
      done += piece;
    }
  }

  [[nodiscard]] Cell spell(std::size_t row, std::string& scratch) const {
    const std::size_t chunk = std::ranges::upper_bound(ends_, row) - ends_.begin();
    return chunks_[chunk].spell(chunks_[chunk].size - (ends_[chunk] - row), scratch);
  }

 private:
  std::vector<ArrayView> chunks_;
  std::vector<std::size_t> ends_;
  std::vector<std::shared_ptr<const void>> owners_;
};

struct Frame {
  std::vector<std::string> names;
  /// By name. Only those that a FrameReader wants need be there.
  std::vector<std::optional<ChunkedArray>> columns;
  std::size_t trace_length = 0;  ///< If it is not 0, a new trace starts after every so many rows.
};

}  // namespace ltlpath

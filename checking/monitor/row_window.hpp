#pragma once

#include "lib/columns/keeping.hpp"
#include "lib/columns/time/tick_column.hpp"
#include "lib/parallel/words.hpp"

namespace ltlpath {

/// The latest rows of a trace, as packed columns in one block. A short one is small, since there
/// can be a hundred thousand.
class RowWindow {
 public:
  explicit RowWindow(std::size_t columns) : columns_(columns) {}

  /// The columns after the atoms get zeros.
  void append(const DecidedRows& rows, std::size_t first, std::size_t count);
  void drop_front(std::size_t count);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// How many it has dropped, and so the position of its first.
  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] Word* column(std::size_t index) {
    return storage_.words().data() + index * stride_;
  }
  [[nodiscard]] std::span<std::int64_t> ticks() const { return ticks_.ticks(); }
  [[nodiscard]] const Places& places() const { return places_; }

  /// Whether its columns are padded as Bits are.
  [[nodiscard]] bool can_be_viewed() const { return stride_ >= Bits::words_for(1); }
  /// It lasts until the next change.
  [[nodiscard]] Bits view(std::size_t index) {
    return {{std::shared_ptr<Word>(), column(index)}, rows_};
  }

 private:
  void restride(std::size_t stride);

  std::size_t columns_;
  std::size_t rows_ = 0;
  std::size_t offset_ = 0;
  std::size_t stride_ = 0;  // a power of two of words
  Bits storage_;
  TickColumn ticks_;
  Places places_;
};

}  // namespace ltlpath

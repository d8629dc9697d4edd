#pragma once

#include <cstdint>

#include "ltlpath/parallel.hpp"

namespace ltlpath {

/// A row of gates without constants. Each is the and, or each the or, of a window of the row below,
/// and both ends of the windows never decrease. Cut c lies before gate c. The layer is stored by
/// where it takes each cut of the row below, which is what the oracle asks.
class Layer {
 public:
  Layer() = default;
  /// The cuts start uninitialised.
  Layer(std::size_t inputs, std::size_t width, bool is_or)
      : cuts_(2 * (inputs + 1)), width_(static_cast<std::uint32_t>(width)), is_or_(is_or) {
    begun()[0] = 0;
    ended()[inputs] = width_;
  }

  [[nodiscard]] std::size_t inputs() const { return cuts_.size() / 2 - 1; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] bool is_or() const { return is_or_; }

  /// By cut: the number of gates whose windows lie wholly before it.
  [[nodiscard]] std::uint32_t* ended() const { return cuts_.data(); }
  /// By cut: the number of gates whose windows start before it.
  [[nodiscard]] std::uint32_t* begun() const { return cuts_.data() + inputs() + 1; }

  /// The gates [first, end) are those that read this input.
  void set_readers(std::size_t input, std::uint32_t first, std::uint32_t end) const {
    ended()[input] = first;
    begun()[input + 1] = end;
  }

  /// By cut: where an edge between two runs goes. The gates that see both runs follow the right one
  /// if the edge rises under or, or falls under and.
  [[nodiscard]] const std::uint32_t* moves(bool rising) const {
    return is_or_ == rising ? ended() : begun();
  }

 private:
  parallel::Buffer<std::uint32_t> cuts_;
  std::uint32_t width_ = 0;
  bool is_or_ = false;
};

/// Row 0 is the input, and layer t makes row t + 1 from row t.
using LayerStack = parallel::Buffer<Layer>;

}  // namespace ltlpath

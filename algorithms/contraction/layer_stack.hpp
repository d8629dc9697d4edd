#pragma once

#include <cstdint>

#include "ltlpath/parallel.hpp"

namespace ltlpath {

/// The gates [low, high) of the row below; never empty.
struct Window {
  std::uint32_t low;
  std::uint32_t high;
};

/// Layers without constants. Row 0 is the input, and layer t makes row t + 1 from row t. Each of
/// its gates is the and, or each the or, of a window, and both ends of the windows never decrease.
class LayerStack {
 public:
  struct Layer {
    std::uint32_t width;  ///< At most stride().
    bool is_or;
  };

  /// The layers start uninitialised.
  LayerStack(std::size_t inputs, std::size_t layers, std::size_t stride)
      : inputs_(inputs), stride_(stride), layers_(layers), windows_(layers * stride) {}

  [[nodiscard]] std::size_t height() const { return layers_.size(); }
  /// No row is wider.
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] std::size_t width(std::size_t row) const {
    return row == 0 ? inputs_ : layers_[row - 1].width;
  }
  [[nodiscard]] Layer& layer(std::size_t t) const { return layers_[t]; }
  [[nodiscard]] Window* windows(std::size_t t) const { return &windows_[t * stride_]; }

 private:
  std::size_t inputs_;
  std::size_t stride_;
  parallel::Buffer<Layer> layers_;
  parallel::Buffer<Window> windows_;
};

}  // namespace ltlpath

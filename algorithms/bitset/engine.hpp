#pragma once

#include <memory>

#include "ltlpath/backend.hpp"

namespace ltlpath::bitset {

/// Tests shrink these to put many boundaries into short traces.
struct Tuning {
  std::size_t tile_words = 1024;
  /// A pass gets a thread for each so many words times instructions.
  std::size_t work_per_thread = std::size_t{1} << 18U;
};

std::unique_ptr<Evaluator> make_engine(const Formula& formula, Tuning tuning);

}  // namespace ltlpath::bitset

#pragma once

#include <memory>

#include "ltlpath/backend.hpp"

namespace ltlpath::bitset {

/// Tests shrink these to put many boundaries into short traces.
struct Tuning {
  std::size_t tile_words = 1024;
  /// A pass gets a thread for each so many words times instructions.
  std::size_t work_per_thread = std::size_t{1} << 18U;
  /// Threads give up for a while if they have waited so long, and more than they have worked.
  double patience_seconds = 0.001;
  /// What values that wait between passes may take beyond the size of the atoms.
  std::size_t waiting_words = std::size_t{1} << 22U;
};

std::unique_ptr<Evaluator> make_engine(const Formula& formula, Tuning tuning);

}  // namespace ltlpath::bitset

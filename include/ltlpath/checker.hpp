#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "ltlpath/backend.hpp"
#include "ltlpath/error.hpp"
#include "ltlpath/parallel.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct Options {
  int threads = 0;               ///< 0: what OpenMP offers.
  bool count = false;            ///< Count work and depth; such a run is slower and sequential.
  bool audit = false;            ///< Contraction: verify the paper's invariants after every step.
  std::uint64_t max_memory = 0;  ///< In bytes. 0: half the machine's.
};

/// Checks the properties of one formula on any number of traces, reusing its preparation and its
/// buffers. Use one per thread. A returned reference lasts until the next call.
class Checker {
 public:
  /// Throws Error for an unknown backend.
  explicit Checker(Formula formula, std::string_view backend = "bitset", Options options = {});
  Checker(Checker&& other) noexcept;
  Checker& operator=(Checker&& other) noexcept;
  ~Checker();

  /// For each property, the verdict at every position.
  const std::vector<Bits>& verdicts(const Trace& trace);
  /// For each property, a summary of its verdicts. It may need much less memory.
  const std::vector<Summary>& summaries(const Trace& trace);
  /// Of the last call, if Options::count is set and the backend is counted.
  [[nodiscard]] const std::optional<Counts>& counts() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace ltlpath

// Many traces in one file: which row belongs to which, and their rows laid end to end.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "lib/columns/time/tick_column.hpp"
#include "lib/support/text_list.hpp"
#include "ltlpath/bits.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// Traces that stand end to end, in order of first appearance.
struct Groups {
  TextList keys = {};
  std::vector<std::size_t> starts = {};  ///< Of each, and then the end of the last.
  /// By position, if the rows had to be moved and their places are kept: where each came from.
  std::vector<std::size_t> rows = {};
  /// By position. Only within a group are they in order, so no Trace can have them.
  std::shared_ptr<const std::int64_t> ticks = {};
  TimeBase base = {};

  [[nodiscard]] std::size_t size() const { return keys.size(); }
  [[nodiscard]] bool empty() const { return keys.empty(); }
};

/// Numbers the traces as they appear, and remembers whose each row is.
class Grouper {
 public:
  /// A new trace, whether or not its key has come before.
  std::uint32_t add(std::string_view key);
  /// The trace with this key, which is added if it is new. It does not go with add().
  std::uint32_t find(std::string_view key);

  /// Takes the traces of the next rows. Without `keeps_order`, it only counts them.
  void record(std::span<const std::uint32_t> traces, bool keeps_order);

  [[nodiscard]] const TextList& keys() const { return keys_; }
  [[nodiscard]] const std::vector<std::size_t>& lengths() const { return lengths_; }

  /// Brings the rows of each trace together, in the columns and the ticks.
  Groups finish(std::span<Bits> columns, TickColumn* ticks, bool keeps_rows);

 private:
  struct Run {
    std::uint32_t trace;
    std::uint32_t rows;
  };
  /// Open addressing: a key costs no allocation of its own, and a miss seldom reads a text.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t trace_after = 0;  // 0 if it is free
  };

  Slot& slot_for(std::string_view key, std::uint32_t hash);
  void move_rows(std::span<Bits> columns, TickColumn* ticks, bool keeps_rows, Groups& groups) const;

  TextList keys_;
  std::vector<Slot> slots_;
  std::vector<std::size_t> lengths_;
  std::vector<Run> runs_;
};

}  // namespace ltlpath

// Where the rows that are read go, and what is kept of them beside their atoms.
#pragma once

#include <functional>
#include <span>

#include "lib/columns/batch.hpp"
#include "lib/columns/time/stamp_text.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

struct RowTable;

/// Some consecutive rows with their atoms decided. All of it lasts only for the call.
struct DecidedRows {
  std::size_t count;
  std::span<const Bits> atoms;
  std::span<const std::uint32_t> traces;  ///< By row; empty if there is only one.
  const TextList& keys;                   ///< Of all traces so far.
  const Places& places;
  std::span<const std::int64_t> ticks = {};
  std::optional<TimeBase> base = {};  ///< Later rows can have more decimals.
  StampKind stamp_kind = StampKind::Number;
};

struct Keeping {
  /// If given, only the rows of the traces with this key.
  std::optional<std::string> group = {};
  bool places = false;
  bool values = false;  ///< They come with places.
  bool envelopes = false;
  /// Where the rows go while they wait to be arranged. The recording then has none.
  RowTable* table = nullptr;
  /// Takes the rows as they come, up to a bad one. The recording then has none.
  std::function<void(const DecidedRows&)> sink = {};

  [[nodiscard]] bool has_places() const { return places || values; }
};

}  // namespace ltlpath

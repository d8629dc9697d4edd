// What checking comes to: for one trace and property, for a slab, and in total.
#pragma once

#include <functional>

#include "checking/slab_checker.hpp"
#include "lib/columns/text_watch.hpp"
#include "lib/trace/bit_ranges.hpp"

namespace ltlpath {

struct Outcome {
  Verdict verdict = Verdict::Undecided;
  std::size_t length = 0;
  std::optional<std::size_t> first_false = {};  ///< The first position that is decided false.
  bool is_vacuous = false;
};

/// Of the traces of a slab, which count from 0 here.
struct Outcomes {
  /// The vectors have a bit per trace.
  struct OfProperty {
    Bounds bounds = {};
    const Bounds* watched = nullptr;
    std::vector<Word> holds = {};
    std::vector<Word> may_hold = {};
    std::vector<Word> vacuous = {};
    std::optional<Counts> counts = {};
    double seconds = 0;  ///< Of the evaluation that it was part of.
  };

  [[nodiscard]] Verdict verdict(std::size_t trace, std::size_t property) const {
    const OfProperty& own = properties[property];
    return verdict_of(bit_at(own.holds.data(), trace), bit_at(own.may_hold.data(), trace));
  }
  [[nodiscard]] Outcome outcome(std::size_t trace, std::size_t property) const;

  /// At every position, if that was asked for. With `late`, they last until the next call of
  /// either.
  [[nodiscard]] const Bounds& verdicts(std::size_t property) const {
    return late ? late(property, false) : properties[property].bounds;
  }
  /// The same of watched_part(), if violations were asked for.
  [[nodiscard]] const Bounds& watched(std::size_t property) const {
    return late ? late(property, true) : *properties[property].watched;
  }

  /// Set if a column for each property would be too much. It evaluates one.
  std::function<const Bounds&(std::size_t property, bool watched)> late;
  const Slab* slab = nullptr;
  std::size_t first_trace = 0;  ///< Of the slab, in its recording.
  std::vector<OfProperty> properties;
  /// The first property, on the first trace that has one, whose violation an open end would leave
  /// undecided.
  std::optional<std::size_t> cut_short;
};

/// Calls visit(first, last) for each stretch of 0s from `start` on, counting from there.
template <class Visit>
void for_each_failure(const Bits& verdicts, std::size_t start, std::size_t length, Visit visit) {
  const std::size_t end = start + length;
  for (std::size_t first = find_bit(verdicts, start, end, false); first < end;) {
    const std::size_t after = find_bit(verdicts, first, end, true);
    visit(first - start, after - 1 - start);
    first = find_bit(verdicts, after, end, false);
  }
}

struct Totals {
  /// Numbers of traces.
  struct OfProperty {
    std::size_t holding = 0;
    std::size_t undecided = 0;
    std::size_t vacuous = 0;
  };

  void add(const Outcomes& outcomes);
  void add(const Totals& other);
  /// Over all traces and properties, by Kleene's conjunction.
  [[nodiscard]] Verdict verdict() const;

  std::size_t traces = 0;
  std::vector<OfProperty> properties = {};    ///< Empty if there are no traces.
  std::optional<std::size_t> cut_short = {};  ///< The first of the outcomes.
  std::size_t bad_files = 0;
  bool has_groups = false;
  std::string unused_time = {};   ///< Bounds count rows, and this column of some file does not.
  std::string absent_group = {};  ///< What the first file without the chosen group says of it.
  /// Those that no file holds. Nothing until one is read.
  std::optional<std::vector<AbsentText>> absent_texts = {};
};

}  // namespace ltlpath

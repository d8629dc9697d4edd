// Each 1 of the operand covers a stretch of time, and neighbouring stretches join unless the 1s are
// further apart than the window is wide. So only the ends of such runs matter. Each is searched for
// in the stamps and flips a bit of the result, which a running xor then fills in. Where the window
// is wide, most stamps are never read. Where it is a few rows wide and the operand is dense, it is
// quicker to look at each of those rows, for 64 positions at once.
#include "algorithms/bitset/time_window.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"

namespace ltlpath::bitset {
namespace {

/// The result for the positions [begin, end), where `begin` starts a word.
class Sweep {
 public:
  Sweep(const Term& term, Operand in, std::span<const std::int64_t> stamps, std::size_t begin,
        std::size_t end, Word* out)
      : in_(in),
        stamps_(stamps),
        out_(out),
        begin_(begin),
        end_(end),
        word_(begin / 64),
        future_(term.backward),
        low_(static_cast<std::int64_t>(term.low)),
        // No two stamps are further apart, and one more still fits.
        high_(static_cast<std::int64_t>(std::min(term.amount, kMaxBound - 1))),
        is_unbounded_(term.amount == kUnbounded) {}

  void run() {
    std::fill(out_ + begin_ / 64, out_ + words_in(end_), 0);
    mark_runs();
    Word before = 0;
    for (std::size_t w = begin_ / 64; w < words_in(end_); ++w) {
      Word x = out_[w];
      for (unsigned shift = 1; shift < 64; shift *= 2) x ^= x << shift;
      out_[w] = x ^ before;
      before ^= word_of(x >> 63U != 0);
    }
  }

 private:
  /// Two 1s with no other between them, whose stretches do not join.
  struct Break {
    std::size_t last;
    std::size_t next;
  };

  void mark_runs() {
    const std::int64_t* const stamps = stamps_.data();
    const auto [first, end] = events_that_matter();
    if (first >= end) return;
    const auto events_in = [&, first = first, end = end](std::size_t w) {
      return (in_.words[w] ^ in_.flip) & bits_inside(end, w) &
             ~low_bits(w == first / 64 ? first % 64 : 0);
    };
    std::size_t w = first / 64;
    while (w < words_in(end) && events_in(w) == 0) ++w;
    if (w == words_in(end)) return;
    std::size_t last = 64 * w + std::countr_zero(events_in(w));
    start_run(last);

    // Breaks are collected without a branch, and searched for in batches, so that searches overlap.
    constexpr std::size_t kBatch = 256;
    std::array<Break, kBatch + 64> breaks;
    std::size_t count = 0;
    const auto flush = [&] {
      for (const Break& found : std::span(breaks).first(std::exchange(count, 0))) {
        end_run(found.last);
        start_run(found.next);
      }
    };
    const std::int64_t width = is_unbounded_ ? kMaxBound : high_ - low_;
    for (; w < words_in(end); ++w) {
      Word events = events_in(w);
      if (events == 0) continue;
      const std::size_t top = 64 * w + std::bit_width(events) - 1;
      if (stamps[top] - stamps[last] <= width) events = 0;
      for (; events != 0; events &= events - 1) {
        const std::size_t next = 64 * w + std::countr_zero(events);
        breaks[count] = {last, next};
        count += stamps[next] - stamps[last] > width ? 1 : 0;
        last = next;
      }
      last = top;
      if (count >= kBatch) flush();
    }
    flush();
    end_run(last);
  }

  /// The positions whose stretches can meet [begin, end).
  [[nodiscard]] std::pair<std::size_t, std::size_t> events_that_matter() const {
    if (is_unbounded_) return {future_ ? begin_ : 0, future_ ? stamps_.size() : end_};
    if (future_) return {begin_, search(end_, stamps_.size(), stamps_[end_ - 1], high_ + 1)};
    return {search(0, begin_, stamps_[begin_], -high_), end_};
  }

  /// Rows with one stamp are still in order, so a window that starts at 0 starts at the row itself.
  void start_run(std::size_t event) {
    if (future_) return flip(is_unbounded_ ? begin_ : first_after(event, -high_));
    flip(low_ == 0 ? event : first_after(event, low_));
  }

  void end_run(std::size_t event) {
    if (future_) return flip(low_ == 0 ? event + 1 : first_after(event, 1 - low_));
    flip(is_unbounded_ ? end_ : first_after(event, high_ + 1));
  }

  void flip(std::size_t position) {
    position = std::max(position, begin_);
    if (position >= end_) return;
    out_[position / 64] ^= Word{1} << position % 64;
    word_ = position / 64;
  }

  [[nodiscard]] std::size_t search(std::size_t first, std::size_t end, std::int64_t origin,
                                   std::int64_t offset) const {
    const auto is_before = [=](std::int64_t stamp) { return stamp - origin < offset; };
    return std::partition_point(stamps_.data() + first, stamps_.data() + end, is_before) -
           stamps_.data();
  }

  /// The first position at least `offset` ticks after the event. No answer is before the last one.
  [[nodiscard]] std::size_t first_after(std::size_t event, std::int64_t offset) const {
    const std::int64_t* const stamps = stamps_.data();
    const std::int64_t origin = stamps[event];
    const std::size_t whole_words = end_ / 64;
    const auto ends_before = [=](std::size_t w) {
      return w < whole_words && stamps[64 * w + 63] - origin < offset;
    };
    std::size_t w = future_ ? word_ : std::max(word_, event / 64);
    if (future_ && event / 64 > w + 1 && ends_before(event / 64 - 2)) w = event / 64 - 1;
    std::size_t stride = 1;
    for (; ends_before(w + stride - 1); stride *= 2) w += stride;
    for (stride /= 2; stride > 0; stride /= 2) w += ends_before(w + stride - 1) ? stride : 0;
    if (w >= whole_words) return search(std::min(64 * w, end_), end_, origin, offset);
    std::size_t position = 64 * w;
    for (std::size_t half = 32; half > 0; half /= 2) {
      position += half & -static_cast<std::size_t>(stamps[position + half - 1] - origin < offset);
    }
    return position;
  }

  Operand in_;
  std::span<const std::int64_t> stamps_;
  Word* out_;
  std::size_t begin_;
  std::size_t end_;
  std::size_t word_;  // of the last flip
  bool future_;
  std::int64_t low_;
  std::int64_t high_;
  bool is_unbounded_;
};

/// Word w of the result, or nothing if some window there is too many rows wide. The words on either
/// side are whole.
std::optional<Word> row_by_row(const Term& term, Operand in, const std::int64_t* stamps,
                               std::size_t w) {
  constexpr std::ptrdiff_t kMostRows = 40;
  const auto gaps_within = kernels().gaps_within;
  const Word own = in.words[w] ^ in.flip;
  const Word other = in.words[term.backward ? w + 1 : w - 1] ^ in.flip;
  Word result = term.low == 0 ? own : 0;
  for (std::ptrdiff_t rows = 1; rows <= kMostRows; ++rows) {
    const std::ptrdiff_t distance = term.backward ? rows : -rows;
    const Word waiting =
        ~result & gaps_within(stamps + 64 * w, distance, static_cast<std::int64_t>(term.amount));
    if (waiting == 0) return result;
    Word found = waiting & (term.backward ? own >> rows | other << (64 - rows)
                                          : own << rows | other >> (64 - rows));
    if (term.low > 0)
      found &= ~gaps_within(stamps + 64 * w, distance, static_cast<std::int64_t>(term.low - 1));
    result |= found;
  }
  return std::nullopt;
}

/// Whether a window is on average a few rows wide, and the words have many 1s.
bool suits_row_by_row(const Term& term, Operand in, std::span<const std::int64_t> stamps,
                      std::size_t first, std::size_t end) {
  constexpr double kMeanRows = 12;
  constexpr std::size_t kOnesInAWord = 8;
  constexpr std::size_t kSampleEvery = 16;
  const double mean_gap =
      static_cast<double>(stamps.back() - stamps[0]) / static_cast<double>(stamps.size());
  if (term.amount >= kMaxBound || static_cast<double>(term.amount) > kMeanRows * mean_gap)
    return false;
  std::size_t ones = 0;
  for (std::size_t w = first; w < end; w += kSampleEvery) ones += count_ones(in.words[w] ^ in.flip);
  return ones * kSampleEvery >= kOnesInAWord * (end - first);
}

/// The words [first, end) of the result.
void fill_words(const Term& term, Operand in, std::span<const std::int64_t> stamps,
                std::size_t first, std::size_t end, Word* out) {
  const auto sweep_up_to = [&](std::size_t w) {
    if (first < w) Sweep(term, in, stamps, 64 * first, std::min(64 * w, stamps.size()), out).run();
    first = std::max(first, w);
  };
  if (suits_row_by_row(term, in, stamps, first, end)) {
    sweep_up_to(1);
    for (; first < end && first + 2 <= stamps.size() / 64; ++first) {
      const std::optional<Word> word = row_by_row(term, in, stamps.data(), first);
      if (!word) break;
      out[first] = *word;
    }
  }
  sweep_up_to(end);
}

}  // namespace

void time_window(const Term& term, Operand in, std::span<const std::int64_t> stamps, Word* out,
                 std::size_t parts) {
  const std::size_t words = words_in(stamps.size());
  parts = std::clamp<std::size_t>(parts, 1, words);
  const auto sweep = [&](std::size_t part) {
    fill_words(term, in, stamps, words * part / parts, words * (part + 1) / parts, out);
  };
  parallel::for_each(parts, sweep, parallel::kHeavy);
}

}  // namespace ltlpath::bitset

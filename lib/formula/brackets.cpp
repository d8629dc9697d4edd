#include "lib/formula/brackets.hpp"

#include <fmt/format.h>

#include "lib/formula/operators.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

bool is_whole(const Duration& bound) { return bound.decimals == 0 && bound.unit == TimeUnit::None; }

/// No formula in parentheses starts with a number and has a comma before any other bracket.
bool starts_open_interval(std::string_view text) {
  if (!text.starts_with('(')) return false;
  text = without_leading_space(text.substr(1));
  const std::size_t stop = text.find_first_of(",()[]{}'\"<>=&|#\n");
  return stop != std::string_view::npos && text[stop] == ',' &&
         (is_digit(text[0]) || text[0] == '.');
}

class BracketReader {
 public:
  BracketReader(const SourceText& source, std::size_t& position)
      : source_(source), position_(position), result_{.offset = position} {}

  Brackets read() {
    result_.low_is_open = rest()[0] == '(';
    ++position_;
    if (!read_limit()) {
      result_.low = read_bound();
      result_.is_range = accept(",") || accept(":") || accept("..");
      if (result_.is_range && (accept("inf") || accept("$"))) {
        accept_rows();
      } else if (result_.is_range) {
        result_.high = read_bound();
      }
    }
    result_.strong = accept("!");
    const bool open_end = result_.is_range && accept(")");
    if ((!result_.low && !result_.is_range && !result_.strong) || (!open_end && !accept("]"))) {
      source_.fail(position_,
                   fmt::format("expected an interval such as [2,5], [2,inf], (0,0.5s] or "
                               "[0,3 rows]; the units are {}",
                               kUnitNames));
    }
    result_.high_is_open = result_.high && (result_.high_is_open || open_end);
    check();
    return result_;
  }

 private:
  [[nodiscard]] std::string_view rest() const { return source_.text.substr(position_); }

  bool accept(std::string_view spelling) {
    position_ = skip_blanks(source_.text, position_);
    if (!rest().starts_with(spelling)) return false;
    position_ += spelling.size();
    return true;
  }

  void accept_rows() { result_.in_rows = accept("rows") || accept("row") || result_.in_rows; }

  std::optional<Duration> read_number() {
    position_ = skip_blanks(source_.text, position_);
    std::string_view text = rest();
    try {
      const std::optional<Duration> number = take_duration(text);
      position_ = source_.text.size() - text.size();
      return number;
    } catch (const Error& error) {
      source_.fail(position_, error.what());
    }
  }

  /// FRET prints sums, as in [0,4+1].
  std::optional<Duration> read_bound() {
    std::optional<Duration> bound = read_number();
    while (bound && is_whole(*bound)) {
      const bool adds = accept("+");
      if (!adds && !accept("-")) break;
      const std::size_t offset = position_;
      const std::optional<Duration> more = read_number();
      if (!more || !is_whole(*more)) source_.fail(offset, "expected a whole number");
      bound->digits = adds ? bound->digits + more->digits : bound->digits - more->digits;
      if (bound->digits > kMaxBound) source_.fail(offset, "bounds go from 0 to 2^63-1");
    }
    if (bound) accept_rows();
    return bound;
  }

  /// FRET's intervals, such as [<=3]. False if this is not one.
  bool read_limit() {
    const bool below = accept("<");
    const bool above = !below && accept(">");
    const bool inclusive = accept("=");
    if (!below && !above && !inclusive) return false;
    const std::optional<Duration> limit = read_bound();
    if (!limit) source_.fail(position_, "expected a number");
    result_.is_range = true;
    if (!below) result_.low = limit;
    if (!above) result_.high = limit;
    (below ? result_.high_is_open : result_.low_is_open) = !inclusive;
    return true;
  }

  void check() const {
    const Duration low = result_.low.value_or(Duration{});
    const Duration high = result_.high.value_or(Duration{});
    if (result_.in_rows && !(is_whole(low) && is_whole(high))) {
      source_.fail(result_.offset, "an interval in rows has whole numbers, and no other unit");
    }
    // Only the trace can tell how a bare number compares with one that has a unit.
    const bool comparable = (low.unit == TimeUnit::None) == (high.unit == TimeUnit::None) ||
                            low.digits == 0 || high.digits == 0;
    if (!result_.high || !comparable) return;
    const bool is_open = result_.low_is_open || result_.high_is_open;
    if (is_open ? is_shorter(low, high) : !is_shorter(high, low)) return;
    source_.fail(result_.offset,
                 fmt::format("the interval {} is empty",
                             source_.text.substr(result_.offset, position_ - result_.offset)));
  }

  const SourceText& source_;
  std::size_t& position_;
  Brackets result_;
};

Timing::End end_of(const Duration& bound, bool is_open) {
  return {static_cast<std::uint8_t>(bound.decimals), bound.unit, is_open};
}

}  // namespace

void Brackets::apply_to(Node& node, const SourceText& source) const {
  if (is_step(node.op) && !is_range) {
    if (low && !is_whole(*low)) {
      source.fail(offset, fmt::format("one number counts steps; for the gap to a row, write an "
                                      "interval such as [0,{}]",
                                      low->text()));
    }
    node.low = low ? low->digits : 1;
    return;
  }
  const Duration from = is_range ? low.value_or(Duration{}) : Duration{};
  const Duration to = (is_range ? high : low).value_or(Duration{kUnbounded});
  node.low = from.digits;
  node.high = to.digits;
  node.timing = {in_rows ? Timing::Scale::Rows : Timing::Scale::Bare, end_of(from, low_is_open),
                 end_of(to, high_is_open), is_step(node.op)};
}

std::optional<Brackets> read_brackets(const SourceText& source, std::size_t& position) {
  position = skip_blanks(source.text, position);
  const std::string_view text = source.text.substr(position);
  const bool square = text.starts_with('[') && !text.starts_with("[]");
  if (!square && !starts_open_interval(text)) return std::nullopt;
  return BracketReader(source, position).read();
}

}  // namespace ltlpath

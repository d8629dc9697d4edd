#include "lib/support/date.hpp"

#include <fmt/format.h>

#include <chrono>

#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

namespace chrono = std::chrono;
constexpr std::int32_t kNanoseconds = 1'000'000'000;

/// Reads from the front of a text. After a mistake it reads on, but is no longer good.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : rest_(text) {}

  /// Takes one of the characters, in any letter case.
  bool accept(std::string_view any_of) {
    if (rest_.empty() || any_of.find(lower(rest_[0])) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void require(bool condition) { good_ = good_ && condition; }

  int digits(int count, int most) {
    int value = 0;
    for (; count > 0 && at_digit(); --count, rest_.remove_prefix(1))
      value = 10 * value + rest_[0] - '0';
    require(count == 0 && value <= most);
    return value;
  }

  std::int32_t fraction() {
    require(at_digit());
    std::int32_t value = 0;
    for (std::int32_t unit = kNanoseconds / 10; unit > 0 && at_digit(); unit /= 10)
      value += unit * digits(1, 9);
    if (at_digit() && digits(1, 9) >= 5) ++value;
    while (at_digit()) rest_.remove_prefix(1);
    return value;
  }

  [[nodiscard]] bool at_digit() const { return !rest_.empty() && is_digit(rest_[0]); }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool good() const { return good_; }

 private:
  std::string_view rest_;
  bool good_ = true;
};

void add_time(Cursor& in, Date& date) {
  int seconds = 3600 * in.digits(2, 24);
  const bool colons = in.accept(":");
  if (colons || in.at_digit()) seconds += 60 * in.digits(2, 59);
  if (colons ? in.accept(":") : in.at_digit()) {
    seconds += in.digits(2, 60);
    if (in.accept(".,")) date.nanoseconds = in.fraction();
  }
  in.require(seconds <= 24 * 3600);
  date.seconds += seconds + date.nanoseconds / kNanoseconds;
  date.nanoseconds %= kNanoseconds;
}

void add_zone(Cursor& in, Date& date) {
  date.has_zone = true;
  in.accept(" ");
  if (in.accept("z")) return;
  if (in.accept("u")) return in.require(in.accept("t") && in.accept("c"));
  const bool west = in.accept("-");
  in.require(west || in.accept("+"));
  int offset = 3600 * in.digits(2, 23);
  if (in.accept(":") || in.at_digit()) offset += 60 * in.digits(2, 59);
  date.seconds += west ? offset : -offset;
}

}  // namespace

std::optional<Date> parse_date(std::string_view text) {
  Cursor in(text);
  const chrono::year year(in.digits(4, 9999));
  if (!in.good()) return std::nullopt;
  const bool dashes = in.accept("-");
  const int month = in.digits(2, 12);
  in.require(!dashes || in.accept("-"));
  const chrono::year_month_day day = year / month / in.digits(2, 31);
  if (!in.good() || !day.ok()) return std::nullopt;

  Date date{.seconds = chrono::sys_seconds(chrono::sys_days(day)).time_since_epoch().count()};
  // Without dashes, only the T tells a date from a number.
  const bool has_time = in.accept(dashes ? "t " : "t");
  in.require(has_time || dashes);
  if (has_time) add_time(in, date);
  if (has_time && !in.at_end()) add_zone(in, date);
  return in.good() && in.at_end() ? std::optional(date) : std::nullopt;
}

std::string to_string(const Date& date) {
  const chrono::sys_seconds instant{chrono::seconds(date.seconds)};
  const auto midnight = chrono::floor<chrono::days>(instant);
  const chrono::year_month_day day(midnight);
  const chrono::hh_mm_ss time(instant - midnight);
  std::string fraction = fmt::format(".{:09}", date.nanoseconds);
  fraction.erase(fraction.find_last_not_of("0.") + 1);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}{}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count(), fraction,
                     date.has_zone ? "Z" : "");
}

}  // namespace ltlpath

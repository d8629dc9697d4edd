#include "lib/columns/time/stamp_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr Decimal kPoint = Decimal::Point;
constexpr std::int64_t kNoneYet = std::numeric_limits<std::int64_t>::min();

StampKind kind_of(const Value& value) {
  return value.kind == Value::kZonedTime   ? StampKind::ZonedDate
         : value.kind == Value::kLocalTime ? StampKind::LocalDate
                                           : StampKind::Number;
}

std::int64_t narrowed(Int128 ticks, int decimals) {
  if (ticks > kNoneYet && ticks <= std::numeric_limits<std::int64_t>::max()) {
    return static_cast<std::int64_t>(ticks);
  }
  throw Error(decimals == 0 ? "does not fit 64 bits; count the stamps from a later start"
                            : fmt::format("makes the stamps pass 64 bits, in ticks of {} decimals; "
                                          "round them, or count them from a later start",
                                          decimals));
}

}  // namespace

StampReader::StampReader(const Selection& selection, StampRules rules)
    : field_(selection.time_field),
      decimal_(field_ ? &selection.fields[*field_].type.decimal : &kPoint),
      rules_(std::move(rules)) {
  check_time_format(rules_.format);
}

TimeBase StampReader::base() const {
  if (kind() == StampKind::Number) return {decimals_, rules_.unit, rules_.bare};
  const bool counts_rows = rules_.bare == TimeBase::Bare::Rows;
  return {decimals_, TimeUnit::Seconds, counts_rows ? rules_.bare : TimeBase::Bare::Refused};
}

std::string StampReader::spelling(const Batch& batch, std::size_t row) const {
  if (!field_) return std::string(batch.places.times[row]);
  const Value value = batch.columns[*field_][row];
  if (kind_of(value) != StampKind::Number) return spell(value, batch.texts);
  if (value.kind != Value::kLong) return std::string(trim(batch.texts.text(value.detail)));
  return spell_stamp(plain_stamp(value), StampKind::Number,
                     *decimal_ == Decimal::Comma ? ',' : '.');
}

ExactDecimal StampReader::parse(const Batch& batch, std::size_t row) {
  const Value value = field_ ? batch.columns[*field_][row] : Value::text(0);
  StampKind kind = kind_of(value);
  std::optional<ExactDecimal> stamp;
  if (value.kind == Value::kLong) {
    stamp = plain_stamp(value);
  } else if (kind != StampKind::Number) {
    stamp = {static_cast<Int128>(value.number) * 1'000'000'000 + value.detail, kStampDecimals};
  } else {
    const std::string_view text =
        field_ ? trim(batch.texts.text(value.detail)) : batch.places.times[row];
    if (is_marker(text))
      throw Error("is missing, and --missing does not make up stamps; remove the row");
    const bool formatted = !rules_.format.empty();
    if (const auto date = formatted ? parse_date(text, rules_.format) : parse_date(text)) {
      kind = date->has_zone ? StampKind::ZonedDate : StampKind::LocalDate;
      stamp = {Int128{date->seconds} * 1'000'000'000 + date->nanoseconds, kStampDecimals};
    } else if (formatted) {
      throw Error("does not fit the --time-format " + cite(rules_.format));
    } else if (read_number(text, *decimal_)) {
      stamp = parse_exact_decimal(text, text.find(',') == std::string_view::npos ? '.' : ',');
    } else if (is_numeric(text)) {
      throw Error("has a decimal mark that is in doubt; settle it with --decimal point|comma");
    }
  }
  if (!stamp) {
    throw Error(
        "is neither a decimal number nor an ISO 8601 date; say how it is spelled with "
        "--time-format, as in '%d/%m/%Y %H:%M:%S'");
  }
  if (kind != StampKind::Number && rules_.unit != TimeUnit::None) {
    throw Error("is a date, and --time-unit is for numbers");
  }
  if (kind != kind_.value_or(kind)) {
    constexpr std::array kKinds{"a number", "a date without a zone", "a date with a zone"};
    throw Error(fmt::format("is {}, but the first was {}; write them alike",
                            kKinds[static_cast<int>(kind)],
                            kKinds[static_cast<int>(this->kind())]));
  }
  kind_ = kind;
  return *stamp;
}

std::int64_t StampReader::in_ticks(ExactDecimal stamp, std::size_t ticks_before) {
  const auto coarsen = [&] {
    for (; stamp.decimals > decimals_ && stamp.digits % 10 == 0; --stamp.decimals)
      stamp.digits /= 10;
  };
  coarsen();
  if (rules_.multiplier.digits != 1 || rules_.multiplier.decimals != 0) {
    stamp = {narrowed(stamp.digits, stamp.decimals) * rules_.multiplier.digits,
             stamp.decimals + rules_.multiplier.decimals};
    coarsen();
  }
  for (; decimals_ < stamp.decimals; ++decimals_) {
    for (const std::span<std::int64_t> ticks :
         {column_.ticks().first(ticks_before), std::span(latest_)}) {
      for (std::int64_t& tick : ticks) {
        if (tick != kNoneYet) tick = narrowed(Int128{tick} * 10, stamp.decimals);
      }
    }
  }
  for (; stamp.decimals < decimals_; ++stamp.decimals)
    stamp.digits = Int128{narrowed(stamp.digits, decimals_)} * 10;
  return narrowed(stamp.digits, decimals_);
}

/// Nearly every batch has only stamps that are spelled like those before, and in order.
bool StampReader::copy_usual(const Batch& batch, std::int64_t* ticks) {
  if (!field_ || kind_ != StampKind::Number) return false;
  const Series& column = batch.columns[*field_];
  if (column.survey() != Value::kLong) return false;
  std::memcpy(ticks, column.numbers(), batch.rows * sizeof *ticks);
  std::uint64_t negative = ticks[0];
  for (std::size_t row = 1; row < batch.rows; ++row) {
    negative |= ticks[row] | (static_cast<std::uint64_t>(ticks[row]) - ticks[row - 1]);
  }
  std::int32_t other_decimals = 0;
  for (const std::int32_t decimals : std::span(column.details(), batch.rows))
    other_decimals |= decimals ^ decimals_;
  if (negative >> 63U != 0 || other_decimals != 0 || ticks[0] < latest_[0]) return false;
  latest_[0] = ticks[batch.rows - 1];
  return true;
}

/// Nothing unless it is of the kind of those before, and the tick so far holds it.
std::optional<std::int64_t> StampReader::usual_ticks(const Value& value) const {
  constexpr auto kPowers = std::to_array<std::int32_t>(
      {1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000});
  if (kind_ != kind_of(value) || decimals_ > kStampDecimals) return std::nullopt;
  std::int64_t ticks = std::bit_cast<std::int64_t>(value.number);
  if (value.kind == Value::kLong) {
    const bool fits = value.detail <= decimals_ && ticks >= 0 &&
                      !__builtin_mul_overflow(ticks, kPowers[decimals_ - value.detail], &ticks);
    return fits ? std::optional(ticks) : std::nullopt;
  }
  const std::int32_t tick = kPowers[kStampDecimals - decimals_];
  const bool fits = kind_ != StampKind::Number && value.detail % tick == 0 &&
                    !__builtin_mul_overflow(static_cast<std::int64_t>(value.number),
                                            kPowers[decimals_], &ticks) &&
                    !__builtin_add_overflow(ticks, value.detail / tick, &ticks);
  return fits ? std::optional(ticks) : std::nullopt;
}

void StampReader::read(const Batch& batch, std::span<const std::uint32_t> traces,
                       FirstFault& faults) {
  const std::size_t before = column_.ticks().size();
  column_.resize(before + batch.rows);
  std::int64_t* const ticks = &column_.ticks()[before];
  latest_.resize(
      std::max<std::size_t>(latest_.size(), traces.empty() ? 1 : std::ranges::max(traces) + 1),
      kNoneYet);
  if (traces.empty() && copy_usual(batch, ticks)) return;
  std::size_t row = 0;
  try {
    for (; row < batch.rows; ++row) {
      const auto usual = field_ ? usual_ticks(batch.columns[*field_][row]) : std::nullopt;
      ticks[row] = usual ? *usual : in_ticks(parse(batch, row), before + row);
      std::int64_t& latest = latest_[traces.empty() ? 0 : traces[row]];
      if (ticks[row] < latest && !rules_.in_any_order) {
        throw Error(
            "is before that of an earlier row; check can order the rows by time, with --sort");
      }
      latest = ticks[row];
    }
  } catch (const Error& error) {
    const std::string text = spelling(batch, row);
    faults.report(
        {row, field_.value_or(CellFault::kNoField),
         fmt::format("the stamp {}{}", text.empty() ? "" : cite(text) + " ", error.what())});
  }
}

}  // namespace ltlpath
